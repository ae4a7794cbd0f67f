"""The commands that evaluate and solve: constants and solve."""

from collections.abc import Callable
from typing import Any

import click

import asymkit
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_table


def _listed(*names: str) -> Callable[[Any], None]:
    return lambda result: show_table((name, getattr(result, name)) for name in names)


_WAVE = ("F", "energy", "steepness", "q_crest", "q_trough", "modes", "residual")


@click.command()
@click.argument("names", nargs=-1, metavar="[NAME]...")
@options.wave
@options.digits(15)
@options.order
@options.widening
@click.option("--bond", type=options.NUMBER, metavar="B", help="Bond number, for G.")
@options.as_json
@options.output
def constants(names: tuple[str, ...], as_json: bool, output: Any, **choices: Any) -> None:
    """Evaluate the constants to any number of digits.

    NAMES are any of F0, F1, steepness, fstar_im, re_chi, c_abs, gamma, G0, G1, G, limit_model, limit_full,
    lambda_model, lambda_full and lambda_ratio. With names, only those are computed.
    """
    from asymkit.waves.constants.constants import MEANINGS

    with progress_bar():
        result = asymkit.constants(names, **choices)
    rows = ((name, value, *[MEANINGS[name]] * (choices["digits"] <= 30)) for name, value in result.items())
    present(result, lambda _: show_table(rows), as_json, output)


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
    present(result, _listed(*_WAVE), as_json, output, plot)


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
    present(result, _listed("F", "Fbar", "qbar_trough", "q_trough", "modes", "residual"), as_json, output, plot)


@solve.command()
@options.bond
@options.wave
@options.digits(None, "double precision")
@options.destinations
def full(as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """The nonlinear gravity-capillary wave at fixed energy."""
    with progress_bar():
        result = asymkit.solve_full(**choices)
    present(result, _listed(*_WAVE, "sin_G", "found"), as_json, output, plot)
