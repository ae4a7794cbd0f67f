"""Beyond the paper: the further amplitude equations, and the further terms of the inner expansion."""

from fractions import Fraction
from functools import lru_cache

import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import derivative, substitute
from asymkit.asymptotics.amplitudes import Amplitudes, amplitude_equations, later_operator
from asymkit.asymptotics.further_report import amplitude_items, amplitudes_shown, inner_items
from asymkit.asymptotics.inner_expansion import InnerExpansion
from asymkit.asymptotics.late_orders import chi
from asymkit.asymptotics.linearisation import Operator
from asymkit.notation.report import Step
from asymkit.results import Frozen
from asymkit.waves.derivation.inner import near_branch_point, qhat
from asymkit.waves.derivation.notation import Items, named_coefficients, reporter, sided
from asymkit.waves.theory.further_terms import full_expansion, model_expansion
from asymkit.waves.theory.late_orders import divergence
from asymkit.waves.theory.model import Truncation, model
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.remainder import qbar
from asymkit.waves.theory.surface import surface

_OF_TRANSFORM = (
    "Hhat is analytic at the branch point, where it is a constant plus h01*t + h10*B + ... The constant of "
    "integration in q1 moves that point to a*fstar + B*f1."
)

_OF_SHIFT = {
    True: "The full problem is the same about the moved point, so from here on t is measured from there.",
    False: "The model is cut from the terms about a*fstar itself, so it feels f1.",
}
"""For the full problem, and for a model."""


@lru_cache(maxsize=16)
def operator_of(truncation: Truncation, full: bool, count: int) -> tuple[Operator, int]:
    """The linearised equation as far as Q_count needs it, and how many amplitudes it does give."""
    if full:
        return later_operator(wave_problem(truncation.equations), count)
    return model(truncation).operator(qbar), count


def expansion_of(truncation: Truncation, full: bool, most: sp.Rational) -> InnerExpansion:
    """The further inner terms, down to B^most."""
    return full_expansion(truncation.equations, most) if full else model_expansion(truncation, most)


def amplitudes(truncation: Truncation, full: bool, most: sp.Rational) -> Items:
    """The further amplitude equations. χ' is put in, as it is in the first."""
    equations = truncation.equations
    general = amplitude_equations(*operator_of(truncation, full, amplitudes_shown(most)))
    slope = divergence(equations).slope
    with_slope = [multiplied_out(substitute(one, {chi.prime(): slope})) for one in general.equations]
    found = Amplitudes(tuple(with_slope), general.definitions)

    # So that a claim may leave χ' and its derivatives in its equation.
    given = {chi.prime(j + 1): sided(derivative(slope, j)) for j in range(surface(equations).derivatives)}
    items = amplitude_items(reporter(equations, given), found, most)
    if full:
        return items
    return items + named_coefficients(model(truncation).definitions, [*with_slope, *dict(found.definitions).values()])


def inner_terms(truncation: Truncation, full: bool, most: sp.Rational, in_full: bool = False) -> Items:
    """The further terms of the inner expansion. If `in_full`, no recurrence is too long."""
    expansion = expansion_of(truncation, full, most)
    return [
        f"The fractional powers come from the inner region. {_OF_TRANSFORM} {_OF_SHIFT[full]}",
        *inner_items(near_branch_point(truncation.equations), expansion, most, qhat, multiplied_out, in_full),
    ]


def corrections(truncation: Truncation, full: bool, most: Fraction) -> Step:
    """The equations behind the corrections to the late terms, and so to Λ, up to the power `most` of 1/n or of B."""
    power = sp.Rational(most)
    expansion = expansion_of(truncation, full, power)
    items = (
        "A correction of the relative size 1/n^k in the late terms is one of the size B^k in the ripple.",
        *amplitudes(truncation, full, power),
        *inner_terms(truncation, full, power),
    )
    powers = tuple(map(expansion.power, expansion.terms))
    return Step("corrections", "Corrections to the late terms", items, Frozen({"powers": powers}))
