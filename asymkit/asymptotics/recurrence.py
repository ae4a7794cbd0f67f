"""The series U = U₀ + U₁/z + U₂/z² + ... of an inner equation, and the recurrence for its coefficients.

With w = 1/z, the derivative zʲ (d/dz)ʲ U is again a series in w, whose coefficients are Uₙ times the falling
factorial (-n)(-n - 1)...(-n - j + 1). So the equation is expanded in w, as an outer one is in ε.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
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

w = sp.Dummy("w")
"""1/z."""

_LAST_RESONANCE = 200
"""How far to look for a resonant index. One is a ratio of powers of t, and so is small in practice."""

_CANCELLED = 1e-12
"""A sum of doubles that is below this share of its terms is zero but for rounding."""

_RESONANCE_DIGITS = 40
"""For the coefficients up to a resonance, which only decide the wording of the refusal."""

_AUXILIARY_NAMES = "ghrsvy"
"""Letters that name nothing else in a recurrence."""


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
        latest = [part for part in parts if _holds_latest(part)]
        earlier = [part for part in parts if part not in latest]
        left = sp.Add(*latest)
        right = -sp.Add(*earlier)
        # U[n] = ... reads better than -U[n] = ...
        is_single = len(latest) == 1 and left.has(term(sequence, n))
        if is_single and left.could_extract_minus_sign():
            return -left, -right
        return left, right


class _Coefficient(NamedTuple):
    """Uₙ with its index, on which its derivatives depend."""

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
        return in_inverse_powers(self.expression)

    @cached_property
    def _indicial(self) -> list[sp.Expr]:
        return indicial_polynomial(self._in_w, self.unknown, {self.unknown: self.first})

    def coefficients(self, ring: Ring) -> Iterator[Any]:
        """U₀, U₁, ... without end. A resonant coefficient that nothing forces is taken to be zero."""
        indicial = [ring.number(part) for part in self._indicial]

        def jets(coefficient: _Coefficient) -> dict[sp.Symbol, Any]:
            index, value = coefficient
            return {jet: value * falling(-index, jet.order) for jet in self._jets}

        def solve(index: int, forcings: list[Any]) -> _Coefficient:
            (forcing,) = forcings
            if forcing == 0:
                return _Coefficient(index, forcing)
            factor = sum(_monomials(indicial, index))
            # For balls, != means certainly different.
            if not factor != 0:
                raise UnsupportedError(
                    f"the inner recurrence is resonant at n = {index}: the inner series needs logarithms"
                )
            value = ring.settle(self.unknown, index, -forcing / factor)
            return _Coefficient(index, value)

        series = PowerSeries([_nested(self._in_w, self._jets)], w, self._jets, ring)
        first = _Coefficient(0, ring.number(self.first))
        return (coefficient.value for coefficient in perturbation_series(series, first, jets, solve))

    def with_auxiliary_series(self, ring: Ring) -> Iterator[dict[Jet, Any]]:
        """For n = 0, 1, ..., the n-th coefficient of U and of each auxiliary series of the recurrence."""
        names = self.auxiliary_names()
        series = PowerSeries(list(names), w, self._jets, ring)
        for index, value in enumerate(self.coefficients(ring)):
            others = series.push({jet: value * falling(-index, jet.order) for jet in self._jets})
            yield {self.unknown: value, **dict(zip(names.values(), others, strict=True))}

    def require_determined(self, step: int) -> None:
        """Refuse a resonance, where the factor of Uₙ vanishes, unless a series in ε^step skips that index."""
        indicial = [complex(part) for part in self._indicial]
        for index in range(step, _LAST_RESONANCE, step):
            parts = _monomials(indicial, index)
            if abs(sum(parts)) < _CANCELLED * sum(map(abs, parts)):
                # If that coefficient is forced, computing it raises the sharper error.
                with working_precision(_RESONANCE_DIGITS):
                    list(islice(self.coefficients(BALLS), index + 1))
                raise UnsupportedError(
                    f"the inner recurrence is resonant at n = {index}: that coefficient is free or needs a "
                    "logarithm, and the late terms depend on it"
                )

    def recurrence(self, sequence: Jet) -> Recurrence:
        """The equation at a general power of 1/z, with `sequence`[n] for the coefficients."""
        names = self.auxiliary_names()
        general, start = general_order(self._in_w.xreplace(names), {self.unknown: sequence})
        auxiliary = tuple((name, self._in_z(function)) for function, name in names.items())
        return Recurrence(general, start, auxiliary)

    def _in_z(self, expression: sp.Expr) -> sp.Expr:
        """A part of the equation in w, with z and plain derivatives again."""
        derivatives = {jet: jet * z**jet.order for jet in self._jets}
        return expression.xreplace({w: 1 / z, **derivatives})

    def auxiliary_names(self) -> dict[sp.Expr, Jet]:
        """A name for the series of each factor that is no monomial, such as exp(U)."""
        functions: set[sp.Expr] = set()
        for part in sp.Add.make_args(self._in_w):
            functions.update(factor for factor in sp.Mul.make_args(part) if not _is_monomial(factor))
        in_order = sorted(functions, key=str)
        return dict(zip(in_order, map(Jet, _AUXILIARY_NAMES), strict=False))


def in_inverse_powers(expression: sp.Expr) -> sp.Expr:
    """An inner equation in w, starting at w⁰. Each jet then stands for zʲ times the j-th derivative."""
    derivatives = {jet: jet * w**jet.order for jet in expression.atoms(Jet)}
    scaled = multiplied_out(expression.xreplace({z: 1 / w, **derivatives}))
    powers = [part.as_powers_dict().get(w, 0) for part in sp.Add.make_args(scaled)]
    return multiplied_out(scaled / w ** int(min(powers)))


def indicial_polynomial(in_w: sp.Expr, unknown: Jet, firsts: Mapping[Jet, sp.Expr]) -> list[sp.Expr]:
    """The factor of Uₙ in the n-th equation, as the coefficients of a polynomial in n from the constant up.

    Uₙ can meet only the terms of order w⁰, so this is the equation linearised about z = ∞, acting on wⁿ. `firsts`
    are the values there that are not zero.
    """
    far_field = {**dict.fromkeys([w, *in_w.atoms(Jet)], sp.S.Zero), **firsts}
    factor = sp.S.Zero
    for jet in jets_of(in_w, unknown):
        coefficient = in_w.diff(jet).xreplace(far_field)
        factor += coefficient * sp.ff(-n, jet.order)
    polynomial = sp.Poly(sp.expand(factor), n)
    return list(reversed(polynomial.all_coeffs()))


def general_order(in_w: sp.Expr, sequences: Mapping[Jet, Jet]) -> tuple[sp.Expr, int]:
    """The coefficient of wⁿ in a polynomial, and the n from which it has that form.

    `sequences` names the coefficients of each function, if they do not go by its own name.
    """
    orders = powers_of(in_w, w)
    # The weight of each convolution, by its shift in n and the series that it multiplies.
    weights: dict[tuple[int, tuple[Jet, ...]], sp.Expr] = defaultdict(int)
    start = 1
    for shift, coefficient in orders.items():
        for part in sp.Add.make_args(coefficient):
            constant, product = part.as_independent(Jet, as_Add=False)
            if product == 1:
                # A term without the unknown enters one equation only, so the general one starts after it.
                start = max(start, int(shift) + 1)
                continue
            factors = _factors(product)
            series = tuple(sequences.get(jet.function, jet) for jet in factors)
            weights[int(shift), series] += constant * _weight(factors, n - shift)
    sums = [_convolution(weight, series, n - shift) for (shift, series), weight in weights.items()]
    return sp.Add(*sums), start


def _monomials(polynomial: list[Any], index: int) -> list[Any]:
    """The terms of a polynomial in n at n = `index`."""
    return [coefficient * index**k for k, coefficient in enumerate(polynomial)]


def falling(top: int, count: int) -> int:
    """top (top - 1) ... (top - count + 1)."""
    return math.prod(range(top, top - count, -1))


def _is_monomial(factor: sp.Expr) -> bool:
    """Whether it is a constant, or a whole positive power of w or of a jet."""
    if not factor.has(Jet, w):
        return True
    base, power = factor.as_base_exp()
    return bool(base.is_Symbol and power.is_Integer and power > 0)


def _holds_latest(part: sp.Expr) -> bool:
    """Whether a term of a recurrence has a coefficient whose index can reach n, such as n or n - j but not n - 1."""
    for element in part.atoms(Element):
        _, index = element.args
        shift, _ = index.as_coeff_Add()
        if index.coeff(n) == 1 and shift == 0:
            return True
    return False


def _nested(expression: sp.Expr, jets: list[Jet]) -> sp.Expr:
    """Nest the powers of the unknown by Horner's rule, so that few products need a convolution."""
    if not expression.is_polynomial(*jets):
        return expression
    unknown = jets[0]
    coefficients = powers_of(expression, unknown)
    nested = sp.S.Zero
    above = max(coefficients)
    for power in reversed(coefficients):
        nested = coefficients[power] + unknown ** (above - power) * nested
        above = power
    return unknown**above * nested


def _factors(product: sp.Expr) -> list[Jet]:
    """The jets of a product, each as often as it occurs, with the highest derivatives first."""
    factors = []
    for jet, times in product.as_powers_dict().items():
        factors += [jet] * int(times)
    return sorted(factors, key=lambda jet: (-jet.order, jet.name))


def _indices(count: int, total: sp.Expr) -> list[sp.Expr]:
    """`count` indices that add up to `total`: j, k, ..., and what they leave."""
    names = ["j", "k", "l", "m", *(f"j{i}" for i in range(count))]
    free = [sp.Symbol(name) for name in names[: count - 1]]
    return [*free, total - sp.Add(*free)]


def _weight(factors: list[Jet], total: sp.Expr) -> sp.Expr:
    """The falling factorials that the derivatives in a product bring down, where its indices add up to `total`."""
    indices = _indices(len(factors), total)
    weight = sp.S.One
    for jet, index in zip(factors, indices, strict=True):
        weight *= sp.ff(-index, jet.order)
    return weight


def _convolution(weight: sp.Expr, series: tuple[Jet, ...], total: sp.Expr) -> sp.Expr:
    """Σ weight a[j] b[k] ..., over indices that add up to `total`."""
    indices = _indices(len(series), total)
    constant, varying = sp.factor(sp.expand_func(weight)).as_coeff_Mul()
    coefficients = map(term, series, indices)
    result = sp.Mul(*sp.Mul.make_args(varying), *coefficients)
    # From the innermost sum outward. Each index runs over what those outside it have left.
    for position in reversed(range(len(series) - 1)):
        remaining = total - sp.Add(*indices[:position])
        result = Total(result, indices[position], 0, remaining)
    return constant * result
