"""The order-N model, solved as the linear system that it is."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from asymkit import limits
from asymkit.errors import ConvergenceError
from asymkit.inputs import Number, brief, choice
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.banded import FORCING, Factorisation, Pencil
from asymkit.numeric.checked import CheckedReal, confirm, first_accuracies, with_error
from asymkit.numeric.fourier import Array, Grid, doubles, integrated, log_sizes, mirrored
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.newton import refine_linear
from asymkit.numeric.precision import working_precision
from asymkit.results import UNLISTED, Columns, Result, record
from asymkit.waves.equations import WATER, Equations, q, theta, x_phi, y_phi
from asymkit.waves.model.coefficients import ModelBase, model_base, model_refiner
from asymkit.waves.parameters import Selection, bond_number, select
from asymkit.waves.profiles import Profile
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.remainder import angle_remainder, qbar, xi_int

ENERGY_CONDITIONS = ("derived", "published")
_GUARD = 6
_DOUBLE = 17
"""Digits of the coefficients for a solution in double precision."""


@dataclass(frozen=True, eq=False, repr=False)
class ModelProfile(Profile):
    """A profile with the remainder q̄ that it includes."""

    qbar: Array


@dataclass(frozen=True)
class ModelSolution(Result):
    """q̄ is the mean of the solutions for a = ±1. `residual` is the largest defect relative to the forcing."""

    F: CheckedReal
    Fbar: CheckedReal
    qbar_trough: CheckedReal
    q_trough: CheckedReal
    modes: int
    residual: CheckedReal
    profile: ModelProfile = field(metadata=UNLISTED)

    _picture = "waves:wave"

    def _table(self) -> Columns:
        return self.profile._table()


@dataclass(frozen=True, eq=False)
class Remainder:
    """q̄ for a = 1 and F̄ at one Bond number, in the arithmetic of the base."""

    base: ModelBase
    bond: Any
    pencil: Pencil
    x: Array
    factorisation: Factorisation

    @property
    def defect(self) -> Array:
        return self.pencil.apply(self.x) - self.pencil.border(FORCING, self.base.fine)

    def values(self) -> dict[str, Any]:
        trough = self.x @ self.pencil.ends()[1].astype(self.x.dtype)
        return {
            "F": self.base.sum("F", self.bond) + self.x[-1],
            "Fbar": self.x[-1],
            "qbar_trough": trough,
            "q_trough": self.base.sum("q", self.bond)[-1] + trough,
        }

    def quality(self, defect: Array) -> dict[str, Any]:
        relative = log_sizes(defect).max() - log_sizes(self.pencil.border(FORCING, self.base.fine)).max()
        size = f"{10 ** (relative % 1):.1f}e{math.floor(relative)}" if relative > -1e8 else "0"
        return {"modes": len(self.x) - 1, "residual": CheckedReal(Fraction(size), 2)}

    def profile(self, equations: Equations) -> ModelProfile:
        """θ̄ follows from the boundary-integral relation, and the shape from q and θ with zero mean level."""
        modes = len(self.base.regular["q"][0]) - 1
        grid = Grid(modes * math.ceil(max(-4 * self.pencil.low, 256) / modes))

        def fine(values: Array, odd: bool) -> Array:
            period = mirrored(doubles(values), odd)[:-1]
            spread = np.fft.irfft(np.fft.rfft(period), 2 * grid.modes) * grid.modes / modes
            return np.append(spread[grid.modes :], spread[0])

        remainder = self.pencil.at(self.x, grid.phi())
        change = Kernel([angle_remainder(equations).xreplace({xi_int: 0})])
        (turn,) = change({qbar: remainder, q: fine(self.base.regular["q"][0], False)})
        speed = fine(self.base.sum("q", self.bond), False) + remainder.real
        angle = fine(self.base.sum("theta", self.bond), True) + turn.real
        run, rise = Kernel([x_phi, y_phi])({q: speed, theta: angle})
        height = integrated(grid, rise, odd=True)
        height -= (height * run) @ grid.weights() / (run @ grid.weights())
        phi, x, angle = (mirrored(v, odd=True) for v in (grid.phi(), integrated(grid, run), angle))
        return ModelProfile(phi, x, mirrored(height), mirrored(speed), angle, mirrored(remainder.real))


def solve_remainder(base: ModelBase, bond: Fraction, digits: float) -> Remainder:
    """Solve on modes enough for `digits`. The ripple is exp(-χ/B), whose modes are negative."""
    base.check(bond)
    number = BALLS.number(bond) if base.fine else float(bond)
    ripple = base.ripple / float(bond)
    low, high = -int(ripple + base.reach + 0.4 * digits * ripple ** (1 / 3)), base.reach + 8
    while high - low <= limits.MODES and (high - low) * base.width < 5e7:
        pencil = base.pencil(number, low, high)
        solve = Factorisation(pencil.in_doubles() if base.fine else pencil, base.width)
        forcing = pencil.border(FORCING, base.fine)
        x = refine_linear(pencil.apply, forcing, solve, digits) if base.fine else solve(forcing)
        if not np.isfinite(log_sizes(x)).all():
            break
        below, above = (reached < digits - 1 for reached in pencil.tails(x))
        if not (below or above):
            return Remainder(base, number, pencil, x, solve)
        low, high = low - below * (-low // 3), high + above * (high // 3)
    raise ConvergenceError(f"the model's solution at the Bond number {brief(bond)} could not be resolved")


@lru_cache(maxsize=8)
def double_base(selection: Selection, truncation: Truncation, published: bool) -> ModelBase:
    """Coefficients that are right to the last bit of a double."""
    return model_base(model_refiner(selection, truncation), truncation, published, _DOUBLE).in_doubles()


def in_double_precision(base: ModelBase, bond: Fraction) -> tuple[dict[str, Any], Remainder]:
    """One banded solve, with each value cut to the digits that its error bound leaves."""
    found = solve_remainder(base, bond, _DOUBLE - 1)
    defect, values = found.defect, found.values()
    readings = np.array([np.eye(1, len(found.x), len(found.x) - 1)[0], found.pencil.ends()[1]])
    eigenvalue, trough = 2 * found.factorisation.error_bounds(found.x, defect, readings)
    trough += 10 * np.abs(found.x[[0, 1, -3, -2]]).max()
    errors = {"F": eigenvalue, "Fbar": eigenvalue, "qbar_trough": trough, "q_trough": trough}
    known = {name: with_error(value, errors[name] + 1e-15 * abs(value), 13) for name, value in values.items()}
    if any(value is None for value in known.values()):
        raise ConvergenceError(
            f"double precision leaves no digit of the model's solution at the Bond number {brief(bond)}: ask for digits"
        )
    return {**known, **found.quality(defect)}, found


class Bases:
    """The model's base at each working accuracy, computed once. It can be sent to other processes."""

    def __init__(self, selection: Selection, truncation: Truncation, published: bool) -> None:
        self._selection, self._truncation, self._published = selection, truncation, published
        self._bases: dict[int, ModelBase] = {}

    def __getitem__(self, working: int) -> ModelBase:
        if working not in self._bases:
            refiner = model_refiner(self._selection, self._truncation)
            self._bases[working] = model_base(refiner, self._truncation, self._published, working)
        return self._bases[working]

    def prepare(self, digits: int) -> "Bases":
        """Compute now the bases that every solution to `digits` needs."""
        for working in first_accuracies(digits, _GUARD):
            self[working]
        return self


def to_digits(bases: Bases, bond: Fraction, digits: int) -> tuple[dict[str, Any], Remainder]:
    """Refined solutions at two accuracies, which must agree."""
    runs = []

    def compute(working: int) -> dict[str, Any]:
        found = solve_remainder(bases[working], bond, working)
        runs.append((found, found.quality(found.defect)))
        return found.values()

    values = confirm(compute, digits, _GUARD)
    return {**values, **runs[-1][1]}, runs[-1][0]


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

    Without `digits` it works in double precision, and each value keeps the digits that its error bound
    allows. The energy condition is the "derived" one, or the one in the paper's "published" program.

    >>> solve_model(0.00133, digits=6).qbar_trough
    -0.0203932
    """
    selection, number = select(energy, steepness, equations), bond_number(bond)
    digits = None if digits is None else limits.DIGITS.check(digits)
    truncation = Truncation(order, extra_orders, whole_forcing, equations)
    published = choice(energy_condition, ENERGY_CONDITIONS, "energy condition") == "published"
    base = double_base(selection, truncation, published)
    base.check(number)
    if digits is None:
        values, found = in_double_precision(base, number)
    else:
        values, found = to_digits(Bases(selection, truncation, published), number, digits)
    choices = {**truncation.inputs(), "energy_condition": energy_condition}
    inputs = record(**selection.inputs(), bond=number, digits=digits, **choices)
    with working_precision(20):
        return ModelSolution(inputs, **values, profile=found.profile(equations))
