"""A user's ODE, from text, from a TOML file, or from SymPy objects."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from numbers import Complex
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from asymkit import limits
from asymkit.algebra.jets import Element, Int, Jet, Total, derivative
from asymkit.errors import InputError, UnsupportedError
from asymkit.inputs import exact
from asymkit.notation.reading.parser import CONSTANTS, FUNCTIONS, Vocabulary, parse
from asymkit.notation.reading.tokens import plain_name, tokenise
from asymkit.notation.writing.text import text
from asymkit.results import Frozen
from asymkit.storage.toml import check_keys, read_toml

KEYS = (
    "equation",
    "leading",
    "first",
    "at",
    "variable",
    "small",
    "unknown",
    "singularities",
    "parameters",
    "functions",
    "title",
)
_RESERVED = ("n", "Q", "chi")


@dataclass(frozen=True)
class PosedProblem:
    """`equation` = 0, in the jets of `unknown`. Parameters and named functions have been put in."""

    equation: sp.Expr
    unknown: Jet
    variable: sp.Symbol
    small: sp.Symbol
    leading: sp.Expr | None
    first: sp.Expr | None
    at: sp.Expr | None
    singularities: tuple[sp.Expr, ...]
    title: str
    names: Mapping[str, sp.Expr]

    def inputs(self) -> dict[str, Any]:
        """The problem in the notation that is typed, for the record of a result."""
        given = {"leading": self.leading, "first": self.first, "at": self.at}
        return {
            "equation": f"{text(self.equation)} = 0",
            **{name: text(value) for name, value in given.items() if value is not None},
            **{name: getattr(self, name).name for name in ("unknown", "variable", "small")},
            "singularities": [text(point) for point in self.singularities] or None,
            "title": self.title or None,
        }


def _name(value: Any, role: str) -> str:
    name = plain_name(getattr(value, "name", None) or getattr(value, "__name__", None) or str(value)).strip()
    if not re.fullmatch("[A-Za-z][A-Za-z0-9_]{0,40}", name):
        raise InputError(f"the name of {role} must be a letter followed by letters or digits, not {value!r}")
    return name


class _Reader:
    """Turns each value of a problem, whether text, a number or a SymPy object, into an expression."""

    def __init__(self, variable: sp.Symbol, small: sp.Symbol) -> None:
        self.variable, self.small = variable, small
        self.names: dict[str, sp.Expr] = {variable.name: variable, small.name: small}
        self.functions: dict[str, Callable[[sp.Expr], sp.Expr]] = {}

    def __call__(self, value: Any, role: str, **more: sp.Expr) -> sp.Expr:
        names = {**self.names, **more}
        try:
            if isinstance(value, str):
                result = parse(value, Vocabulary(names, self.variable, functions=self.functions))
            elif isinstance(value, sp.Basic):
                result = self._converted(value.lhs - value.rhs if isinstance(value, sp.Eq) else value, names)
            elif isinstance(value, Complex) and not isinstance(value, bool):
                result = _rational(value.real) + sp.I * _rational(value.imag)
            else:
                raise InputError(f"it must be text in quotes or a number, not {value!r}")
        except InputError as error:
            raise (
                type(error)(f"{role}: {error}") if type(error) is UnsupportedError else InputError(f"{role}: {error}")
            ) from None
        if result.has(Int, Total, Element):
            raise UnsupportedError(f"{role}: integrals and sums are outside the method")
        if (
            sum(1 for _ in zip(range(limits.PROBLEM_SIZE + 1), sp.preorder_traversal(result), strict=False))
            > limits.PROBLEM_SIZE
        ):
            raise InputError(f"{role}: written out, it has more than the limit of {limits.PROBLEM_SIZE} parts")
        return result

    def _converted(self, value: sp.Basic, names: Mapping[str, sp.Expr]) -> sp.Expr:
        if not isinstance(value, sp.Expr):
            raise InputError(f"it must be an expression or an equation, not {value}")

        def known(thing: sp.Basic) -> sp.Expr:
            if (name := plain_name(thing.name)) not in names:
                raise InputError(f"unknown name {name!r}: give its value among the parameters or functions")
            return names[name]

        value = value.doit()
        rules = {number: _rational(str(number)) for number in value.atoms(sp.Float)}
        rules |= {thing: known(thing) for thing in value.atoms(sp.Symbol, AppliedUndef)}
        for call in value.atoms(AppliedUndef):
            if [rules.get(argument) for argument in call.args] != [self.variable]:
                raise InputError(f"{call} is not a function of {self.variable} alone")
        for part in value.atoms(sp.Derivative):
            rules[part] = derivative(known(part.expr), part.derivative_count, self.variable)
        return value.xreplace(rules)

    def define(self, entries: list[tuple[str, Any, bool]]) -> None:
        """Parameters and functions may use each other, in any order."""
        while entries:
            waiting, errors = [], []
            for key, value, constant in entries:
                try:
                    self._define(key, value, constant)
                except InputError as error:
                    waiting.append((key, value, constant))
                    errors.append(error)
            if len(waiting) == len(entries):
                raise errors[0]
            entries = waiting

    def _define(self, key: str, value: Any, constant: bool) -> None:
        head, _, argument = str(key).removesuffix(")").partition("(")
        name, role = (_name(head, "a parameter or function"), f"the {'parameter' if constant else 'function'} {head}")
        if name in self.names or name in self.functions:
            raise InputError(f"the name {name} is used twice")
        if argument and _name(argument, "an argument") != self.variable.name:
            dummy = sp.Dummy()
            body = self(value, role, **{_name(argument, "an argument"): dummy})
            self.functions[name] = lambda inside: body.xreplace({dummy: inside})
            return
        self.names[name] = _number(self(value, role), role) if constant else self(value, role)


def _rational(value: Any) -> sp.Rational:
    number: Fraction = exact(value, "the number")
    return sp.Rational(number.numerator, number.denominator)


def _number(value: sp.Expr, role: str) -> sp.Expr:
    if not value.is_number:
        raise InputError(f"{role} must be a number, not {text(value)}")
    return value


def _unknown(equation: Any, reader: _Reader) -> str:
    """The one name that is differentiated, or else the one that nothing defines."""
    if isinstance(equation, sp.Basic):
        free = primed = {plain_name(call.name) for call in equation.atoms(AppliedUndef)} - set(reader.names)
    else:
        tokens = tokenise(equation)
        taken = {*reader.names, *reader.functions, *FUNCTIONS, *CONSTANTS, "diff"}
        free = {token.text for token in tokens if token.kind == "name"} - taken
        primed = {a.text for a, b in pairwise(tokens) if b.kind == "primes"} & free
    if len(primed or free) != 1:
        found = f"it could be any of {', '.join(sorted(primed or free))}" if free else "every name has a value"
        raise InputError(
            f"the equation must have one unknown function, and {found}: give the others values as parameters"
        )
    return (primed or free).pop()


def is_file(source: Any) -> bool:
    """Whether it names a problem file, and is not an equation."""
    return isinstance(source, os.PathLike) or (isinstance(source, str) and source.strip().lower().endswith(".toml"))


def pose(source: Any, **given: Any) -> PosedProblem:
    """A problem from an equation, a file or a mapping. What is `given` overrides what a file says."""
    table = read_toml(source) if is_file(source) else source if isinstance(source, Mapping) else {"equation": source}
    settings = dict(check_keys(table, KEYS, "the problem"))
    for key in ("parameters", "functions"):
        if not isinstance(settings.get(key, {}), Mapping):
            raise InputError(f"{key} must be a table of names and values")
        merged = {**settings.get(key, {}), **(given.pop(key, None) or {})}
        settings[key] = {plain_name(getattr(name, "name", name)): value for name, value in merged.items()}
    settings |= {key: value for key, value in given.items() if value is not None}
    if "equation" not in settings:
        raise InputError("the problem has no `equation`")
    variable, small = (
        sp.Symbol(_name(settings.get(k, v), f"the {k}")) for k, v in (("variable", "x"), ("small", "eps"))
    )
    reader = _Reader(variable, small)
    entries = [(k, v, kind == "parameters") for kind in ("parameters", "functions") for k, v in settings[kind].items()]
    if len(entries) > 100:
        raise InputError("a problem may have at most 100 parameters and functions")
    reader.define(entries)
    unknown = Jet(_name(settings.get("unknown") or _unknown(settings["equation"], reader), "the unknown"))
    names = [unknown.name, variable.name, small.name]
    if len(set(names)) < 3 or set(names) & set(_RESERVED) or unknown.name in reader.names:
        raise InputError(
            f"the unknown, the variable and the small parameter need names of their own, "
            f"other than {', '.join(_RESERVED)}"
        )
    equation = reader(settings["equation"], "the equation", **{unknown.name: unknown})
    if not equation.has(small):
        raise UnsupportedError(f"the equation does not hold the small parameter {small}: name yours with --small")
    leading, first, at = (
        None if settings.get(k) is None else reader(settings[k], f"`{k}`") for k in ("leading", "first", "at")
    )
    if any(value is not None and value.has(small) for value in (leading, first)):
        raise InputError(f"a term of the expansion cannot hold {small}")
    listed = settings.get("singularities", [])
    points = [reader(point, "a singularity") for point in (listed if isinstance(listed, list | tuple) else [listed])]
    return PosedProblem(
        equation,
        unknown,
        variable,
        small,
        leading,
        first,
        at if at is None else _number(at, "`at`"),
        tuple(_number(point, "a singularity") for point in points),
        str(settings.get("title", "")),
        Frozen(reader.names),
    )
