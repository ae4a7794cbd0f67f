"""What a name stands for: by the author's table of names, and then by the problem's vocabulary.

Every notation spells a symbol as one word, in the order letter, accent, subscript, star: qbar_a, theta0, fstar.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from asymkit.algebra.jets import Element, Jet
from asymkit.notation.reading.tokens import Token, plain_name
from asymkit.notation.reading.tree import Kind, Node, unbracketed
from asymkit.notation.reading.vocabulary import (
    CLAIM_FUNCTIONS,
    CONSTANTS,
    FUNCTIONS,
    OPERATORS,
    Function,
    Transform,
    Vocabulary,
)

INDEX_DIGITS = 3
"""The longest index of a series. It reaches well past the most terms that can be asked for."""

INDEX_LETTERS = frozenset("ijklmnpr")
"""The letters that, alone in a subscript, are an index and not a label."""

_TERM = re.compile(rf"(?P<stem>[A-Za-z]+)(?:(?:_(?=-))?(?P<digits>-?[0-9]{{1,{INDEX_DIGITS}}})|_(?P<letter>[A-Za-z]))")
"""A term of a series that is typed without brackets: q2 or q_n."""

_MARKS = "(?:bar|hat|tilde)?[0-9]*(?:_.+)?(?:star)?"
"""What a symbol may carry after its stem."""

_STEM = re.compile(rf"(.+?){_MARKS}")


class Definition(NamedTuple):
    """What one of the author's names stands for, in asymkit's notation."""

    text: str
    tree: Node

    @property
    def name(self) -> str:
        """The name, if it is only that."""
        return unbracketed(self.tree).name


@dataclass(frozen=True)
class Lexicon:
    """The names that are known at one place in a formula."""

    vocabulary: Vocabulary
    authors: Mapping[str, Definition] = field(default_factory=dict)
    """The author's names. Each hides asymkit's own meaning of that name."""
    indices: Mapping[str, sp.Symbol] = field(default_factory=dict)
    """The letters of the free index and of the sums around this place. They hide every other meaning."""

    def with_indices(self, indices: Mapping[str, sp.Symbol]) -> "Lexicon":
        return replace(self, indices={**self.indices, **indices})

    @cached_property
    def own(self) -> "Lexicon":
        """Without the author's names. Their definitions are read in it."""
        return Lexicon(self.vocabulary) if self.authors or self.indices else self

    @cached_property
    def names(self) -> Mapping[str, sp.Expr]:
        """asymkit's own."""
        return {**CONSTANTS, **self.vocabulary.names, **self.vocabulary.aliases}

    @cached_property
    def stems(self) -> frozenset[str]:
        """The known names less their accents, subscripts and stars."""
        known = [*self.names, *self.vocabulary.series, *self.vocabulary.functions, *self.authors]
        return frozenset(map(stem_of, known))

    def ours(self, name: str) -> str:
        """asymkit's name for the author's. If u is our q, then u0 is q0 and ubar is qbar."""
        if name in self.authors:
            return self.authors[name].name or name
        for key in sorted((key for key in self.authors if name.startswith(key)), key=len, reverse=True):
            stem = self.authors[key].name
            marks = name.removeprefix(key)
            # Digits must not run together: if u is q0, then u1 is not q01.
            is_run_together = marks[0].isdigit() and (key[-1].isdigit() or stem[-1:].isdigit())
            if stem and re.fullmatch(_MARKS, marks) and not is_run_together and self.own.knows(stem + marks):
                return stem + marks
        return name

    def definition(self, name: str) -> Definition | None:
        """What the author has said that exactly this name stands for."""
        return None if name in self.indices else self.authors.get(name)

    def value(self, name: str) -> sp.Expr | None:
        """What a name stands for, unless it is unknown or the author has defined it by an expression."""
        if name in self.indices:
            return self.indices[name]
        if name in self.authors:
            return self.own.value(self.authors[name].name) if self.authors[name].name else None
        term = _TERM.fullmatch(name)
        is_authors_term = term and f"{term['stem']}_n" in self.authors
        if self.ours(name) in self.names and not is_authors_term:
            return self.names[self.ours(name)]
        if term is None or term["letter"] in self.variables or (series := self.series(term["stem"])) is None:
            return None
        index = sp.Integer(term["digits"]) if term["digits"] else self.value(term["letter"])
        is_index = term["letter"] in INDEX_LETTERS or term["letter"] in self.indices
        return Element(series, index) if index is not None and (index.is_Integer or is_index) else None

    def series(self, name: str) -> sp.Symbol | None:
        """The series that a name stands for when it has an index."""
        # The author's a_n may be our q[n], while a alone keeps its meaning.
        if f"{name}_n" in self.authors:
            return self.series_of(self.authors[f"{name}_n"])
        # If the author's F is our F0, which takes no index, then F_n is still ours.
        series = self.vocabulary.series
        return series.get(self.ours(name), series.get(name))

    def series_of(self, general_term: Definition) -> sp.Symbol | None:
        """The q of the definition q[n] or q_n."""
        tree = general_term.tree
        stem = tree.parts[0].name if tree.kind is Kind.INDEX else tree.name.removesuffix("_n")
        return self.vocabulary.series.get(stem)

    def index_letter(self, name: str) -> str:
        """The k of q_k, if the name is a term of a series and has no other meaning."""
        term = _TERM.fullmatch(name)
        if term is None or term["letter"] not in INDEX_LETTERS - self.variables or self.ours(name) in self.names:
            return ""
        return term["letter"] if self.series(term["stem"]) is not None else ""

    def function(self, name: str) -> Function | None:
        """A name of a symbol hides a function, but a symbol Gamma can stand beside the gamma function."""
        if name == "Gamma":
            return FUNCTIONS[name]
        if self.value(name) is not None or (name in self.authors and not self.authors[name].name):
            return None
        name = self.ours(name)
        return self.vocabulary.functions.get(name) or FUNCTIONS.get(name) or CLAIM_FUNCTIONS.get(name)

    def is_operator(self, name: str) -> bool:
        return name in OPERATORS and name not in self.names and name not in self.authors

    def is_function(self, name: str) -> bool:
        return self.is_operator(name) or self.function(name) is not None

    def starts_call(self, token: Token) -> bool:
        """Whether a token is a function, by its name or as a builtin."""
        if token.kind == "builtin":
            return token.text in FUNCTIONS or token.text in CLAIM_FUNCTIONS
        return token.kind == "name" and self.is_function(token.text)

    def is_variable(self, name: str) -> bool:
        return name in self.variables

    def transform(self, name: str) -> Transform | None:
        if name in self.authors and not self.authors[name].name:
            return None
        return self.vocabulary.transforms.get(self.ours(name))

    @cached_property
    def variables(self) -> frozenset[str]:
        """The names of the independent variable."""
        own = {name for name, value in self.names.items() if value == self.vocabulary.variable}
        renamed = {name for name, definition in self.authors.items() if definition.name in own}
        return frozenset((own - self.authors.keys() | renamed) - self.indices.keys())

    @property
    def counters(self) -> set[sp.Expr]:
        """The symbols of which an index can be made."""
        return {self.vocabulary.names.get("n"), *self.indices.values()} - {None}

    def subscript_derivative(self, name: str) -> tuple[str, str, int] | None:
        """The function, the variable and the order of a derivative such as u_xx, q0_phi or q_0phi."""
        for variable in sorted(self.variables):
            for function, order in subscripted(name, variable):
                if self.may_vary(function):
                    return function, variable, order
        return None

    def may_vary(self, name: str) -> bool:
        """Whether the name can be that of a function of the variable."""
        value = self.value(name)
        if value is None:
            return name in self.authors or bool(self.index_letter(name))
        return value.has(Jet) or (not value.is_Symbol and self.vocabulary.variable in value.free_symbols)

    def knows(self, name: str) -> bool:
        """Whether the name has some meaning as it stands."""
        return (
            name in self.authors
            or self.value(name) is not None
            or self.series(name) is not None
            or self.is_function(name)
            or bool(self.index_letter(name) or self.subscript_derivative(name))
        )


def stem_of(name: str) -> str:
    """A name less its accent, subscript and star."""
    match = _STEM.fullmatch(name)
    return match[1] if match else name


def subscripted(name: str, variable: str) -> Iterator[tuple[str, int]]:
    """The function and the order, if the name ends in a subscript that repeats `variable`."""
    function = name
    order = 0
    while "_" in function and function.endswith(variable):
        function = function.removesuffix(variable)
        order += 1
        if function[-1:] == "_" or function[-1:].isdigit():
            function = function.removesuffix("_")
            yield plain_name(function), order
