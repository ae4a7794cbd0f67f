"""The ``asymkit`` command: its subcommands, and how failures become exit statuses."""

import os
from typing import Any

import click

from asymkit.errors import AsymkitError
from asymkit.version import __version__

INTERRUPTED = 130


class _Group(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        # The matrices are small, and threads in BLAS only compete with --jobs.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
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
