import math
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy as sp

from asymkit import InputError
from asymkit.numeric.checked import checked
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.sequences.numbers import read_parameter
from asymkit.sequences.terms import read_terms


def radii(terms):
    return [float(radius) for radius in read_terms(terms, 1).radii]


@pytest.mark.parametrize(
    "item",
    [1 + 0.5 * sp.I, 1 + 0.5j, np.complex64(1 + 0.5j), mpmath.mpc(1, 0.5), flint.acb(1, 0.5), (1, Decimal("0.5"))],
)
def test_a_complex_number_of_any_type_is_a_term(item):
    assert read_terms([item], 1).balls() == [1 + 0.5j]


@pytest.mark.parametrize("item", [sp.Symbol("x"), None, [1], (1, 2, 3)])
def test_what_is_not_a_number_is_refused(item):
    with pytest.raises(InputError, match="must be a number"):
        read_terms([item], 1)


@pytest.mark.parametrize(
    "item", [math.inf, math.nan, np.float32("nan"), Decimal("inf"), sp.zoo, sp.nan, mpmath.inf, flint.arb(1, "inf")]
)
def test_what_is_not_finite_is_refused(item):
    with pytest.raises(InputError, match="not a finite number"):
        read_terms([item], 1)


@pytest.mark.parametrize("terms", ["1 2 3", {1, 2, 3}, 7, None])
def test_what_is_not_a_sequence_is_refused(terms):
    with pytest.raises(InputError, match="must be a list"):
        read_terms(terms, 1)


def test_a_sympy_constant_is_exact_to_any_precision():
    data = read_terms([sp.sqrt(2) + sp.Rational(1, 3), sp.pi], 1)
    assert data.exact
    with working_precision(200):
        assert abs(to_mp(data.balls()[0]) - mpmath.sqrt(2) - mpmath.mpf(1) / 3) < 1e-199
    assert read_terms([sp.sqrt(2) * sp.Float("1.5", 30)], 1).digits == 31


def test_a_checked_number_carries_only_its_checked_digits():
    assert read_terms([checked(1 / 3, 7), checked(1j / 3, 6)], 2).digits == 7


def test_a_binary_float_is_as_good_as_its_type():
    assert radii([1.0, np.float32(1), 1, Fraction(1, 3)]) == [2.0**-53, 2.0**-24, 0, 0]
    assert radii([flint.arb(1, 1e-5)]) == pytest.approx([1e-5])


def test_a_decimal_is_as_good_as_its_neighbours_suggest():
    assert radii(["0.5", "0.333333", "1.25e3", "3.14159e7"]) == pytest.approx([5e-7, 5e-7, 5e-3, 50])
    assert radii(["12.345678", "0.000012"]) == pytest.approx([5e-7, 5e-7])
    assert radii(["1.2345678", "1.234", "1.234", "1.234", "1.234"])[-1] == pytest.approx(5e-4)
    assert radii(["120", "−1/3", Decimal(7) ** 20, "0.0"]) == [0, 0, 0, 0]


def test_a_decimal_may_be_far_beyond_a_double():
    (value,) = read_terms([Decimal("-1.5e5000")], 1).balls()
    assert float(value.real / flint.arb(10) ** 5000) == pytest.approx(-1.5)


def test_a_dict_gives_the_indices():
    data = read_terms({4: 9, 2: 7, 6: 5}, 1)
    assert data.indices == [2, 4, 6]
    assert data.filled(0).rationals() == [0, 0, 7, 0, 9, 0, 5]
    with pytest.raises(InputError, match="evenly spaced, but they run 1, 2, 4"):
        read_terms({0: 1, 1: 1, 2: 1, 4: 1}, 1).filled(0)
    with pytest.raises(InputError, match="index of a term"):
        read_terms({"a": 1}, 1)


@pytest.mark.parametrize("tenth", [0.1, "0.1", Decimal("0.1"), np.float32(0.1), 0.1 + 0j, (0.1, 0), sp.Rational(1, 10)])
def test_a_parameter_is_the_decimal_that_it_prints_as(tenth):
    assert read_parameter(tenth, "epsilon").fraction == flint.fmpq(1, 10)


def test_plain_terms_do_not_load_sympy(root):
    code = "import sys, asymkit; asymkit.extrapolate([1 + 1 / n for n in range(1, 12)]); print('sympy' in sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], cwd=root, capture_output=True, text=True)
    assert run.stdout.strip() == "False"
