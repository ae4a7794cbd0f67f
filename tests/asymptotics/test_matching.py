"""One chain of steps, from the equation to the late terms, for every kind of problem."""

import mpmath
import pytest
import sympy as sp
from problems import airy_from_nothing, ode, wave
from reference import CONSTANTS, SERIES

from asymkit.asymptotics.matching import rivals_of
from asymkit.asymptotics.singularities import branches
from asymkit.numeric.precision import to_mp, working_precision


@pytest.fixture(autouse=True)
def _precision():
    with working_precision(50):
        yield


@pytest.mark.parametrize("make", [airy_from_nothing, lambda: ode("eps*y' + y^2 = x", "sqrt(x)")])
def test_airys_constant(make):
    found = make().contribution()
    assert found.gamma == 0
    assert abs(to_mp(found.chi) - mpmath.mpf(4) / 3) < 1e-30
    assert abs(to_mp(found.prefactor) + 1 / mpmath.pi) < 1e-29


def test_the_water_waves_constant():
    found = wave().contribution()
    amplitude = mpmath.mpf(CONSTANTS["lambda_full"]) * mpmath.mpf(SERIES["q_crest"][0]) ** 2
    assert found.gamma == sp.Rational(4, 5)
    assert abs(to_mp(found.chi) - mpmath.mpf(CONSTANTS["re_chi"])) < 1e-32
    assert abs(to_mp(found.prefactor) / amplitude - 1) < 1e-19


def test_eulers_terms_and_their_derivatives_are_exact():
    found = ode("eps*u' + u = 1/x", at=3).contribution()
    assert abs(to_mp(found.term(7)) * 3**8 / mpmath.factorial(7) - 1) < 1e-28
    assert abs(to_mp(found.term(7, derivative=1)) * 3**9 / mpmath.factorial(8) + 1) < 1e-28


def test_a_branch_is_hidden_by_a_stronger_one_and_filters_one_as_strong():
    nearer, further = branches(ode("2*eps^2*u'' + 3*eps*u' + u = 1/x").singularity)
    assert rivals_of(nearer, [nearer, further]) == (sp.S.Half,)
    assert rivals_of(further, [nearer, further]) is None
