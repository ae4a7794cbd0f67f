"""Ordinary SymPy equations as the text of a Python module that builds them.

The module is meant to be run, and its names may have been typed by anyone. So a name from an expression appears
as it is only inside a string literal, and the names in the code are made here.
"""

import keyword
import re
from collections.abc import Mapping
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

_RESERVED = ("sp", "equations")
"""The names that the module itself defines."""


def module(equations: Mapping[str, sp.Eq], description: str) -> str:
    """Python source that defines `equations`, a dictionary of SymPy equations by name."""
    printer = _Printer()
    entries = []
    for name, equation in equations.items():
        left = printer.code(equation.lhs)
        right = printer.code(equation.rhs)
        entries.append(f"    {name!r}: sp.Eq({left}, {right}, evaluate=False),")
    lines = [
        ascii(description),  # A string literal, whatever it holds, and so the module's docstring.
        "",
        "import sympy as sp",
        "",
        *printer.declarations(),
        "",
        "equations = {",
        *entries,
        "}",
    ]
    return "\n".join(lines) + "\n"


class _Declared(NamedTuple):
    """A Symbol or a Function that the module has to make before it can use it."""

    constructor: str
    name: str


class _Printer:
    """Writes expressions as code, and remembers the identifier that it gave to each symbol and function."""

    def __init__(self) -> None:
        self.identifiers: dict[_Declared, str] = {}

    def declarations(self) -> list[str]:
        """The lines that make everything that the code so far has used."""
        return [
            f"{identifier} = sp.{declared.constructor}({declared.name!r})"
            for declared, identifier in self.identifiers.items()
        ]

    def identifier(self, declared: _Declared) -> str:
        """A legal identifier that is like the name, and is used for nothing else."""
        if declared not in self.identifiers:
            legal = re.sub("[^A-Za-z0-9_]", "_", declared.name)
            identifier = legal.lstrip("_0123456789") or "x"
            taken = {*_RESERVED, *self.identifiers.values()}
            while keyword.iskeyword(identifier) or identifier in taken:
                identifier += "_"
            self.identifiers[declared] = identifier
        return self.identifiers[declared]

    def code(self, value: sp.Basic) -> str:
        """Code that can stand as a factor of a product with no more brackets."""
        if value.is_Symbol:
            return self.identifier(_Declared("Symbol", value.name))
        if value.is_Atom:
            return _number(value)
        parts = [self.code(part) for part in value.args]
        if value.is_Add:
            return f"({' + '.join(parts)})"
        if value.is_Mul:
            return "*".join(parts)
        if value.is_Pow and _needs_no_brackets(value):
            return "**".join(parts)
        arguments = ", ".join(parts)
        if isinstance(value, sp.Tuple):
            return f"({arguments})"
        if isinstance(value, AppliedUndef):
            function = self.identifier(_Declared("Function", value.name))
            return f"{function}({arguments})"
        return f"sp.{value.func.__name__}({arguments})"


def _number(value: sp.Expr) -> str:
    """Code for a number. A fraction is not written p/q, which Python would round."""
    if value.is_Integer:
        return str(value) if value >= 0 else f"({value})"
    if value.is_Rational:
        return f"sp.Rational({value.p}, {value.q})"
    if value.is_Float:
        return f"sp.Float({str(value)!r})"
    if value == -sp.oo:
        return "(-sp.oo)"
    return f"sp.{value}"


def _needs_no_brackets(power: sp.Pow) -> bool:
    """Whether it is simple enough to be written with **."""
    base, exponent = power.args
    simple_base = base.is_Symbol or base.is_Function
    simple_exponent = exponent.is_Integer or exponent.is_Symbol
    return simple_base and simple_exponent
