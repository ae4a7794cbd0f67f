"""What a command shows: JSON, tables, warnings and progress."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from asymkit.results import Result


def show_json(result: "Result") -> None:
    """Print a result as one JSON object."""
    import json

    click.echo(json.dumps(result.to_dict(), indent=2))


def show_text(text: str) -> None:
    """Print text, escaping what the terminal's encoding cannot hold."""
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, "backslashreplace").decode(encoding))


def show_table(rows: Iterable[Sequence[Any]], header: Sequence[str] | None = None) -> None:
    """Print aligned columns. A number is never cut or folded, so that it can be copied."""
    cells = [["-" if cell is None else str(cell) for cell in row] for row in ([header] if header else [])]
    cells += [["-" if cell is None else str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    show_text("\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells))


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
