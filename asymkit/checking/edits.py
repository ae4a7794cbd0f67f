"""The smallest edit that makes a false claim agree: a sign, a factor, a power, one symbol, or one term.

Each term of the claim, at any depth, is given an unknown factor m. The value of m that makes the claim hold at the
point where it fails is found by the secant method, and is then recognised: as −1, 2/3, F₀ or q₁/q₀. No verdict depends
on this, and an edit is offered only once the edited claim has passed the whole trial.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import chain, takewhile
from typing import NamedTuple, TypeVar

import flint
import sympy as sp

from asymkit.algebra.jets import INFINITY, Element, Int, Jet, Total
from asymkit.checking.trials import balls
from asymkit.checking.trials.evaluation import Evaluation
from asymkit.checking.trials.outcomes import Equation
from asymkit.checking.trials.worlds import NoValueError, index_of
from asymkit.notation.writing.text import text

T = TypeVar("T")

Path = tuple[int, ...]
"""The way down to a part of an equation: its side, and then the position of each argument."""

_WORK = 400_000
"""For each kind of edit, in the units of `Evaluation.work`. Only a long integral over the wave uses it up."""

_MOST_TRIED = 12
"""Edits that are put to the whole trial."""

_SECANT_STEPS = 12
_FIRST_STEPS = 1
"""After these, a search that does not close in is given up."""

_WIDEST = 1e9
"""A factor beyond this is no slip, and the search for it stops."""

_MATCH = 1e-11
_LARGEST_NUMBER = 400
"""A factor is recognised if it lies this close to a fraction whose numerator and denominator are at most this."""

_POWERS = tuple(map(sp.Rational, ("1", "-1", "2", "-2", "1/2", "-1/2")))
"""Of a symbol that is missing, or is there too often."""

_SIGN = sp.Symbol("a")

_MISTAKEN_FOR = {sp.sin: sp.cos, sp.cos: sp.sin, sp.sinh: sp.cosh, sp.cosh: sp.sinh, sp.tan: sp.cot, sp.cot: sp.tan}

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
        return _with(claim, self.path, self.new, evaluate=True)

    def in_words(self, claim: Equation) -> str:
        """As in "change the sign of 2*q1" or "write q0^2 for q0^3"."""
        old, new, path = self.old, self.new, self.path
        while _needs_context(claim, path):
            old = _at(claim, path[:-1])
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


_SIDES = ("left", "right")


def _needs_context(claim: Equation, path: Path) -> bool:
    """Whether a part is too small to be found by its text, and so is quoted with what holds it."""
    if len(path) == 1:
        return False
    holder = _at(claim, path[:-1])
    is_term_of_side = holder.is_Add and len(path) == 2
    is_raised_or_lowered = path[-1] == 1 and (holder.is_Pow or isinstance(holder, Element))
    part = _at(claim, path)
    is_repeated = sum(other == part for _, other in _everything(claim)) > 1
    return is_raised_or_lowered or ((part.is_Atom or is_repeated) and not is_term_of_side)


def _quoted(part: sp.Expr, path: Path) -> str:
    written = text(part)
    if len(written) <= _LONGEST_QUOTED:
        return written
    return f"the {_SIDES[path[0]]} side" if len(path) == 1 else f"the term {written[:_LONGEST_QUOTED]}..."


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
    parts = sorted(_parts(claim), key=lambda found: derived.has(found[1]))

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
    values = _values(_building_blocks(claim.gap, derived), failure)
    factors = [
        edit for path, part in within(2 * _WORK, parts) for edit in _by_factor(claim, path, part, failure, values)
    ]
    exchanges = holding(chain(_by_adding(claim, missing), _by_exchange(claim, derived)))
    return best(factors + exchanges)


def _size(claim: Equation, edit: Edit) -> tuple[int, ...]:
    """Of two edits that do the same, the better spares what the equation is for, and is outside any function."""
    is_lone_side = len(edit.path) == 1 and (edit.old.is_Symbol or isinstance(edit.old, Element))
    functions = sum(_at(claim, edit.path[:k]).is_Function for k in range(1, len(edit.path)))
    is_limit = len(edit.path) > 1 and isinstance(_at(claim, edit.path[:-1]), Int) and edit.path[-1] > 0
    return edit.cost + 2 * is_lone_side, is_limit, functions, -edit.path[0] * is_lone_side, sp.count_ops(edit.new)


def _walk(part: sp.Expr, path: Path) -> Iterator[tuple[Path, sp.Expr]]:
    yield path, part
    for position, argument in enumerate(part.args):
        is_name = (isinstance(part, Total) and position == 1) or (isinstance(part, Element) and position == 0)
        if not is_name:
            yield from _walk(argument, (*path, position))


def _everything(claim: Equation) -> list[tuple[Path, sp.Expr]]:
    return [*_walk(claim.left, (0,)), *_walk(claim.right, (1,))]


def _parts(claim: Equation) -> Iterator[tuple[Path, sp.Expr]]:
    """The sides, the terms of sums, the arguments of functions, and the bases and exponents of powers."""
    for path, part in _everything(claim):
        holder = _at(claim, path[:-1]) if len(path) > 1 else None
        is_factor = holder is not None and (holder.is_Mul or (holder.is_Pow and holder.exp.is_Integer))
        if not (is_factor or part == 0 or part in (INFINITY, -INFINITY) or _is_counted(claim, path)):
            yield path, part


def _is_counted(claim: Equation, path: Path) -> bool:
    """Whether it lies in an index or in a limit of a sum, and so must stay whole."""
    return any(isinstance(_at(claim, path[:k]), Element | Total) and path[k] > 0 for k in range(1, len(path)))


def _at(claim: Equation, path: Path) -> sp.Expr:
    part = claim[path[0]]
    for position in path[1:]:
        part = part.args[position]
    return part


def _replaced(whole: sp.Expr, path: Path, new: sp.Expr, evaluate: bool) -> sp.Expr:
    if not path:
        return new
    arguments = list(whole.args)
    arguments[path[0]] = _replaced(arguments[path[0]], path[1:], new, evaluate)
    return whole.func(*arguments, evaluate=evaluate)


def _with(claim: Equation, path: Path, new: sp.Expr, evaluate: bool = False) -> Equation:
    """Unless it is to `evaluate`, every other part stays the same object, whose value is remembered."""
    sides = list(claim)
    sides[path[0]] = _replaced(sides[path[0]], path[1:], new, evaluate)
    return Equation(*sides)


def _holds(claim: Equation, edit: Edit, failure: Evaluation) -> bool:
    try:
        return not balls.is_clearly_nonzero(failure(_with(claim, edit.path, edit.new).gap))
    except NoValueError:
        return False


def _building_blocks(*expressions: sp.Expr) -> set[sp.Expr]:
    whole = sp.Tuple(*expressions)
    return (whole.free_symbols | whole.atoms(sp.sin, sp.cos, Element) | {sp.pi}) - {INFINITY, _SIGN}


def _values(expressions: Iterable[sp.Expr], evaluation: Evaluation) -> dict[sp.Expr, complex]:
    values = {}
    for expression in sorted(expressions, key=sp.default_sort_key):
        try:
            value = evaluation(expression)
        except NoValueError:
            continue
        if balls.is_clearly_nonzero(value) and 1 / _WIDEST**2 < abs(value) < _WIDEST**2:
            values[expression] = complex(value)
    return values


def _needed_factor(claim: Equation, path: Path, part: sp.Expr, failure: Evaluation) -> complex | None:
    """The m for which the claim holds with m·part in place of the part."""

    def gap(factor: flint.acb) -> flint.acb:
        return failure(_with(claim, path, sp.Mul(failure.standing_for(factor), part, evaluate=False)).gap)

    before, factor = flint.acb(1), flint.acb(9) / 8
    gap_before = failure(claim.gap)
    try:
        for steps in range(_SECANT_STEPS):
            gap_now = gap(factor)
            if not balls.is_clearly_nonzero(gap_now) or abs(factor - before) < _MATCH / _LARGEST_NUMBER:
                return complex(factor)
            step = gap_now * (factor - before) / (gap_now - gap_before)
            is_lost = steps > _FIRST_STEPS and not abs(gap_now) < abs(gap_before)
            if is_lost or not abs(step) < _WIDEST:
                return None
            before, gap_before, factor = factor, gap_now, (factor - step).mid()
    except NoValueError:
        pass
    return None


def _by_factor(
    claim: Equation, path: Path, part: sp.Expr, failure: Evaluation, values: Mapping[sp.Expr, complex]
) -> Iterator[Edit]:
    """The edits that multiply one part by the factor that it needs."""
    needed = _needed_factor(claim, path, part, failure)
    if needed is None:
        return
    if abs(needed) < _MATCH:
        yield Edit(path, part, sp.S.Zero, cost=2)
        return
    sign = failure.scene.parameters.get(_SIGN.name)
    for monomial, value in _monomials(values):
        number = _recognised(needed / value)
        if number is None:
            continue
        cost = (abs(number) != 1) + (monomial != 1) + (number != abs(number))
        yield Edit(path, part, part * number * monomial, cost)
        if sign is not None:
            # In one scene a is just a sign.
            signed = part / _SIGN if _SIGN in sp.Mul.make_args(part) else part * _SIGN
            yield Edit(path, part, signed * number * sign * monomial, cost + 1)


def _monomials(values: Mapping[sp.Expr, complex]) -> Iterator[tuple[sp.Expr, complex]]:
    """1, a root of 2, and a power of one symbol; each with its value."""
    yield sp.S.One, 1
    yield sp.sqrt(2), 2**0.5
    for symbol, value in values.items():
        for power in _POWERS:
            yield sp.Pow(symbol, power), value ** float(power)


def _recognised(value: complex) -> sp.Expr | None:
    """A simple fraction, or i times one."""
    for unit, turned in ((sp.S.One, value), (sp.I, value / 1j)):
        if abs(turned.imag) < _MATCH * abs(turned.real) < _MATCH * (_LARGEST_NUMBER + 1):
            fraction = Fraction(turned.real).limit_denominator(_LARGEST_NUMBER)
            if abs(fraction - turned.real) < _MATCH * abs(turned.real):
                return unit * sp.Rational(fraction)
    return None


def _by_exchange(claim: Equation, derived: sp.Expr) -> Iterator[Edit]:
    """The edits that put one thing for another that is easily mistaken for it."""
    limits = [limit for integral in derived.atoms(Int) for limit in integral.args[1:]]
    symbols = derived.free_symbols | claim.gap.free_symbols
    missing = derived.free_symbols - claim.gap.free_symbols
    for path, part in _everything(claim):
        holder = _at(claim, path[:-1]) if len(path) > 1 else sp.S.One
        others = set(_mistaken_for(part, holder, path[-1]))
        if isinstance(holder, Int) and path[-1]:
            others.update(limits)
        if any(isinstance(_at(claim, path[:k]), Int | Total) for k in range(1, len(path))):
            others.update(_with_other_power(part, holder))
        if part.is_Symbol and not derived.has(part):
            others.update(missing)
        likely = [new for new in others - {part} if new.free_symbols <= symbols]
        yield from (Edit(path, part, new, cost=1) for new in sorted(likely, key=sp.default_sort_key))


def _mistaken_for(part: sp.Expr, holder: sp.Expr, position: int) -> Iterator[sp.Expr]:
    if part.func in _MISTAKEN_FOR:
        yield _MISTAKEN_FOR[part.func](*part.args)
    if isinstance(part, Element):
        symbol, index = part.args
        yield from (Element(other, index) for other in _with_other_primes(symbol))
    if part.is_Symbol:
        yield from _with_other_primes(part)
        yield from _with_other_index(part)
    # A wrong whole power of a symbol is a factor, and is found as one.
    is_exponent = position and holder.is_Pow and not (holder.base.is_Symbol and part.is_Integer)
    if is_exponent or (position and isinstance(holder, Element | Total)):
        yield from (part + 1, part - 1)
    if is_exponent:
        yield -part
    if isinstance(holder, Int) and position and part.is_number:
        yield from (sp.S.Zero, part * 2, part / 2)
    if isinstance(holder, sp.exp):
        # The secant method can miss a factor, where the claim is far from linear in it.
        yield from (part * 2, part / 2)


def _with_other_power(part: sp.Expr, holder: sp.Expr) -> Iterator[sp.Expr]:
    """In an integral or a sum, a wrong power of a function is no constant factor."""
    base, _ = part.as_base_exp()
    if isinstance(base, Jet) and not holder.is_Pow:
        yield from (part * base, part / base)


def _with_other_primes(symbol: sp.Symbol) -> Iterator[sp.Expr]:
    if isinstance(symbol, Jet):
        yield from (symbol.function.prime(order) for order in (symbol.order + 1, symbol.order - 1) if order >= 0)


def _with_other_index(symbol: sp.Symbol) -> Iterator[sp.Expr]:
    index = index_of(symbol.name)
    if index is not None:
        for other in (index + 1, index - 1) if index else (1,):
            yield type(symbol)(symbol.name.replace(str(index), str(other)))


def _by_adding(claim: Equation, missing: sp.Expr | None) -> Iterator[Edit]:
    """The edits that supply one term."""
    if missing and not (missing.is_Add or missing.has(Int)):
        side = 1 if claim.right else 0
        yield from (Edit((side,), claim[side], claim[side] + sign * missing, cost=3) for sign in (1, -1))
