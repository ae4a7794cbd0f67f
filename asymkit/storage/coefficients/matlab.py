"""The numeric variables of a MAT-file.

SciPy reads them, but it trusts the file: it unpacks without limit, and a damaged type code crashes the process.
So a file of level 5 is first cut down to its numeric matrices, and their tags are checked.
"""

import struct
import zlib
from collections.abc import Iterator
from io import BytesIO

import numpy as np

from asymkit import limits
from asymkit.errors import InputError
from asymkit.storage.coefficients.sheet import require_small

_HEADER = 128
_BYTE_ORDERS = {b"\x00\x01IM": "<", b"\x01\x00MI": ">"}
"""The header of level 5 has this length, and ends with its version and its byte order."""

_TAG = 8
"""An element starts with its type and its length, in four bytes each, and is padded to a multiple of eight."""

_MATRIX = 14
_COMPRESSED = 15
_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
"""Types of element."""

_NUMERIC_CLASSES = range(6, 16)
_COMPLEX_FLAG = 0x800
"""In the first word of a matrix: its class, from double to uint64, and whether an imaginary part follows."""

_NUMPY_TYPES = {"double": "float64", "single": "float32"}
"""MATLAB's classes of integers have NumPy's names."""


def is_level_five(data: bytes) -> bool:
    """Whether these bytes start as the files of ``save -v6`` and ``save -v7`` do."""
    return data[_HEADER - 4 : _HEADER] in _BYTE_ORDERS


def variables_of(data: bytes) -> dict[str, np.ndarray]:
    """Each numeric variable, by name. A damaged file raises whatever its reading meets."""
    from scipy.io import loadmat, whosmat

    if is_level_five(data):
        data = data[:_HEADER] + b"".join(_numeric_matrices(data))
    classes = {name: kind for name, _, kind in whosmat(BytesIO(data)) if kind not in ("char", "sparse", "logical")}
    loaded = loadmat(BytesIO(data), variable_names=list(classes))
    if all(loaded[name].size < 2 for name in classes):
        raise InputError(
            "it has no numeric vector, and a cell, a struct or a sym is not read: save a vector, or the terms as text"
        )
    # MATLAB stores whole doubles as small integers. SciPy's `mat_dtype` would restore them, but drop imaginary parts.
    return {
        name: loaded[name] if np.iscomplexobj(loaded[name]) else loaded[name].astype(_NUMPY_TYPES.get(kind, kind))
        for name, kind in classes.items()
    }


def _numeric_matrices(data: bytes) -> Iterator[bytes]:
    """The elements that are named numeric matrices, unpacked."""
    order = _BYTE_ORDERS[data[_HEADER - 4 : _HEADER]]
    unpacked = 0
    for kind, body in _elements(data[_HEADER:], order):
        if kind == _COMPRESSED:
            packed = zlib.decompressobj().decompress(body, limits.SEQUENCE_BYTES + 1)
            unpacked += len(packed)
            require_small(unpacked)
            kind, body = next(_elements(packed, order))
        if kind != _MATRIX:
            raise ValueError("an element is no variable")
        (flags,) = struct.unpack_from(f"{order}I", body, _TAG)
        if flags & 0xFF not in _NUMERIC_CLASSES:
            continue
        (_, flag_words), _, (_, name), *parts = _elements(body, order)
        has_its_parts = len(parts) == (2 if flags & _COMPLEX_FLAG else 1) and len(flag_words) == _TAG
        if not has_its_parts or any(kind not in _NUMBER_TYPES for kind, _ in parts):
            raise ValueError("a matrix is malformed")
        # The matrix with no name is MATLAB's own store for objects.
        if name:
            yield struct.pack(f"{order}II", _MATRIX, len(body)) + body


def _elements(data: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    """The type and the body of each element."""
    place = 0
    while place < len(data):
        kind, length = struct.unpack_from(f"{order}II", data, place)
        if short_length := kind >> 16:
            # Four bytes or fewer are kept inside the tag, whose first word then holds their length too.
            yield kind & 0xFFFF, data[place + 4 : place + _TAG][:short_length]
            place += _TAG
            continue
        place += _TAG
        if place + length > len(data):
            raise ValueError("an element is cut short")
        yield kind, data[place : place + length]
        place += length if kind == _COMPRESSED else length + -length % _TAG
