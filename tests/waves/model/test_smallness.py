import pytest

import asymkit


@pytest.mark.parametrize(
    ("bond", "choices", "words"),
    [
        (0.066, {}, "Fbar is about 53 times F0"),
        (0.0013, {}, "qbar is about 0.14 times q0"),
        (0.0013, {"digits": 20}, "qbar is about 0.14 times q0"),
        (0.0003, {"energy": 0.9}, "times q0"),
        (0.0125, {"energy": 0.001}, "times the amplitude of q0"),
        (0.02, {"energy": 1e-6}, "times F0"),
        (0.002, {"order": 15}, "The order is too high"),
    ],
    ids=str,
)
def test_a_large_correction_is_warned_of(bond, choices, words):
    (warning,) = asymkit.solve_model(bond, **choices).warnings
    assert "correction is not small" in warning
    assert words in warning


@pytest.mark.parametrize(
    ("bond", "choices"),
    [(0.00133, {}), (0.001, {"digits": 20}), (0.0005, {"order": 15}), (0.0002, {"energy": 0.7})],
    ids=str,
)
def test_a_small_one_is_not(bond, choices):
    assert asymkit.solve_model(bond, **choices).warnings == ()


@pytest.mark.parametrize("energy", [0.001, 0.4])
def test_a_row_with_no_warning_is_near_the_full_problem(energy):
    rows = asymkit.sweep("model", "0.0006:0.02", 24, energy=energy).rows
    quiet = [row for row in rows if not row["message"]]
    assert 0 < len(quiet) < len(rows)
    for row in quiet:
        (full,) = asymkit.sweep("full", row["bond"], energy=energy).rows
        assert float(row["F"]) == pytest.approx(float(full["F"]), rel=0.011)
        assert float(row["q_trough"]) - 1 == pytest.approx(float(full["q_trough"]) - 1, rel=0.25)


def test_the_warning_is_printed_and_is_in_the_json(cli):
    assert "Warning: the model's correction is not small" in cli("solve", "model", "--bond", 0.066)
    assert "not small" in cli("solve", "model", "--bond", 0.066, "--json")["warnings"][0]
