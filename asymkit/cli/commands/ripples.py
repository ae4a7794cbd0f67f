"""``asymkit ripples``: the predicted and the measured ripple, at one Bond number or at several."""

from functools import partial
from typing import Any

import click

import asymkit
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_fields, show_rows
from asymkit.errors import InputError

_SHOWN = ("leading", "corrected", "measured", "sin_G", "terms", "least_term")


@click.command()
@options.problem()
@click.option(
    "--bond",
    "bonds",
    type=options.NUMBER,
    multiple=True,
    required=True,
    metavar="B",
    help="Bond number. Repeat it for a table.",
)
@options.wave
@options.digits(10)
@options.model
@options.destinations
def ripples(bonds: tuple[Any, ...], as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """Predict the ripple, and measure it."""
    if len(bonds) == 1:
        with progress_bar():
            result = asymkit.ripples(bond=bonds[0], **choices)
        present(result, partial(show_fields, _SHOWN), as_json, output, plot, result.warnings)
        return

    if plot:
        raise InputError("--plot draws the profile at one Bond number; `asymkit figures` compares many")
    with progress_bar():
        table = asymkit.ripple_table(bonds=bonds, **choices)
    present(table, _show_ripple_table, as_json, output)


def _show_ripple_table(table: Any) -> None:
    show_rows(table.rows)
