import pytest
import sympy as sp

from asymkit.algebra.jets import Jet
from asymkit.asymptotics.linearisation import late_operator, leading_order
from asymkit.errors import UnsupportedError
from asymkit.odes.outer import Outer
from asymkit.odes.posing import pose


def test_an_odes_operator():
    problem = Outer(pose("eps^2*u'' = 2*u^3 - 2*x*u", leading="sqrt(x)"))
    assert leading_order(problem) == 0
    assert late_operator(problem) == {(0, 0): 2 * sp.Symbol("x") - 6 * Jet("u0") ** 2, (2, 2): 1}


@pytest.mark.parametrize(
    ("equation", "message"),
    [("eps*u'' + u = 1/x", r"eps\^\(1/2\)"), ("eps^2*u' + u = 1/x", "shorter"), ("u + eps*u^2 = x", "regular")],
)
def test_other_fast_scales_are_refused(equation, message):
    with pytest.raises(UnsupportedError, match=message):
        late_operator(Outer(pose(equation)))
