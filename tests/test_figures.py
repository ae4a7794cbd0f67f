from pathlib import Path

import numpy as np

from asymkit.plots.figures import FIGURES
from asymkit.waves.equations import WATER
from asymkit.waves.plane import plane
from asymkit.waves.selection import select


def test_every_figure_is_drawn_with_its_data(cli, tmp_path):
    files = [Path(name) for name in cli("figures", tmp_path / "new", "--format", "png", "--json")["files"]]
    assert sorted(files) == sorted((tmp_path / "new").iterdir())
    for name in FIGURES:
        assert (tmp_path / "new" / f"{name}.png").stat().st_size > 20_000
        assert any(
            path.name.startswith(name) and len(path.read_text().splitlines()) > 12
            for path in files
            if path.suffix == ".csv"
        )


def test_the_singulant_over_the_plane_vanishes_at_the_branch_point():
    found = plane(select(None, None), WATER)
    nearest = np.unravel_index(np.argmin(np.abs(found.f - found.branch_point)), found.f.shape)
    assert np.unravel_index(np.argmin(np.abs(found.chi)), found.f.shape) == nearest
    assert abs(found.chi[nearest]) < 0.02 * abs(found.chi[0, 0])
