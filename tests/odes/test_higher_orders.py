"""The corrections to an ODE's late terms: against exact expansions and true terms, and the rate at which they help."""

from fractions import Fraction
from functools import cache

import flint
import mpmath as mp
import pytest

import asymkit
from asymkit.numeric.precision import to_mp
from asymkit.odes.outer import Outer
from asymkit.odes.posing import pose
from asymkit.odes.true_terms import true_terms

CUBIC = ("eps*y' + y^3 = x*(1 + x/4)", "(x*(1 + x/4))^(1/3)", "1/2")
AIRY = ("eps*y' + y^2 = x", "sqrt(x)", 1)
PAINLEVE = ("eps^2*u''/6 = u^2 - x", "sqrt(x)", 1)
FORCED_KDV = ("eps^2*u'' + u - eps^2*u^2 = sech(x)^2", "sech(x)^2", "1/2")
AKYLAS_YANG = ("eps^2*u'' + u - eps*u^2 = sech(x)", "sech(x)", "1/2")
HULL = ("phi - x/(x + 1) + i*eps*sqrt(x/(x + 1))*phi*phi' = 0", "x/(x + 1)", 1)


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.fixture(autouse=True)
def _precision():
    with mp.workdps(40):
        yield


@cache
def analysed(equation, leading, at, most=3, digits=12):
    return asymkit.analyse(equation, leading, at=at, digits=digits, corrections=most, check_terms=20)


def predicted(analysis, n, most):
    """As the manual defines it, with mpmath's own derivative in γ."""
    total = 0
    for entry in analysis.late_terms:

        def form(gamma, chi=entry.chi):
            return mp.gamma(n + gamma) / chi ** (n + gamma)

        gamma = mp.mpmathify(entry.gamma_exact)
        total += entry.prefactor * form(gamma)
        for part in entry.corrections:
            if part.power <= most:
                total += part.coefficient * mp.diff(form, gamma - mp.mpmathify(part.power), part.log)
    return total


def terms_of(equation, leading, at, last):
    return [to_mp(term) for term in true_terms(Outer(pose(equation, leading=leading, at=at)), last)]


def forms(entry):
    return [(str(part.power), part.log) for part in entry.corrections]


@pytest.mark.parametrize(
    ("problem", "true"),
    [
        (CUBIC, "-2.403041874029693790202851e+223"),
        (AIRY, "-1.800494673905275222290232e+181"),
        slow(PAINLEVE, "-7.580874940889113403475114e+141"),
        slow(FORCED_KDV, "8.227488302708483753524425e+174"),
        slow(AKYLAS_YANG, "8.344151797503624581751106e+174"),
    ],
)
def test_the_term_of_order_120(problem, true):
    errors = [abs(predicted(analysed(*problem), 120, most) / mp.mpf(true) - 1) for most in (0, 3)]
    assert errors[0] > 1e-3
    assert errors[1] < 1e-5


def test_the_powers_are_sums_of_three_fifths_and_one():
    (entry,) = analysed(*CUBIC).late_terms
    powers = ["3/5", "1", "6/5", "8/5", "9/5", "2", "11/5", "12/5", "13/5", "14/5"]
    assert forms(entry) == [*((power, 0) for power in powers), ("3", 1), ("3", 0)]


@pytest.mark.parametrize("problem", [AIRY, slow(PAINLEVE)])
def test_with_each_power_the_error_falls_as_the_next(problem):
    true = terms_of(*problem, 100)
    for most in range(4):
        early, late = (abs(predicted(analysed(*problem), n, most) / true[n] - 1) for n in (50, 100))
        assert mp.log(early / late, 2) == pytest.approx(most + 1, abs=0.3)


@pytest.mark.slow
@pytest.mark.parametrize(("problem", "most"), [(CUBIC, 3), (HULL, 2), (AKYLAS_YANG, 3)])
def test_close_powers_and_logarithms_fall_as_the_next(problem, most):
    """Where powers are close, the next few act together. They must leave a tenth of the error at most."""
    analysis = analysed(*problem, most + 2, 10)
    true = terms_of(*problem, 120)[120]
    powers = {part.power for entry in analysis.late_terms for part in entry.corrections if part.power <= most}
    for power in powers:
        error = true - predicted(analysis, 120, power)
        assert abs(true - predicted(analysis, 120, power + 2)) < abs(error) / 10


def test_airy_has_the_coefficients_of_its_own_expansion():
    """The exponential is the jump in ε Bi'/Bi, which is 1/Bi² by the Wronskian."""
    (entry,) = analysed(*AIRY).late_terms
    u = [1, mp.mpf(5) / 72, mp.mpf(385) / 10368, mp.mpf(85085) / 2239488]
    expected = mp.taylor(lambda eps: sum(c * (1.5 * eps) ** k for k, c in enumerate(u)) ** -2, 0, 3)
    assert [part.power for part in entry.corrections] == [1, 2, 3]
    for part in entry.corrections:
        assert abs(part.coefficient * -mp.pi / expected[int(part.power)] - 1) < 1e-11


@pytest.mark.parametrize("equation", ["eps*u' + u = x^(3/2)*exp(x)", slow("eps*u'' + u' = sqrt(x)*(x + 3/2)*exp(x)")])
def test_a_forcing_gives_darboux_series_whatever_the_constants(equation):
    """uₙ = (-d/dx)ⁿ u₀, and each xᵃ in u₀ gives Γ(n - a)/(Γ(-a) x^(n - a))."""
    (entry,) = analysed(equation, "x^(3/2)*exp(x)", 2).late_terms
    assert forms(entry) == [("1", 0), ("2", 0), ("3", 0)]
    for k, part in enumerate(entry.corrections, 1):
        assert abs(part.coefficient * mp.gamma(-1.5 - k) * mp.factorial(k) - 1) < 1e-11


def test_exact_terms_have_no_corrections():
    analysis = analysed("eps*u' + u = 1/x", "1/x", 1)
    assert analysis.late_terms[0].corrections == ()
    assert "They are all zero." in analysis.text()


def solitary_wave(count):
    """u₀, u₂, ... of ε² u⁗ + u'' + 3u² = (4 + 16ε²) u, as polynomials in s = sech² x. They are even, and decay."""
    s = flint.fmpq_poly([0, 1])

    def second(u):
        return 4 * s**2 * (1 - s) * u.derivative().derivative() + (4 * s - 6 * s**2) * u.derivative()

    terms = [2 * s]
    for m in range(1, count):
        left_over = second(second(terms[-1])) - 16 * terms[-1] + 3 * sum(terms[k] * terms[m - k] for k in range(1, m))
        u = 0 * s
        for k in range(m + 1, 0, -1):
            image = second(s**k) + (12 * s - 4) * s**k
            coefficient = -left_over[k + 1] / image[k + 1]
            u += coefficient * s**k
            left_over += coefficient * image
        assert left_over == 0
        terms.append(u)
    return terms


@pytest.mark.slow
def test_a_solitary_wave_has_the_corrections_of_its_even_terms():
    analysis = analysed("eps^2*u'''' + u'' + 3*u^2 = (4 + 16*eps^2)*u", "2*sech(x)^2", "log(2)", 3, 8)
    value = solitary_wave(81)[80](flint.fmpq(16, 25))
    errors = [abs(predicted(analysis, 160, most) * int(value.q) / int(value.p) - 1) for most in range(4)]
    assert errors == sorted(errors, reverse=True)
    assert errors[-1] < 1e-5 < 1e-3 < errors[0]
    assert "symmetry of u0" in analysis.text()


@pytest.mark.slow
def test_a_front_has_the_same_corrections_wherever_it_stands():
    equation = "eps^2*u''' + u' = 1 - u^2"
    here, there = (analysed(equation, f"tanh(x - {c})", c + 1, 2, 8).late_terms[0] for c in (0, 3))
    assert forms(here) == [("1", 0), ("2", 0)]
    for first, second in zip(here.corrections, there.corrections, strict=True):
        assert abs(first.coefficient / second.coefficient - 1) < 1e-7


def test_constants_that_nothing_fixes_are_refused():
    with pytest.raises(asymkit.UnsupportedError, match="constants of integration, which no symmetry fixes"):
        analysed("eps*u'' + u' + u^2 = x + 1/(2*sqrt(x))", "sqrt(x)", 1, 3, 6)


def test_the_command_gives_each_with_its_power_and_log(cli):
    found = cli("analyse", AIRY[0], "--leading", "sqrt(x)", "--digits", "8", "--corrections", "5/2", "--json")
    (entry,) = found["late_terms"]
    assert entry["route"] == "matched"
    assert [(part["power"], part["log"]) for part in entry["corrections"]] == [("1", 0), ("2", 0)]
    assert entry["corrections"][0]["coefficient"]["re"] == mp.nstr(5 / (24 * mp.pi), 8, strip_zeros=False)
    differences = [float(row["difference"]) for row in found["check"]["corrected"]]
    assert differences[2] < differences[1] / 10 < differences[0] / 100


@pytest.mark.parametrize("most", [-1, 13, Fraction(25, 2), "many"])
def test_a_power_past_the_limit_is_refused(most):
    with pytest.raises(asymkit.InputError, match="corrections"):
        asymkit.analyse(AIRY[0], corrections=most)


@pytest.mark.slow
def test_a_tiny_correction_keeps_its_digits():
    """With x/4000 for x/4, the fifth correction from that term is smaller by 1000⁵."""
    plain, tiny = (
        analysed(f"eps*y' + y^3 = x*(1 + x/{k})", f"(x*(1 + x/{k}))^(1/3)", at, 3, 6).late_terms[0]
        for k, at in ((4, "1/1000"), (4000, 1))
    )
    assert forms(tiny) == forms(plain)
    # x → 1000 x takes one problem to the other, with y → 10 y and ε → 10⁵ ε.
    ratio = tiny.corrections[-2].coefficient / plain.corrections[-2].coefficient
    assert abs(ratio / mp.mpf("1e-13") - 1) < 1e-5
