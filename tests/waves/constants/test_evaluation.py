import pickle
import random
from fractions import Fraction

import mpmath
import pytest
from reference import CONSTANTS, LAMBDA_RATIO_BY_ORDER, matches

import asymkit


def test_every_reference_constant():
    found = asymkit.constants(digits=45)
    assert found.gamma == Fraction(4, 5)
    for name, expected in CONSTANTS.items():
        assert name == "gamma" or matches(found[name], expected), name


@pytest.mark.parametrize("order", LAMBDA_RATIO_BY_ORDER)
def test_the_ratio_at_other_orders(order):
    found = asymkit.constants("lambda_ratio", order=int(order), digits=36)
    assert list(found) == ["lambda_ratio"]
    assert matches(found.lambda_ratio, LAMBDA_RATIO_BY_ORDER[order])


def test_the_papers_limits_are_the_terms_at_150():
    verdicts = asymkit.verify(only=["5.6 model term", "5.6 full term", "5.6 model limit", "5.6 full limit"]).claims
    assert [claim.verdict for claim in verdicts] == ["agrees", "agrees", "differs", "differs"]


def _cases():
    choose = random.Random(2)
    drawn = [(Fraction(choose.randint(1, 950), 1000), choose.randint(1, 25)) for _ in range(5)]
    return [("0.001", 20), ("0.95", 12), ("1", 15), *drawn]


@pytest.mark.parametrize(("energy", "digits"), _cases())
@pytest.mark.slow
def test_d_digits_agree_with_2d_digits(energy, digits):
    short, long = (asymkit.constants(energy=energy, bond="0.001", digits=d) for d in (digits, 2 * digits))
    for name in set(short) - {"gamma"}:
        assert len(str(short[name]).lstrip("-0.").replace(".", "").partition("e")[0]) == digits
        assert matches(long[name], short[name]), name


def test_results_are_immutable_mpmath_numbers_that_can_be_pickled():
    found = asymkit.constants(["F0", "gamma"], digits=30)
    assert isinstance(found.F0, mpmath.mpf)
    assert str(pickle.loads(pickle.dumps(found))) == str(found)
    with pytest.raises(AttributeError):
        found.F0 = 1


def test_a_pole_of_the_singulant_below_the_branch_point_is_refused():
    changed = asymkit.Equations("F^2*(q^2 - 1)/2 + y - B*q*theta' - B*q'*sin(theta)/4")
    with pytest.raises(asymkit.UnsupportedError, match="could not be followed from the crest"):
        asymkit.constants("re_chi", energy=0.3, digits=8, equations=changed)
