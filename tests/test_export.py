import pytest
from scipy.io import loadmat

import asymkit


@pytest.mark.parametrize(
    ("command", "suffix"),
    [
        ("solve stokes", "svg"),
        ("sweep model --bond 0.001:0.002 --points 50", "png"),
        ("sweep full --bond 0.002 --energy 0.1:1.2 --points 3", "png"),
        ("branch --bond 0.002 --points 5", "pdf"),
        ("ripples model --bond 0.002 --digits 3", "png"),
        ("series --terms 8", "png"),
        ("series model --terms 8 --bond 0.002", "png"),
        ("analyse eps*u'+u=1/x", "png"),
        ("analyse eps*u'+u=exp(x)", "png"),
    ],
)
def test_plots_and_data(cli, tmp_path, command, suffix):
    cli(*command.split(), "--plot", tmp_path / f"plot.{suffix}", "--output", tmp_path / "data.mat")
    assert b'"inputs"' in (tmp_path / f"plot.{suffix}").read_bytes()
    assert loadmat(tmp_path / "data.mat")["version"][0] == asymkit.__version__
    assert len(list(tmp_path.iterdir())) == 2
