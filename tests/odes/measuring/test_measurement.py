from fractions import Fraction

import mpmath as mp

from asymkit.odes.measuring import measured
from asymkit.odes.outer import Outer
from asymkit.odes.posing import pose


def test_the_forced_oscillator_has_its_closed_form():
    value = measured(Outer(pose("eps^2*u'' + u = sech(x)", at=3)), Fraction(1, 10), [0], 12)
    assert abs(value / (10 * mp.pi * mp.sech(5 * mp.pi) * mp.sin(30)) - 1) < 1e-12
