"""Immutable results, and their form as JSON."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from fractions import Fraction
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
    return Frozen({k: spelled(v) if isinstance(v, Fraction) else v for k, v in inputs.items() if v is not None})


def columns_of(rows: Sequence[Mapping[str, Any]]) -> Columns:
    """Rows that share their keys, as columns."""
    return {key: [row[key] for row in rows] for key in (rows[0] if rows else ())}


def plain(value: Any) -> Any:
    """Convert to JSON types: reals and rationals become strings, complex numbers ``{"re", "im"}``."""
    if value is None or isinstance(value, bool | int | str):
        return value
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if is_dataclass(value):
        return {f.name: plain(getattr(value, f.name)) for f in fields(value) if f.metadata.get("listed", True)}
    if hasattr(value, "parts"):
        return dict(zip(("re", "im"), map(str, value.parts), strict=True))
    return str(value)


@dataclass(frozen=True)
class Result:
    """What a public function returns. `inputs` records how it was made."""

    inputs: Mapping[str, Any]

    _picture: ClassVar[str | None] = None
    """The function in `asymkit.plots` that draws it, by name, so that Matplotlib loads only for a plot."""

    _stored_as: ClassVar[Mapping[str, str]] = {}
    """Other names, in a data file, for single values that share a name with a column."""

    def _table(self) -> Columns:
        """The columns that `save` writes."""
        raise InputError(f"a {type(self).__name__} has no table of data")

    def to_dict(self) -> dict[str, Any]:
        """The object that ``--json`` prints."""
        return {"version": __version__, **plain(self)}
