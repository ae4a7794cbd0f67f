"""``asymkit sweep``: solutions over a range of Bond numbers or of waves, here or on a cluster."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

import asymkit
from asymkit import limits
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_rows, show_text, warn
from asymkit.errors import ConvergenceError, InputError

_CONNECTING_SECONDS = 5
"""The wait for a Dask scheduler. It is short, so that a mistyped address soon shows."""

_WORKER_SECONDS = 60
"""The wait for its first worker, which may still be starting. The refusal calls this a minute."""


@click.command()
@options.problem()
@click.option("--bond", required=True, metavar="B|LOW:HIGH", help="Bond number, or a range of them.")
@click.option("--energy", metavar="E|LOW:HIGH", help="Energy of the Stokes wave, or a range.  [default: 0.4]")
@click.option("--steepness", metavar="H/L|LOW:HIGH", help="Its steepness instead, or a range.")
@options.count("--points", limits.POINTS, default=101, metavar="K", help="Points in each range.")
@options.count("--jobs", limits.JOBS, default=1, metavar="J", help="Worker processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Send the work to this Dask scheduler.")
@options.digits(None, "double precision")
@options.model
@options.destinations
def sweep(scheduler: str | None, as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """Solve over a range of Bond numbers or energies.

    A point that fails is recorded with its status. After Ctrl-C the finished rows are printed and written.
    """
    try:
        with _cluster(scheduler) as executor, progress_bar():
            result = asymkit.sweep(executor=executor, **choices)
    except asymkit.SweepInterrupted as stopped:
        finished = stopped.finished
        if finished.rows:
            present(finished, _show_sweep, as_json, output)
            warn([f"the sweep was cut short; its {len(finished.rows)} finished rows are kept"])
        raise
    present(result, _show_sweep, as_json, output, plot)
    _fail_if_none_solved(result)


def _fail_if_none_solved(result: Any) -> None:
    """The fault is the input's if every point was refused, and otherwise the solver's."""
    statuses = {row["status"] for row in result.rows}
    if "ok" in statuses:
        return
    failure = InputError if statuses == {"refused"} else ConvergenceError
    raise failure(f"no point was solved: {result.rows[0]['message']}")


@contextmanager
def _cluster(address: str | None) -> Iterator[Any]:
    """An executor for a Dask scheduler, if there is an address."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install asymkit with its extra, as asymkit[dask]") from None
    try:
        client = Client(address, timeout=_CONNECTING_SECONDS, set_as_default=False)
    except (OSError, ValueError, TimeoutError) as error:
        raise InputError(f"no Dask scheduler could be reached at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {address} has had no worker for a minute") from None
        yield client.get_executor(pure=False)


def _show_sweep(result: Any) -> None:
    show_rows(result.rows, leave_out=("message", "residual"))
    for row in result.rows:
        if row["status"] != "ok":
            show_text(f"{row['status']} at B = {row['bond']}: {row['message']}")
    if result.resonances:
        bonds = ", ".join(f"{bond:.6g}" for bond in result.resonances)
        show_text(f"resonances (sin G = 0) at B = {bonds}")
