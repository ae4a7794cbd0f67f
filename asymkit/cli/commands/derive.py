"""``asymkit derive``: the derivation of the water-wave analysis."""

from functools import partial
from typing import Any

import click

import asymkit
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_report


@click.command()
@click.argument("steps", nargs=-1, metavar="[STEP]...")
@click.option(
    "--order",
    type=options.ORDER_OR_FULL,
    default=2,
    show_default=True,
    metavar="N|full",
    help="Order of the model.",
)
@options.widening
@options.report_format
@options.as_json
def derive(style: str, as_json: bool, **choices: Any) -> None:
    """Print the derivation at any order.

    STEPS are any of governing, orders, remainder, model, energy, late_order, singulant, amplitude, local,
    inner, recurrence, matching, smoothing, ripples and eigenvalue.
    """
    with progress_bar():
        result = asymkit.derive(**choices)
    present(result, partial(show_report, style), as_json)
