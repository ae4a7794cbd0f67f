import random

import mpmath

from asymkit.sequences.estimates import estimate


def test_the_error_covers_the_value_as_it_prints(sixty_digits):
    choose = random.Random(1)
    for _ in range(400):
        size = 10 ** choose.uniform(-8, 8)
        centre = mpmath.mpc(choose.gauss(0, 1), choose.choice([0, 1e-3, 1]) * choose.gauss(0, 1)) * size
        radius = size * 10 ** choose.uniform(-9, 2)
        found = estimate(centre, radius, choose.choice([6, 30]))
        printed = complex(str(found.value).replace(" ", "").replace("i", "j"))
        error = float(str(found.error))
        assert max(abs(printed - centre), abs(found.value - centre)) + radius <= error
        assert error <= 1.4 * radius + 1e-5 * abs(centre)


def test_a_value_is_not_rounded_more_coarsely_than_its_error():
    assert str(estimate(1.351721, 0.071, 15).value) == "1.35"
    assert str(estimate(0.08 + 1.3j, 0.1, 15).value) == "0.08 + 1.30i"
