import mpmath
import pytest

import asymkit
from asymkit.numeric.checked import CheckedComplex, confirm


def test_digits_that_two_runs_do_not_confirm_are_refused():
    with pytest.raises(asymkit.ConvergenceError, match="only 4 of 10 digits"):
        confirm(lambda working: {"x": 1 + mpmath.mpf(working) / 10**6}, 10)


def test_a_complex_number_prints_both_parts_to_the_same_place():
    assert str(CheckedComplex(complex(123.456789, -0.0123456), 6)) == "123.457 - 0.012i"
    assert str(CheckedComplex(complex(1e-9, 2), 4)) == "2.000i"
