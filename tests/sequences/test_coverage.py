import pytest
from calibration.coverage import TOOLS, outcome
from calibration.table import FIRST_SEED, NO_ANSWER, summary


@pytest.mark.slow
@pytest.mark.parametrize("tool", TOOLS)
def test_the_errors_hold_on_a_sample_of_every_family(tool):
    seeds = range(FIRST_SEED, FIRST_SEED + 8)
    outcomes = {family.__name__: [outcome(tool, family, seed) for seed in seeds] for family in TOOLS[tool][1]}
    assert not any(outcomes.pop(NO_ANSWER, []))
    found = summary([one for family in outcomes.values() for one in family])
    assert found.missed <= 1
    assert found.answered >= 0.95 * found.cases
    assert found.ratio < 30
