"""Series with known Borel sums, for `borel_sum`.

Most are made from Σ (a)ₙ (b)ₙ/n! (ε/χ)ⁿ, whose Borel transform ₂F₁(a, b; 1; s/χ) is singular at χ, and whose sum
is z^a U(a, 1 + a - b, z) with z = -χ/ε. With b = 1 the singularity is a pure power.
"""

import math
from fractions import Fraction
from itertools import accumulate

import flint
import mpmath
from calibration.cases import Case, length, ruined, signed, uniform
from mpmath import mpf

from asymkit.numeric.precision import to_mp, working_precision

_DIGITS = 120


def _epsilon(choose, low=0.02, high=1.0):
    return Fraction(f"{low * (high / low) ** choose.random():.3g}")


def _confluent(choose, chi, count, epsilon, side=0, logarithm=False):
    """The terms, and their sum. On a Stokes line, the path passes on this side."""
    a = uniform(choose, 0.2, 2.5)
    b = 1 - a + choose.randint(1, 2) if logarithm else choose.choice((mpf(1), uniform(choose, 0.2, 1.5)))
    terms = list(accumulate(range(count - 1), lambda t, n: t * (a + n) * (b + n) / ((n + 1) * chi), initial=mpf(1)))
    with working_precision(4 * _DIGITS):
        # Passing above the singularity is the limit of ε above the line.
        z = -flint.acb(mpmath.mpc(chi)) / flint.acb(*(flint.fmpq(*part.as_integer_ratio()) for part in epsilon))
        z = (z * flint.acb(1, -side * flint.arb(10) ** -_DIGITS)).mid()
        total = z ** flint.acb(a) * z.hypgeom_u(flint.acb(a), 1 + flint.acb(a) - flint.acb(b))
        assert total.rel_accuracy_bits() > 300
    return terms, to_mp(total)


def _case(terms, total, epsilon, side=0):
    return Case(terms, total, {"epsilon": epsilon, "side": side})


def _added(first, second, weight):
    terms = [a + weight * b for a, b in zip(first[0], second[0], strict=True)]
    return terms, first[1] + weight * second[1]


def alternating(choose):
    epsilon = (_epsilon(choose), 0)
    return _case(*_confluent(choose, -uniform(choose, 0.5, 3), length(choose), epsilon), epsilon)


def few_terms(choose):
    epsilon = (_epsilon(choose, high=0.3), 0)
    return _case(*_confluent(choose, -uniform(choose, 0.5, 3), choose.randint(5, 8), epsilon), epsilon)


def stokes_line(choose):
    epsilon, side = (_epsilon(choose, high=0.3), 0), choose.choice((-1, 1))
    return _case(*_confluent(choose, uniform(choose, 1, 3), length(choose), epsilon, side), epsilon, side)


def complex_epsilon(choose):
    """Some lie very near a Stokes line."""
    size, angle = _epsilon(choose, high=0.3), choose.choice((-1, 1)) * 3 * 10 ** -choose.uniform(0, 2.5)
    epsilon = (Fraction(f"{size * math.cos(angle):.4g}"), Fraction(f"{size * math.sin(angle):.4g}"))
    return _case(*_confluent(choose, uniform(choose, 1, 3), length(choose), epsilon), epsilon)


def second_singulant(choose):
    epsilon, count, side = (_epsilon(choose, high=0.5), 0), length(choose), choose.choice((-1, 1))
    chi = -uniform(choose, 0.7, 3)
    further = chi * signed(choose, 1.3, 4)
    parts = [_confluent(choose, singulant, count, epsilon, side) for singulant in (chi, further)]
    return _case(*_added(*parts, signed(choose, 0.2, 2)), epsilon, side if further > 0 else 0)


def pairs(choose):
    epsilon = (_epsilon(choose, high=0.5), 0)
    chi = uniform(choose, 1, 3) * choose.choice((1j, mpmath.expj(uniform(choose, 0.4, 2.8))))
    terms, total = _confluent(choose, chi, length(choose), epsilon)
    return _case([term.real for term in terms], total.real, epsilon)


def logarithms(choose):
    epsilon = (_epsilon(choose), 0)
    return _case(*_confluent(choose, -uniform(choose, 0.5, 3), length(choose), epsilon, logarithm=True), epsilon)


def nonlinear(choose):
    """The reciprocal of a series, whose Borel transform is singular at every multiple of χ."""
    epsilon = (_epsilon(choose), 0)
    a, total = _confluent(choose, -uniform(choose, 1, 3), length(choose), epsilon)
    terms = [mpf(1)]
    for n in range(1, len(a)):
        terms.append(-mpmath.fdot(a[1 : n + 1], terms[::-1]))
    return _case(terms, 1 / total, epsilon)


def convergent(choose):
    x = _epsilon(choose, 0.1, 0.8)
    r, a, count = signed(choose, 0.3, 1), uniform(choose, 0.3, 2.5), length(choose)
    z = r * x.numerator / x.denominator
    term, total = choose.choice(
        [
            (lambda n: r**n, 1 / (1 - z)),
            (lambda n: r**n * mpmath.rf(a, n) / math.factorial(n), (1 - z) ** -a),
            (lambda n: (3 * r) ** n / math.factorial(n), mpmath.exp(3 * z)),
            (lambda n: r**n / (n + 1), -mpmath.log(1 - z) / z),
            (lambda n: (3 * r) ** n * (1, 0, -1, 0)[n % 4] / math.factorial(n), mpmath.cos(3 * z)),
        ]
    )
    return _case([term(n) for n in range(count)], total, (x, 0))


def ruined_tails(choose):
    epsilon = (_epsilon(choose), 0)
    terms, total = _confluent(choose, -uniform(choose, 0.5, 3), length(choose, 24), epsilon)
    return _case(ruined(choose, terms, terms), total, epsilon)


FAMILIES = [
    alternating,
    few_terms,
    stokes_line,
    complex_epsilon,
    second_singulant,
    pairs,
    logarithms,
    nonlinear,
    convergent,
    ruined_tails,
]
