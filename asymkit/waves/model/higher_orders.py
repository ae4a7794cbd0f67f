"""The corrections to the late terms of a model, and so to its Λ.

A model's coefficients are the first terms of the full problem. So on each chart those are found first, and its own
terms q̄ₙ from them.
"""

from fractions import Fraction
from typing import Any

import flint
import sympy as sp

from asymkit.algebra.jets import term
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.charts import Chart
from asymkit.asymptotics.corrections import Correction
from asymkit.asymptotics.local_terms import LocalEquation, LocalTerms
from asymkit.asymptotics.wkb import jets
from asymkit.numeric.arithmetic import elementary
from asymkit.numeric.puiseux import ZERO, derivative
from asymkit.waves.constants.evaluation import Evaluation
from asymkit.waves.constants.higher_orders import FullAxis, relative_corrections, terms_needed
from asymkit.waves.equations import B, F, q, theta
from asymkit.waves.model.perturbation import ModelTerms
from asymkit.waves.theory.model import Truncation, model
from asymkit.waves.theory.model_inner import model_inner
from asymkit.waves.theory.remainder import Fbar, qbar
from asymkit.waves.theory.surface import Hhat, surface


class ModelAxis(FullAxis):
    """From the crest to the branch point, for q̄."""

    def __init__(self, terms: ModelTerms, truncation: Truncation, constants: Evaluation, digits: int) -> None:
        super().__init__(terms.full_terms, constants, digits)
        self._truncation = truncation
        order = truncation.order
        self._own_crest = [ZERO] * order + terms.at(0).q[order:]
        self._own_eigenvalues = [ZERO] * order + [flint.acb(value.mid()) for value in terms.eigenvalues[order:]]

    def coefficients(self, chart: Chart) -> dict[sp.Symbol, Any]:
        """The first N terms of the full problem, and the names that the model defines from them."""
        full = super().terms(chart)
        derived = surface(self._equations)
        angles = PowerSeries([elementary(derived.angle)], B, [q, Hhat], chart)
        values: dict[sp.Symbol, Any] = {}
        for n in range(self._truncation.order):
            regular = full.equation.regular[n] if n < len(full.equation.regular) else {}
            hilbert = regular.get(Hhat, ZERO)
            (angle,) = angles.push({q: full[n], Hhat: hilbert})
            values[term(F, n)] = regular.get(F, ZERO)
            for function, value in ((q, full[n]), (theta, angle), (Hhat, hilbert)):
                values |= jets(value, term(function, n), derived.derivatives, derivative)
        for name, definition in model(self._truncation).definitions:
            known = {symbol: values[symbol] for symbol in definition.free_symbols}
            (values[name],) = PowerSeries([elementary(definition)], B, [], chart, known).push({})
        return values

    def terms(self, chart: Chart) -> LocalTerms:
        linear = model(self._truncation)
        expression = linear.left - linear.forcing
        regular = [{Fbar: value} for value in self._own_eigenvalues]
        coefficients = self.coefficients(chart)
        equation = LocalEquation(expression, qbar, B, 1, coefficients, regular, lambda n: [self._own_crest[n]])
        return LocalTerms(chart, equation, ZERO)


def model_corrections(terms: ModelTerms, truncation: Truncation, most: Fraction, digits: int) -> list[Correction]:
    """As `full_corrections`, for a = 1. `terms` must be as `terms_needed` says."""
    _, carried = terms_needed(truncation.equations, most, digits)
    constants = Evaluation(lambda: terms.full_terms.first(2), truncation, carried)
    way = ModelAxis(terms, truncation, constants, carried)
    return relative_corrections(way, constants.contribution(model_inner(truncation)), most, digits)
