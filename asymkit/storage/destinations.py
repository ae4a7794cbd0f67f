"""Files are written whole or not at all, and a file that is there already keeps its links and its permissions."""

import errno
import os
import secrets
import shutil
import stat
import sys
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from asymkit.errors import InputError

PLOT_SUFFIXES = (".png", ".pdf", ".svg")
"""The formats of a picture. They are here so that a name can be checked without loading Matplotlib."""

REPORT_SUFFIXES = {".tex": "latex", ".html": "html", ".htm": "html", ".txt": "text"}
"""The formats of a report on claims, each with the method that writes it. They are here for the same reason."""

_NEW_FILE = 0o666
"""The permissions that any program asks for, from which the umask takes some away."""

_PRIVATE = 0o600

_STANDARD_STREAMS = (1, 2)
"""The descriptors of standard output and standard error."""


def destination(path: str | os.PathLike[str], suffixes: Collection[str]) -> Path:
    """Check that a file can be written, before the work that it will hold is done."""
    target = Path(path)
    if target.suffix.lower() not in suffixes:
        raise InputError(f"cannot tell the format of {str(target)!r}: end its name in {', '.join(suffixes)}")
    if "\0" in str(target):
        raise InputError(f"cannot write {str(target)!r}: a name cannot hold a null character")
    with _failures_named(target):
        if old := _status(target):
            if stat.S_ISDIR(old.st_mode):
                raise InputError(f"cannot write {target}: it is a directory")
            # Its directory might allow it to be replaced, but that is not what its owner meant.
            if not os.access(target, os.W_OK):
                raise InputError(f"cannot write {target}: the file is read-only")
            return target
        folder = _followed(target).parent
    if not os.path.isdir(folder):
        raise InputError(f"cannot write {target}: there is no directory {folder}")
    if not os.access(folder, os.W_OK):
        raise InputError(f"cannot write {target}: no permission to write in {folder}")
    return target


@contextmanager
def whole_file(target: Path) -> Iterator[Path]:
    """Yield a scratch path, whose contents become those of `target` only if the block ends normally.

    The scratch file is renamed, which is atomic, wherever that changes nothing but the contents. Otherwise it is
    copied: into a pipe or a device, or into a file that has other names or an owner that cannot be kept.
    """
    with _failures_named(target):
        old = _status(target)
        real = _followed(target)
        replaceable = old is None or _is_replaceable(real, old)
        folder = real.parent if replaceable else Path(tempfile.gettempdir())
        # NumPy and Matplotlib go by the suffix, so that is kept.
        scratch = folder / f".asymkit-{secrets.token_hex(6)}{target.suffix.lower()}"
        try:
            scratch.touch(_PRIVATE if old else _NEW_FILE, exist_ok=False)
            yield scratch
            if not (replaceable and _renamed(scratch, real, old)):
                _copy(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)


@contextmanager
def _failures_named(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror or error}") from error


def _status(target: Path) -> os.stat_result | None:
    """That of the file which the name leads to, if there is one."""
    try:
        return target.stat()
    except (FileNotFoundError, NotADirectoryError):
        return None


def _followed(target: Path) -> Path:
    """Where a symbolic link leads, even if nothing is there yet."""
    return Path(os.path.realpath(target)) if target.is_symlink() else target


def _is_replaceable(real: Path, old: os.stat_result) -> bool:
    """Whether it is an ordinary file that is reached by this name alone, in a directory that can be written."""
    is_ordinary = stat.S_ISREG(old.st_mode) and old.st_nlink == 1
    return is_ordinary and _standard_stream(old) is None and os.access(real.parent, os.W_OK)


def _standard_stream(status: os.stat_result) -> int | None:
    """The descriptor by which this process prints to the same file, as it does if the name leads to /dev/stdout."""
    for descriptor in _STANDARD_STREAMS:
        with suppress(OSError):  # It may be closed.
            if os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


def _renamed(scratch: Path, real: Path, old: os.stat_result | None) -> bool:
    """Put `scratch` in the place of `real`, with its owner and permissions. False if the system forbids that."""
    with scratch.open("rb+") as stream:
        # Otherwise a power cut could leave the new name on a file that is still empty.
        os.fsync(stream.fileno())
    if old is None:
        scratch.replace(real)
        return True
    try:
        new = scratch.stat()
        if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
            os.chown(scratch, old.st_uid, old.st_gid)
        # This takes access lists along on Linux. It takes the old times too, which must not stay.
        shutil.copystat(real, scratch)
        os.utime(scratch)
        scratch.replace(real)
    except OSError as error:
        # A file is busy if it is a mount point, as single files often are in containers.
        if error.errno not in (errno.EPERM, errno.EACCES, errno.EINVAL, errno.ENOTSUP, errno.EBUSY):
            raise
        return False
    return True


def _copy(scratch: Path, target: Path) -> None:
    """Write the finished contents into `target` itself."""
    status = target.stat()
    descriptor = _standard_stream(status)
    if descriptor is not None:
        # Opening it afresh would wipe out what has been printed.
        sys.stdout.flush()
        with scratch.open("rb") as source, open(descriptor, "wb", closefd=False) as stream:
            shutil.copyfileobj(source, stream)
    elif stat.S_ISREG(status.st_mode):
        _overwrite(target, scratch.read_bytes(), status.st_size)
    else:
        target.write_bytes(scratch.read_bytes())


def _overwrite(target: Path, contents: bytes, old_size: int) -> None:
    """The part past the old end goes first, so that a full disk shows while the old contents are still whole."""
    try:
        with target.open("ab") as stream:
            stream.write(contents[old_size:])
    except BaseException:
        os.truncate(target, old_size)
        raise
    with target.open("rb+") as stream:
        stream.write(contents[:old_size])
        stream.truncate(len(contents))
