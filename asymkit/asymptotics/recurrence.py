"""The series U = U₀ + U₁/z + U₂/z² + ... of an inner equation, and the recurrence for its coefficients.

With w = 1/z, the derivative zʲ (d/dz)ʲ U is again a series in w, whose coefficients are Uₙ times the falling
factorial (-n)(-n - 1)...(-n - j + 1). So the equation is expanded in w, as an outer one is in ε.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import sympy as sp

from asymkit.algebra.balance import z
from asymkit.algebra.expansion import Definitions, multiplied_out, powers_of
from asymkit.algebra.jets import Element, Jet, Total, jets_of, term
from asymkit.algebra.power_series import PowerSeries, Ring
from asymkit.asymptotics.expansion import perturbation_series
from asymkit.asymptotics.late_orders import n
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import working_precision

_w = sp.Dummy("w")

_LAST_RESONANCE = 200
"""How far to look for a resonant index. One is a ratio of powers of t, and so is small in practice."""

_AUXILIARY_NAMES = "ghrsvy"


@dataclass(frozen=True)
class Recurrence:
    """`expression` vanishes for n ≥ `start`; a coefficient of negative index is zero."""

    expression: sp.Expr
    start: int
    auxiliary: Definitions
    """Other series in 1/z that the recurrence uses, each with the function that it expands."""

    def solved_for_latest(self, sequence: Jet) -> tuple[sp.Expr, sp.Expr]:
        """Its two sides, with the terms of the highest index on the left."""
        parts = sp.Add.make_args(self.expression)
        latest = [part for part in parts if any(map(_is_latest, part.atoms(Element)))]
        left = sp.Add(*latest)
        right = sp.Add(*(-part for part in parts if part not in latest))
        if len(latest) == 1 and left.could_extract_minus_sign() and left.has(term(sequence, n)):
            return -left, -right
        return left, right


class _Coefficient(NamedTuple):
    n: int
    value: Any


@dataclass(frozen=True)
class InnerEquation:
    """`expression` = 0 for `unknown`(z) = first + U₁/z + U₂/z² + ..."""

    expression: sp.Expr
    unknown: Jet
    first: sp.Expr

    @cached_property
    def _jets(self) -> list[Jet]:
        return jets_of(self.expression, self.unknown)

    @cached_property
    def _in_w(self) -> sp.Expr:
        """The equation in w, starting at w⁰. Each jet here stands for zʲ times the j-th derivative."""
        rules = {z: 1 / _w, **{jet: jet * _w**jet.order for jet in self._jets}}
        scaled = multiplied_out(self.expression.xreplace(rules))
        lowest = min(int(part.as_powers_dict().get(_w, 0)) for part in sp.Add.make_args(scaled))
        return multiplied_out(scaled / _w**lowest)

    @cached_property
    def _slope(self) -> list[sp.Expr]:
        """The factor of Uₙ in the n-th equation, as the coefficients of a polynomial in n from the constant up."""
        far_field = {_w: 0, **{jet: 0 if jet.order else self.first for jet in self._jets}}
        slope = sum(self._in_w.diff(jet).xreplace(far_field) * sp.ff(-n, jet.order) for jet in self._jets)
        return list(reversed(sp.Poly(sp.expand(slope), n).all_coeffs()))

    def coefficients(self, ring: Ring) -> Iterator[Any]:
        """U₀, U₁, ... without end. A resonant coefficient that nothing forces is taken to be zero."""
        slope_parts = [ring.number(part) for part in self._slope]

        def jets(coefficient: _Coefficient) -> dict[sp.Symbol, Any]:
            return {jet: coefficient.value * _falling(-coefficient.n, jet.order) for jet in self._jets}

        def solve(index: int, forcings: list[Any]) -> _Coefficient:
            (forcing,) = forcings
            if forcing == 0:
                return _Coefficient(index, forcing)
            slope = sum(part * index**k for k, part in enumerate(slope_parts))
            # For balls, != means certainly different.
            if not slope != 0:
                raise UnsupportedError(
                    f"the inner recurrence is resonant at n = {index}: the inner series needs logarithms"
                )
            return _Coefficient(index, ring.settle(self.unknown, index, -forcing / slope))

        series = PowerSeries([_nested(self._in_w, self._jets)], _w, self._jets, ring)
        first = _Coefficient(0, ring.number(self.first))
        return (coefficient.value for coefficient in perturbation_series(series, first, jets, solve))

    def require_determined(self, step: int) -> None:
        """Refuse a resonance, where the factor of Uₙ vanishes, unless a series in ε^step skips that index."""
        slope_parts = [complex(part) for part in self._slope]
        for index in range(step, _LAST_RESONANCE, step):
            parts = [part * index**k for k, part in enumerate(slope_parts)]
            if abs(sum(parts)) < 1e-12 * sum(map(abs, parts)):
                # If that coefficient is forced, computing it raises the sharper error.
                with working_precision(40):
                    list(islice(self.coefficients(BALLS), index + 1))
                raise UnsupportedError(
                    f"the inner recurrence is resonant at n = {index}: that coefficient is free or needs a "
                    "logarithm, and the late terms depend on it"
                )

    def recurrence(self, sequence: Jet) -> Recurrence:
        """The equation at a general power of 1/z, with `sequence`[n] for the coefficients."""
        names = self._auxiliary_names()
        # The weight of each convolution, by its shift in n and the series that it multiplies.
        weights: dict[tuple[int, tuple[Jet, ...]], sp.Expr] = {}
        start = 1
        for shift, coefficient in powers_of(self._in_w.xreplace(names), _w).items():
            for part in sp.Add.make_args(coefficient):
                constant, product = part.as_independent(Jet, as_Add=False)
                if product == 1:
                    # A term without the unknown enters one equation only.
                    start = max(start, int(shift) + 1)
                    continue
                factors = [jet for jet, times in product.as_powers_dict().items() for _ in range(times)]
                factors.sort(key=lambda jet: (-jet.order, jet.name))
                indices = _indices(len(factors), n - shift)
                weight = sp.Mul(*(sp.ff(-index, jet.order) for jet, index in zip(factors, indices, strict=True)))
                key = int(shift), tuple(sequence if jet in self._jets else jet for jet in factors)
                weights[key] = weights.get(key, 0) + constant * weight
        sums = (_convolution(weight, series, n - shift) for (shift, series), weight in weights.items())
        in_z = {_w: 1 / z, **{jet: jet * z**jet.order for jet in self._jets}}
        auxiliary = tuple((name, function.xreplace(in_z)) for function, name in names.items())
        return Recurrence(sp.Add(*sums), start, auxiliary)

    def _auxiliary_names(self) -> dict[sp.Expr, Jet]:
        """A name for the series of each factor that is no monomial, such as exp(U)."""
        factors = {factor for part in sp.Add.make_args(self._in_w) for factor in sp.Mul.make_args(part)}
        functions = sorted((factor for factor in factors if not _is_monomial(factor)), key=str)
        return {function: Jet(letter) for function, letter in zip(functions, _AUXILIARY_NAMES, strict=False)}


def _falling(top: int, count: int) -> int:
    """top (top - 1) ... (top - count + 1)."""
    return math.prod(range(top, top - count, -1))


def _is_monomial(factor: sp.Expr) -> bool:
    base, power = factor.as_base_exp()
    return not factor.has(Jet, _w) or bool(base.is_Symbol and power.is_Integer and power > 0)


def _is_latest(element: Element) -> bool:
    """Whether its index can reach n."""
    index = element.args[1]
    return bool(index.coeff(n) == 1 and index.as_coeff_Add()[0] == 0)


def _nested(expression: sp.Expr, jets: list[Jet]) -> sp.Expr:
    """Nest the powers of the unknown by Horner's rule, so that few products need a convolution."""
    if not expression.is_polynomial(*jets):
        return expression
    unknown = jets[0]
    powers = powers_of(expression, unknown)
    nested = sp.S.Zero
    above = max(powers)
    for power in reversed(powers):
        nested = powers[power] + unknown ** (above - power) * nested
        above = power
    return unknown**above * nested


def _indices(count: int, total: sp.Expr) -> list[sp.Expr]:
    """`count` indices that add up to `total`: j, k, ..., and what they leave."""
    names = ["j", "k", "l", "m", *(f"j{i}" for i in range(count))]
    free = [sp.Symbol(name) for name in names[: count - 1]]
    return [*free, total - sp.Add(*free)]


def _convolution(weight: sp.Expr, series: tuple[Jet, ...], total: sp.Expr) -> sp.Expr:
    """Σ weight a[j] b[k] ..., over indices that add up to `total`."""
    indices = _indices(len(series), total)
    constant, rest = sp.factor(sp.expand_func(weight)).as_coeff_Mul()
    result = sp.Mul(*sp.Mul.make_args(rest), *map(term, series, indices))
    for position in reversed(range(len(series) - 1)):
        result = Total(result, indices[position], 0, total - sp.Add(*indices[:position]))
    return constant * result
