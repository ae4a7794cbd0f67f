"""A singularity of a user's ODE, approached along a route.

The leading term of a function there is measured, from its values ever closer to the point. Unlike a symbolic
series, that costs a time that can be foreseen, and it is on the branch that the route leads to.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import flint
import sympy as sp

from asymkit.asymptotics.problem import Behaviour, Branch, Singularity
from asymkit.asymptotics.singularities import value_of
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import working_precision
from asymkit.numeric.recognise import recognised
from asymkit.odes.outer import Outer
from asymkit.odes.routes import Descent, Route

_GUARD = 20
"""Digits beyond those of the coefficients, so that arithmetic on them adds no error."""

_CANCELLED = 6
"""The last digits of a measured coefficient, which are not trusted once several have been combined."""

_LEAST_BITS = 50
"""A value with fewer right bits has been lost to cancellation or overflow, and going deeper would not help."""

_SHALLOWEST = 32
"""The first depth at which a power is read. Nearer the surface, a small leading term can hide under a later one."""

_LARGEST_POWER = 1e4
"""A function that changes faster than this power of t is taken to be exponential."""

_LARGEST_DENOMINATOR = 2000
"""Of a power of t. A reading at the shallowest depth tells such fractions apart."""

_LOGARITHM_DEPTH = 512
"""The depth from which log t is large enough for its own power to be read."""

_LOGARITHM_DENOMINATOR = 24
"""Of a power of t beside a logarithm, which blurs the reading."""

_LEAST_LOG_POWER = 0.2
_GREATEST_LOG_POWER = 5
_HALF_POWER_SLACK = 0.1
"""The sizes of k that are taken for a factor (log t)^k, and how far 2k may be from a whole number."""

_ROOT_PRECISION = 8
"""How many times the working precision python-flint may use, to isolate roots that are close."""

_COINCIDENT = 1e-8
"""Roots this close, relative to their size, are one repeated root that rounding has split."""

_GAMMA_NOISE = 2
"""The last digits of γ from transport, which are not trusted."""

_GAMMA_GUARD = 8
"""Digits to which Q is carried beyond those asked for, so that γ can be told from a fraction that is merely close."""

_LEAST_GAMMA_DIGITS = 26
"""Fewer digits than this would match some fraction with a nine-digit denominator by chance."""


def transport_digits(digits: int) -> int:
    """The digits to which Q is carried, for an answer to `digits`."""
    return max(digits + _GAMMA_GUARD, _LEAST_GAMMA_DIGITS)


class _Measurement(NamedTuple):
    """coefficient t^power. The coefficient is None if it varies like a power of log t."""

    coefficient: flint.acb | None
    power: Fraction


class Approach(Singularity):
    """Each measured coefficient is a new symbol, whose value to `digits` is kept in `values`."""

    problem: Outer

    def __init__(self, outer: Outer, route: Route, digits: int) -> None:
        self.problem = outer
        self.route = route
        self.digits = digits
        self.values: dict[sp.Symbol, flint.acb] = {}
        self._logarithms: set[sp.Symbol] = set()

    def _named(self, value: flint.acb | None) -> sp.Symbol:
        """A new symbol for a coefficient. None stands for one that varies like a power of log t."""
        symbol = sp.Dummy()
        if value is None:
            self._logarithms.add(symbol)
        else:
            self.values[symbol] = value
        return symbol

    def value(self, coefficient: sp.Expr) -> flint.acb:
        """A coefficient as a ball."""
        with working_precision(self.digits + _GUARD):
            return value_of(coefficient, self.values)

    def leading_slope(self, branch: Branch, depth: float) -> flint.acb:
        """χ' ~ m scale t^(m - 1), at a depth on the route."""
        m = BALLS.number(branch.power)
        power_of_t = (self.route.log_t(depth) * (m - 1)).exp()
        return m * self.value(branch.scale) * power_of_t

    def behaviours(self, expressions: Sequence[sp.Expr]) -> list[Behaviour]:
        if not expressions:
            return []
        before: Descent | None = None
        sheet = self.problem.sheet(expressions)
        for descent in self.route.descend(sheet, self.digits):
            if not all(map(_is_sharp, descent.place.values)):
                break
            if before and descent.depth >= _SHALLOWEST:
                with working_precision(self.digits + _GUARD):
                    readings = (self._measure(before, descent, index) for index in range(len(expressions)))
                    found = [reading for reading in readings if reading]
                if len(found) == len(expressions):
                    return [Behaviour(self._named(value), sp.Rational(power)) for value, power in found]
            before = descent
        raise UnsupportedError(
            "a coefficient is not like a rational power of the distance there, as at an essential singularity"
        )

    def _measure(self, outer: Descent, inner: Descent, index: int) -> _Measurement | None:
        """The leading term of one function from its values at two depths, or None if they do not show it yet."""
        old = outer.place.values[index]
        new = inner.place.values[index]
        # The slope of log |f| against log |t|.
        fall = math.log(10) * (outer.depth - inner.depth)
        slope = float(abs(new / old).log()) / fall
        if not abs(slope) < _LARGEST_POWER:
            return None

        power = Fraction(slope).limit_denominator(_LARGEST_DENOMINATOR)
        first = old * self._power_of_t(outer, -power)
        second = new * self._power_of_t(inner, -power)
        # At twice the depth, the second value errs by the square of their difference. Two digits are for safety.
        tolerance = flint.arb(10) ** -(self.digits // 2 + 2)
        if abs(second / first - 1) < tolerance:
            return _Measurement(second.mid(), power)

        # When the depth doubles, a factor (log t)^k grows by 2^k. That shows as a slope a little off the power.
        power = Fraction(slope).limit_denominator(_LOGARITHM_DENOMINATOR)
        k = (slope - power) * fall / math.log(2)
        if inner.depth >= _LOGARITHM_DEPTH and _is_power_of_logarithm(k):
            return _Measurement(None, power)
        return None

    def _power_of_t(self, descent: Descent, power: Fraction) -> flint.acb:
        log_t = self.route.log_t(descent.depth)
        return (log_t * BALLS.number(power)).exp()

    def has_logarithm(self, coefficient: sp.Expr) -> bool:
        return not self._logarithms.isdisjoint(coefficient.free_symbols)

    def roots(self, coefficients: Sequence[sp.Expr]) -> list[sp.Expr]:
        with working_precision(self.digits + _GUARD):
            polynomial = flint.acb_poly([self.value(coefficient) for coefficient in coefficients])
            tolerance = flint.arb(10) ** -self.digits
            try:
                roots = polynomial.roots(tol=tolerance, maxprec=_ROOT_PRECISION * flint.ctx.prec)
            except ValueError:
                # python-flint cannot isolate a repeated root.
                roots = []
            are_close = any(abs(a - b) < abs(a) * _COINCIDENT for a, b in combinations(roots, 2))
            if not roots or are_close:
                raise UnsupportedError("two branches of the singulant coincide there")
            return [self._named(root.mid()) for root in sorted(roots, key=_by_size_and_direction)]

    def number(self, coefficient: sp.Expr) -> sp.Expr:
        """A fraction or a simple root of one where it matches, and otherwise floats."""
        trusted = self.digits - _CANCELLED
        with working_precision(self.digits + _GUARD):
            parts = [self.value(part) for part in sp.Add.make_args(coefficient)]
            total = sum(parts)
            noise = flint.arb(10) ** -trusted * sum(map(abs, parts))
            return recognised(total, trusted) if abs(total) > noise else sp.S.Zero

    def gamma(self, measured: flint.acb, digits: int) -> sp.Expr:
        if not abs(measured) > flint.arb(10) ** -digits:
            return sp.S.Zero
        known = transport_digits(digits)
        with working_precision(known + _GUARD):
            return recognised(measured, known - _GAMMA_NOISE)


def _is_sharp(value: flint.acb) -> bool:
    return bool(value.is_finite() and value.rel_accuracy_bits() > _LEAST_BITS)


def _is_power_of_logarithm(k: float) -> bool:
    """Whether a measured k is near a small whole or half number other than zero."""
    halves = 2 * k
    is_near_half = abs(halves - round(halves)) < _HALF_POWER_SLACK
    return is_near_half and _LEAST_LOG_POWER < abs(k) < _GREATEST_LOG_POWER


def _by_size_and_direction(value: flint.acb) -> tuple[float, ...]:
    """Rounded, so that rounding errors do not decide the order of equal sizes."""
    size = float(f"{abs(complex(value)):.9e}")
    cosine = round(float(value.real / abs(value)), 9)
    return size, -cosine, -float(value.imag)
