"""The commands about the divergent series and the ripple beyond it."""

from typing import Any

import click

import asymkit
from asymkit import limits
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_rows, show_table, show_text
from asymkit.errors import InputError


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
    if len(bonds) > 1:
        if plot:
            raise InputError("--plot draws the profile at one Bond number; `asymkit figures` compares many")
        with progress_bar():
            table = asymkit.ripple_table(bonds=bonds, **choices)
        present(table, lambda _: show_rows(table.rows), as_json, output)
        return
    with progress_bar():
        result = asymkit.ripples(bond=bonds[0], **choices)
    names = ("leading", "corrected", "measured", "sin_G", "terms", "least_term")
    present(result, lambda _: show_table((name, getattr(result, name)) for name in names), as_json, output, plot)


def _show_series(result: Any, with_phi: bool) -> None:
    names = ("F", "q_crest", "q_trough", *("q", "theta") * with_phi)
    show_table(zip(range(len(result.F)), *(getattr(result, name) for name in names), strict=True), ("n", *names))
    show_text("\nFitted to F[n] ~ delta Gamma(n + alpha)/Delta^(n + alpha), and to the late terms at the crest:")
    fits = {**vars(result), **result.fitted}
    keys = list(result.bounds)
    ranges = {key: ends and f"{ends[0]} to {ends[1]}" for key, ends in result.bounds.items()}
    rows = ((key, fits[key], ranges[key], result.matched.get(key)) for key in keys)
    show_table(rows, ("", "fitted", "bounds", "matched"))
    if any(fits[key] is None for key in keys):
        show_text("A dash means that these terms give no digit: ask for 60 or more.")
    if truncated := result.truncated:
        show_text("")
        show_rows(truncated.rows)
        show_text(
            f"The least term is at N = {truncated.least_term_F} for F, "
            f"and N = {truncated.least_term_trough} at the trough."
        )
        if truncated.borel_F:
            show_text(f"F is {truncated.F}, and its Borel sum {truncated.borel_F.value}.")


@click.command()
@options.problem(default="full")
@click.option(
    "--terms", type=options.whole(limits.TERMS), default=20, show_default=True, metavar="M", help="Terms, from order 0."
)
@options.wave
@options.digits(15)
@click.option("--phi", type=options.NUMBER, metavar="PHI", help="Also show q and theta there.")
@click.option("--bond", type=options.NUMBER, metavar="B", help="Compare each truncation with the solution at B.")
@options.model
@options.destinations
def series(phi: Any, as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """Compute the series in B, and fit its divergence."""
    with progress_bar():
        result = asymkit.series(**choices, **({} if phi is None else {"phi": phi}))
    present(result, lambda _: _show_series(result, phi is not None), as_json, output, plot)
