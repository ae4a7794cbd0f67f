"""A user's ODE, from text, from a TOML file, or from SymPy objects."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy as sp

from asymkit.algebra.jets import Jet, term
from asymkit.errors import InputError, UnsupportedError
from asymkit.inputs import choice, correction_power
from asymkit.notation.reading.formula import NOTATIONS, Conventions, Reading
from asymkit.notation.reading.tokens import plain_name
from asymkit.notation.writing.text import text
from asymkit.odes.reading import Definition, Reader, name_of, require_number
from asymkit.odes.roles import check_small, unknown_in, variable_in
from asymkit.odes.switching.values import typed_values, values_of_eps
from asymkit.results import Frozen
from asymkit.storage.toml import check_keys, read_toml

_KEYS = (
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
    "notation",
    "corrections",
    "eps",
)
"""What a problem file may hold."""

_TABLES = ("parameters", "functions")
"""The keys whose values are tables of definitions."""

_RESERVED = ("n", "Q", "chi")
"""The method's own symbols, which stand beside the user's in the late-order equations."""

_MOST_DEFINITIONS = 100
"""They are tried in rounds until each can be read, which at worst costs the square of their number."""


@dataclass(frozen=True)
class PosedProblem:
    """`equation` = 0, in the jets of `unknown`. Parameters and named functions have been put in."""

    equation: sp.Expr
    unknown: Jet
    variable: sp.Symbol
    small: sp.Symbol
    leading: sp.Expr | None
    """u₀, if it was given."""
    first: sp.Expr | None
    """u₁, if it was given."""
    at: sp.Expr | None
    """The point of evaluation, if it was given."""
    singularities: tuple[sp.Expr, ...]
    """The user's estimates of any that cannot be found."""
    title: str
    names: Mapping[str, sp.Expr]
    """What each name stands for, so that a claim about the problem can use it."""
    reading: Reading
    """The equation as it was read."""
    corrections: Fraction = Fraction(0)
    """The highest power of 1/n in the corrections that are wanted."""
    eps: tuple[Fraction, ...] = ()
    """The values of the small parameter at which the switched term is wanted."""

    def inputs(self) -> dict[str, Any]:
        """The problem in the notation that is typed, for the record of a result."""
        optional = {"leading": self.leading, "first": self.first, "at": self.at}
        given = {key: text(value) for key, value in optional.items() if value is not None}
        return {
            "equation": f"{text(self.equation)} = 0",
            **given,
            "unknown": self.unknown.name,
            "variable": self.variable.name,
            "small": self.small.name,
            "singularities": [text(point) for point in self.singularities] or None,
            "title": self.title or None,
            "corrections": self.corrections or None,
            "eps": typed_values(self.eps),
        }


def pose(source: Any, **given: Any) -> PosedProblem:
    """A problem from an equation, a file or a mapping. What is `given` overrides what a file says."""
    settings = _settings(source, given)
    corrections = correction_power(settings.get("corrections", 0))
    eps = values_of_eps(settings["eps"]) if "eps" in settings else ()
    reader = _reader(settings)
    small = reader.small
    unknown = _unknown(settings, reader)
    check_small(settings["equation"], reader, unknown)
    reading = reader.reading(settings["equation"], "the equation", {unknown.name: unknown})
    left, *right = reading.sides
    equation = left - sp.Add(*right)
    if not equation.has(small):
        raise UnsupportedError(f"the equation does not hold the small parameter {small}: name yours with --small")

    def optional_term(key: str, index: int) -> sp.Expr | None:
        value = settings.get(key)
        return None if value is None else reader.term(value, f"`{key}`", term(unknown, index))

    leading = optional_term("leading", 0)
    first = optional_term("first", 1)
    at = None if settings.get("at") is None else reader.read(settings["at"], "`at`")
    for value in (leading, first):
        if value is not None and value.has(small):
            raise InputError(f"a term of the expansion cannot hold {small}")

    listed = _as_list(settings.get("singularities", []))
    points = tuple(reader.read(point, "a singularity") for point in listed)
    if at is not None:
        require_number(at, "`at`")
    for point in points:
        require_number(point, "a singularity")

    title = str(settings.get("title", ""))
    names = Frozen(reader.names)
    variable = reader.variable
    return PosedProblem(
        equation, unknown, variable, small, leading, first, at, points, title, names, reading, corrections, eps
    )


def _is_file(source: Any) -> bool:
    """Whether it names a problem file, and is not an equation."""
    if isinstance(source, str):
        return source.strip().lower().endswith(".toml")
    return isinstance(source, os.PathLike)


def _table(source: Any) -> Mapping[str, Any]:
    """Any source, as a problem file would give it."""
    if _is_file(source):
        return read_toml(source)
    if isinstance(source, Mapping):
        return source
    return {"equation": source}


def _settings(source: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the source, overridden by any that are given. A table of definitions is overridden name by name."""
    settings = dict(check_keys(_table(source), _KEYS, "the problem"))
    for key in _TABLES:
        own = settings.get(key, {})
        if not isinstance(own, Mapping):
            raise InputError(f"{key} must be a table of names and values")
        merged = {**own, **(given.get(key) or {})}
        settings[key] = {_spelling(name): value for name, value in merged.items()}
    for key, value in given.items():
        if key not in _TABLES and value is not None:
            settings[key] = value
    if "equation" not in settings:
        raise InputError("the problem has no `equation`")
    return settings


def _spelling(key: Any) -> str:
    """The key of a definition, which may be text or a SymPy symbol, in plain letters."""
    return plain_name(str(getattr(key, "name", key)))


def _reader(settings: Mapping[str, Any]) -> Reader:
    """A reader that knows the variable, the small parameter and every definition."""
    small = name_of(settings.get("small", "eps"), "the small parameter")
    notation = choice(settings["notation"], NOTATIONS, "notation") if "notation" in settings else None
    conventions = Conventions(notation)
    definitions = []
    for table in _TABLES:
        for key, value in settings[table].items():
            definitions.append(Definition(key, value, is_parameter=table == "parameters"))
    if len(definitions) > _MOST_DEFINITIONS:
        raise InputError(f"a problem may have at most {_MOST_DEFINITIONS} parameters and functions")
    if "variable" in settings:
        variable = name_of(settings["variable"], "the variable")
    else:
        variable = variable_in([settings["equation"], settings.get("leading")], small, definitions, conventions)
    reader = Reader(sp.Symbol(variable), sp.Symbol(small), conventions)
    reader.define(definitions)
    return reader


def _unknown(settings: Mapping[str, Any], reader: Reader) -> Jet:
    """The unknown function, as it was named or as the equation shows."""
    given = settings.get("unknown") or unknown_in(settings["equation"], reader)
    name = name_of(given, "the unknown")
    # The reader's names include the variable and the small parameter.
    is_shared = name in reader.names or reader.variable == reader.small
    is_reserved = not {name, reader.variable.name, reader.small.name}.isdisjoint(_RESERVED)
    if is_shared or is_reserved:
        raise InputError(
            "the unknown, the variable and the small parameter need names of their own, "
            f"other than {', '.join(_RESERVED)}"
        )
    return Jet(name)


def _as_list(value: Any) -> list[Any]:
    """A single value may stand for a list of one."""
    return list(value) if isinstance(value, list | tuple) else [value]
