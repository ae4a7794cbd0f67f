"""What a trial is: a world that gives every symbol a value, some scenes in it, and the quantity that is on trial."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Protocol

import flint
import sympy as sp

from asymkit.algebra.jets import Element, Jet, solve_linear
from asymkit.asymptotics.late_orders import n
from asymkit.errors import UnsupportedError
from asymkit.notation.statements import Statement

Value = Any
"""A ``flint.acb_series`` in the distance from a point, or a ``flint.acb`` if that is all there is to the series."""

_TERM = re.compile(r"(?P<stem>.*?)(?P<index>[0-9]+)(?P<primes>'*)")

_NEAR = 2
"""A claim about the n-th term may be written for one this much lower."""


class NoValueError(UnsupportedError):
    """Part of a claim cannot be evaluated, so the claim is undecided."""


class Site(Protocol):
    """A point of a world, at which expressions are expanded."""

    x: flint.acb

    def series(self, expression: sp.Expr, length: int) -> Value:
        """The first `length` Taylor coefficients of an expression."""


class Rule(NamedTuple):
    """A quantity in terms of others, by the derived equation that is called `source`."""

    value: sp.Expr
    source: str = ""


Computed = Callable[[Site, int], Value]
"""A quantity that a solver supplies: its Taylor series at a site, to some length."""

Definition = Rule | Computed

Family = Callable[[int], Definition | None]
"""The terms of a series, by their index."""


class Surface(Protocol):
    """A periodic wave, as a path of integration."""

    def reach(self, x: float) -> float:
        """Roughly the radius of convergence of its Taylor series at a real point."""

    def to_branch_point(self, integrand: sp.Expr, end: flint.acb, constant: Callable[[sp.Expr], Value]) -> Value:
        """∫ integrand df from the crest to a branch point, given the value of each `constant`."""


@dataclass(frozen=True)
class World:
    """A value for every symbol. One with no definition is free, and is given an arbitrary value.

    If a function has a definition for its derivative alone, it is a solution of that differential equation.
    """

    variables: tuple[str, ...]
    """The names of the independent variable."""
    definitions: Mapping[Any, Definition] = field(default_factory=dict)
    """By the name of a symbol, or by a whole function such as cos(theta0)."""
    families: Mapping[str, Family] = field(default_factory=dict)
    """By the name of a series, with the primes of the derivative that is defined: "q" or "q'"."""
    starts: Mapping[str, sp.Expr] = field(default_factory=dict)
    """The starting values of differential equations, where they are not arbitrary."""
    moving: tuple[str, ...] = ()
    """Plain symbols that stand for functions of the variable, and so vary along an integral."""
    held: tuple[str, ...] = ()
    """Measured quantities, which keep their values when those that define them are disturbed."""
    surface: Surface | None = None

    def define(self, name: str) -> Definition | None:
        if name in self.definitions:
            return self.definitions[name]
        if indexed := _TERM.fullmatch(name):
            family = self.families.get(indexed["stem"] + indexed["primes"])
            return family(int(indexed["index"])) if family else None
        return None

    def having(self, *definitions: Mapping[Any, Definition], **families: Family) -> "World":
        """With more definitions, which replace those of the same names."""
        merged = dict(self.definitions)
        for more in definitions:
            merged.update(more)
        return replace(self, definitions=merged, families={**self.families, **families})

    def without(self, *names: str) -> "World":
        """With these symbols free."""
        return replace(self, definitions={key: value for key, value in self.definitions.items() if key not in names})


class Scene(NamedTuple):
    """One point of a world, with values for its parameters."""

    world: World
    point: sp.Expr | Callable[[], flint.acb]
    parameters: Mapping[str, sp.Expr]
    where: str
    """What the values come from, as in "on the wave of energy 0.4"."""


@dataclass(frozen=True)
class Trial:
    """A true claim holds in every scene. One that says something fails there once its subject is disturbed."""

    scenes: tuple[Scene, ...]
    subject: tuple[str, ...]
    """The names of the quantities that the equation is for, without primes."""
    whole_number: sp.Symbol | None = None
    """A symbol that means "some whole number", as in G = kπ."""
    outside: tuple[Scene, ...] = ()
    """Scenes in which the equation is false, but a careless claim might hold."""
    limits: tuple[Scene, ...] = ()
    """For a leading-order form: the scenes again, so near the singularity that nothing else shows."""
    equation: Statement | None = None
    """A differential equation whose solution the claim may give."""
    any_solution: bool = False
    """Whether every solution of that will do, and not only one with its constant left open."""
    is_variant: bool = False
    """Whether it tries another true equation of the same name. It can then confirm a claim, but refute none."""
    open_constants: frozenset[str] = frozenset({"Lambda"})
    """A solution that is written with one of these leaves its constant of integration open."""
    must_hold: str | None = None
    """A function that is known only up to a constant. A claim without it may have chosen one, and so is not refuted."""

    def having(self, *definitions: Mapping[Any, Definition], **families: Family) -> "Trial":
        """With more definitions in the world of each scene."""
        scenes = (scene._replace(world=scene.world.having(*definitions, **families)) for scene in self.scenes)
        return replace(self, scenes=tuple(scenes))


def index_of(name: str) -> int | None:
    """The 2 of q2', or None for a name that is no term of a series."""
    indexed = _TERM.fullmatch(name)
    return int(indexed["index"]) if indexed else None


def is_among(name: str, subject: Collection[str], scene: Scene) -> bool:
    """Whether a symbol is one of these quantities or a derivative of one. "q[n]" means the terms of q near the n-th."""
    if name.rstrip("'") in subject:
        return True
    indexed = _TERM.fullmatch(name)
    if not (indexed and f"{indexed['stem']}[n]" in subject):
        return False
    return bool(int(indexed["index"]) >= scene.parameters["n"] - _NEAR)


def defined_by(statements: Iterable[Statement]) -> dict[str, Rule]:
    """A rule from each statement that has a lone symbol on its left."""
    return {one.left.name: Rule(one.right, one.name) for one in statements if one.left.is_Symbol}


def value_of(part: sp.Expr, statement: Statement) -> sp.Expr:
    """That of a part, such as log q or q[n], in which the statement is linear."""
    unknown = sp.Dummy()
    return solve_linear(statement.expression.xreplace({part: unknown}), unknown)


def solved_for(symbol: sp.Symbol, statement: Statement) -> dict[str, Rule]:
    """The rule for a symbol in which the statement is linear."""
    return {symbol.name: Rule(solve_linear(statement.expression, symbol), statement.name)}


def highest_derivative(statement: Statement) -> Jet:
    """That of its first unknown."""
    function = statement.unknowns[0].function
    jets = [jet for jet in statement.expression.atoms(Jet) if jet.function == function]
    return max(jets, key=lambda jet: jet.order)


def general_term(statement: Statement, first: int) -> Family:
    """The terms from the index `first` on, by a statement whose left side is the n-th."""

    def term_of(index: int) -> Rule | None:
        return Rule(statement.right.xreplace({n: sp.Integer(index)}), statement.name) if index >= first else None

    return term_of


def latest_term(statement: Statement, stem: str, first: int) -> dict[str, Family]:
    """The terms of the series `stem` from the index `first` on, by a linear differential recurrence."""
    own = [part for part in statement.expression.atoms(Element) if part.args[0].name.rstrip("'") == stem]
    latest = max(own, key=lambda part: (part.args[1] - n, part.args[0].name))
    symbol, index = latest.args
    solved = replace(statement, left=latest, right=value_of(latest, statement).xreplace({n: 2 * n - index}))
    return {symbol.name: general_term(solved, first)}


def constant(value: Callable[[], Value]) -> Computed:
    """A computed number, which is found only if a claim needs it."""
    return lambda site, length: flint.acb(value())


def undefined(reason: str) -> Computed:
    """A symbol that is not free, but has no value in this world."""

    def refuse(site: Site, length: int) -> Value:
        raise NoValueError(reason)

    return refuse


def either(first: Family, second: Family) -> Family:
    """The terms of `first`, and of `second` where that has none."""
    return lambda index: first(index) or second(index)
