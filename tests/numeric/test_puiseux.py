"""Series with fractional powers and logarithms, against the functions that they stand for."""

import random

import flint
import pytest
from flint import fmpq

from asymkit.errors import UnsupportedError
from asymkit.numeric.precision import working_precision
from asymkit.numeric.puiseux import Puiseux, is_regular

SPAN = 16


@pytest.fixture(autouse=True)
def _precision():
    with working_precision(50):
        yield


def monomial(power):
    return Puiseux.of([1], SPAN, power)


def random_series(rng):
    """c tᵃ (1 + b t^(1/2) + d t log t), and its value as a function of log t."""
    a = fmpq(rng.randint(-6, 6), rng.choice([1, 2, 3]))
    b, c, d = (flint.acb(rng.uniform(0.5, 1), rng.uniform(-0.5, 0.5)) for _ in range(3))
    t = monomial(1)
    series = c * monomial(a) * (1 + b * monomial(fmpq(1, 2)) + d * t * t.log())
    return series, lambda s: c * (s * a).exp() * (1 + b * (s / 2).exp() + d * s * s.exp())


@pytest.mark.parametrize("seed", range(4))
def test_arithmetic_is_that_of_the_values(seed):
    rng = random.Random(seed)
    (f, f_at), (g, g_at) = random_series(rng), random_series(rng)
    s = flint.acb(-9, 1)
    pairs = [
        (f + g, f_at(s) + g_at(s)),
        (f * g, f_at(s) * g_at(s)),
        (f / g, f_at(s) / g_at(s)),
        ((3 * f.log()).exp(), f_at(s) ** 3),
        (f.integral().derivative(), f_at(s)),
        (f.derivative(), f_at(flint.acb_series([s, 1], prec=2))[1] / s.exp()),
    ]
    for series, value in pairs:
        assert abs(series.at(s) / value - 1) < 1e-30


def test_the_finite_part_of_an_integral():
    t = monomial(1)
    integral = ((1 + t * t.log()) / (t * t)).integral()
    assert integral.coefficient(-1) == -1
    assert integral.coefficient(0, log=2) == 0.5
    assert integral.coefficient(0) == integral.coefficient(0, log=1) == 0


def test_a_sum_is_known_no_further_than_its_parts():
    assert (Puiseux.of([1], 2, fmpq(-1, 2)) + monomial(0)).order == fmpq(5, 2)


def test_the_radius_is_the_distance_to_a_pole():
    assert (1 / (3 - monomial(1))).radius == pytest.approx(3, rel=0.2)


def test_only_a_taylor_series_is_regular():
    t = monomial(1)
    assert [is_regular(f) for f in (t.cos(), 1 / t, t * t.log(), monomial(fmpq(1, 2)))] == [True, False, False, False]


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda t: (1 / t).exp(), "essential"),
        (lambda t: (t.log() * flint.acb(2).sqrt()).exp(), "irrational"),
        (lambda t: 1 / t.log(), "led by a logarithm"),
    ],
)
def test_what_has_no_such_series_is_refused(function, cause):
    with pytest.raises(UnsupportedError, match=cause):
        function(monomial(1))


def test_only_a_faint_logarithm_is_dropped():
    t = monomial(1)
    f = 1 + t * t.log() + 1e-20 * t * t.log() * t.log()
    assert [len(f.without_faint_logs(0.1, flint.arb(share)).parts) for share in (1e-25, 1e-15, 0.5)] == [3, 2, 1]
