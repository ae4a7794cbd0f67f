import pytest
from readings import assert_read_as, assert_refused, read


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("2x + a i F0^2 q0", "2*x + a*i*F0^2*q0"),
        ("(5n+6)/6 q[n] = (5n+14)(5n+4)/30 q[n-1]", "(5*n+6)*q[n]/6 = (5*n+14)*(5*n+4)*q[n-1]/30"),
        ("Bq0^2 + aiF0^2q0 + F_0^2q_0q_1", "B*q0^2 + a*i*F0^2*q0 + F0^2*q0*q1"),
        ("2 sqrt(x) - sin x + sinx cos^2 x + sin^2(x)", "2*sqrt(x) - sin(x) + sin(x)*cos(x)^2 + sin(x)^2"),
        ("dchi/dx + d^2q/dx^2 + d2q1/dx2 + d²θ/dx²", "chi' + q'' + q1'' + theta''"),
        ("d/dx (q theta) + (d/dx) q0 + dq(x)/dx + dq[n]/dx", "(q*theta)' + q0' + q' + q[n]'"),
        ("Eq(Derivative(q(x), x, x), Pi)", "q'' = pi"),
        ("q ~ x ≈ a ≡ b", "q = x = a = b"),
        ("2|chi|^2 + n! + (n-1)!", "2*abs(chi)^2 + Gamma(n+1) + Gamma(n)"),
        ("c(x - ax^*)^{1/4}", "c*(x - a*xstar)^(1/4)"),
        ("q_{0}^{3} + q_{xx} + θ_x + xi_{int} + q0_x", "q0^3 + q'' + theta' + xi_int + q0'"),
        ("2^q(x) + e^-x q", "2^q + exp(-x)*q"),
        ("q = x + O(B^2) + ... as B -> 0.", "q = x"),
        ("q[n] = n, n = 2, 3, ...", "q[n] = n"),
    ],
)
def test_plain_text_needs_no_signs_of_multiplication(typed, plain):
    assert read(typed).notation == "text"
    assert_read_as(typed, plain)


@pytest.mark.parametrize(
    ("typed", "culprit", "first", "second"),
    [
        ("1/2x", "x", "(1/2)*x", "1/(2*x)"),
        ("a/b c", "c", "(a/b)*c", "a/(b*c)"),
        ("a/Bq0", "q0", "(a/B)*q0", "a/(B*q0)"),
        ("1/(n+1)(n+2)", "(", "(1/(n + 1))*(n + 2)", "1/((n + 1)*(n + 2))"),
        ("a^b^c", "^", "(a^b)^c", "a^(b^c)"),
        ("e^2x", "x", "e^(2*x)", "e^2*x"),
        ("x^ab", "b", "x^(a*b)", "x^a*b"),
        ("√2x", "x", "√(2*x)", "√(2)*x"),
        ("2 qn", "qn", "q n", "q_n"),
        ("qxx", "qxx", "q x x", "q_xx"),
        ("asinx", "asinx", "asin x", "a sin x"),
        ("q 0", "0", "q*0", "the name q0"),
        ("q^(4)", "^", "power q^4", "derivative of q of order 4"),
        ("sin x q", "q", "sin(x)*q", "sin(x*q)"),
        ("sin 2*x", "x", "sin(2)*x", "sin(2*x)"),
        ("gamma(n + 1)", "(", "gamma*(n + 1)", "Gamma(n + 1)"),
        ("0.4075(3)", "(", "0.4075*3", "uncertainty"),
    ],
)
def test_what_has_two_readings_is_refused_with_both(typed, culprit, first, second):
    assert_refused(typed, culprit, first, second)


def test_a_name_that_can_be_cut_in_two_ways_is_refused():
    assert_refused("2 abc", "abc", "ab c", "a bc", names={"ab": "B", "bc": "F"})


@pytest.mark.parametrize("word", ["eta", "beta", "sinc", "cabbage", "exact"])
def test_an_unknown_word_is_not_taken_for_a_product_of_letters(word):
    assert_refused(f"1 + {word}", word, f"unknown name '{word}'")
