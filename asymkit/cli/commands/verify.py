"""``asymkit verify``: the verdicts on claims, or the list of what can be claimed."""

from collections import Counter
from textwrap import fill, indent
from typing import Any

import click

import asymkit
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_table, show_text
from asymkit.errors import InputError

A_CLAIM_DIFFERS = 1
"""The exit status, unless every claim that differs is a known erratum."""

_WIDTH = 96
"""Of wrapped text, which with its indent then fits in 100 columns."""

_FORM_WIDTH = 76
"""An equation this long is cut short in the list, to leave room for the names beside it."""

_ELLIPSIS = " ..."


@click.command()
@click.argument("source", required=False, metavar="[CLAIMS.toml]")
@click.option("--only", multiple=True, metavar="ID", help="Check only this claim. May be repeated.")
@click.option("--list", "listing", is_flag=True, help="List the names and symbols that claims can use.")
@click.option("--order", type=options.ORDER_OR_FULL, metavar="N|full", help="The order for --list.")
@options.as_json
@options.output
def verify(source: str | None, only: tuple[str, ...], listing: bool, order: Any, as_json: bool, output: Any) -> None:
    """Check your claims, or the paper's, against the derivation."""
    if listing:
        if output or only:
            raise InputError("--list takes neither --output nor --only")
        with progress_bar():
            names = asymkit.claimable(source, order=order)
        present(names, _show_names, as_json, warnings=names.cut_short)
        return

    if order is not None:
        raise InputError("--order goes with --list; a claims file sets its own with `order = N`")
    with progress_bar():
        result = asymkit.verify(source, only=only)
    present(result, _show_verdicts, as_json, output, warnings=result.cut_short)
    if not result.passed:
        raise click.exceptions.Exit(A_CLAIM_DIFFERS)


def _show_verdicts(result: Any) -> None:
    """A line for each claim, the evidence against each that differs, and the totals."""
    width = max(len(claim.id) for claim in result.claims)
    for claim in result.claims:
        differs = claim.verdict == "differs"
        line = f"{claim.id.ljust(width)}  {claim.verdict}"
        if differs and claim.erratum:
            line += " (a known erratum)"
        if claim.reason:
            line += f": {claim.reason}"
        show_text(line)
        if differs:
            _show_evidence(claim)
    totals = Counter(claim.verdict for claim in result.claims)
    show_text(f"{totals['agrees']} agree, {totals['differs']} differ, {totals['undecided']} undecided")


def _show_evidence(claim: Any) -> None:
    from asymkit.notation.writing.text import wrapped

    on_one_line = " ".join(claim.claim.split())
    paragraphs = [
        wrapped(f"claimed: {on_one_line}", _WIDTH),
        wrapped(f"derived: {claim.derived}", _WIDTH),
        wrapped(f"differs by: {claim.difference}", _WIDTH),
    ]
    if claim.note:
        paragraphs.append(fill(claim.note, _WIDTH))
    for paragraph in paragraphs:
        show_text(indent(paragraph, "    "))


def _show_names(result: Any) -> None:
    """The equations, the constants and the symbols. An empty first column indents each table."""
    show_text("Equations")
    show_table(("", name, _shortened(form)) for name, form in result.equations.items())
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
