"""``asymkit verify``: the verdicts on claims, or the list of what can be claimed."""

from functools import partial
from textwrap import fill, indent
from typing import TYPE_CHECKING, Any

import click

import asymkit
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_report, show_table, show_text
from asymkit.errors import InputError

if TYPE_CHECKING:
    from pathlib import Path

_WIDTH = 96
"""Of wrapped text, which with its indent then fits in 100 columns."""

_FORM_WIDTH = 76
"""An equation this long is cut short in the list, to leave room for the names beside it."""

_ELLIPSIS = " ..."


def _output_file(text: str) -> "Path":
    from asymkit.storage.destinations import REPORT_SUFFIXES, destination
    from asymkit.storage.tables import WRITERS

    return destination(text, [*REPORT_SUFFIXES, *WRITERS])


@click.command()
@click.argument("source", required=False, metavar="[CLAIMS.toml]")
@click.option("--only", multiple=True, metavar="ID", help="Check only this claim. May be repeated.")
@click.option("--list", "listing", is_flag=True, help="List the names and symbols that claims can use.")
@click.option("--order", type=options.ORDER_OR_FULL, metavar="N|full", help="The order for --list.")
@click.option(
    "--notation",
    metavar="NAME",
    help="Of the claims: text, latex, mathematica, matlab or python.  [default: told from each claim]",
)
@click.option("--strict/--no-strict", default=None, help="Exit with status 3 if a claim is undecided.")
@click.option(
    "--format",
    "style",
    type=click.Choice(["text", "latex", "html"]),
    default="text",
    show_default=True,
    help="Of what is printed.",
)
@options.as_json
@click.option(
    "--output",
    type=options.Converted("file", _output_file),
    help="Write a report as .tex, .html or .txt, or the data as .csv, .npz or .mat.",
)
def verify(
    source: str | None,
    only: tuple[str, ...],
    listing: bool,
    order: Any,
    style: str,
    as_json: bool,
    output: Any,
    **settings: Any,
) -> None:
    """Check your claims, or the paper's, against the derivation."""
    if listing:
        if output or only or style != "text":
            raise InputError("--list takes neither --output nor --only, and no other --format")
        with progress_bar():
            names = asymkit.claimable(source, order=order)
        present(names, _show_names, as_json, warnings=names.cut_short)
        return

    if order is not None:
        raise InputError("--order goes with --list; a claims file sets its own with `order = N`")
    with progress_bar():
        result = asymkit.verify(source, only=only, **settings)
    _present(result, style, as_json, output)
    unread = [claim.id for claim in result.claims if claim.verdict == "unreadable"]
    if unread:
        raise InputError(f"could not read {'claim' if len(unread) == 1 else 'claims'} {', '.join(map(repr, unread))}")
    raise click.exceptions.Exit(result.exit_status)


def _present(result: Any, style: str, as_json: bool, output: "Path | None") -> None:
    """As `present` does, but the file may be a report."""
    from asymkit.storage.destinations import REPORT_SUFFIXES

    is_report = output is not None and output.suffix.lower() in REPORT_SUFFIXES
    try:
        present(result, partial(show_report, style), as_json, None if is_report else output, warnings=result.cut_short)
    finally:
        if is_report:
            result.write(output)


def _show_names(result: Any) -> None:
    """The equations, the constants and the symbols. An empty first column indents each table."""
    show_text("Equations")
    show_table(("", name, _shortened(form)) for name, form in result.equations.items())
    show_text("\nEquations of the corrections, which derive and analyse print with --corrections")
    show_table(("", name, meaning) for name, meaning in result.further.items())
    show_text("\nConstants")
    show_table(("", name, meaning) for name, meaning in result.constants.items())
    show_text("\nSymbols")
    symbols = fill(" ".join(result.symbols), _WIDTH)
    show_text(indent(symbols, "  "))
    show_text("\nAlso i, pi, the elementary functions, Gamma(x), int(g, lower, upper) and sum(g, j, lower, upper).")


def _shortened(form: str) -> str:
    if len(form) < _FORM_WIDTH:
        return form
    return form[: _FORM_WIDTH - len(_ELLIPSIS)] + _ELLIPSIS
