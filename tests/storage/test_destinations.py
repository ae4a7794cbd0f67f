import pytest

from asymkit.storage.destinations import whole_file


def test_a_file_is_written_whole_or_not_at_all(tmp_path):
    target = tmp_path / "old.csv"
    target.write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(target) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
