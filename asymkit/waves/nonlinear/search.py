"""Finding a nonlinear wave in double precision, by continuation from one that is easy to guess."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from asymkit import limits, progress
from asymkit.errors import ConvergenceError, InputError
from asymkit.inputs import brief, rounded_up
from asymkit.numeric.collocation import System
from asymkit.numeric.continuation import follow
from asymkit.numeric.fourier import Array, Grid, fast_size
from asymkit.waves.constants.resonance import Phase, phase
from asymkit.waves.equations import B, Equations
from asymkit.waves.parameters import LARGEST_BOND, Selection
from asymkit.waves.stokes.cold_start import branch_distance
from asymkit.waves.stokes.formulation import State, formulation
from asymkit.waves.stokes.perturbation import first_terms
from asymkit.waves.stokes.refinement import resolve

Solved = tuple[System, Array]
_ROUGH = 5
_SHORTEST_RIPPLE = 1000
"""The greatest ripple wavenumber. Twice as many modes are factorised."""


@dataclass(frozen=True, eq=False)
class FullBase:
    """What every Bond number shares. It can be sent to other processes."""

    selection: Selection
    equations: Equations
    energy: Any
    grid: Grid
    vectors: tuple[Array, ...]
    """The first terms of the series."""
    distance: float
    ripple: float
    """B times the greatest wavenumber of the ripple."""
    phase: Phase

    def check(self, bond: Fraction) -> None:
        """Refuse a Bond number whose ripples cannot be resolved."""
        least = rounded_up(self.ripple / _SHORTEST_RIPPLE)
        if bond < least:
            raise InputError(
                f"the ripples at the Bond number {brief(bond)} are too short to resolve: "
                f"for this wave it must be from {brief(least)} to {LARGEST_BOND}"
            )

    def system(self, bond: Any, modes: float) -> System:
        """Ripples are as short at the trough as anywhere, so the grid is uniform."""
        block = fast_size(2 * self.ripple / float(bond) + 32)
        grid = Grid(fast_size(min(modes, limits.RIPPLE_MODES)))
        return System(formulation(self.equations, "energy", True), grid, self.energy, {B: bond}, 320, block)

    def smooth(self, bond: Any) -> Solved:
        """The series without its ripple, up to its least term, as a guess."""
        system = self.system(bond, 2 * self.ripple / float(bond) + 2.3 * _ROUGH / self.distance)
        terms = [vector * float(bond) ** n for n, vector in enumerate(self.vectors)]
        total = sum(terms[: 1 + int(np.argmin([np.abs(term[1:]).sum() for term in terms]))])
        return replace(system, grid=self.grid).on(system.grid, np.asarray(total))


@lru_cache(maxsize=8)
def full_base(selection: Selection) -> FullBase:
    """The Stokes wave and its first corrections."""
    distance = branch_distance(selection)
    if 30 / distance > limits.RIPPLE_MODES:
        raise InputError(
            f"this wave is too steep to carry ripples on {limits.RIPPLE_MODES} evenly spaced modes: "
            "the steepness must be below about 0.139"
        )
    grid, vectors = first_terms(selection, 3)
    measures = State(selection.equations, grid, vectors[0]).measures()
    energy = selection.value if selection.measure == "energy" else float(measures["energy"])
    ripple = float(measures["F"] ** 2 * measures["q_trough"]) / (2 * math.pi)
    return FullBase(selection, selection.equations, energy, grid, vectors, distance, ripple, phase(selection))


def _rough(system: System, guess: Array) -> Solved:
    system, x = resolve(system, guess, _ROUGH, limits.RIPPLE_MODES // 4, iterations=12)
    if x[0] <= 0 or x[1] >= 0:
        raise ConvergenceError("Newton's method left for another family of waves")
    return system, x


def _along_branch(base: FullBase, bond: Fraction, count: int) -> tuple[Solved, str]:
    """From the middle of the branch between two resonances, where the ripples are least."""
    middle, wanted = count + 0.5, base.phase.count(bond)
    if math.isinf(base.phase.bond(middle)):
        raise ConvergenceError("there is no such branch")

    def step(ripples: float, solved: Solved) -> Solved:
        system, x = _rough(replace(solved[0], parameters={B: base.phase.bond(ripples)}), solved[1])
        # A long step can land on another branch; a short one changes the slope only a little.
        change = np.abs(x - solved[0].on(system.grid, solved[1])[1])[1:].sum()
        if change > 0.1 * np.abs(x[1:]).sum():
            raise ConvergenceError("the step left the branch")
        return system, x

    if abs(wanted - middle) < 0.2:
        solved = _rough(*base.smooth(bond))
    else:
        solved = follow(step, _rough(*base.smooth(base.phase.bond(middle))), middle, wanted, pieces=2)
    return solved, f"on the branch with {count} to {count + 1} ripples, followed from its middle"


def _from_flat(base: FullBase, bond: Fraction) -> tuple[Solved, str]:
    """From a small wave of the same Bond number, as the energy grows."""
    amplitude = math.sqrt(float(base.energy))
    small = min(amplitude, 0.02)
    guess = np.zeros(fast_size(16))
    guess[:2] = (
        math.sqrt(1 / (2 * math.pi) + 2 * math.pi * float(bond)),
        -0.3 * small / math.sqrt(1 + 40 * float(bond)),
    )
    system, guess = replace(base.system(bond, 16), target=small**2).on(base.smooth(bond)[0].grid, guess)

    def step(size: float, solved: Solved) -> Solved:
        scaled = solved[1] * size / math.sqrt(solved[0].target)
        scaled[0] = solved[1][0]
        return _rough(replace(solved[0], target=size**2), scaled)

    solved = follow(step, _rough(system, guess), small, amplitude)
    return solved, "followed from a small wave of this Bond number, as its energy grows"


def find(base: FullBase, bond: Fraction) -> tuple[Solved, str]:
    """A solution in doubles, and how it was reached."""
    base.check(bond)
    count = base.phase.count(bond)
    own = math.floor(count)
    # Nonlinearity shifts a resonance, so the branch from its other side may be the one that reaches here.
    neighbour = own + (1 if count - own > 0.5 else -1)
    routes = [lambda k=k: _along_branch(base, bond, k) for k in (own, neighbour) if k >= 2]
    for route in [*routes, *([lambda: _from_flat(base, bond)] if own < 8 else [])]:
        progress.report("solving the nonlinear problem")
        try:
            (system, x), how = route()
            return resolve(replace(system, target=base.energy, parameters={B: bond}), x, 14, limits.RIPPLE_MODES), how
        except ConvergenceError:
            continue
    raise ConvergenceError(
        f"no wave was found at the Bond number {brief(bond)} (sin G = {float(base.phase.sine(bond)):.2g}): "
        "near a resonance, or where the ripples are large, the branches fold back; `asymkit branch` follows them"
    )
