"""The Stokes wave on which the ripples ride, and the guesses at a nonlinear wave that it gives."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from asymkit import limits
from asymkit.errors import InputError
from asymkit.inputs import brief, rounded_up
from asymkit.numeric.arrays import Array
from asymkit.numeric.checked import CheckedReal
from asymkit.numeric.collocation import System
from asymkit.numeric.fourier import Grid, fast_size
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.waves.constants.resonance import Phase, phase, ripple_scale
from asymkit.waves.equations import B, Equations
from asymkit.waves.parameters import LARGEST_BOND, LEAST, Selection
from asymkit.waves.stokes.accuracy import GUARD_DIGITS
from asymkit.waves.stokes.cold_start import DOUBLE_E_FOLDS, branch_distance, cold_start
from asymkit.waves.stokes.formulation import SurfaceFlow, formulation
from asymkit.waves.stokes.measures import ENERGY
from asymkit.waves.stokes.perturbation import terms_in_doubles
from asymkit.waves.stokes.refinement import E_FOLDS_PER_DIGIT, DiscreteWave, Refiner

ROUGH_DIGITS = 5
"""Digits of the waves on the way to the one that is wanted, each of which is only a guess for the next."""

_SHORTEST_RIPPLE = 1000
"""The greatest ripple wavenumber. Twice as many modes are factorised."""

_STEEPEST = "0.139"
"""The steepness on water at which the Stokes wave alone fills the uniform grid, as the refusal quotes it."""

_GUESS_TERMS = 3
"""Terms of the series in a guess. No term holds the ripple, which soon becomes the larger error."""

_DIRECT_MODES = 320
"""Up to this many modes the Jacobian is factorised whole. Beyond that, GMRES is used."""

_SPARE_BLOCK = 32
"""The preconditioner factorises the modes up to the ripple's second harmonic, and this many more."""

_LOWER_ENERGIES = (0.85, 0.7, 0.55, 0.4, 0.25, 0.1, 0.01)
"""Shares of the energy at which a search may start. The fewer the ripples, the lower the series needs it to be."""

_LARGEST_OFFSET = math.pi / 2
"""Of G₀, in a count of the ripples: half a ripple. On water it is passed just above the energy 0.9."""

_SPARE_ENERGY_DIGITS = 50
"""The energy has twice the digits asked for and this many more, to outlast the rising accuracies of `confirm`."""


@dataclass(frozen=True, eq=False)
class Background:
    """What the full problem's waves share at every Bond number. It can be sent to other processes.

    Attributes
    ----------
    selection
        The Stokes wave.
    energy
        Its energy, which every wave keeps: exact, or a double if another measure chose the wave.
    grid, terms
        The first terms of the series in B, in doubles, and their stretched grid.
    distance
        Roughly 2π Im f*.
    ripple_scale
        B times the greatest wavenumber of the ripple, in cycles per unit of φ.
    phase
        The phase G of the ripples.
    """

    selection: Selection
    energy: Any
    grid: Grid
    terms: tuple[Array, ...]
    distance: float
    ripple_scale: float
    phase: Phase

    @property
    def equations(self) -> Equations:
        return self.selection.equations

    @property
    def tally(self) -> Phase:
        """A phase by which to count the ripples. G₀ is infinite at the greatest energy, so it is held within bounds."""
        offset = float(self.phase.G0)
        if abs(offset) <= _LARGEST_OFFSET:
            return self.phase
        return replace(self.phase, G0=CheckedReal(math.copysign(_LARGEST_OFFSET, offset), 1))

    def lower_energies(self) -> Iterator["Background"]:
        """Less steep waves of the same equations, in the order of falling energy."""
        for share in _LOWER_ENERGIES:
            energy = rounded_up(share * float(self.energy))
            if energy >= LEAST[ENERGY.name]:
                yield stokes_background(Selection(ENERGY.name, energy, self.equations))

    def check(self, bond: Fraction) -> None:
        """Refuse a Bond number whose ripples cannot be resolved."""
        least = rounded_up(self.ripple_scale / _SHORTEST_RIPPLE)
        if bond < least:
            raise InputError(
                f"the ripples at the Bond number {brief(bond)} are too short to resolve: "
                f"for this wave it must be from {brief(least)} to {LARGEST_BOND}"
            )

    def system(self, bond: Any) -> System:
        """The equations at this Bond number, on enough modes for `ROUGH_DIGITS`.

        Ripples are shortest at the trough, so nodes gathered at the crest would not help, and the grid is uniform.
        """
        second_harmonic = 2 * self.ripple_scale / float(bond)
        # The Stokes wave spreads each harmonic of the ripple over the width of its own spectrum.
        modes = second_harmonic + E_FOLDS_PER_DIGIT * ROUGH_DIGITS / self.distance
        return System(
            formulation(self.equations, ENERGY, capillary=True),
            Grid(fast_size(min(modes, limits.RIPPLE_MODES))),
            target=self.energy,
            parameters={B: bond},
            direct=_DIRECT_MODES,
            block=fast_size(second_harmonic + _SPARE_BLOCK),
        )

    def smooth_guess(self, bond: Any) -> DiscreteWave:
        """The series without its ripple, up to its least term."""
        terms = [vector * float(bond) ** n for n, vector in enumerate(self.terms)]
        sizes = [np.abs(term[1:]).sum() for term in terms]
        least = int(np.argmin(sizes))
        total = np.asarray(sum(terms[: least + 1]))
        system = self.system(bond)
        stretched = DiscreteWave(replace(system, grid=self.grid), total)
        return stretched.on(system.grid)

    def departure(self, wave: DiscreteWave) -> float:
        """How far θ is from the series, relative to the series. It is roughly the size of the ripple."""
        smooth = self.smooth_guess(wave.system.parameters[B]).on(wave.grid).x[1:]
        return float(np.linalg.norm(wave.x[1:] - smooth) / np.linalg.norm(smooth))

    def refiner(self, wave: DiscreteWave, digits: float) -> Refiner:
        """A refiner of `wave` whose energy is exact enough for `digits`."""
        if self.selection.exact_energy is not None:
            return Refiner(*wave)
        accuracy = 2 * digits + _SPARE_ENERGY_DIGITS
        with working_precision(accuracy + GUARD_DIGITS):
            stokes = Refiner(*cold_start(self.selection)).at(accuracy)
            energy = to_mp(SurfaceFlow(self.equations, stokes.grid, stokes.x).read(ENERGY))
        return Refiner(replace(wave.system, target=energy), wave.x)


@lru_cache(maxsize=32)
def stokes_background(selection: Selection) -> Background:
    """The Stokes wave and its first corrections."""
    distance = branch_distance(selection)
    if DOUBLE_E_FOLDS / distance > limits.RIPPLE_MODES:
        raise InputError(
            f"this wave is too steep to carry ripples on {limits.RIPPLE_MODES} evenly spaced modes: "
            f"{selection.below_steepness(_STEEPEST)}"
        )
    stokes = cold_start(selection)
    state = SurfaceFlow(selection.equations, stokes.grid, stokes.x)
    return Background(
        selection,
        energy=selection.exact_energy or float(state.read(ENERGY)),
        grid=stokes.grid,
        terms=terms_in_doubles(selection, _GUESS_TERMS),
        distance=distance,
        ripple_scale=ripple_scale(state),
        phase=phase(selection),
    )
