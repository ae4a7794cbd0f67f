import random
from fractions import Fraction

import mpmath
import pytest
import sympy as sp

import asymkit
from asymkit.inputs import exact
from asymkit.numeric.checked import CheckedReal

LONG = "0.1234567890123456789012345678901"


@pytest.mark.parametrize("digits", [3, 15, 80])
def test_a_number_means_the_same_at_any_global_precision(digits):
    with mpmath.workdps(50):
        meanings = [(mpmath.mpf(text), text) for text in ("0.4", LONG, "-1.33e-300", "0", "1e20")]
    meanings += [
        (mpmath.mpf("0.4"), "0.4"),
        (mpmath.euler, "0.5772156649015329"),
        (CheckedReal(Fraction(2, 3), 4), "0.6667"),
        (sp.Float("0.4", 5), "0.4"),
    ]
    with mpmath.workdps(digits):
        assert [exact(value, "E") for value, _ in meanings] == [Fraction(text) for _, text in meanings]


def test_an_mpf_that_equals_a_float_is_read_as_that_float():
    generator = random.Random(0)
    for _ in range(300):
        value = round(generator.uniform(-1, 1), generator.randint(1, 20)) * 10.0 ** generator.randint(-30, 30)
        assert exact(mpmath.mpf(value), "E") == exact(value, "E")


def test_an_argument_keeps_its_digits_on_the_way_to_the_result():
    with mpmath.workdps(50):
        energy = mpmath.mpf(LONG)
    assert asymkit.solve_stokes(energy, digits=3).inputs["energy"] == LONG


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (mpmath.inf, "not a number"),
        (mpmath.nan, "not a number"),
        (mpmath.mpf(2) ** 10**30, "exponent past the limit"),
        (mpmath.fdiv(1, 3, dps=10**5), "longer than the limit"),
    ],
    ids=["infinite", "nan", "large", "long"],
)
def test_an_mpf_out_of_range_is_refused(value, cause):
    with pytest.raises(asymkit.InputError, match=cause):
        exact(value, "E")
