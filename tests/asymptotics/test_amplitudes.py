"""The further amplitude equations, for any problem."""

import pytest
import sympy as sp
from problems import airy_from_nothing, wave

from asymkit.algebra.balance import t
from asymkit.algebra.jets import Jet, substitute
from asymkit.asymptotics.amplitudes import amplitude, amplitude_equations, later_operator
from asymkit.asymptotics.late_orders import Q, chi
from asymkit.waves.theory.model import Truncation, model
from asymkit.waves.theory.remainder import qbar


def test_the_amplitudes_of_airys_equation_solve_them():
    """Two solutions of ε u' + u² = x differ by 1/(Ai Bi) times a constant, so Q is that of x^(1/2) exp(-χ/ε)/Ai²."""
    problem = airy_from_nothing().problem
    for n in range(2, 5):
        known = list(problem.terms.values())
        left_over = known[-1].diff(t) + sum(known[k] * known[n - k] for k in range(1, n))
        problem.terms[Jet(f"u{n}")] = sp.expand(-left_over / (2 * known[0]))
    # DLMF 9.7.2, for the solution that grows.
    small = sp.Symbol("small")
    zeta = 2 * t ** sp.Rational(3, 2) / 3
    Bi = sum(sp.prod(range(2 * k + 1, 6 * k, 2)) / (216**k * sp.factorial(k)) * (small / zeta) ** k for k in range(4))
    ratios = sp.series(1 / Bi**2, small, 0, 4).removeO()
    closed = {chi: 2 * zeta} | {amplitude(k): sp.sqrt(t) * ratios.coeff(small, k) for k in (3, 2, 1)} | {Q: sp.sqrt(t)}

    found = amplitude_equations(*later_operator(problem, 3))
    assert len(found.equations) == 3
    for equation in found.equations:
        assert problem.closed(substitute(equation.xreplace(dict(found.definitions)), closed, t)) == 0


@pytest.mark.parametrize("count", [0, 1])
def test_the_model_keeps_just_what_the_late_terms_of_the_full_problem_need(count):
    full, _ = later_operator(wave().problem, count)
    kept = model(Truncation(order=2 + count, extra_orders=count)).operator(qbar)
    assert full.keys() == kept.keys()
    assert all(sp.expand(full[key] + kept[key]) == 0 for key in full)
