"""The model's coefficients as Fourier series, by power of B. They depend on the wave but not on B."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import Any

import flint
import numpy as np
import sympy as sp

from asymkit import limits
from asymkit.algebra.expansion import powers_of
from asymkit.algebra.jets import term
from asymkit.errors import InputError
from asymkit.inputs import brief, rounded_up
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.banded import EIGENVALUE, FORCING, Pencil, centred, half_width, window
from asymkit.numeric.fourier import Array, doubles, is_fine, midpoints
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import to_arb, to_mp, working_precision
from asymkit.waves.equations import B, F, q, theta
from asymkit.waves.parameters import LARGEST_BOND, Selection
from asymkit.waves.stokes.cold_start import branch_distance, uniform_wave
from asymkit.waves.stokes.perturbation import Terms, expand
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.energy import energy_condition
from asymkit.waves.theory.model import Truncation, model
from asymkit.waves.theory.remainder import Linear

Pieces = Mapping[tuple[int, int], Array]
"""Coefficient functions by slot and by power of B."""

WIDEST_BAND = 3000
"""Diagonals on each side. It bounds the factorisation's memory near a gigabyte."""


@cache
def _kernel(truncation: Truncation, published: bool, part: str) -> tuple[list[tuple[int, int]], Kernel]:
    """The equation is odd and the integrand even, so only the equation needs a factor to make it real."""
    linear: Linear = model(truncation) if part == "equation" else energy_condition(truncation, published)
    phase = -sp.I if part == "equation" else 1
    slots = {FORCING: linear.forcing}
    for unknown, value in linear.coefficients.items():
        slot = getattr(unknown, "order", EIGENVALUE)
        slots[slot] = value * sp.I ** max(slot, 0)
    pieces = {(slot, int(k)): phase * v for slot, value in slots.items() for k, v in powers_of(value, B).items()}
    return list(pieces), Kernel(list(pieces.values()), linear.definitions)


@dataclass(frozen=True, eq=False)
class ModelBase:
    """In balls, or after `in_doubles` in a form that can be sent to other processes."""

    equation: Pieces
    condition: Pieces
    regular: Mapping[str, Array]
    """F_n, and q_n and θ_n at the nodes, for n below the order."""
    width: int
    """Diagonals that matter in double precision."""
    reach: int
    """Modes that matter at the accuracy of this base."""
    ripple: float
    """B times the greatest wavenumber of the ripple."""
    largest_bond: float
    terms: Terms | None
    """The terms that the coefficients were evaluated on, until the base is rounded to doubles."""

    def __reduce__(self) -> tuple[Any, ...]:
        """python-flint's balls cannot be pickled, so they travel as mpmath numbers."""
        arrays = [
            {key: _mapped(to_mp, v) for key, v in p.items()} for p in (self.equation, self.condition, self.regular)
        ]
        return _restored, (arrays, (self.width, self.reach, self.ripple, self.largest_bond))

    def in_doubles(self) -> "ModelBase":
        def cut(pieces: Pieces) -> Pieces:
            return {key: doubles(window(f, -self.reach, self.reach)) for key, f in pieces.items()}

        regular = {name: doubles(values) for name, values in self.regular.items()}
        return replace(self, equation=cut(self.equation), condition=cut(self.condition), regular=regular, terms=None)

    def check(self, bond: Fraction) -> None:
        """Refuse a Bond number at which the model cannot be solved."""
        least = rounded_up(2 * self.ripple / limits.RIPPLE_MODES)
        if not least <= bond <= self.largest_bond:
            cause = (
                "its ripples are too short to resolve"
                if bond < least
                else "the coefficient of the model's highest derivative vanishes on the surface"
            )
            raise InputError(
                f"the model cannot be solved at the Bond number {brief(bond)}, because {cause}: "
                f"for this wave it must be from {brief(least)} to {self.largest_bond:.3g}"
            )

    def sum(self, name: str, bond: Any) -> Any:
        """The truncated series of "F", "q" or "theta"."""
        return sum(values * bond**n for n, values in enumerate(self.regular[name]))

    def pencil(self, bond: Any, low: int, high: int) -> Pencil:
        """The system at one Bond number."""
        slots: tuple[dict[int, Array], dict[int, Array]] = {}, {}
        for total, pieces in zip(slots, (self.equation, self.condition), strict=True):
            for (slot, power), values in pieces.items():
                total[slot] = total.get(slot, 0) + values * bond**power
        return Pencil(*slots, low, high)

    def order(self, power: int, low: int, high: int) -> Pencil:
        """The terms with one power of B."""
        parts = ({s: v for (s, k), v in p.items() if k == power} for p in (self.equation, self.condition))
        return Pencil(next(parts), next(parts), low, high)

    @property
    def fine(self) -> bool:
        return is_fine(self.regular["F"])


def _mapped(function: Callable[[Any], Any], values: Array) -> Array:
    return np.frompyfunc(function, 1, 1)(values) if is_fine(values) else values


def _restored(arrays: list[Mapping[Any, Array]], sizes: tuple[int, int, float, float]) -> ModelBase:
    equation, condition, regular = ({key: _mapped(to_arb, v) for key, v in part.items()} for part in arrays)
    return ModelBase(equation, condition, regular, *sizes, None)


def model_refiner(selection: Selection, truncation: Truncation) -> Refiner:
    """The Stokes wave on a uniform grid, if the model's band for it is narrow enough."""
    if 40 / branch_distance(selection) > WIDEST_BAND:
        raise InputError(
            "this wave is too steep for the model, whose coefficients would need more than "
            f"{WIDEST_BAND} Fourier modes: the steepness must be below about 0.136"
        )
    return Refiner(*uniform_wave(selection))


def model_base(refiner: Refiner, truncation: Truncation, published: bool, digits: float) -> ModelBase:
    """Evaluate the derived coefficients on the first terms of the series."""
    terms = expand(refiner, truncation.equations, truncation.order, digits + 2)
    with working_precision(terms.precision):
        fields = terms.fields()
        values, spectra = {}, {}
        for part in ("equation", "condition"):
            keys, kernel = _kernel(truncation, published, part)
            values[part] = dict(zip(keys, kernel(fields, BALLS), strict=True))
            spectra[part] = {key: midpoints(centred(v)) for key, v in values[part].items()}
        series = {u: np.array([fields[term(u, n)] for n in range(truncation.order)]) for u in (F, q, theta)}
        regular = {str(u): _mapped(flint.arb.mid, series[u]) for u in series}
    operator = {key: np.asarray(v, dtype=complex) for key, v in values["equation"].items() if key[0] >= 0}
    top = max(slot for slot, _ in operator)
    # The ripple is the fast solution, in which the two highest derivatives balance.
    ripple = np.abs(operator[top - 1, 0] / operator[top, 1]).max() / (2 * np.pi)
    powers = range(max(k for slot, k in operator if slot == top), 0, -1)
    roots = np.roots([operator.get((top, k), np.zeros(1))[0].real for k in powers])
    vanishing = [0.99 * root.real for root in roots if root.real > 0 and root.imag == 0]
    return ModelBase(
        spectra["equation"],
        spectra["condition"],
        regular,
        max(half_width(spectra["equation"][key], 16) for key in operator),
        max(half_width(f, digits) for f in spectra["equation"].values()),
        float(ripple),
        float(f"{min([*vanishing, float(LARGEST_BOND)]):.3g}"),
        terms,
    )
