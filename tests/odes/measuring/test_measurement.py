"""The measured term against exact solutions. Nothing here is asymptotic."""

from fractions import Fraction

import mpmath as mp
import pytest

from asymkit.errors import UnsupportedError
from asymkit.odes.measuring import measured, remainders
from asymkit.odes.outer import Outer
from asymkit.odes.posing import pose


def measure(equation, eps, crossings, digits=12, **choices):
    return measured(Outer(pose(equation, **choices)), Fraction(eps), crossings, digits)


@pytest.mark.parametrize("inverse", [10, 38])
def test_the_forced_oscillator_has_its_closed_form(inverse):
    """At the second ε the term is about 1e-24."""
    value = measure("eps^2*u'' + u = sech(x)", Fraction(1, inverse), [0], at=3)
    assert value.digits == 12
    assert abs(value / (inverse * mp.pi * mp.sech(inverse * mp.pi / 2) * mp.sin(3 * inverse)) - 1) < 1e-11


def test_along_the_axis_it_is_the_solution_from_above_less_that_from_below():
    """Those are the logarithmic derivatives of Bi ∓ i Ai, in x/ε^(2/3)."""
    value = measure("eps*y' + y^2 = x", "1/8", [], leading="sqrt(x)")
    with mp.workdps(30):
        above, below = (
            (mp.airybi(4, 1) + side * mp.airyai(4, 1)) / (mp.airybi(4) + side * mp.airyai(4)) / 2 for side in (-1j, 1j)
        )
        assert abs(value / (above - below) - 1) < 1e-11


def test_a_damped_mode_has_a_slanting_line():
    """The Fourier transform of sech x is taken at the complex rate λ = (-1 + 3i√11)/10."""
    value = measure("eps^2*u'' + eps*u'/5 + u = sech(x)", "1/10", [0.158], at=1)
    rate = -1 + 3j * mp.sqrt(11)
    exact = (100 * mp.pi * mp.exp(rate) / mp.cos(mp.pi * rate / 2)).imag / rate.imag
    assert abs(value / exact - 1) < 1e-11


def test_a_differential_leading_order_keeps_its_slow_part():
    """The fast roots λ of ε²λ³ + λ + 1 each add the transform of the forcing, which is (1 + d/dx) sech² x."""
    value = measure("eps^2*u''' + u' + u = sech(x)^2*(1 - 2*tanh(x))", "1/20", [-0.04], 8, leading="sech(x)^2", at=1)
    rate = max(mp.polyroots([mp.mpf(1) / 400, 0, 1, 1]), key=lambda root: root.imag)
    transform = (1 + rate) * mp.pi * rate / mp.sin(mp.pi * rate / 2)
    exact = 2 * (mp.exp(rate) * transform / (3 * rate**2 / 400 + 1)).real
    assert value.digits >= 6
    assert abs(value / exact - 1) < 10.0 ** (1 - value.digits)


def test_a_term_that_symmetry_makes_zero_is_zero():
    assert measure("eps^2*u'' + u = sech(x)", "1/10", [0], at=0) == 0


def test_it_refuses_work_past_its_limit():
    with pytest.raises(UnsupportedError, match="too small"):
        measure("eps^2*u'' + u = sech(x)", "1/1000", [0], at=1)


def test_the_remainder_is_off_to_the_left_and_on_to_the_right():
    left, right = remainders(Outer(pose("eps^2*u'' + u = sech(x)", at=2)), Fraction(1, 10), [0], [-2, 2])
    exact = complex(10 * mp.pi * mp.sech(5 * mp.pi) * mp.sin(20))
    assert right == pytest.approx(exact, rel=1e-3)
    assert abs(left) < 1e-3 * abs(exact)
