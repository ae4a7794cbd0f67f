import math
import random
from fractions import Fraction
from itertools import accumulate

import flint
import mpmath
import pytest
import sympy as sp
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
    for _ in range(6):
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
        math.sqrt,
        lambda n: (-1) ** n + 1 / n,
        lambda n: math.sin(math.log(n)),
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


@pytest.mark.parametrize(
    ("power", "count", "within"), [(6, 20, 1e-9), (4, 200, 1e-12), (3, 1000, 1e-12), (6, 2000, 1e-12)]
)
def test_partial_sums_in_floats(power, count, within):
    assert near(extrapolate(accumulate(k**-power for k in range(1, count + 1))), mpmath.zeta(power), within)


def test_parts_that_were_not_listed_cost_only_digits():
    indices = range(1, 31)
    assert near(extrapolate(accumulate(k**-1.5 for k in indices)), mpmath.zeta(1.5), 1e-5)
    assert near(extrapolate(accumulate((-1) ** k / k for k in indices)), -mpmath.log(2), 1e-10)
    assert near(extrapolate([2 + math.log(n) / n for n in indices]), 2, 1e-4)


def test_a_small_real_part_is_kept_beside_a_large_error():
    terms = [flint.acb(flint.arb(0.08 + 1 / n, 0.015), 1.3) for n in range(1, 9)]
    found = extrapolate(terms)
    assert 0.03 < found.error < 0.3
    assert abs(found.value - (0.08 + 1.3j)) < 1e-3


def test_a_tail_that_rounding_has_ruined_is_not_trusted():
    terms = [((1 + (h := 10 ** (-n / 2))) - 1) / h + 1 / n for n in range(1, 60)]
    assert near(extrapolate(terms[:29]), 1, 1e-6)
    # From n = 32 the quotient is exactly zero, so the tail is smooth again and tends to 0.
    with pytest.raises(FitError, match="rounding has ruined the tail"):
        extrapolate(terms)


def test_the_radii_of_balls_count():
    # Every ball holds 1.0009 + 1/n too.
    found = extrapolate([flint.arb(1 + 1 / n, 1e-3) for n in range(1, 20)])
    assert near(found, 1.0009, 0.03)


def test_a_dict_gives_each_term_its_index():
    assert extrapolate({n: 1 + Fraction(1, n) for n in (10, 20, 40, 80, 160, 320)}).value == 1
    assert near(extrapolate({n: (1 + 1 / mpmath.mpf(n)) ** n for n in range(40, 0, -2)}), mpmath.e, 1e-15)


def test_sympy_constants_are_exact_terms():
    assert near(extrapolate([sp.sqrt(2) + sp.Rational(1, n) for n in range(1, 12)]), mpmath.sqrt(2), 1e-35)
