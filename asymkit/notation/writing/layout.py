"""The order and grouping in which a mathematician writes an expression. The printers share it."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Element, Int, Jet, Total

_FIRST = ("a", "B", "eps")


def collected(expression: sp.Expr, unknowns: Iterable[sp.Expr], small: sp.Symbol | None = None) -> sp.Expr:
    """Group terms by their product of `unknowns`, and within that by the power of `small`."""
    groups: dict[sp.Expr, list[sp.Expr]] = {}
    unknowns = list(unknowns)
    for part in sp.Add.make_args(multiplied_out(expression)):
        factors = sp.Mul.make_args(part)
        key = sp.Mul(*(f for f in factors if f.as_base_exp()[0] in unknowns))
        groups.setdefault(key, []).append(part / key)
    inner = (collected(sp.Add(*parts), [small]) if small else sp.Add(*parts) for parts in groups.values())
    return sp.Add(*(_times(value, key) for key, value in zip(groups, inner, strict=True)))


def _times(value: sp.Expr, key: sp.Expr) -> sp.Expr:
    if key != 1 and value.is_Add and all(part.as_coeff_Mul()[0] < 0 for part in value.args):
        return sp.Mul(-1, -value, key)
    return value * key


def _natural(value: sp.Expr) -> list[tuple[str, int]]:
    name = value.name if value.is_Symbol else type(value).__name__ + "".join(sorted(s.name for s in value.free_symbols))
    return [(text, int(digits or 0)) for text, digits in re.findall(r"([^0-9]+)([0-9]{0,9})", name)]


@dataclass(frozen=True)
class Layout:
    """The `unknowns` of an equation stand last in a product, and their highest derivative leads a sum."""

    unknowns: Collection[sp.Expr] = ()

    def _is_unknown(self, base: sp.Expr) -> bool:
        return isinstance(base, Element) or base in self.unknowns

    def _rank(self, factor: sp.Expr) -> tuple[int, list[tuple[str, int]]]:
        base = factor.as_base_exp()[0]
        if base.is_Symbol and base.name in _FIRST:
            return (1, 4, 4)[_FIRST.index(base.name)], []
        if factor.is_number:
            return 3 if factor == sp.I else 0, []
        if isinstance(factor, Int | Total | sp.exp):
            return 10 + (not isinstance(factor, sp.exp)), []
        if isinstance(base, Element):
            return 9, [("", len(base.args[1].free_symbols)), *_natural(base)]
        if base in self.unknowns or (base.is_Add and all(p.as_coeff_Mul()[1] in self.unknowns for p in base.args)):
            return 9, _natural(base)
        return (6 if isinstance(base, Jet) else 5, _natural(base)) if base.is_Symbol else (8 - base.is_Add, [])

    def fraction(self, product: sp.Expr) -> tuple[bool, list[sp.Expr], list[sp.Expr]]:
        """Whether it is negative, and the factors above and below the line, in order."""
        number, rest = product.as_coeff_Mul()
        above, below = ([k] if k != 1 else [] for k in abs(number).as_numer_denom())
        for factor in sorted(sp.Mul.make_args(rest), key=self._rank):
            if factor.is_Pow and factor.exp.could_extract_minus_sign():
                below.append(sp.Pow(factor.base, -factor.exp, evaluate=False) if factor.exp != -1 else factor.base)
            elif factor != 1:
                above.append(factor)
        return bool(number < 0), above, below

    def terms(self, total: sp.Expr) -> Sequence[sp.Expr]:
        """After the unknowns, the small parameter rises and anything else falls; a plus leads if it can."""
        if not total.is_Add:
            return [total]

        def key(part: sp.Expr) -> tuple[Any, ...]:
            powers = [f.as_base_exp() for f in sp.Mul.make_args(part)]
            unknowns = [base for base, _ in powers if self._is_unknown(base)]
            jets = [u.args[0] if isinstance(u, Element) else u for u in unknowns]
            shift = max((u.args[1].as_coeff_Add()[0] for u in unknowns if isinstance(u, Element)), default=0)
            named = {base.name: power for base, power in powers if base.is_Symbol and power.is_Rational}
            return (
                -max((getattr(jet, "order", -0.5) for jet in jets), default=-1),
                -shift,
                named.get("B", 0) + named.get("eps", 0) - named.get("z", 0) - named.get("n", 0),
                -sum(abs(power) for base, power in powers if power.is_Rational and not base.is_number),
            )

        ordered = sorted(total.args, key=key)
        leaders = [part for part in ordered if key(part)[:3] == key(ordered[0])[:3]]
        first = next((part for part in leaders if not part.as_coeff_Mul()[0] < 0), ordered[0])
        return [first, *(part for part in ordered if part is not first)]
