"""The signs of a display, and the kinds of sign by which its equations are told apart."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from asymkit.notation.drafts.tokens import Token, each_of, joined

BREAK = r"\\"
TAB = "&"
COLUMN = "&&"
"""Every second & of a line."""
WIDE = r"\quad"
"""Any wide space."""
THIN = r"\,"

PUNCTUATION = (",", ";", ".")
COLONS = (":", r"\colon")
EQUALITIES = each_of(r"= \sim \approx \simeq \equiv \coloneqq \cong \doteq \triangleq ∼ ≈ ≃ ≡")
OPERATORS = each_of(r"+ - − \pm \mp \times \cdot / × ·")
CONDITIONS = each_of(
    r"""< > \le \leq \leqslant \ge \geq \geqslant \ne \neq \ll \gg \lesssim \gtrsim ≤ ≥ ≠
    \to \rightarrow \downarrow → \in \notin ∈ \forall"""
)
"""Relations that state no equation."""

LINKS = each_of(r"\& \implies \Rightarrow \Longrightarrow \iff \Leftrightarrow \Longleftrightarrow")

_OPENING = each_of(r"( [ { \{ \langle \lbrace \lbrack \lvert")
_CLOSING = each_of(r") ] } \} \rangle \rbrace \rbrack \rvert")

CONDITION_WORDS = each_of("for as when whenever if unless at on in near along provided valid")
"""Words that start a side condition."""

LINKING_WORDS = each_of("and or with where while whereas so hence thus then giving gives which but i.e. yields")
"""Words that lead to another equation."""

_LONGEST_SYMBOL = 2

_WORDS = re.compile(r"\\[A-Za-z]+\{(.*)\}", re.DOTALL)
_SPACE_IN_WORDS = re.compile(r"\\q?quad|\\[ ,;:]|[~,;:(]")


class Sign(NamedTuple):
    """A command, a character, or a command together with the words that it sets."""

    text: str
    gap: str
    """The space before it: none, a blank, or a thin one."""
    row: int
    token: Token

    @property
    def words(self) -> list[str]:
        r"""Those of a \text{…}, in lower case."""
        found = None if self.text.startswith((r"\begin{", r"\end{")) else _WORDS.fullmatch(self.text)
        return _SPACE_IN_WORDS.sub(" ", found[1]).lower().split() if found else []

    @property
    def is_worded(self) -> bool:
        """Whether it is words, and too long for a symbol in upright letters such as Re or Fr."""
        return len("".join(self.words)) > _LONGEST_SYMBOL


def outside_brackets(signs: Sequence[Sign]) -> list[bool]:
    r"""For each sign, whether it is no bracket and stands in none.

    Brackets of any kinds make a pair, as in [0, 1). One with no partner is passed over, so that it spoils only its
    own equation.
    """
    steps = [0] * (len(signs) + 1)
    opened = []
    for index, sign in enumerate(signs):
        if sign.text in _OPENING or sign.text.startswith(r"\begin{"):
            opened.append(index)
        elif opened and (sign.text in _CLOSING or sign.text.startswith(r"\end{")):
            steps[opened.pop()] += 1
            steps[index + 1] -= 1
    outside = []
    depth = 0
    for step in steps[:-1]:
        depth += step
        outside.append(depth == 0)
    return outside


def latex_of(signs: Sequence[Sign]) -> str:
    """The signs as one line of LaTeX."""
    return joined(piece for sign in signs for piece in (sign.gap, sign.text)).removeprefix(THIN).strip()
