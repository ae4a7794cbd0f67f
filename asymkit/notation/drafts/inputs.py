"""The files that a draft brings in, and the limits on them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from posixpath import dirname, join
from typing import Protocol

from asymkit import limits
from asymkit.errors import InputError
from asymkit.notation.drafts.stream import DraftError
from asymkit.notation.drafts.tokens import Source


class Files(Protocol):
    """The files that a draft may use, by their names from its folder."""

    def first(self, names: Sequence[str]) -> tuple[str, str] | None:
        """The one true name and the text of the first of these that is there. It raises `InputError` to refuse one."""


class Inputs:
    """The files that have been asked for, and those that are open."""

    def __init__(self, files: Files | None) -> None:
        self._files = files
        self._open: list[str] = []
        self._packages: set[str] = set()
        self._sought = 0
        self._characters = 0

    @property
    def depth(self) -> int:
        """1 in the main file."""
        return len(self._open)

    def text(self, name: str) -> Source:
        r"""What \input{name} reads."""
        # A subfile may name its own inputs from where it stands.
        stems = [name, join(dirname(self._open[-1]), name)] if self.depth > 1 else [name]
        source = self._first([stem + suffix for stem in stems for suffix in (".tex", "")])
        if source is None:
            raise InputError(f"there is no file {name}")
        return source

    def package(self, name: str) -> Source | None:
        r"""What \usepackage{name} reads, if it is the author's own and has not been read yet."""
        if name in self._packages:
            return None
        self._packages.add(name)
        return self._first([f"{name}.sty"])

    def _first(self, names: Sequence[str]) -> Source | None:
        self._sought += 1
        if self._sought > limits.DRAFT_FILES:
            raise DraftError(f"the draft names more than the limit of {limits.DRAFT_FILES} inputs and packages")
        found = self._files.first(names) if self._files else None
        return Source(*found) if found else None

    @contextmanager
    def opened(self, source: Source) -> Iterator[None]:
        """For the time in which a file is read."""
        if source.name in self._open:
            raise DraftError(f"the inputs form a cycle: {' inputs '.join([*self._open, source.name])}")
        if self.depth >= limits.DRAFT_DEPTH:
            raise DraftError(f"files input one another deeper than the limit of {limits.DRAFT_DEPTH}")
        self._characters += len(source.text)
        if self._characters > limits.DRAFT_CHARACTERS:
            raise DraftError(f"the draft and its inputs are past the limit of {limits.DRAFT_CHARACTERS} characters")
        self._open.append(source.name)
        yield
        self._open.pop()
