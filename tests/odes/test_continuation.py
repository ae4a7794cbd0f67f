"""Transport along a route, against χ and Q in closed form."""

import flint
import pytest
import sympy as sp

from asymkit.asymptotics.singularities import branches
from asymkit.asymptotics.transport import carry
from asymkit.numeric.precision import working_precision
from asymkit.odes.approach import Approach
from asymkit.odes.continuation import RoutePath
from asymkit.odes.outer import Outer
from asymkit.odes.posing import pose
from asymkit.odes.routes import routes
from asymkit.odes.singularities import locate

DIGITS = 30


@pytest.mark.parametrize(("decay", "is_summed"), [("1/3", True), ("1/6", True), ("1", False), ("1/2", False)])
def test_a_right_guess_at_the_decay_ends_transport_early_and_a_wrong_one_does_no_harm(decay, is_summed):
    # χ' = 2 + x^(1/3) and Q'/Q = -x^(-2/3), so χ(1) = 11/4 and Q(1)/Q(0) = exp(-3).
    outer = Outer(pose("eps*u' + (2 + x^(1/3) + eps/x^(2/3))*u = 1/x", at=1))
    points = locate(outer)
    approach = Approach(outer, routes(outer.at, points[0], points)[0], DIGITS + 10)
    (branch,) = branches(approach)
    carried = carry(RoutePath(approach, sp.Rational(decay)), branch, DIGITS)
    with working_precision(DIGITS + 10):
        assert abs(carried.singulant.value - flint.arb(11) / 4) < 1e-26
        assert abs(carried.log_amplitude + 3) < 1e-26
        assert abs(carried.amplitude_power) < 1e-26
    assert (carried.log_t.real > -50) == is_summed
