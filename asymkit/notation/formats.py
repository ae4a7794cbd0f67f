"""The formats in which a report can be written, and which of them a file's name asks for."""

import os
from pathlib import Path

from asymkit.inputs import choice
from asymkit.storage.destinations import destination

SUFFIXES = {
    ".txt": "text",
    ".tex": "latex",
    ".py": "python",
    ".wl": "mathematica",
    ".wls": "mathematica",
    ".m": "matlab",
}

FORMATS = tuple(dict.fromkeys(SUFFIXES.values()))
"""Each is the name of the method by which a report writes itself."""


def report_file(path: str | os.PathLike[str], format: str | None = None) -> tuple[Path, str]:
    """A file that can be written, and its format. With a `format`, the name may end in anything."""
    suffix = Path(path).suffix.lower()
    if format is None:
        return destination(path, SUFFIXES), SUFFIXES[suffix]
    return destination(path, [suffix]), choice(format, FORMATS, "format")
