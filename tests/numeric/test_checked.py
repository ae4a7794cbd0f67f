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


@pytest.mark.parametrize(
    ("value", "specification", "text"),
    [
        (1.23456 - 0.5j, "", "1.2346 - 0.5000i"),
        (1.23456 - 0.5j, ".2f", "1.23 - 0.50i"),
        (1.23456 + 0.5j, "+.1e", "+1.2e+0 + 5.0e-1i"),
        (-1.23456 + 0.5j, "16.3g", "  -1.23 + 0.500i"),
        (-2j, "*<8.1f", "-2.0i***"),
        (2, "^7.1f", "  2.0  "),
    ],
)
def test_a_complex_number_takes_a_format_specification(value, specification, text):
    assert format(CheckedComplex(value, 5), specification) == text


@pytest.mark.parametrize("specification", ["010.2f", "=10", "d", ".f"])
def test_a_specification_that_python_refuses_for_a_complex_number_is_refused(specification):
    with pytest.raises(ValueError):
        format(CheckedComplex(1 + 1j, 5), specification)
