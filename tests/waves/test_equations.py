import math
from dataclasses import replace

import numpy as np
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


@pytest.mark.slow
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


HALF = asymkit.Equations(boundary_integral="log(q) = H/2")
BERNOULLI = "F^2*(q^2 - 1)/2 + y - B*q*theta'"


def between_resonances(equations, energy, chi_over_bond):
    """The Bond number with |sin G| = 1 at which Re χ/B is nearest to this."""
    found = asymkit.constants(["re_chi", "G0", "G1"], energy=energy, equations=equations, digits=8)
    chi, G0, G1 = map(float, found.values())
    count = round((G1 * chi_over_bond / chi - G0) / math.pi)
    return f"{G1 / (G0 + (count + 0.5) * math.pi):.6g}"


@pytest.mark.parametrize("c", [sp.S.Half, sp.Rational(9, 10), sp.Integer(2)])
def test_another_boundary_integral_goes_through_the_derivation(c):
    derived = asymkit.derive(equations=replace(WATER, boundary_integral=sp.log(Jet("q")) - c * Jet("H")))
    # F² q² q' balances sin θ ~ q^(-1/c).
    assert derived["exponent"].right == c / (3 * c + 1)
    assert derived["singulant"].right == c * asymkit.derive("singulant")["singulant"].right
    assert derived["dispersion"].right == asymkit.derive("governing")["dispersion"].right / c


@pytest.mark.parametrize(
    ("changed", "energy", "problem"),
    [
        ({"boundary_integral": "log(q) = H/2"}, 0.4, "full"),
        ({"boundary_integral": "log(q) = H/2"}, 0.4, "model"),
        ({"boundary_integral": "q = exp(2*H)"}, 0.08, "full"),
        ({"boundary_integral": "log(q) = 0.9*H"}, 0.3, "full"),
        ({"bernoulli": BERNOULLI + " + B^2*(q*theta')^2"}, 0.3, "full"),
        ({"bernoulli": "F^2*(q^3 - 1)/3 + y - B*q*theta'"}, 0.1, "full"),
        ({"bernoulli": "F^2*(q^2 - 1)/2 + y - 2*B*q*theta'/(1 + q)"}, 0.1, "full"),
        ({"energy": "y^2*cos(theta)/q"}, 0.3, "model"),
        ({"energy": "tan(theta)^2/50"}, 0.1, "full"),
    ],
    ids=str,
)
@pytest.mark.slow
def test_the_predicted_ripple_is_the_one_in_the_solution(changed, energy, problem):
    equations = asymkit.Equations(**changed)
    bond = between_resonances(equations, energy, 13)
    found = asymkit.ripples(problem, bond, energy=energy, equations=equations, digits=3)
    assert float(found.corrected / found.measured) == pytest.approx(1, abs=0.01)
    assert found.warnings == ()


@pytest.mark.slow
def test_the_late_terms_of_another_boundary_integral_give_its_constants_again():
    found = asymkit.series("full", 40, digits=8, equations=HALF)
    # Forty terms with these slow corrections cannot rule out a logarithm, so γ has wide bounds.
    for name, width in (("chi", 0.002), ("gamma", 0.15), ("Lambda", 0.03)):
        low, high = map(float, found.bounds[name])
        assert low < found.matched[name] < high
        assert high - low < width * abs(found.matched[name])
    # Water's argument would give α = 2γ - 1 = 1, which these terms refute.
    assert found.bounds["alpha"][0] > 1.5
    assert (found.matched["alpha"], found.delta) == (None, None)


def test_a_solution_obeys_the_changed_equations():
    wave = asymkit.solve_full(0.004, equations=HALF)
    q, theta, y = (values[:-1] for values in (wave.profile.q, wave.profile.theta, wave.profile.y))
    k = np.fft.fftfreq(len(q), 1 / len(q))

    def multiplied(values, symbol):
        return np.fft.ifft(symbol * np.fft.fft(values)).real

    assert np.log(q) == pytest.approx(multiplied(theta, 1j * np.sign(k)) / 2, abs=1e-12)
    assert multiplied(y, 2j * np.pi * k) == pytest.approx(np.sin(theta) / q, abs=1e-8)


def test_an_exact_solution():
    # With log q = H/3, exp(H + iθ) - 1 is one Fourier mode, and F does not depend on the amplitude.
    for steepness in (0.01, 0.1, 0.2):
        wave = asymkit.solve_stokes(steepness=steepness, equations=asymkit.Equations(boundary_integral="3*log(q) = H"))
        assert float(wave.F) ** 2 == pytest.approx(3 / (2 * math.pi), rel=1e-13)


def test_the_limits_of_water_are_not_those_of_other_equations():
    assert float(asymkit.solve_stokes(steepness=0.15, equations=HALF).steepness) == pytest.approx(0.15)
    twice = asymkit.Equations(boundary_integral="log(q) = 2*H")
    for wave in ({"steepness": 0.1}, {"energy": 0.4}):
        with pytest.raises(asymkit.InputError, match="were followed up to"):
            asymkit.constants("lambda_ratio", **wave, equations=twice)


@pytest.mark.slow
def test_a_ripple_that_contradicts_its_prediction_is_warned_of():
    bending = asymkit.Equations(energy="y^2 + B*theta''^2/1000")
    found = asymkit.ripples("full", between_resonances(bending, 0.3, 9), energy=0.3, equations=bending, digits=2)
    assert "does not bear out" in found.warnings[-1]


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"bernoulli": BERNOULLI + " + B^2*q*q'"}, "reflected in its crest"),
        ({"energy": "y^2 + theta"}, "reflected in its crest"),
        ({"bernoulli": WATER.bernoulli * sp.Symbol("g")}, "holds g, which has no value"),
        ({"bernoulli": WATER.bernoulli + sp.Abs(Jet("theta"))}, "Abs is not supported"),
        ({"bernoulli": BERNOULLI + " + i*B*q"}, "must be real"),
        ({"bernoulli": BERNOULLI + " + sqrt(B)"}, "polynomial in B"),
        ({"bernoulli": BERNOULLI + " + y^2"}, "linear in the elevation"),
        ({"bernoulli": "F^2*(q^2 - 1)/2 + y"}, "regular perturbation"),
        ({"bernoulli": "F^2*(q^2 - 1)/2 - y - B*q*theta'"}, "no small wave"),
        ({"bernoulli": "F^2*(q^2 - 1)/2 + y + B*q*theta'"}, "no Stokes line"),
        ({"bernoulli": BERNOULLI + " + B^3*q*(q*(q*theta')')'"}, "3 roots"),
        ({"bernoulli": BERNOULLI + " - q*theta'/100"}, "first order"),
        ({"bernoulli": "F^2*log(q) + y - B*q*theta'"}, "resonant"),
        ({"bernoulli": "2*q^"}, "`bernoulli`: column 5"),
        ({"bernoulli": None}, "SymPy expression or text"),
        ({"boundary_integral": "log(q) + H"}, "positive fraction c"),
        ({"boundary_integral": "log(q) - H - B*H^2"}, "positive fraction c"),
        ({"energy": "-y^2"}, "must be positive"),
        ({"energy": "1 + y^2"}, "zero for a flat surface"),
        ({"energy": "B*(1/q - 1)"}, "zero for a flat surface and not for a wave"),
        ({"energy_unit": -1}, "positive number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_followed_is_refused_by_name(changed, message):
    with pytest.raises(asymkit.InputError, match=message):
        asymkit.constants(energy=0.1, digits=4, equations=asymkit.Equations(**changed))


def test_symbols_are_known_by_name_and_floats_are_exact():
    q, H = sp.symbols("q H")
    typed = asymkit.Equations(boundary_integral=sp.Eq(sp.log(q), 0.5 * H), energy_unit=0.00184)
    assert asymkit.solve_stokes(equations=typed).to_dict() == asymkit.solve_stokes(equations=HALF).to_dict()


@pytest.mark.slow
def test_every_result_records_what_was_changed_in_a_form_that_reads_back(tmp_path):
    results = [
        asymkit.derive("singulant", equations=HALF),
        asymkit.constants("F0", equations=HALF),
        asymkit.solve_stokes(equations=HALF),
        asymkit.solve_model(0.004, equations=HALF),
        asymkit.solve_full(0.004, equations=HALF),
        asymkit.sweep("model", 0.004, equations=HALF),
        asymkit.branch(0.004, points=1, equations=HALF),
        asymkit.series(terms=3, digits=3, equations=HALF),
        asymkit.ripples("full", 0.004, digits=2, equations=HALF),
        asymkit.ripple_table("model", [0.004], digits=2, equations=HALF),
    ]
    recorded = {"boundary_integral": "log(q) - H/2"}
    assert [result.to_dict()["inputs"]["equations"] for result in results] == [recorded] * len(results)
    assert asymkit.solve_stokes(equations=asymkit.Equations(**recorded)).F == results[2].F
    assert "log(q) - H/2" in asymkit.save(results[2], tmp_path / "wave.csv").read_text()
    assert "equations" not in asymkit.solve_stokes(equations=asymkit.Equations()).inputs
