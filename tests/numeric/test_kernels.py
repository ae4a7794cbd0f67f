import flint
import numpy as np
import pytest
import sympy as sp

from asymkit import UnsupportedError
from asymkit.numeric.arithmetic import BALLS, RATIONALS
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import working_precision

x, y = sp.symbols("x y")


def test_functions_are_rewritten_for_arrays():
    points = np.array([0.3, 1.7])
    found = Kernel([sp.tanh(x), sp.asinh(2 * x), x ** sp.Rational(1, 3), 2])({x: points})
    for value, exact in zip(found, (np.tanh(points), np.arcsinh(2 * points), np.cbrt(points), 2), strict=True):
        assert value == pytest.approx(exact, rel=1e-14)


def test_constants_follow_the_working_precision():
    kernel = Kernel([x / 3 + sp.pi])
    assert kernel({x: 1.0}) == pytest.approx([1 / 3 + np.pi])
    for digits in (20, 100):
        with working_precision(digits):
            (value,) = kernel({x: flint.arb(1)}, BALLS)
            assert abs(value - flint.arb(1) / 3 - flint.arb.pi()) < 10.0**-digits


def test_a_series_gives_taylor_coefficients():
    with working_precision(30):
        (series,) = Kernel([1 / sp.sqrt(1 - 4 * x)])({x: flint.arb_series([0, 1], prec=6)}, BALLS)
        assert [float(c) for c in series.coeffs()] == pytest.approx([1, 2, 6, 20, 70, 252])


def test_another_logarithm_chooses_the_branch_of_a_defined_root():
    kernel = Kernel([y + 1], [(y, sp.sqrt(x))], logarithm=lambda value: np.log(value) + 2j * np.pi)
    assert kernel.symbols == [x]
    assert kernel({x: 9.0}) == pytest.approx([-2])


def test_a_function_that_is_not_elementary_is_refused():
    with pytest.raises(UnsupportedError, match="erf"):
        Kernel([sp.erf(x)])


def test_rationals_have_only_the_powers_of_one():
    one, half = flint.fmpq(1), flint.fmpq(1, 2)
    power = RATIONALS.function(sp.Pow, one, half)
    assert isinstance(power, flint.fmpq)
    assert power == 1
    for call in ((sp.Pow, half, half), (sp.exp, one), (sp.log, one)):
        with pytest.raises(UnsupportedError, match="exact rational arithmetic"):
            RATIONALS.function(*call)


def test_a_repeated_root_takes_one_logarithm():
    taken = []

    def logarithm(value):
        taken.append(value)
        return np.log(value)

    kernel = Kernel([y + sp.sqrt(x), sp.sqrt(1 + sp.cbrt(x))], [(y, 2 * sp.sqrt(x))], logarithm)
    assert kernel({x: 64.0}) == pytest.approx([24, 5**0.5])
    assert taken == pytest.approx([64, 5])
