import pytest
from readings import assert_read_as, assert_refused


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (r"q_0(x) + \chi(x)^{n+\gamma} + q_0^2(x) + q_{n-1}'(x)", "q0 + chi^(n + gamma) + q0^2 + q[n-1]'"),
        (r"\frac{dq}{dx}(x) + q(x;\epsilon) + q(n-1)", "q' + q + q[n-1]"),
        (r"a(b+c) + q_0(q_0\theta_0')' + c(x-a)^{1/4}", "a*(b+c) + q0*(q0*theta0')' + c*(x-a)^(1/4)"),
        (r"x(x+1) + q(1-q) + q_n(n+1) + q (x+1) + q[1-q^2]", "x*(x+1) + q*(1-q) + q[n]*(n+1) + q*(x+1) + q*(1-q^2)"),
        (r"\gamma(n+1) + e^{x}(x) + Q(-1)^n", "gamma*(n+1) + exp(x)*x + Q*(-1)^n"),
        (r"\sin\theta\cos\theta + \sin 2\pi x + \cos n\pi", "sin(theta)*cos(theta) + sin(2*pi*x) + cos(n*pi)"),
        (r"\sin\theta\,q + \cos\theta_0 q_1 + \cos\theta(1+q)", "q*sin(theta) + q1*cos(theta0) + (1+q)*cos(theta)"),
        (r"\cos\theta/q + \cos G/\sin G + \sin x/x", "cos(theta)/q + cos(G)/sin(G) + sin(x)/x"),
        (r"\log\sin x + \log 2x + \sin x\,q + \sin x e^x", "log(sin(x)) + log(2*x) + sin(x)*q + sin(x)*exp(x)"),
        (r"\cot\pi(x-a) + \sin x^2 + \sin\frac{x}{2}", "cot(pi*(x-a)) + sin(x^2) + sin(x/2)"),
        (r"1/2\,q + a/(2q)\bar q + 1/\sqrt{2\pi}\,x", "q/2 + a*qbar/(2*q) + x/sqrt(2*pi)"),
        (r"\frac{d}{dx}2q + \frac{d}{dx}(q)\,\theta", "2*q' + q'*theta"),
        (r"\mathscr{H}[\theta] + \mathcal{H}\theta_1 + H(\theta_2'+B\theta_n)", "H + H1 + H2' + B*H[n]"),
    ],
)
def test_the_conventions_of_papers_settle_how_factors_group(typed, plain):
    assert_read_as(typed, plain, notation="latex")


@pytest.mark.parametrize(
    ("typed", "culprit", "first", "second"),
    [
        (r"\sin x/2", "2", "sin(x)/2", "sin(x/2)"),
        (r"\log q_1/q_0", "q_0", "log(q1)/q0", "log(q1/q0)"),
        (r"\sin G Q", "Q", "sin(G)*Q", "sin(G*Q)"),
        (r"\cos a\,x", "x", "cos(a)*x", "cos(a*x)"),
        (r"\log n q_n", "q", "log(n)*q[n]", "log(n*q[n])"),
        (r"\log x(1+x)", "(", "log(x)*(x + 1)", "log(x*(x + 1))"),
        (r"\Re Q e^{x}", "^", "Re(Q)*exp(x)", "Re(Q*exp(x))"),
        (r"\frac{d}{dx}q\theta", "\\theta", "(q)'*theta", "(q*theta)'"),
        (r"\cos(n+1)x", "x", "cos(n + 1)*x", "cos((n + 1)*x)"),
        (r"q(0)", "(", "q*0", "value of q at 0"),
        (r"\chi(ax^*)", "(", "chi*a*xstar", "value of chi at a*xstar"),
        (r"q (x+\epsilon)", "(", "q*(x + eps)", "value of q at (x + eps)"),
        (r"q(1-x)", "(", "q*(1 - x)", "value of q at (1 - x)"),
        (r"1 + G(B)", "(", "G*B", "value of G at B"),
    ],
)
def test_where_they_do_not_both_readings_are_given(typed, culprit, first, second):
    assert_refused(typed, culprit, first, second, notation="latex")


def test_a_transform_of_a_product_has_no_name():
    assert_refused(r"\mathcal{H}[q\theta]", "\\mathcal", "H[q*theta] has no name")
