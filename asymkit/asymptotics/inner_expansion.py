"""The further terms of the inner expansion, which bring fractional powers of 1/n and logarithms:

    u = (the first outer terms) + size t^power z^(-offset) [U(z) + Σₖ t^gₖ (log t)^lₖ Uₖ(z)].

The inner equation is the leading order in t, at fixed z, of the whole equation. Each later order is linear in a new
Uₖ, and is forced by those before it. The inner region has the width t ~ ε^(1/m), so Uₖ can bring a correction of the
relative size ε^(gₖ/m), which is n^(-gₖ/m) in the late terms.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

import sympy as sp

from asymkit.algebra.balance import t, z
from asymkit.algebra.expansion import multiplied_out, powers_of
from asymkit.algebra.jets import Jet, jets_of, solve_linear, term
from asymkit.algebra.local_series import LocalSeries, differentiated, log_t, orders
from asymkit.algebra.polynomials import Polynomial, Polynomials
from asymkit.asymptotics.inner import Inner, U
from asymkit.asymptotics.inner_series import LinearTerm, indicial, rows
from asymkit.asymptotics.late_orders import n
from asymkit.asymptotics.recurrence import w
from asymkit.errors import UnsupportedError
from asymkit.results import Frozen

MOST_TERMS = 5
"""Further terms that are set out. For the water wave, that many reach the first logarithm."""

_LONGEST_EQUATION = 80
"""Terms in one equation. Their number grows like the partitions of k, and the expansion stops at one that has more."""

_MOST_ORDERS = 60
"""In a root of t, that are searched. The work grows like their square."""

_COEFFICIENTS = 3
"""Of the series of each term, that are listed."""

_BEYOND_FORCING = 6
"""A series is zero if it vanishes for this many coefficients past the highest power of 1/z in its equation."""


@dataclass(frozen=True, kw_only=True)
class InnerTerm(LinearTerm):
    """t^gap (log t)^log times the function `unknown`."""

    gap: sp.Rational
    log: int = 0
    coefficients: Mapping[int, sp.Expr] = field(default_factory=Frozen, compare=False)
    """The first in its series that are not zero, by their index."""


@dataclass(frozen=True)
class InnerExpansion:
    """The further terms, largest first."""

    inner: Inner
    terms: tuple[InnerTerm, ...]
    is_complete: bool
    """Whether they are all that there are, down to the order that was asked for."""

    def power(self, further: InnerTerm) -> sp.Rational:
        """Of ε, and of 1/n, in the correction that a term can bring."""
        return further.gap / self.inner.branch.power


@dataclass(frozen=True)
class Neighbourhood:
    """An equation near a singularity, for the function `unknown` = size t^power z^(-offset) [U + ...]."""

    inner: Inner
    equation: sp.Expr
    """In the jets of the unknown, the small parameter, t, constants and the `functions`."""
    unknown: Jet
    functions: Mapping[sp.Symbol, LocalSeries]
    depth: sp.Rational
    """The relative order in t through which their series are right."""
    ring: Polynomials
    """In which the coefficients are worked out. It must write 0 for one that cancels."""
    free: Mapping[sp.Rational, sp.Expr] = field(default_factory=Frozen)
    """The gaps g at which an outer term has a constant of integration, each with its value as a coefficient of Uₖ."""
    open_gap: sp.Expr = sp.oo
    """The first gap at which there is a constant that is not known. The expansion ends before it."""

    def expansion(self, most: sp.Rational) -> InnerExpansion:
        """The terms that can bring corrections down to ε^most, as far as they are short enough to be set out.

        Raises `UnsupportedError` if the equation has no series here that starts with the inner equation.
        """
        wanted = most * self.inner.branch.power
        # Each order that cancels between the terms of the equation is one that their series do not reach.
        last = min(wanted, self.depth - self._start.cancelled, _MOST_ORDERS * self._start.step)
        last = min(last, self.open_gap)
        terms: list[InnerTerm] = []
        gap = sp.S.Zero
        while found := self._next_forcing(terms, gap, last):
            gap, forcing = found
            if gap >= self.open_gap:
                break
            new = self._terms_at(gap, forcing, terms) if len(terms) < MOST_TERMS else None
            if new is None or len(terms) + len(new) > MOST_TERMS:
                return InnerExpansion(self.inner, tuple(terms), is_complete=False)
            new = [replace(one, coefficients=self._first_coefficients([*terms, *new], one)) for one in new]
            # A forcing may be zero by the earlier equations, as it is if the whole equation has a common factor.
            if any(one.coefficients for one in new):
                terms += new
        return InnerExpansion(self.inner, tuple(terms), is_complete=bool(last == wanted < self.open_gap))

    def _orders(self, terms: Sequence[InnerTerm]) -> Iterator[tuple[sp.Rational, Polynomial]]:
        """Of the equation at fixed z, with these terms in the unknown."""
        inner = self.inner
        m = inner.branch.power
        unit = inner.size / z**inner.offset
        series: dict[sp.Rational, sp.Expr] = defaultdict(int, {inner.power: unit * U})
        for one in terms:
            series[inner.power + one.gap] += unit * log_t**one.log * one.unknown
        functions = {**self.functions, self.unknown: series}
        for j in range(jets_of(self.equation, self.unknown)[-1].order):
            functions[self.unknown.prime(j + 1)] = differentiated(functions[self.unknown.prime(j)], m)
        small = {inner.branch.singularity.problem.small: inner.branch.scale * t**m / z}
        return orders(self.equation.xreplace(small), functions, self.ring)

    @cached_property
    def _start(self) -> "_Start":
        """The first order that does not cancel, which must be the inner equation."""
        ring = self.ring
        known = self.inner.equation.expression
        for power, order in islice(self._orders([]), _MOST_ORDERS):
            leading = ring.expression(order)
            if leading == 0:
                continue
            factor = _largest_factor(leading, known)
            scale = ring.number(_largest_factor(known, known)) / ring.number(factor or sp.S.One)
            if ring.expression(order * scale + ring.number(-known)) != 0:
                break
            (lowest, _), (second, _) = islice(self._orders([]), 2)
            return _Start(power, power - lowest, second - lowest, scale)
        raise UnsupportedError("the terms of the equation cancel there in a way that its series does not follow")

    def _by_logarithm(self, order: Polynomial) -> dict[int, sp.Expr]:
        """The factor of each power of log t in one order, on the scale of the inner equation, unless it is zero."""
        whole = self.ring.expression(order * self._start.scale)
        if not whole.has(log_t):
            return {0: whole} if whole != 0 else {}
        return {int(log): part for log, part in powers_of(whole, log_t).items()}

    def _next_forcing(
        self, terms: Sequence[InnerTerm], after: sp.Rational, last: sp.Rational
    ) -> tuple[sp.Rational, dict[int, sp.Expr]] | None:
        """The next gap, up to the `last`, at which the terms leave something over or a constant is free."""
        free = min((gap for gap in self.free if after < gap <= last), default=None)
        for power, order in self._orders(terms):
            gap = power - self._start.power
            if gap > (free or last):
                break
            if gap > after and (forcing := self._by_logarithm(order)):
                return gap, forcing
        return None if free is None else (free, {})

    def _with_equations(self, gap: sp.Rational, logs: int, earlier: Sequence[InnerTerm]) -> list[InnerTerm]:
        """New terms of one gap, from this power of log t down. The derivative of each forces the next."""
        new = []
        for place, log in enumerate(range(logs, -1, -1), len(earlier) + 1):
            new.append(InnerTerm(term(U, place), sp.S.Zero, gap=gap, log=log))
        order = next(value for power, value in self._orders([*earlier, *new]) if power == self._start.power + gap)
        equations = self._by_logarithm(order)
        return [replace(one, expression=equations[one.log]) for one in new]

    def _terms_at(
        self, gap: sp.Rational, forcing: Mapping[int, sp.Expr], earlier: Sequence[InnerTerm]
    ) -> list[InnerTerm] | None:
        """The terms that balance a forcing, or None if they are too long or too tangled to be set out."""
        if any(len(sp.Add.make_args(part)) > _LONGEST_EQUATION for part in forcing.values()):
            return None
        new = self._with_equations(gap, max(forcing, default=0), earlier)
        resonance = _resonance(indicial(new[-1], self.inner.equation))
        if resonance is None:
            return new
        if len(new) > 1:
            return None
        free = self.free.get(gap, sp.S.Zero)
        if self._unmet([*earlier, *new], resonance) == 0:
            return [replace(new[0], free=free)]

        # A forced resonance needs a logarithm. Its term is unforced, and has just the size that meets the forcing.
        size = sp.Dummy("size")
        logarithmic, plain = self._with_equations(gap, 1, earlier)
        unmet = self._unmet([*earlier, replace(logarithmic, free=size), plain], resonance)
        return [replace(logarithmic, free=multiplied_out(solve_linear(unmet, size))), replace(plain, free=free)]

    def _unmet(self, terms: Sequence[InnerTerm], index: int) -> sp.Expr:
        row = next(islice(rows(self.inner.equation, terms, self.ring), index, None))
        return self.ring.expression(row.unmet)

    def _first_coefficients(self, terms: Sequence[InnerTerm], one: InnerTerm) -> Mapping[int, sp.Expr]:
        """Those of one of the terms that are not zero, by their index."""
        count = int(max(powers_of(one.in_w, w))) + _BEYOND_FORCING
        found = islice(rows(self.inner.equation, terms, self.ring), count)
        values = (self.ring.expression(row.values[one.unknown]) for row in found)
        nonzero = ((index, value) for index, value in enumerate(values) if value != 0)
        return Frozen(dict(islice(nonzero, _COEFFICIENTS)))


@dataclass(frozen=True)
class _Start:
    """The order t^power of an equation is the inner equation over `scale`."""

    power: sp.Rational
    cancelled: sp.Rational
    """The orders in t before that one, which its separate terms have."""
    step: sp.Rational
    """The power of t from one order to the next."""
    scale: Polynomial


def _largest_factor(expression: sp.Expr, known: sp.Expr) -> sp.Expr:
    """For large z, the factor in `expression` of one chosen product of jets in the `known` inner equation."""
    products = [part.as_independent(Jet, as_Add=False)[1] for part in sp.Add.make_args(known)]
    highest = jets_of(known, U)[-1]
    chosen = min((product for product in products if product.has(highest)), key=sp.default_sort_key)
    pairs = [part.as_independent(Jet, as_Add=False) for part in sp.Add.make_args(expression)]
    factors = powers_of(sp.Add(*(factor for factor, product in pairs if product == chosen)), z)
    return factors[max(factors)] * z ** max(factors) if factors else sp.S.Zero


def _resonance(indicial: sp.Expr) -> int | None:
    """The first index at which a recurrence does not give its coefficient."""
    roots = sp.roots(indicial, n, filter="Z") if indicial.has(n) else {}
    return min((int(root) for root in roots if root >= 0), default=None)
