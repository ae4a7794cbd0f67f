"""The switched term as the late terms predict it: each active line's exponential, with as many corrections as help.

Everything is found twice, at two accuracies, and only the digits on which the two runs agree are kept.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

import mpmath

from asymkit import limits, progress
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric.checked import first_accuracies
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.odes.contributions import Absence, Source, source_of
from asymkit.odes.higher_orders import corrections_of
from asymkit.odes.outer import Outer
from asymkit.odes.refusals import breakdowns_as_refusals
from asymkit.odes.switching.axis import ALIKE, Axis
from asymkit.odes.switching.lines import Line
from asymkit.odes.switching.terms import GUARD, Exponential, exponential
from asymkit.odes.switching.truncation import best_cut
from asymkit.odes.zeros import Point

_FIRST_GUARD = 4
"""Digits of the first run beyond those asked for. The late terms have the same, so the inner series is not redone."""

_SPARE_IN_CHI = 4
"""Digits that χ has beyond its run's. A phase χ/ε with more before the point than that needs a more accurate run."""

_FIRST_POWER = Fraction(3)
"""Corrections up to this power are cheap, and are always found."""

_POWERS_OF_T = 10
"""Their cost grows like the square of mP, where χ ~ tᵐ. For one line mP may be this, which takes a few seconds."""

_MOST_DIGITS = 24
"""Of the corrections. The error of cutting their series is nearly always larger."""

_MINOR = 1e-4
"""A line that is below this share of the largest at every ε takes only the first corrections."""

_UNFELT = 0.01
"""It takes none if its whole term is below this share of the error that the largest has."""

_TIE = 1e-6
"""Rough values of χ that agree to this share are equal."""


@dataclass(frozen=True)
class Switch:
    """An active line, with its exponential from the two runs."""

    line: Line
    sources: tuple[Source, ...]
    runs: tuple[Exponential, ...]
    most: Fraction = Fraction(0)
    """The power up to which its corrections are known."""

    @property
    def best(self) -> Exponential:
        return self.runs[-1]


class Doubt(NamedTuple):
    """A line whose term could not be found."""

    line: Line
    reason: str


@dataclass
class Prediction:
    """What the lines give."""

    accuracies: tuple[int, int]
    """The digits at which the two runs aim."""
    switches: list[Switch] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    no_corrections: str | None = None
    """Why there are none, if they could not be found."""

    @property
    def precision(self) -> int:
        return self.accuracies[-1] + GUARD

    @property
    def runs_along_axis(self) -> bool:
        """Whether the lines do so, and do not cross it."""
        return any(switch.line.crossing is None for switch in self.switches)

    def distinct(self, axis: Axis) -> list[Switch]:
        """One line for each crossing, from left to right."""
        kept: list[Switch] = []
        for switch in [] if self.runs_along_axis else self.switches:
            if not any(switch.line.meets_where(other.line, axis) for other in kept):
                kept.append(switch)
        return sorted(kept, key=lambda switch: switch.best.crossing)

    def every_crossing(self) -> list[float]:
        """Roughly, and also of the lines whose terms could not be found. There is none if the strongest runs along."""
        lines = [switch.line for switch in self.switches] + [doubt.line for doubt in self.doubts]
        if not lines or lines[0].crossing is None:
            return []
        return sorted({line.crossing for line in lines if line.crossing is not None})

    def is_weaker(self, line: Line) -> bool:
        """Whether an active line has a smaller exponent at X."""
        exponent = line.sighting.chi.real
        return any(switch.line.sighting.chi.real < exponent - _TIE * abs(exponent) for switch in self.switches)

    def may_miss_largest(self, unfollowed: Iterable[Point]) -> bool:
        """Whether a line that is left out may be the strongest. Where χ is not known, the height stands in for it."""
        height = abs(self.switches[0].line.point.near.imag) if self.switches else math.inf
        is_any_low = any(abs(point.near.imag) < height for point in unfollowed)
        return is_any_low or not all(self.is_weaker(doubt.line) for doubt in self.doubts)


def predict(outer: Outer, axis: Axis, lines: Sequence[Line], values: Sequence[Fraction], digits: int) -> Prediction:
    """The leading term of each line, strongest first."""
    largest_phase = max((abs(line.sighting.chi) for line in lines), default=1) / min(values)
    lost = max(math.ceil(math.log10(largest_phase)) - _SPARE_IN_CHI, 0)
    prediction = Prediction(first_accuracies(digits, _FIRST_GUARD + lost))
    unseen = float(max(values)) * math.log(10) * prediction.accuracies[-1]
    for line in sorted(lines, key=lambda line: round(line.sighting.chi.real / ALIKE)):
        # Such a line would add neither a digit nor a crossing.
        if any(_is_eclipsed(line, switch.line, axis, unseen) for switch in prediction.switches):
            continue
        if prediction.switches and (line.crossing is None) != prediction.runs_along_axis:
            way = "crosses it" if prediction.runs_along_axis else "runs along it"
            prediction.doubts.append(Doubt(line, f"it {way}, and the strongest line does not"))
            continue
        progress.report(f"the term that is switched on from {outer.variable} = {line.point}")
        try:
            with breakdowns_as_refusals():
                if switch := _switch(outer, axis, line, prediction.accuracies):
                    prediction.switches.append(switch)
        except (UnsupportedError, ConvergenceError) as error:
            prediction.doubts.append(Doubt(line, str(error)))
    return prediction


def _is_eclipsed(line: Line, other: Line, axis: Axis, gap: float) -> bool:
    """Whether another line meets the axis at the same place, with a χ at X that is less by `gap`."""
    return line.meets_where(other, axis) and (line.sighting.chi - other.sighting.chi).real > gap


def _switch(outer: Outer, axis: Axis, line: Line, accuracies: Sequence[int]) -> Switch | None:
    """None if the line is not active."""
    sources = []
    runs = []
    for digits in accuracies:
        source = source_of(outer, line.sighting, digits)
        if source == Absence.WEAKER:
            raise UnsupportedError("another branch of the singulant hides its constant in the inner region")
        if not isinstance(source, Source):
            return None
        sources.append(source)
        runs.append(exponential(outer, axis, line, source, digits))
    return Switch(line, tuple(sources), tuple(runs))


def correct(prediction: Prediction, values: Sequence[Fraction], digits: int) -> None:
    """Add the corrections of each line that matters. The work is shared between the lines, and is not timed."""
    switches = prediction.switches
    with working_precision(prediction.precision):
        shares = _shares(switches, values)
    major = sum(share > _MINOR for share in shares)
    # What is below this share of the largest term cannot be felt.
    unfelt = mpmath.mpf(10) ** -(digits + 1)
    for index, share in enumerate(shares):
        if share < unfelt:
            continue
        m = float(switches[index].sources[0].contribution.inner.branch.power)
        affordable = min(int(_POWERS_OF_T / m / math.sqrt(major)), limits.CORRECTIONS) if share > _MINOR else 0
        most = max(Fraction(affordable), _FIRST_POWER)
        try:
            with breakdowns_as_refusals():
                switch = switches[index] = _corrected(switches[index], prediction, values, most, unfelt / share)
        except (UnsupportedError, ConvergenceError) as error:
            if share > _MINOR:
                prediction.no_corrections = str(error)
                return
            continue
        if all(other < _MINOR for other in shares[:index] + shares[index + 1 :]):
            with working_precision(prediction.precision):
                least_error = min(best_cut(switch.best.terms(eps), switch.most).error for eps in values)
            unfelt = max(unfelt, min(_UNFELT * least_error, _MINOR))


def _shares(switches: Sequence[Switch], values: Sequence[Fraction]) -> list[Any]:
    """The most that each line's term is, at any ε, as a share of the largest."""
    shares = [mpmath.mpf(0)] * len(switches)
    for eps in values:
        sizes = [abs(switch.best.leading(eps)) for switch in switches]
        shares = [max(share, size / max(sizes)) for share, size in zip(shares, sizes, strict=True)]
    return shares


def _corrected(
    switch: Switch, prediction: Prediction, values: Sequence[Fraction], most: Fraction, tolerance: Any
) -> Switch:
    """With corrections up to the power `most`; or fewer, if they leave less than `tolerance` or no more can be had."""
    coarse, fine = (min(digits, _MOST_DIGITS + digits - prediction.accuracies[0]) for digits in prediction.accuracies)

    def run(index: int, power: Fraction) -> Exponential:
        source = switch.sources[index]
        found = corrections_of(source, power, (coarse, fine)[index])
        with working_precision(prediction.precision):
            prefactor = to_mp(source.contribution.prefactor)
            relative = [part._replace(coefficient=to_mp(part.coefficient) / prefactor) for part in found]
        return replace(switch.runs[index], corrections=relative)

    first = run(0, _FIRST_POWER)
    with working_precision(prediction.precision):
        # An error of zero may only mean that the next correction comes later.
        suffices = all(0 < best_cut(first.terms(eps), _FIRST_POWER).error < tolerance for eps in values)
    if most > _FIRST_POWER and not suffices:
        try:
            return replace(switch, runs=(run(0, most), run(1, most)), most=most)
        except ConvergenceError:
            pass  # The first corrections serve, with their larger error.
    return replace(switch, runs=(first, run(1, _FIRST_POWER)), most=_FIRST_POWER)
