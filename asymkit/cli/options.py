"""Options that several commands share."""

from collections.abc import Callable
from typing import Any

import click

from asymkit import limits
from asymkit.errors import InputError

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


class Converted(click.ParamType):
    """Text that the library converts; a refusal becomes a usage error that names the option."""

    def __init__(self, name: str, function: Callable[[str], Any]) -> None:
        self.name, self._function = name, function

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._function(value) if isinstance(value, str) else value
        except InputError as error:
            self.fail(str(error), param, ctx)


def _number(text: str) -> Any:
    from asymkit.inputs import exact

    return exact(text, "the value")


def whole(limit: limits.Limit) -> Converted:
    """A whole number within `limit`."""

    def convert(text: str) -> int:
        try:
            number = _number(text)
        except InputError:
            return limit.check(text)
        return limit.check(number.numerator if number.denominator == 1 else text)

    return Converted("integer", convert)


def _file(plot: bool) -> Converted:
    def convert(text: str) -> Any:
        from asymkit.storage.destinations import DATA_SUFFIXES, PLOT_SUFFIXES, destination

        return destination(text, PLOT_SUFFIXES if plot else DATA_SUFFIXES)

    return Converted("file", convert)


def together(*decorators: Decorator) -> Decorator:
    """Several options as one decorator, listed in the order given."""

    def apply(command: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def digits(default: int | None, otherwise: str = "") -> Decorator:
    """``--digits``. With no `default`, say in `otherwise` what happens without the option."""
    text = f"Digits to print, each one checked.  [default: {default or otherwise}]"
    return click.option("--digits", type=whole(limits.DIGITS), default=default, metavar="D", help=text)


NUMBER = Converted("number", _number)
ORDER_OR_FULL = Converted(
    "order", lambda text: text if text == "full" else whole(limits.ORDER).convert(text, None, None)
)

as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
output = click.option("--output", type=_file(plot=False), help="Write the data as .csv, .npz or .mat.")
plot = click.option("--plot", type=_file(plot=True), help="Draw it as .png, .pdf or .svg.")

wave = together(
    click.option("--energy", type=NUMBER, metavar="E", help="Energy of the Stokes wave.  [default: 0.4]"),
    click.option("--steepness", type=NUMBER, metavar="H/L", help="Its height over its length, instead."),
)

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

destinations = together(as_json, output, plot)
bond = click.option("--bond", type=NUMBER, required=True, metavar="B", help="Bond number.")
order = click.option(
    "--order", type=whole(limits.ORDER), default=2, show_default=True, metavar="N", help="Order of the model."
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


def problem(default: str | None = None) -> Decorator:
    """The argument that chooses the model or the full problem."""
    choices: dict[str, Any] = {"default": default} if default else {}
    return click.argument("problem", type=click.Choice(["model", "full"]), **choices)
