"""The example files against constants that were computed independently, or are known in closed form."""

import mpmath as mp
import pytest

import asymkit


@pytest.fixture(autouse=True)
def _precision():
    with mp.workdps(40):
        yield


@pytest.fixture
def example(root):
    def run(name, **choices):
        found = asymkit.analyse(root / "examples" / f"{name}.toml", digits=18, **choices)
        assert found.check.status == "converging"
        return found

    return run


def close(value, expected, digits=17):
    return abs(value - mp.mpmathify(expected)) < abs(mp.mpmathify(expected)) * 10.0**-digits


def predicted(analysis, n):
    return sum(e.prefactor * mp.gamma(n + e.gamma) / e.chi ** (n + e.gamma) for e in analysis.late_terms)


def test_euler(example):
    assert close(predicted(example("euler", at=3), 10), mp.factorial(10) / 3**11, 16)


def test_airy(example):
    (entry,) = example("airy", at=2).late_terms
    assert entry.gamma_exact == 0
    assert close(entry.chi, 4 * mp.sqrt(8) / 3)
    assert close(entry.prefactor, -mp.sqrt(2) / mp.pi)


@pytest.mark.parametrize("name", ["painleve1", "painleve2"])
def test_painleve(example, name):
    x, found = mp.mpf(2), example(name, at=2)
    chi, amplitude = {
        "painleve1": (8 * mp.sqrt(3) / 5 * x**1.25, -mp.root(3, 4) / (2 * mp.pi**1.5) * x**-0.125),
        "painleve2": (4 * x**1.5 / 3, -1 / (mp.sqrt(2) * mp.pi**1.5) * x**-0.25),
    }[name]
    assert close(predicted(found, 10), amplitude * mp.gamma(9.5) / chi**9.5, 16)
    assert abs(predicted(found, 11)) < 1e-15 * abs(predicted(found, 10))


@pytest.mark.parametrize(("name", "constant"), [("kdv5", "19.96894735876096"), ("forced_kdv", "1.558823003365766")])
def test_kdv(example, name, constant):
    t, m = 1 - 0.5j * mp.pi, 7
    expected = 2 * ((-1) ** (m + 1) * mp.mpf(constant) * mp.gamma(2 * m + 2) / t ** (2 * m + 2)).real
    assert close(predicted(example(name), 2 * m), expected, 15)


def test_akylas_yang(example):
    entry = example("akylas_yang").late_terms[0]
    assert entry.gamma_exact == 2
    assert close(entry.limit, "0.943160444038671", 15)
    # Q' = i sech(x) Q, and |Q| is constant on the real axis at twice its inner size.
    assert close(abs(entry.prefactor), 2 * mp.mpf("0.943160444038671"), 15)


@pytest.mark.slow
def test_crystal_growth(example):
    found = example("crystal_growth")
    assert [entry.gamma_exact for entry in found.late_terms] == [0.5] * 4
    assert all(close(2 * abs(entry.limit), "1.349452226416182", 15) for entry in found.late_terms)
    assert close(2 * abs(found.late_terms[0].prefactor), mp.mpf("1.349452226416182") * mp.sqrt(mp.cosh(1)), 15)


@pytest.mark.parametrize(
    ("sigma", "gamma", "constant"), [("1/2", "6/5", "0.389363747416961"), ("1/3", "1", "0.351298989145915")]
)
@pytest.mark.slow
def test_hull(example, sigma, gamma, constant):
    above, below = example("hull", parameters={"sigma": sigma}).late_terms
    assert str(above.gamma_exact) == gamma
    assert close(above.limit, constant, 14)
    assert close(below.chi, -above.chi.conjugate())
