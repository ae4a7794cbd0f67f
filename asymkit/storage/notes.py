"""Reading back what a data file says besides its table. `tables.py` writes it."""

import json
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any

from asymkit.errors import InputError

CHECKPOINT = "checkpoint"
"""The name, in a file, of the lines from which unfinished work can go on."""

_LONGEST_LINE = 10**7
"""Of a comment that is read, so that a device with no line ends cannot fill the memory."""

_STRING_OR_SEPARATOR = re.compile(r'("(?:[^"\\]|\\.)*+"?|: )| ')
"""In a comment, a space parts two items unless it is in a string or after a colon."""


@dataclass(frozen=True)
class Notes:
    """A data file without its table."""

    values: Mapping[str, Any]
    """The inputs, `version`, and `complete` if the file has it. A CSV file gives its other single values too."""
    checkpoint: Sequence[str]


def read_notes(path: str | os.PathLike[str]) -> Notes:
    """The notes of a .csv, .npz or .mat file that `save` wrote."""
    readers = {".csv": _from_csv, ".npz": _from_npz, ".mat": _from_mat}
    suffix = Path(path).suffix.lower()
    if suffix not in readers:
        raise InputError(f"cannot tell the format of {str(path)!r}: its name must end in {', '.join(readers)}")
    try:
        with open(path, "rb") as stream:
            return readers[suffix](stream)
    except Exception as error:  # NumPy and SciPy fail in many ways on a file that is not theirs.
        cause = getattr(error, "strerror", None) or "it is damaged, or is not as asymkit wrote it"
        raise InputError(f"cannot read {path}: {cause}") from error


def _from_csv(stream: Any) -> Notes:
    values = {}
    checkpoint = []
    lines = iter(lambda: stream.readline(_LONGEST_LINE).decode("utf-8-sig"), "")
    for line in takewhile(lambda line: line.startswith("# "), lines):
        name, _, text = line.removeprefix("# ").rstrip().partition(": ")
        value = json.loads(_STRING_OR_SEPARATOR.sub(lambda match: match[1] or ",", text))
        if name == CHECKPOINT:
            checkpoint.append(value)
        else:
            values[name] = value
    return Notes(values, checkpoint)


def _from_npz(stream: Any) -> Notes:
    import numpy as np

    with np.load(stream) as arrays:
        return _from_arrays(arrays)


def _from_mat(stream: Any) -> Notes:
    from scipy.io import loadmat

    names = ["version", "inputs", "complete", CHECKPOINT]
    return _from_arrays(loadmat(stream, squeeze_me=True, variable_names=names))


def _from_arrays(arrays: Mapping[str, Any]) -> Notes:
    import numpy as np

    values = {"version": str(arrays["version"]), **json.loads(str(arrays["inputs"]))}
    if "complete" in arrays:
        values["complete"] = bool(np.all(arrays["complete"]))
    return Notes(values, [str(line) for line in np.atleast_1d(arrays.get(CHECKPOINT, []))])
