"""A branch of the full problem, followed in both directions around its folds and through its joins."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from asymkit import limits, progress
from asymkit.errors import ConvergenceError
from asymkit.inputs import Number
from asymkit.numeric.checked import compared
from asymkit.results import UNLISTED, Columns, Frozen, Result, columns_of, record
from asymkit.turns import own_turn
from asymkit.waves.equations import WATER, B, Equations
from asymkit.waves.nonlinear.arclength import Resolution, Walk
from asymkit.waves.nonlinear.background import Background, stokes_background
from asymkit.waves.nonlinear.checks import flaw
from asymkit.waves.nonlinear.search import Search
from asymkit.waves.parameters import bond_number, select
from asymkit.waves.profiles import Profile
from asymkit.waves.stokes.formulation import SurfaceFlow
from asymkit.waves.stokes.refinement import DOUBLE_DIGITS, DiscreteWave, solve_adaptively
from asymkit.waves.stokes.solve import confirmed_wave

_RESOLUTION = Resolution(digits=9, most_modes=768)
"""A curve has hundreds of points, so they do not get all the digits of a double."""

_ROW_DIGITS = 10
"""The most digits of a row in doubles, and those of its Bond number: about what the continuation resolves."""

_FEWEST_RIPPLES = 1.2
"""The curve ends a little before one ripple fills the wavelength, where it would be the wave itself."""

_STATIONARY = 1e-5
"""A relative change of B below this, as across a join, has no sign that could mark a fold."""


@dataclass(frozen=True)
class Branch(Result):
    """A curve of nonlinear waves of one energy.

    Attributes
    ----------
    rows
        The waves in order along the curve. Each has its `bond`, the numbers of a `Wave`, and the count of `joins`
        between it and the start.
    folds
        How often the Bond number turns back.
    joins
        How often the curve passes to a neighbouring branch.
    ends
        Why it stops, before the first row and after the last.
    profiles
        The profile of each row.
    """

    rows: tuple[Mapping[str, Any], ...]
    folds: int
    joins: int
    ends: tuple[str, ...]
    profiles: tuple[Profile, ...] = field(metadata=UNLISTED, repr=False)

    _picture = "waves:branch"

    def _table(self) -> Columns:
        return columns_of(self.rows)


class _Point(NamedTuple):
    """One wave of a `Branch`."""

    row: Mapping[str, Any]
    profile: Profile


class _Half(NamedTuple):
    """The points in one direction from the start, and why they end."""

    points: list[_Point]
    end: str


def _state(background: Background, wave: DiscreteWave) -> SurfaceFlow:
    return SurfaceFlow(background.equations, wave.grid, wave.x, wave.system.parameters[B])


def _confirmed_row(background: Background, wave: DiscreteWave, digits: int) -> dict[str, Any]:
    """The wave solved again to `digits`, at its Bond number rounded to a decimal that the row can state."""
    bond = Decimal(f"{wave.system.parameters[B]:.{_ROW_DIGITS}g}")
    system = replace(wave.system, parameters={B: Fraction(bond)})
    solved = solve_adaptively(DiscreteWave(system, wave.x), DOUBLE_DIGITS)
    values = confirmed_wave(background.refiner(solved, digits), background.equations, Fraction(bond), digits)
    del values["profile"]
    return {"bond": bond, **values}


def _point(background: Background, walk: Walk, digits: int | None) -> _Point:
    """Where the walk stands, checked against the same point of the curve on more modes."""
    finer_wave = walk.finer_wave()
    coarse = _state(background, walk.wave())
    fine = _state(background, finer_wave)
    known = compared(
        {"bond": coarse.bond, **coarse.measures()},
        {"bond": fine.bond, **fine.measures()},
        most=_ROW_DIGITS,
    )
    if digits is None:
        row = {name: value for name, value in known.items() if name != "residual"}
        row |= {"modes": fine.grid.modes, "residual": known["residual"]}
    else:
        row = _confirmed_row(background, finer_wave, digits)
    return _Point(Frozen({**row, "joins": walk.joins, "status": "ok"}), fine.profile())


def _half(background: Background, walk: Walk, most_points: int, most_joins: int, digits: int | None) -> _Half:
    """Follow the curve in the direction of `walk`."""
    points = [_point(background, walk, digits)]
    try:
        while len(points) < most_points:
            progress.report("following the branch", len(points), None)
            ripple_before = walk.ripple
            on_last_branch = most_joins > 0 and walk.joins == most_joins
            walk.advance()
            if walk.joins > most_joins:
                return _Half(points, "it reached a join")
            if walk.count < _FEWEST_RIPPLES:
                return _Half(points, "it left the Bond numbers that have ripples")
            if reason := flaw(walk.wave(), background.equations):
                return _Half(points, f"the next solution is no wave, since {reason}")
            points.append(_point(background, walk, digits))
            # Near a join the ripple may still grow, but there it is larger than the long wave.
            if on_last_branch and walk.ripple > ripple_before and walk.long_wave > ripple_before:
                return _Half(points, "it reached the least ripple of a neighbouring branch")
    except ConvergenceError as error:
        return _Half(points, str(error))
    return _Half(points, "it reached the number of points")


def _folds(rows: Sequence[Mapping[str, Any]], bond: Fraction) -> int:
    """How often the change of B from row to row changes its sign."""
    changes = np.diff([float(row["bond"]) for row in rows])
    is_moving = np.abs(changes) > _STATIONARY * float(bond)
    directions = np.sign(changes[is_moving])
    return int(np.count_nonzero(np.diff(directions)))


@own_turn()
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
    first uses its half of `points` or its ripples cannot be resolved. It also stops before a solution that fails
    the checks of `solve_full`, such as one whose surface crosses itself.

    Parameters
    ----------
    bond
        The Bond number of the first wave, which is the one that `solve_full` finds.
    energy, steepness
        One of them chooses the Stokes wave, as in `solve_stokes`. Every wave on the curve has its energy.
    points
        The most rows, in both directions together.
    joins
        How many times each direction may pass to a neighbouring branch.
    digits
        With these, each row is solved again at its Bond number, rounded to ten digits, which is much slower.
        Without them each value keeps the digits on which two resolutions agree, up to ten.
    equations
        The governing equations.

    Returns
    -------
    Branch
        The waves in order along the curve, and why it ends where it does.

    Raises
    ------
    InputError
        If an argument is out of range, the wave is too steep, or its ripples are too short to resolve.
    UnsupportedError
        If changed equations fail a condition of the method.
    ConvergenceError
        If the first wave is not found. A later failure only ends the curve.

    Examples
    --------
    >>> curve = branch(0.002, points=5)
    >>> len(curve.rows), curve.ends[0]
    (5, 'it reached the number of points')
    """
    selection = select(energy, steepness, equations)
    number = bond_number(bond)
    points = limits.POINTS.check(points)
    joins = limits.JOINS.check(joins)
    digits = None if digits is None else limits.DIGITS.check(digits)

    background = stokes_background(selection)
    start = Search(background, number).first().wave
    count = background.tally.count(number)
    towards_more = Walk(background.tally, start, count, 1, _RESOLUTION)
    towards_fewer = Walk(background.tally, start, count, -1, _RESOLUTION)
    # Both halves hold the start, which counts once.
    first = _half(background, towards_more, (points + 1) // 2, joins, digits)
    second = _half(background, towards_fewer, points // 2 + 1, joins, digits)
    curve = first.points[::-1] + second.points[1:]

    rows = tuple(point.row for point in curve)
    return Branch(
        record(**selection.inputs(), bond=number, points=points, joins=joins, digits=digits),
        rows=rows,
        folds=_folds(rows, number),
        joins=rows[0]["joins"] + rows[-1]["joins"],
        ends=(first.end, second.end),
        profiles=tuple(point.profile for point in curve),
    )
