"""One change to a claim: where it is, how it is made, and how it is put in words."""

from collections.abc import Iterator
from typing import NamedTuple

import sympy as sp

from asymkit.algebra.jets import Element, Total
from asymkit.checking.trials.outcomes import Equation
from asymkit.notation.writing.text import text

Path = tuple[int, ...]
"""The way down to a part of an equation: its side, and then the position of each argument."""

_SIDES = ("left", "right")

_LONGEST_QUOTED = 100
"""Characters of a term that are quoted in a sentence."""


class Edit(NamedTuple):
    """One part of a claim, and what should stand in its place."""

    path: Path
    old: sp.Expr
    new: sp.Expr
    cost: int
    """0 for a sign, and more for each further thing that changes."""

    def applied_to(self, claim: Equation) -> Equation:
        return with_part(claim, self.path, self.new, evaluate=True)

    def in_words(self, claim: Equation) -> str:
        """As in "change the sign of 2*q1" or "write q0^2 for q0^3"."""
        old, new, path = self.old, self.new, self.path
        while _needs_context(claim, path):
            old = part_at(claim, path[:-1])
            new = _replaced(old, path[-1:], new, evaluate=True)
            path = path[:-1]
        ratio = new / old if old else sp.S.Zero
        if new == 0:
            return f"leave out {_quoted(old, path)}"
        if sp.expand(new + old) == 0 if old.is_Add else ratio == -1:
            return f"change the sign of {_quoted(old, path)}"
        if len(path) == 1 and (new - old) in sp.Add.make_args(new) and new != new - old:
            return f"add {text(new - old)} to the {_SIDES[path[0]]} side"
        if len(text(old)) > _LONGEST_QUOTED and sp.count_ops(ratio) < sp.count_ops(old):
            return f"multiply {_quoted(old, path)} by {text(ratio)}"
        return f"write {text(new)} for {text(old)}"


def _needs_context(claim: Equation, path: Path) -> bool:
    """Whether a part is too small to be found by its text, and so is quoted with what holds it."""
    if len(path) == 1:
        return False
    holder = part_at(claim, path[:-1])
    is_term_of_side = holder.is_Add and len(path) == 2
    is_raised_or_lowered = path[-1] == 1 and (holder.is_Pow or isinstance(holder, Element))
    part = part_at(claim, path)
    is_repeated = sum(other == part for _, other in every_part(claim)) > 1
    return is_raised_or_lowered or ((part.is_Atom or is_repeated) and not is_term_of_side)


def _quoted(part: sp.Expr, path: Path) -> str:
    written = text(part)
    if len(written) <= _LONGEST_QUOTED:
        return written
    return f"the {_SIDES[path[0]]} side" if len(path) == 1 else f"the term {written[:_LONGEST_QUOTED]}..."


def _walk(part: sp.Expr, path: Path) -> Iterator[tuple[Path, sp.Expr]]:
    yield path, part
    for position, argument in enumerate(part.args):
        is_name = (isinstance(part, Total) and position == 1) or (isinstance(part, Element) and position == 0)
        if not is_name:
            yield from _walk(argument, (*path, position))


def every_part(claim: Equation) -> list[tuple[Path, sp.Expr]]:
    return [*_walk(claim.left, (0,)), *_walk(claim.right, (1,))]


def part_at(claim: Equation, path: Path) -> sp.Expr:
    part = claim[path[0]]
    for position in path[1:]:
        part = part.args[position]
    return part


def holders(claim: Equation, path: Path) -> list[sp.Expr]:
    """The parts that hold the one at `path`, from its side inwards."""
    return [part_at(claim, path[:k]) for k in range(1, len(path))]


def _replaced(whole: sp.Expr, path: Path, new: sp.Expr, evaluate: bool) -> sp.Expr:
    if not path:
        return new
    arguments = list(whole.args)
    arguments[path[0]] = _replaced(arguments[path[0]], path[1:], new, evaluate)
    return whole.func(*arguments, evaluate=evaluate)


def with_part(claim: Equation, path: Path, new: sp.Expr, evaluate: bool = False) -> Equation:
    """Unless it is to `evaluate`, every other part stays the same object, whose value is remembered."""
    sides = list(claim)
    sides[path[0]] = _replaced(sides[path[0]], path[1:], new, evaluate)
    return Equation(*sides)
