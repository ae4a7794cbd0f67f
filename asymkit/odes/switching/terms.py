"""The term that one Stokes line switches on, at the point of evaluation:

    weight · 2πi prefactor exp(-χ/ε)/ε^γ · (1 + Σ (coefficient/prefactor) ε^power (-log ε)^log).

Those numbers assume the principal branch of χ at X, whereas the jump is 2πi Q on the line, where arg χ = 0. If χ
has made k more turns on its way along the axis, then log ε - 2πik stands for log ε throughout.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import mpmath

from asymkit.asymptotics.corrections import Correction
from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.odes.contributions import Source
from asymkit.odes.outer import Outer
from asymkit.odes.switching.axis import Axis
from asymkit.odes.switching.lines import Line
from asymkit.odes.switching.truncation import Terms
from asymkit.odes.switching.walk import Walk

GUARD = 15
"""Digits of working precision beyond those that a run aims at."""


@dataclass(frozen=True)
class Exponential:
    """constant · exp(-chi/ε)/ε^gamma and its corrections, from one run at one accuracy. All are mpmath numbers."""

    constant: Any
    chi: Any
    gamma: Any
    slope: Any
    crossing: Any
    """None for a line that runs along the axis."""
    turns: int
    corrections: Sequence[Correction] = ()
    """Each over the prefactor."""

    def leading(self, eps: Fraction) -> Any:
        small = to_mp(eps)
        return self.constant * mpmath.exp(-self.chi / small - self.gamma * mpmath.log(small))

    def terms(self, eps: Fraction) -> Terms:
        """The corrections at this ε by their power, each over the leading term."""
        log_small = mpmath.log(to_mp(eps)) - 2j * mpmath.pi * self.turns
        terms: dict[Fraction, Any] = defaultdict(int)
        for power, log, coefficient in self.corrections:
            terms[power] += coefficient * mpmath.exp(to_mp(power) * log_small) * (-log_small) ** log
        return dict(terms)


def exponential(outer: Outer, axis: Axis, line: Line, source: Source, digits: int) -> Exponential:
    """The leading term of a line, from its source to `digits`."""
    found = source.contribution
    with working_precision(digits + GUARD):
        crossing = None
        if line.crossing is not None:
            walk = Walk(outer, axis, digits)
            station = walk.crossing(walk.start(found.chi, found.slope), line.crossing)
            if station is None:
                raise ConvergenceError("the point at which its Stokes line crosses could not be refined")
            crossing = to_mp(station.place.x.real)
        gamma = to_mp(BALLS.number(found.gamma))
        jump = 2j * mpmath.pi * to_mp(line.weight) * mpmath.expjpi(2 * line.turns * gamma)
        constant = jump * to_mp(found.prefactor)
        return Exponential(constant, to_mp(found.chi), gamma, to_mp(found.slope), crossing, line.turns)
