import pytest
import sympy as sp

import asymkit
from asymkit.algebra.jets import Jet

B = sp.Symbol("B")


@pytest.mark.parametrize("number", ["3.2a", "3.2b", "3.4a", "5.2b", "5.4a", "5.4b", "B.2", "B.4", "B.5"])
def test_the_derived_equations_are_the_printed_ones(number):
    assert asymkit.verify(only=number).claims[0].verdict == "agrees"


def test_the_inner_equation_is_the_printed_one_term_by_term():
    z, U = sp.Symbol("z"), Jet("U")
    r = sp.Rational
    printed = (1 / (2 * z) - r(5, 6)) * U.prime(2) + (-r(17, 10) / z**2 + r(23, 6) / z - r(5, 6)) * U.prime()
    printed += (r(117, 50) / z**3 - r(57, 10) / z**2 + 1 / z) * U - 1 / z
    assert sp.expand(asymkit.derive("inner")["inner"].expression - printed) == 0


def test_the_equations_are_in_the_papers_symbols():
    derivation = asymkit.derive()
    assert r"\log q = \mathscr{H}[\theta]" in derivation["boundary_integral"].latex()
    assert r"\frac{q_{1}}{q_{0}} = \mathscr{H}[\theta_{1}]" in derivation["boundary_integral1"].latex()
    assert r"\frac{5 n + 6}{6} \hat{q}_{n} = " in derivation["recurrence"].latex()
    assert r"\hat{q}_{0} = 1" in derivation["qhat0"].latex()
    assert r"q_{0} = c_{a} (f - a f^{*})^{1 / 4}" in derivation["local_q0"].latex()
    assert r"\frac{1}{E_{\text{hw}}}" in derivation["energy"].latex()
    assert derivation["ripple"].latex().endswith("+ \\text{c.c.}\n\\end{align*}")


def test_the_full_problem_has_no_shift_in_its_inner_terms():
    assert "qhat[n]/Gamma(n + gamma)" in asymkit.derive("matching", order="full").text()
