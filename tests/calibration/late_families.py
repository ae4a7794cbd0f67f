"""Series with known late terms, for `fit_late_terms` and `borel_singularities`."""

from itertools import accumulate
from typing import Any, NamedTuple

import mpmath
from calibration.cases import Case, length, ruined, signed, uniform
from mpmath import mpf


class Late(NamedTuple):
    """prefactor ∂^log Γ(n + gamma)/chi^(n + gamma), with ∂ the derivative in gamma."""

    chi: Any
    gamma: Any
    prefactor: Any
    log: int = 0

    def terms(self, count):
        first = self.prefactor * mpmath.gamma(self.gamma) / mpmath.mpc(self.chi) ** self.gamma
        first = mpmath.chop(first, mpf(10) ** -400)
        return list(accumulate(range(count - 1), lambda term, n: term * (n + self.gamma) / self.chi, initial=first))

    def conjugate(self):
        return Late(*map(mpmath.conj, self[:3]))


class Truth(NamedTuple):
    """The contributions that a fit should find, and those that lie further out."""

    nearest: list
    further: list = []  # noqa: RUF012 (never changed)


def _late(choose, chi):
    """A contribution with this singulant, whose terms are real if the singulant is."""
    gamma = choose.choice((uniform(choose, 0.1, 3), mpf(choose.randint(1, 8)) / 4 + mpf(1) / 12))
    phase = uniform(choose, -3, 3) if chi.imag else mpmath.arg(chi) * gamma
    return Late(chi, gamma, signed(choose, 0.2, 3) * mpmath.expj(phase))


def _corrected(choose, late, count):
    """Its terms, with corrections in 1/n of a random kind."""
    a, b, c = signed(choose, 0.1, 1.5), signed(choose, 0.1, 1.5), uniform(choose, 0.5, 3)
    correction = choose.choice(
        [
            lambda n: 1 + a / (n + 1) + b / (n + 1) ** 2,
            lambda n: 1 + a / max(n, 1) + b / max(n, 1) ** 2 + c / max(n, 1) ** 3,
            lambda n: mpmath.exp(a / (n + c)),
            lambda n: mpmath.sqrt(1 + c / (n + 1)),
            lambda n: mpmath.rf(c, n) * mpmath.rf(c + 1, n) / mpmath.rf(c + 0.5, n) ** 2 * ratio,
            lambda n: 1 + a / (n + c) + b / ((n + c) ** 2 + 1),
        ]
    )
    ratio = mpmath.gammaprod([c, c + 1], [c + 0.5, c + 0.5])
    return [term * correction(n) for n, term in enumerate(late.terms(count))]


def _real(choose):
    return _late(choose, signed(choose, 0.3, 3))


def _complex(choose, size):
    return _late(choose, size * mpmath.expj(uniform(choose, 0.4, 2.7)))


def _twice_real(terms):
    return [2 * term.real for term in terms]


def _with_further(choose, terms, nearest, **options):
    """Add a singulant, or a conjugate pair, 1.3 to 4 times as far away."""
    size = abs(nearest[0].chi) * 1.3 * 3 ** uniform(choose, 0, 1)
    if choose.random() < 0.7:
        further = [_late(choose, choose.choice((-1, 1)) * size)]
        added = _corrected(choose, further[0], len(terms))
    else:
        upper = _complex(choose, size)
        further = [upper, upper.conjugate()]
        added = _twice_real(_corrected(choose, upper, len(terms)))
    return Case([a + b for a, b in zip(terms, added, strict=True)], Truth(nearest, further), options)


def one_singulant(choose):
    late = _real(choose) if choose.random() < 0.8 else _complex(choose, uniform(choose, 0.3, 3))
    return Case(_corrected(choose, late, length(choose)), Truth([late]))


def second_singulant(choose):
    late = _real(choose)
    return _with_further(choose, _corrected(choose, late, length(choose)), [late])


def pairs(choose):
    """A conjugate pair, or ±χ as in a series in ε². Some have a singulant further out."""
    count = length(choose, 14)
    if choose.random() < 0.7:
        upper = _complex(choose, uniform(choose, 0.3, 3))
        nearest = [upper, upper.conjugate()]
        terms = _twice_real(_corrected(choose, upper, count))
    else:
        right = _late(choose, uniform(choose, 0.3, 3))
        nearest = [right, Late(-right.chi, right.gamma, right.prefactor * mpmath.expjpi(right.gamma))]
        terms = [term * (1 + (-1) ** n) for n, term in enumerate(_corrected(choose, right, count))]
    if count > 24 and choose.random() < 0.5:
        return _with_further(choose, terms, nearest, pair=True)
    return Case(terms, Truth(nearest), {"pair": True})


def fractional_powers(choose):
    top, bottom = choose.choice(((1, 2), (1, 3), (2, 3), (2, 5)))
    late, a, b = _real(choose), signed(choose, 0.1, 0.9), signed(choose, 0, 0.5)
    terms = _corrected(choose, late, length(choose, 12))
    powers = [mpmath.root(n + 1, bottom) ** -top for n in range(len(terms))]
    terms = [term * (1 + a * x + b * x**2) for term, x in zip(terms, powers, strict=True)]
    return Case(terms, Truth([late]), {"exponents": (f"{top}/{bottom}", 1)})


def unstated_powers(choose):
    late, a, power = _real(choose), signed(choose, 0.1, 0.9), uniform(choose, 0.4, 1.8)
    terms = _corrected(choose, late, length(choose))
    return Case([term * (1 + a * mpf(n + 1) ** -power) for n, term in enumerate(terms)], Truth([late]))


def logarithms(choose):
    """A logarithm in the leading term, or in a correction."""
    late, a, power = _real(choose), signed(choose, 0.1, 1), choose.choice((0, 0, 1, 2))
    terms = _corrected(choose, late, length(choose))
    if power:
        factors = [1 + a * mpmath.log(n + 1) / (n + 1) ** power for n in range(len(terms))]
    else:
        late = late._replace(log=1)
        factors = [mpmath.log(n + 1) + 1 + a for n in range(len(terms))]
    return Case([term * factor for term, factor in zip(terms, factors, strict=True)], Truth([late]))


def known_constants(choose):
    """One of the harder kinds, with χ given, and perhaps γ."""
    case = choose.choice((second_singulant, fractional_powers, unstated_powers))(choose)
    (late,) = case.truth.nearest
    known = {"chi": late.chi, "gamma": choose.choice((None, late.gamma))}
    return case._replace(options=case.options | known)


def nonlinear(choose):
    """The square of a series. Its corrections diverge, and its Borel transform is singular at 2χ too."""
    late = _real(choose)
    a = [mpf(1), *_corrected(choose, late, length(choose))[1:]]
    terms = [mpmath.fdot(a[: n + 1], a[n::-1]) for n in range(len(a))]
    return Case(terms, Truth([late._replace(prefactor=2 * late.prefactor)], [late._replace(chi=2 * late.chi)]))


def ruined_tails(choose):
    late = _real(choose)
    terms = _corrected(choose, late, length(choose, 24))
    return Case(ruined(choose, terms, terms), Truth([late]))


def no_singulant(choose):
    """Terms that converge, or that grow like another power of the factorial. Any answer is wrong."""
    ratio, power, order = signed(choose, 0.3, 3), uniform(choose, -2, 2), choose.choice((0, 0, 0, -1, 0.5, 2))
    terms = [ratio**n * mpf(n + 1) ** power * mpmath.factorial(n) ** order for n in range(length(choose))]
    return Case(terms, Truth([]))


FAMILIES = [
    one_singulant,
    second_singulant,
    pairs,
    fractional_powers,
    unstated_powers,
    logarithms,
    known_constants,
    nonlinear,
    ruined_tails,
    no_singulant,
]
