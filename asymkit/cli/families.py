"""The commands that compute many solutions: sweep, branch and figures."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

import asymkit
from asymkit import limits
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_rows, show_text, warn
from asymkit.errors import ConvergenceError, InputError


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
        client = Client(address, timeout=5, set_as_default=False)
    except (OSError, ValueError, TimeoutError) as error:
        raise InputError(f"no Dask scheduler could be reached at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=60)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {address} has had no worker for a minute") from None
        yield client.get_executor(pure=False)


def _show_sweep(result: Any) -> None:
    show_rows(result.rows, leave_out=("message", "residual"))
    for row in result.rows:
        if row["status"] != "ok":
            show_text(f"{row['status']} at B = {row['bond']}: {row['message']}")
    if result.resonances:
        show_text("resonances (sin G = 0) at B = " + ", ".join(f"{bond:.6g}" for bond in result.resonances))


@click.command()
@options.problem()
@click.option("--bond", required=True, metavar="B|LOW:HIGH", help="Bond number, or a range of them.")
@click.option("--energy", metavar="E|LOW:HIGH", help="Energy of the Stokes wave, or a range.  [default: 0.4]")
@click.option("--steepness", metavar="H/L|LOW:HIGH", help="Its steepness instead, or a range.")
@click.option(
    "--points",
    type=options.whole(limits.POINTS),
    default=101,
    show_default=True,
    metavar="K",
    help="Points in each range.",
)
@click.option(
    "--jobs", type=options.whole(limits.JOBS), default=1, show_default=True, metavar="J", help="Worker processes."
)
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
        if stopped.finished.rows:
            present(stopped.finished, _show_sweep, as_json, output)
            warn([f"the sweep was cut short; its {len(stopped.finished.rows)} finished rows are kept"])
        raise
    present(result, _show_sweep, as_json, output, plot)
    if all(row["status"] != "ok" for row in result.rows):
        kind = InputError if all(row["status"] == "refused" for row in result.rows) else ConvergenceError
        raise kind(f"no point was solved: {result.rows[0]['message']}")


def _show_branch(result: Any) -> None:
    show_rows(result.rows, leave_out=("residual", "status", "energy"))
    show_text(
        f"{result.folds} folds, {result.joins} joins. It ends where {result.ends[0]}, and where {result.ends[-1]}."
    )


@click.command()
@options.bond
@options.wave
@click.option(
    "--points", type=options.whole(limits.POINTS), default=400, show_default=True, metavar="K", help="The most rows."
)
@click.option(
    "--joins",
    type=options.whole(limits.JOINS),
    default=1,
    show_default=True,
    metavar="J",
    help="Joins to pass each way.",
)
@options.digits(None, "up to 10, in double precision")
@options.destinations
def branch(as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """Follow the full problem around its folds."""
    with progress_bar():
        result = asymkit.branch(**choices)
    present(result, _show_branch, as_json, output, plot)


@click.command()
@click.argument("directory", type=click.Path(file_okay=False))
@click.argument("names", nargs=-1, metavar="[NAME]...")
@options.wave
@click.option(
    "--format",
    "formats",
    multiple=True,
    default=("png", "pdf"),
    type=click.Choice(["png", "pdf", "svg"]),
    help="May be repeated.  [default: png and pdf]",
)
@options.as_json
def figures(as_json: bool, **choices: Any) -> None:
    """Draw the standard figures, with their data.

    NAMES are any of amplitude, model_branches, one_branch, least_ripples, comparison, complex_plane,
    full_branches and ratio_by_order.
    """
    with progress_bar():
        result = asymkit.figures(**choices)
    present(result, lambda _: show_text("\n".join(result.files)), as_json)
