"""``asymkit solve``: one Stokes wave, or one solution of the model or of the full problem."""

from functools import partial
from typing import Any

import click

import asymkit
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_fields, show_table

# The fields that are printed of each kind of solution.
_STOKES = ("F", "energy", "steepness", "q_crest", "q_trough", "modes", "residual")
_MODEL = ("F", "Fbar", "qbar_trough", "q_trough", "modes", "residual")
_FULL = (*_STOKES, "sin_G", "found")


@click.group()
def solve() -> None:
    """Solve for a Stokes wave, the model or the full problem."""


@solve.command()
@options.wave
@options.digits(15)
@options.destinations
def stokes(as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """The gravity wave, with no surface tension."""
    with progress_bar():
        result = asymkit.solve_stokes(**choices)
    present(result, partial(show_fields, _STOKES), as_json, output, plot)


@solve.command()
@options.bond
@options.wave
@options.digits(None, "double precision")
@options.model
@options.destinations
def model(as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """The linear order-N model for the remainder."""
    with progress_bar():
        result = asymkit.solve_model(**choices)
    present(result, partial(show_fields, _MODEL), as_json, output, plot, result.warnings)


@solve.command()
@options.bond
@options.wave
@options.digits(None, "double precision")
@click.option("--near", type=options.NUMBER, metavar="F", help="Of several waves, the one with F nearest this.")
@options.destinations
def full(as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """The nonlinear gravity-capillary wave at fixed energy."""
    with progress_bar():
        result = asymkit.solve_full(**choices)
    present(result, _show_full, as_json, output, plot, result.warnings)


def _show_full(result: Any) -> None:
    rows = [(name, getattr(result, name)) for name in _FULL]
    if result.others:
        rows.append(("others", ", ".join(map(str, result.others))))
    show_table(rows)
