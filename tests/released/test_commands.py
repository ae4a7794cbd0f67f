"""A script written against a released command line keeps working, and gets the same answers.

`answers.json` holds what each command printed with --json, and the names in the data files that it wrote.
An answer may change there only if it was wrong.
"""

import json
import shlex
from pathlib import Path

import click
import numpy as np
import pytest
from scipy.io import loadmat

from asymkit.cli.main import main

HERE = Path(__file__).parent
OPTIONS = json.loads((HERE / "options.json").read_text())
ANSWERS = json.loads((HERE / "answers.json").read_text())

ONLY_THE_KEY = {"version", "residual", "modes", "latex", "notes", "title", "reason", "note"}
"""Diagnostics, which depend on rounding, and wording. They must be there, and may say something else."""


def parameters(command):
    """Each option by its flags and each argument by its place."""
    arguments = [p for p in command.params if isinstance(p, click.Argument)]
    options = {flag: p for p in command.params if isinstance(p, click.Option) for flag in p.opts}
    return {f"argument {place}": p for place, p in enumerate(arguments)} | options


def described(parameter):
    default = parameter.default if isinstance(parameter.default, int | str | tuple) else None
    return {
        "required": parameter.required,
        "repeats": parameter.multiple or parameter.nargs == -1,
        "flag": getattr(parameter, "is_flag", False),
        "default": list(default) if isinstance(default, tuple) else default or None,
        "choices": list(getattr(parameter.type, "choices", ())),
    }


@pytest.mark.parametrize("name", OPTIONS)
def test_options(name):
    command = main
    for word in name.split()[1:]:
        command = command.get_command(click.Context(command), word)
    now = {key: described(parameter) for key, parameter in parameters(command).items()}

    for key, old in OPTIONS[name].items():
        assert (now[key]["flag"], now[key]["default"]) == (old["flag"], old["default"]), key
        assert now[key]["required"] <= old["required"], key
        assert now[key]["repeats"] >= old["repeats"], key
        assert set(now[key]["choices"]) >= set(old["choices"]), key
    assert not any(now[key]["required"] for key in now.keys() - OPTIONS[name].keys())


def assert_holds(now, old, path="the result"):
    """Every key of the old JSON is in the new one, with the same value."""
    if isinstance(old, dict):
        assert old.keys() <= now.keys(), path
        if "corrected" in old:
            # A prediction may change, if that brings it nearer to the ripple that it predicts.
            errors = [abs(float(result["corrected"]) - float(old["measured"])) for result in (now, old)]
            assert errors[0] <= errors[1], path
        for key in old.keys() - ONLY_THE_KEY - {"corrected"}:
            assert_holds(now[key], old[key], f"{path}.{key}")
    elif isinstance(old, list):
        assert len(now) == len(old), path
        for index, (new_item, old_item) in enumerate(zip(now, old, strict=True)):
            assert_holds(new_item, old_item, f"{path}[{index}]")
    elif old is not None:
        assert now == old, path


def stored_names(path):
    if path.suffix == ".npz":
        return sorted(np.load(path).files)
    if path.suffix == ".mat":
        return sorted(name for name in loadmat(path) if not name.startswith("__"))
    lines = path.read_text().splitlines()
    comments = [line[2:].partition(":")[0] for line in lines if line.startswith("#")]
    return sorted(comments + lines[len(comments)].split(","))


@pytest.mark.parametrize("command", ANSWERS)
def test_answers_and_files(command, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    old = ANSWERS[command]
    assert_holds(cli(*shlex.split(command), "--json"), old["json"])
    for name, stored in old["files"].items():
        assert set(stored) <= set(stored_names(tmp_path / name))
