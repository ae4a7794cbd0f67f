"""The inner problem at a singularity, by dominant balance.

The unknown is the departure v from the first terms of the outer series. Each coefficient of its equation is
a function of x, whose leading term in t = x - x0 is measured along the route, so it is on the right branch.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import compress, islice
from typing import Any

import flint
import sympy as sp

from asymkit.algebra.balance import balancing_powers, dominant, inner_derivatives, t, z
from asymkit.algebra.expansion import Symbols, multiplied_out
from asymkit.algebra.jets import Jet, substitute, term
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.late_orders import chi, n
from asymkit.asymptotics.recurrence import InnerEquation
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import BALLS, MIDPOINTS, elementary
from asymkit.numeric.precision import working_precision
from asymkit.numeric.recognise import recognised
from asymkit.odes.outer import Outer
from asymkit.odes.routes import Behaviour, Route

U = Jet("U")
_v = Jet("_v")
_MOST_TERMS = 12
"""How many outer terms may be regular, or only logarithmic, before the singularity shows."""


@dataclass(frozen=True)
class Branches:
    """χ ~ scale t^m, for the branches that vanish fastest at the singularity."""

    m: sp.Rational
    scales: tuple[flint.acb, ...]


def branches(outer: Outer, route: Route, digits: int) -> Branches | None:
    """Balance the singulant equation. None means that every χ is infinite at the point."""
    coefficients = {j: value for (j,), value in sp.Poly(outer.ansatz.singulant, chi.prime()).terms()}
    leading = dict(zip(coefficients, route.behaviours(outer.sheet(list(coefficients.values())), digits), strict=True))
    m = sp.Dummy()
    orders = {j: behaviour.power + j * (m - 1) for j, behaviour in leading.items()}
    powers = [power for power in balancing_powers(orders.values(), m) if power > 0]
    if not powers:
        return None
    lowest = min(order.subs(m, powers[-1]) for order in orders.values())
    kept = {j: leading[j].coefficient for j, order in orders.items() if order.subs(m, powers[-1]) == lowest}
    if any(value is None for value in kept.values()):
        raise UnsupportedError("the singulant has a logarithm there")
    with working_precision(digits + 20):
        polynomial = flint.acb_poly([kept.get(j, 0) for j in range(min(kept), max(kept) + 1)])
        try:
            roots = polynomial.roots(tol=flint.arb(10) ** -digits, maxprec=8 * flint.ctx.prec)
        except ValueError:
            roots = []
        if not roots or any(abs(a - b) < abs(a) * 1e-8 for k, a in enumerate(roots) for b in roots[:k]):
            raise UnsupportedError("two branches of the singulant coincide there")
        scales = sorted(((root / BALLS.number(powers[-1])).mid() for root in roots), key=_place)
    return Branches(powers[-1], tuple(scales))


def _place(value: flint.acb) -> tuple[float, ...]:
    return float(f"{abs(complex(value)):.9e}"), -round(float(value.real / abs(value)), 9), -float(value.imag)


@dataclass(frozen=True)
class Inner:
    """u = (the first `centre` outer terms) + size t^power U(z), where z = scale t^m/ε."""

    equation: InnerEquation
    centre: int
    size: flint.acb
    power: sp.Rational


@cache
def _departure(outer: Outer, count: int) -> tuple[sp.Expr, sp.Expr, int]:
    """The equation for v, its Taylor polynomial in v and ε, and the degree of that, which is 0 if it is exact."""
    for index in range(count):
        outer.term(index)
    base = sp.Add(*(outer.small**k * term(outer.u, k) for k in range(count) if k == 0 or outer.terms[k] != 0))
    whole = substitute(outer.equation, {outer.u: base + _v})
    inputs = [*(_v.prime(jet.order) for jet in outer.jets), outer.small]
    if whole.is_polynomial(*inputs):
        return whole, multiplied_out(whole), 0
    degree = outer.jets[-1].order + count + 2
    series = PowerSeries([whole], sp.Dummy(), inputs, Symbols())
    orders = [series.push({s: s for s in inputs} if k == 1 else {})[0] for k in range(degree + 1)]
    return whole, multiplied_out(sp.Add(*orders)), degree


class _Balance:
    """Leading terms near the singularity. Each measured coefficient becomes a symbol, with its value kept."""

    def __init__(self, outer: Outer, route: Route, digits: int) -> None:
        self.outer, self.route, self.digits = outer, route, digits
        self.values: dict[sp.Symbol, flint.acb | None] = {}
        self.local = (*(_v.prime(jet.order) for jet in outer.jets), outer.small)

    def measure(self, expressions: Sequence[sp.Expr]) -> list[Behaviour]:
        return self.route.behaviours(self.outer.sheet(expressions), self.digits) if expressions else []

    def coefficients(self, expression: sp.Expr) -> dict[sp.Expr, sp.Expr]:
        """The function of x that multiplies each function of v and ε, unless it is zero."""
        groups: dict[sp.Expr, sp.Expr] = {}
        for part in sp.Add.make_args(multiplied_out(expression)):
            coefficient, key = part.as_independent(*self.local, as_Add=False)
            groups[key] = groups.get(key, 0) + coefficient
        return dict(compress(groups.items(), self.outer.nonzero(list(groups.values()))))

    def terms(self, expression: sp.Expr) -> dict[sp.Expr, sp.Expr]:
        """The leading term of each of those."""
        groups, found = self.coefficients(expression), {}
        for key, behaviour in zip(groups, self.measure(list(groups.values())), strict=True):
            self.values[symbol := sp.Dummy()] = behaviour.coefficient
            found[key] = symbol * t**behaviour.power
        return found

    def separated(self, e: sp.Expr) -> sp.Expr:
        """Take from each function of v the factor or term that depends on x alone."""
        if not e.has(*self.local) or e.is_Atom:
            return e
        if e.is_Add or e.is_Mul or (e.is_Pow and e.exp.is_Integer and e.exp > 0):
            return e.func(*map(self.separated, e.args))
        inside = self.separated(e.args[0])
        rest = e.args[0].xreplace(dict.fromkeys(self.local, 0))
        if isinstance(e, sp.exp):
            return sp.exp(rest) * sp.exp(multiplied_out(inside - rest))
        ratio = multiplied_out(inside / rest)
        return sp.log(rest) + sp.log(ratio) if isinstance(e, sp.log) else rest**e.exp * ratio**e.exp

    def limit(self, expression: sp.Expr, rules: dict[sp.Expr, sp.Expr]) -> tuple[sp.Expr, sp.Expr]:
        """The order in t and the leading part of a separated expression, at fixed z."""

        def inner(factor: sp.Expr) -> sp.Expr:
            if factor.as_base_exp()[0].is_Symbol or factor == 1:
                return factor.xreplace(rules)
            order, value = self.limit(factor.args[0], rules)
            if order < 0 or (order > 0 and not isinstance(factor, sp.exp)):
                raise UnsupportedError(_MERGING)
            return factor.func(value if order == 0 else 0, *factor.args[1:])

        terms = self.terms(expression).items()
        return dominant(sp.Add(*(value * sp.Mul(*map(inner, sp.Mul.make_args(key))) for key, value in terms)))


_MERGING = (
    "a term outweighs those that give the singulant, so there is a wider inner region, as where singularities "
    "merge when the small parameter tends to zero"
)


def _order(value: sp.Expr) -> sp.Expr:
    return value.as_coeff_exponent(t)[1]


def _attempt(outer: Outer, route: Route, found: Branches, scale: flint.acb, count: int, digits: int) -> Inner | str:
    """The inner problem about `count` outer terms; or "exact" if they solve the equation, or "log"."""
    whole, polynomial, degree = _departure(outer, count)
    balance, m, small = _Balance(outer, route, digits), found.m, outer.small
    terms = balance.terms(polynomial)
    forcing = {key: _order(value) + m * sp.degree(key, small) for key, value in terms.items() if not key.has(Jet)}
    if not forcing:
        return "exact"
    linear = {key: _order(value) - key.order for key, value in terms.items() if isinstance(key, Jet)}
    first, lead = (
        min(forcing, key=lambda key: (forcing[key], sp.degree(key, small))),
        min(linear, key=lambda key: (linear[key], -key.order)),
    )
    power, size, b = forcing[first] - linear[lead], sp.Dummy(), sp.Dummy()
    jets = inner_derivatives(size * U, power, m, outer.jets[-1].order)
    rules = {small: b * t**m / z, **{_v.prime(j): value for j, value in enumerate(jets)}}
    order, limit = dominant(sp.Add(*(value * key.xreplace(rules) for key, value in terms.items())))
    if order < forcing[first]:
        raise UnsupportedError(_MERGING)
    endless = degree and any(
        sp.total_degree(key, *balance.local) >= degree - 1 and dominant(value * key.xreplace(rules))[0] == order
        for key, value in terms.items()
    )
    if endless:
        closed = elementary(whole).replace(
            lambda e: isinstance(e, sp.sin | sp.cos) and e.has(*balance.local), lambda e: e.rewrite(sp.exp)
        )
        closed_order, limit = balance.limit(balance.separated(closed), rules)
        if closed_order != order:
            raise UnsupportedError("the largest terms of the inner equation cancel in a way that is not supported")
    if any(balance.values.get(symbol, 1) is None for symbol in limit.free_symbols):
        return "log"
    (own,) = balance.measure([term(outer.u, 0)]) if outer.terms[0] != 0 else [None]
    whole_solution = count == 1 and own is not None and own.power == power and own.coefficient is not None
    with working_precision(digits + 20):
        values: dict[sp.Symbol, Any] = {**balance.values, b: scale}
        forced, unit = (values[next(iter(terms[key].atoms(sp.Dummy)))] for key in (first, lead))
        values[size] = flint.acb(1) if endless and power == 0 else forced * scale ** int(sp.degree(first, small)) / unit
        if own is not None and whole_solution:
            values[size], limit = own.coefficient, limit.xreplace({U: U - 1})
        expression = _numerical(limit, values, unit * values[size], digits)
    return Inner(InnerEquation(expression, U, sp.Integer(whole_solution)), count - whole_solution, values[size], power)


def _numerical(expression: sp.Expr, values: dict[sp.Symbol, Any], divisor: Any, digits: int) -> sp.Expr:
    """Put in the measured coefficients, exactly where they can be recognised."""
    groups: dict[sp.Expr, list[flint.acb]] = {}
    for part in sp.Add.make_args(multiplied_out(expression)):
        coefficient, key = part.as_independent(z, Jet, as_Add=False)
        number, product = coefficient.as_independent(sp.Dummy, as_Add=False)
        value = flint.acb(BALLS.number(number)) / divisor
        for symbol, power in product.as_powers_dict().items():
            value *= values[symbol] ** int(power) if symbol != 1 else 1
        factors = (
            f
            if f.as_base_exp()[0].is_Symbol or f == 1
            else f.func(_numerical(f.args[0], values, 1, digits), *f.args[1:])
            for f in sp.Mul.make_args(key)
        )
        groups.setdefault(sp.Mul(*factors), []).append(value)
    noise = flint.arb(10) ** (6 - digits)
    kept = {key: sum(parts) for key, parts in groups.items() if abs(sum(parts)) > noise * sum(map(abs, parts))}
    return sp.Add(*(key * recognised(value, digits - 6) for key, value in kept.items()))


def _terminates(inner: Inner, digits: int) -> bool:
    with working_precision(digits):
        sizes = [abs(value) for value in islice(inner.equation.coefficients(MIDPOINTS), 2 * _MOST_TERMS + 12)]
        return all(size < flint.arb(10) ** (-digits // 3) for size in sizes[-6:])


def _require_determined(inner: Inner, step: int) -> None:
    """A resonant index must be one that the step of the series skips."""
    slope = sp.Poly(inner.equation.slope(), n)
    for index in range(1, 200):
        parts = [complex(value) * index**k for (k,), value in slope.terms()]
        if abs(sum(parts)) < 1e-12 * sum(map(abs, parts)) and index % step == 0:
            with working_precision(40):
                list(islice(inner.equation.coefficients(BALLS), index + 1))
            raise UnsupportedError(
                f"the inner recurrence is resonant at n = {index}: that coefficient is free or needs a logarithm, "
                "and the late terms depend on it"
            )


def inner_problem(outer: Outer, route: Route, found: Branches, scale: flint.acb, digits: int) -> Inner | None:
    """None means that the inner series ends, however many outer terms are taken out: nothing diverges there."""
    inner: Inner | str = "exact"
    for count in range(1, 2 if outer.order else _MOST_TERMS * outer.step + 1, outer.step):
        inner = _attempt(outer, route, found, scale, count, digits)
        if inner == "exact":
            return None
        if isinstance(inner, Inner):
            _require_determined(inner, outer.step)
            if not _terminates(inner, digits):
                return inner
        elif count > 4 * outer.step:
            break
    if inner == "log":
        raise UnsupportedError(
            "the inner equation has a logarithm in its coefficients, so the late terms would hold log n"
        )
    return None


def kind_of(outer: Outer, route: Route) -> str | None:
    """What sort of point it is, or None if everything is regular there on this sheet."""
    balance = _Balance(outer, route, 20)
    parts = list(balance.coefficients(_departure(outer, 1)[1]).values())
    own = [term(outer.u.prime(j), 0) for j in (0, 1)]
    own = list(compress(own, outer.nonzero(own)))
    turning, *leading = balance.measure([outer.leading_operator[outer.order], *own])
    kinds = ["turning point"] if turning.power > 0 else []
    if leading and not route.single_valued(outer.sheet(own)):
        kinds.append("logarithm" if route.single_valued(outer.sheet(own[1:])) else "branch point")
    elif leading and leading[0].power < 0:
        kinds.append("pole")
    elif not kinds and (
        not route.single_valued(outer.sheet(parts)) or any(b.power < 0 for b in balance.measure(parts))
    ):
        kinds.append("singular coefficient")
    return " and ".join(kinds) or None
