"""``asymkit figures``: the standard figures, with their data."""

from typing import Any

import click

import asymkit
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_text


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
    present(result, _show_files, as_json)


def _show_files(result: Any) -> None:
    show_text("\n".join(result.files))
