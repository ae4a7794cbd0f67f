import pytest
import sympy as sp
from readings import NAMES, assert_read_as, assert_refused, n, read, x

from asymkit.algebra.jets import DUMMY, INFINITY, Element, Int, Jet, Total

q, theta = Jet("q"), Jet("theta")


@pytest.mark.parametrize(
    "typed",
    [
        r"\int_0^x s\,q(s)\,ds",
        r"\int_{0}^{x} x' q(x') \,\mathrm{d}x^{\prime}",
        r"\int^x_0 \mathrm{d}t\, t q",
        r"\int\limits_0^x \frac{\tau q(\tau)\,\dd\tau}{1}",
        "int(u q(u), u, 0, x)",
        "int(u*q(u), 0, x)",
        "int(t*q(t), 0, x)",
    ],
)
def test_any_variable_of_integration_becomes_the_dummy(typed):
    assert read(typed).sides == (Int(DUMMY * q, 0, x),)


def test_a_known_letter_is_the_dummy_only_if_it_cannot_have_its_own_meaning():
    assert read("int(exp(-t^2/(2*B)), -oo, a)").sides == (
        Int(sp.exp(-(DUMMY**2) / (2 * NAMES.names["B"])), -INFINITY, NAMES.names["a"]),
    )
    assert read("int(t*q, 0, x)").sides == (Int(NAMES.names["t"] * q, 0, x),)
    assert read("int(x*q, 0, x)").sides == (Int(x * q, 0, x),)


def test_an_unnamed_dummy_belongs_to_the_nearest_integral():
    gaussian = Int(sp.exp(-(DUMMY**2)), 0, x)
    assert read("int(q*int(exp(-s^2), 0, x), 0, x)").sides == (Int(q * gaussian, 0, x),)
    nested = Int(DUMMY * Int(sp.exp(-(DUMMY**2)), 0, DUMMY), 0, x)
    assert read("int(s*int(exp(-s^2), 0, s), 0, x)").sides == (nested,)
    assert read(r"\int_0^x u\int_0^u e^{-v^2}\,dv\,du").sides == (nested,)


def test_what_is_taken_at_the_outer_variable_is_moved_out_of_the_integral():
    assert read(r"\int_0^x q(x)\theta(s)\,ds").sides == (q * Int(theta, 0, x),)
    assert read(r"\int_0^x \theta(s)\int_0^s q(t)\,dt\,ds").sides == (Int(theta * Int(q, 0, x), 0, x),)
    assert read(r"\int_0^x \theta(s)\int_0^x q(t)\,dt\,ds").sides == (Int(theta, 0, x) * Int(q, 0, x),)


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        (r"\int_0^x (x-s)^2\,ds", x**3 / 3),
        (r"\int_0^x e^{x-t}\,t\,dt", sp.exp(x) - x - 1),
        ("int(x - u, 0, x)", x**2 / 2),
        (r"\int_0^x ds\int_0^s (x-t)s\,dt", 5 * x**4 / 24),
        (r"\frac{d}{dx}\int_x^{x^2} xs\,ds", sp.diff(x * (x**4 - x**2) / 2, x)),
    ],
)
def test_an_integrand_that_holds_both_variables_keeps_its_value(typed, value):
    def worked_out(integrand, lower, upper):
        # A bound is in the variable of the integral around it, which is written x or as the dummy.
        primitive = sp.integrate(integrand.subs(DUMMY, x), x)
        return primitive.subs(x, upper) - primitive.subs(x, lower)

    (side,) = read(typed).sides
    assert sp.expand(side.replace(Int, worked_out) - value) == 0


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (r"\dashint_{-1/2}^{1/2}\theta(s)\cot[\pi(s-x)]\,ds", "H"),
        (r"\text{p.v.}\int_0^1\frac{B\theta_1(x')}{\tan\pi(x-x')}\,dx'", "-B*H1"),
        (r"(q_0^2q_n)' + \left(\int_0^x q\,ds\right)^{\prime}", "2*q0*q0'*q[n] + q0^2*q[n]' + q"),
        (r"\Big(\sum_{j=0}^n q_j F_{n-j}\Big)'", "sum(q[j]'*F[n-j], j, 0, n)"),
        (r"\int_0^x \frac{d}{ds}\int_0^s q(t)\,dt\,ds", "int(q, 0, x)"),
        (r"\sum_{k=0}^{2} B^k q_k + 1", "q0 + B*q1 + B^2*q2 + 1"),
        (r"\int_0^1 q + \theta\,dx\,Q", "int(q + theta, 0, 1)*Q"),
        (r"(5k+6)q_k = kq_{k-1}\pi", "(5*n+6)*q[n] = n*q[n-1]*pi"),
        ("q[m+1] = m q[m] + q[m+1/2]", "q[n+1] = n*q[n] + q[n+1/2]"),
    ],
)
def test_integrals_sums_and_indices(typed, plain):
    assert_read_as(typed, plain)


def test_a_sum_over_n_does_not_capture_a_free_index_of_another_letter():
    _, total = read(r"q_k = \sum_{n=0}^{k} q_n q_{k-n}").sides
    assert total.args[3] == n
    assert total.xreplace({n: sp.Integer(2)}) == 2 * Jet("q0") * Jet("q2") + Jet("q1") ** 2


def test_a_sum_may_be_infinite():
    assert read(r"\sum_{n=2}^\infty q_n").sides == (Total(Element(q, n), n, 2, INFINITY),)


@pytest.mark.parametrize(
    ("typed", "culprit", "phrase"),
    [
        (r"\int_0^x \sin(xs)\,ds", "\\int", "cannot be taken out"),
        (r"\int_0^x \int_s^x q(t)\,dt\,ds", "\\int_0", "cannot be taken out"),
        (r"\int_0^x q + \theta", "\\int", "where this integral stops"),
        (r"\int q\,dx", "\\int", "both of its bounds"),
        (r"\dashint_0^1 \theta(s)\cot[2\pi(s-x)]\,ds", "\\dashint", "principal value"),
        (r"\dashint_0^2 \theta(s)\cot[\pi(s-x)]\,ds", "\\dashint", "principal value"),
        (r"\int_0^1 q\,d\theta", "\\theta", "the factor theta'"),
        ("int(u*v, 0, 1)", "u", "over u or over v"),
        ("int(q, 0, x^2)'", "'", "integrand at x^2"),
        ("q[k] = m q[k-1]", "m", "two free indices"),
        ("q[1/2]", "1", "whole number"),
    ],
)
def test_what_cannot_be_held_is_refused(typed, culprit, phrase):
    assert_refused(typed, culprit, phrase)
