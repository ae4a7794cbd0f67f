"""Runs what the manual shows.

A toml block that starts with a file's name is saved under it. In a console block, each line shown after a
command must be in its output. Python blocks are run, and pycon blocks are doctests.
"""

import doctest
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from asymkit.cli.main import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SLOW_PAGES = ("corrections.md", "ripples.md", "switching.md")


def squeezed(text):
    return " ".join(text.split())


def run_console(block):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block.replace("\\\n", ""), re.MULTILINE):
        program, *arguments = shlex.split(command)
        assert program == "asymkit"
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        assert result.exit_code == 0 or re.search("Error|differ", shown), result.output
        for line in shown.splitlines():
            assert squeezed(line.removesuffix("...")) in squeezed(result.output), (command, result.output)


@pytest.mark.parametrize(
    "page", [pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.name in SLOW_PAGES)) for page in PAGES]
)
def test_page(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(), {}
    for target in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", text):
        assert (page.parent / target).exists(), target
    for kind, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if kind == "toml":
            Path(block.splitlines()[0].removeprefix("# ")).write_text(block)
        elif kind == "console":
            run_console(block)
        elif kind == "python":
            Path("example.py").write_text(block)
            names = runpy.run_path("example.py", names)
        elif kind == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed
            names = example.globs
