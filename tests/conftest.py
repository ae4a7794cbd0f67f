import gc
import json
import os
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from click.testing import CliRunner

from asymkit.cli.main import main

ROOT = Path(__file__).parent.parent

# SymPy's caches outlive each test, and the collector would search them far too often.
gc.set_threshold(50_000)


@pytest.fixture
def cli():
    """Runs a command in this process. Any exception that would be a traceback fails the test."""

    def run(*arguments, status=0):
        result = CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return json.loads(result.stdout) if "--json" in arguments and result.stdout else result.output

    return run


@pytest.fixture
def root():
    return ROOT
