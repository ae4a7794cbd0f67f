import numpy as np
import pytest
from matplotlib.figure import Figure

import asymkit
from asymkit.plots import odes


@pytest.fixture(scope="module")
def found():
    return asymkit.analyse("eps^2*u'' + u = sech(x)", at=3, eps=[0.1, 0.08], digits=6)


def drawn(result, panel):
    figure = Figure()
    odes.analysis(figure, result, panel)
    (axes,) = figure.axes
    return axes, {line.get_label(): line.get_xydata().T for line in axes.lines}


def test_the_remainder_follows_the_error_function(found):
    _, curves = drawn(found, "remainder")
    x, envelope = curves["error function"]
    assert np.interp([x[0], 0, x[-1]], x, envelope) == pytest.approx([0, 0.5, 1], abs=0.01)
    # The error function is right to the relative order √ε inside the layer, and this leading term is exact beyond it.
    difference = np.abs(curves["remainder"][1] - curves["smoothed leading term"][1])
    assert difference.max() < np.sqrt(0.1)
    assert max(difference[0], difference[-1]) < 1e-3


def test_the_measured_values_lie_on_the_predicted_curve(found):
    _, curves = drawn(found, "values")
    inverses, sizes = curves["measured"]
    assert list(inverses) == [10, 12.5]
    assert np.interp(inverses, *curves["corrected"]) == pytest.approx(sizes, abs=1e-4)


def test_the_side_on_which_the_term_is_on_is_shaded(found):
    axes, _ = drawn(found, "lines")
    shaded = np.concatenate([patch.get_xy()[:, 0] for patch in axes.patches])
    assert shaded.min() > -1e-6
    assert shaded.max() > 0.5


def test_a_panel_that_needs_eps_is_refused_without_it(cli, tmp_path):
    arguments = ("analyse", "eps*u' + u = 1/x", "--plot", tmp_path / "a.png", "--panel", "values")
    assert "no panel 'values'" in cli(*arguments, status=2)
