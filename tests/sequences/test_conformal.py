import flint
import pytest

from asymkit.numeric.precision import working_precision
from asymkit.sequences.conformal import ConformalMap


def test_one_cut_turns_a_square_root_into_a_rational_function():
    """With s = 4z/(1 + z)², √(1 - s) = (1 - z)/(1 + z)."""
    with working_precision(40):
        root = flint.acb_series([1, -1], prec=12).sqrt().coeffs()
        mapped = ConformalMap([flint.acb(1)]).series(root)
    assert list(map(complex, mapped)) == pytest.approx([1] + [2 * (-1) ** k for k in range(1, 12)])


@pytest.mark.parametrize("tips", [(1 + 1j, 1 - 1j), (-1, 3), (2j, -5 + 1j)])
def test_a_series_in_the_disc_converges_beyond_the_singularities(tips):
    with working_precision(80):
        first, second = map(flint.acb, tips)
        s = flint.acb_series([0, 1], prec=80)
        disc = ConformalMap([first, second])
        mapped = flint.acb_poly(disc.series(((1 - s / first).log() + (1 - s / second).sqrt()).coeffs()))
        path = [flint.acb(-0.6, -0.8) * abs(first) * k / 10 for k in range(1, 21)]
        end, z = path[-1], disc.preimages(path)[-1]
        assert abs(mapped(z) - (1 - end / first).log() - (1 - end / second).sqrt()) < 1e-6
