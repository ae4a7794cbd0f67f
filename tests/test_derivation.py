import importlib.util
import shutil
import subprocess
from dataclasses import replace

import pytest
import sympy as sp
from reference import INNER_SERIES, matches

import asymkit
from asymkit.checking.waves import waves
from asymkit.symbolic.jets import Jet
from asymkit.symbolic.parser import parse_sides
from asymkit.symbolic.statements import statements_of

B = sp.Symbol("B")
WATER = asymkit.Equations()
DOUBLED = replace(WATER, bernoulli=WATER.bernoulli.subs(B, 2 * B), energy=WATER.energy.subs(B, 2 * B))


@pytest.mark.parametrize("number", ["3.2a", "3.2b", "3.4a", "5.2b", "5.4a", "5.4b", "B.2", "B.4", "B.5"])
def test_the_derived_equations_are_the_printed_ones(number):
    assert asymkit.verify(only=number).claims[0].verdict == "agrees"


def test_the_inner_equation_is_the_printed_one_term_by_term():
    z, U = sp.Symbol("z"), Jet("U")
    r = sp.Rational
    printed = (1 / (2 * z) - r(5, 6)) * U.prime(2) + (-r(17, 10) / z**2 + r(23, 6) / z - r(5, 6)) * U.prime()
    printed += (r(117, 50) / z**3 - r(57, 10) / z**2 + 1 / z) * U - 1 / z
    assert sp.expand(asymkit.derive("inner")["inner"].expression - printed) == 0


@pytest.mark.parametrize("order", INNER_SERIES)
def test_inner_series(order, cli):
    found, expected = (cli("derive", "recurrence", "--order", order, "--json")["recurrence"], INNER_SERIES[order])
    assert found["leading"] == expected["leading"]
    assert found["terms"][: len(expected["terms"])] == expected["terms"]


@pytest.mark.parametrize("order", range(2, 7))
def test_with_the_whole_forcing_the_first_inner_coefficient_is_the_full_problems(order):
    from asymkit.waves.singularity import full_inner

    step = asymkit.derive("recurrence", order=order, whole_forcing=True).steps["recurrence"]
    assert step.values["leading"] == full_inner(WATER).terms(order + 1)[order]


def test_more_orders_in_the_coefficients_change_only_later_inner_terms():
    plain, wider = (asymkit.derive("recurrence", order=4, extra_orders=k).steps["recurrence"].values for k in (0, 6))
    assert plain["leading"] == wider["leading"]
    assert plain["terms"][1] != wider["terms"][1]


def test_doubling_the_surface_tension_changes_the_equations():
    derived = asymkit.derive(["singulant", "model", "recurrence"], equations=DOUBLED)
    assert derived["singulant"].text() == "chi' = a*i*F0^2*q0/2"
    assert derived["model_forcing"].text() == "R = -2*B^2*q0^2*theta1''"
    assert derived["recurrence"].text() == asymkit.derive("recurrence")["recurrence"].text()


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
    from asymkit.waves.singularity import local

    assert local(WATER).power == sp.Rational(1, 4)
    assert local(cubic).power == sp.Rational(1, 5)


@pytest.mark.parametrize(
    "settings", [{"order": 2}, {"order": "full"}, {"order": 7, "whole_forcing": True, "extra_orders": 4}]
)
def test_printed_text_parses_back_to_the_same_equation(settings):
    subject = waves(settings)
    for name, statement in subject.statements.items():
        left, right = parse_sides(statement.text(), subject.vocabulary(name))
        difference = left - right - statement.expression
        assert difference == 0 or sp.expand(difference) == 0, name


def test_python_output_can_be_imported(tmp_path):
    derivation = asymkit.derive(order=6)
    (tmp_path / "derived.py").write_text(derivation.python())
    specification = importlib.util.spec_from_file_location("derived", tmp_path / "derived.py")
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    for name, statement in statements_of(derivation.steps.values()).items():
        built, expected = module.equations[name], statement.sympy()
        assert sp.expand(built.lhs - built.rhs - expected.lhs + expected.rhs) == 0, name


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX Live")
@pytest.mark.parametrize(
    "make",
    [
        lambda: asymkit.derive(order=2),
        lambda: asymkit.derive(order="full"),
        lambda: asymkit.derive(order=12, whole_forcing=True, extra_orders=3),
        lambda: asymkit.analyse(
            {"equation": "eps*my_y' + my_y^2 = 1 + x^2", "title": r"\input{x} 50% $&#_^~ é"}, digits=60
        ),
    ],
)
def test_latex_compiles_and_fits_the_page(make, tmp_path):
    (tmp_path / "derived.tex").write_text(make().latex())
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "derived.tex"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert run.returncode == 0, run.stdout[-1500:]
    assert "Overfull \\hbox" not in run.stdout


def test_results_render_in_jupyter():
    derivation = asymkit.derive("singulant")
    assert r"\chi' = a \mathrm{i} F_{0}^{2} q_{0}" in derivation["singulant"]._repr_latex_()
    assert derivation["singulant"]._repr_latex_() in derivation._repr_markdown_()
