"""Sequences with known limits, for `extrapolate`."""

from itertools import accumulate

import mpmath
from calibration.cases import Case, length, ruined, signed, uniform
from mpmath import mpf


def _smooth(choose):
    """A random function f(n) with an expansion in 1/n, and f(∞) = 1."""
    a, b, c = signed(choose, 0.2, 2), signed(choose, 0.1, 2), uniform(choose, 0.1, 3)
    return choose.choice(
        [
            lambda n: 1 + a / n + b / n**2 + c / n**3,
            lambda n: 1 + a / (n + c),
            lambda n: mpmath.exp(a / n + b / (n + c) ** 2),
            lambda n: (1 + c / n) ** n / mpmath.exp(c),
            lambda n: mpmath.sqrt(1 + c / n + (b / n) ** 2),
            lambda n: mpmath.gammaprod([n + c], [n + 1]) * n ** (1 - c),
        ]
    )


def _indices(choose, fewest=8):
    return [mpf(n) for n in range(1, length(choose, fewest) + 1)]


def whole_powers(choose):
    limit, size, f = signed(choose, 0.1, 5), signed(choose, 0.3, 3), _smooth(choose)
    if choose.random() < 0.2:
        limit += 1j * signed(choose, 0.1, 5)
    return Case([limit + size * (f(n) - 1) for n in _indices(choose)], limit)


def partial_sums(choose):
    power, shift = choose.randint(2, 6), choose.choice((0, uniform(choose, 0, 3)))
    with mpmath.workdps(150):
        limit = mpmath.zeta(power, 1 + shift)
    return Case(list(accumulate((n + shift) ** -power for n in _indices(choose))), limit)


def fractional_powers(choose):
    top, bottom = choose.choice(((1, 2), (1, 3), (2, 3), (2, 5), (3, 2)))
    limit, a, b, f = signed(choose, 0.1, 5), signed(choose, 0.3, 2), uniform(choose, 0, 0.8), _smooth(choose)
    powers = [(n, mpmath.root(n, bottom) ** -top) for n in _indices(choose)]
    terms = [limit + a * x * f(n) + b * x**2 / (1 + b * x) for n, x in powers]
    return Case(terms, limit, {"exponents": (f"{top}/{bottom}", 1)})


def unstated_powers(choose):
    limit, a, power, f = signed(choose, 0.1, 5), signed(choose, 0.3, 2), uniform(choose, 0.3, 2.7), _smooth(choose)
    b = choose.choice((0, signed(choose, 0.3, 2)))
    return Case([limit + a * f(n) * n**-power + b / n for n in _indices(choose)], limit)


def logarithms(choose):
    limit, a, power, f = signed(choose, 0.1, 5), signed(choose, 0.3, 2), choose.randint(1, 3), _smooth(choose)
    return Case([limit + f(n) - 1 + a * mpmath.log(n) / n**power for n in _indices(choose)], limit)


def geometric_parts(choose):
    """What a second singulant leaves in a ratio of terms."""
    limit, a, ratio, f = signed(choose, 0.1, 5), signed(choose, 0.1, 2), uniform(choose, 0.2, 0.8), _smooth(choose)
    angle, power = choose.choice((0, mpmath.pi, uniform(choose, 0.3, 3))), uniform(choose, -1, 0.5)
    return Case([limit + f(n) - 1 + a * ratio**n * n**power * mpmath.cos(n * angle) for n in _indices(choose)], limit)


def alternating_sums(choose):
    power, shift = choose.choice((0.5, 1, 2, 3)), uniform(choose, 0, 3)
    with mpmath.workdps(150):
        halves = [(1 + shift) / 2, (2 + shift) / 2]
        odd, even = (-mpmath.digamma(x) if power == 1 else mpmath.zeta(power, x) for x in halves)
        limit = (odd - even) / mpf(2) ** power
    return Case(list(accumulate((-1) ** (n + 1) * (n + shift) ** -power for n in _indices(choose))), limit)


def ruined_tails(choose):
    limit, f = signed(choose, 0.1, 5), _smooth(choose)
    terms = [limit + f(n) - 1 for n in _indices(choose, 24)]
    return Case(ruined(choose, terms, [1] * len(terms)), limit)


FAMILIES = [
    whole_powers,
    partial_sums,
    fractional_powers,
    unstated_powers,
    logarithms,
    geometric_parts,
    alternating_sums,
    ruined_tails,
]
