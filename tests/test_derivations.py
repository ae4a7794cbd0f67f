"""Runs each script in derivations/, and checks what its output shows a reader."""

import re
import runpy
from pathlib import Path

import pytest
from pytest import approx

pytestmark = pytest.mark.slow

FOLDER = Path(__file__).parent.parent / "derivations"


@pytest.fixture
def run(capsys):
    """Runs a script in this process, and gives its output."""

    def output_of(name):
        runpy.run_path(str(FOLDER / name))
        output = capsys.readouterr().out
        # Redirected output has no Greek letters in most Windows code pages.
        assert output.isascii()
        assert "undecided" not in output
        return output

    return output_of


def numbers(pattern, output):
    """The number at the # of `pattern`, wherever that matches."""
    found = re.findall(pattern.replace("#", r"(-?\d[\d.e+-]*)"), output, re.MULTILINE)
    return [float(text) for text in found]


def bounds(label, output):
    """The two ends of the interval that follows `label`."""
    low, high = re.search(rf"{label} between (\S+) and ([^\s;]+)", output).groups()
    return float(low), float(high)


def differing(output):
    """The ids of the paper's claims that are said to differ."""
    return re.findall(r"^(.+): differs", output, re.MULTILINE)


def test_governing_equations(run):
    output = run("01_governing_equations.py")
    assert "differs from its left side by 0\n" in output
    assert output.count("to 12 places: True") == 2
    assert differing(output) == ["2.3"]

    (F1,) = numbers("F1 = #,", output)
    errors = [slope - F1 for slope in numbers(r"^  B = \S+: #$", output)]
    assert errors[0] > errors[1] > errors[2] > 0
    assert errors[2] < 0.03


def test_remainder_and_model(run):
    output = run("02_remainder_and_model.py")
    assert "differs from the derived one by 0\n" in output
    assert differing(output) == ["3.4b", "C energy"]

    assert numbers("Fbar = #,", output) == [2.5650894e-5, 1.0718209e-5]
    derived, published = numbers("qbar at the trough = #", output)
    assert published == approx(derived, rel=0.003)


def test_late_orders(run):
    output = run("03_late_orders.py")
    assert "by hand, for a = 1: chi' = I*F0**2*q0(f)\n" in output
    assert "Q' differs from that by 0\n" in output
    assert differing(output) == ["5.9 branch point", "5.9 singulant"]

    # The paper's value is 4e-5 away, so the second route tells the two apart.
    continued, from_modes = numbers(r"Im f\* = #", output)
    assert from_modes == approx(continued, abs=1e-5)

    for name in ("chi", "Lambda"):
        low, high = bounds(name, output)
        (theory,) = numbers(f"{name} between .* the theory gives #", output)
        assert low < theory < high


def test_inner_problem(run):
    output = run("04_inner_problem.py")
    assert re.findall(r"p = (\S+), .* a balance", output) == ["1/4"]
    assert "in (B.2) differs from that by 0\n" in output
    assert differing(output) == []

    # Each n is twice the last, and the error in γ falls like 1/n.
    errors = [excess - 4 / 5 for excess in numbers(r"^  n = +\d+: #", output)]
    assert errors[-2] / errors[-1] == approx(2, abs=0.05)


def test_matching(run):
    output = run("05_matching.py")
    assert "the ratio of the two forms is then 1\n" in output
    assert numbers("extrapolated from n <= 40: #", output) == [0.7408640840]
    assert "ratio of the limits = 0.40745510\n" in output
    assert "N = 10: 0.888467\n" in output
    assert differing(output) == ["5.6 model limit", "5.6 full limit", "5.6", "1 ratio"]


def test_ripples(run):
    output = run("06_ripples.py")
    assert "S before the jump: -I*pi - pi*cos(G)/sin(G)\n" in output
    assert numbers("rebuilt from the constants: #", output) == [-0.093311]
    assert numbers("from asymkit.ripple_table: +#", output) == [-0.093311]
    assert differing(output) == ["5.7", "5.7 with A.3a", "5.8 breakdown"]

    (half,) = numbers("half of that: +#", output)
    assert numbers("measured in the model: +#", output) == approx([half], rel=0.05)


def test_divergent_eigenvalue(run):
    output = run("07_divergent_eigenvalue.py")
    assert "the equation differs from that by 0\n" in output
    assert "put back into the equation, it leaves 0\n" in output
    assert differing(output) == ["5.11"]

    (twice_re_chi,) = numbers("2 Re chi = #", output)
    low, high = bounds("Delta", output)
    assert 0.97 * twice_re_chi < low < twice_re_chi < high < 1.03 * twice_re_chi


def test_the_readme_lists_every_script_and_its_links_hold():
    links = re.findall(r"\]\(([^)]+)\)", (FOLDER / "README.md").read_text(encoding="utf-8"))
    assert {script.name for script in FOLDER.glob("*.py")} <= set(links)
    for link in links:
        assert (FOLDER / link).exists(), link
