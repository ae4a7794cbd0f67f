"""The one bridge from symbols to numbers."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import flint
import sympy as sp

from asymkit.numeric.arithmetic import DOUBLES, ELEMENTARY, Arithmetic, apply, elementary


class Kernel:
    """Lambdified expressions that take floats, balls, arrays of either, or series.

    Numbers other than integers are passed in as arguments, so none is rounded to a double on the way.
    The generated code holds only names made here: no text from an expression reaches it.
    """

    def __init__(
        self,
        expressions: Sequence[sp.Expr],
        definitions: Sequence[tuple[sp.Symbol, sp.Expr]] = (),
        logarithm: Callable[[Any], Any] | None = None,
    ) -> None:
        """`definitions` name sub-expressions. `logarithm` replaces the principal one, in powers too."""
        whole = [elementary(sp.S.One * e) for e in [*(value for _, value in definitions), *expressions]]
        named = [name for name, _ in definitions]
        self.symbols = sorted(set().union(*(e.free_symbols for e in whole)) - set(named), key=str)
        self._names = {s: sp.Symbol(f"x{k}") for k, s in enumerate([*self.symbols, *named])}
        self._numbers: dict[sp.Expr, sp.Symbol] = {}
        lifted = [self._lift(e) for e in whole]
        if definitions:
            steps, results = (list(zip(map(self._names.get, named), lifted, strict=False)), lifted[len(named) :])
        else:
            steps, results = sp.cse(lifted, sp.numbered_symbols("s"), order="none")
        functions: dict[str, Any] = {f"f_{name}": partial(apply, name) for name in ELEMENTARY}
        if logarithm:
            functions["f_log"] = logarithm
        arguments = [*(self._names[s] for s in self.symbols), *self._numbers.values()]
        self._function = sp.lambdify(
            arguments, results, modules=[functions, "math"], cse=lambda _: (steps, results), docstring_limit=0
        )
        self._converted: tuple[Any, list[Any]] = (None, [])

    def _lift(self, e: sp.Expr) -> sp.Expr:
        if e.is_number:
            return self._numbers.setdefault(e, sp.Symbol(f"c{len(self._numbers)}"))
        if e.is_Symbol:
            return self._names[e]
        if e.is_Pow and e.exp.is_Integer:
            return self._lift(e.base) ** e.exp
        if e.is_Pow:
            return sp.Function("f_exp")(self._lift(e.exp) * sp.Function("f_log")(self._lift(e.base)))
        if e.is_Function:
            return sp.Function(f"f_{e.func.__name__}")(self._lift(e.args[0]))
        return e.func(*(part if part == -1 else self._lift(part) for part in e.args))

    def __call__(self, values: Mapping[sp.Symbol, Any], arithmetic: Arithmetic = DOUBLES) -> list[Any]:
        """Evaluate every expression. An expression with no symbol gives a single number."""
        key, converted = (id(arithmetic), arithmetic is DOUBLES or flint.ctx.prec), self._converted
        if converted[0] != key:
            converted = self._converted = key, [arithmetic.number(number) for number in self._numbers]
        return list(self._function(*(values[symbol] for symbol in self.symbols), *converted[1]))
