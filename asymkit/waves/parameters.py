"""Which Stokes wave is meant, and the ranges of the parameters."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from asymkit.errors import InputError
from asymkit.inputs import Number, brief, exact
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.stokes.measures import ENERGY, STEEPNESS
from asymkit.waves.theory.changes import changes, checked, has_water_stokes_wave

DEFAULT_ENERGY = Fraction(2, 5)
"""The energy at which the paper works."""

LEAST = {ENERGY.name: Fraction(1, 10**10), STEEPNESS.name: Fraction(1, 10**6)}
"""The smallest wave by each measure. In doubles, where the solvers start, q - 1 loses digits as a wave shrinks."""

LARGEST_STEEPNESS = Fraction(141, 1000)
"""The highest wave on water has a steepness of about 0.1410635, and a corner that no Fourier series resolves."""

LARGEST_BOND = Fraction(1)
"""Far past the Bond numbers at which a gravity wave carries short ripples."""

_LIMITING_STEEPNESS = "0.14106"
"""That of the highest wave, as messages quote it."""

_PEAK_ENERGY = "1.019"
"""The greatest energy of a Stokes wave on water, as messages quote it before any wave is solved for."""


@dataclass(frozen=True)
class Selection:
    """The Stokes wave of these `equations` on which the `Measure` named `measure` has this `value`."""

    measure: str
    value: Fraction
    equations: Equations

    @property
    def exact_energy(self) -> Fraction | None:
        """The energy, if that is what chose the wave."""
        return self.value if self.measure == ENERGY.name else None

    def inputs(self) -> dict[str, Any]:
        """The choice, for the record of a result."""
        inputs: dict[str, Any] = {self.measure: self.value}
        if changed := changes(self.equations):
            inputs["equations"] = changed
        return inputs

    @property
    def surely_exists(self) -> bool:
        """Whether the wave is known to exist without solving for it."""
        # A steepness is far below this too, and on water `select` has checked its range.
        return has_water_stokes_wave(self.equations) and self.value < Fraction(_PEAK_ENERGY)

    def below_steepness(self, on_water: str) -> str:
        """The end of a refusal of too steep a wave. The limit is known beforehand only for water."""
        if has_water_stokes_wave(self.equations):
            return f"the steepness must be below about {on_water}"
        return "choose a less steep wave"


def select(energy: Number | None, steepness: Number | None, equations: Equations = WATER) -> Selection:
    """Check the choice of wave as far as that is possible without solving for it."""
    equations = checked(equations)
    on_water = has_water_stokes_wave(equations)
    if steepness is None:
        return Selection(ENERGY.name, _checked_energy(energy, on_water), equations)
    if energy is not None:
        raise InputError("give either the energy or the steepness, not both")
    return Selection(STEEPNESS.name, _checked_steepness(steepness, on_water), equations)


def _checked_energy(energy: Number | None, on_water: bool) -> Fraction:
    """The energy, exactly. Its upper limit shows only when the wave is solved for."""
    value = DEFAULT_ENERGY if energy is None else exact(energy, "the energy")
    least = LEAST[ENERGY.name]
    if value < least:
        cause = "no wave has" if value <= 0 else "too small a wave has"
        peak = f", about {_PEAK_ENERGY}" if on_water else ""
        raise InputError(
            f"{cause} the energy {brief(value)}: it must be from {brief(least)} "
            f"up to the maximum over all Stokes waves{peak}"
        )
    return value


def _checked_steepness(steepness: Number, on_water: bool) -> Fraction:
    """The steepness, exactly. For other equations than water's, its upper limit shows when the wave is solved for."""
    value = exact(steepness, "the steepness")
    least = LEAST[STEEPNESS.name]
    if not on_water and value < least:
        raise InputError(f"the steepness must be at least {brief(least)}, not {brief(value)}")
    if on_water and not least <= value <= LARGEST_STEEPNESS:
        raise InputError(
            f"the steepness must be from {brief(least)} to {brief(LARGEST_STEEPNESS)}, not {brief(value)}: "
            f"no wave is steeper than about {_LIMITING_STEEPNESS}"
        )
    return value


def bond_number(bond: Number) -> Fraction:
    """A Bond number, exactly. How small it may be depends on the wave and the solver."""
    value = exact(bond, "the Bond number")
    if not 0 < value <= LARGEST_BOND:
        raise InputError(f"the Bond number must be positive and at most {LARGEST_BOND}, not {brief(value)}")
    return value
