"""One number as a user gives it, of whatever type: its value, and what its type says of its rounding."""

import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Complex, Rational
from typing import Any, NamedTuple

import flint
import mpmath

from asymkit.errors import InputError
from asymkit.inputs import exact
from asymkit.numeric.precision import to_arb, to_mp, working_precision
from asymkit.results import Checked
from asymkit.sequences.estimates import Estimate

DOUBLE_BITS = 53

_PROBING_DIGITS = 30
"""The precision at which a number is looked at, to see that it is finite and how large it is."""

_SHOWN_CHARACTERS = 60
"""Of something that is refused."""


class Given(NamedTuple):
    """A number, and the evidence of its rounding. It is exact if there is none.

    Attributes
    ----------
    value
        Makes the number at the working precision, as a ball with no radius.
    fraction
        The number itself, if it is exact and rational.
    bits
        The mantissa of a binary float.
    trimmed
        Whether that mantissa has dropped its trailing zeros, so that `bits` may be too few.
    figures, place
        The significant digits of a decimal, and the power of ten of the last.
    radius
        An error that came with it.
    """

    value: Callable[[], flint.acb]
    fraction: flint.fmpq | None = None
    bits: int = 0
    trimmed: bool = False
    figures: int = 0
    place: int = 0
    radius: Any = 0

    @property
    def is_exact(self) -> bool:
        return not (self.bits or self.figures or self.radius)


def read_number(item: Any, name: str) -> Given:
    """A rational, a float, a decimal or its text, a ball, a SymPy constant, or a pair (real, imaginary) of those."""
    given = _read(item, name)
    with working_precision(_PROBING_DIGITS):
        if not (given.value().is_finite() and flint.arb(given.radius).is_finite()):
            raise InputError(f"{name} is {item}, not a finite number")
    return given


def read_parameter(item: Any, name: str) -> Given:
    """As `read_number`, but a decimal is exact, and a float stands for the decimal that it prints as."""
    if isinstance(item, tuple) and len(item) == 2:
        return _joined(*(read_parameter(part, name) for part in item))
    given = read_number(item, name)
    if given.is_exact or given.radius or _is_sympy(item) or isinstance(item, flint.arb | flint.acb):
        return given
    if isinstance(item, str | Decimal) or not item.imag:
        return _rational(exact(getattr(item, "real", item), name))
    return _joined(_rational(exact(item.real, name)), _rational(exact(item.imag, name)))


def _read(item: Any, name: str) -> Given:
    if isinstance(item, Rational | flint.fmpq | flint.fmpz):
        return _rational(item)
    if isinstance(item, str):
        return _typed(item, name)
    if isinstance(item, Decimal):
        return _decimal(item)
    if isinstance(item, tuple) and len(item) == 2:
        return _joined(*(_read(part, name) for part in item))
    if isinstance(item, Estimate):
        centre, radius = item.ball
        return _binary(centre)._replace(radius=to_arb(radius))
    if isinstance(item, flint.arb | flint.acb):
        return _binary(to_mp(item))._replace(radius=item.rad())
    if _is_sympy(item) and item.is_number:
        return _symbolic(item)
    if isinstance(item, mpmath.mpf | mpmath.mpc):
        return _checked(item) if isinstance(item, Checked) else _binary(item)
    if isinstance(item, Complex):
        return _hardware(item)
    raise InputError(f"{name} must be a number, not {repr(item)[:_SHOWN_CHARACTERS]}")


def _rational(item: Any) -> Given:
    fraction = flint.fmpq(int(item.numerator), int(item.denominator))
    return Given(lambda: flint.acb(fraction).mid(), fraction)


def _typed(text: str, name: str) -> Given:
    """A whole number or a fraction is exact, and a decimal is not."""
    number = exact(text, name)
    if "/" in text:
        return _rational(number)
    # `exact` has let the text pass, so all that can come before the digits is a sign, in some form.
    unsigned = text.strip()
    unsigned = unsigned if unsigned[0] in "0123456789." else unsigned[1:]
    return _decimal(Decimal(f"-{unsigned}" if number < 0 else unsigned))


def _decimal(number: Decimal) -> Given:
    """Leading zeros only place the point, while trailing ones count. A whole number or a zero is exact."""
    _, figures, place = number.as_tuple()
    if not isinstance(place, int):
        return Given(lambda: flint.acb("nan"))
    if not number:
        return _rational(0)
    if place == 0:
        return _rational(flint.fmpz(str(number)))
    return Given(lambda: flint.acb(flint.arb(str(number).lower()).mid()), figures=len(figures), place=place)


def _joined(real: Given, imaginary: Given) -> Given:
    """A complex number from its parts. The part that was rounded more coarsely sets the last place."""
    if imaginary.fraction == 0:
        return real
    decimals = [part for part in (real, imaginary) if part.figures]
    coarser = max(decimals, key=lambda part: (part.place + part.figures, part.figures), default=real)
    return Given(
        lambda: (real.value() + flint.acb(0, 1) * imaginary.value()).mid(),
        bits=max(real.bits, imaginary.bits),
        trimmed=real.trimmed or imaginary.trimmed,
        figures=coarser.figures,
        place=coarser.place,
        radius=real.radius + imaginary.radius,
    )


def _binary(number: Any) -> Given:
    """An mpmath number, which does not record the precision at which it was made."""
    parts = (number.real, number.imag)
    value = flint.acb(*map(to_arb, parts))
    bits = max(DOUBLE_BITS, *(part._mpf_[1].bit_length() for part in parts))
    return Given(lambda: value, bits=bits, trimmed=True)


def _checked(number: Any) -> Given:
    """One of asymkit's own results, which is right to a unit in its last digit."""
    given = _binary(number)
    if not number:
        return given
    with working_precision(_PROBING_DIGITS):
        leading_place = int(mpmath.floor(mpmath.log10(abs(number))))
    return Given(given.value, figures=number.digits, place=leading_place + 1 - number.digits)


def _hardware(number: Any) -> Given:
    """A float or a complex number of Python's, or of NumPy's in any width."""
    bits = DOUBLE_BITS
    if numpy := sys.modules.get("numpy"):
        bits = numpy.finfo(number.real).nmant + 1 if isinstance(number, numpy.inexact) else bits
    try:
        parts = [_rational(Fraction(*part.as_integer_ratio())) for part in (number.real, number.imag)]
    except (OverflowError, ValueError):
        return Given(lambda: flint.acb("nan"))
    return Given(_joined(*parts).value, bits=bits)


def _is_sympy(item: Any) -> bool:
    # The import is slow, but a caller whose numbers are SymPy's has already made it.
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(item, sympy.Expr)


def _symbolic(constant: Any) -> Given:
    """A SymPy constant, which is exact unless it holds a float."""
    sympy = sys.modules["sympy"]

    def value() -> flint.acb:
        parts = constant.evalf(mpmath.mp.dps).as_real_imag()
        if not all(part.is_Number and part.is_finite for part in parts):
            return flint.acb("nan")
        return flint.acb(*(to_arb(to_mp(part)) for part in parts))

    bits = min((number._prec for number in constant.atoms(sympy.Float)), default=0)
    return Given(value, bits=bits)
