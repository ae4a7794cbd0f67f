"""``asymkit series``: the terms of the series in B, and the fit of their divergence."""

from functools import partial
from typing import Any

import click

import asymkit
from asymkit import limits
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_rows, show_table, show_text


@click.command()
@options.problem(default="full")
@options.count("--terms", limits.TERMS, default=20, metavar="M", help="Terms, from order 0.")
@options.wave
@options.digits(15)
@click.option("--phi", type=options.NUMBER, metavar="PHI", help="Also show q and theta there.")
@click.option("--bond", type=options.NUMBER, metavar="B", help="Compare each truncation with the solution at B.")
@options.model
@options.destinations
def series(phi: Any, as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """Compute the series in B, and fit its divergence."""
    names = ["F", "q_crest", "q_trough"]
    if phi is not None:
        choices["phi"] = phi
        names += ["q", "theta"]
    with progress_bar():
        result = asymkit.series(**choices)
    present(result, partial(_show_series, names), as_json, output, plot)


def _show_series(names: list[str], result: Any) -> None:
    """The terms of the series with these `names`, the fits, and the truncations if there is a Bond number."""
    orders = range(len(result.F))
    terms = [getattr(result, name) for name in names]
    show_table(zip(orders, *terms, strict=True), header=("n", *names))
    _show_fits(result)
    if result.truncated:
        _show_truncations(result.truncated)


def _show_fits(result: Any) -> None:
    """Each fitted constant, beside its bounds and the value that matching gives."""
    show_text("\nFitted to F[n] ~ delta Gamma(n + alpha)/Delta^(n + alpha), and to the late terms at the crest:")
    # The fit of F is in fields of the result, and the fit at the crest in a mapping.
    fits = {**vars(result), **result.fitted}
    rows = []
    for name, ends in result.bounds.items():
        bounds = f"{ends[0]} to {ends[1]}" if ends else None
        rows.append((name, fits[name], bounds, result.matched.get(name)))
    show_table(rows, header=("", "fitted", "bounds", "matched"))
    if any(fits[name] is None for name in result.bounds):
        show_text("A dash means that these terms give no digit: ask for 60 or more.")


def _show_truncations(truncated: Any) -> None:
    show_text("")
    show_rows(truncated.rows)
    show_text(
        f"The least term is at N = {truncated.least_term_F} for F, and N = {truncated.least_term_trough} at the trough."
    )
    if truncated.borel_F:
        show_text(f"F is {truncated.F}, and its Borel sum {truncated.borel_F.value} +/- {truncated.borel_F.error}.")
