"""The series of the full problem and of the model behind one interface: their terms, read at any φ."""

from asymkit.waves.model.coefficients import model_refiner
from asymkit.waves.model.perturbation import ModelTerms, _model_terms
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.perturbation import Terms, expand, precision_for
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.studies.problems import Problem

Expansion = Terms | ModelTerms


class Expander:
    """Computes a series at rising accuracies."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        if problem.is_model:
            self._refiner = model_refiner(problem.selection, problem.truncation)
        else:
            self._refiner = Refiner(*cold_start(problem.selection))

    def __call__(self, count: int, digits: float, first: float = 0) -> Expansion:
        """`count` terms to `digits` digits, of which the earliest have `first` digits at least.

        That holds at the trough too, where the terms are 2^n smaller than at the crest.
        """
        problem = self._problem
        digits += 0.31 * count
        digits += max(first - precision_for(count, digits, problem.equations), 0)
        if problem.is_model:
            return _model_terms(self._refiner, problem.truncation, problem.published, count, digits)
        return expand(self._refiner, problem.equations, count, digits)
