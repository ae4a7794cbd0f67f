import pytest

from asymkit.numeric.precision import working_precision
from asymkit.waves.constants.evaluation import Evaluation
from asymkit.waves.equations import WATER
from asymkit.waves.parameters import select
from asymkit.waves.stokes.cold_start import cold_start, uniform_wave
from asymkit.waves.stokes.perturbation import expand_full
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.model import Truncation


@pytest.mark.parametrize("start", [cold_start, uniform_wave])
def test_coarsened_terms_give_the_constants_to_their_digits(start):
    fine = expand_full(Refiner(*start(select(None, None))), WATER, 2, 40)
    coarse = fine.coarsened(12)
    assert coarse.grid.modes < fine.grid.modes / 2
    with working_precision(40):
        true = Evaluation(lambda: fine, Truncation(), 25)
        # At the same digits, so that only the terms differ. The continuation itself misses its last two or three.
        found = Evaluation(lambda: coarse, Truncation(), 25)
        for name in ("re_chi", "lambda_full"):
            assert abs(found[name] / true[name] - 1).mid() < 1e-12
