"""A problem's series in B at rising accuracies, as the runs that confirm a result need it."""

from asymkit.waves.stokes.accuracy import precision_for
from asymkit.waves.studies.late_form import DIGITS_LOST_PER_ORDER
from asymkit.waves.studies.problem import Expansion, StudiedProblem


class SeriesSolver:
    """Keeps the Stokes wave between runs, so that each refines it from where the last stopped."""

    def __init__(self, problem: StudiedProblem) -> None:
        self._problem = problem
        self._refiner = problem.stokes_refiner()

    def terms(self, count: int, digits: float, leading_digits: float = 0) -> Expansion:
        """`count` terms, right to `digits` digits at the trough as well as at the crest.

        The earliest terms have `leading_digits` digits at least, which a remainder far below them needs.
        """
        digits += DIGITS_LOST_PER_ORDER * count
        of_stokes_wave = precision_for(count, digits, self._problem.equations)
        # The earliest terms are nearly as accurate as the Stokes wave, which may have the digits already.
        digits += max(leading_digits - of_stokes_wave, 0)
        return self._problem.expand(self._refiner, count, digits)
