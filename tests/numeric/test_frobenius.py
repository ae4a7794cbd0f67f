"""Frobenius's method, against Bessel functions and a resonance that is known exactly."""

import flint
import pytest
from flint import fmpq

from asymkit.errors import UnsupportedError
from asymkit.numeric.frobenius import LinearOperator
from asymkit.numeric.precision import working_precision
from asymkit.numeric.puiseux import Puiseux

SPAN = 30


@pytest.fixture
def t():
    with working_precision(50):
        yield Puiseux.of([1], SPAN, 1)


def bessel(t, nu):
    return LinearOperator([t * t - nu * nu, t, t * t], SPAN)


def test_bessel_functions(t):
    operator = bessel(t, flint.acb(1) / 3)
    assert sorted(operator.exponents) == [fmpq(-1, 3), fmpq(1, 3)]
    x = flint.acb(0.5)
    for nu, solution in zip(map(flint.acb, operator.exponents), operator.homogeneous, strict=True):
        assert abs(solution.at(x.log()) - x.bessel_j(nu) * 2**nu * (nu + 1).gamma()) < 1e-30


def test_exponents_that_differ_by_an_integer_bring_a_logarithm(t):
    second = min(bessel(t, 1).homogeneous, key=lambda solution: solution.power)
    # -π Y₁/2 = 1/t - J₁ log t + ..., and J₁ = t/2 - t³/16 + ...
    assert second.coefficient(1, log=1) == -0.5
    assert second.coefficient(3, log=1) == 1 / 16


def test_a_resonant_forcing_brings_a_logarithm(t):
    u = LinearOperator([flint.acb(-2), t], SPAN).solve(t * t + t * t * t)
    assert (u.coefficient(2, log=1), u.coefficient(2), u.coefficient(3)) == (1, 0, 1)


def test_an_irregular_point_is_refused(t):
    with pytest.raises(UnsupportedError, match="irregular"):
        LinearOperator([flint.acb(1), t * t], SPAN)
