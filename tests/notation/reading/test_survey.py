import pytest
import sympy as sp

from asymkit.notation.reading.formula import Conventions
from asymkit.notation.reading.survey import survey
from asymkit.notation.reading.vocabulary import Vocabulary

KNOWN = Vocabulary({name: sp.Symbol(name) for name in ("eps", "a", "b")})


@pytest.mark.parametrize(
    ("typed", "undefined", "function", "variable"),
    [
        ("eps y' + xy^2 = x", "x y", "y", ""),
        ("eps d2w/dt2 + w = k", "k t w", "w", "t"),
        ("eps u_xx + u = sech x", "u x", "u", "x"),
        ("eps*Re' + Re = 1", "Re", "Re", ""),
        ("eps*ab' + ab = 1", "ab", "ab", ""),
        (r"\epsilon\ddot u + u = \sin t", "t u", "u", "t"),
        (r"\epsilon y^{(4)}(z) + y = z", "y z", "y", "z"),
        (r"\varepsilon\frac{d}{dx}\left(x\frac{d\psi}{dx}\right) = \psi", "psi x", "psi", "x"),
    ],
)
def test_the_unknown_and_the_variable_show_before_they_are_defined(typed, undefined, function, variable):
    found = survey(typed, KNOWN, Conventions())
    assert (found.undefined, found.functions, found.variables) == (
        {*undefined.split()},
        {function},
        {*variable.split()},
    )
