"""`sequence`, from its arguments to its files. The accuracy of the fits is tested with `sequences`."""

import cmath
import csv
import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from known_series import AIRY, EULER
from scipy.io import loadmat

import asymkit

ALTERNATING = [(-1) ** n * term for n, term in enumerate(EULER[:20])]


def number(value):
    """A value of the JSON."""
    if isinstance(value, dict):
        return complex(number(value["re"]), number(value["im"]))
    return float(Fraction(value))


def stieltjes(epsilon):
    """The sum of (-1)^n n! ε^n, in closed form."""
    return complex(mpmath.exp(1 / epsilon) * mpmath.e1(1 / epsilon) / epsilon)


@pytest.fixture
def file(tmp_path):
    def write(terms):
        path = tmp_path / "terms.txt"
        path.write_text("".join(f"{term}\n" for term in terms))
        return path

    return write


def test_the_json_has_the_forms_of_analyse(cli, file):
    found = cli("sequence", file(AIRY[:30]), "--json")
    (entry,) = found["late_terms"]
    errors = {"chi_error", "gamma_error", "prefactor_error"}
    assert entry.keys() == {"route", "singularity", "chi", "gamma", "prefactor", *errors}
    assert (entry["route"], entry["singularity"]) == ("fitted", None)
    assert entry["chi"].keys() == entry["prefactor"].keys() == {"re", "im"}
    for name, true in {"chi": 2, "gamma": 0, "prefactor": 1 / (2 * math.pi)}.items():
        assert number(entry[name]) == pytest.approx(true, abs=1e-4)
        assert number(entry[f"{name}_error"]) < 1e-4
    assert max(map(len, [entry["gamma"], *entry["chi"].values()])) < 100
    assert number(found["borel_singularities"][0]["value"]) == pytest.approx(2, abs=0.1)
    assert found["reading"] == {"terms": 30, "first": 0, "last": 29, "exact": True, "digits": None}
    assert "sum" not in found


@pytest.mark.parametrize(("typed", "epsilon"), [("1/10", 0.1), ("0.2+0.1i", 0.2 + 0.1j), ("-I/5", -0.2j)])
@pytest.mark.slow
def test_sums(cli, file, typed, epsilon):
    found = cli("sequence", file(ALTERNATING), "--sum", typed, "--json")
    assert number(found["sum"]) == pytest.approx(stieltjes(epsilon), abs=1e-8)
    assert number(found["sum_error"]) < 1e-8
    assert asymkit.sequence(ALTERNATING, sum=epsilon).to_dict()["sum"] == found["sum"]


def test_a_stokes_line_needs_a_side_and_the_rest_is_still_given(cli, file):
    path = file(EULER[:20])
    output = cli("sequence", path, "--sum", "0.2", status=3)
    assert "--side 1" in output
    assert "prefactor" in output
    above, below = (number(cli("sequence", path, "--sum", "0.2", "--side", side, "--json")["sum"]) for side in (1, -1))
    assert above - below == pytest.approx(2j * math.pi * math.exp(-5) / 0.2)


def test_the_index_and_the_start_shift_gamma(cli, file):
    shifted = cli("sequence", file(EULER[:20]), "--start", 2, "--json")
    assert number(shifted["late_terms"][0]["gamma"]) == pytest.approx(-1)
    indexed = cli("sequence", file(f"{n + 2},{term}" for n, term in enumerate(EULER[:20])), "--json")
    assert indexed["late_terms"] == shifted["late_terms"]


@pytest.mark.parametrize(
    ("terms", "chi"),
    [
        ({2 * m: (-1) ** m * math.factorial(2 * m) for m in range(14)}, 1j),
        ([math.factorial(n) * math.cos(n) for n in range(24)], cmath.exp(1j)),
    ],
)
def test_a_pair_is_tried_if_one_singulant_does_not_fit(terms, chi):
    found = asymkit.sequence(terms)
    assert [complex(entry.chi) for entry in found.late_terms] == pytest.approx([chi, chi.conjugate()], abs=1e-4)
    assert "a pair is fitted" in found.notes[-1]
    assert asymkit.sequence(terms, pair=True).to_dict()["late_terms"] == found.to_dict()["late_terms"]


def test_fractional_corrections(cli, file):
    path = file(f"{math.factorial(n) * (1 + 2 / math.sqrt(n)):.15e}" for n in range(1, 41))
    (entry,) = cli("sequence", path, "--start", 1, "--exponents", "1/2", "--json")["late_terms"]
    assert number(entry["gamma"]) == pytest.approx(1, abs=0.02)


def test_a_part_that_fails_does_not_stop_the_others(cli, file):
    path = file(Fraction((-1) ** n, n + 1) for n in range(17))
    found = cli("sequence", path, "--sum", "1/2", "--json")
    assert found["late_terms"] == []
    assert found["failures"]["late_terms"]
    assert number(found["sum"]) == pytest.approx(2 * math.log(1.5), abs=1e-4)


def test_the_error_holds_what_was_read_if_everything_fails(cli, file):
    assert "Read 2 terms, n = 0 to 1, to 4 digits" in cli("sequence", file([1.125, 2.375]), status=3)
    with pytest.raises(asymkit.FitError, match="nothing was found") as failure:
        asymkit.sequence([1, 2])
    assert pickle.loads(pickle.dumps(failure.value)).result.reading.terms == 2


def test_collections_give_the_result_of_the_file(file):
    expected = asymkit.sequence(file(ALTERNATING)).to_dict()["late_terms"]
    for terms in (iter(ALTERNATING), np.array(ALTERNATING), map(str, ALTERNATING), dict(enumerate(ALTERNATING))):
        assert asymkit.sequence(terms).to_dict()["late_terms"] == expected


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ("no such file", {}, "cannot read"),
        (".", {}, "cannot read"),
        (7, {}, "must be a path, a list"),
        ([], {}, "no terms"),
        ([1, None], {}, "must be a number"),
        ([1, math.nan], {}, "not a finite number"),
        ({0: 1, 1: 1, 3: 6}, {}, "leaves a gap"),
        (iter(int, 1), {}, "limit of 20000"),
        (EULER, {"sum": 0}, "must not be zero"),
        (EULER, {"sum": "0,1"}, "is not a number"),
        (EULER, {"sum": "1e99999"}, "past the limit"),
        (EULER, {"sum": 1, "side": 2}, "1, -1 or 0"),
        (EULER, {"side": 1}, "for a sum"),
        (EULER, {"exponents": "1/2,-1"}, "each positive"),
        (EULER, {"start": -1}, "from 0 to 10000"),
        (EULER, {"column": 2}, "only for a file"),
    ],
)
def test_bad_input(source, options, cause):
    with pytest.raises(asymkit.InputError, match=cause):
        asymkit.sequence(source, **options)


def test_data_files_hold_every_value_and_the_inputs(tmp_path):
    found = asymkit.sequence(ALTERNATING, sum="0.25")
    lines = asymkit.save(found, tmp_path / "found.csv").read_text().splitlines()
    assert '# sum: "0.25"' in lines
    row = next(csv.DictReader(line for line in lines if not line.startswith("#")))
    stored = loadmat(asymkit.save(found, tmp_path / "found.mat"))
    for name, true in {"chi_re": -1, "chi_im": 0, "borel_singularity_re": -1, "sum_re": stieltjes(0.25)}.items():
        assert [float(row[name]), stored[name][0, 0]] == pytest.approx([true, true])
