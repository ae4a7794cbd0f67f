"""The ``asymkit`` command: its subcommands, and how failures become exit statuses."""

import os
import sys
from typing import Any

import click

from asymkit.cli.commands.analyse import analyse
from asymkit.cli.commands.branch import branch
from asymkit.cli.commands.constants import constants
from asymkit.cli.commands.derive import derive
from asymkit.cli.commands.figures import figures
from asymkit.cli.commands.ripples import ripples
from asymkit.cli.commands.sequence import sequence
from asymkit.cli.commands.series import series
from asymkit.cli.commands.solve import solve
from asymkit.cli.commands.sweep import sweep
from asymkit.cli.commands.verify import verify
from asymkit.cli.interruptions import INTERRUPTED, interruptible
from asymkit.errors import AsymkitError, ConvergenceError
from asymkit.version import __version__

_INTEGER_DIGITS = 100_000
"""The longest integer that may be printed. Exact coefficients can pass Python's own limit of 4300 digits."""

_COMMANDS = (constants, derive, verify, solve, sweep, branch, ripples, series, figures, analyse, sequence)
"""In the order of the help."""

_OTHER_SPELLINGS = {"analyze": "analyse"}


class _Group(click.Group):
    """Keeps its commands in order, and turns each expected failure into a line of text and an exit status."""

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return super().get_command(ctx, _OTHER_SPELLINGS.get(cmd_name, cmd_name))

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        _prepare_process()
        try:
            with interruptible():
                return super().invoke(ctx)
        except AsymkitError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(error.exit_status)
        except MemoryError:
            click.echo("Error: out of memory; ask for fewer digits, terms or points", err=True)
            ctx.exit(ConvergenceError.exit_status)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(INTERRUPTED)


def _prepare_process() -> None:
    """Settings of the whole process, which a command may change and a library must not."""
    # The matrices are small, and threads in BLAS only compete with --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.set_int_max_str_digits(_INTEGER_DIGITS)


@click.group(
    cls=_Group,
    commands=_COMMANDS,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="asymkit")
def main() -> None:
    """Exponential asymptotics: derive the equations, check a derivation, get the constants.

    Exit status: 0 done; 1 a claim differs; 2 bad or unsupported input; 3 no solution, or accuracy
    not reached.
    """
