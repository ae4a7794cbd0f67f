"""The one bridge from symbols to numbers.

Expressions become one Python function, in which the symbols are x0, x1, ... and the constants c0, c1, ...
The constants are arguments too, so the same code runs in any arithmetic and at any precision.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import flint
import sympy as sp

from asymkit.numeric.arithmetic import DOUBLES, ELEMENTARY, Arithmetic, apply, elementary

Definitions = Sequence[tuple[sp.Symbol, sp.Expr]]
"""Names for sub-expressions. Each may use those before it."""


class _Constants(NamedTuple):
    """A kernel's constants, as numbers of one arithmetic at one precision."""

    arithmetic: Arithmetic
    bits: int
    values: list[Any]


class Kernel:
    """Lambdified expressions that take floats, balls, arrays of either, or series.

    Constants are passed in as arguments, so none is rounded to a double on the way.
    The generated code holds only names made here: no text from an expression reaches it.

    Parameters
    ----------
    expressions
        What to evaluate.
    definitions
        Named sub-expressions, evaluated first and in order. Without them, common sub-expressions are found here.
        With them, only repeated functions and powers are.
    logarithm
        Replaces the principal logarithm, in powers too.

    Attributes
    ----------
    symbols
        Those that need a value, in alphabetical order.
    """

    def __init__(
        self,
        expressions: Sequence[sp.Expr],
        definitions: Definitions = (),
        logarithm: Callable[[Any], Any] | None = None,
    ) -> None:
        defined = [name for name, _ in definitions]
        # Multiplying by one turns a Python number into SymPy's.
        bodies = [elementary(sp.S.One * body) for _, body in definitions]
        outputs = [elementary(sp.S.One * expression) for expression in expressions]

        occurring: set[sp.Symbol] = set()
        for formula in bodies + outputs:
            occurring |= formula.free_symbols
        self.symbols = sorted(occurring - set(defined), key=str)
        self._symbol_names = {symbol: sp.Symbol(f"x{k}") for k, symbol in enumerate(self.symbols + defined)}
        self._constant_names: dict[sp.Expr, sp.Symbol] = {}
        self._latest: _Constants | None = None

        names = [self._symbol_names[name] for name in defined]
        steps: Definitions = list(zip(names, map(self._renamed, bodies), strict=True))
        results = [self._renamed(output) for output in outputs]
        if definitions:
            steps, results = _with_dear_parts_named(steps, results)
        else:
            steps, results = sp.cse(results, sp.numbered_symbols("s"), order="none")
        self._function = self._compiled(steps, results, logarithm)

    def _renamed(self, part: sp.Expr) -> sp.Expr:
        """The expression in the names of the generated code. Each new constant gets the next name."""
        if part.is_number:
            next_name = sp.Symbol(f"c{len(self._constant_names)}")
            return self._constant_names.setdefault(part, next_name)
        if part.is_Symbol:
            return self._symbol_names[part]
        if part.is_Pow and part.exp.is_Integer:
            # A whole power has no branch, and every arithmetic forms it directly.
            return self._renamed(part.base) ** part.exp
        if part.is_Pow:
            # u^p = exp(p log u), so the logarithm alone chooses the branch.
            exponent = self._renamed(part.exp)
            logarithm = _call("log", self._renamed(part.base))
            return _call("exp", exponent * logarithm)
        if part.is_Function:
            argument = self._renamed(part.args[0])
            return _call(part.func.__name__, argument)
        # A -1 stays in the code, where a sign costs less than a product.
        operands = [operand if operand == -1 else self._renamed(operand) for operand in part.args]
        return part.func(*operands)

    def _compiled(
        self, steps: Definitions, results: list[sp.Expr], logarithm: Callable[[Any], Any] | None
    ) -> Callable[..., Any]:
        """The Python function of the symbols and then the constants."""
        functions: dict[str, Any] = {f"f_{name}": partial(apply, name) for name in ELEMENTARY}
        if logarithm:
            functions["f_log"] = logarithm
        arguments = [self._symbol_names[symbol] for symbol in self.symbols]
        arguments.extend(self._constant_names.values())
        return sp.lambdify(
            arguments,
            results,
            modules=[functions, "math"],
            cse=lambda _: (steps, results),  # The hook by which lambdify takes ready-made assignments.
            docstring_limit=0,  # Printing long expressions into a docstring is slow.
        )

    def _constants(self, arithmetic: Arithmetic) -> list[Any]:
        """The constants in an arithmetic. They are converted again only when it or its precision changes."""
        bits = 0 if arithmetic is DOUBLES else flint.ctx.prec
        # Read once, since another thread may replace it.
        latest = self._latest
        if latest is None or latest.arithmetic is not arithmetic or latest.bits != bits:
            values = [arithmetic.number(constant) for constant in self._constant_names]
            latest = _Constants(arithmetic, bits, values)
            self._latest = latest
        return latest.values

    def __call__(self, values: Mapping[sp.Symbol, Any], arithmetic: Arithmetic = DOUBLES) -> list[Any]:
        """Evaluate every expression. An expression with no symbol gives a single number."""
        constants = self._constants(arithmetic)
        arguments = [values[symbol] for symbol in self.symbols]
        return list(self._function(*arguments, *constants))


def _call(name: str, argument: sp.Expr) -> sp.Expr:
    """An elementary function under a name that SymPy neither simplifies nor translates."""
    return sp.Function(f"f_{name}")(argument)


def _with_dear_parts_named(steps: Definitions, results: list[sp.Expr]) -> tuple[Definitions, list[sp.Expr]]:
    """The same steps and results, in which each distinct function and power is a step of its own.

    On a series, one logarithm, exponential or reciprocal costs as much as several products.
    """
    new_steps: list[tuple[sp.Symbol, sp.Expr]] = []
    names: dict[sp.Expr, sp.Symbol] = {}

    def name_of(part: sp.Expr) -> sp.Symbol:
        if part not in names:
            names[part] = sp.Symbol(f"s{len(names)}")
            new_steps.append((names[part], part))
        return names[part]

    def shortened(expression: sp.Expr) -> sp.Expr:
        # `replace` works from the leaves up, so an inner part is named before the one that holds it.
        return expression.replace(lambda part: part.is_Function or part.is_Pow, name_of)

    for name, body in steps:
        new_steps.append((name, shortened(body)))
    new_results = [shortened(result) for result in results]
    return new_steps, new_results
