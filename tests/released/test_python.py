"""A program written against a released Python interface keeps working. More may be added, and nothing taken away."""

import dataclasses
import inspect
import json
from pathlib import Path

import mpmath
import pytest
import sympy as sp

import asymkit

RELEASED = json.loads((Path(__file__).parent / "python.json").read_text())
EULER = [1, 1, 2, 6, 24, 120, 720, 5040, 40320, 362880, 3628800, 39916800]
AIRY = "eps*y' + y^2 = x"

RESULTS = {
    "analysis": lambda: asymkit.analyse(AIRY),
    "analysis.check": lambda: result("analysis").check,
    "analysis.late_term": lambda: result("analysis").late_terms[0],
    "branch": lambda: asymkit.branch(0.002, points=3),
    "claimable": asymkit.claimable,
    "complex_number": lambda: result("analysis").at,
    "constants": lambda: asymkit.constants(["F0", "gamma"], digits=5),
    "derivation": lambda: asymkit.derive("singulant"),
    "derivation.equation": lambda: result("derivation")["singulant"],
    "derivation.step": lambda: result("derivation").steps["singulant"],
    "equations": asymkit.Equations,
    "estimate": lambda: asymkit.borel_sum(EULER, -1),
    "full": lambda: asymkit.solve_full(0.002),
    "late_term": lambda: asymkit.fit_late_terms(EULER)[0],
    "model": lambda: asymkit.solve_model(0.002),
    "model.profile": lambda: result("model").profile,
    "real_number": lambda: result("constants").F0,
    "ripple_table": lambda: asymkit.ripple_table("model", [0.002], digits=2),
    "ripples": lambda: asymkit.ripples("model", 0.002, digits=2),
    "ripples.profile": lambda: result("ripples").profile,
    "series": lambda: asymkit.series(terms=4, bond=0.002, digits=4),
    "series.truncated": lambda: result("series").truncated,
    "stokes": lambda: asymkit.solve_stokes(digits=5),
    "stokes.profile": lambda: result("stokes").profile,
    "sweep": lambda: asymkit.sweep("model", 0.002),
    "verification": lambda: asymkit.verify(only="2.1b"),
    "verification.claim": lambda: result("verification").claims[0],
}
_computed = {}


def result(name):
    if name not in _computed:
        _computed[name] = RESULTS[name]()
    return _computed[name]


def spelled(default):
    if default is inspect.Parameter.empty:
        return "required"
    return "water" if default == asymkit.Equations() else repr(default)


def arguments(function):
    """The positional arguments in order and those that are only keywords, each with its default."""
    parameters = inspect.signature(function).parameters.values()
    positional = [[p.name, spelled(p.default)] for p in parameters if p.kind == p.POSITIONAL_OR_KEYWORD]
    keywords = {p.name: spelled(p.default) for p in parameters if p.kind == p.KEYWORD_ONLY}
    return positional, keywords


def test_names():
    assert set(RELEASED["names"]) <= set(asymkit.__all__) <= set(dir(asymkit))
    assert all(hasattr(asymkit, name) for name in RELEASED["names"])


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_signature(name):
    old_positional, old_keywords = RELEASED["signatures"][name]
    positional, keywords = arguments(getattr(asymkit, name))
    defaults = dict(positional) | keywords
    old_defaults = dict(old_positional) | old_keywords

    assert [argument for argument, _ in positional[: len(old_positional)]] == list(dict(old_positional))
    for argument, default in old_defaults.items():
        assert default in ("required", defaults[argument]), argument
    for argument in defaults.keys() - old_defaults.keys():
        assert defaults[argument] != "required", argument


@pytest.mark.parametrize("name", RELEASED["errors"])
def test_an_error_is_caught_by_the_same_handlers(name):
    bases, status = RELEASED["errors"][name]
    error = getattr(asymkit, name)
    assert set(bases) <= {base.__name__ for base in error.__mro__}
    assert getattr(error, "exit_status", None) == status


@pytest.mark.parametrize("name", RELEASED["attributes"])
def test_attributes_of_a_result(name):
    assert [attribute for attribute in RELEASED["attributes"][name] if not hasattr(result(name), attribute)] == []


def test_kinds_of_value():
    constants = result("constants")
    assert isinstance(constants.F0, mpmath.mpf)
    assert isinstance(result("analysis").at, mpmath.mpc)
    assert dict(constants) == {"F0": constants.F0, "gamma": constants.gamma}
    assert isinstance(result("analysis")["singulant"].sympy(), sp.Eq)
    assert asymkit.SweepInterrupted(result("sweep")).finished is result("sweep")


def test_equations_are_changed_by_substitution_or_replacement():
    water, B = asymkit.Equations(), sp.Symbol("B")
    doubled = dataclasses.replace(water, bernoulli=water.bernoulli.subs(B, 2 * B))
    assert {symbol.name for symbol in water.bernoulli.free_symbols} == {"F", "B", "q", "y", "theta'"}
    assert {symbol.name for symbol in water.boundary_integral.free_symbols} == {"q", "H"}
    assert asymkit.derive("singulant", equations=doubled)["singulant"].text() == "chi' = a*i*F0^2*q0/2"
