"""Files are written whole or not at all."""

import os
import secrets
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from asymkit.errors import InputError

PLOT_SUFFIXES = (".png", ".pdf", ".svg")
"""The formats of a picture. They are here so that a name can be checked without loading Matplotlib."""


def destination(path: str | os.PathLike[str], suffixes: Collection[str]) -> Path:
    """Check that a file can be written, before the work that it will hold is done."""
    target = Path(path)
    if target.suffix.lower() not in suffixes:
        raise InputError(f"cannot tell the format of {str(target)!r}: end its name in {', '.join(suffixes)}")
    if os.path.isdir(target):
        raise InputError(f"cannot write {target}: it is a directory")
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write {target}: there is no directory {target.parent}")
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {target}: no permission to write in {target.parent}")
    return target


@contextmanager
def whole_file(target: Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `target` only if the block ends normally."""
    # In the same directory the renaming is atomic. NumPy and Matplotlib go by the suffix, so that is kept.
    scratch = target.with_name(f".asymkit-{secrets.token_hex(6)}{target.suffix.lower()}")
    try:
        yield scratch
        scratch.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror or error}") from error
    finally:
        scratch.unlink(missing_ok=True)
