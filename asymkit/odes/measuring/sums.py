"""The outer series at one ε and one point, cut at its least term. Every size here is a logarithm to base 10."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import flint
import numpy as np

from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import working_precision
from asymkit.numeric.taylor import decades
from asymkit.odes.measuring.stations import Station

_TERMS = 32
"""Of a sum. Their cost rises as the fourth power of their number, and beyond this a longer path is cheaper."""

_RUN = 3
"""The error of a sum is the largest of this many terms, since terms that oscillate may be small by chance."""

_RISE = 4
"""Terms that rise by this many decades and then fall again belong to a forcing of higher order, and not to the tail."""

_SPARE_DIGITS = 40
"""The terms may lose a digit an order, and those that are left over serve the next run."""


class Sum(NamedTuple):
    """The jets v₀, ..., vₘ₋₁ of the series, and what is known of its terms."""

    jets: list[flint.acb]
    error: float
    """About the first term that is left out."""
    least: float
    """About the least term, which may lie beyond those computed."""


def least_term(sizes: Sequence[float]) -> tuple[int, float]:
    """How many terms to keep, and the error of their sum. A term that vanishes has the size -∞."""
    orders = [n for n, size in enumerate(sizes) if size > -math.inf]
    runs = [orders[k : k + _RUN] for k in range(len(orders) - _RUN + 1)]
    kept = len(sizes)
    error = math.inf
    for run in reversed(runs):
        size = max(sizes[n] for n in run)
        if size > error + _RISE:
            break
        if size < error:
            kept = max(min(run, key=sizes.__getitem__), 1)
            error = size
    return kept, error if runs else -math.inf


def _extrapolated(sizes: Sequence[float], error: float) -> float:
    """The least term, if the later ones go on as Γ(n) rⁿ. It comes at n = 1/r, and is about Γ(n) rⁿ there."""
    late = [n for n in range(len(sizes) // 2, len(sizes)) if sizes[n] > -math.inf]
    if len(late) < _RUN:
        return error
    slope, intercept = np.polyfit(late, [sizes[n] - math.lgamma(n) / math.log(10) for n in late], 1)
    n = 10 ** min(-slope, 12)
    if n < len(sizes):
        return error
    return float(intercept + slope * n + math.lgamma(n) / math.log(10))


def size_of(value: flint.acb) -> float:
    """-∞ if it cannot be told from zero."""
    return -math.inf if value.contains(0) else decades(value)


def _jets(station: Station, count: int) -> list[list[flint.acb]]:
    """v₀, ..., vₘ₋₁ of each of the first `count` terms."""
    equation = station.equation
    eps = BALLS.number(equation.eps)
    factors = [math.factorial(k) * eps**k for k in range(equation.order)]
    terms = equation.terms(station.place, count, equation.order)
    return [[u[k] * factor for k, factor in enumerate(factors)] for u in terms]


def to_least_term(station: Station) -> Sum:
    """At the working precision."""
    jets = _jets(station, _TERMS)
    # In a mode, vₖ is λᵏ times v₀.
    log_rate = math.log10(np.abs(station.rates).max() * float(station.equation.eps))
    sizes = [max(size_of(jet) - k * log_rate for k, jet in enumerate(row)) for row in jets]
    kept, error = least_term(sizes)
    sums = [sum(column, flint.acb(0)).mid() for column in zip(*jets[:kept], strict=True)]
    return Sum(sums, error, _extrapolated(sizes, error))


def leading_only(station: Station) -> Sum:
    """u₀ alone, which is all that is known at one point if the later terms have constants of integration."""
    (jets,) = _jets(station, 1)
    error = leading_size(list(station.lineage()))
    return Sum([jet.mid() for jet in jets], error, error)


def leading_size(stations: Sequence[Station]) -> float:
    """The most that u₀ reaches at these stations, or 0 if it vanishes."""
    return math.log10(max(abs(station.leading(0)) for station in stations) or 1)


class Sums:
    """The sums at stations, each computed once unless it is wanted again to many more digits."""

    def __init__(self, summed: Callable[[Station], Sum]) -> None:
        self._summed = summed
        self._known: dict[Station, tuple[float, Sum]] = {}

    def at(self, station: Station, digits: float) -> Sum:
        """With rounding errors `digits` below the first term."""
        if station not in self._known or self._known[station][0] < digits + _SPARE_DIGITS / 2:
            with working_precision(digits + _SPARE_DIGITS):
                self._known[station] = digits + _SPARE_DIGITS, self._summed(station)
        return self._known[station][1]
