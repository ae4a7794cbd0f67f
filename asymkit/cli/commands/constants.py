"""``asymkit constants``: the constants of the water-wave analysis."""

from functools import partial
from typing import Any

import click

import asymkit
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_rows, show_table, show_text

_MOST_DIGITS_BESIDE_A_MEANING = 30
"""Longer numbers leave no room on the line for what they mean."""


@click.command()
@click.argument("names", nargs=-1, metavar="[NAME]...")
@options.wave
@options.digits(15)
@options.model
@click.option("--bond", type=options.NUMBER, metavar="B", help="Bond number, for G.")
@click.option("--corrections", default="0", metavar="P", help="Give the corrections to Lambda up to B^P.  [default: 0]")
@options.as_json
@options.output
def constants(names: tuple[str, ...], as_json: bool, output: Any, **choices: Any) -> None:
    """Evaluate the constants to any number of digits.

    NAMES are any of F0, F1, steepness, fstar_im, re_chi, c_abs, gamma, G0, G1, G, limit_model, limit_full,
    lambda_model, lambda_full and lambda_ratio. With names, only those are computed. The corrections are for the
    full problem and the model, or only for the one whose Lambda is named.
    """
    with progress_bar():
        result = asymkit.constants(names, **choices)
    present(result, partial(_show_constants, choices["digits"]), as_json, output)


def _show_constants(digits: int, result: Any) -> None:
    from asymkit.waves.constants.constants import CORRECTIONS, MEANINGS

    values = {name: value for name, value in result.items() if name in MEANINGS}
    if digits <= _MOST_DIGITS_BESIDE_A_MEANING:
        show_table((name, value, MEANINGS[name]) for name, value in values.items())
    else:
        show_table(values.items())
    for problem, name in CORRECTIONS.items():
        if result.get(name):
            show_text(f"\nAt the crest, lambda_{problem} gains the factor 1 + sum of coefficient*B^power*(-log B)^log:")
            show_rows(result[name])
        elif name in result:
            show_text(f"\nlambda_{problem} has no correction up to that power.")
