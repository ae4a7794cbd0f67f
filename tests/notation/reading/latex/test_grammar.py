import pytest
from readings import assert_read_as, assert_refused, read


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (r"\frac{a}{b}q + \tfrac12 x - \dfrac{1}{2}\frac ab + {a \over c}", "a*q/b + x/2 - a/(2*b) + a/c"),
        (r"F^2q^2 + Bq\theta + ax^{*} + ax^\ast + 2\cdot 3\times x", "F^2*q^2 + B*q*theta + 2*a*xstar + 6*x"),
        (r"\mathrm{e}^{\mathrm{i}x} + {\rm e}^{2\ii x} + \exp\left\{-x\right\}", "exp(i*x) + exp(2*i*x) + exp(-x)"),
        (r"\sqrt2\sqrt{x} + \sqrt[3]{q} + \Gamma\left(n+\gamma\right)", "sqrt(2*x) + q^(1/3) + Gamma(n + gamma)"),
        (r"\operatorname{erfc}(x) + \erf x + \operatorname{sech}^2 x", "erfc(x) + erf(x) + sech(x)^2"),
        (r"q_0^{\prime 2} + {q_1'}^2 + q_2'^2 + q^{\prime\prime}_{3}", "q0'^2 + q1'^2 + q2'^2 + q3''"),
        (r"F^2_0q'_0", "F0^2*q0'"),
        (r"\dot q + \ddot{q}_1 + q^{(4)} + \theta^{(iv)}", "q' + q1'' + q'''' + theta''''"),
        (r"\theta_x + q_{xx} + q_{0x} + q_{1,xx} + (q\theta)_x", "theta' + q'' + q0' + q1'' + (q*theta)'"),
        (r"\frac{\mathrm{d}q}{\mathrm{d}x} + \frac{\partial^3\theta}{\partial x^3}", "q' + theta'''"),
        (r"\frac{\mathrm{d^2}q}{\mathrm{d}x^2} + \dd\chi/\dd x + \partial_x^2 Q", "q'' + chi' + Q''"),
        (r"q\frac{d}{dx}\bigg(q\frac{d\theta}{dx}\bigg) + \frac{d}{dx}\log q", "q*(q*theta')' + q'/q"),
        (r"\od[2]{q}{x} + \dv{x}(q^2) + \pdv{q+\theta}{x} + \abs{\eps}", "q'' + (q^2)' + q' + theta' + abs(eps)"),
        (
            r"\bar q + \overline{q}' + \hat{q}_{n-1} + \hat{q_2} + \xi_{\text{int}}''",
            "qbar + qbar' + qhat[n-1] + qhat2 + xi_int''",
        ),
        (r"q_{2n} + q_{n}^{2} + q_{12} + \theta0", "q[2*n] + q[n]^2 + q12 + theta0"),
        (r"\lvert\chi\rvert^{1/2}\arg\chi + \left|q\right| + 2|a|", "sqrt(abs(chi))*arg(chi) + abs(q) + 2*abs(a)"),
        (r"\Re[Q] + \mathrm{Im}\,\chi + \overline{aQ} + Q^*", "re(Q) + im(chi) + conj(a*Q) + conj(Q)"),
        (r"Qe^{-\chi} + \text{c.c.}", "Q*exp(-chi) + conj(Q*exp(-chi))"),
        (r"\sin{2x} + \cos{(\theta)}^2 + 1/{2x} + {(a+b)}^2", "sin(2*x) + cos(theta)^2 + 1/(2*x) + (a+b)^2"),
        (r"\exp{\Big(-\frac{a}{b}x}\Big)q + \cos{(\theta}_1)", "exp(-a*x/b)*q + cos(theta1)"),
        (
            r"\sin^{2}{\left(\theta{\left(x \right)} \right)} + \text{q0}(x) + \theta _1'(x)",
            "sin(theta)^2 + q0 + theta1'",
        ),
        (r"\underbrace{a + b}_{\text{$\ge 0$ here}} + \overbrace{c}^{\unknown}", "a + b + c"),
        (r"0.007\,713\,5 + 1\,000 + 2.5\times10^{-3} + 1.5e2", "1150.0102135"),
        (r"\chi' = a*i*F0^2*q[n-1] + sin(x)^(1/2) + q^-1", "chi' = a*i*F0^2*q[n-1] + sqrt(sin(x)) + 1/q"),
        (r"$q \sim x \approx a \equiv b$.", "q = x = a = b"),
        (r"\[ q = \left[ a \right. \\ \left. + b \right] x, \tag*{(1)} \]", "q = (a + b)*x"),
        (
            "% a = 1\n\\begin{align*}\\label{eq:a_1} q &= a \\nonumber\\\\[2pt] % + 1\n"
            r"&\quad\times\bigl\{ b \displaybreak[0]\\ &\qquad - c \bigr\} \\ &= x. \end{align*}",
            "q = a*(b - c) = x",
        ),
    ],
)
def test_latex_is_read_as_it_is_printed(typed, plain):
    assert read(typed).notation == "latex"
    assert_read_as(typed, plain)


@pytest.mark.parametrize(
    ("typed", "plain", "remark"),
    [
        (r"q = [a + \cdots]x + \dots", "q = a*x", "dots"),
        (r"q = x + \mathcal{O}\left(B^2; \unknown\right)", "q = x", "O(…)"),
        (r"q \sim Bx = O(B)", "q = B*x", "O(…)"),
        (r"q - x = O(\epsilon)", "q - x = 0", "O(…)"),
        (r"q_n = n \quad \text{for $n \geq 2$},", "q[n] = n", r"n \geq 2"),
        (r"q_n = n \qquad (n \to \infty).", "q[n] = n", r"n \to \infty"),
        (r"G = n\pi, \quad n \in \mathbb{Z}", "G = n*pi", r"\mathbb{Z}"),
        (r"q_n = n, \quad n = 2, 3, \ldots", "q[n] = n", "n = 2, 3"),
    ],
)
def test_what_is_left_out_gets_a_remark(typed, plain, remark):
    assert_read_as(typed, plain)
    (made,) = read(typed).remarks
    assert remark in made


@pytest.mark.parametrize(
    ("ending", "side"), [(r"\quad\text{for } a=-1", -1), (r",\ a = 1.", 1), (r"\text{ for a = 1}", 1)]
)
def test_a_condition_may_choose_a_side(ending, side):
    assert read(r"\chi' = q" + ending).side == side


@pytest.mark.parametrize(
    ("typed", "culprit", "phrases"),
    [
        (r"\chi/2B", "B", ["(chi/2)*B", "chi/(2*B)"]),
        (r"\cos^{-1}x", "^", ["arccos", "1/cos"]),
        (r"\cos{\theta}^2", "^", ["cos(x)^k", "cos(x^k)"]),
        (r"\pi^a^b", "^", ["(pi^a)^b", "pi^{a^b}"]),
        (r"q^{2\prime}", "^", ["(q^2)'", "(q')^2"]),
        (r"\pi q^{(1)}", "^", ["term q[1]", "derivative of q"]),
        (r"\pi q^{(n-1)}", "^", ["term q[n - 1]", "derivative of q"]),
        (r"\pi q^{(1n)}", "^", ["term q[n]", "derivative of q"]),
        (r"\pi^10", "^", ["^{10}", "^{1}*0"]),
        (r"2\frac{1}{2}", "\\frac", ["2 + 1/2", "2*1/2"]),
        (r"{a+\pi}^2", "{", ["(a + b)^c", "a + b^c"]),
        (r"7.7\mathrm{e}{-3}", "e", ["7.7*10^-3", "7.7*e"]),
        (r"\theta 1", "1", ["theta*1", "theta1"]),
        (r"q = a \\ \theta = b", "\\theta", ["second equation"]),
        (r"q = a \\ -\theta = b", "-", ["second equation"]),
        (r"q = a, \quad 2\theta = b", "2", ["second equation"]),
        (r"q = a \quad\text{at } x = 0", "\\text", ["holds an equation"]),
        (r"q = a \text{ up to a constant}", "\\text", ["these words"]),
        (r"q = a \\ &\quad + b \to 0", "\\to", ["not make an equation"]),
        (r"q = 1 \text{ if } x > 0, \ -1 \text{ if } x < 0", "\\text", ["second case"]),
        (r"q = 1 + \cdots + x^n", "\\cdots", ["write them out"]),
        (r"q = O(\epsilon)", ")", ["order of magnitude"]),
        (r"q = \pm a", "\\pm", ["two equations"]),
        (r"\frac{d^2q}{dx}", "d^", ["order 2 above, and 1 below"]),
        (r"\frac{dq}{dB}", "B", ["only with respect to x"]),
        (r"a + \foo", "\\foo", [r"\foo is not known"]),
        (r"\frac{a}{b", "{", ["never closed"]),
        (r"\left(a + b\right]", "]", ["not expected"]),
        (r"\frac{a}", "\\frac", ["lacks an argument"]),
        (r"q = \begin{cases} 1 \end{cases}", "\\begin", ["one formula"]),
    ],
)
def test_a_refusal_names_the_cause_and_points_at_it(typed, culprit, phrases):
    assert_refused(typed, culprit, *phrases)
