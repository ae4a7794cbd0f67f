"""The model's coefficients as Fourier series, by power of B. They depend on the wave but not on B.

The order-N model (3.4) is a linear equation and a linear condition for the remainder q̄ and the eigenvalue F̄:

    Σⱼ aⱼ (-i d/dφ)ʲ q̄ + e F̄ = r,        ∫ [Σⱼ cⱼ (-i d/dφ)ʲ q̄ + g F̄] dφ = ∫ s dφ.

Each coefficient is a polynomial in B, made from the first N terms of the full problem's series.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import flint
import numpy as np
import sympy as sp

from asymkit import limits
from asymkit.algebra.expansion import powers_of
from asymkit.algebra.jets import term
from asymkit.errors import InputError
from asymkit.inputs import brief, rounded_up
from asymkit.numeric.arrays import Array, doubles, is_fine, midpoints
from asymkit.numeric.banded import EIGENVALUE, FORCING, Pencil, centred, half_width, window
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import to_arb, to_mp, working_precision
from asymkit.waves.constants.resonance import ripple_scale
from asymkit.waves.equations import B, F, q, theta
from asymkit.waves.model.regularity import largest_bond
from asymkit.waves.parameters import Selection
from asymkit.waves.stokes.cold_start import branch_distance, uniform_wave
from asymkit.waves.stokes.formulation import SurfaceFlow
from asymkit.waves.stokes.perturbation import FullSeries, expand_full
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.energy import energy_condition
from asymkit.waves.theory.model import Truncation, model
from asymkit.waves.theory.remainder import Fbar, Linear

WIDEST_BAND = 3000
"""Diagonals on each side. It bounds the factorisation's memory near a gigabyte."""

_STEEPEST = "0.136"
"""The steepness on water at which the band reaches that width, as the refusal quotes it."""

_BAND_DIGITS = 16
"""The band holds the modes of the coefficients down to the rounding of a double."""

_BAND_E_FOLDS = 40
"""Those digits as a power of e, rounded up. The band is about this wide, over 2π Im f*."""

_SPARE_DIGITS = 2
"""The coefficients hold derivatives of the terms, which are less accurate than the terms are."""


class Place(NamedTuple):
    """Where a function stands in the model: its slot in a `Pencil`, and the power of B that multiplies it."""

    slot: int
    power: int


Pieces = Mapping[Place, Array]
"""The functions that make up the equation, or the condition."""


@dataclass(frozen=True, eq=False)
class ModelCoefficients:
    """The model on one Stokes wave, for any B: in balls, or in doubles. It can be sent to other processes.

    Attributes
    ----------
    equation, condition
        Fourier coefficients, centred on k = 0.
    series
        Fₙ, and qₙ and θₙ at the nodes, for n below the order, under "F", "q" and "theta".
    width
        The diagonals on each side that matter in double precision.
    reach
        The modes that matter at the accuracy of these coefficients.
    ripple_scale
        B times the greatest wavenumber of the ripple, in cycles per unit of φ.
    largest_bond
        The Bond number up to which the equation is regular.
    terms
        The terms that the coefficients were evaluated on, until they are rounded to doubles or pickled.
    """

    equation: Pieces
    condition: Pieces
    series: Mapping[str, Array]
    width: int
    reach: int
    ripple_scale: float
    largest_bond: float
    terms: FullSeries | None

    def __getstate__(self) -> dict[str, Any]:
        """python-flint's balls cannot be pickled, so they travel as mpmath numbers."""
        return _with_numbers(to_mp, vars(self)) | {"terms": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(_with_numbers(to_arb, state))

    @property
    def fine(self) -> bool:
        """Whether they are in balls."""
        return is_fine(self.series["F"])

    def in_doubles(self) -> "ModelCoefficients":
        """Rounded to doubles, and cut to the modes that matter."""

        def cut(pieces: Pieces) -> Pieces:
            return {place: doubles(window(modes, -self.reach, self.reach)) for place, modes in pieces.items()}

        series = {name: doubles(values) for name, values in self.series.items()}
        return replace(self, equation=cut(self.equation), condition=cut(self.condition), series=series, terms=None)

    def check(self, bond: Fraction) -> None:
        """Refuse a Bond number at which the model cannot be solved."""
        # The ripple's greatest wavenumber may take half of the modes.
        least = rounded_up(2 * self.ripple_scale / limits.RIPPLE_MODES)
        if least <= bond <= self.largest_bond:
            return
        if self.largest_bond < least:
            raise InputError(
                "the model cannot be solved on this wave at any Bond number, because the coefficient of its highest "
                "derivative vanishes on the surface before the ripples are long enough to resolve. The corrections "
                "to a Stokes wave grow without bound as its energy nears the maximum: choose a less steep wave"
            )
        if bond < least:
            cause = "its ripples are too short to resolve"
        else:
            cause = "the coefficient of the model's highest derivative vanishes on the surface"
        raise InputError(
            f"the model cannot be solved at the Bond number {brief(bond)}, because {cause}: "
            f"for this wave it must be from {brief(least)} to {self.largest_bond:.3g}"
        )

    def truncated_series(self, name: str, bond: Any) -> Any:
        """The sum in (3.1) for "F", "q" or "theta", without the remainder."""
        return sum(values * bond**n for n, values in enumerate(self.series[name]))

    def pencil(self, bond: Any, low: int, high: int) -> Pencil:
        """The system at one Bond number, on the modes from `low` to `high`."""
        return Pencil(_summed(self.equation, bond), _summed(self.condition, bond), low, high)

    def pencils_by_power(self) -> dict[int, Pencil]:
        """The part of the system with each power of B, on the modes that matter."""
        pencils = {}
        for power in {place.power for place in [*self.equation, *self.condition]}:
            equation = _with_power(self.equation, power)
            condition = _with_power(self.condition, power)
            pencils[power] = Pencil(equation, condition, -self.reach, self.reach)
        return pencils


def _summed(pieces: Pieces, bond: Any) -> dict[int, Array]:
    """Each slot's polynomial in B, evaluated."""
    slots: dict[int, Array] = {}
    for (slot, power), modes in pieces.items():
        slots[slot] = slots.get(slot, 0) + modes * bond**power
    return slots


def _with_power(pieces: Pieces, power: int) -> dict[int, Array]:
    """Each slot's coefficient of one power of B."""
    return {place.slot: modes for place, modes in pieces.items() if place.power == power}


def _mapped(function: Callable[[Any], Any], values: Array) -> Array:
    """`function` of each entry, unless the entries are doubles."""
    return np.frompyfunc(function, 1, 1)(values) if is_fine(values) else values


def _with_numbers(convert: Callable[[Any], Any], fields: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of a `ModelCoefficients`, with the numbers in their arrays converted."""
    converted = dict(fields)
    for name in ("equation", "condition", "series"):
        converted[name] = {key: _mapped(convert, values) for key, values in fields[name].items()}
    return converted


class _Compiled:
    """A derived equation, times `factor`, ready to be evaluated piece by piece."""

    def __init__(self, linear: Linear, factor: sp.Expr) -> None:
        slots = {FORCING: linear.forcing}
        for unknown, coefficient in linear.coefficients.items():
            if unknown == Fbar:
                slots[EIGENVALUE] = coefficient
            else:
                # Slot j multiplies (-i d/dφ)ʲ q̄.
                slots[unknown.order] = coefficient * sp.I**unknown.order
        pieces = {}
        for slot, coefficient in slots.items():
            for power, piece in powers_of(coefficient, B).items():
                pieces[Place(slot, int(power))] = factor * piece
        self._places = list(pieces)
        self.kernel = Kernel(list(pieces.values()), linear.definitions)

    def at_nodes(self, terms: FullSeries, fields: Mapping[sp.Symbol, Any]) -> Pieces:
        """The pieces, from the `fields` of the terms."""
        return dict(zip(self._places, terms.evaluate(self.kernel, fields), strict=True))


@cache
def _equation(truncation: Truncation) -> _Compiled:
    """(3.4a). It is odd, so it needs a factor -i for its Fourier coefficients to be real."""
    return _Compiled(model(truncation), -sp.I)


@cache
def _condition(truncation: Truncation, published: bool) -> _Compiled:
    """The integrand of (3.4b). It is even, so its Fourier coefficients are real as it stands."""
    return _Compiled(energy_condition(truncation, published), sp.S.One)


def model_refiner(selection: Selection) -> Refiner:
    """The Stokes wave on a uniform grid, if the model's band for it is narrow enough."""
    if _BAND_E_FOLDS / branch_distance(selection) > WIDEST_BAND:
        raise InputError(
            "this wave is too steep for the model, whose coefficients would need more than "
            f"{WIDEST_BAND} Fourier modes: {selection.below_steepness(_STEEPEST)}"
        )
    return Refiner(*uniform_wave(selection))


def _spectra(at_nodes: Pieces) -> Pieces:
    return {place: midpoints(centred(values)) for place, values in at_nodes.items()}


def _truncated_terms(fields: Mapping[sp.Symbol, Any], order: int) -> dict[str, Array]:
    """Fₙ, qₙ and θₙ by name, with a row for each n below `order`."""
    series = {}
    for unknown in (F, q, theta):
        rows = np.array([fields[term(unknown, n)] for n in range(order)])
        series[str(unknown)] = _mapped(flint.arb.mid, rows)
    return series


def model_coefficients(refiner: Refiner, truncation: Truncation, published: bool, digits: float) -> ModelCoefficients:
    """Evaluate the derived coefficients on the first terms of the series, to `digits`."""
    terms = expand_full(refiner, truncation.equations, truncation.order, digits + _SPARE_DIGITS)
    with working_precision(terms.precision):
        compiled_equation = _equation(truncation)
        compiled_condition = _condition(truncation, published)
        fields = terms.fields_for(compiled_equation.kernel, compiled_condition.kernel)
        at_nodes = compiled_equation.at_nodes(terms, fields)
        equation = _spectra(at_nodes)
        condition = _spectra(compiled_condition.at_nodes(terms, fields))
        series = _truncated_terms(fields, truncation.order)
    derivatives = [place for place in at_nodes if place.slot not in (EIGENVALUE, FORCING)]
    highest = max(place.slot for place in derivatives)
    of_highest = {place.power: at_nodes[place] for place in derivatives if place.slot == highest}
    stokes = SurfaceFlow(terms.equations, terms.grid, doubles(terms.vectors[0]))
    return ModelCoefficients(
        equation,
        condition,
        series,
        width=max(half_width(equation[place], _BAND_DIGITS) for place in derivatives),
        reach=max(half_width(modes, digits) for modes in equation.values()),
        ripple_scale=ripple_scale(stokes),
        largest_bond=largest_bond(of_highest, terms.equations),
        terms=terms,
    )
