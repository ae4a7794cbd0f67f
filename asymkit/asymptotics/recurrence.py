"""Inner equations: their series in 1/z, and the recurrence that the coefficients satisfy."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp

from asymkit.algebra.balance import z
from asymkit.algebra.expansion import Definitions, multiplied_out, powers_of
from asymkit.algebra.jets import Element, Jet, Total, jets_of, term
from asymkit.algebra.power_series import PowerSeries, Ring
from asymkit.asymptotics.late_orders import n
from asymkit.errors import UnsupportedError

_w = sp.Dummy("w")


@dataclass(frozen=True)
class Recurrence:
    """`expression` vanishes for n ≥ `start`; a coefficient of negative index is zero."""

    expression: sp.Expr
    start: int
    auxiliary: Definitions
    """Other series in 1/z that the recurrence uses, each with the function that it expands."""


@dataclass(frozen=True)
class InnerEquation:
    """`expression` = 0 for `unknown`(z) = first + u[1]/z + u[2]/z^2 + ..."""

    expression: sp.Expr
    unknown: Jet
    first: sp.Expr

    def _scaled(self) -> tuple[sp.Expr, list[Jet], int]:
        """The equation in w = 1/z, starting at w^0, and the power of w that was taken out.

        Each jet now stands for z^j times the j-th derivative, which is again a series in w.
        """
        jets = jets_of(self.expression, self.unknown)
        scaled = multiplied_out(self.expression.xreplace({z: 1 / _w, **{j: j * _w**j.order for j in jets}}))
        lowest = min(_power_of_w(part) for part in sp.Add.make_args(scaled))
        return multiplied_out(scaled / _w**lowest), jets, lowest

    def slope(self) -> sp.Expr:
        """The factor of u[n] in the n-th equation. Where it vanishes, the recurrence is resonant."""
        scaled, jets, _ = self._scaled()
        rest = {_w: 0, **{j: 0 if j.order else self.first for j in jets}}
        return sp.expand(sum(scaled.diff(j).xreplace(rest) * sp.ff(-n, j.order) for j in jets))

    def coefficients(self, ring: Ring, constants: Mapping[sp.Symbol, Any] | None = None) -> Iterator[Any]:
        """u[0], u[1], ... without end. A resonant coefficient that nothing forces is taken to be zero."""
        scaled, jets, _ = self._scaled()
        series = PowerSeries([_horner(scaled, jets)], _w, jets, ring, constants)
        slopes = sp.Poly(self.slope(), n).all_coeffs()
        parts = PowerSeries(slopes, _w, [], ring, constants).push({})
        series.push({self.unknown: ring.number(self.first)})
        yield ring.number(self.first)
        while True:
            (forcing,) = series.push({})
            index = series.order
            slope = sum((part * index**k for k, part in enumerate(reversed(parts))), ring.number(sp.S.Zero))
            if forcing == 0:
                yield forcing
                continue
            if not slope != 0:
                raise UnsupportedError(
                    f"the inner recurrence is resonant at n = {index}: the inner series needs logarithms"
                )
            value = ring.settle(self.unknown, index, -forcing / slope)
            series.revise({j: value * _falling(-index, j.order) for j in jets})
            yield value

    def recurrence(self, sequence: Jet) -> Recurrence:
        """The equation at a general power of 1/z, with `sequence`[n] for the coefficients."""
        scaled, jets, _ = self._scaled()
        functions = {a for a in scaled.atoms(sp.Function, sp.Pow) if not _is_monomial(a)}
        outermost = [a for a in sorted(functions, key=str) if a in _factors(scaled)]
        names = {atom: Jet(letter) for atom, letter in zip(outermost, "ghrsvy", strict=False)}
        sums: dict[tuple[int, tuple[Jet, ...]], sp.Expr] = {}
        start = 1
        for power, coefficient in powers_of(scaled.xreplace(names), _w).items():
            for part in sp.Add.make_args(coefficient):
                constant, product = part.as_independent(Jet, as_Add=False)
                if product == 1:
                    start = max(start, int(power) + 1)
                    continue
                factors = [j for j, times in product.as_powers_dict().items() for _ in range(times)]
                factors.sort(key=lambda j: (-j.order, j.name))
                indices = _indices(len(factors), n - power)
                series = tuple(sequence if j in jets else j for j in factors)
                factor = sp.Mul(*(sp.ff(-i, j.order) for j, i in zip(factors, indices, strict=True)))
                sums[int(power), series] = sums.get((int(power), series), 0) + constant * factor
        back = {_w: 1 / z, **{j: j * z**j.order for j in jets}}
        auxiliary = tuple((name, atom.xreplace(back)) for atom, name in names.items())
        return Recurrence(sp.Add(*(_convolution(f, s, n - k) for (k, s), f in sums.items())), start, auxiliary)


def _falling(top: int, count: int) -> int:
    product = 1
    for k in range(count):
        product *= top - k
    return product


def _power_of_w(part: sp.Expr) -> int:
    return int(part.as_powers_dict().get(_w, 0))


def _factors(expression: sp.Expr) -> set[sp.Expr]:
    return {factor for part in sp.Add.make_args(expression) for factor in sp.Mul.make_args(part)}


def _is_monomial(factor: sp.Expr) -> bool:
    base, power = factor.as_base_exp()
    return not factor.has(Jet, _w) or bool(base.is_Symbol and power.is_Integer and power > 0)


def _horner(expression: sp.Expr, jets: list[Jet]) -> sp.Expr:
    """Nest the powers of the unknown, so that few products need a convolution."""
    if not expression.is_polynomial(*jets):
        return expression
    powers = powers_of(expression, jets[0])
    nested, above = sp.S.Zero, max(powers)
    for power in reversed(powers):
        nested, above = powers[power] + jets[0] ** (above - power) * nested, power
    return jets[0] ** above * nested


def _indices(count: int, total: sp.Expr) -> list[sp.Expr]:
    free = [sp.Symbol(name) for name in ["j", "k", "l", "m", *(f"j{i}" for i in range(count))][: count - 1]]
    return [*free, total - sp.Add(*free)]


def _convolution(factor: sp.Expr, series: tuple[Jet, ...], total: sp.Expr) -> sp.Expr:
    indices = _indices(len(series), total)
    factored = sp.factor(sp.expand_func(factor))
    constant, rest = factored.as_coeff_Mul()
    result = sp.Mul(*sp.Mul.make_args(rest), *map(term, series, indices))
    for position in reversed(range(len(series) - 1)):
        result = Total(result, indices[position], 0, total - sp.Add(*indices[:position]))
    return constant * result


def solved_for_latest(recurrence: Recurrence, sequence: Jet) -> tuple[sp.Expr, sp.Expr]:
    """The two sides of a recurrence, with the terms of the highest index on the left."""
    parts = sp.Add.make_args(recurrence.expression)
    latest = [p for p in parts if any(e.args[1].coeff(n) == 1 and _offset(e) == 0 for e in p.atoms(Element))]
    left, right = latest, [-p for p in parts if p not in latest]
    if len(left) == 1 and left[0].could_extract_minus_sign() and left[0].has(term(sequence, n)):
        left, right = [-p for p in left], [-p for p in right]
    return sp.Add(*left), sp.Add(*right)


def _offset(element: Element) -> sp.Expr:
    return element.args[1].as_coeff_Add()[0]
