"""Options that several commands share, and the types that convert their text.

A converter imports what it needs when it runs, so that ``--help`` loads none of it.
"""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from asymkit import limits
from asymkit.errors import InputError
from asymkit.notation.formats import FORMATS

if TYPE_CHECKING:
    from fractions import Fraction
    from pathlib import Path

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


class Converted(click.ParamType):
    """Text that the library converts; a refusal becomes a usage error that names the option."""

    def __init__(self, name: str, function: Callable[[str], Any]) -> None:
        self.name = name
        self._function = function

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if not isinstance(value, str):
            return value  # A default, which needs no converting.
        try:
            return self._function(value)
        except InputError as error:
            self.fail(str(error), param, ctx)


def _number(text: str) -> "Fraction":
    from asymkit.inputs import exact

    return exact(text, "the value")


def _whole_number(limit: limits.Limit, text: str) -> int:
    """Any spelling of a whole number is taken, such as 1e3. Other text goes to the limit, to be refused by it."""
    try:
        number = _number(text)
    except InputError:
        return limit.check(text)
    return limit.check(number.numerator if number.denominator == 1 else text)


def _order_or_full(text: str) -> int | str:
    return text if text == "full" else _whole_number(limits.ORDER, text)


def data_file(text: str) -> "Path":
    """The name of a data file that can be written."""
    from asymkit.storage.destinations import destination
    from asymkit.storage.tables import WRITERS

    return destination(text, WRITERS)


def _plot_file(text: str) -> "Path":
    from asymkit.storage.destinations import PLOT_SUFFIXES, destination

    return destination(text, PLOT_SUFFIXES)


NUMBER = Converted("number", _number)
ORDER_OR_FULL = Converted("order", _order_or_full)


def whole(limit: limits.Limit) -> Converted:
    """The type of a whole number within `limit`."""
    return Converted("integer", partial(_whole_number, limit))


def together(*decorators: Decorator) -> Decorator:
    """Several options as one decorator, listed in the order given."""

    def apply(command: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def count(flag: str, limit: limits.Limit, *, default: int, metavar: str, help: str) -> Decorator:
    """An option for a whole number within `limit`, whose help shows its default."""
    return click.option(flag, type=whole(limit), default=default, show_default=True, metavar=metavar, help=help)


# What to compute.


def problem(default: str | None = None) -> Decorator:
    """The argument that chooses the model or the full problem."""
    kinds = click.Choice(["model", "full"])
    if default is None:
        # Even a default of None can make click take the argument as optional.
        return click.argument("problem", type=kinds)
    return click.argument("problem", type=kinds, default=default)


def digits(default: int | None, otherwise: str = "") -> Decorator:
    """``--digits``. With no `default`, say in `otherwise` what happens without the option."""
    text = f"Digits to print, each one checked.  [default: {default or otherwise}]"
    return click.option("--digits", type=whole(limits.DIGITS), default=default, metavar="D", help=text)


bond = click.option("--bond", type=NUMBER, required=True, metavar="B", help="Bond number.")

wave = together(
    click.option("--energy", type=NUMBER, metavar="E", help="Energy of the Stokes wave.  [default: 0.4]"),
    click.option("--steepness", type=NUMBER, metavar="H/L", help="Its height over its length, instead."),
)

order = count("--order", limits.ORDER, default=2, metavar="N", help="Order of the model.")

widening = together(
    click.option(
        "--extra-orders",
        type=whole(limits.EXTRA_ORDERS),
        default=0,
        metavar="K",
        help="Keep K more orders of B in the model's coefficients.",
    ),
    click.option("--whole-forcing", is_flag=True, help="Force the model by the whole O(B^N) term."),
)

model = together(
    order,
    widening,
    click.option(
        "--energy-condition",
        type=click.Choice(["derived", "published"]),
        default="derived",
        show_default=True,
        help="The model's: as derived, or as the paper's program has it.",
    ),
)

# Where the result goes.

report_format = click.option(
    "--format",
    "style",
    type=click.Choice(FORMATS),
    default="text",
    help="How the report is written.  [default: text, or by the suffix of --output]",
)


def typed_format(style: str) -> str | None:
    """The value of ``--format``, or None if it was left to its default."""
    source = click.get_current_context().get_parameter_source("style")
    return None if source is ParameterSource.DEFAULT else style


as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
output = click.option("--output", type=Converted("file", data_file), help="Write the data as .csv, .npz or .mat.")
plot = click.option("--plot", type=Converted("file", _plot_file), help="Draw it as .png, .pdf or .svg.")
destinations = together(as_json, output, plot)
