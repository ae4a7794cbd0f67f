"""The corrections to the late terms of a wave, and so to Λ: the imaginary axis as a way for the method's charts.

The surface gives each qₙ at the crest, each Fₙ, and each Hilbert integral Ĥₙ. Off the surface the terms then obey
ODEs of first order, which the method integrates.
"""

from fractions import Fraction

import flint

from asymkit.asymptotics.charts import Chart, SingularChart
from asymkit.asymptotics.corrections import Correction, carried_digits, corrections, orders_needed
from asymkit.asymptotics.local_terms import LocalEquation, LocalTerms, integrated_leading_order
from asymkit.asymptotics.matching import Contribution
from asymkit.asymptotics.way import Way
from asymkit.asymptotics.wkb import jets
from asymkit.numeric.puiseux import Puiseux, derivative, exponent
from asymkit.waves.constants.evaluation import Evaluation
from asymkit.waves.constants.hilbert import HilbertIntegrals
from asymkit.waves.equations import B, Equations, F, q
from asymkit.waves.stokes.perturbation import FullSeries
from asymkit.waves.theory.branch_point import full_inner, local
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.surface import Hhat, surface


def terms_needed(equations: Equations, most: Fraction, digits: int) -> tuple[int, int]:
    """How many terms of the series the corrections up to B^`most` depend on, and to how many digits."""
    m = local(equations).singulant_power
    return orders_needed(most, m), int(carried_digits(most, m, digits)) + 1


class FullAxis(Way):
    """From the crest to the branch point, for the full problem."""

    def __init__(self, terms: FullSeries, constants: Evaluation, digits: int) -> None:
        self._terms = terms
        self._equations = terms.equations
        self._height = constants["fstar_im"].mid()
        self._c = constants["c"].mid()
        self._integrals = HilbertIntegrals(terms.grid, terms.vectors, digits)
        self._crest = terms.at(0).q
        self.room = float(self._height)

    def vertices(self) -> list[flint.acb]:
        return [flint.acb(0), flint.acb(0, self._height)]

    def clearance(self, x: flint.acb) -> float:
        return abs(complex(x) - 1j * self.room)

    def _hilbert(self, chart: Chart) -> list[Puiseux]:
        """Each Ĥₙ. On the axis, s - (the height of the centre) = -it."""
        series = self._integrals.series(chart.centre.imag, chart.span + 1)
        turns = [flint.acb(0, -1) ** (k % 4) for k in range(chart.span + 1)]
        return [Puiseux.of([one[k].mid() * turn for k, turn in enumerate(turns)], chart.span) for one in series]

    def terms(self, chart: Chart) -> LocalTerms:
        highest = surface(self._equations).derivatives
        pairs = zip(self._hilbert(chart), self._terms.eigenvalues, strict=False)
        regular = [{F: flint.acb(froude.mid()), **jets(one, Hhat, highest, derivative)} for one, froude in pairs]
        bernoulli = wave_problem(self._equations).scalar_equation
        equation = LocalEquation(bernoulli, q, B, 1, {}, regular, start=lambda n: [self._crest[n]])

        def first_term(value: flint.acb) -> Puiseux:
            if isinstance(chart, SingularChart):
                return Puiseux.of([self._c], span=0, power=exponent(local(self._equations).power))
            return Puiseux.of([value], span=0)

        return LocalTerms(chart, equation, integrated_leading_order(chart, equation, first_term))


def relative_corrections(way: Way, contribution: Contribution, most: Fraction, digits: int) -> list[Correction]:
    """Over the leading term. By symmetry they are real."""
    found = corrections(way, contribution, most, digits)
    return [part._replace(coefficient=(part.coefficient / contribution.prefactor).real) for part in found]


def full_corrections(terms: FullSeries, most: Fraction, digits: int) -> list[Correction]:
    """The cₚₗ in Λ (1 + Σ cₚₗ Bᵖ (-log B)ˡ) at the crest, up to the power `most`, as balls that aim at `digits`.

    The late terms there are Q Σ cₚₗ ∂ˡT(γ - p), with c₀₀ = 1. `terms` must be as `terms_needed` says.
    """
    equations = terms.equations
    count, carried = terms_needed(equations, most, digits)
    terms = terms.first(count).coarsened(carried)
    constants = Evaluation(lambda: terms.first(2), Truncation(equations=equations), carried)
    return relative_corrections(
        FullAxis(terms, constants, carried), constants.contribution(full_inner(equations)), most, digits
    )
