"""Edits that multiply one part of a claim by a factor.

The part is given an unknown factor m. The value of m that makes the claim hold at the point where it fails is found by
the secant method, and is then recognised: as 2/3, say, or F₀.
"""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

import flint
import sympy as sp

from asymkit.algebra.jets import INFINITY, Element, Total
from asymkit.checking.edits.edit import Edit, Path, every_part, holders, part_at, with_part
from asymkit.checking.trials import balls
from asymkit.checking.trials.evaluation import Evaluation
from asymkit.checking.trials.outcomes import Equation
from asymkit.checking.trials.worlds import NoValueError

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


def scalable_parts(claim: Equation) -> Iterator[tuple[Path, sp.Expr]]:
    """The sides, the terms of sums, the arguments of functions, and the bases and exponents of powers."""
    for path, part in every_part(claim):
        holder = part_at(claim, path[:-1]) if len(path) > 1 else None
        is_factor = holder is not None and (holder.is_Mul or (holder.is_Pow and holder.exp.is_Integer))
        if not (is_factor or part == 0 or part in (INFINITY, -INFINITY) or _is_counted(claim, path)):
            yield path, part


def _is_counted(claim: Equation, path: Path) -> bool:
    """Whether it lies in an index or in a limit of a sum, and so must stay whole."""
    steps = zip(holders(claim, path), path[1:], strict=True)
    return any(isinstance(outer, Element | Total) and position > 0 for outer, position in steps)


def building_blocks(*expressions: sp.Expr) -> set[sp.Expr]:
    whole = sp.Tuple(*expressions)
    return (whole.free_symbols | whole.atoms(sp.sin, sp.cos, Element) | {sp.pi}) - {INFINITY, _SIGN}


def values_of(expressions: Iterable[sp.Expr], evaluation: Evaluation) -> dict[sp.Expr, complex]:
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
        return failure(with_part(claim, path, sp.Mul(failure.standing_for(factor), part, evaluate=False)).gap)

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


def by_factor(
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
