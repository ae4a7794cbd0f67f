"""A branch of the full problem, followed around its folds by pseudo-arclength continuation.

Towards a resonance the ripples take over the energy, until the long wave is gone and m equal ripples are
left. The neighbouring branch ends in the same wave, moved by half a ripple: there the two join.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from asymkit import limits, progress
from asymkit.errors import ConvergenceError
from asymkit.inputs import Number
from asymkit.numeric.checked import compared
from asymkit.numeric.collocation import Jacobian, System
from asymkit.numeric.continuation import Curve
from asymkit.numeric.fourier import Array, Grid, fast_size, resized, tail_digits
from asymkit.numeric.newton import Solver
from asymkit.results import UNLISTED, Columns, Frozen, Result, columns_of, record
from asymkit.waves.equations import WATER, B, Equations
from asymkit.waves.nonlinear.search import FullBase, find, full_base
from asymkit.waves.nonlinear.solve import refiner_at
from asymkit.waves.parameters import bond_number, select
from asymkit.waves.profiles import Profile
from asymkit.waves.stokes.formulation import State
from asymkit.waves.stokes.refinement import resolve
from asymkit.waves.stokes.solve import confirmed

_RESOLVED = 9
_MOST_MODES = 768
_TOLERANCE = 1e-9
_LONGEST_STEP = 0.15


@dataclass(frozen=True)
class Branch(Result):
    """Rows in order along the curve. `ends` says why it stops, before the first row and after the last."""

    rows: tuple[Mapping[str, Any], ...]
    folds: int
    joins: int
    ends: tuple[str, ...]
    profiles: tuple[Profile, ...] = field(metadata=UNLISTED, repr=False)

    _picture = "waves:branch"

    def _table(self) -> Columns:
        return columns_of(self.rows)


def _curve(base: FullBase, system: System) -> Curve:
    """The parameter is the count of ripples, -G/π, in which every branch has the same width."""

    def at(y: Array) -> System:
        return replace(system, parameters={B: base.phase.bond(y[-1])})

    def residual(y: Array) -> Array:
        return at(y).residual(y[:-1])

    def linearise(y: Array) -> tuple[Solver, Array]:
        rate = -np.pi * base.phase.bond(y[-1]) ** 2 / float(base.phase.G1)
        return Jacobian(at(y), y[:-1]).inverse(1e-9), rate * at(y).sensitivity(y[:-1], B)

    return Curve(residual, linearise, np.append(np.full(system.grid.modes, 1.5), 1.0))


def _finer(system: System, *vectors: Array) -> tuple[System, list[Array]]:
    modes = fast_size(system.grid.modes + 1)
    return replace(system, grid=Grid(modes)), [np.append(resized(v[:-1], modes), v[-1]) for v in vectors]


def _ripple(y: Array) -> tuple[int, float]:
    """The strongest mode in the range of the ripples, and the size of all those modes."""
    least = max(round(0.7 * y[-1]), 2)
    return least + int(np.argmax(np.abs(y[least:-1]))), float(np.linalg.norm(y[least:-1]))


class _Walk:
    """One direction along the curve."""

    def __init__(self, base: FullBase, system: System, y: Array, sign: int, digits: int | None) -> None:
        self.base, self.system, self.y, self.digits = base, system, y, digits
        self.tangent = _curve(base, system).tangent(y, sign * np.eye(1, len(y), len(y) - 1)[0])
        self.step, self.joins = _LONGEST_STEP / 2, 0

    def row(self) -> tuple[Mapping[str, Any], Profile]:
        """The point, checked against the same point of the curve on more modes."""
        base, (finer, (guess, direction)) = self.base, _finer(self.system, self.y, self.tangent)
        points = (self.system, self.y), (finer, _curve(base, finer).correct(guess, direction, 1e-4))
        waves = [State(base.equations, s.grid, y[:-1], base.phase.bond(y[-1])) for s, y in points]
        coarse, fine = ({"bond": wave.bond, **wave.measures()} for wave in waves)
        values = compared(coarse, fine, most=10)
        rest = {"modes": finer.grid.modes, "residual": values.pop("residual"), "joins": self.joins}
        if self.digits:
            bond = Decimal(f"{waves[1].bond:.10g}")
            solved = resolve(replace(finer, parameters={B: Fraction(bond)}), waves[1].x, 13)
            found = confirmed(
                refiner_at(base, solved, self.digits), partial(State, base.equations, bond=Fraction(bond)), self.digits
            )
            values, rest = ({"bond": bond, **{k: v for k, v in found.items() if k != "profile"}}, {"joins": self.joins})
        return Frozen({**values, **rest, "status": "ok"}), waves[1].profile()

    def advance(self) -> None:
        """Step on, to the neighbouring branch if the long wave would vanish within the step."""
        curve, step = _curve(self.base, self.system), min(self.step, _LONGEST_STEP)
        # A narrow resonance shows only in the relative growth of the ripple, and a long step would miss it.
        size = _ripple(self.y)[1]
        if size < 1e-11:
            raise ConvergenceError("its ripples are too small for double precision to find its folds")
        step = min(step, 0.6 * size / _ripple(np.append(self.tangent[:-1], self.y[-1]))[1])
        left = -self.y[1] / self.tangent[1]
        if 0 < left < 0.01:
            ripples = _ripple(self.y)[0]
            flip = np.append((-1.0) ** np.round(np.arange(len(self.y) - 1) / ripples), 1)
            y = curve.correct(flip * self.y, flip * self.tangent, _TOLERANCE)
            self.y, self.tangent, self.joins = y, curve.tangent(y, -flip * self.tangent), self.joins + 1
            return
        y, tangent, self.step = curve.advance(
            self.y, self.tangent, min(step, 0.7 * left) if left > 0 else step, _TOLERANCE
        )
        if self.step < 1e-3 * step:
            raise ConvergenceError("the steps along the branch shrank to nothing")
        self.y, self.tangent = y, tangent
        while tail_digits(self.y[1:-1]) < _RESOLVED:
            if self.system.grid.modes >= max(_MOST_MODES, 6 * self.y[-1]):
                raise ConvergenceError("its ripples became too steep to resolve")
            self.system, (y, self.tangent) = _finer(self.system, self.y, self.tangent)
            self.y = _curve(self.base, self.system).correct(y, self.tangent, _TOLERANCE)

    def run(self, points: int, joins: int) -> tuple[list[tuple[Mapping[str, Any], Profile]], str]:
        """The rows from the start, and why they end."""
        rows = [self.row()]
        try:
            while len(rows) < points:
                progress.report("following the branch", len(rows), None)
                before, joined = _ripple(self.y)[1], self.joins
                self.advance()
                if self.joins > joins:
                    return rows, "it reached a join"
                if self.y[-1] < 1.2:
                    return rows, "it left the Bond numbers that have ripples"
                rows.append(self.row())
                if joined == joins > 0 and _ripple(self.y)[1] > before and abs(self.y[1]) > before:
                    return rows, "it reached the least ripple of a neighbouring branch"
        except ConvergenceError as error:
            return rows, str(error)
        return rows, "it reached the number of points"


def branch(
    bond: Number,
    *,
    energy: Number | None = None,
    steepness: Number | None = None,
    points: int = 400,
    joins: int = 1,
    digits: int | None = None,
    equations: Equations = WATER,
) -> Branch:
    """The curve of nonlinear waves through this Bond number, in both directions.

    Each direction passes `joins` joins and stops in the middle of the branch after the last, unless it
    first uses its half of `points` or its ripples cannot be resolved. With `digits`, each row is solved
    again at its Bond number, rounded to ten digits, which is much slower.
    """
    selection, number = select(energy, steepness, equations), bond_number(bond)
    points, joins = limits.POINTS.check(points), limits.JOINS.check(joins)
    digits = None if digits is None else limits.DIGITS.check(digits)
    base = full_base(selection)
    (system, x), _ = find(base, number)
    modes = next(m for m in range(16, len(x) + 1) if m == len(x) or np.abs(x[m * 7 // 8 :]).max() < 1e-10)
    system, x = replace(system, direct=1024, block=1024).on(
        Grid(fast_size(max(modes, 1.5 * base.phase.count(number)))), x
    )
    walks = [_Walk(base, system, np.append(x, base.phase.count(number)), sign, digits) for sign in (1, -1)]
    (first, before), (second, after) = (w.run((points + k) // 2, joins) for k, w in enumerate(walks, 1))
    rows, profiles = zip(*first[::-1], *second[1:], strict=True)
    inputs = record(**selection.inputs(), bond=number, points=points, joins=joins, digits=digits)
    changes = np.diff([float(row["bond"]) for row in rows])
    folds = int(np.sum(np.diff(np.sign(changes[np.abs(changes) > 1e-5 * float(number)])) != 0))
    return Branch(inputs, rows, folds, rows[0]["joins"] + rows[-1]["joins"], (before, after), profiles)
