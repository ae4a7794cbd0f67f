from dataclasses import replace

import pytest
import sympy as sp
from reference import matches

import asymkit
from asymkit.algebra.jets import Jet

B = sp.Symbol("B")
WATER = asymkit.Equations()
DOUBLED = replace(WATER, bernoulli=WATER.bernoulli.subs(B, 2 * B), energy=WATER.energy.subs(B, 2 * B))


def test_doubling_the_surface_tension_changes_the_equations():
    derived = asymkit.derive(["singulant", "model", "recurrence"], equations=DOUBLED)
    assert derived["singulant"].text() == "chi' = a*i*F0^2*q0/2"
    assert derived["model_forcing"].text() == "R = -2*B^2*q0^2*theta1''"
    assert derived["recurrence"].text() == asymkit.derive("recurrence")["recurrence"].text()


def test_doubling_the_surface_tension_is_doubling_the_bond_number():
    for solve in (asymkit.solve_model, asymkit.solve_full):
        doubled, plain = solve(0.000665, equations=DOUBLED, digits=18), solve(0.00133, digits=14)
        assert matches(doubled.F, plain.F)
        assert matches(doubled.q_trough, plain.q_trough)
    changed, usual = asymkit.constants(equations=DOUBLED), asymkit.constants()
    for name, factor in (("F0", 1), ("F1", 2), ("re_chi", 0.5), ("G1", 0.5), ("lambda_full", 2**-0.8)):
        assert float(changed[name] / usual[name]) == pytest.approx(factor, rel=1e-13)


def test_the_exponent_at_the_branch_point_is_found_and_not_given():
    q, F = Jet("q"), sp.Symbol("F")
    cubic = replace(WATER, bernoulli=WATER.bernoulli - F**2 * (q**2 - 1) / 2 + F**2 * (q**3 - 1) / 3)
    from asymkit.waves.theory.branch_point import local

    assert local(WATER).power == sp.Rational(1, 4)
    assert local(cubic).power == sp.Rational(1, 5)
