"""Equations in the Wolfram Language, as an association that `Get` loads."""

import re
from collections.abc import Sequence
from textwrap import indent
from typing import ClassVar

import sympy as sp

from asymkit.algebra.jets import INFINITY, Total, split_primes
from asymkit.notation.writing.codes.infix import Infix, Section, broken, one_line
from asymkit.notation.writing.writer import Equation

_TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch")
_ALIKE = ("exp", "log", "sqrt", "gamma", "erf", "erfc", "erfi", "arg", "conjugate", "sign", "re", "im")

FUNCTIONS = {
    **{name: name.title() for name in _TRIGONOMETRIC + _ALIKE},
    **{f"a{name}": f"Arc{name.title()}" for name in _TRIGONOMETRIC},
    "Abs": "Abs",
    "Ei": "ExpIntegralEi",
    "Si": "SinIntegral",
    "Ci": "CosIntegral",
    "Shi": "SinhIntegral",
    "Chi": "CoshIntegral",
    "li": "LogIntegral",
}
"""Mathematica's name for each of SymPy's. Any other function is written as one that Mathematica does not know."""

SHIELD = "sym$"
"""Put before a name that Mathematica may have taken."""

_RESULT = "equations"

_FREE = re.compile(
    r"""
    [a-z].* | .*\$.*                        # Every built-in name starts with a capital or a $, and has no $ inside.
    | [ABFGHJLMP-Z]                         # C, D, E, I, K, N and O are taken.
    | [A-Z][a-z]?[0-9]+
    | (?:[A-Z](?:bar|hat) | Delta | Theta | Lambda | Xi | Sigma | Phi | Psi | Omega) [0-9]*
    """,
    re.VERBOSE,
)
"""Names that are surely not among the thousands of built-in ones."""

_GUIDE = f"""\
(* Get[file] defines {_RESULT}, an association by name. Integrals and sums are inactive: see Activate.
   q[n][f] is the term n of the series of q. In a name, $ stands for an underscore, and {SHIELD} keeps a name
   apart from a built-in one, as in {SHIELD}E. *)"""


def symbol_name(name: str) -> str:
    """A name that is neither a pattern nor protected.

    >>> [symbol_name(name) for name in ("F0", "E", "E_hw", "Re")]
    ['F0', 'sym$E', 'E$hw', 'sym$Re']
    """
    legal = re.sub("[^A-Za-z0-9]", "$", name)
    is_free = _FREE.fullmatch(legal) and legal != _RESULT and not legal.startswith(SHIELD)
    return legal if is_free else SHIELD + legal


class _Printer(Infix):
    TIMES, OVER, POWER = "*", "/", "^"
    CONSTANTS: ClassVar = {sp.I: "I", sp.pi: "Pi", sp.E: "E", INFINITY: "Infinity"}

    def symbol(self, symbol: sp.Symbol) -> str:
        return self._applied(symbol, "")

    def element(self, series: sp.Symbol, index: str) -> str:
        return self._applied(series, f"[{index}]")

    def _applied(self, symbol: sp.Symbol, index: str) -> str:
        """q[n - 1]''[f], which is Derivative[2][q[n - 1]][f]."""
        stem, primes = split_primes(symbol.name)
        head = symbol_name(stem) + index + primes
        if not self.varies(symbol):
            return head
        return f"{head}[{self.expression(self.variable)}]"

    def call(self, function: str, arguments: str) -> str:
        return f"{FUNCTIONS.get(function) or symbol_name(function)}[{arguments}]"

    def integral(self, integrand: str, dummy: str, lower: str, upper: str) -> str:
        return f"Inactive[Integrate][{integrand}, {{{dummy}, {lower}, {upper}}}]"

    def total(self, total: Total) -> str:
        summand, *iterator = map(self.expression, total.args)
        return f"Inactive[Sum][{summand}, {{{', '.join(iterator)}}}]"

    def decimal(self, number: sp.Float) -> str:
        # Mathematica would read 1.5e-7 as 1.5*e - 7.
        return re.sub(r"e\+?", "*^", str(number))


def equation_code(equation: Equation) -> str:
    """left == right, on one line."""
    printer = _Printer(equation)
    return f"{printer.expression(equation.left)} == {printer.expression(equation.right)}"


def package(sections: Sequence[Section], description: str) -> str:
    """A file that defines `equations`, an association of the equations by name."""
    entries = []
    for title, equations in sections:
        heading = f"\n{_comment(title)}\n"
        for equation in equations:
            entries.append(heading + broken(f'"{equation.name}" -> {equation_code(equation)}'))
            heading = ""
    body = indent(",\n".join(entries), "  ")
    return f"{_comment(description)}\n{_GUIDE}\n\n{_RESULT} = <|\n{body}\n\n|>;\n"


def _comment(words: str) -> str:
    """Comments nest, so the words may neither open nor close one."""
    harmless = one_line(words).replace("(*", "( *").replace("*)", "* )")
    return f"(* {harmless} *)"
