"""``asymkit analyse``: the exponential asymptotics of a user's own ODE."""

from functools import partial
from pathlib import Path
from typing import Any

import click

import asymkit
from asymkit import limits
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_report
from asymkit.errors import InputError
from asymkit.notation.formats import SUFFIXES, report_file
from asymkit.storage.destinations import destination


# An equation may start with a minus sign, and must not then be taken for an option.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("equation", metavar="EQUATION|PROBLEM.toml")
@click.option("--leading", metavar="U0", help="The leading order. Found if its equation is algebraic.")
@click.option("--at", metavar="X", help="Where to evaluate the late terms.  [default: 1]")
@options.digits(15)
@click.option("--corrections", metavar="P", help="Give the corrections to the late terms up to n^(-P).  [default: 0]")
@click.option(
    "--eps",
    multiple=True,
    metavar="E[,E...]",
    help="Give the exponentially small term at this value of the small parameter. May be repeated.",
)
@click.option("--variable", metavar="NAME", help="The independent variable.  [default: as the equation shows, or x]")
@click.option("--small", metavar="NAME", help="The small parameter.  [default: eps]")
@click.option("--unknown", metavar="NAME", help="The unknown.  [default: the name that is differentiated]")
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
@click.option(
    "--notation",
    metavar="NAME",
    help="One of text, latex, mathematica, matlab and python.  [default: as each text shows]",
)
@options.report_format
@options.as_json
@click.option(
    "--output",
    metavar="FILE",
    help="Write the late terms, or the table of --eps, as .csv, .npz or .mat; or the report as .txt, .tex, .py, .wl "
    "or .m.",
)
@options.plot
@click.option(
    "--panel",
    type=click.Choice(["lines", "check", "remainder", "values", "errors"]),
    help="Plot only this. The last three need --eps.",
)
def analyse(
    parameters: tuple[str, ...],
    functions: tuple[str, ...],
    eps: tuple[str, ...],
    style: str,
    as_json: bool,
    output: str | None,
    plot: Any,
    panel: str | None,
    **choices: Any,
) -> None:
    """Take your own ODE to its Stokes constants.

    \b
    asymkit analyse "eps*y' + y^2 = x" --leading "sqrt(x)" --at 1
    """
    choices["parameters"] = _definitions(parameters, "--parameter")
    choices["functions"] = _definitions(functions, "--function")
    choices["eps"] = eps or None
    if panel and not plot:
        raise InputError("--panel chooses what --plot draws, so it needs --plot FILE")
    data, report = _files(output, options.typed_format(style))
    with progress_bar():
        result = asymkit.analyse(**choices)
    try:
        present(result, partial(show_report, "text" if report else style), as_json, data, warnings=result.warnings)
    finally:
        if report:
            result.write(*report)
    if plot:
        asymkit.plot(result, plot, panel=panel)


def _files(output: str | None, format: str | None) -> tuple[Path | None, tuple[Path, str] | None]:
    """What ``--output`` names: a file for the data, or else a file for the report, with its format."""
    from asymkit.storage.tables import WRITERS

    if output is None:
        return None, None
    if Path(output).suffix.lower() in WRITERS:
        return options.data_file(output), None
    # A mistyped suffix for the data must not get the report.
    return None, report_file(destination(output, [*WRITERS, *SUFFIXES]), format)


def _definitions(pairs: tuple[str, ...], option: str) -> dict[str, str]:
    """The values of a repeated `option` of the form NAME=VALUE, by name."""
    definitions = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"{option} takes NAME=VALUE")
        definitions[name.strip()] = value
    return definitions
