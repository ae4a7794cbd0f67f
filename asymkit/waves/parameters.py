"""Which Stokes wave is meant, and the ranges of the parameters."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from asymkit.errors import InputError
from asymkit.inputs import Number, brief, exact
from asymkit.waves.equations import WATER, Equations

DEFAULT_ENERGY = Fraction(2, 5)
LEAST_ENERGY = Fraction(1, 10**10)
STEEPNESS = Fraction(1, 10**6), Fraction(141, 1000)
"""The highest wave has a steepness of about 0.1410635, and a corner that no Fourier series resolves."""
LARGEST_BOND = Fraction(1)


@dataclass(frozen=True)
class Selection:
    """A Stokes wave of these `equations`, by its "energy" or its "steepness"."""

    measure: str
    value: Fraction
    equations: Equations

    def inputs(self) -> dict[str, Any]:
        return {self.measure: self.value}


def select(energy: Number | None, steepness: Number | None, equations: Equations = WATER) -> Selection:
    """Check the choice of wave as far as that is possible without solving for it."""
    if steepness is None:
        value = DEFAULT_ENERGY if energy is None else exact(energy, "the energy")
        if value < LEAST_ENERGY:
            cause = "no wave has" if value <= 0 else "too small a wave has"
            raise InputError(
                f"{cause} the energy {brief(value)}: it must be from {brief(LEAST_ENERGY)} "
                "up to the maximum over all Stokes waves, about 1.019"
            )
        return Selection("energy", value, equations)
    if energy is not None:
        raise InputError("give either the energy or the steepness, not both")
    value = exact(steepness, "the steepness")
    if not STEEPNESS[0] <= value <= STEEPNESS[1]:
        raise InputError(
            f"the steepness must be from {brief(STEEPNESS[0])} to {brief(STEEPNESS[1])}, not {brief(value)}: "
            "no wave is steeper than about 0.14106"
        )
    return Selection("steepness", value, equations)


def bond_number(bond: Number) -> Fraction:
    """A Bond number, exactly. How small it may be depends on the wave and the solver."""
    value = exact(bond, "the Bond number")
    if not 0 < value <= LARGEST_BOND:
        raise InputError(f"the Bond number must be positive and at most {LARGEST_BOND}, not {brief(value)}")
    return value
