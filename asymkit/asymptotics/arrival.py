"""The end of transport: the rest of the way to the singularity, which lies at σ = ∞ on the last legs.

There each integrand is a constant and a sum of decaying exponentials,

    f(σ) = limit + Σ aₖ exp(-λₖ σ),

and what transport needs is the limit, and the excess ∫ (f - limit) dσ from 0 to ∞. Far enough down, the
exponentials are negligible and the excess is zero. That needs no knowledge of the λₖ. But where a leg does know that
they are multiples of one λ, f is a power series in exp(-λσ), and it can be summed to the end from much further off.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import flint

from asymkit.asymptotics.problem import Branch, Leg
from asymkit.numeric import taylor
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.taylor import Series

_SLACK = 2
"""Each step leaves an error in the last digit, which looks like a drift. So arrival is judged by this many fewer."""

_DRIFT_TERMS = 4
"""Of a series, that give its logarithmic rate and the first two changes in that rate."""


@dataclass(frozen=True)
class Arrival:
    """Where the last leg starts: the true t and χ, and the values there of the leading terms of t, χ and Q."""

    t: flint.acb
    chi: flint.acb
    log_t: flint.acb
    leading_chi: flint.acb
    log_amplitude: flint.acb
    """The logarithm of the leading term of Q, less that of Q."""
    amplitude_power: flint.acb
    """That leading term is proportional to this power of t."""


class _Tail(NamedTuple):
    """Of an integrand f: its limit as σ → ∞, and ∫ (f - limit) dσ."""

    limit: flint.acb
    excess: flint.acb = flint.acb(0)


def _logarithmic_rate(values: Series) -> Series:
    """d(log f)/dσ, which is constant for a pure power of t."""
    return values.derivative() / values


def _drift(rate: Series) -> flint.arb:
    """How fast a rate is changing. Two derivatives are taken, in case the first vanishes by chance."""
    return abs(rate[1].mid()) + abs(rate[2].mid())


def _arrival(leg: Leg, branch: Branch, slope: Series, descent: _Tail, bending: _Tail, growth: _Tail) -> Arrival:
    """From the tails of the logarithmic rates of dx/dσ, χ' and Q. The true t and χ are taken to be the leading ones.

    A function whose logarithmic rate has a given tail tends to its value at σ = 0, times exp(excess + limit σ).
    """
    leading_speed = leg.speed[0] * descent.excess.exp()
    leading_slope = slope[0] * bending.excess.exp()
    # For pure powers, dx/dσ = t d(log t)/dσ and χ' = m χ/t.
    t = leading_speed / descent.limit
    chi = leading_slope * t / BALLS.number(branch.power)
    # The leg's rough logarithm chooses the branch.
    rough = flint.acb(leg.log_t)
    correction = t * (-rough).exp()
    log_t = rough + correction.log()
    amplitude_power = growth.limit / descent.limit
    return Arrival(
        t=t.mid(),
        chi=chi.mid(),
        log_t=log_t.mid(),
        leading_chi=chi.mid(),
        log_amplitude=growth.excess,
        amplitude_power=amplitude_power.mid(),
    )


def by_descent(
    leg: Leg, branch: Branch, slope: Series, growth: Series | None, digits: float, size: flint.arb
) -> Arrival | None:
    """The arrival, if the leading behaviours are already exact to `digits`.

    `slope` is χ', and `growth` is d(log Q)/dσ if Q is wanted. `size` is the scale for errors in χ.
    """
    descent = _logarithmic_rate(taylor.resized(leg.speed, _DRIFT_TERMS))
    bending = _logarithmic_rate(taylor.resized(slope, _DRIFT_TERMS))
    # χ' must go like t^(m - 1), and every rate must have stopped changing.
    slope_power = bending[0] / descent[0]
    mismatch = abs(slope_power - BALLS.number(branch.power - 1)).mid()
    error = mismatch + _drift(bending) + _drift(descent)
    if growth is not None:
        error += _drift(growth)
    else:
        # Without Q, only the part of χ that is still to come can be wrong.
        still_to_come = abs(slope[0] * leg.speed[0])
        error *= still_to_come / size
    tolerance = flint.arb(10) ** (_SLACK - digits)
    if not error < tolerance:
        return None
    rate = flint.acb(0) if growth is None else growth[0]
    return _arrival(leg, branch, slope, _Tail(descent[0]), _Tail(bending[0]), _Tail(rate))


def by_summation(leg: Leg, branch: Branch, slope: Series, growth: Series | None, digits: float) -> Arrival | None:
    """The arrival, if the leg knows its `decay` and its series in exp(-decay σ) reach the singularity."""
    if leg.decay is None or growth is None:
        return None
    rise = slope * leg.speed
    # Q comes first. It is the last to converge, so a try that fails costs only one sum.
    integrands = [
        growth,
        _logarithmic_rate(leg.speed),
        _logarithmic_rate(slope),
        leg.speed / leg.speed[0],
        rise / rise[0],
    ]
    tails = []
    for integrand in integrands:
        tail = _summed(integrand, leg.decay, digits)
        if tail is None:
            return None
        tails.append(tail)
    of_growth, descent, bending, distance, singulant = tails
    leading = _arrival(leg, branch, slope, descent, bending, of_growth)
    # t and χ vanish at σ = ∞, so each is minus the whole integral of its derivative.
    t = -leg.speed[0] * distance.excess
    chi = -rise[0] * singulant.excess
    return replace(leading, t=t.mid(), chi=chi.mid())


def _in_delta(in_sigma: Series, decay: flint.arb) -> Series:
    """Σ aₖ σᵏ as a series in δ = 1 - exp(-λσ).

    With the unsigned Stirling numbers of the first kind, (λσ)ᵏ/k! = Σₙ c(n, k) δⁿ/n!. So one product with their
    matrix does it, and is several times quicker than a composition of series.
    """
    length = in_sigma.prec
    factorials = [flint.arb.fac_ui(k) for k in range(length)]
    derivatives = [[in_sigma[k].mid() * factorials[k] / decay**k] for k in range(length)]
    stirling = flint.arb_mat.stirling(length, length)
    sums = flint.acb_mat(stirling) * flint.acb_mat(derivatives)
    coefficients = [total / factorial for total, factorial in zip(sums.entries(), factorials, strict=True)]
    return flint.acb_series(coefficients, prec=length)


def _summed(integrand: Series, decay: flint.arb, digits: float) -> _Tail | None:
    """The tail of f from its series in δ = 1 - exp(-λσ), or None if that does not reach the singularity at δ = 1.

    If f = Σ fₖ δᵏ, then since dσ = dδ/(λ (1 - δ)),

        limit = Σ fₖ,        excess = -Σ fₖ (1 + 1/2 + ... + 1/k)/λ.
    """
    in_delta = _in_delta(integrand, decay)
    if taylor.reach(in_delta, digits, 1) < 1:
        return None

    limit = flint.acb(0)
    excess = flint.acb(0)
    harmonic = flint.arb(0)
    for k, coefficient in enumerate(in_delta.coeffs()):
        limit += coefficient.mid()
        excess -= coefficient.mid() * harmonic / decay
        harmonic += flint.arb(1) / (k + 1)
    return _Tail(limit.mid(), excess.mid())
