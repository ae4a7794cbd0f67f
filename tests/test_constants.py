import pickle
import random
from fractions import Fraction

import flint
import mpmath
import pytest
from reference import CONSTANTS, LAMBDA_RATIO_BY_ORDER, matches

import asymkit
from asymkit.numeric.checked import CheckedComplex, CheckedReal, confirm
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.waves.equations import WATER
from asymkit.waves.selection import select
from asymkit.waves.stokes import Refiner, uniform_wave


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
def test_d_digits_agree_with_2d_digits(energy, digits):
    short, long = (asymkit.constants(energy=energy, bond="0.001", digits=d) for d in (digits, 2 * digits))
    for name in set(short) - {"gamma"}:
        assert len(str(short[name]).lstrip("-0.").replace(".", "").partition("e")[0]) == digits
        assert matches(long[name], short[name]), name


@pytest.mark.parametrize("energy", ["0.1", "0.4"])
def test_the_branch_point_is_where_the_fourier_modes_say(energy):
    with working_precision(220):
        x = Refiner(*uniform_wave(select(energy, None), WATER)).at(200)[1]
        count = len(x) // 2
        # log q has a logarithm at the branch point, with corrections in powers of (f - f*)^(1/2).
        heights = [to_mp((k * x[k] / ((k + 1) * x[k + 1])).log() / (2 * flint.arb.pi())) for k in range(1, count)]
    second = asymkit.extrapolate(
        [CheckedReal(h, 80) for h in heights], [Fraction(k, 2) for k in range(3, 30)], sums=False
    )
    first = asymkit.constants("fstar_im", energy=energy, digits=30).fstar_im
    with mpmath.workdps(40):
        assert abs(second.value - first) < min(second.error, 1e-10)


def test_global_precision_is_neither_used_nor_changed():
    expected = (str(asymkit.constants(energy=0.3, digits=25)), str(asymkit.solve_model(0.001, energy=0.3, digits=20)))
    before = mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap
    try:
        mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap = 7, 9, 2
        again = (str(asymkit.constants(energy=0.3, digits=25)), str(asymkit.solve_model(0.001, energy=0.3, digits=20)))
        others = [
            asymkit.solve_full(0.0011, energy=0.3).sin_G,
            asymkit.ripples("full", 0.002, energy=0.3, digits=6).corrected,
            asymkit.series(terms=22, energy=0.3, digits=6).Delta,
            asymkit.analyse("eps*y' + y^2 = 2*x").late_terms[0].prefactor,
            asymkit.extrapolate([1 + n**-0.5 for n in range(1, 30)], 0.5).value,
        ]
        with pytest.raises(asymkit.InputError):
            asymkit.constants(energy=3)
        assert (mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap) == (7, 9, 2)
    finally:
        mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap = before
    assert again == expected
    assert list(map(str, others)) == [
        str(asymkit.solve_full(0.0011, energy=0.3).sin_G),
        str(asymkit.ripples("full", 0.002, energy=0.3, digits=6).corrected),
        str(asymkit.series(terms=22, energy=0.3, digits=6).Delta),
        "-0.450158158078553",
        str(asymkit.extrapolate([1 + n**-0.5 for n in range(1, 30)], 0.5).value),
    ]


def test_results_are_immutable_mpmath_numbers_that_can_be_pickled():
    found = asymkit.constants(["F0", "gamma"], digits=30)
    assert isinstance(found.F0, mpmath.mpf)
    assert str(pickle.loads(pickle.dumps(found))) == str(found)
    with pytest.raises(AttributeError):
        found.F0 = 1


def test_digits_that_two_runs_do_not_confirm_are_refused():
    with pytest.raises(asymkit.ConvergenceError, match="only 4 of 10 digits"):
        confirm(lambda working: {"x": 1 + mpmath.mpf(working) / 10**6}, 10)


def test_a_complex_number_prints_both_parts_to_the_same_place():
    assert str(CheckedComplex(complex(123.456789, -0.0123456), 6)) == "123.457 - 0.012i"
    assert str(CheckedComplex(complex(1e-9, 2), 4)) == "2.000i"
