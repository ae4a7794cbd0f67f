"""The late terms of a model's eigenvalue by matching: δ, and its corrections. `theory.influence` gives the setting.

Let A(B) and A†(B) be the amplitudes of the exponentials in q̄ and in ψ at the crest. The first of them upsets the energy
condition by an integral along the surface, which Lagrange's identity turns into the jump of ψ across its Stokes line.
So the exponential in F̄ has the amplitude

    2πi A(B) A†(B) K(B),

where K is the concomitant of the two fast solutions, each of which is 1 at the crest.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

import flint
import numpy as np
import sympy as sp

from asymkit.algebra.jets import Jet
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.adjoint import Entries, adjoint, concomitant
from asymkit.asymptotics.charts import Chart
from asymkit.asymptotics.corrections import Correction, late_parts, product, scaling_of
from asymkit.asymptotics.linearisation import Operator
from asymkit.asymptotics.local_terms import LocalEquation, LocalTerms
from asymkit.asymptotics.wkb import fast_scaled, wkb_rates
from asymkit.numeric.arithmetic import elementary
from asymkit.numeric.arrays import balls
from asymkit.numeric.precision import working_precision
from asymkit.numeric.puiseux import ZERO, derivative, exponent, stripped
from asymkit.waves.constants.evaluation import Evaluation
from asymkit.waves.constants.higher_orders import terms_needed
from asymkit.waves.equations import B
from asymkit.waves.model.higher_orders import ModelAxis
from asymkit.waves.model.perturbation import ModelTerms, responses
from asymkit.waves.stokes.accuracy import GUARD_DIGITS
from asymkit.waves.theory.influence import Influence, influence, symmetric_operator
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.model_inner import model_inner

_psi = Jet("psi")
_mu = sp.Symbol("mu")

_SPAN_PER_ORDER = 3
"""Of the series at the crest that give K. Each order in B takes a derivative, and so may a coefficient."""


def _eigenvalue_responses(terms: ModelTerms, count: int, digits: float) -> tuple[list[Any], list[Any]]:
    """ψₙ(0) and μₙ. They are the terms of F̄ for a point force at the crest, and for a unit change in the condition."""
    pencil = terms.pencil
    condition = np.zeros(pencil.high - pencil.low + 2)
    condition[-1] = 1
    # A point force has every mode, and each order multiplies the last of them by its wavenumber.
    lost = count * math.log10(math.tau * pencil.high)
    with working_precision(digits + lost + GUARD_DIGITS):
        psi, mu = (
            [flint.acb(x[-1].mid()) for x in responses(terms.coefficients, balls(forcing), [digits + lost] * count)]
            for forcing in (1 - condition, condition)
        )
    return psi, mu


class _InfluenceAxis(ModelAxis):
    """From the crest to the branch point, for the reflection of ψ."""

    def __init__(
        self,
        terms: ModelTerms,
        truncation: Truncation,
        constants: Evaluation,
        reflected: Influence,
        most: Fraction,
        digits: int,
    ) -> None:
        count, carried = terms_needed(truncation.equations, most, digits)
        super().__init__(terms, truncation, constants, carried)
        self._reflected = reflected
        self._psi, self._mu = _eigenvalue_responses(terms, count, carried)

    def on_chart(self, chart: Chart, *operators: Operator) -> Iterator[Entries]:
        """Each operator, with series for its coefficients."""
        known = self.coefficients(chart)
        for operator in operators:
            series = PowerSeries([elementary(value) for value in operator.values()], B, [], chart, known)
            yield dict(zip(operator, map(chart.series, series.push({})), strict=True))

    def terms(self, chart: Chart) -> LocalTerms:
        reflected = self.on_chart(chart, self._reflected.operator, self._reflected.condition)
        operator, condition = (adjoint(entries, derivative) for entries in reflected)
        weights = {k: value for (j, k), value in condition.items() if j == 0}  # C† 1
        named = {sp.Symbol(f"l{j}_{k}"): (B**k * _psi.prime(j), value) for (j, k), value in operator.items()}
        named |= {sp.Symbol(f"w{k}"): (B**k * _mu, value) for k, value in weights.items()}
        expression = sp.Add(*(name * factor for name, (factor, _) in named.items()))
        constants = {name: stripped(value) for name, (_, value) in named.items()}
        regular = [{_mu: value} for value in self._mu]
        equation = LocalEquation(expression, _psi, B, 1, constants, regular, lambda n: [self._psi[n]])

        # The equation is linear, so its operator does not wait on ψ₀.
        linear = LocalTerms(chart, equation, ZERO)
        forced = linear.operator.solve(-self._mu[0] * weights.get(0, ZERO))
        leading = chart.continued[_psi, 0] = linear.through(forced, equation.inherited(chart, 0))
        return LocalTerms(chart, equation, leading)


def _fast_rates(operator: Entries, chart: Chart) -> Iterator[Any]:
    """Of WKB. The singulant equation is r₀ (ℓ₁ + ℓ₂ r₀) = 0."""
    derivatives = range(max(j for j, _ in operator) + 1)
    coefficients = fast_scaled(lambda k: [operator.get((j, k), ZERO) for j in derivatives], order=1, zero=ZERO)
    return wkb_rates(coefficients, -operator[1, 0] / operator[2, 1], chart, derivative)


def _at_crest(way: _InfluenceAxis, truncation: Truncation, most: Fraction) -> list[Correction]:
    """The terms of K(B)."""
    count = math.floor(most) + 1
    crest = flint.acb(0)
    chart = Chart(crest, _SPAN_PER_ORDER * (count + truncation.order), count + truncation.order, None)
    (operator,) = way.on_chart(chart, symmetric_operator(truncation))
    rates = [_fast_rates(entries, chart) for entries in (operator, adjoint(operator, derivative))]
    orders = islice(concomitant(operator, rates[0], rates[1], chart, derivative), count)
    return [Correction(Fraction(k), 0, chart.value(value, crest)) for k, value in enumerate(orders)]


def eigenvalue_parts(
    terms: ModelTerms, truncation: Truncation, published: bool, most: Fraction, digits: int
) -> list[Correction]:
    """The δₚₗ in F̄ₙ ~ Σ δₚₗ ∂ˡT(α - p), from δ = δ₀₀ up to the power `most`, as balls that aim at `digits`.

    Here T(α) = Γ(n + α)/Δ^(n + α). `terms` must be as `terms_needed` says.
    """
    reflected = influence(truncation, published)
    _, carried = terms_needed(truncation.equations, most, digits)
    constants = Evaluation(lambda: terms.full_terms.first(2), truncation, carried)
    contribution = constants.contribution(model_inner(truncation))
    scaling = scaling_of(contribution)
    own = ModelAxis(terms, truncation, constants, carried)
    _, of_speed = late_parts(own, scaling, contribution.slope, most, digits)

    # The reflection and the adjoint each change the sign of χ', so ψ has the singulant of q̄.
    way = _InfluenceAxis(terms, truncation, constants, reflected, most, digits)
    of_psi = scaling._replace(power=exponent(reflected.power), centre=0, offset=0)
    _, of_influence = late_parts(way, of_psi, contribution.slope, most, digits)
    parts = product(product(of_speed, of_influence, most, digits), _at_crest(way, truncation, most), most, digits)
    two_pi_i = flint.acb(0, 2 * flint.arb.pi())
    return [part._replace(coefficient=(two_pi_i * part.coefficient).real) for part in parts]
