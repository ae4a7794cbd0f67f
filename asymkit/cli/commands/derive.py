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
@click.option(
    "--corrections", default="0", metavar="P", help="Add the equations of the corrections up to B^P.  [default: 0]"
)
@options.report_format
@options.as_json
@click.option("--output", metavar="FILE", help="Write it to a .txt, .tex, .py, .wl or .m file instead.")
def derive(style: str, as_json: bool, output: str | None, **choices: Any) -> None:
    """Print the derivation at any order.

    STEPS are any of governing, orders, remainder, model, energy, late_order, singulant, amplitude, local,
    inner, recurrence, matching, smoothing, ripples, eigenvalue and corrections.
    """
    if output is not None:
        choices |= {"output": output, "format": options.typed_format(style)}
    with progress_bar():
        result = asymkit.derive(**choices)
    if output is None or as_json:
        present(result, partial(show_report, style), as_json)
