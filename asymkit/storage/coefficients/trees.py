"""From nested lists and mappings to columns."""

from collections.abc import Sequence

from asymkit.errors import InputError
from asymkit.storage.coefficients.indices import index_of
from asymkit.storage.coefficients.layout import columns_of
from asymkit.storage.coefficients.lists import Tree
from asymkit.storage.coefficients.sheet import Cell, Column, Remarks, require_few_entries

_FIRST_INDEX = ("start", "offset", "first_n", "n0", "n_start", "first_index", "start_index")
"""Keys whose value is the n of the first term."""


def columns_in(tree: Tree, remarks: Remarks, name: str = "") -> list[Column]:
    """Every column in a tree. Each is named by its key, and then by the keys of the mappings that hold it."""
    while isinstance(tree, list) and len(tree) == 1 and not isinstance(tree[0], Cell):
        tree = tree[0]
    if isinstance(tree, Cell) or not tree:
        return []
    if isinstance(tree, dict):
        columns = _of_mapping(tree, remarks)
    elif all(isinstance(entry, Cell) for entry in tree):
        columns = [Column((), [_cell(entry, number) for number, entry in enumerate(tree, 1)])]
    elif any(isinstance(entry, dict) for entry in tree):
        columns = _of_records(tree)
    else:
        rows = [list(map(_cell, entry)) if isinstance(entry, list) else [_cell(entry)] for entry in tree]
        if not all(rows):
            raise InputError("it has an empty list among its terms: give every term")
        columns = columns_of(rows, remarks)
    return [Column((*column.names, name), column.cells) for column in columns] if name else columns


def _of_mapping(tree: dict[str, Tree], remarks: Remarks) -> list[Column]:
    """Terms under their indices, or variables under their names."""
    if all(index_of(key) is not None for key in tree):
        terms = list(map(_cell, tree.values()))
        indices = [Cell(key, term.place) for key, term in zip(tree, terms, strict=True)]
        return [Column(("n",), indices), Column((), terms)]
    columns = [column for key, value in tree.items() for column in columns_in(value, remarks, key)]
    return columns + index_from_start({key: value for key, value in tree.items() if isinstance(value, Cell)}, columns)


def index_from_start(scalars: dict[str, Cell], columns: Sequence[Column]) -> list[Column]:
    """A column of n for these columns, if a scalar such as "start" gives the first and they have none."""
    for key, cell in scalars.items():
        first = index_of(cell.content)
        is_wanted = columns and not any("n" in column.names for column in columns)
        if key.lower() in _FIRST_INDEX and first is not None and is_wanted:
            length = max(len(column.cells) for column in columns)
            return [Column(("n",), [Cell(first + step, cell.place) for step in range(length)])]
    return []


def _of_records(entries: list[Tree]) -> list[Column]:
    """A list of mappings is a table with a row for each. So is a list of terms, some with "re" and "im"."""
    records = [entry for entry in entries if isinstance(entry, dict)]
    if len(records) < len(entries):
        return [Column((), [_cell(entry, number) for number, entry in enumerate(entries, 1)])]
    rows = [{key: _cell(value) for key, value in record.items()} for record in records]
    keys = dict.fromkeys(key for row in rows for key in row)
    require_few_entries(len(keys) * len(rows))
    return [Column((key,), [row.get(key) or Cell("", _place(list(row.values()))) for row in rows]) for key in keys]


def _cell(tree: Tree, number: int | None = None) -> Cell:
    """One entry, whose place may say which of its list it is. A mapping of "re" and "im" is a complex number."""
    if isinstance(tree, dict):
        parts = {key.lower()[:2]: value.content for key, value in tree.items() if isinstance(value, Cell)}
        is_complex = len(tree) == 2 and parts.keys() == {"re", "im"}
        tree = Cell(f"complex({parts['re']}, {parts['im']})" if is_complex else "{...}", _place(tree))
    elif isinstance(tree, list):
        tree = Cell("[...]", _place(tree))
    return Cell(tree.content, f"{tree.place}, entry {number}") if number else tree


def _place(tree: Tree) -> str:
    """Where its first entry is."""
    if isinstance(tree, Cell):
        return tree.place
    entries = tree.values() if isinstance(tree, dict) else tree
    return next(map(_place, entries), "an empty list")
