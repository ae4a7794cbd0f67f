"""The powers of 1/n, and the logarithms, with which the self-check fits the corrections to a late term.

The inner region has the width t ~ ε^(1/m), where χ ~ t^m. So a part of the equation that is smaller there by t^a
changes the inner solution by ε^(a/m), and the late terms by n^(-a/m). The later terms of the inner series add whole
powers of 1/n. Where a/m is itself whole the two may resonate, and then there is a logarithm.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import sympy as sp

from asymkit.algebra.jets import Jet, derivative
from asymkit.asymptotics.departure import departure
from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import elementary
from asymkit.odes.contributions import Source
from asymkit.sequences.corrections import sums_of

_LENGTH = 20
"""Of a ladder. Past this many corrections, a fit to a few hundred terms gains no accuracy that a verdict needs."""


class Rung(NamedTuple):
    """(log n)^log / n^power."""

    power: Fraction
    log: int = 0


Ladder = tuple[Rung, ...]
"""The constant 1 and then the corrections, largest first."""

WHOLE_POWERS: Ladder = tuple(Rung(Fraction(k)) for k in range(_LENGTH))
"""All that a self-similar equation has, and often most of what another has."""


def ladder(steps: Sequence[Fraction], with_logarithms: bool) -> Ladder:
    """All the sums of 1 and the `steps`. Each time that a multiple of a step is whole, it may bring a logarithm.

    >>> [(str(power), log) for power, log in ladder([Fraction(2, 3)], with_logarithms=True)[:7]]
    [('0', 0), ('2/3', 0), ('1', 0), ('4/3', 0), ('5/3', 0), ('2', 1), ('2', 0)]
    """
    powers = [Fraction(0), *islice(sums_of([Fraction(1), *steps]), _LENGTH)]
    resonance = min(step.numerator for step in steps)
    corrections = []
    for power in powers:
        most = power // resonance if with_logarithms else 0
        logs = [log for log in range(most, -1, -1) if power - log * resonance in powers]
        corrections += [Rung(power, log) for log in logs]
    return tuple(corrections[:_LENGTH])


def correction_steps(sources: Sequence[Source]) -> list[Fraction]:
    """The powers of 1/n whose sums, with 1, are those of the corrections to any of the contributions."""
    alike = {(source.point, source.contribution.inner.branch.power): source for source in sources}
    return sorted(set(map(_step, alike.values())))


def _step(source: Source) -> Fraction:
    """a/m, for an a of which every relative power of t in the equation is a multiple."""
    inner = source.contribution.inner
    m = inner.branch.power
    outer = source.approach.problem
    equation = departure(outer, max(inner.centre, 1))

    # The order in t of each term, with ε as t^m, v as t^power, and each derivative as 1/t.
    orders = []
    for monomial, behaviour in equation.leading_terms(equation.polynomial, source.approach).items():
        order = behaviour.power + m * sp.degree(monomial, outer.small)
        for jet in monomial.atoms(Jet):
            order += (inner.power - jet.order) * sp.degree(monomial, jet)
        orders.append(order)
    exponents = [order - min(orders) for order in orders]

    # A coefficient c is t^p times a series in whole powers of t if c'/c is single-valued. If not, any root may show.
    coefficients = equation.coefficients(equation.polynomial).values()
    rates = [derivative(c, variable=outer.variable) / c for c in coefficients]
    try:
        has_whole_powers = source.approach.route.single_valued(outer.sheet(rates))
    except ConvergenceError:
        has_whole_powers = False  # A zero of c may lie on the way.
    if not has_whole_powers:
        parts = [elementary(outer.equation), elementary(outer.terms[0])]
        exponents += [*orders, m, *(power.exp for power in sp.Tuple(*parts).atoms(sp.Pow))]

    denominator = math.lcm(*(int(exponent.q) for exponent in exponents if exponent.is_Rational))
    return Fraction(int(m.q), int(m.p) * denominator)
