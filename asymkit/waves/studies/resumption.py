"""The finished rows of a sweep that was cut short, in a form from which it can go on.

A table holds its numbers as they print, and not their types or their further bits. So the file of an unfinished
sweep also holds a checkpoint: its rows exactly, as JSON, compressed and written in base 64.
"""

import base64
import json
import os
import zlib
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import mpmath
from mpmath.libmp import from_man_exp

from asymkit import limits
from asymkit.errors import InputError
from asymkit.numeric.checked import CheckedReal
from asymkit.results import Frozen, plain
from asymkit.storage.notes import read_notes
from asymkit.version import __version__

Row = Mapping[str, Any]

_LINE_CHARACTERS = 30_000
"""A line of a checkpoint fits in a spreadsheet's cell, which holds 32 767 characters."""

_MOST_BYTES = 10**9
"""The JSON of the longest sweep to the most digits is about half of this."""

_OWN_NOTES = ("version", "resonances", "complete")
"""What a file says of a sweep besides its inputs."""

_BY_TEXT = {"Decimal": Decimal, "Fraction": Fraction}
"""The types of number that their text gives back exactly."""


def checkpoint(rows: Sequence[Row]) -> list[str]:
    """Lines of text from which `stored_rows` restores `rows`."""
    packed = [{column: _packed(value) for column, value in row.items()} for row in rows]
    text = base64.b64encode(zlib.compress(json.dumps(packed).encode())).decode()
    return [text[start : start + _LINE_CHARACTERS] for start in range(0, len(text), _LINE_CHARACTERS)]


def _packed(value: Any) -> Any:
    """In the types of JSON. A number that JSON lacks becomes an object, whose one key names its type."""
    if isinstance(value, CheckedReal):
        negative, mantissa, exponent, _ = value._mpf_
        return {"CheckedReal": [hex(-mantissa if negative else mantissa), int(exponent), value.digits]}
    if isinstance(value, tuple):
        return [_packed(part) for part in value]
    if type(value).__name__ in _BY_TEXT:
        return {type(value).__name__: str(value)}
    return value


def _unpacked(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_unpacked, value))
    if not isinstance(value, dict):
        return value
    ((kind, contents),) = value.items()
    if kind in _BY_TEXT:
        return _BY_TEXT[kind](contents)
    mantissa, exponent, digits = contents
    number = mpmath.mp.make_mpf(from_man_exp(int(mantissa, 16), exponent))
    return CheckedReal(number, limits.DIGITS.check(digits))


def stored_rows(path: str | os.PathLike[str], inputs: Mapping[str, Any]) -> list[Row]:
    """The rows in the file of an unfinished sweep, which must have been made with these `inputs`."""
    notes = read_notes(path)
    if "complete" not in notes.values:
        raise InputError(f"cannot resume from {path}: it is not the file of a sweep")
    stored = {name: value for name, value in notes.values.items() if name not in _OWN_NOTES}
    require_same_inputs(stored, inputs, str(path))
    if notes.values["complete"]:
        raise InputError(f"cannot resume from {path}: that sweep is already complete")
    if notes.values.get("version") != __version__ or not notes.checkpoint:
        raise InputError(f"cannot resume from {path}: it has no checkpoint from this version of asymkit")
    try:
        # The compressed form ends in a checksum, so that any damage shows.
        stream = zlib.decompressobj()
        text = stream.decompress(base64.b64decode("".join(notes.checkpoint)), _MOST_BYTES)
        if not stream.eof:
            raise ValueError("cut short")
        return [Frozen({column: _unpacked(value) for column, value in row.items()}) for row in json.loads(text)]
    except (zlib.error, ValueError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise InputError(f"cannot resume from {path}: its checkpoint is damaged") from None


def require_same_inputs(earlier: Mapping[str, Any], now: Mapping[str, Any], source: str) -> None:
    """Refuse the rows of another sweep, and say how it differs. The refusal calls it `source`."""
    earlier = plain(earlier)
    now = plain(now)
    differences = []
    for name in {**now, **earlier}:
        if earlier.get(name) != now.get(name):
            there, here = (inputs.get(name, "not given") for inputs in (earlier, now))
            differences.append(f"{name} is {there} there, and {here} here")
    if differences:
        raise InputError(f"cannot resume from {source}, which is of a different sweep: {'; '.join(differences)}")
