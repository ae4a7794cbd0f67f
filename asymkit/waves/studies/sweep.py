"""Many solutions of the model or the full problem, over Bond number and over energy.

Each point starts from its Stokes wave alone, never from its neighbour, so no row depends on how the work is shared.
"""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import chain, product
from typing import Any

from asymkit import limits, progress
from asymkit.errors import AsymkitError, InputError, WorkerError
from asymkit.inputs import Number, as_decimal, exact, spelled
from asymkit.numeric.parallel import one_thread, run_tasks
from asymkit.results import Frozen, record
from asymkit.turns import own_turn
from asymkit.waves.constants.resonance import phase
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.parameters import Selection, bond_number, select
from asymkit.waves.studies.posing import pose
from asymkit.waves.studies.problem import PointSolver, StudiedProblem
from asymkit.waves.studies.resumption import Row, require_same_inputs, stored_rows
from asymkit.waves.studies.sweep_result import Sweep, SweepInterrupted

Range = Number | tuple[Number, Number]
"""One value, or the two ends of a range: a pair, or text such as "0.001:0.002"."""

Task = Callable[[], list[Row]]
"""Some rows of a sweep. It can be sent to another process."""

Point = tuple[Decimal, Decimal]
"""The measure of a Stokes wave and a Bond number, as a row gives them."""


def _ends(given: Range) -> Sequence[Number]:
    """The numbers that a range was given by, however many they are."""
    if isinstance(given, str):
        return given.split(":")
    if isinstance(given, tuple | list):
        return given
    return [given]


def _values(given: Range, points: int, name: str) -> list[Fraction]:
    """Evenly spaced values, rounded to decimals so that a row names exactly what was solved."""
    ends = _ends(given)
    if len(ends) not in (1, 2):
        raise InputError(f"{name} must be one number, or a range LOW:HIGH, not {given!r}")
    low = exact(ends[0], name)
    if len(ends) == 1:
        return [Fraction(as_decimal(low))]
    high = exact(ends[1], name)
    if not low < high:
        raise InputError(f"the range of {name} must run from low to high, not {given!r}")
    step = (high - low) / max(points - 1, 1)
    return [Fraction(as_decimal(low + k * step)) for k in range(points)]


def _span(values: Sequence[Fraction]) -> str:
    """A range as it would be typed."""
    if values[0] == values[-1]:
        return spelled(values[0])
    return f"{spelled(values[0])}:{spelled(values[-1])}"


def _row(problem: StudiedProblem, bond: Fraction, values: Mapping[str, Any], status: str, message: str) -> Row:
    known = {column: values.get(column) for column in problem.sweep_columns}
    point = {"bond": as_decimal(bond), problem.wave_column: as_decimal(problem.selection.value)}
    return Frozen({**point, **known, "status": status, "message": message})


def _rows(
    problem: StudiedProblem, digits: int | None, solver: PointSolver | None, bonds: Sequence[Fraction]
) -> list[Row]:
    """One task. Without a `solver` it makes its own, and a failure to do so is recorded in every row."""
    rows = []
    with one_thread(), progress.listening(None):
        for bond in bonds:
            try:
                if solver is None:
                    solver = problem.point_solver(digits)
                values = solver(bond)
            except InputError as error:
                rows.append(_row(problem, bond, {}, "refused", str(error)))
            except AsymkitError as error:
                rows.append(_row(problem, bond, {}, "failed", str(error)))
            else:
                rows.append(_row(problem, bond, values, "ok", " ".join(values.get("warnings", ()))))
    return rows


def _point(problem: StudiedProblem, row: Row) -> Point:
    return row[problem.wave_column], row["bond"]


def _earlier_rows(resume: object, problem: StudiedProblem, inputs: Mapping[str, Any]) -> dict[Point, Row]:
    """The rows that need not be computed again."""
    rows: Sequence[Row]
    if resume is None:
        return {}
    if isinstance(resume, Sweep):
        source = "the result given"
        require_same_inputs(resume.inputs, inputs, source)
        rows = resume.rows
    elif isinstance(resume, str | os.PathLike):
        source = str(resume)
        rows = stored_rows(resume, inputs)
    else:
        raise InputError(f"resume must be a sweep or the name of its file, not a {type(resume).__name__}")
    columns = list(_row(problem, Fraction(0), {}, "", ""))
    if any(list(row) != columns for row in rows):
        raise InputError(f"cannot resume from {source}: its columns are not those of this version of asymkit")
    return {_point(problem, row): row for row in rows}


def _tasks(problem: StudiedProblem, digits: int | None, wanted: Mapping[Selection, Sequence[Fraction]]) -> list[Task]:
    """The work for the Bond numbers that are `wanted` on each wave."""
    if len(wanted) > 1:
        # Preparing a Stokes wave is much of the work, so each is a task of its own.
        posed = {wave: replace(problem, selection=wave) for wave in wanted}
        return [partial(_rows, posed[wave], digits, None, bonds) for wave, bonds in wanted.items() if bonds]
    # On one wave the Bond numbers go in batches, which share a solver that is made here.
    (bonds,) = wanted.values()
    with one_thread():
        solver = problem.point_solver(digits)
    size = problem.points_per_task(digits)
    batches = [bonds[start : start + size] for start in range(0, len(bonds), size)]
    return [partial(_rows, problem, digits, solver, batch) for batch in batches]


def sweep(
    problem: str,
    bond: Range,
    points: int = 101,
    *,
    energy: Range | None = None,
    steepness: Range | None = None,
    digits: int | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
    order: int = 2,
    energy_condition: str = "derived",
    extra_orders: int = 0,
    whole_forcing: bool = False,
    equations: Equations = WATER,
    resume: Sweep | str | os.PathLike[str] | None = None,
) -> Sweep:
    """Solve the model or the full problem at evenly spaced values of each range that is given.

    A point that fails is recorded, and the sweep goes on.

    Parameters
    ----------
    problem
        "model" or "full".
    bond
        One Bond number, or the two ends of a range: a pair, or text such as "0.001:0.002".
    points
        How many values each range has.
    energy, steepness
        One of them chooses the Stokes wave, or a range of them. The default is an energy of 0.4.
    digits
        Significant digits of each value. Without them it works in double precision.
    jobs
        How many processes share the work. The rows do not depend on that.
    executor
        Runs the work in place of those processes.
    order, energy_condition, extra_orders, whole_forcing
        They choose the model, as in `solve_model`.
    equations
        The governing equations.
    resume
        The same sweep as it was cut short, or a file that was saved from that. Only the missing rows are computed.

    Returns
    -------
    Sweep
        A row for each point, with the Bond number varying fastest.

    Raises
    ------
    InputError
        If an argument is out of range, there is a single Stokes wave and it cannot be used, or `resume` is of a
        different sweep.
    UnsupportedError
        If changed equations fail a condition of the method.
    WorkerError
        If a worker or the executor dies. It is a `ConvergenceError`, whose `finished` holds the rows that were done.
    SweepInterrupted
        On Ctrl-C. It holds the finished rows too.

    Examples
    --------
    >>> [row["status"] for row in sweep("model", (0.001, 0.002), 3).rows]
    ['ok', 'ok', 'ok']
    """
    points = limits.POINTS.check(points)
    jobs = limits.JOBS.check(jobs)
    digits = None if digits is None else limits.DIGITS.check(digits)
    if jobs > 1 and executor is not None:
        raise InputError("give either jobs or an executor, not both")
    bonds = [bond_number(value) for value in _values(bond, points, "the Bond number")]
    energies: Sequence[Fraction | None] = [None] if energy is None else _values(energy, points, "the energy")
    slopes: Sequence[Fraction | None] = [None] if steepness is None else _values(steepness, points, "the steepness")
    limits.POINTS.check(len(bonds) * len(energies) * len(slopes))
    # SymPy sets mpmath's precision as it checks the equations. The turn must end before tasks run in other threads.
    with own_turn():
        waves = [select(*measures, equations) for measures in product(energies, slopes)]
        posed = pose(problem, energies[0], slopes[0], order, energy_condition, extra_orders, whole_forcing, equations)
    ranges = {posed.selection.measure: _span([wave.value for wave in waves]), "bond": _span(bonds)}
    inputs = record(**(posed.inputs() | ranges), points=points, digits=digits)

    earlier = _earlier_rows(resume, posed, inputs)
    wanted = {}
    for wave in waves:
        wanted[wave] = [bond for bond in bonds if (as_decimal(wave.value), as_decimal(bond)) not in earlier]
    tasks = _tasks(posed, digits, wanted)
    resonances = phase(posed.selection).resonances(bonds[0], bonds[-1]) if len(waves) == 1 else ()
    done: dict[int, list[Row]] = {}

    def so_far() -> Sweep:
        known = earlier | {_point(posed, row): row for row in chain.from_iterable(done.values())}
        grid = [(as_decimal(wave.value), as_decimal(bond)) for wave, bond in product(waves, bonds)]
        rows = tuple(known[point] for point in grid if point in known)
        return Sweep(inputs, rows, resonances, complete=len(rows) == len(grid))

    try:
        run_tasks(tasks, done, jobs, executor)
    except KeyboardInterrupt:
        raise SweepInterrupted(so_far()) from None
    except WorkerError as error:
        error.finished = so_far()
        raise
    return so_far()
