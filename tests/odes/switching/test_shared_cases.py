"""The switched term against values from an independent integration of each equation."""

import pytest

FORCED_KDV = "eps^2*u'' + u - eps^2*u^2 = sech(x)^2"
AKYLAS_YANG = "eps^2*u'' + u - eps*u^2 = sech(x)"

# At x = 3, for each ε: the switched term and its envelope.
KNOWN = {
    FORCED_KDV: {"0.1": (-1.4757178455745e-4, 1.4778966965792e-4), "0.05": (-2.2868858360723e-11, 8.9001564430277e-11)},
    AKYLAS_YANG: {"0.1": (-2.4814954638459e-5, 3.7579839357998e-4), "0.05": (2.0782754718424e-10, 2.1930187814498e-10)},
}


def test_one_value_of_eps_gives_the_crossings_and_the_term_three_ways(cli):
    found = cli("analyse", "eps^2*u'' + u = sech(x)", "--at", 3, "--eps", 0.1, "--digits", 10, "--json")
    assert found["crossings"] == ["0"]
    assert [found["switched"][key] for key in ("leading", "corrected", "measured")] == ["-9.355541821e-6"] * 3
    assert found["switched"]["amplitude"] == "9.468868802e-6"
    assert found["warnings"] == []


@pytest.mark.slow
@pytest.mark.parametrize("equation", KNOWN)
def test_the_corrected_term_of_a_nonlinear_equation_is_within_its_estimated_error(cli, equation):
    found = cli("analyse", equation, "--at", 3, "--eps", "0.1,0.05", "--digits", 12, "--json")
    for row in found["rows"]:
        switched, amplitude = KNOWN[equation][row["eps"]]
        assert float(row["measured"]) == pytest.approx(switched, rel=1e-11, abs=0)
        assert abs(float(row["corrected"]) - switched) < float(row["error"]) + 1e-11 * amplitude
    assert float(found["rows"][-1]["error"]) < 1e-6 * amplitude
    assert float(found["rows"][-1]["amplitude"]) == pytest.approx(amplitude, rel=1e-3, abs=0)
