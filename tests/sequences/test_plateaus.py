import flint
import pytest

from asymkit.numeric.precision import working_precision
from asymkit.sequences.fitting import Ladder
from asymkit.sequences.plateaus import plateaus, settle


def settled(*rules):
    with working_precision(40):
        ladders = [Ladder(range(1, 21), lambda size, rule=rule: flint.acb(rule(size))) for rule in rules]
        value, error = settle(plateaus([ladders]))
    return abs(complex(value)), float(error)


@pytest.mark.parametrize("rule", [lambda m: 10.0**-m, lambda m: 1 / m, lambda m: m ** (-1 / 6)])
def test_the_error_covers_quick_and_slow_convergence_to_zero(rule):
    miss, error = settled(rule)
    assert miss < error < 30 * miss


def test_the_plateau_lies_before_the_noise_takes_over():
    miss, error = settled(lambda m: 10.0**-m + 1e-20 * (-10) ** m)
    assert miss < error < 1e-6


def test_a_sharp_answer_that_another_method_contradicts_covers_both():
    miss, error = settled(lambda m: 1 + 1e-6 * (-1) ** m, lambda m: 1e-4 * (-1) ** m)
    assert miss < error
