"""The ``asymkit`` command: its subcommands, and how failures become exit statuses."""

import os
import signal
import sys
import threading
from typing import Any

import click

from asymkit.cli import algebra, divergence, families, solving
from asymkit.errors import AsymkitError
from asymkit.version import __version__

INTERRUPTED = 130


class _Group(click.Group):
    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return super().get_command(ctx, "analyse" if cmd_name == "analyze" else cmd_name)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        # The matrices are small, and threads in BLAS only compete with --jobs.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        sys.set_int_max_str_digits(100_000)
        if threading.current_thread() is threading.main_thread():
            # A batch system stops a job with SIGTERM, which should tidy up as Ctrl-C does.
            before = signal.signal(signal.SIGTERM, signal.default_int_handler)
            ctx.call_on_close(lambda: signal.signal(signal.SIGTERM, before))
        try:
            return super().invoke(ctx)
        except AsymkitError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(error.exit_status)
        except MemoryError:
            click.echo("Error: out of memory; ask for fewer digits, terms or points", err=True)
            ctx.exit(3)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(INTERRUPTED)


@click.group(cls=_Group, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="asymkit")
def main() -> None:
    """Exponential asymptotics: derive the equations, check a derivation, get the constants.

    Exit status: 0 done; 1 a claim differs; 2 bad or unsupported input; 3 no solution, or accuracy
    not reached.
    """


for command in (
    solving.constants,
    algebra.derive,
    algebra.verify,
    solving.solve,
    families.sweep,
    families.branch,
    divergence.ripples,
    divergence.series,
    families.figures,
    algebra.analyse,
):
    main.add_command(command)
