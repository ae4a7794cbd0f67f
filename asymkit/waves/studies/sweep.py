"""Many solutions of the model or the full problem, over Bond number and over energy."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from asymkit import limits, progress
from asymkit.errors import AsymkitError, InputError
from asymkit.inputs import Number, as_decimal, exact, spelled
from asymkit.numeric.checked import CheckedReal
from asymkit.numeric.parallel import one_thread, run_tasks
from asymkit.results import Columns, Frozen, Result, columns_of, record
from asymkit.waves.constants.resonance import phase
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.model.solve import Bases, double_base, in_double_precision, to_digits
from asymkit.waves.nonlinear.search import full_base
from asymkit.waves.nonlinear.solve import solve_at
from asymkit.waves.parameters import bond_number, select
from asymkit.waves.studies.problems import Problem, pose

Range = Number | tuple[Number, Number]
"""One value, or the two ends of a range: a pair, or text such as "0.001:0.002"."""

Row = Mapping[str, Any]
Solver = Callable[[Fraction], dict[str, Any]]

_KEYS = {
    "model": ("F", "Fbar", "qbar_trough", "q_trough", "modes", "residual"),
    "full": ("F", "energy", "steepness", "q_crest", "q_trough", "modes", "residual", "sin_G"),
}


@dataclass(frozen=True)
class Sweep(Result):
    """A row's `status` is "ok", "refused" or "failed"; its `message` says why, and its values are then None.

    `resonances` are the Bond numbers in the range at which sin G = 0, if there is a single Stokes wave.
    """

    rows: tuple[Row, ...]
    resonances: tuple[CheckedReal, ...]
    complete: bool

    _picture = "waves:sweep"

    def _table(self) -> Columns:
        return columns_of(self.rows)


class SweepInterrupted(KeyboardInterrupt):
    """Ctrl-C during a sweep. `finished` holds the rows that were done."""

    def __init__(self, finished: Sweep) -> None:
        super().__init__()
        self.finished = finished


def _values(given: Range, points: int, name: str) -> list[Fraction]:
    """Evenly spaced values, rounded to decimals so that a row names exactly what was solved."""
    ends = given.split(":") if isinstance(given, str) else given if isinstance(given, tuple | list) else [given]
    if len(ends) not in (1, 2):
        raise InputError(f"{name} must be one number, or a range LOW:HIGH, not {given!r}")
    low, high = exact(ends[0], name), exact(ends[-1], name)
    if len(ends) == 2 and not low < high:
        raise InputError(f"the range of {name} must run from low to high, not {given!r}")
    exactly = [low + (high - low) * k / max(points - 1, 1) for k in range(points if len(ends) == 2 else 1)]
    return [Fraction(as_decimal(v)) for v in exactly]


def _model_values(solve: Callable[[Fraction], tuple[dict[str, Any], Any]], bond: Fraction) -> dict[str, Any]:
    return solve(bond)[0]


def _solver(problem: Problem, digits: int | None) -> Solver:
    """The base state, with the function that solves one point from it."""
    if not problem.is_model:
        return partial(solve_at, full_base(problem.selection), digits=digits)
    choices = problem.selection, problem.truncation, problem.published
    if digits is None:
        return partial(_model_values, partial(in_double_precision, double_base(*choices)))
    return partial(_model_values, partial(to_digits, Bases(*choices).prepare(digits), digits=digits))


def _rows(problem: Problem, digits: int | None, solver: Solver | None, bonds: Sequence[Fraction]) -> list[Row]:
    """One task. Each point starts from the base state alone, so no row depends on how the work is shared."""
    rows: list[Row] = []
    # The full problem's own energy and steepness are among its results.
    wave = {("" if problem.is_model else "stokes_") + problem.selection.measure: as_decimal(problem.selection.value)}
    with one_thread(), progress.listening(None):
        for bond in bonds:
            values: Mapping[str, Any] = {}
            try:
                solver = solver or _solver(problem, digits)
                values = solver(bond)
                status, message = "ok", " ".join(values.get("warnings", ()))
            except AsymkitError as error:
                status, message = "refused" if isinstance(error, InputError) else "failed", str(error)
            known = {key: values.get(key) for key in _KEYS[problem.name]}
            rows.append(Frozen({"bond": as_decimal(bond), **wave, **known, "status": status, "message": message}))
    return rows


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
    """Solve the "model" or the "full" problem at `points` evenly spaced values of each range that is given.

    The work runs in `jobs` processes, or on `executor`; the rows do not depend on that. A point that fails is
    recorded and the sweep goes on. Ctrl-C raises `SweepInterrupted`, which holds the finished rows.

    >>> [row["status"] for row in sweep("model", (0.001, 0.002), 3).rows]
    ['ok', 'ok', 'ok']
    """
    points, jobs = limits.POINTS.check(points), limits.JOBS.check(jobs)
    digits = None if digits is None else limits.DIGITS.check(digits)
    if jobs > 1 and executor is not None:
        raise InputError("give either jobs or an executor, not both")
    bonds = [bond_number(value) for value in _values(bond, points, "the Bond number")]
    energies, slopes = (
        [None] if given is None else _values(given, points, name)
        for given, name in ((energy, "the energy"), (steepness, "the steepness"))
    )
    limits.POINTS.check(len(bonds) * len(energies) * len(slopes))
    waves = [select(e, s, equations) for e in energies for s in slopes]
    posed = pose(problem, energies[0], slopes[0], order, energy_condition, extra_orders, whole_forcing, equations)
    inputs = {**posed.inputs(), waves[0].measure: _span([wave.value for wave in waves]), "bond": _span(bonds)}
    resonances: tuple[CheckedReal, ...] = ()
    if len(waves) > 1:
        tasks = [partial(_rows, replace(posed, selection=wave), digits, None, bonds) for wave in waves]
    else:
        with one_thread():
            solver = _solver(posed, digits)
        resonances = phase(posed.selection).resonances(bonds[0], bonds[-1])
        size = 25 if posed.is_model and digits is None else 1
        tasks = [partial(_rows, posed, digits, solver, bonds[k : k + size]) for k in range(0, len(bonds), size)]
    done: dict[int, list[Row]] = {}

    def result() -> Sweep:
        rows = tuple(row for index in sorted(done) for row in done[index])
        return Sweep(record(**inputs, points=points, digits=digits), rows, resonances, len(done) == len(tasks))

    try:
        run_tasks(tasks, done, jobs, executor)
    except KeyboardInterrupt:
        raise SweepInterrupted(result()) from None
    return result()


def _span(values: Sequence[Fraction]) -> str:
    return ":".join(map(spelled, dict.fromkeys((values[0], values[-1]))))
