"""NumPy's and MATLAB's binary files. Their declared sizes are checked before anything is unpacked."""

import math
import warnings
import zipfile
from collections.abc import Callable
from io import BytesIO

import numpy as np

from asymkit.errors import InputError
from asymkit.storage.coefficients.matlab import is_level_five, variables_of
from asymkit.storage.coefficients.sheet import Cell, Column, require_few_entries, require_small
from asymkit.storage.coefficients.trees import index_from_start

Arrays = dict[str, np.ndarray]

_OTHER_FORMATS = {
    b"MATLAB 7.3": "a MATLAB file of version 7.3, which is HDF5: save it with save(..., '-v7')",
    b"\x89HDF": "an HDF5 file: save the terms as text, .npy or .mat",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file: save it as CSV",
    b"\x1f\x8b": "compressed by gzip: unpack it first",
    b"%PDF": "a PDF file: copy the terms into a text file",
    b"{\\rtf": "rich text: save it as plain text",
    **dict.fromkeys((b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"), "a pickle, which can run code: save text"),
}
"""What is not read, by its first bytes."""


def binary_columns(data: bytes, suffix: str) -> list[Column] | None:
    """The columns of a binary file, or None if it is text. The first bytes tell which, and seldom the suffix."""
    for start, description in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise InputError(f"it is {description}")
    if data.startswith(np.lib.format.MAGIC_PREFIX):
        return _columns(_loaded(_npy, data, ".npy"))
    if data.startswith(b"PK\x03\x04"):
        return _columns(_loaded(_npz, data, ".npz"))
    # A MAT-file of level 4 has no header. Octave's default is text, under the same suffix.
    if is_level_five(data) or (suffix == ".mat" and 0 in data[:4]):
        return _columns(_loaded(variables_of, data, ".mat"))
    return None


def _loaded(load: Callable[[bytes], Arrays], data: bytes, kind: str) -> Arrays:
    try:
        with warnings.catch_warnings(action="ignore"):
            return load(data)
    except InputError:
        raise
    except Exception as error:  # Neither library says what a damaged file may raise, and they raise many kinds.
        raise InputError(f"it is a {kind} file that is damaged or cut short: save it again") from error


def _npy(data: bytes) -> Arrays:
    stream = BytesIO(data)
    major, _ = np.lib.format.read_magic(stream)
    read_header = np.lib.format.read_array_header_1_0 if major == 1 else np.lib.format.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError(
            "it holds Python objects as a pickle, which can run code: save the terms as text, or with astype(str)"
        )
    require_few_entries(max(math.prod(shape), *shape, 1))
    require_small(math.prod(shape) * dtype.itemsize)
    return {"": np.load(BytesIO(data), allow_pickle=False)}


def _npz(data: bytes) -> Arrays:
    with zipfile.ZipFile(BytesIO(data)) as archive:
        members = archive.infolist()
        if not all(member.filename.endswith(".npy") for member in members):
            raise InputError("it is a spreadsheet or a zip archive: save the terms as CSV")
        # `zipfile` unpacks no more than is declared.
        require_small(sum(member.file_size for member in members))
        return {member.filename.removesuffix(".npy"): _npy(archive.read(member))[""] for member in members}


def _columns(arrays: Arrays) -> list[Column]:
    """A column for each vector, each field of a record, and each column of a matrix, which runs its longer way."""
    require_few_entries(sum(array.size for array in arrays.values()))
    columns = []
    scalars = {}
    for name, whole in arrays.items():
        parts = {field: whole[field] for field in whole.dtype.names} if whole.dtype.names else {name: whole}
        for label, part in parts.items():
            array = np.squeeze(part)
            where = f"{label}, entry" if label else "entry"
            if array.ndim > 2 or array.dtype.kind not in "iufcUS":
                raise InputError(
                    f"{label or 'it'} has the shape {part.shape} and the type {part.dtype}: save a vector of numbers"
                )
            if array.size == 1:
                scalars[label] = _cell(array.flat[0], label)
            elif array.size:
                matrix = np.atleast_2d(array)
                for vector in matrix if matrix.shape[0] < matrix.shape[1] else matrix.T:
                    cells = [_cell(value, f"{where} {number}") for number, value in enumerate(vector, 1)]
                    columns.append(Column((label,) if label else (), cells))
    return columns + index_from_start(scalars, columns)


def _cell(value: np.generic, place: str) -> Cell:
    """An integer is exact and text stays text. A float keeps its type, which gives its precision."""
    if isinstance(value, np.integer | np.str_):
        return Cell(value.item(), place)
    if isinstance(value, np.bytes_):
        return Cell(value.decode(errors="replace"), place)
    return Cell(value if np.isfinite(value) else str(value), place)
