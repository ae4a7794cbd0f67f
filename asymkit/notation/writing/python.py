"""Equations as ordinary SymPy objects, and as the text of a Python module that builds them."""

import keyword
import re
from collections.abc import Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from asymkit.algebra.gudermannian import gd
from asymkit.algebra.jets import INFINITY, Element, Int, Jet, Total


def standard(expression: sp.Expr, variable: sp.Symbol | None) -> sp.Expr:
    """Jets become functions of `variable`, q[n] becomes q(n), and integrals and sums become SymPy's own."""

    def applied(symbol: sp.Symbol, *index: sp.Expr) -> sp.Expr:
        if not isinstance(symbol, Jet) or variable is None:
            return sp.Function(symbol.name)(*index) if index else sp.Symbol(symbol.name)
        value = sp.Function(symbol.function.name)(*index, variable)
        return sp.Derivative(value, (variable, symbol.order)) if symbol.order else value

    def convert(e: sp.Expr) -> sp.Expr:
        if isinstance(e, Element):
            return applied(*e.args)
        if isinstance(e, gd):
            return convert(e.definition())
        if e.is_Symbol:
            return sp.oo if e == INFINITY else applied(e)
        if isinstance(e, Int) and e.args[0].atoms(Jet) == {Jet("s")}:
            return sp.Integral(
                e.args[0].xreplace({Jet("s"): sp.Symbol("s")}), (sp.Symbol("s"), *map(convert, e.args[1:]))
            )
        parts = list(map(convert, e.args))
        if isinstance(e, Int | Total):
            return sp.Integral(parts[0], (variable, *parts[1:])) if isinstance(e, Int) else sp.Sum(parts[0], parts[1:])
        return e.func(*parts) if parts else e

    return convert(expression)


class _Module:
    """Names in the code are made here; a name from an expression appears only inside a string literal."""

    def __init__(self) -> None:
        self.names: dict[tuple[str, str], str] = {}

    def name(self, kind: str, wanted: str) -> str:
        if (kind, wanted) not in self.names:
            name = re.sub("[^A-Za-z0-9_]", "_", wanted).lstrip("_0123456789") or "x"
            while keyword.iskeyword(name) or name in ("sp", "equations", *self.names.values()):
                name += "_"
            self.names[kind, wanted] = name
        return self.names[kind, wanted]

    def code(self, e: sp.Basic) -> str:
        if e.is_Symbol:
            return self.name("Symbol", e.name)
        if e.is_Rational:
            return str(e) if e.is_Integer and e >= 0 else f"({e})" if e.is_Integer else f"sp.Rational({e.p}, {e.q})"
        if e.is_Float:
            return f"sp.Float({str(e)!r})"
        if e.is_Atom:
            return {sp.oo: "sp.oo", -sp.oo: "(-sp.oo)"}.get(e) or f"sp.{e}"
        parts = list(map(self.code, e.args))
        if e.is_Add or e.is_Mul:
            return f"({' + '.join(parts)})" if e.is_Add else "*".join(parts)
        if e.is_Pow:
            simple = (e.base.is_Symbol or e.base.is_Function) and (e.exp.is_Integer or e.exp.is_Symbol)
            return "**".join(parts) if simple else f"sp.Pow({parts[0]}, {parts[1]})"
        if isinstance(e, sp.Tuple):
            return f"({', '.join(parts)})"
        head = self.name("Function", e.name) if isinstance(e, AppliedUndef) else f"sp.{type(e).__name__}"
        return f"{head}({', '.join(parts)})"


def module(equations: Mapping[str, sp.Eq], description: str) -> str:
    """Python source that defines `equations`, a dictionary of SymPy equations by name."""
    writer = _Module()
    entries = [
        f"    {name!r}: sp.Eq({writer.code(e.lhs)}, {writer.code(e.rhs)}, evaluate=False),"
        for name, e in equations.items()
    ]
    declared = [f"{name} = sp.{kind}({wanted!r})" for (kind, wanted), name in writer.names.items()]
    return "\n".join(
        [ascii(description), "", "import sympy as sp", "", *declared, "", "equations = {", *entries, "}", ""]
    )
