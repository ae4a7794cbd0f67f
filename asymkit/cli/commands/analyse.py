"""``asymkit analyse``: the exponential asymptotics of a user's own ODE."""

from functools import partial
from typing import Any

import click

import asymkit
from asymkit import limits
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_report
from asymkit.errors import InputError


# An equation may start with a minus sign, and must not then be taken for an option.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("equation", metavar="EQUATION|PROBLEM.toml")
@click.option("--leading", metavar="U0", help="The leading order. Found if its equation is algebraic.")
@click.option("--at", metavar="X", help="Where to evaluate the late terms.  [default: 1]")
@options.digits(15)
@click.option("--variable", metavar="NAME", help="The independent variable.  [default: x]")
@click.option("--small", metavar="NAME", help="The small parameter.  [default: eps]")
@click.option("--unknown", metavar="NAME", help="The unknown.  [default: the name with primes]")
@click.option("--parameter", "parameters", multiple=True, metavar="NAME=VALUE", help="A constant. May be repeated.")
@click.option(
    "--function", "functions", multiple=True, metavar="NAME=FORMULA", help="A named function. May be repeated."
)
@click.option(
    "--singularity", "singularities", multiple=True, metavar="X0", help="One that cannot be found. May be repeated."
)
@click.option("--first", metavar="U1", help="The first correction, if its constants matter.")
@click.option(
    "--check-terms",
    type=options.whole(limits.CHECK_TERMS),
    metavar="M",
    help="True terms in the self-check.  [default: 40 to 160, as needed]",
)
@options.report_format
@options.destinations
def analyse(
    parameters: tuple[str, ...],
    functions: tuple[str, ...],
    style: str,
    as_json: bool,
    output: Any,
    plot: Any,
    **choices: Any,
) -> None:
    """Take your own ODE to its Stokes constants.

    \b
    asymkit analyse "eps*y' + y^2 = x" --leading "sqrt(x)" --at 1
    """
    choices["parameters"] = _definitions(parameters, "--parameter")
    choices["functions"] = _definitions(functions, "--function")
    with progress_bar():
        result = asymkit.analyse(**choices)
    present(result, partial(show_report, style), as_json, output, plot, result.warnings)


def _definitions(pairs: tuple[str, ...], option: str) -> dict[str, str]:
    """The values of a repeated `option` of the form NAME=VALUE, by name."""
    definitions = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"{option} takes NAME=VALUE")
        definitions[name.strip()] = value
    return definitions
