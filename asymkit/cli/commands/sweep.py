"""``asymkit sweep``: solutions over a range of Bond numbers or of waves, here or on a cluster."""

import os
import shlex
import tempfile
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Any

import click

import asymkit
from asymkit import limits
from asymkit.cli import options
from asymkit.cli.cluster import cluster
from asymkit.cli.display import present, progress_bar, show_rows, show_text, warn
from asymkit.cli.interruptions import uninterrupted
from asymkit.errors import ConvergenceError, InputError, WorkerError


@click.command()
@options.problem()
@click.option("--bond", required=True, metavar="B|LOW:HIGH", help="Bond number, or a range of them.")
@click.option("--energy", metavar="E|LOW:HIGH", help="Energy of the Stokes wave, or a range.  [default: 0.4]")
@click.option("--steepness", metavar="H/L|LOW:HIGH", help="Its steepness instead, or a range.")
@options.count("--points", limits.POINTS, default=101, metavar="K", help="Points in each range.")
@options.count("--jobs", limits.JOBS, default=1, metavar="J", help="Worker processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Send the work to this Dask scheduler.")
@click.option("--resume", metavar="FILE", help="Finish the sweep that was cut short in this file.")
@options.digits(None, "double precision")
@options.model
@options.destinations
def sweep(scheduler: str | None, resume: str | None, as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """Solve over a range of Bond numbers or energies.

    A point that fails is recorded with its status. After Ctrl-C, or the death of a worker, the finished rows are
    printed and written. The same command with --resume FILE then computes the rest, and writes them all to FILE
    unless --output names another.
    """
    if resume is not None and output is None:
        output = options.data_file(resume)
    with nullcontext() if scheduler is None else cluster(scheduler) as executor:
        try:
            with progress_bar():
                result = asymkit.sweep(executor=executor, resume=resume, **choices)
        except (asymkit.SweepInterrupted, WorkerError) as stopped:
            _keep(stopped.finished, as_json, output)
            raise
        # Before the cluster is left, which takes a while and might be interrupted.
        present(result, _show_sweep, as_json, output, plot, _warnings(result))
    _fail_if_none_solved(result)


def _keep(finished: Any, as_json: bool, output: Path | None) -> None:
    """Write and print the rows of a sweep that was cut short, and say how to go on."""
    if not finished.rows:
        return
    # The file comes first, since the same Ctrl-C may have ended whatever reads the output.
    try:
        with uninterrupted():
            path = _saved(finished, output)
        advice = f"are in {path}: to go on, repeat the command with --resume {shlex.quote(str(path))}"
    except (InputError, OSError) as error:
        advice = f"are only printed: {error}"
    with suppress(BrokenPipeError):
        present(finished, _show_sweep, as_json)
    warn([f"the sweep was cut short; its {len(finished.rows)} finished rows {advice}"])


def _saved(finished: Any, output: Path | None) -> Path:
    """In `output` if there is one and it can be written, and otherwise in a new temporary file."""
    if output is not None:
        try:
            return asymkit.save(finished, output)
        except InputError as error:
            warn([str(error)])
    descriptor, name = tempfile.mkstemp(prefix="asymkit-sweep-", suffix=".csv")
    os.close(descriptor)
    return asymkit.save(finished, name)


def _warnings(result: Any) -> list[str]:
    """One line for all the rows that were solved with a warning, since there may be thousands."""
    warned = [row for row in result.rows if row["status"] == "ok" and row["message"]]
    if not warned:
        return []
    count = f"{len(warned)} of {len(result.rows)} rows are warned of, in the column `message` of --json and --output"
    return [f"{count}. The first is at B = {warned[0]['bond']}: {warned[0]['message']}"]


def _fail_if_none_solved(result: Any) -> None:
    """The fault is the input's if every point was refused, and otherwise the solver's."""
    statuses = {row["status"] for row in result.rows}
    if "ok" in statuses:
        return
    failure = InputError if statuses == {"refused"} else ConvergenceError
    raise failure(f"no point was solved: {result.rows[0]['message']}")


def _show_sweep(result: Any) -> None:
    show_rows(result.rows, leave_out=("message", "residual"))
    for row in result.rows:
        if row["status"] != "ok":
            show_text(f"{row['status']} at B = {row['bond']}: {row['message']}")
    if result.resonances:
        bonds = ", ".join(f"{bond:.6g}" for bond in result.resonances)
        show_text(f"resonances (sin G = 0) at B = {bonds}")
