"""What a command shows: JSON, tables, warnings and progress."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

import asymkit

if TYPE_CHECKING:
    from asymkit.results import Result


def present(result: "Result", show: Callable[[Any], None], as_json: bool, output: Any = None, plot: Any = None) -> None:
    """Print first, so that a file that cannot be written loses nothing."""
    if as_json:
        import json

        click.echo(json.dumps(result.to_dict(), indent=2))
    else:
        show(result)
    warn(getattr(result, "warnings", ()))
    if output:
        asymkit.save(result, output)
    if plot:
        asymkit.plot(result, plot)


def show_text(text: str) -> None:
    """Print text, escaping what the terminal's encoding cannot hold."""
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, "backslashreplace").decode(encoding))


def show_table(rows: Iterable[Sequence[Any]], header: Sequence[str] | None = None) -> None:
    """Print aligned columns. A number is never cut or folded, so that it can be copied."""
    cells = [["-" if cell is None else str(cell) for cell in row] for row in [*filter(None, [header]), *rows]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    show_text("\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells))


def show_rows(rows: Sequence[Mapping[str, Any]], leave_out: Sequence[str] = ()) -> None:
    """Print rows that share their keys."""
    keys = [key for key in rows[0] if key not in leave_out]
    show_table(([row[key] for key in keys] for row in rows), keys)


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

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        line = bar.add_task("working", total=None)

        def update(task: str, done: int | None, total: int | None) -> None:
            bar.tasks[0].total = total
            bar.update(line, description=task, completed=done or 0)

        with listening(update):
            yield
