"""The commands that derive and check: derive, verify and analyse."""

from textwrap import fill, indent
from typing import Any

import click

import asymkit
from asymkit import limits
from asymkit.cli import options
from asymkit.cli.display import present, progress_bar, show_table, show_text
from asymkit.errors import InputError

_format = click.option(
    "--format", "style", type=click.Choice(["text", "latex", "python"]), default="text", show_default=True
)


@click.command()
@click.argument("steps", nargs=-1, metavar="[STEP]...")
@click.option(
    "--order", type=options.ORDER_OR_FULL, default=2, show_default=True, metavar="N|full", help="Order of the model."
)
@options.widening
@_format
@options.as_json
def derive(style: str, as_json: bool, **choices: Any) -> None:
    """Print the derivation at any order.

    STEPS are any of governing, orders, remainder, model, energy, late_order, singulant, amplitude, local,
    inner, recurrence, matching, smoothing, ripples and eigenvalue.
    """
    with progress_bar():
        result = asymkit.derive(**choices)
    present(result, lambda _: show_text(getattr(result, style)().rstrip("\n")), as_json)


def _show_verdicts(result: Any) -> None:
    from asymkit.notation.writing.text import wrapped

    width = max(len(claim.id) for claim in result.claims)
    for claim in result.claims:
        known = " (a known erratum)" * (claim.erratum and claim.verdict == "differs")
        show_text(f"{claim.id.ljust(width)}  {claim.verdict}{known}{f': {claim.reason}' if claim.reason else ''}")
        if claim.verdict == "differs":
            parts = {"claimed": " ".join(claim.claim.split()), "derived": claim.derived, "differs by": claim.difference}
            for label, value in parts.items():
                show_text(indent(wrapped(f"{label}: {value}", 96), "    "))
            if claim.note:
                show_text(indent(fill(claim.note, 96), "    "))
    verdicts = [claim.verdict for claim in result.claims]
    show_text(
        ", ".join(
            f"{verdicts.count(kind)} {word}"
            for kind, word in (("agrees", "agree"), ("differs", "differ"), ("undecided", "undecided"))
        )
    )


def _show_names(result: Any) -> None:
    show_text("Equations")
    show_table(("", name, form if len(form) < 76 else f"{form[:72]} ...") for name, form in result.equations.items())
    show_text("\nConstants")
    show_table(("", *pair) for pair in result.constants.items())
    show_text("\nSymbols\n" + indent(fill(" ".join(result.symbols), 96), "  "))
    show_text("\nAlso i, pi, the elementary functions, Gamma(x), int(g, lower, upper) and sum(g, j, lower, upper).")


@click.command()
@click.argument("source", required=False, metavar="[CLAIMS.toml]")
@click.option("--only", multiple=True, metavar="ID", help="Check only this claim. May be repeated.")
@click.option("--list", "listing", is_flag=True, help="List the names and symbols that claims can use.")
@click.option("--order", type=options.ORDER_OR_FULL, metavar="N|full", help="The order for --list.")
@options.as_json
@options.output
def verify(source: str | None, only: tuple[str, ...], listing: bool, order: Any, as_json: bool, output: Any) -> None:
    """Check your claims, or the paper's, against the derivation."""
    if order is not None and not listing:
        raise InputError("--order goes with --list; a claims file sets its own with `order = N`")
    if listing and (output or only):
        raise InputError("--list takes neither --output nor --only")
    with progress_bar():
        result: Any = asymkit.claimable(source, order=order) if listing else asymkit.verify(source, only=only)
    present(result, _show_names if listing else _show_verdicts, as_json, output)
    if not listing and not result.passed:
        raise click.exceptions.Exit(1)


def _definitions(pairs: tuple[str, ...], option: str) -> dict[str, str]:
    if not all("=" in pair for pair in pairs):
        raise InputError(f"{option} takes NAME=VALUE")
    return {name.strip(): value for name, _, value in (pair.partition("=") for pair in pairs)}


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
    help="True terms in the self-check.  [default: 40 or 60]",
)
@_format
@options.destinations
def analyse(parameters: Any, functions: Any, style: str, as_json: bool, output: Any, plot: Any, **choices: Any) -> None:
    """Take your own ODE to its Stokes constants.

    \b
    asymkit analyse "eps*y' + y^2 = x" --leading "sqrt(x)" --at 1
    """
    choices |= {
        "parameters": _definitions(parameters, "--parameter"),
        "functions": _definitions(functions, "--function"),
    }
    with progress_bar():
        result = asymkit.analyse(**choices)
    present(result, lambda _: show_text(getattr(result, style)().rstrip("\n")), as_json, output, plot)
