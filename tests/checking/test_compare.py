import pytest

import asymkit

AIRY = {"problem": {"equation": "eps*y' + y^2 = x", "leading": "sqrt(x)", "at": 1}}
RECURRENCE = "(5*n+6)/6*q[n] - (5*n+14)*(5*n+4)/30*q[n-1] + (5*n+3)*(5*n-1)/50*q[n-2]"
GROWTH = "cos(theta0)/(F0^2*q0^3) - F0^2*q1 - 2*F0*F1*q0"
DENSITY = "F0^4*(1 - q0^2)*((3 - q0^2)*cos(theta0) - 2*q0)/(8*q0)"
STOKES = "F0^2*q0^2*q0' + sin(theta0)"
FIRST_ORDER = "F0^2*q0^2*q1' - 2*sin(theta0)*(q1/q0 + F1/F0) + theta1*cos(theta0) = q0*(q0*theta0')'"
RIPPLE = "Q*exp(-chi/B)/B^gamma"


def verdict(name, claim, **settings):
    return asymkit.verify({**settings, "claims": {name: claim}}).claims[0]


def verdicts(pairs, **settings):
    """In one run, so that a user's problem is analysed once."""
    claims = {str(k): {"about": name, "claim": claim} for k, (name, claim) in enumerate(pairs)}
    return asymkit.verify({**settings, "claims": claims}).claims


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("singulant", "χ′/q₀ − a·i·F₀² = 0"),
        ("singulant", "a*i*q0*chi'^2 + F0^2*q0^2*chi' = 0"),
        ("singulant", "-F0^2*q0/(a*i)"),
        ("singulant", "(2 + cos(theta0))*chi' = (2 + cos(theta0))*a*i*F0^2*q0"),
        ("bernoulli", "F^2*q*q' + 2*sin(theta/2)*cos(theta/2)/q = B*(q*theta')'"),
        ("amplitude", "Q'/Q = 2*q0'/q0 + a*i*(theta0' + cos(theta0)/(F0^2*q0^3)) - chi'*(q1/q0 + 2*F1/F0)"),
        ("recurrence", "q[n+1] = (5*n+19)*(5*n+9)/(5*(5*n+11))*q[n] - 3*(5*n+8)*(5*n+4)/(25*(5*n+11))*q[n-1]"),
        ("recurrence", "q[n]/q[n-1] = (5*n+14)*(5*n+4)/(25*n+30) - 3*(5*n+3)*(5*n-1)/(125*n+150)*q[n-2]/q[n-1]"),
    ],
)
def test_algebra_shows_an_arrangement_identical(name, claim):
    found = verdict(name, claim)
    assert (found.verdict, found.method, found.digits) == ("agrees", "identical", None)


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        # Solved for another term, or exponentiated.
        ("bernoulli", "theta = asin(B*q*(q*theta')' - F^2*q^2*q')"),
        ("boundary_integral", "q = exp(H)"),
        ("speed", "q = (x'^2 + y'^2)^(-1/2)"),
        ("dispersion", "F = sqrt(1/(2*pi*k) + 2*pi*k*B)"),
        ("inner_variable", "t = (5*B*z/(4*a*i*F0^2*c))^(4/5)"),
        ("amplitude_solution", f"log(Q) = log(Lambda) + 2*log(q0) + a*i*theta0 + a*i*int({GROWTH}, 0, f)"),
        ("singulant", "chi' = a*i*F0^2*(sqrt(q0^2 + 2*q0 + 1) - 1)"),
        # With another equation or quantity put in.
        ("bernoulli1", FIRST_ORDER),
        ("first_order", "F0^2*(q0^2*q2)' + a*i*cos(theta0)/q0*q2 = q0^2*theta1'' + 2*sin(theta0)*F2/F0"),
        ("late_terms", "q[n+1]/q[n] = (n + gamma)/chi"),
        ("late_terms", "q[n] = Q*Gamma(n + gamma)/chi^(n + gamma) + cc"),
        ("inner_scaling", "qbar = B^2*q2*U"),
        ("local_cos", "sin(theta0) = -F0^2*c^3/(4*t^(1/4))"),
        ("local_singulant", "chi = a*i*F0^2*int(q0, a*fstar, f)"),
        ("gamma", "gamma = 1/(1 + p)"),
        ("amplitude", f"Q'/Q = a*i*({GROWTH}) + q0'/q0 + Hhat'"),
        ("ripple", f"q_ripples = S*{RIPPLE} + cc"),
        ("exponent", "q0 = c*t^(1/4)"),
        ("resonance", f"int({GROWTH} - F0^2*q0/B, 0, 1/2) = k*pi"),
        # A solution in place of its equation.
        ("bernoulli", "F^2*(q^2 - 1)/2 + y = B*q*theta'"),
        ("singulant", "chi = a*i*F0^2*int(exp(H0), a*fstar, f)"),
        ("amplitude", f"Q = Lambda*q0^2*exp(a*i*theta0 + a*i*int({GROWTH}, 1/2, f))"),
        ("smoothing", "S = pi*i*erf(arg_chi*sqrt(abs_chi/(2*B)))"),
        ("resonance", "G = k*pi"),
        ("late_order", "q[n] = Q*Gamma(n + gamma)/chi^(n + gamma)"),
        # Over another period, or by parts.
        ("energy0", f"E = int({DENSITY}, phi, phi + 1)/0.00184"),
        ("energy0", f"E*E_hw = 2*int({DENSITY}, 0, 1/2)"),
        ("energy_forcing", "xi_en = B^2*F0^2/2*int(theta1*(q0 + (q0^2 - 2)*cos(theta0))', -1/2, 1/2)"),
        ("ripple", f"q_ripples = pi*(i*erf(arg_chi*sqrt(abs_chi/(2*B))) - cot(G))*{RIPPLE} + cc"),
    ],
)
def test_a_true_claim_agrees_on_the_real_thing(name, claim):
    found = verdict(name, claim)
    assert (found.verdict, found.method) == ("agrees", "numerical"), found
    assert found.digits >= 10


def test_it_says_which_equations_were_put_in():
    found = verdict("late_terms", "q[n] = Q*Gamma(n + gamma)/chi^(n + gamma)")
    assert found.using == ("amplitude_solution", "singulant_solution")


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("singulant", "chi' = i*F0^2*q0"),
        ("singulant", "chi' = (1 + 1e-200)*a*i*F0^2*q0"),
        ("singulant", "chi' = a*i*F0^2*q0*(1 + exp(-100))"),
        ("singulant", "chi' = (q0 + q1 + F0 + F1 + B + 1)^900"),
        ("singulant_solution", "chi = a*i*F0^2*int(q0^2, a*fstar, f)"),
        ("local_q1", "q1 = 3*i/(4*F0^2*t)"),
        ("resonance", "G = 2*k*pi"),
        ("resonance", "G = k*pi/2"),
    ],
)
def test_a_false_claim_differs_at_a_point(name, claim):
    found = verdict(name, claim)
    assert found.verdict == "differs"
    assert found.difference
    assert found.point.startswith("At ")


def test_the_point_has_the_values_of_the_wave():
    found = verdict("singulant", "chi' = -a*i*F0^2*q0")
    wave = asymkit.solve_stokes("0.4")
    # Between its values at the crest and at the trough.
    slope = float(found.point.split("left side is ")[1].split("i,")[0])
    assert found.point.startswith("At phi = 0.13, a = 1, on the wave of energy 0.4, its left side is ")
    assert wave.F**2 * wave.q_crest < slope < wave.F**2 * wave.q_trough


@pytest.mark.parametrize(
    ("name", "claim", "reason"),
    [
        ("singulant", "0 = 0", "whatever chi"),
        ("singulant", "(a + 1)*chi' = (a + 1)*a*i*F0^2*q0", "whatever chi"),
        ("singulant", "(sin(q0)^2 + cos(q0)^2 - 1)*(chi' - a*i*F0^2*q0) = 0", "whatever chi"),
        ("singulant", "(gamma - 4/5)*(chi' - a*i*F0^2*q0) = 0", "whatever chi"),
        ("singulant", f"({STOKES})*(chi' - a*i*F0^2*q0) = 0", "whatever chi"),
        ("singulant", "(chi' - a*i*F0^2*q0)/(gamma - 4/5) = 0", "no finite value"),
        ("singulant", "(chi' - 1)*(chi' - a*i*F0^2*q0) = 0", "a wrong chi"),
        ("singulant", "chi'^2 - (1 + a*i*F0^2*q0)*chi' + a*i*F0^2*q0 = 0", "a wrong chi"),
        ("singulant", "chi' = a*i*F0^2*exp(H0)*(1 + exp(-100))", "too small to show"),
        ("singulant", "chi' = a*i*F0^2*q0*tanh(100)", "too small to show"),
        ("recurrence", f"sin(pi*n)*({RECURRENCE}) = 0", "whatever q[n]"),
        ("recurrence", f"(1 + (-1)^n)*({RECURRENCE}) = 0", "whatever q[n]"),
        ("recurrence", RECURRENCE.replace("n", "(n + 1/2)"), "not a whole number"),
        ("bernoulli1", f"{STOKES} = 0", "whatever q1"),
        ("bernoulli1", "H1 = q1/q0", "whatever q1"),
        ("bernoulli0", FIRST_ORDER, "a later order"),
        ("energy1", "int(q1/q0, -1/2, 1/2) = 0", "whatever F1"),
        ("energy1", FIRST_ORDER, "no integral"),
        ("singulant", "chi = B*z", "only near the branch point"),
        ("local_q0", "q0 = c*t^(1/4)*(1 + t^(1/2))", "leading order"),
        ("singulant_solution", "chi = a*i*F0^2*int(q1, a*fstar, f)", "does not converge"),
        # On a Stokes wave ∫ (1 − q²) cos θ/q dφ = 0, so this 4 for a 3 makes no difference.
        ("energy0", f"E = int({DENSITY.replace('3', '4')}, 0, 1)/E_hw", "a slip"),
    ],
)
def test_what_says_nothing_or_cannot_be_tried_is_undecided(name, claim, reason):
    found = verdict(name, claim)
    assert found.verdict == "undecided"
    assert reason in found.reason


def test_every_link_of_a_chain_must_hold():
    assert verdict("singulant", "chi' = a*i*F0^2*q0 = a*i*F0^2*exp(H0)").verdict == "agrees"
    assert verdict("singulant", "chi' = a*i*F0^2*q0 = a*i*F0^2*exp(H1)").verdict == "differs"


def test_a_divergent_series_is_compared_term_by_term():
    series = "qbar = leading*q0*sum(B^(j + 2)*qhat[j]/chi^(j + 2), j, 0, oo)"
    assert verdict("outer_limit", series).verdict == "agrees"
    assert verdict("outer_limit", series.replace("chi^(j + 2)", "chi^(j + 1)")).verdict == "differs"
    assert verdict("outer_limit", series.replace("j, 0", "j, 1")).verdict == "undecided"
    assert verdict("outer_limit", "q = q0*sum(qhat[n]/z^n, n, 0, oo)", order="full").verdict == "agrees"


def test_rounded_numbers_must_fit_every_point_at_once():
    inner = "(1/(2*z) - 0.8333)*U'' + (-1.7/z^2 + 3.833/z - 0.8333)*U' + (2.34/z^3 - 5.7/z^2 + 1/z)*U = 1/z"
    found = verdict("inner", inner)
    assert (found.verdict, found.digits) == ("agrees", 4)
    # This error is far smaller, at any one point, than the rounding of the other terms.
    assert verdict("inner", inner.replace("2.34", "2.44")).edit == "write 2.34 for 2.44"
    assert verdict("local_q0", "q0 = c*t^0.2").verdict == "differs"


def test_decimals_belong_to_the_wave_of_the_file():
    claim = "chi = 0.007713 + a*i*F0^2*int(q0, 0, f)"
    assert verdict("singulant_solution", claim, energy="0.4").digits == 4
    assert verdict("energy0", f"0.3*E_hw = int({DENSITY}, 0, 1)", energy="0.3").verdict == "agrees"
    assert verdict("singulant_solution", claim, energy="0.3").verdict == "differs"
    assert verdict("singulant_solution", claim.replace("7713", "7718")).edit == "write 0.007713 for 0.007718"


def test_a_decimal_longer_than_the_wave_is_not_refuted():
    froude = asymkit.constants("F0", digits=30).F0
    found = verdict("singulant", f"chi' = a*i*{froude}^2*q0")
    assert found.verdict == "undecided"
    assert "last digit" in found.reason


def test_a_users_problem():
    true = [
        ("equation", "y = sqrt(x - eps*y')"),
        ("y0", "y0^2 = x"),
        ("y2", "y2 = -(y1' + y1^2)/(2*y0)"),
        ("late_order", "y[n-1]' + sum(y[j]*y[n-j], j, 0, n) = 0"),
        ("late_order", "y[n] = -sqrt(x)/pi*Gamma(n)/(4*x^(3/2)/3)^n"),
        ("singulant", "chi = 4*x^(3/2)/3"),
        ("singulant_solution", "chi = 2*int(y0, 0, x)"),
        ("amplitude", "Q = -sqrt(x)/pi"),
        ("amplitude_solution", "Q = -0.318309886183791*sqrt(x)"),
        ("inner_variable", "z = chi/eps"),
        ("inner_scaling", "y = y0*U"),
        ("recurrence", "U[n] = (n - 4/3)*U[n-1] - sum(U[j]*U[n-j], j, 1, n-1)/2"),
        ("switched", "y_exp = -2*i*sqrt(x)*exp(-4*x^(3/2)/(3*eps))"),
    ]
    false = [
        ("singulant", "chi = 4*x^(3/2)/3 + 1"),
        ("y2", "y2 = -5/(32*x^(3/2))"),
        ("amplitude_solution", "Q = -0.318309886183795*sqrt(x)"),
        ("amplitude_solution", "Q = 2*Lambda*sqrt(x)"),
        ("recurrence", "U[n] = (n - 5/3)*U[n-1] - sum(U[j]*U[n-j], j, 1, n-1)/2"),
    ]
    found = verdicts(true + false, **AIRY)
    assert [one.verdict for one in found] == ["agrees"] * len(true) + ["differs"] * len(false)


@pytest.mark.slow
def test_a_claim_may_speak_of_any_branch_or_give_any_solution_that_nothing_fixes():
    problem = {"equation": "eps^2*u'''' + u'' + 3*u^2 - 4*u = 0", "leading": "2*sech(x)^2", "at": 1}
    second = asymkit.analyse(problem, check_terms=12)["u2"].text()
    claims = {
        ("singulant", "chi' = i"): "agrees",
        ("singulant", "chi' = -i"): "agrees",
        ("singulant", "chi' = 1"): "differs",
        ("amplitude", "Q' = 0"): "agrees",
        ("order2", f"{second} + 7*u0'"): "agrees",
        ("u2", f"{second} + 7*u0"): "differs",
    }
    assert [one.verdict for one in verdicts(claims, problem=problem)] == list(claims.values())


@pytest.mark.slow
def test_equations_with_measured_coefficients_read_back():
    problem = {"equation": "eps^2*u'' + u + eps*u^2*exp(x) = 1/(x^2 + 2)", "at": 2}
    analysis = asymkit.analyse(problem, check_terms=12)
    printed = [(name, analysis[name].text()) for name in ("inner_1", "recurrence_1", "gamma_1", "switched_1")]
    assert all("0.349227999318304" in claim for _, claim in printed)
    assert {one.method for one in verdicts(printed, problem=problem)} == {"identical"}


def test_the_derived_solution_is_identical_in_place_of_its_equation():
    found = verdict("singulant", "chi/(a*i) = F0^2*int(q0, a*fstar, f)")
    assert (found.method, found.using) == ("identical", ("singulant_solution",))


def test_a_difference_shows_the_term():
    assert verdict("model_forcing", "R = -q0^2*theta1''*B^2 + B*q1").difference == "-B*q1"
    # Algebra alone would show the equation that was put in, too.
    slipped = verdict("bernoulli1", FIRST_ORDER.replace("- 2*sin", "+ 2*sin"))
    assert slipped.difference == "4*(q1/q0 + F1/F0)*sin(theta0)"


@pytest.mark.slow
def test_named_sub_expressions_may_be_written_out():
    sine = "theta5*cos(theta0) - (theta1*theta4 + theta2*theta3)*sin(theta0)"
    sine += " - (theta1^2*theta3 + theta1*theta2^2)*cos(theta0)/2"
    sine += " + theta1^3*theta2*sin(theta0)/6 + theta1^5*cos(theta0)/120"
    inertia = "sum(sum(sum(sum(F[j]*F[k]*q[l]*q[m]*q[5-j-k-l-m]', m, 0, 5-j-k-l), l, 0, 5-j-k), k, 0, 5-j), j, 0, 5)"
    tension = "sum(sum(q[j]*(q[k]*theta[4-j-k]'' + q[k]'*theta[4-j-k]'), k, 0, 4-j), j, 0, 4)"
    assert verdict("bernoulli5", f"{inertia} + {sine} = {tension}", order=6).verdict == "agrees"
    assert verdict("bernoulli5", f"{inertia} - ({sine}) = {tension}", order=6).verdict == "differs"
