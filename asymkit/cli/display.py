"""What a command shows: JSON, tables, warnings and progress."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

import asymkit

if TYPE_CHECKING:
    from pathlib import Path

    from asymkit.results import Result

_CONTROLS = {code: f"\\x{code:02x}" for code in (*range(0x20), *range(0x7F, 0xA0)) if chr(code) not in "\n\t"}
"""Each control character as its escape. A user's text may hold them, and they could hide or rewrite a line."""


def present(
    result: "Result",
    show: Callable[[Any], None],
    as_json: bool,
    output: "Path | None" = None,
    plot: "Path | None" = None,
    warnings: Iterable[str] = (),
) -> None:
    """Print a result, and write the files that were asked for.

    Parameters
    ----------
    show
        Prints the result for reading. It is not called if `as_json` is set.
    output, plot
        The files for its data and for its picture.
    warnings
        Printed after the result, on standard error.
    """
    # The files come last, so that one that cannot be written loses nothing. Nor does a reader that stops early.
    try:
        if as_json:
            import json

            click.echo(json.dumps(result.to_dict(), indent=2))
        else:
            show(result)
        warn(warnings)
    finally:
        if output:
            asymkit.save(result, output)
    if plot:
        asymkit.plot(result, plot)


def show_text(text: str) -> None:
    """Print text, escaping what the terminal's encoding cannot hold, and what it would take for a command."""
    text = text.translate(_CONTROLS)
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, "backslashreplace").decode(encoding))


def show_table(rows: Iterable[Sequence[Any]], header: Sequence[str] | None = None) -> None:
    """Print aligned columns. A number is never cut or folded, so that it can be copied."""
    if header:
        rows = [header, *rows]
    cells = [list(map(_cell, row)) for row in rows]
    columns = zip(*cells, strict=True)
    widths = [max(map(len, column)) for column in columns]
    lines = []
    for row in cells:
        padded = map(str.ljust, row, widths)
        lines.append("  ".join(padded).rstrip())
    show_text("\n".join(lines))


def _cell(value: Any) -> str:
    return "-" if value is None else str(value)


def show_rows(rows: Sequence[Mapping[str, Any]], leave_out: Sequence[str] = ()) -> None:
    """Print rows that share their keys, under those keys."""
    keys = [key for key in rows[0] if key not in leave_out]
    table = []
    for row in rows:
        table.append([row[key] for key in keys])
    show_table(table, keys)


def show_fields(names: Sequence[str], result: "Result") -> None:
    """Print the named fields of a result, one to a line."""
    show_table((name, getattr(result, name)) for name in names)


def show_report(style: str, report: Any) -> None:
    """Print a derivation or an analysis by its method `style`: text, latex or python."""
    write = getattr(report, style)
    show_text(write().rstrip("\n"))


def warn(messages: Iterable[str]) -> None:
    """Print warnings on standard error."""
    for message in messages:
        click.echo(f"Warning: {message}", err=True)


@contextmanager
def progress_bar() -> Iterator[None]:
    """Show the library's progress reports on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    from asymkit.progress import listening

    bar = Progress(
        TextColumn("{task.description}", markup=False),  # A task may hold a user's text, with square brackets.
        BarColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    with bar:
        line = bar.add_task("working", total=None)

        def update(task: str, done: int | None, total: int | None) -> None:
            # To `bar.update`, None means no change; here it means that the total is not known.
            bar.tasks[0].total = total
            bar.update(line, description=task, completed=done or 0)

        with listening(update):
            yield
