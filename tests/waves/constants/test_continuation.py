from fractions import Fraction

import flint
import mpmath
import pytest
from problems import wave

import asymkit
from asymkit.algebra.jets import Jet
from asymkit.asymptotics.singularities import value_of
from asymkit.numeric.checked import CheckedReal
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.waves.constants.continuation import AxisLeg
from asymkit.waves.equations import WATER
from asymkit.waves.parameters import select
from asymkit.waves.stokes.cold_start import uniform_wave
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.branch_point import branch_point


@pytest.mark.parametrize("energy", ["0.1", "0.4"])
@pytest.mark.slow
def test_the_branch_point_is_where_the_fourier_modes_say(energy):
    with working_precision(220):
        x = Refiner(*uniform_wave(select(energy, None))).at(200)[1]
        count = len(x) // 2
        # log q has a logarithm at the branch point, with corrections in powers of (f - f*)^(1/2).
        heights = [to_mp((k * x[k] / ((k + 1) * x[k + 1])).log() / (2 * flint.arb.pi())) for k in range(1, count)]
    second = asymkit.extrapolate(
        [CheckedReal(h, 80) for h in heights], [Fraction(k, 2) for k in range(3, 30)], sums=False
    )
    first = asymkit.constants("fstar_im", energy=energy, digits=30).fstar_im
    with mpmath.workdps(40):
        assert second.error < 1e-10
        assert abs(second.value - first) < second.error + 1e-31


@pytest.mark.parametrize("relation", ["log(q) = H", "log(q) = 2*H/3"])
@pytest.mark.slow
def test_summing_to_the_branch_point_agrees_with_descending_to_it(relation, monkeypatch):
    case = wave(asymkit.Equations(boundary_integral=relation))
    summed = case.contribution()
    # A leg that does not know the powers of q0 leaves transport to go on until they are negligible.
    monkeypatch.setattr(AxisLeg, "decay", property(lambda leg: None, lambda leg, value: None))
    descended = case.contribution()
    with working_precision(40):
        assert abs(summed.chi / descended.chi - 1) < 1e-30
        assert abs(summed.prefactor / descended.prefactor - 1) < 1e-29


def test_a_later_term_is_continued_too_and_behaves_as_the_inner_series_says():
    q2 = Jet("q2")
    leg = wave(terms=3).path.first_leg((q2,), 20)
    while leg.log_t is None or leg.log_t.real > -80:
        with working_precision(leg.precision):
            leg = leg.after(leg.longest)
    with working_precision(40):
        coefficient, power = branch_point(WATER, 3).behaviours([q2])[0]
        expected = value_of(coefficient, leg.coefficients(leg.log_t)) * (leg.log_t * float(power)).exp()
        assert abs(leg.values[0][0] / expected - 1) < 1e-7
