"""``asymkit sequence``: the late terms, Borel singularities and sum of a user's own coefficients."""

from typing import Any

import click

import asymkit
from asymkit import limits
from asymkit.cli import options
from asymkit.cli.display import present, show_table, show_text
from asymkit.errors import FitError


@click.command()
@click.argument("file")
@click.option("--sum", metavar="EPS", help="Sum the series at this eps, real or complex.")
@click.option("--pair", is_flag=True, help="Fit two singulants. By default they are tried if one does not fit.")
@click.option("--side", type=int, default=0, metavar="1|-1", help="On a Stokes line, sum above or below it.")
@click.option(
    "--exponents",
    default="1",
    show_default=True,
    metavar="P,...",
    help="The late terms are corrected by the powers of 1/n that are sums of these.",
)
@click.option(
    "--start",
    type=options.whole(limits.FIRST_INDEX),
    metavar="N",
    help="The n of the first term, if the file has no index.  [default: 0]",
)
@click.option("--column", metavar="NAME|NUMBER", help="The column or variable of the terms, or two as RE,IM.")
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, if the file leaves doubt.")
@options.destinations
def sequence(file: str, as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """Fit and sum a series from its own coefficients.

    FILE holds u_0, u_1, ... as text, CSV, JSON, .npy, .npz, .mat or an OEIS b-file.

    \b
    asymkit sequence examples/oscillator.txt --sum 1/10
    """
    try:
        result = asymkit.sequence(file, **choices)
    except FitError as error:
        # What was found is still printed and written, and the error then sets the exit status.
        if found := getattr(error, "result", None):
            present(found, _show_analysis, as_json, output, plot, found.warnings)
        raise FitError(_with_options(str(error))) from None
    present(result, _show_analysis, as_json, output, plot, result.warnings)


def _with_options(reason: str) -> str:
    """A reason with the option --side 1 where it names the keyword side=1."""
    return reason.replace("side=", "--side ")


def _show_analysis(result: Any) -> None:
    reading = result.reading
    accuracy = "exact" if reading.exact else f"to {reading.digits} digits"
    count = "1 term" if reading.terms == 1 else f"{reading.terms} terms"
    show_text(f"Read {count}, n = {reading.first} to {reading.last}, {accuracy}.")
    for note in result.notes:
        show_text(note)
    _show_late_terms(result)
    _show_part(
        result,
        "borel_singularities",
        "Singularities of the Borel transform",
        [(f"{number}", found.value, found.error) for number, found in enumerate(result.borel_singularities, 1)],
    )
    if "sum" in result.inputs:
        side = {1: ", from above", -1: ", from below", None: ""}[result.inputs.get("side")]
        title = f"Borel sum at eps = {result.inputs['sum']}{side}"
        _show_part(result, "sum", title, [("sum", result.sum, result.sum_error)])


def _show_late_terms(result: Any) -> None:
    rows = []
    for number, entry in enumerate(result.late_terms, 1):
        suffix = f"_{number}" if len(result.late_terms) > 1 else ""
        for name in ("chi", "gamma", "prefactor"):
            rows.append((name + suffix, getattr(entry, name), getattr(entry, f"{name}_error")))
        if entry.log:
            rows.append((f"m{suffix}", entry.log, 0))
    form = "Gamma(n + gamma)/chi^(n + gamma)"
    if any(entry.log for entry in result.late_terms):
        form = f"(d/dgamma)^m [{form}]"
    summed = "the sum of " if len(result.late_terms) > 1 else ""
    _show_part(result, "late_terms", f"Late terms, u_n ~ {summed}prefactor {form}", rows)


def _show_part(result: Any, part: str, title: str, rows: list[tuple[str, Any, Any]]) -> None:
    """A title, and under it each value with its error, or else the reason why there are none."""
    show_text(f"\n{title}:")
    if part in result.failures:
        show_text(f"Not found: {_with_options(result.failures[part])}.")
    else:
        show_table((name, value, f"+/- {error}") for name, value, error in rows)
