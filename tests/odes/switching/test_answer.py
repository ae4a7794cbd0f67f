"""`analyse --eps`, on each way in which Stokes lines may meet the axis."""

import pickle

import mpmath as mp
import pytest
import sympy as sp

import asymkit

OSCILLATOR = "eps^2*u'' + u = sech(x)"
THREE_WAYS = ("leading", "corrected", "measured")


@pytest.mark.slow
def test_two_crossings_add_their_terms_on_whichever_side_the_point_lies():
    found = asymkit.analyse("eps^2*u'' + u = 1/(1 + (x - 1)^2) + 2/(1 + (x + 2)^2)", at=0.5, eps=0.1, digits=8)
    assert list(map(float, found.crossings)) == [-2, 1]
    exact = 10 * mp.pi * mp.exp(-10) * (mp.sin(-5) + 2 * mp.sin(25))
    assert all(abs(found.switched[key] / exact - 1) < 1e-7 for key in THREE_WAYS)


def test_eulers_line_runs_along_the_axis():
    found = asymkit.analyse("eps*u' + u = 1/x", eps=0.1, digits=8)
    assert found.crossings == ()
    assert all(abs(found.switched[key] / (-20j * mp.pi * mp.exp(-10)) - 1) < 1e-7 for key in THREE_WAYS)
    assert str(found["switched_term"]) == "u_switched = -2*pi*i*exp(-x/eps)/eps"


def test_where_no_line_meets_the_axis_nothing_is_switched():
    found = asymkit.analyse("eps*u' + u = 1/(1 + x^2)", at=2, eps=0.1, digits=6)
    assert (found.crossings, found.switched["corrected"], found.switched["measured"]) == ((), 0, None)
    assert "No active Stokes line meets the real axis" in found.warnings[0]


@pytest.mark.slow
def test_the_formula_in_real_form_gives_the_leading_value():
    found = asymkit.analyse("eps^2*u'' + eps*u'/5 + u = sech(x)", at=1, eps=0.1, digits=10)
    for name in ("switched_term", "switched_value"):
        formula = found[name].right
        assert not formula.has(sp.I)
        values = {symbol: {"x": 1, "eps": sp.Rational(1, 10)}[symbol.name] for symbol in formula.free_symbols}
        assert float(formula.subs(values)) == pytest.approx(float(found.switched["leading"]), rel=1e-7, abs=0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("equation", "leading", "at", "eps", "tolerance"),
    [
        ("eps*y' + y^3 = x*(1 + x/4)", "(x*(1 + x/4))^(1/3)", 0.5, 0.03, 1e-5),
        ("eps^2*u'' + u - eps*u^2 = tanh(x)", None, -2, 0.05, 1e-6),
        ("eps^2*u'' + (1 + x^2/4)*u = 1/(1 + x^2)", None, 2, 0.05, 1e-7),
        ("i*eps*y' + y^2 = 1 + x^2", "sqrt(1 + x^2)", 1, 0.1, 1e-4),
        ("eps^2*u''' + u' = cos(u)", "2*atan(tanh(x/2))", 1, 0.05, 1e-6),
    ],
)
def test_the_two_routes_agree(equation, leading, at, eps, tolerance):
    found = asymkit.analyse(equation, leading, at=at, eps=eps, digits=8)
    row = found.switched
    assert abs(row["corrected"] - row["measured"]) < tolerance * row["amplitude"]
    assert abs(row["leading"] - row["measured"]) > 100 * tolerance * row["amplitude"]
    assert not any("DISAGREE" in warning for warning in found.warnings)


def test_a_list_gives_a_table_and_warns_where_eps_is_too_large_or_too_small(tmp_path):
    found = asymkit.analyse(OSCILLATOR, at=1, eps=[1, 0.1, 0.001], digits=6)
    large, middling, small = found.switched
    assert [str(row["eps"]) for row in found.switched] == ["1", "0.1", "0.001"]
    assert middling["corrected"] == pytest.approx(middling["measured"], rel=1e-5)
    assert large["error"] > 0.01 * large["amplitude"]
    assert small["measured"] is None
    assert abs(small["corrected"] / (1000 * mp.pi * mp.sech(500 * mp.pi) * mp.sin(1000)) - 1) < 1e-5
    assert any("At eps = 1, eps is too large" in warning for warning in found.warnings)
    assert any("no measured value at eps = 0.001" in warning for warning in found.warnings)
    assert "eps,leading,corrected,measured" in asymkit.save(found, tmp_path / "rows.csv").read_text()
    assert pickle.loads(pickle.dumps(found)).to_dict() == found.to_dict()


@pytest.mark.parametrize(
    ("eps", "cause"),
    [
        ("0", "must be positive"),
        ("1e-9", "from 0.001 to 100"),
        ("0,05", "eps"),
        ("small", "eps"),
        (",".join(f"1/{n}" for n in range(10, 70)), "at most 50"),
    ],
)
def test_a_bad_eps_is_refused_by_name(cli, eps, cause):
    assert cause in cli("analyse", OSCILLATOR, "--eps", eps, status=2)
