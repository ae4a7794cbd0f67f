from pathlib import Path

import pytest

from asymkit.plots.figures import FIGURES


@pytest.mark.slow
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
