"""Immutable results, and their form as JSON."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any, ClassVar, TypeVar

from asymkit.errors import InputError
from asymkit.inputs import spelled
from asymkit.version import __version__

K = TypeVar("K")
V = TypeVar("V")

Columns = Mapping[str, Sequence[Any]]
"""A table, as equally long columns by name."""

UNLISTED = {"listed": False}
"""Metadata for a field that stays out of the JSON, such as a profile."""


class Frozen(Mapping[K, V]):
    """A mapping that cannot be changed and, unlike a mapping proxy, can be pickled."""

    def __init__(self, items: Mapping[K, V] | None = None) -> None:
        self._items = dict(items or {})

    def __getitem__(self, key: K) -> V:
        return self._items[key]

    def __iter__(self) -> Iterator[K]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


def record(**inputs: object) -> Frozen[str, Any]:
    """The inputs of a result as they would be typed; those that are None are left out."""
    typed = {}
    for name, value in inputs.items():
        if value is not None:
            typed[name] = spelled(value) if isinstance(value, Fraction) else value
    return Frozen(typed)


def columns_of(rows: Sequence[Mapping[str, Any]]) -> Columns:
    """Rows that share their keys, as columns."""
    if not rows:
        return {}
    columns = {}
    for key in rows[0]:
        columns[key] = [row[key] for row in rows]
    return columns


class Checked:
    """A number that prints only the `digits` that have been checked.

    Its real and complex kinds are in `numeric.checked`. This base lets a writer know them without loading mpmath.
    """

    digits: int

    def _json(self) -> str | dict[str, str]:
        """Its form in JSON."""
        return str(self)


def plain(value: Any) -> Any:
    """Convert to JSON types: reals and rationals become strings, checked complex numbers ``{"re", "im"}``."""
    if value is None or isinstance(value, bool | int | str):
        return value
    if isinstance(value, Checked):
        return value._json()
    if isinstance(value, Decimal | Real):
        # A reader of JSON would round a bare number to a double.
        return str(value)
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if is_dataclass(value):
        listed = [field.name for field in fields(value) if field.metadata.get("listed", True)]
        return {name: plain(getattr(value, name)) for name in listed}
    return str(value)


@dataclass(frozen=True)
class Result:
    """What a public function returns. It cannot be changed, and it knows its own table and picture.

    Attributes
    ----------
    inputs
        How it was made: the arguments, as they would be typed. Every file that is written from it holds them.

    Examples
    --------
    >>> Result(record(bond=Fraction(1, 750), digits=None)).to_dict()["inputs"]
    {'bond': '1/750'}
    """

    inputs: Mapping[str, Any]

    _picture: ClassVar[str | None] = None
    """The function in `asymkit.plots` that draws it, as "module:function", so that Matplotlib loads only for a plot."""

    _stored_as: ClassVar[Mapping[str, str]] = {}
    """Other names, in a data file, for single values that share a name with a column."""

    def _table(self) -> Columns:
        """The columns that `save` writes."""
        raise InputError(f"a {type(self).__name__} has no table of data")

    def _panels(self) -> Sequence[str]:
        """The parts of its picture that can be drawn alone. The function that draws it then takes a `panel`."""
        return ()

    def _checkpoint(self) -> Sequence[str]:
        """Lines that `save` writes for unfinished work, from which it can go on."""
        return ()

    def to_dict(self) -> dict[str, Any]:
        """The object that ``--json`` prints."""
        return {"version": __version__, **plain(self)}
