"""Each piece of code is set beside the plain text that means the same."""

import pytest

from asymkit import InputError, limits
from asymkit.checking.waves import waves
from asymkit.notation.reading.formula import Conventions, read_formula

WAVES = waves({"order": 2})


def read(text, about="late_terms", **conventions):
    return read_formula(text, WAVES.vocabulary(about), Conventions(**conventions))


MATHEMATICA = [
    ("chi'[f] == I a F0^2 q0[f]", "chi' = i*a*F0^2*q0"),
    ("a/B c Sqrt[t]", "a*c*sqrt(t)/B"),
    ("1/2 B/c/2 Exp[a]", "B*exp(a)/(4*c)"),
    ("a^B^c - B^-c q0[f] + -c^2", "a^(B^c) - q0*B^(-c) - c^2"),
    ("D[q0[f]^2, {f, 2}] + D[q1[f], f, f] + Dt[chi, f]", "(q0^2)'' + q1'' + chi'"),
    (r"Derivative[2][q0][f] + (q1^\[Prime]\[Prime])[f]", "q0'' + q1''"),
    ("Log[2, B] ArcTan[q0[f]] Gamma[n + gamma] Erf[t] Pi n!", "log(B)/log(2)*atan(q0)*Gamma(n+gamma)*erf(t)*pi*n!"),
    ("Abs[chi[f]] Arg[chi[f]] + Conjugate[c] + Sin@B c", "abs(chi)*arg(chi) + conj(c) + sin(B)*c"),
    ("E^(-chi[f]/B) + E + sym$E/E$hw", "exp(-chi/B) + E + E/E_hw"),
    ("q == E^H", "q = exp(H)"),
    ("Integrate[q0[w], {w, a fstar, f}]", "int(q0, a*fstar, f)"),
    ("Inactive[Integrate][Exp[-w^2], {w, -Infinity, B}, Assumptions -> {B > 0}]", "int(exp(-s^2), -oo, B)"),
    ("Sum[q[j][f] q[n - j, f], {j, 0, n}] + Sum[F[j], {j, n}]", "sum(q[j]*q[n-j], j, 0, n) + sum(F[j], j, 1, n)"),
    ("Subscript[q, 0][f] + Subscript[q, n - 1]'[f] + q[1][f] + q[n - 2]''[f]", "q0 + q[n-1]' + q1 + q[n-2]''"),
    ("Subscript[E, hw] OverBar[q][f] SuperStar[f] Subscript[F, n]", "E_hw*qbar*fstar*F[n]"),
    (r"\[Chi]'[f] \[Equal] \[ImaginaryI] \[Pi] \[Theta]0[f] \[CapitalLambda]", "chi' = i*pi*theta0*Lambda"),
    ("7.7*^-3 + 0.25`20 + 0.123456789`4. + 1.5`*^2", "0.0077 + 0.25 + 0.1235 + 150"),
    ("(* a (* nested *) \\note *) chi[f] == (* B *) c;", "chi = c"),
    ("chi[w_] := c q0[w]", "chi = c*q0"),
    ("q[k_Integer] := q[k] = k q[k - 1]", "q[n] = n*q[n-1]"),
    ("{{chi'[f] -> q0[f]}}", "chi' = q0"),
    ('"singulant" -> chi\'[f] == a*\n q0[f],', "chi' = a*q0"),
    ("eq1 = chi'[f] == Power[c, Rational[1, 2]] // Simplify;", "chi' = sqrt(c)"),
    ("q[f] == q0[f] + B q1[f] + O[B]^2", "q = q0 + B*q1"),
    ("Sqrt[B] sin(theta0) q0 (B + 1)", "sqrt(B)*sin(theta0)*q0*(B + 1)"),
]

MATLAB = [
    ("diff(chi, f) == 1i*a*F0.^2.*q0", "chi' = i*a*F0^2*q0"),
    ("chi = 4i*c.*t.^(5./4)./5 + 1j + 2.5e-1i;", "chi = 4*i*c*t^(5/4)/5 + 5*i/4"),
    ("a.^B.^c - B.^-c.*q0 - c.^2", "(a^B)^c - q0*B^(-c) - c^2"),
    ("diff(q0, f, 2) + diff(q1, 2) + diff(chi) + diff(Q(f))", "q0'' + q1'' + chi' + Q'"),
    ("chi = c ... the rest\n  + B; % a \\note", "chi = c + B"),
    ("q(n) = Q*gamma(n+gamma)/chi^(n+gamma);", "q[n] = Q*Gamma(n + gamma)/chi^(n + gamma)"),
    ("q(k) = k.*q(k-1)", "q[n] = n*q[n-1]"),
    ("int(q0(w), w, [0, f]).*exp(1)", "int(q0, 0, f)*e"),
    ("integral(@(w) exp(-w.^2), -Inf, B, 'RelTol', 1e-9)", "int(exp(-s^2), -oo, B)"),
    (
        "symsum(q(j)*q(n-j), j, 0, n) + sum(arrayfun(@(j) F(j), 1:n-1))",
        "sum(q[j]*q[n-j], j, 0, n) + sum(F[j], j, 1, n-1)",
    ),
    ("chi = @(w) c*q0(w)", "chi = c*q0"),
    ("@(c, t) c*t", "c*t"),
    ("sym(1)/2 + sym('-1/3')*sym(pi) + log10(B) + power(B, 3)", "1/2 - pi/3 + log(B)/log(10) + B^3"),
    ("syms q0(f) chi(f)\neqn = diff(chi, f) == abs(chi).*angle(chi);", "chi' = abs(chi)*arg(chi)"),
    ("v.dchi + v.d2q_term(v.n-1) + p.gamma.*v.delta + dq0./dq1", "chi' + q[n-1]'' + gamma*delta + q0'/q1'"),
    ("dchidf + d2q0_df2 == integral(q0, 0, f)", "chi' + q0'' = int(q0, 0, f)"),
    ("dchi/df + d2q0/df^2 == q0.^2", "chi' + q0'' = q0^2"),
]

PYTHON = [
    ("sp.Eq(sp.Derivative(chi(f), (f, 2)), sp.I*F0**2*q0(f), evaluate=False)", "chi'' = i*F0^2*q0"),
    ("'one': sp.Eq(E, sp.E**a**c*sp.Rational(-1, 5)),", "E = -exp(a^c)/5"),
    ("q0(f).diff(f, 2) + q(n - 1, f).diff(f) + 2j*np.pi  # a note", "q0'' + q[n-1]' + 2*i*pi"),
    ("Integral(exp(-w**2), (w, -oo, B)) + gamma(n + gamma)", "int(exp(-s^2), -oo, B) + Gamma(n + gamma)"),
    ("sp.Sum(F(j)*F(k), (k, 0, j), (j, 0, n))", "sum(sum(F[j]*F[k], k, 0, j), j, 0, n)"),
]


@pytest.mark.parametrize(
    ("notation", "code", "text"),
    [("mathematica", *pair) for pair in MATHEMATICA]
    + [("matlab", *pair) for pair in MATLAB]
    + [("python", *pair) for pair in PYTHON],
)
def test_code_is_recognised_and_means_what_the_text_does(notation, code, text):
    reading = read(code)
    assert (reading.notation, reading.sides) == (notation, read(text, notation="text").sides)


@pytest.mark.parametrize(
    "text",
    [
        "E == 2.*q0^2 + 1./q0",
        "q'[n-1] + q[n]' + F[n]",
        "sum(q[s]*q[n-s], s, 0, n) + sum(2j*F[j], j, 0, n)",
        "log(q) = H[theta]",
        "E^2 + Gamma(n)*I",
        "diff(q0, f, 2) == q0**2",
        "chi = c + ...\n",
    ],
)
def test_plain_text_is_not_taken_for_code(text):
    assert read(text).notation == "text"


def test_a_power_of_a_power_needs_a_notation():
    with pytest.raises(InputError, match=r"could be \(a\^B\)\^c or a\^\(B\^c\)"):
        read("chi == a^B^c")
    assert read("a^B^c", notation="matlab").sides == read("(a^B)^c").sides
    assert read("a^B^c", notation="mathematica").sides == read("a^(B^c)").sides


@pytest.mark.parametrize(
    ("code", "names"),
    [
        (r"\[Sigma]'[x] == I Fr^2 Subscript[u, 0][x]", {r"\[Sigma]": "chi", "u": "q"}),
        ("sigma'[x] == I Fr^2 K[x]", {r"\sigma": "chi", "K": "q0"}),
        ("diff(sigma, x) == 1i*Fr.^2.*u0", {"sigma": "chi", "u0": "q0"}),
        ("dsigma = 1i*Fr.^2.*angle(x)", {"sigma": "chi", "angle": "q0"}),
    ],
)
def test_an_authors_names(code, names):
    assert read(code, names={**names, "Fr": "F0", "x": "f"}).sides == read("chi' = i*F0^2*q0").sides


@pytest.mark.parametrize(
    ("code", "remark"),
    [
        ("chi' = q0.^2", "not as MATLAB's transpose"),
        ("E == q0[f]", "not as Mathematica's constant"),
        ("0.123456`3", "rounded to its precision"),
    ],
)
def test_a_liberty_is_remarked_on(code, remark):
    (said,) = read(code).remarks
    assert remark in said


def test_a_decimal_keeps_its_digits():
    assert [str(read(code).as_typed[0]) for code in ("7.710*^-3", "vpa(0.250)")] == ["7.710e-3", "0.250"]


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("Sqrt[q0(f)]", r"the function q0\[f\] or the product q0\*f"),
        ("chi[f] == B\nQ[f] == c", "a second equation"),
        ("{chi[f] == B, Q[f] == c}", "a second equation"),
        ("chi = B.^2; Q = c", "a second equation"),
        ("chi = B.^2\nQ = c", "a second equation"),
        ("Integrate[q0[f], f]", "needs a range"),
        ("q0[f] /. f -> 0", "is not run"),
        ("q0[f] // Print", "may follow //"),
        ("BesselJ[0, q0[f]]", "unknown name 'BesselJ'"),
        ("q0[f] (* never", "never closed"),
        (r"\!\(\*FractionBox[\(1\), \(2\)]\)", "InputForm"),
        ("q0.' .* B", "a transpose"),
        ("2 q0.^2", "needs a sign between '2' and 'q0'"),
        ("q(1).^2", "the term q1 or the value of q at 1"),
        ("B.^-c.^2", "ambiguous"),
        ("equations.one.left = @(v) v.chi;", "right side"),
        ("sym('system(1)')", "only a number"),
        ("sp.Symbol('x')", "only a number"),
        ("Derivative[99][q0][f]", "limit of 12"),
        ("Sqrt[" * 60 + "B" + "]" * 60, f"limit of {limits.NESTING}"),
        ("Sqrt@" * 60 + "q0[f]", f"limit of {limits.NESTING}"),
        ("q0[f]" + "^B" * 60, f"limit of {limits.NESTING}"),
        ("q0" + ".^B" * 60, f"limit of {limits.NESTING}"),
    ],
)
def test_a_refusal_names_the_cause(code, cause):
    with pytest.raises(InputError, match=cause):
        read(code)
