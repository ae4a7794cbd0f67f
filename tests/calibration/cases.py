"""A case with a known answer, and the forms in which its terms may be given."""

import random
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import flint
import mpmath
from mpmath.libmp import to_rational

DIGITS = 450
"""Of the terms and of the truth. A fraction with this many digits is exact to any fit of 100 terms."""


class Case(NamedTuple):
    terms: list
    truth: Any
    options: dict = {}  # noqa: RUF012 (never changed)


def uniform(choose, low, high):
    return mpmath.mpf(choose.uniform(low, high))


def signed(choose, low, high):
    return choose.choice((-1, 1)) * uniform(choose, low, high)


def length(choose, fewest=8):
    """From `fewest` to 100, spread evenly in the logarithm, so that short sequences are common."""
    return round(fewest * (100 / fewest) ** choose.random())


def _parts(convert):
    return lambda term: (convert(term.real), convert(term.imag)) if term.imag else convert(term.real)


def _exact(terms, choose):
    return list(map(_parts(lambda part: Fraction(*map(int, to_rational(part._mpf_)))), terms))


def _floats(terms, choose):
    return [complex(term) if term.imag else float(term.real) for term in terms]


def _decimals(terms, choose):
    figures = choose.choice((10, 20, 40))
    return list(map(_parts(lambda part: Decimal(mpmath.nstr(part, figures, strip_zeros=False))), terms))


def _balls(terms, choose):
    """Each holds the true term, at a random place."""
    width = mpmath.mpf(10) ** -choose.choice((10, 20, 40))

    def ball(term):
        radius = abs(term) * width
        centre = term + radius * choose.uniform(-1, 1)
        real = flint.arb(flint.arb(centre.real), flint.arb(radius))
        return flint.acb(real, flint.arb(centre.imag)) if centre.imag else real

    return list(map(ball, terms))


FORMS = {"exact": _exact, "float": _floats, "decimal": _decimals, "ball": _balls}


def draw(family, seed):
    """The case of a family with this seed. The seeds take the forms in turn."""
    choose = random.Random(f"{family.__name__} {seed}")
    form = list(FORMS)[seed % len(FORMS)]
    with mpmath.workdps(DIGITS):
        case = family(choose)
        if isinstance(case.terms[-1], float | complex):
            return "float", case
        return form, case._replace(terms=FORMS[form](list(map(mpmath.mpmathify, case.terms)), choose))


def ruined(choose, terms, sizes):
    """As floats from an unstable computation, whose rounding grows steadily until it is as large as `sizes`."""
    growth = 10 ** (16 / (len(terms) * choose.uniform(0.7, 1.2)))
    noise = [min(1e-16 * growth**n, 1) * choose.gauss(0, 1) for n in range(len(terms))]
    return _floats([term + size * share for term, size, share in zip(terms, sizes, noise, strict=True)], choose)
