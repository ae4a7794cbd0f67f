"""Equations as a script for MATLAB or Octave, which needs no toolbox.

Each side is a function of one struct. Its fields can be called gamma, eps or sum without hiding those functions.
"""

import re
import sys
from collections.abc import Sequence
from typing import ClassVar

import sympy as sp

from asymkit.algebra.jets import INFINITY, Int, Total, split_primes
from asymkit.notation.writing.codes.infix import Infix, Section, broken, one_line
from asymkit.notation.writing.writer import Equation

AT, TERM = "_at", "_term"
"""The endings of the fields that hold handles: to a function of the variable, and to the terms of a series."""

INTEGRATE = """\
integrate = @(g, a, b) arrayfun(@(a, b) quadgk(@(s) g(s) + zeros(size(s)), a, b, 'RelTol', 1e-10, 'AbsTol', 1e-13), ...
    a + zeros(size(b)), b + zeros(size(a)));"""
"""∫ g from a to b for arrays of bounds, which may be complex or infinite. The zeros widen a constant to an array."""

_ON_INTEGRALS = """\
% Integrals are numerical, and follow the straight line between their bounds, on principal branches.
% The bounds may be arrays, but a constant under an integral must be a scalar."""

_GUIDE = f"""\
% This script defines the struct `equations`. Each equation has the handles `left` and `right`, which work
% elementwise on a struct v whose fields are listed in `inputs`:
%   v.q, v.dq, v.d2q    the values of q and of its derivatives
%   v.q{AT}              a handle to q, where it stands under an integral
%   v.q{TERM}            a handle from n to the term n of the series of q"""

_KEYWORDS = """break case catch classdef continue else elseif end for function global if otherwise parfor persistent
return spmd switch try while"""

_RENAMED = {"Abs": "abs", "arg": "angle", "conjugate": "conj", "re": "real", "im": "imag"}
"""The functions that SymPy has another name for."""

_BUILT_IN = re.compile(r"a?(sin|cos|tan|cot|sec|csc)h?|exp|log|sqrt|gamma|erfc?|sign")
"""The other functions that need no toolbox."""

_EXACT_INTEGERS = 2**sys.float_info.mant_dig
"""A double holds every integer up to this."""


class _Printer(Infix):
    """It also collects what the code so far has needed."""

    TIMES, OVER, POWER = ".*", "./", ".^"
    CONSTANTS: ClassVar = {sp.I: "1i", sp.pi: "pi", sp.E: "exp(1)", INFINITY: "Inf"}

    def __init__(self, equation: Equation) -> None:
        super().__init__(equation)
        self.inputs: set[str] = set()
        self.missing_functions: set[str] = set()
        self.counters: list[sp.Symbol] = []

    def symbol(self, symbol: sp.Symbol) -> str:
        if symbol in self.counters:
            return symbol.name
        if self.dummies and self.varies(symbol):
            return f"{self._field(symbol, AT)}({self.dummies[-1]})"
        return self._field(symbol)

    def element(self, series: sp.Symbol, index: str) -> str:
        return f"{self._field(series, TERM)}({index})"

    def _field(self, symbol: sp.Symbol, ending: str = "") -> str:
        """v.q, v.dq or v.d2q. An underscore keeps it apart from a keyword, or from a symbol that is called dq."""
        stem, primes = split_primes(symbol.name)
        prefix = {0: "", 1: "d"}.get(len(primes), f"d{len(primes)}")
        name = prefix + re.sub("[^A-Za-z0-9]", "_", stem) + ending
        while name in _KEYWORDS.split() or (name in self.taken and name != symbol.name):
            name += "_"
        self.inputs.add(name)
        return f"v.{name}"

    def call(self, function: str, arguments: str) -> str:
        if function not in _RENAMED and not _BUILT_IN.fullmatch(function):
            self.missing_functions.add(function)
        return f"{_RENAMED.get(function, function)}({arguments})"

    def integral(self, integrand: str, dummy: str, lower: str, upper: str) -> str:
        return f"integrate(@({dummy}) {integrand}, {lower}, {upper})"

    def total(self, total: Total) -> str:
        summand, counter, lower, upper = total.args
        indices = f"{self.expression(lower)}:{self.expression(upper)}"
        self.counters.append(counter)
        inside = self.expression(summand)
        self.counters.pop()
        return f"sum(arrayfun(@({counter}) {inside}, {indices}))"


def equation_code(equation: Equation) -> str:
    """The statements that define one equation, after that of `integrate` if it has an integral."""
    return "\n".join([*_preamble([equation]), _definition(equation)])


def script(sections: Sequence[Section], description: str) -> str:
    """A script that defines `equations`, a struct with a field for each equation."""
    every = [equation for _, equations in sections for equation in equations]
    blocks = [f"% {one_line(description)}\n%\n{_GUIDE}", *_preamble(every), "equations = struct();"]
    for title, equations in sections:
        if equations:
            blocks += [f"%% {one_line(title)}", *map(_definition, equations)]
    return "\n\n".join(blocks) + "\n"


def _preamble(equations: Sequence[Equation]) -> list[str]:
    has_integrals = any(equation.left.has(Int) or equation.right.has(Int) for equation in equations)
    return [f"{_ON_INTEGRALS}\n{INTEGRATE}"] if has_integrals else []


def _definition(equation: Equation) -> str:
    printer = _Printer(equation)
    left = printer.expression(equation.left)
    right = printer.expression(equation.right)
    inputs = ", ".join(f"'{name}'" for name in sorted(printer.inputs))
    field = f"equations.{equation.name}"
    statements = [
        f"{field}.inputs = {{{inputs}}};",
        f"{field}.left = @(v) {left};",
        f"{field}.right = @(v) {right};",
    ]
    comments = [f"% {caution}" for caution in _cautions(equation, printer)]
    return "\n".join(comments + [broken(statement, " ...") for statement in statements])


def _cautions(equation: Equation, printer: _Printer) -> list[str]:
    """Where doubles and plain MATLAB fall short of the equation."""
    sides = sp.Tuple(equation.left, equation.right)
    largest = max((max(abs(number.p), number.q) for number in sides.atoms(sp.Rational)), default=0)
    cautions = [f"Plain MATLAB has no function {name}: supply one." for name in sorted(printer.missing_functions)]
    if largest > sys.float_info.max:
        cautions.append("An integer here is too large for a double, so this cannot be evaluated as it stands.")
    elif largest > _EXACT_INTEGERS:
        cautions.append("The integers here are exact, but MATLAB rounds those past 2^53 to about 16 digits.")
    if sides.has(Total):
        cautions.append("In a sum, the inputs must be scalars.")
    return cautions
