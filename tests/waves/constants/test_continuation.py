from fractions import Fraction

import flint
import mpmath
import pytest

import asymkit
from asymkit.numeric.checked import CheckedReal
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.waves.parameters import select
from asymkit.waves.stokes.cold_start import uniform_wave
from asymkit.waves.stokes.refinement import Refiner


@pytest.mark.parametrize("energy", ["0.1", "0.4"])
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
        assert abs(second.value - first) < min(second.error, 1e-10)
