"""What every format is brought to before its numbers are read: columns of cells that know where they came from."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from asymkit import limits
from asymkit.errors import InputError

_LONGEST_QUOTATION = 40
"""Characters of a user's text that a message repeats."""


class Cell(NamedTuple):
    """Text, or a number from a binary file, and its `place` as a message gives it, such as "line 5"."""

    content: Any
    place: str

    def refusal(self, cause: str) -> InputError:
        """An error that says where the cell is, quotes it, and goes on with `cause`."""
        return InputError(f"{self.place}: {quoted(self.content)} {cause}")


Row = list[Cell]


class Column(NamedTuple):
    """A column of a table, or a variable. It has a name for each row of the header, the nearest first."""

    names: tuple[str, ...]
    cells: list[Cell]


@dataclass
class Remarks:
    """What the user is told: `notes` on how the file was read, and `warnings` of what may be wrong with it."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def quoted(content: Any) -> str:
    """Text in quotes, cut short if it is long."""
    text = str(content)
    if len(text) > _LONGEST_QUOTATION:
        text = text[:_LONGEST_QUOTATION] + "..."
    return repr(text)


def require_few_entries(count: int) -> None:
    """Refuse a file with too many lines or numbers, before they are read."""
    if count > limits.SEQUENCE_ENTRIES:
        raise InputError(f"it has more than the limit of {limits.SEQUENCE_ENTRIES} lines or entries")


def require_small(size: int) -> None:
    """Refuse a file that would unpack to too many bytes."""
    if size > limits.SEQUENCE_BYTES:
        raise InputError(f"unpacked, it is larger than the limit of {limits.SEQUENCE_BYTES} bytes")
