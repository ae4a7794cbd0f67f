from pathlib import Path

import flint
import mpmath
import pytest
import sympy as sp

import asymkit
from asymkit.algebra.jets import DUMMY, INFINITY, Int, Jet, Total
from asymkit.checking.odes import OdeSubjects
from asymkit.checking.trials import balls
from asymkit.checking.trials.evaluation import Evaluation
from asymkit.checking.trials.outcomes import Equation, tried
from asymkit.checking.trials.worlds import NoValueError, Rule, Scene, World
from asymkit.checking.waves import waves
from asymkit.numeric.precision import working_precision

x, j, phi, fstar, F0 = sp.symbols("x j phi fstar F0")
u, q0, theta0 = map(Jet, ("u", "q0", "theta0"))
HALF = sp.S.Half


@pytest.fixture(autouse=True)
def precision():
    with working_precision(balls.WORKING_DIGITS):
        yield


def at(point, **world):
    return Evaluation(Scene(World(("x",), **world), sp.S(point), {}, ""))


def on_wave(**settings):
    subject = waves(settings)
    return Evaluation(subject.trials(subject.statements["bernoulli0"], own=True)[0].scenes[0])


def assert_encloses(ball, exact, digits):
    assert ball.overlaps(at(0)(exact))
    assert ball.rad() < 10.0**-digits


@pytest.mark.parametrize(
    ("integral", "exact"),
    [
        (Int(x ** sp.Rational(-1, 2), 0, x), 2 * sp.sqrt(2)),
        (Int(sp.log(DUMMY), 0, 1), sp.S.NegativeOne),
        (Int(sp.exp(-(DUMMY**2) / 2), -INFINITY, x), sp.sqrt(sp.pi / 2) * (1 + sp.erf(sp.sqrt(2)))),
        (Int(1 / DUMMY, 1, sp.I), sp.I * sp.pi / 2),
        (Total(Int(DUMMY**j, 0, 1), j, 0, x), sp.Rational(11, 6)),
    ],
)
def test_the_ball_of_an_integral_holds_its_exact_value(integral, exact):
    assert_encloses(at(2)(integral), exact, digits=15)


def test_a_divergent_integral_has_no_digits():
    assert not balls.is_clearly_nonzero(at(2)(Int(1 / x, 0, x)))


def test_derivatives_come_from_a_differential_equation_or_from_an_integral():
    # u = tan x, and its fourth derivative is 16 u + 40 u³ + 24 u⁵.
    tangent = at(0, definitions={"u'": Rule(1 + u**2)}, starts={"u": HALF})
    assert_encloses(tangent(u.prime(4)), sp.Rational(55, 4), digits=50)
    with pytest.raises(NoValueError, match="near one point"):
        tangent(Int(u, 0, 1))
    moving_limit = at(2, definitions={"u": Rule(Int(sp.exp(DUMMY), 0, x**2))})
    assert_encloses(moving_limit(u.prime(2)), 18 * sp.exp(4), digits=50)


@pytest.mark.parametrize("energy", ["0.02", "0.4", "0.8"])
def test_the_balls_on_a_wave_hold_what_is_known_exactly(energy):
    value = on_wave(energy=energy)
    # A period in φ is one wavelength in x, and the surface comes back to its height.
    assert_encloses(value(Int(sp.cos(theta0) / q0, phi, phi + 1)), sp.S.One, digits=16)
    assert_encloses(value(Int(sp.sin(theta0) / q0, -HALF, HALF)), sp.S.Zero, digits=16)
    assert_encloses(value(Int(q0.prime(), 0, phi) - Int(q0.prime(), 0, -phi)), sp.S.Zero, digits=15)
    # Bernoulli's equation, differentiated twice more.
    stokes = F0**2 * q0**2 * q0.prime() + sp.sin(theta0)
    assert all(part.contains(0) and part.rad() < 1e-24 for part in value.home.series(stokes, 3).coeffs())


def test_the_integral_from_the_branch_point_is_that_of_the_method():
    value = on_wave()
    constants = asymkit.constants(["re_chi", "fstar_im"], digits=25)
    for name, expression in (("re_chi", sp.I * F0**2 * Int(q0, fstar, 0)), ("fstar_im", fstar / sp.I)):
        ball, number = value(expression), constants[name]
        assert ball.overlaps(flint.acb(mpmath.mpf(number)))
        assert ball.rad() < 1e-21


@pytest.mark.slow
@pytest.mark.parametrize("settings", [{"order": 2}, {"order": "full"}, {"problem": "crystal_growth.toml"}], ids=str)
def test_every_derived_equation_passes_its_own_trial(settings, root):
    subject = OdeSubjects(settings, Path(root) / "examples").subject({}) if "problem" in settings else waves(settings)
    for statement in subject.statements.values():
        outcome = tried(Equation(statement.left, statement.right), subject.trials(statement)[0], statement)
        assert outcome.verdict == "agrees", (statement.name, outcome)
