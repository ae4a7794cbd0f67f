"""What a user is told when an analysis stops short."""

from collections.abc import Iterator
from contextlib import contextmanager

import sympy as sp

from asymkit.algebra.time_limit import TimeLimitError
from asymkit.errors import AsymkitError, UnsupportedError
from asymkit.odes.posing import PosedProblem
from asymkit.odes.report import how_read


@contextmanager
def breakdowns_as_refusals() -> Iterator[None]:
    """No list of conditions covers every equation that can be typed, nor every way in which SymPy gives up."""
    try:
        yield
    except TimeLimitError as limit:
        raise UnsupportedError(f"the algebra for this equation is too large to finish within {limit}") from None
    except RecursionError:
        raise UnsupportedError("the algebra for this equation is too large: it is nested too deeply") from None
    except AsymkitError:
        raise
    except (ArithmeticError, ValueError, TypeError, NotImplementedError, sp.PolynomialError) as error:
        raise UnsupportedError(f"the algebra broke down on this equation ({type(error).__name__}: {error})") from error


@contextmanager
def saying_how_read(posed: PosedProblem) -> Iterator[None]:
    """A misreading may be the true cause of a refusal."""
    try:
        with breakdowns_as_refusals():
            yield
    except AsymkitError as error:
        error.args = ("\n".join([str(error), *how_read(posed)]),)
        raise
