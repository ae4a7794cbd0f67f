"""Section 3 and Appendix A: the remainder equation, the model that is cut from it, and its energy condition."""

import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Jet, jets_of
from asymkit.notation.report import Step
from asymkit.notation.statements import Statement
from asymkit.notation.writing.layout import collected
from asymkit.waves.derivation.notation import Items, named_coefficients, over_period, sided
from asymkit.waves.equations import B
from asymkit.waves.theory.energy import angle_per_speed, energy_condition, energy_remainder
from asymkit.waves.theory.model import Truncation, model
from asymkit.waves.theory.remainder import Fbar, Linear, angle_remainder, qbar, remainder, thetabar, xi_bern, xi_int
from asymkit.waves.theory.surface import a, f, phi, surface

R = Jet("R")
"""The forcing."""

xi_en = sp.Symbol("xi_en")
"""What the truncated series leaves over in the energy."""

plus = Jet("qbar_plus")
minus = Jet("qbar_minus")
"""q̄ for a = 1 and for a = -1."""


def _linear(name: str, equation: Linear, right: sp.Expr) -> Statement:
    """A linear equation for a = ±1, gathered as the paper prints it: by unknown, and then by power of B."""
    unknowns = tuple(equation.coefficients)
    left = collected(sided(equation.left), unknowns, B)
    return Statement(name, left, sided(right), f, unknowns)


def remainder_step(truncation: Truncation, full: bool) -> Step:
    """The equation (3.2a) for the remainder of the series (3.1), and its forcing (3.2b)."""
    equations = truncation.equations
    exact = remainder(equations)
    derived = surface(equations)
    leftovers = (xi_bern, *jets_of(exact.forcing, xi_int))
    forcing = collected(sided(exact.forcing), leftovers)
    angle = sided(sp.expand(angle_remainder(equations)))
    # The coefficients that (3.2a) prints are those of the order-2 model.
    expanded = model(Truncation(equations=equations))
    items = (
        "Here q, theta and F stand for the series cut after N terms, and qbar, thetabar and Fbar for the "
        "remainders. The cut series leaves over",
        Statement("leftover_bernoulli", xi_bern, derived.bernoulli, f),
        Statement("leftover_integral", xi_int, sided(derived.continued), f),
        "Squares of the remainders and the Hilbert integral of thetabar are exponentially smaller. Without them,",
        Statement("angle_remainder", thetabar, angle, f),
        _linear("remainder_exact", exact, R),
        Statement("forcing", R, forcing, f, (R, *leftovers)),
        "With the series put into the coefficients, as far as they affect the ripple at leading order:",
        _linear("remainder", expanded, R),
    )
    return Step("remainder", "The remainder equation", items)


def model_step(truncation: Truncation, full: bool) -> Step:
    """The model (3.4a) and its forcing (3.3b), at any order."""
    if full:
        return Step("model", "The model", ("The full problem has no model: choose an order N.",))
    equation = model(truncation)
    if truncation.whole_forcing:
        kept = "The whole of the forcing at O(B^N)"
    else:
        kept = "The term of the forcing that grows fastest with N"
    items = (
        f"{kept} is kept, with N = {truncation.order}.",
        Statement("model_forcing", R, collected(sided(equation.forcing), [B]), f),
        _linear("model", equation, collected(equation.forcing, [B])),
        *named_coefficients(equation.definitions, [equation.left, equation.forcing]),
    )
    return Step("model", f"The order-{truncation.order} model", items)


def _mean(expression: sp.Expr) -> sp.Expr:
    """The mean of an expression in q̄ over a = ±1, which is its value on the surface: (A.3)."""
    total = sp.S.Zero
    for sign, side in ((1, plus), (-1, minus)):
        renamed = {jet: side.prime(jet.order) for jet in jets_of(expression, qbar)}
        total += sided(expression).xreplace({a: sign, **renamed})
    return multiplied_out(total / 2)


def _energy_condition(condition: Linear) -> Statement:
    """(3.4b), in the sum and the difference of the two sides' remainders, which is how the paper gathers it:

    A q̄₁ + C q̄₋₁ = (A + C) (q̄₁ + q̄₋₁)/2 + (A - C) (q̄₁ - q̄₋₁)/2.
    """
    highest = max((jet.order for jet in jets_of(condition.left, qbar)), default=0)
    derivatives = range(highest, -1, -1)
    mean = _mean(condition.left)
    parts = [sp.factor(mean.diff(Fbar)) * Fbar]
    for j in derivatives:
        above = plus.prime(j)
        below = minus.prime(j)
        for sign in (1, -1):
            coefficient = sp.factor(mean.diff(above) + sign * mean.diff(below))
            # As one product, so that the half is not multiplied into the bracket.
            parts.append(sp.Mul(coefficient, sp.S.Half, above + sign * below))
    unknowns = (*map(plus.prime, derivatives), *map(minus.prime, derivatives), Fbar)
    forcing = sp.factor(condition.forcing)
    return Statement("energy_condition", over_period(sp.Add(*parts)), over_period(forcing), phi, unknowns)


def energy_step(truncation: Truncation, full: bool) -> Step:
    """The linearised energy (A.1), its forcing (A.2), the means (A.3), and from them the model's condition (3.4b)."""
    linear = energy_remainder(truncation)
    integrand = sp.Add(*(sp.factor(value) * unknown for unknown, value in linear.coefficients.items()))
    items: Items = [
        "The energy is held fixed. With each coefficient at its first order in B, and xi_en for what the cut "
        "series leaves over:",
        Statement("energy_remainder", over_period(integrand), -xi_en, phi, (*linear.coefficients, xi_en)),
    ]
    if not full:
        condition = energy_condition(truncation)
        factor = angle_per_speed(truncation)
        items += [
            Statement("energy_forcing", xi_en, over_period(-sp.factor(condition.forcing)), phi),
            "On the surface each remainder is the mean of those for a = 1 and a = -1. In thetabar' only the "
            "derivative of the fast factor is kept.",
            Statement("mean_speed", qbar, _mean(qbar), phi),
            Statement("mean_angle", thetabar, _mean(factor * qbar), phi),
            Statement("mean_angle_slope", thetabar.prime(), _mean(factor * qbar.prime()), phi),
            _energy_condition(condition),
        ]
    return Step("energy", "The energy condition", tuple(items))
