from itertools import islice

import sympy as sp

from asymkit.algebra.expansion import Symbols
from asymkit.asymptotics.adjoint import adjoint, concomitant
from asymkit.asymptotics.wkb import fast_scaled, wkb_rates

x = sp.Symbol("x", positive=True)
OPERATOR = {(2, 1): x, (2, 2): 1 / x, (1, 0): x**2, (1, 1): sp.S(3), (0, 0): x**3}


def d(function):
    return sp.diff(function, x)


def test_the_adjoint_of_the_adjoint_is_the_operator():
    twice = adjoint(adjoint(OPERATOR, d), d)
    assert {key: sp.expand(value) for key, value in twice.items() if sp.expand(value) != 0} == OPERATOR


def test_the_concomitant_of_two_fast_solutions_is_constant():
    def rates(operator):
        rows = fast_scaled(lambda k: [operator.get((j, k), sp.S.Zero) for j in range(3)], 1, sp.S.Zero)
        return list(islice(wkb_rates(rows, -operator[1, 0] / operator[2, 1], Symbols(), d), 5))

    own, other = rates(OPERATOR), rates(adjoint(OPERATOR, d))
    K = list(concomitant(OPERATOR, own, other, Symbols(), d))
    assert sp.expand(K[0]) == -(x**2)
    for n in range(4):
        # The order εⁿ of K' + (r + r†) K/ε.
        assert sp.expand(d(K[n]) + sum((own[k + 1] + other[k + 1]) * K[n - k] for k in range(n + 1))) == 0
