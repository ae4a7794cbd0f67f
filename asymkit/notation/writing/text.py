"""Expressions as plain text that the parser reads back."""

from collections.abc import Collection

import sympy as sp

from asymkit.algebra.jets import Element, Int, Total
from asymkit.notation.writing.layout import Layout

_NAMES = {sp.I: "i", sp.pi: "pi", sp.E: "e"}
_CALLS = {Int: "int", Total: "sum", sp.gamma: "Gamma"}


def text(expression: sp.Expr, unknowns: Collection[sp.Expr] = ()) -> str:
    """One line, arranged around `unknowns`.

    >>> from asymkit.algebra.jets import Jet
    >>> text(3 * sp.I * Jet("q0'") ** 2 / (4 * sp.sqrt(sp.Symbol("B"))))
    "3*i*q0'^2/(4*sqrt(B))"
    """
    return _Writer(unknowns).total(expression)


class _Writer(Layout):
    def total(self, expression: sp.Expr) -> str:
        (minus, first), *rest = map(self.signed, self.terms(expression))
        return "-" * minus + first + "".join(f" {'-' if minus else '+'} {body}" for minus, body in rest)

    def signed(self, product: sp.Expr) -> tuple[bool, str]:
        negative, above, below = self.fraction(product)
        top, bottom = ("*".join(map(self.factor, factors)) for factors in (above, below))
        if not below:
            return negative, top or "1"
        return negative, f"{top or '1'}/{bottom if len(below) == 1 else f'({bottom})'}"

    def tight(self, value: sp.Expr) -> str:
        whole = value.is_Symbol or value.is_Function or value in _NAMES or (value.is_Integer and value >= 0)
        return self.total(value) if whole else f"({self.total(value)})"

    def factor(self, value: sp.Expr) -> str:
        if value in _NAMES:
            return _NAMES[value]
        if value.is_Atom:
            return str(getattr(value, "name", value))
        if isinstance(value, Element):
            stem = value.args[0].name.rstrip("'")
            return f"{stem}[{index_text(value.args[1])}]{value.args[0].name[len(stem) :]}"
        if value.is_Pow and value.exp == sp.S.Half:
            return f"sqrt({self.total(value.base)})"
        if value.is_Pow:
            return f"{self.tight(value.base)}^{self.tight(value.exp)}"
        if value.is_Function:
            return f"{_CALLS.get(value.func, value.func.__name__)}({', '.join(map(self.total, value.args))})"
        return f"({self.total(value)})"


def index_text(index: sp.Expr) -> str:
    """An index, closed up: n-j-1."""
    return text(index).replace(" ", "")


def wrapped(line: str, width: int = 100) -> str:
    """Break a long equation before its signs, by preference outside brackets."""
    lines, indent = [], ""
    while len(line) > width:
        depth, places = 0, list[tuple[bool, int, int]]()
        for k, character in enumerate(line):
            depth += (character == "(") - (character == ")")
            if line[k : k + 3] in (" + ", " - ", " = ") and k > 0:
                if k > width and places:
                    break
                places.append((k < width // 4, depth, -k))
        if not places or min(place[2] for place in places) > -10:
            break
        cut = -min(places)[2]
        lines.append(indent + line[:cut])
        line, indent = line[cut + 1 :], "    "
    return "\n".join([*lines, indent + line])
