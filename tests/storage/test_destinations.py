import errno
import os
import stat
from pathlib import Path

import pytest

from asymkit.errors import InputError
from asymkit.storage.destinations import destination, whole_file

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, pipes and permissions")


def test_a_file_is_written_whole_or_not_at_all(tmp_path):
    target = tmp_path / "old.csv"
    target.write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(target) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def write(path, text="new"):
    with whole_file(destination(path, [".csv"])) as scratch:
        scratch.write_text(text)


@posix
@pytest.mark.parametrize("exists", [True, False])
def test_a_symbolic_link_is_followed(tmp_path, exists):
    (tmp_path / "store").mkdir()
    if exists:
        (tmp_path / "store" / "data").write_text("old")
    (tmp_path / "link.csv").symlink_to("store/data")
    write(tmp_path / "link.csv")
    assert (tmp_path / "link.csv").is_symlink()
    assert [path.read_text() for path in (tmp_path / "store").iterdir()] == ["new"]


@posix
@pytest.mark.parametrize("mode", [0o600, 0o664, 0o755])
def test_a_file_keeps_its_permissions_and_is_never_more_public_meanwhile(tmp_path, mode):
    target = tmp_path / "old.csv"
    target.touch()
    target.chmod(mode)
    os.utime(target, (0, 0))
    with whole_file(target) as scratch:
        assert stat.S_IMODE(scratch.stat().st_mode) == 0o600
    assert stat.S_IMODE(target.stat().st_mode) == mode
    assert target.stat().st_mtime > 0


@posix
def test_a_new_file_has_the_permissions_of_the_umask(tmp_path):
    before = os.umask(0o027)
    try:
        write(tmp_path / "new.csv")
    finally:
        os.umask(before)
    assert stat.S_IMODE((tmp_path / "new.csv").stat().st_mode) == 0o640


@pytest.mark.parametrize("text", ["a", "a longer text"])
def test_every_name_of_a_file_gets_the_new_contents(tmp_path, text):
    (tmp_path / "one.csv").write_text("old")
    (tmp_path / "two.csv").hardlink_to(tmp_path / "one.csv")
    write(tmp_path / "one.csv", text)
    assert [path.read_text() for path in tmp_path.iterdir()] == [text, text]


def test_a_file_that_cannot_be_renamed_over_is_written_in_place(tmp_path, monkeypatch):
    def busy(*_):
        raise OSError(errno.EBUSY, "busy")

    (tmp_path / "mounted.csv").write_text("old")
    monkeypatch.setattr(Path, "replace", busy)
    write(tmp_path / "mounted.csv")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["new"]


@posix
def test_a_pipe_stays_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe.csv")
    with open(os.open(tmp_path / "pipe.csv", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write(tmp_path / "pipe.csv")
        assert reader.read() == "new"
    assert (tmp_path / "pipe.csv").is_fifo()


@posix
def test_a_link_to_standard_output_adds_to_what_was_printed(tmp_path, capfd):
    (tmp_path / "out.csv").symlink_to("/dev/stdout")
    os.write(1, b"printed, ")
    write(tmp_path / "out.csv")
    assert capfd.readouterr().out == "printed, new"


def test_a_read_only_file_is_refused(tmp_path, monkeypatch):
    (tmp_path / "kept.csv").write_text("old")
    (tmp_path / "kept.csv").chmod(0o444)
    # The administrator may write anything, so the answer that other users get is put in.
    monkeypatch.setattr(os, "access", lambda path, _: os.stat(path).st_mode & stat.S_IWUSR)
    with pytest.raises(InputError, match="read-only"):
        write(tmp_path / "kept.csv")
    assert (tmp_path / "kept.csv").read_text() == "old"


@posix
def test_a_name_that_leads_nowhere_is_refused(tmp_path):
    (tmp_path / "loop.csv").symlink_to("loop.csv")
    (tmp_path / "lost.csv").symlink_to("gone/data.csv")
    causes = {"loop.csv": "links", "lost.csv": "no directory .*gone", "a\0.csv": "null", "a" * 999 + ".csv": "long"}
    for name, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            destination(tmp_path / name, [".csv"])
