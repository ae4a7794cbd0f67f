"""Many solutions of the model or the full problem, over Bond number and over energy.

Each point starts from its Stokes wave alone, never from its neighbour, so no row depends on how the work is shared.
"""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from asymkit import limits, progress
from asymkit.errors import AsymkitError, InputError
from asymkit.inputs import Number, as_decimal, exact, spelled
from asymkit.numeric.checked import CheckedReal
from asymkit.numeric.parallel import one_thread, run_tasks
from asymkit.results import Columns, Frozen, Result, columns_of, record
from asymkit.waves.constants.resonance import phase
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.parameters import bond_number, select
from asymkit.waves.studies.posing import pose
from asymkit.waves.studies.problem import PointSolver, StudiedProblem

Range = Number | tuple[Number, Number]
"""One value, or the two ends of a range: a pair, or text such as "0.001:0.002"."""

Row = Mapping[str, Any]

Task = Callable[[], list[Row]]
"""Some rows of a sweep. It can be sent to another process."""


@dataclass(frozen=True)
class Sweep(Result):
    """Solutions over a range of Bond numbers, of Stokes waves, or of both.

    Attributes
    ----------
    rows
        One for each point. Its `status` is "ok", "refused" or "failed". Unless it is "ok", its `message` says why
        and its values are None.
    resonances
        The Bond numbers in the range at which sin G = 0, if there is a single Stokes wave.
    complete
        False if the sweep was interrupted.
    """

    rows: tuple[Row, ...]
    resonances: tuple[CheckedReal, ...]
    complete: bool

    _picture = "waves:sweep"

    def _table(self) -> Columns:
        return columns_of(self.rows)


class SweepInterrupted(KeyboardInterrupt):
    """Ctrl-C during a sweep.

    Parameters
    ----------
    finished
        The sweep as far as it had come.

    Attributes
    ----------
    finished
        A `Sweep` of the rows that were done.

    Examples
    --------
    >>> try:
    ...     result = sweep("model", (0.001, 0.002), 3)
    ... except SweepInterrupted as stopped:
    ...     result = stopped.finished
    >>> result.complete
    True
    """

    def __init__(self, finished: Sweep) -> None:
        super().__init__()
        self.finished = finished

    def __reduce__(self) -> tuple[Any, ...]:
        return SweepInterrupted, (self.finished,), vars(self)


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


def _tasks_on_one_wave(problem: StudiedProblem, digits: int | None, bonds: Sequence[Fraction]) -> list[Task]:
    """The Bond numbers in batches, which share a solver that is made here."""
    with one_thread():
        solver = problem.point_solver(digits)
    size = problem.points_per_task(digits)
    batches = [bonds[start : start + size] for start in range(0, len(bonds), size)]
    return [partial(_rows, problem, digits, solver, batch) for batch in batches]


def _run(
    tasks: Sequence[Task],
    jobs: int,
    executor: Executor | None,
    inputs: Mapping[str, Any],
    resonances: tuple[CheckedReal, ...],
) -> Sweep:
    """The rows of the tasks, in the order of the tasks."""
    done: dict[int, list[Row]] = {}

    def so_far() -> Sweep:
        rows = []
        for index in sorted(done):
            rows += done[index]
        return Sweep(inputs, tuple(rows), resonances, complete=len(done) == len(tasks))

    try:
        run_tasks(tasks, done, jobs, executor)
    except KeyboardInterrupt:
        raise SweepInterrupted(so_far()) from None
    return so_far()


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

    Returns
    -------
    Sweep
        A row for each point, with the Bond number varying fastest.

    Raises
    ------
    InputError
        If an argument is out of range, or there is a single Stokes wave and it cannot be used.
    UnsupportedError
        If changed equations fail a condition of the method.
    ConvergenceError
        If a worker process dies.
    SweepInterrupted
        On Ctrl-C. It holds the finished rows.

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
    waves = [select(*measures, equations) for measures in product(energies, slopes)]
    posed = pose(problem, energies[0], slopes[0], order, energy_condition, extra_orders, whole_forcing, equations)

    if len(waves) == 1:
        tasks = _tasks_on_one_wave(posed, digits, bonds)
        resonances = phase(posed.selection).resonances(bonds[0], bonds[-1])
    else:
        # Preparing a Stokes wave is much of the work, so each is a task of its own.
        tasks = [partial(_rows, replace(posed, selection=wave), digits, None, bonds) for wave in waves]
        resonances = ()
    ranges = {posed.selection.measure: _span([wave.value for wave in waves]), "bond": _span(bonds)}
    inputs = record(**(posed.inputs() | ranges), points=points, digits=digits)
    return _run(tasks, jobs, executor, inputs, resonances)
