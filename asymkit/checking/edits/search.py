"""The search for the smallest edit, within a bound on its work."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, takewhile
from typing import TypeVar

import sympy as sp

from asymkit.algebra.jets import Element, Int
from asymkit.checking.edits.edit import Edit, holders, part_at, with_part
from asymkit.checking.edits.exchanges import by_adding, by_exchange
from asymkit.checking.edits.factors import building_blocks, by_factor, scalable_parts, values_of
from asymkit.checking.trials import balls
from asymkit.checking.trials.evaluation import Evaluation
from asymkit.checking.trials.outcomes import Equation
from asymkit.checking.trials.worlds import NoValueError

T = TypeVar("T")

_WORK = 250_000
"""For each kind of edit, in the units of `Evaluation.work`. Only a long integral over the wave uses it up."""

_MOST_TRIED = 12
"""Edits that are put to the whole trial."""


def smallest_edit(
    claim: Equation,
    failure: Evaluation,
    derived: sp.Expr,
    missing: sp.Expr | None,
    agrees: Callable[[Equation], bool],
) -> Edit | None:
    """The cheapest edit after which the claim `agrees`, if one is found.

    Parameters
    ----------
    failure
        A scene in which the claim fails.
    derived
        The derived equation, whose symbols an edit may bring in.
    missing
        The terms by which algebra finds the two to differ, if it does.
    """
    # A part that the derived equation has too is the least likely to be at fault.
    parts = sorted(scalable_parts(claim), key=lambda found: derived.has(found[1]))

    def best(edits: Iterable[Edit]) -> Edit | None:
        in_order = sorted(edits, key=partial(_size, claim))[:_MOST_TRIED]
        return next((edit for edit in in_order if agrees(edit.applied_to(claim))), None)

    def within(work: int, items: Iterable[T]) -> Iterator[T]:
        """As many as can be dealt with in this much work."""
        last = failure.work + work
        return takewhile(lambda _: failure.work < last, items)

    def holding(edits: Iterable[Edit]) -> list[Edit]:
        return [edit for edit in within(_WORK, edits) if _holds(claim, edit, failure)]

    # Most slips are signs, and a sign is the quickest to try.
    if sign := best(holding(Edit(path, part, -part, cost=0) for path, part in parts)):
        return sign
    values = values_of(building_blocks(claim.gap, derived), failure)
    factors = [
        edit for path, part in within(2 * _WORK, parts) for edit in by_factor(claim, path, part, failure, values)
    ]
    exchanges = holding(chain(by_adding(claim, missing), by_exchange(claim, derived)))
    return best(factors + exchanges)


def _size(claim: Equation, edit: Edit) -> tuple[int, ...]:
    """Of two edits that do the same, the better spares what the equation is for, and is outside any function."""
    is_lone_side = len(edit.path) == 1 and (edit.old.is_Symbol or isinstance(edit.old, Element))
    functions = sum(outer.is_Function for outer in holders(claim, edit.path))
    is_limit = len(edit.path) > 1 and isinstance(part_at(claim, edit.path[:-1]), Int) and edit.path[-1] > 0
    return edit.cost + 2 * is_lone_side, is_limit, functions, -edit.path[0] * is_lone_side, sp.count_ops(edit.new)


def _holds(claim: Equation, edit: Edit, failure: Evaluation) -> bool:
    try:
        return not balls.is_clearly_nonzero(failure(with_part(claim, edit.path, edit.new).gap))
    except NoValueError:
        return False
