import math
import random
from fractions import Fraction

import mpmath
import pytest
from known_series import near

from asymkit import FitError, InputError, extrapolate

pytestmark = pytest.mark.usefixtures("sixty_digits")


def test_exact_input_stays_exact():
    found = extrapolate([sum(Fraction(1, k * k) for k in range(1, n + 1)) for n in range(1, 41)])
    assert isinstance(found.value, Fraction)
    assert near(found, mpmath.pi**2 / 6, 1e-25)


def test_fractional_exponents():
    sums = [mpmath.fsum(mpmath.mpf(k) ** -1.5 for k in range(1, n + 1)) for n in range(1, 60)]
    assert near(extrapolate(sums, ["1/2", 1]), mpmath.zeta(1.5), 1e-12)


def test_errors_are_honest_on_random_sequences():
    choose = random.Random(4)
    for _ in range(25):
        power, limit, b, c = (
            Fraction(1, choose.randint(1, 3)),
            choose.uniform(1, 9),
            choose.uniform(-1, 1),
            choose.uniform(0, 2),
        )
        terms = [limit + b / (mpmath.root(n, power.denominator) + c) for n in range(1, 50)]
        assert near(extrapolate(terms, power), limit, 1e-6)
        assert near(extrapolate([float(term) for term in terms], power), limit, 0.01)


@pytest.mark.parametrize(
    "term",
    [
        math.log,
        math.sin,
        lambda n: n**-0.5,
        lambda n: (-1) ** n,
        lambda n: 1.1**n,
        lambda n: 1 / math.log(n + 1),
        float,
    ],
)
def test_a_sequence_that_does_not_fit_gives_no_number(term):
    with pytest.raises(FitError):
        extrapolate([term(n) for n in range(1, 50)])


def test_bad_sequences():
    for terms, message in (([1, None] * 5, "must be a number"), ([math.nan] * 9, "not a finite number")):
        with pytest.raises(InputError, match=message):
            extrapolate(terms)
    with pytest.raises(FitError, match="at least 6 terms"):
        extrapolate([1, 2])
