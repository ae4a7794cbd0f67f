"""The order-N model (3.4), solved as the linear system that it is: in doubles, or to any precision."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from asymkit import limits
from asymkit.errors import ConvergenceError
from asymkit.inputs import Number, brief, choice
from asymkit.numeric.checked import CheckedReal, confirm, first_accuracies, with_error
from asymkit.numeric.precision import working_precision
from asymkit.results import UNLISTED, Columns, Result, record
from asymkit.turns import own_turn
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.model.coefficients import ModelCoefficients, model_coefficients, model_refiner
from asymkit.waves.model.linear_system import Remainder, solve_remainder
from asymkit.waves.model.profile import ModelProfile, model_profile
from asymkit.waves.model.smallness import smallness_warnings
from asymkit.waves.parameters import Selection, bond_number, select
from asymkit.waves.stokes.refinement import DOUBLE_DIGITS
from asymkit.waves.theory.model import Truncation

ENERGY_CONDITIONS = ("derived", "published")

TAIL_DIGITS = 16
"""A solution in doubles takes modes until they have fallen to the level of rounding."""

_COEFFICIENT_DIGITS = 17
"""Digits of the coefficients for a solution in doubles: enough for the last bit."""

_SUM_ROUNDING = 1e-15
"""The relative error of adding the remainder to the truncated series: a few units in the last place."""

_GUARD = 6
"""Digits beyond those asked for, in the first of two runs. Near a resonance the system loses some."""

_PROFILE_PRECISION = 20
"""Digits for the sums in balls that a profile then rounds to doubles."""


@dataclass(frozen=True)
class ModelSolution(Result):
    """A solution of the order-N model. q̄ is the mean of the solutions for a = ±1.

    Attributes
    ----------
    F
        The Froude number: the first N terms of its series, plus `Fbar`.
    Fbar
        The eigenvalue F̄.
    qbar_trough
        The remainder q̄ at φ = 1/2.
    q_trough
        The speed there: the first N terms of its series, plus `qbar_trough`.
    modes
        The number of Fourier modes of q̄.
    residual
        The largest defect of the linear system, relative to the forcing.
    profile
        The wave and its remainder over one period, in doubles.
    warnings
        One if the correction to the Stokes wave is not small. The numbers then solve the model, but not the wave.
    """

    F: CheckedReal
    Fbar: CheckedReal
    qbar_trough: CheckedReal
    q_trough: CheckedReal
    modes: int
    residual: CheckedReal
    profile: ModelProfile = field(metadata=UNLISTED)
    warnings: tuple[str, ...] = ()

    _picture = "waves:wave"

    def _table(self) -> Columns:
        return self.profile._table()


class CheckedRemainder(NamedTuple):
    """The numbers and warnings of a `ModelSolution` by name, and the remainder that they were read from."""

    values: dict[str, Any]
    remainder: Remainder


def is_published(energy_condition: str) -> bool:
    """Check the name of an energy condition, and say whether it is that of the paper's program."""
    return choice(energy_condition, ENERGY_CONDITIONS, "energy condition") == "published"


def model_inputs(truncation: Truncation, published: bool) -> dict[str, Any]:
    """The choice of model, for the record of a result."""
    return {**truncation.inputs(), "energy_condition": "published" if published else "derived"}


@lru_cache(maxsize=8)
def coefficients_in_doubles(selection: Selection, truncation: Truncation, published: bool) -> ModelCoefficients:
    """Coefficients that are right to the last bit of a double."""
    in_balls = model_coefficients(model_refiner(selection), truncation, published, _COEFFICIENT_DIGITS)
    return in_balls.in_doubles()


def in_double_precision(coefficients: ModelCoefficients, bond: Fraction) -> CheckedRemainder:
    """One banded solve, with each value cut to the digits that its error bound leaves."""
    remainder = solve_remainder(coefficients, bond, TAIL_DIGITS)
    bounds = remainder.error_bounds()
    values = {}
    for name, value in remainder.values().items():
        error = bounds[name] + _SUM_ROUNDING * abs(value)
        values[name] = with_error(value, error, DOUBLE_DIGITS)
        if values[name] is None:
            raise ConvergenceError(
                f"double precision leaves no digit of the model's solution at the Bond number {brief(bond)}: "
                "ask for digits"
            )
    return CheckedRemainder(values | remainder.quality() | {"warnings": smallness_warnings(remainder)}, remainder)


class CoefficientsByAccuracy:
    """The model's coefficients at each working accuracy, computed once. They can be sent to other processes."""

    def __init__(self, selection: Selection, truncation: Truncation, published: bool) -> None:
        self._selection = selection
        self._truncation = truncation
        self._published = published
        self._known: dict[int, ModelCoefficients] = {}

    def at(self, working: int) -> ModelCoefficients:
        """The coefficients to `working` digits."""
        if working not in self._known:
            # A new refiner each time, so that they do not depend on which accuracies were asked for before.
            refiner = model_refiner(self._selection)
            self._known[working] = model_coefficients(refiner, self._truncation, self._published, working)
        return self._known[working]

    def prepare(self, digits: int) -> None:
        """Compute the coefficients that every solution to `digits` needs."""
        for working in first_accuracies(digits, _GUARD):
            self.at(working)


def to_digits(coefficients: CoefficientsByAccuracy, bond: Fraction, digits: int) -> CheckedRemainder:
    """Refined solutions at two accuracies, which must agree."""
    runs = []

    def compute(working: int) -> dict[str, Any]:
        remainder = solve_remainder(coefficients.at(working), bond, working)
        # The defect must be taken within this run's precision.
        runs.append(CheckedRemainder(remainder.quality(), remainder))
        return remainder.values()

    values = confirm(compute, digits, _GUARD)
    quality, finest = runs[-1]
    return CheckedRemainder(values | quality | {"warnings": smallness_warnings(finest)}, finest)


@own_turn()
def solve_model(
    bond: Number,
    *,
    energy: Number | None = None,
    steepness: Number | None = None,
    digits: int | None = None,
    order: int = 2,
    energy_condition: str = "derived",
    extra_orders: int = 0,
    whole_forcing: bool = False,
    equations: Equations = WATER,
) -> ModelSolution:
    """Solve the order-N model at one Bond number.

    Parameters
    ----------
    bond
        The Bond number B.
    energy, steepness
        One of them chooses the Stokes wave, as in `solve_stokes`. The default is an energy of 0.4.
    digits
        Significant digits of each value. Without them it works in double precision, and each value keeps the
        digits that its error bound allows.
    order
        N, the number of terms of the series that come before the remainder.
    energy_condition
        The "derived" one, or the one in the paper's "published" program.
    extra_orders
        How many more orders of B the coefficients keep than (3.4a) does.
    whole_forcing
        Whether to keep the whole O(B^N) forcing, and not only the part that dominates as N grows.
    equations
        The governing equations.

    Returns
    -------
    ModelSolution
        The eigenvalue, the remainder at the trough, the profile, and a warning if the correction is not small.

    Raises
    ------
    InputError
        If an argument is out of range, the wave is too steep, or the model cannot be solved at this Bond number.
    UnsupportedError
        If changed equations fail a condition of the method.
    ConvergenceError
        If the solution cannot be resolved, or double precision leaves no digit of it.

    Examples
    --------
    >>> solve_model(0.00133, digits=6).qbar_trough
    -0.0203932
    """
    selection = select(energy, steepness, equations)
    number = bond_number(bond)
    digits = None if digits is None else limits.DIGITS.check(digits)
    truncation = Truncation(order, extra_orders, whole_forcing, equations)
    published = is_published(energy_condition)

    in_doubles = coefficients_in_doubles(selection, truncation, published)
    in_doubles.check(number)
    if digits is None:
        values, remainder = in_double_precision(in_doubles, number)
    else:
        values, remainder = to_digits(CoefficientsByAccuracy(selection, truncation, published), number, digits)
    with working_precision(_PROFILE_PRECISION):
        profile = model_profile(remainder, selection.equations)
    inputs = record(**selection.inputs(), bond=number, digits=digits, **model_inputs(truncation, published))
    return ModelSolution(inputs, **values, profile=profile)
