"""The further amplitude equations, which bring the whole powers of 1/n in

    uₙ ~ Σₖ Qₖ Γ(n + γ - k)/χ^(n + γ - k),        Q₀ = Q.

Let A₀, A₁, ... be the orders in 1/n of the late-order equation that come after the singulant's. Each is a linear
differential operator, and A₀ Q = 0 is the amplitude equation. The term in Qₖ is k orders smaller than that in Q, so

    A₀ Qₖ + A₁ Qₖ₋₁ + ... + Aₖ Q = 0.

These equations are for a reader. `wkb` reaches the same Qₖ by another road, from the rates rₖ of its exponent.
"""

from dataclasses import dataclass
from itertools import islice

import sympy as sp

from asymkit.algebra.expansion import Definitions, Symbols, multiplied_out, needed
from asymkit.algebra.jets import Jet, derivative, substitute, term
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.late_orders import Q, chi, orders_of_ansatz
from asymkit.asymptotics.linearisation import Operator, late_operator, linearised, weight
from asymkit.asymptotics.problem import Problem
from asymkit.asymptotics.wkb import fast_scaled, wkb_rates

MOST_AMPLITUDES = 6
"""Equations that are set out. The last holds the term of order 7, and for the water wave fills a page."""

_LONGEST_COEFFICIENT = 160
"""Terms in one Lⱼₖ. Their number grows like the partitions of k, and the equations stop before one that has more."""

_LONGEST_UNNAMED = 2
"""Terms in a coefficient that a name would hardly shorten."""

_STEM = "L"
"""The coefficient Lⱼₖ is called La<k> for j = 0, Lb<k> for j = 1, and so on."""


@dataclass(frozen=True)
class Amplitudes:
    """The equations for Q₁, Q₂, ... as expressions that vanish, and the named coefficients that they use."""

    equations: tuple[sp.Expr, ...]
    definitions: Definitions


def amplitude(k: int) -> Jet:
    """Qₖ."""
    return term(Q, k) if k else Q


def later_operator(problem: Problem, count: int) -> tuple[Operator, int]:
    """The Lⱼₖ that enter the equations up to that for Q_count, and how many of those equations they complete.

    Unlike `late_operator`, this does not test which later entries vanish, so it needs no closed form of a term.
    """
    operator = dict(late_operator(problem))
    top = weight(operator)
    inputs = problem.inputs_of(sp.Tuple(*linearised(problem).values()))
    series = {j: PowerSeries([part], problem.small, inputs, Symbols()) for j, part in linearised(problem).items()}

    def entry(j: int, k: int) -> sp.Expr:
        value = sp.S.Zero
        while (index := series[j].order + 1) <= k:
            terms = {} if index % problem.step else {symbol: term(symbol, index) for symbol in inputs}
            (value,) = series[j].push(terms)
        return multiplied_out(value)

    for done in range(count):
        # The equation for Q₁ is the third order in 1/n, and so needs the entries of weight top - 2.
        powers = {j: j - (top - 2 - done) for j in series}
        entries = {(j, k): entry(j, k) for j, k in powers.items()}
        if max(map(_length, entries.values())) > _LONGEST_COEFFICIENT:
            return operator, done
        operator |= {key: value for key, value in entries.items() if value != 0}
    return operator, count


def amplitude_equations(operator: Operator, count: int) -> Amplitudes:
    """The first `count`. The coefficients that the amplitude equation does not hold have names, if they are long."""
    top = weight(operator)
    short = dict(operator)
    definitions = []
    for (j, k), value in sorted(operator.items(), key=lambda entry: entry[0][::-1]):
        if j - k < top - 1 and _length(value) > _LONGEST_UNNAMED:
            short[j, k] = term(Jet(_STEM + chr(ord("a") + j)), k)
            definitions.append((short[j, k], value))

    _, *A = orders_of_ansatz(short, count + 2)
    equations = []
    for k in range(1, count + 1):
        parts = [substitute(A[i], {Q: amplitude(k - i)}) for i in range(k + 1)]
        equations.append(multiplied_out(sp.Add(*parts)))
    return Amplitudes(tuple(equations), needed(tuple(definitions), equations))


def rate(k: int) -> Jet:
    """rₖ, in the fast solution exp ∫ (r₀/ε + r₁ + ε r₂ + ...) dx."""
    return term(Jet("_r"), k)


def rates(operator: Operator, count: int) -> Definitions:
    """r₀ = -χ', and each later rate in terms of those before it, as far as Q_count needs them."""
    definitions = [(rate(0), -chi.prime())]

    def named(k: int, value: sp.Expr) -> Jet:
        definitions.append((rate(k), value))
        return rate(k)

    def row(k: int) -> list[sp.Expr]:
        return [operator.get((j, k), sp.S.Zero) for j in range(max(operator)[0] + 1)]

    coefficients = islice(fast_scaled(row, weight(operator), sp.S.Zero), count + 2)
    list(wkb_rates(coefficients, rate(0), Symbols(), derivative, named))
    return tuple(definitions)


def _length(expression: sp.Expr) -> int:
    return len(sp.Add.make_args(expression))
