"""What the method asks of a problem. A problem supplies these, and every step is written in terms of them alone.

A `Problem` is an equation. A `Singularity` says how its first terms behave at one point. A `Path` continues
those terms from the point of evaluation to that singularity, one `Leg` at a time.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple, TypeVar

import flint
import sympy as sp

from asymkit.algebra.jets import Jet, symbols_of, term
from asymkit.numeric.taylor import Series
from asymkit.results import Frozen

Key = TypeVar("Key")


class Problem(ABC):
    """`equation` = 0 for an `unknown` function of `variable`, to be expanded in the `small` parameter.

    The terms of the expansion are jets named after the unknown: u0, u0', u1, and so on.
    """

    equation: sp.Expr
    unknown: Jet
    variable: sp.Symbol
    small: sp.Symbol

    companions: Mapping[Jet, sp.Expr] = Frozen()
    """Other functions in the equation, each with its value in terms of the unknown."""

    regular: tuple[sp.Symbol, ...] = ()
    """Constants and functions that have series in the small parameter too, but are analytic at every singularity."""

    step: int = 1
    """The expansion runs in this power of the small parameter."""

    @property
    def expanded(self) -> tuple[sp.Symbol, ...]:
        """Everything that has a series."""
        return (self.unknown, *self.companions, *self.regular)

    def inputs_of(self, expression: sp.Expr) -> list[sp.Symbol]:
        """The symbols that have a series, with those of their derivatives that occur in `expression`."""
        symbols: list[sp.Symbol] = []
        for quantity in self.expanded:
            symbols += symbols_of(expression, quantity)
        return symbols

    def at_leading_order(self, expression: sp.Expr) -> sp.Expr:
        """With ε = 0, and u₀ in place of u."""
        first_terms = {symbol: term(symbol, 0) for symbol in self.inputs_of(expression)}
        return expression.xreplace({self.small: 0, **first_terms})

    @property
    def scalar_equation(self) -> sp.Expr:
        """The equation in the unknown alone. A problem with companions eliminates them here."""
        return self.equation

    @abstractmethod
    def nonzero(self, expressions: Sequence[sp.Expr]) -> list[bool]:
        """Which of these expressions in the terms are not identically zero."""

    def without_zeros(self, expressions: Mapping[Key, sp.Expr]) -> dict[Key, sp.Expr]:
        """The entries that are not identically zero."""
        is_nonzero = self.nonzero(list(expressions.values()))
        return dict(compress(expressions.items(), is_nonzero))

    def with_exact_zeros(self, expressions: Sequence[sp.Expr]) -> list[sp.Expr]:
        """With 0 for each that vanishes by cancellation. It would be evaluated as rounding, which is large near x₀."""
        kept = self.without_zeros(dict(enumerate(expressions)))
        return [kept.get(index, sp.S.Zero) for index in range(len(expressions))]

    @abstractmethod
    def has_term(self, index: int) -> bool:
        """Whether the term of this order is not identically zero."""


class Behaviour(NamedTuple):
    """coefficient t^power: the leading term of a function at a singularity, where t = x - x₀."""

    coefficient: sp.Expr
    power: sp.Rational


class Singularity(ABC):
    """A point at which the terms of `problem` are singular, on the sheet by which it is reached.

    Coefficients are SymPy expressions in symbols of the singularity's own, so the steps do exact algebra on them
    whether they were derived or measured.
    """

    problem: Problem

    digits: int
    """How well the coefficients are known, or are worth checking."""

    @abstractmethod
    def behaviours(self, expressions: Sequence[sp.Expr]) -> list[Behaviour]:
        """The leading term of each expression in the terms. None of them is identically zero."""

    @abstractmethod
    def has_logarithm(self, coefficient: sp.Expr) -> bool:
        """Whether a coefficient is no constant, but varies like a power of log t."""

    @abstractmethod
    def roots(self, coefficients: Sequence[sp.Expr]) -> list[sp.Expr]:
        """The roots of Σ coefficients[j] x^j, whose first and last coefficients are not zero."""

    @abstractmethod
    def number(self, coefficient: sp.Expr) -> sp.Expr:
        """A combination of coefficients as a number, exact if it can be."""

    @abstractmethod
    def gamma(self, measured: flint.acb, digits: int) -> sp.Expr:
        """γ, exact if it can be, given its value to `digits` from the transport of Q."""


@dataclass(frozen=True)
class Branch:
    """A branch of the singulant that vanishes at a singularity like χ ~ scale t^power."""

    singularity: Singularity
    scale: sp.Expr
    power: sp.Rational


class Leg(ABC):
    """A stretch x(σ) of a path, from σ = 0 onward, with some functions of the terms as Taylor series in σ.

    On the last legs σ is a multiple of -log t, so the singularity lies at σ = ∞.
    """

    precision: float
    """The digits at which to compute with its series."""

    start: flint.acb
    """x at σ = 0."""

    speed: Series
    """dx/dσ."""

    values: list[Series]
    """The functions that were asked for."""

    longest: float
    """The longest step in σ that the leg allows."""

    log_t: flint.acb | None = None
    """On the last legs, roughly log t at σ = 0, on the branch that the singularity's coefficients assume."""

    decay: flint.arb | None = None
    """λ, if the functions are series in exp(-λσ) that may converge all the way. Knowing it saves many legs."""

    @abstractmethod
    def after(self, step: float) -> "Leg":
        """The leg that starts at σ = `step`."""

    @abstractmethod
    def coefficients(self, log_t: flint.acb) -> Mapping[sp.Symbol, flint.acb]:
        """The value of each symbol in the singularity's coefficients, given the leading term of log t at σ = 0."""


class Path(ABC):
    """A way from the point of evaluation to a singularity."""

    @abstractmethod
    def first_leg(self, functions: tuple[sp.Expr, ...], digits: float) -> Leg:
        """The leg that starts at the point of evaluation, with series of `functions` that can give `digits`."""

    def slope(self, branch: Branch) -> flint.acb:
        """Roughly χ' at the point of evaluation. It is asked only if the singulant equation has several roots."""
        raise NotImplementedError
