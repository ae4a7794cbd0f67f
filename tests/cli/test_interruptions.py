import os
import subprocess
import sys

import pytest

PROGRAM = """
import runpy, signal, sys

class Interrupter:
    def find_spec(self, name, *_):
        if name == {module!r}:
            sys.meta_path.remove(self)
            try:
                signal.raise_signal(signal.SIGINT)
                signal.raise_signal(signal.SIGINT)
            except BaseException:
                {reaction}

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupter())
runpy.run_module("asymkit", run_name="__main__")
"""


@pytest.mark.parametrize(
    ("module", "reaction"),
    [("click", "raise"), ("asymkit.cli.options", "raise"), ("mpmath", "raise ImportError"), ("mpmath", "pass")],
)
def test_ctrl_c_during_an_import_whatever_the_library_would_make_of_it(module, reaction):
    program = PROGRAM.format(module=module, reaction=reaction)
    run = subprocess.run([sys.executable, "-c", program, "constants"], capture_output=True, text=True)
    assert (run.returncode, run.stdout, run.stderr) == (130, "", "Interrupted.\n")


@pytest.mark.skipif(os.name != "posix", reason="breaks a pipe")
def test_a_file_is_written_though_nothing_reads_the_output(tmp_path):
    command = [sys.executable, "-m", "asymkit", "solve", "stokes", "--digits", "3", "--output", "wave.csv"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as run:
        run.stdout.close()
    assert "phi,x,y" in (tmp_path / "wave.csv").read_text()
