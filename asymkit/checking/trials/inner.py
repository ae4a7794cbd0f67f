"""The series of an inner equation as the real thing, for the waves and a user's problem alike."""

from collections.abc import Mapping, Sequence
from functools import cache, partial
from itertools import islice

import flint
import sympy as sp

from asymkit.algebra.jets import Jet
from asymkit.asymptotics.recurrence import InnerEquation
from asymkit.checking.trials import balls
from asymkit.checking.trials.worlds import Family, NoValueError, Scene, Site, Trial, Value, World, constant
from asymkit.numeric.arithmetic import BALLS

TERMS = 40
"""Coefficients that are computed. At the points below, the last term of the series is about 1e-32."""

_POINTS = (sp.Rational(1003, 10), sp.Rational(1317, 10), sp.Rational(1701, 10))
"""Values of z: large enough to sum the divergent series, and small enough for its terms in 1/z³ to show."""

_TAIL = 3
_TAIL_SAFETY = 100
"""The series errs by less than this many times the largest of its last few terms. Some may be zero."""

_INDICES = (6, 7, 10, 12)
"""Values of n: even and odd, and past any start of a recurrence. A series in 1/z² or 1/z³ has terms at three."""

_MEASURED_DIGITS = 13
"""Of the coefficients of an equation that has measured numbers in it."""

_WHERE = "on the series of the inner equation"


def as_measured(coefficient: flint.acb, equation: sp.Expr) -> flint.acb:
    """With the error that the numbers in its equation give it."""
    return balls.to_digits(coefficient, _MEASURED_DIGITS if equation.has(sp.Float) else balls.WORKING_DIGITS)


def require_computed(index: int) -> None:
    """Of a coefficient."""
    if index >= TERMS:
        raise NoValueError(f"only the first {TERMS} inner coefficients are computed for a claim")


def summed(parts: Sequence[flint.acb], site: Site, length: int) -> Value:
    """Σ parts[n]/zⁿ, with the error of the terms that are left out."""
    w = 1 / balls.identity(site.x, length)
    total = balls.composed(flint.acb_poly(list(parts)), w)
    tail = sum(abs(parts[index] / site.x**index) for index in range(TERMS - _TAIL, TERMS))
    # The error is like exp(−z), so its derivatives are no larger than it is.
    widened = [balls.within(part, _TAIL_SAFETY * tail) for part in balls.coefficients(total)]
    return balls.from_coefficients(widened, length)


class InnerSeries:
    """U = U₀ + U₁/z + ..., and the auxiliary series that its recurrence names."""

    def __init__(self, equation: InnerEquation) -> None:
        self._equation = equation
        self._rows = cache(self._computed)

    def _computed(self) -> list[Mapping[Jet, flint.acb]]:
        rows = list(islice(self._equation.with_auxiliary_series(BALLS), TERMS))
        return [{name: as_measured(value, self._equation.expression) for name, value in row.items()} for row in rows]

    def _coefficient(self, series: Jet, index: int) -> flint.acb:
        require_computed(index)
        return self._rows()[index][series]

    def family(self, series: Jet | None = None) -> Family:
        """The coefficients of U, or of an auxiliary series."""
        return lambda index: constant(partial(self._coefficient, series or self._equation.unknown, index))

    def _sum(self, site: Site, length: int) -> Value:
        return summed([row[self._equation.unknown] for row in self._rows()], site, length)

    def equation_trial(self, base: World, variable: str, unknown: str, signs: list[dict[str, sp.Expr]]) -> Trial:
        """For the inner equation. Its variable and unknown have these names, and `base` has the constants."""
        world = World((variable,), base.definitions).having({unknown: self._sum})
        scenes = (Scene(world, z, signs[k % len(signs)], _WHERE) for k, z in enumerate(_POINTS))
        return Trial(tuple(scenes), (unknown,))

    def recurrence_trial(self, base: World, names: list[str], signs: list[dict[str, sp.Expr]]) -> Trial:
        """For the recurrence, whose coefficients go by any of `names`."""
        auxiliary = {jet.name: self.family(jet) for jet in self._equation.auxiliary_names().values()}
        world = World((), base.definitions).having(**auxiliary, **dict.fromkeys(names, self.family()))
        scenes = []
        for k, index in enumerate(_INDICES):
            scenes.append(Scene(world, sp.S.Zero, {**signs[k % len(signs)], "n": sp.Integer(index)}, _WHERE))
        return Trial(tuple(scenes), tuple(f"{name}[n]" for name in names))
