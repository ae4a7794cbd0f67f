"""What a format has to supply for a whole report to be written in it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import sympy as sp

Spellings = Mapping[str, str]
"""The LaTeX for those of a problem's names that no general rule spells, such as ``{"xstar": "x^{*}"}``."""

Row = Sequence[str]
"""The cells of one line of a table."""


class Equation(Protocol):
    """What a writer reads of a `Statement`."""

    @property
    def name(self) -> str: ...
    @property
    def left(self) -> sp.Expr: ...
    @property
    def right(self) -> sp.Expr: ...
    @property
    def variable(self) -> sp.Symbol | None: ...
    @property
    def unknowns(self) -> tuple[sp.Expr, ...]: ...
    @property
    def spellings(self) -> Spellings: ...


@dataclass(frozen=True)
class Writer(ABC):
    """One format. Sentences, tables and equations become blocks, blocks make a step, and steps make a document."""

    spellings: Spellings = field(default_factory=dict)
    """For the names in sentences and tables. An equation carries its own."""

    @abstractmethod
    def sentence(self, sentence: str) -> str:
        """Plain words, with formulas among them in the notation of a claims file."""

    @abstractmethod
    def table(self, header: Row, rows: Sequence[Row]) -> str:
        """Rows of text under a header."""

    @abstractmethod
    def equation(self, equation: Equation) -> str:
        """One equation."""

    @abstractmethod
    def step(self, title: str, blocks: Sequence[str]) -> str:
        """Blocks that this format has written, under a title."""

    @abstractmethod
    def document(self, heading: str, steps: Sequence[str]) -> str:
        """Steps that this format has written, as a whole."""
