"""The corrections to Λ, against the true terms at the crest, which come from the surface alone."""

from fractions import Fraction

import flint
import pytest

from asymkit.asymptotics.corrections import Correction
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import working_precision
from asymkit.waves.constants.evaluation import Evaluation
from asymkit.waves.constants.higher_orders import full_corrections, terms_needed
from asymkit.waves.equations import WATER
from asymkit.waves.model.coefficients import model_refiner
from asymkit.waves.model.higher_orders import model_corrections
from asymkit.waves.model.perturbation import expand_model
from asymkit.waves.parameters import select
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.perturbation import expand_full
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.branch_point import full_inner
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.model_inner import model_inner

WAVE = select("0.3", None, WATER)
MOST = Fraction(3)
DIGITS = 6
LAST = 50


def ratios(terms, truncation, inner, found):
    """True over predicted, with the corrections up to the powers 0 to 3. A mean over n removes what alternates."""
    with working_precision(40):
        one = Evaluation(lambda: terms.full_terms.first(2), truncation, 20).contribution(inner)
        gamma = flint.acb(BALLS.number(one.gamma))
        true = terms.at(0).q
        means = []
        for most in range(4):
            parts = [Correction(Fraction(0), 0, 1), *(part for part in found if part.power <= most)]
            latest = [
                true[n] / (one.prefactor * sum(part.term(n, gamma, one.chi) for part in parts))
                for n in range(LAST - 3, LAST + 1)
            ]
            means.append(complex(sum(ratio * weight for ratio, weight in zip(latest, (1, 3, 3, 1), strict=True)) / 8))
    return means


def full_terms(most, count=0):
    needed, digits = terms_needed(WATER, most, DIGITS)
    return expand_full(Refiner(*cold_start(WAVE)), WATER, max(needed, count), digits)


def test_the_first_powers():
    found = full_corrections(full_terms(Fraction(1)), Fraction(1), DIGITS)
    assert [(str(part.power), part.log) for part in found] == [("2/5", 0), ("4/5", 0), ("1", 0)]


@pytest.mark.slow
def test_full():
    terms = full_terms(MOST, LAST + 1)
    means = ratios(terms, Truncation(), full_inner(WATER), full_corrections(terms, MOST, DIGITS))
    # The branch points above and below the crest add the same.
    sizes = [abs(mean / 2 - 1) for mean in means]
    assert sizes == sorted(sizes, reverse=True)
    assert sizes[-1] < 1e-4 < 0.1 < sizes[0]


@pytest.mark.slow
@pytest.mark.parametrize("order", [2, 3])
def test_model(order):
    truncation = Truncation(order)
    terms = expand_model(model_refiner(WAVE), truncation, False, LAST + 1, terms_needed(WATER, MOST, DIGITS)[1])
    found = model_corrections(terms, truncation, MOST, DIGITS)
    assert found[0].power == Fraction(1, 5)
    _, *sizes = (abs(mean - 1) for mean in ratios(terms, truncation, model_inner(truncation), found))
    assert sizes == sorted(sizes, reverse=True)
    assert sizes[-1] < 2e-4 < 1e-2 < sizes[0]


def test_constants_lists_them_for_the_problem_that_is_named(cli):
    found = cli("constants", "lambda_model", "--corrections", "2/5", "--digits", 6, "--json")
    assert "corrections" not in found
    assert [(row["power"], row["coefficient"]) for row in found["corrections_model"]] == [
        ("1/5", "1.06785"),
        ("2/5", "-4.20624"),
    ]
    assert "from 0 to 6" in cli("constants", "--corrections", 7, status=2)
