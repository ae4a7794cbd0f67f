from fractions import Fraction

import mpmath
import numpy as np
import pytest
from reference import SERIES, matches
from scipy.integrate import solve_ivp

import asymkit
from asymkit.asymptotics.late_orders import Q
from asymkit.numeric.kernels import Kernel
from asymkit.waves.equations import WATER
from asymkit.waves.parameters import select
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.theory.late_orders import divergence


@pytest.fixture(scope="module")
def full():
    return asymkit.series("full", 60, digits=22)


@pytest.fixture(scope="module")
def model():
    return asymkit.series("model", 60, digits=8, phi="0.3")


def covers(found, name, true):
    values = {**vars(found), **found.fitted}
    return abs(float(str(values[name])) - float(true)) <= values[f"{name}_error"]


@pytest.mark.slow
def test_reference_terms(full):
    for name, expected in SERIES.items():
        assert all(matches(value, wanted) for value, wanted in zip(getattr(full, name), expected, strict=False))


@pytest.mark.parametrize("count", [2, 3, 5])
@pytest.mark.slow
def test_the_truncated_series_approaches_the_solution_at_its_order(full, count):
    with mpmath.workdps(40):
        errors = [
            asymkit.solve_full(bond, digits=25).F - sum(f * mpmath.mpf(bond) ** n for n, f in enumerate(full.F[:count]))
            for bond in ("0.0002", "0.0001")
        ]
        assert float(mpmath.log(errors[0] / errors[1], 2)) == pytest.approx(count, abs=0.12)


@pytest.mark.slow
def test_the_models_series_approaches_the_models_solution(model):
    with mpmath.workdps(30):
        terms = [q * mpmath.mpf("0.0001") ** n for n, q in enumerate(model.q_trough)]
        assert float(
            (asymkit.solve_model("0.0001", digits=20).qbar_trough - sum(terms[2:4])) / terms[4]
        ) == pytest.approx(1, abs=0.06)


@pytest.mark.slow
def test_the_late_terms_give_chi_gamma_and_lambda_again(full, model):
    for found in (full, model):
        assert all(covers(found, name, found.matched[name]) for name in ("chi", "gamma", "Lambda"))
    assert full.fitted["Lambda_error"] < 1e-7
    assert model.fitted["Lambda_error"] < 1e-5


@pytest.mark.slow
def test_the_eigenvalue_diverges_with_twice_re_chi(full, model):
    for found in (full, model):
        assert covers(found, "Delta", found.matched["Delta"])
        assert found.Delta_error < 1e-4
    assert covers(full, "alpha", 0.6)


@pytest.mark.slow
def test_the_adjoint_problem_gives_the_models_alpha_and_delta(model):
    assert model.matched["alpha"] == Fraction(4, 5)
    assert covers(model, "alpha", 0.8)
    assert model.alpha_error < 5e-3
    assert covers(model, "delta", model.matched["delta"])
    assert model.delta_error < 1e-5


@pytest.mark.slow
def test_alpha_is_not_gamma_for_every_equation():
    half = asymkit.Equations(boundary_integral="log(q) = H/2")
    found = asymkit.series("model", 40, energy=0.3, digits=8, equations=half)
    assert (found.matched["gamma"], found.matched["alpha"]) == (1, Fraction(3, 2))
    assert covers(found, "alpha", 1.5)
    assert covers(found, "delta", found.matched["delta"])


@pytest.mark.slow
def test_delta_is_what_the_ripples_energy_predicts(full):
    step = Fraction(1, 10**5)
    above, below = (asymkit.constants("re_chi", energy=Fraction(2, 5) + s).re_chi for s in (step, -step))
    slope = (above - below) / float(2 * step) / 0.00184
    assert covers(full, "delta", -4 * np.pi * full.matched["Lambda"] ** 2 * slope / full.F[0])


@pytest.mark.slow
def test_the_models_terms_hold_the_induced_eigenfunction(model):
    """Away from the crest q_n/F_n solves the equation before (5.11)."""
    system, x = cold_start(select(None, None))
    equation = divergence(WATER).induced
    rate = Kernel([-equation.subs(Q.prime(), 0) / equation.diff(Q.prime())])

    def slope(phi, value):
        w, ahead, behind = system.grid.evaluate(x, np.array([phi, phi + 1e-5, phi - 1e-5]))
        q = np.exp(w.real)
        known = {"q0": q, "q0'": q * (ahead - behind).real / 2e-5, "theta0": w.imag, "F0": x[0], "delta": 1, "Q": value}
        return rate({s: known[s.name] for s in rate.symbols})[0]

    # The homogeneous part is not given by (5.11), so the trough supplies it.
    trough = float(model.q_trough[-1] / model.F[-1])
    inside, crest = solve_ivp(slope, (0.5, 0), [trough + 0j], t_eval=(0.3, 0), rtol=1e-10, atol=1e-12).y[0]
    computed = complex(model.q[-1] / model.F[-1], -model.theta[-1] * model.q[0] / model.F[-1])
    assert computed == pytest.approx(inside, rel=0.01)
    # (5.11) would have it vanish at the crest, and continuity there would have it real.
    assert abs(crest.imag) > 1


def test_theta_is_odd_and_q_even_in_phi():
    right, left, trough = (asymkit.series(terms=4, phi=phi, digits=12) for phi in ("0.2", "-0.2", "0.5"))
    assert list(map(str, right.q)) == list(map(str, left.q))
    assert all(abs(a + b) < 1e-9 * abs(a) for a, b in zip(right.theta, left.theta, strict=True))
    assert trough.q == trough.q_trough
    assert not any(trough.theta)


@pytest.mark.slow
def test_optimal_truncation():
    found = asymkit.series(terms=26, bond=0.00079, digits=20)
    truncated = found.truncated
    assert abs(truncated.least_term_F - float(found.matched["Delta"]) / 0.00079) < 2
    least = truncated.rows[truncated.least_term_F]
    assert abs(least["remainder_F"]) < 3 * abs(least["term_F"])
    assert matches(least["remainder_trough"], "-1.319e-3")
    assert abs(truncated.borel_F.value - truncated.F) < 1e-6


def test_few_terms_give_no_fit(cli):
    result = cli("series", "--terms", 5, "--json")
    assert len(result["F"]) == 5
    assert [result[name] for name in ("Delta", "alpha", "delta")] == [None] * 3


@pytest.mark.slow
def test_late_terms_are_fitted_when_no_power_of_one_over_n_is_left_out():
    changed = asymkit.Equations("F^2*(q^2 - 1)/2 + y - B*q*theta'*cos(theta)")
    found = asymkit.series("full", 20, energy=0.3, digits=4, equations=changed)
    low, high = found.bounds["chi"]
    assert float(low) < float(found.matched["chi"]) < float(high)
