"""``asymkit branch``: a curve of solutions of the full problem, followed around its folds."""

from typing import Any

import click

import asymkit
from asymkit import limits
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_rows, show_text


@click.command()
@options.bond
@options.wave
@options.count("--points", limits.POINTS, default=400, metavar="K", help="The most rows.")
@options.count("--joins", limits.JOINS, default=1, metavar="J", help="Joins to pass each way.")
@options.digits(None, "up to 10, in double precision")
@options.destinations
def branch(as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """Follow the full problem around its folds."""
    with progress_bar():
        result = asymkit.branch(**choices)
    present(result, _show_branch, as_json, output, plot)


def _show_branch(result: Any) -> None:
    show_rows(result.rows, leave_out=("residual", "status", "energy"))
    counts = f"{result.folds} folds, {result.joins} joins."
    show_text(f"{counts} It ends where {result.ends[0]}, and where {result.ends[-1]}.")
