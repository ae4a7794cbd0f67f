import math

import numpy as np
import pytest
from matplotlib.figure import Figure

import asymkit
from asymkit.plots.sequences import analysis


def drawn(terms, **options):
    """The curves of the picture as complex points, by their labels."""
    try:
        result = asymkit.sequence(terms, **options)
    except asymkit.FitError as error:
        result = error.result
    figure = Figure()
    analysis(figure, result)
    return {line.get_label(): line.get_xydata() @ [1, 1j] for axes in figure.axes for line in axes.lines}


@pytest.mark.parametrize(
    "terms",
    [
        [math.gamma(n + 1.5) / (1 + 2j) ** n for n in range(24)],
        [math.factorial(n) * math.cos(n) for n in range(24)],
        {2 * m: math.factorial(2 * m + 1) for m in range(14)},
        [math.factorial(n + 1) * 10 ** (400 * n) for n in range(14)],
    ],
    ids=["complex", "conjugate", "even", "huge"],
)
def test_the_fitted_law_passes_through_ratios_that_obey_it(terms):
    curves = drawn(terms)
    assert np.isfinite(curves["terms"]).all()
    assert curves["fitted law"] == pytest.approx(curves["terms"], rel=1e-3)


@pytest.mark.parametrize("side", [1, -1])
def test_the_path_passes_the_singularity_on_its_side(side):
    curves = drawn([math.factorial(n) for n in range(14)], sum="0.1", side=side)
    assert curves["singularity, error shaded"] == pytest.approx([1])
    assert np.sign(curves["path of the sum"][-1].imag) == side


@pytest.mark.parametrize("terms", [[1], [0] * 12, [2**n for n in range(12)]])
def test_a_picture_needs_no_fit(terms):
    assert "fitted law" not in drawn(terms)


def test_the_command_draws(cli, root, tmp_path):
    cli("sequence", root / "examples" / "oscillator.txt", "--plot", tmp_path / "terms.svg")
    assert "Borel plane" in (tmp_path / "terms.svg").read_text()
