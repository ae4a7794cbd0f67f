import subprocess
import sys

import pytest

WAVE = {"F", "energy", "steepness", "q_crest", "q_trough", "modes", "residual"}
MODEL = {"F", "Fbar", "qbar_trough", "q_trough", "modes", "residual"}


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        ("constants G F0 --bond 1/750", {"G", "F0"}),
        ("derive singulant inner", {"singulant", "inner"}),
        ("solve stokes --energy .4", WAVE),
        ("solve model --bond 1e-3", MODEL),
        ("solve full --bond 0.002 --steepness 0.05", WAVE),
        ("sweep model --bond 0.001:0.002 --points 2", {"rows", "resonances"}),
        ("ripples full --bond 0.002 --digits 3", {"leading", "corrected", "measured", "sin_G"}),
        ("series model --terms 4", {"F", "q_crest", "q_trough", "Delta", "alpha", "delta"}),
        ("analyze eps*u'+u=1/x", {"late_terms"}),
        ("verify --list --order 3", {"equations", "constants", "symbols"}),
    ],
)
def test_json_keys_and_plain_output(cli, command, keys):
    assert keys | {"version", "inputs"} <= set(cli(*command.split(), "--json"))
    assert len(cli(*command.split()).splitlines()) >= 2


def test_json_numbers_are_text(cli):
    assert cli("constants", "gamma", "F0", "--digits", 5, "--json")["gamma"] == "4/5"
    (entry,) = cli("analyse", "-eps*u' - u = -1/x", "--at", "2*i", "--digits", 3, "--json")["late_terms"]
    assert (entry["chi"], entry["gamma"]) == ({"re": "0", "im": "2.00"}, "1.00")


def test_help_loads_no_heavy_library():
    code = "import sys, asymkit.cli.main; print({'numpy', 'sympy', 'mpmath', 'flint', 'rich'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
