"""The end of transport: the rest of the way to the singularity, which lies at σ = ∞ on the last legs.

There each integrand is a constant and a sum of decaying exponentials,

    f(σ) = limit + Σ aₖ exp(-λₖ σ),

and what transport needs is the limit, and the excess ∫ (f - limit) dσ from 0 to ∞. Far enough down, the
exponentials are negligible and the excess is zero. That needs no knowledge of the λₖ. But where a leg does know that
they are multiples of one λ, f is a power series in exp(-λσ), and it can be summed to the end from much further off.
"""

from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple

import flint

from asymkit.asymptotics.problem import Branch, Leg
from asymkit.numeric import taylor
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.taylor import Series

_SLACK = 2
"""Each step leaves an error in the last digit, which looks like a drift. So arrival is judged by this many fewer."""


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
    limit: flint.acb
    excess: flint.acb = flint.acb(0)


def _logarithmic_rate(values: Series) -> Series:
    """d(log f)/dσ, which is constant for a pure power of t."""
    return values.derivative() / values


def _drift(rate: Series) -> flint.arb:
    """How fast a rate is changing."""
    return abs(rate[1].mid()) + abs(rate[2].mid())


def _arrival(leg: Leg, branch: Branch, slope: Series, descent: _Tail, bending: _Tail, growth: _Tail) -> Arrival:
    """From the tails of the logarithmic rates of dx/dσ, χ' and Q. The true t and χ are taken to be the leading ones."""
    t = leg.speed[0] * descent.excess.exp() / descent.limit
    chi = slope[0] * bending.excess.exp() * t / BALLS.number(branch.power)
    rough = flint.acb(leg.log_t)
    log_t = rough + (t * (-rough).exp()).log()
    return Arrival(t.mid(), chi.mid(), log_t.mid(), chi.mid(), growth.excess, (growth.limit / descent.limit).mid())


def by_descent(
    leg: Leg, branch: Branch, slope: Series, growth: Series | None, digits: float, size: flint.arb
) -> Arrival | None:
    """The arrival, if the leading behaviours are already exact to `digits`.

    `slope` is χ', and `growth` is d(log Q)/dσ if Q is wanted. `size` is the scale for errors in χ.
    """
    descent = _logarithmic_rate(taylor.resized(leg.speed, 4))
    bending = _logarithmic_rate(taylor.resized(slope, 4))
    mismatch = abs(bending[0] / descent[0] - BALLS.number(branch.power - 1)).mid()
    error = mismatch + _drift(bending) + _drift(descent)
    if growth is not None:
        error += _drift(growth)
    else:
        # Without Q, only the part of χ that is still to come can be wrong.
        error *= abs(slope[0] * leg.speed[0]) / size
    if not error < flint.arb(10) ** (_SLACK - digits):
        return None
    rate = flint.acb(0) if growth is None else growth[0]
    return _arrival(leg, branch, slope, _Tail(descent[0]), _Tail(bending[0]), _Tail(rate))


def by_summation(leg: Leg, branch: Branch, slope: Series, growth: Series | None, digits: float) -> Arrival | None:
    """The arrival, if the leg knows its `decay` and its series in exp(-decay σ) reach the singularity."""
    if leg.decay is None or growth is None:
        return None
    # Q comes first, as the last to converge.
    rise = slope * leg.speed
    integrands = [
        growth,
        _logarithmic_rate(leg.speed),
        _logarithmic_rate(slope),
        leg.speed / leg.speed[0],
        rise / rise[0],
    ]
    tails = []
    for integrand in integrands:
        if (tail := _summed(integrand, leg.decay, digits)) is None:
            return None
        tails.append(tail)
    of_growth, descent, bending, distance, singulant = tails
    leading = _arrival(leg, branch, slope, descent, bending, of_growth)
    return replace(leading, t=-(leg.speed[0] * distance.excess).mid(), chi=-(rise[0] * singulant.excess).mid())


def _summed(integrand: Series, decay: flint.arb, digits: float) -> _Tail | None:
    """With δ = 1 - exp(-λσ) and f = Σ fₖ δᵏ, the limit is Σ fₖ and the excess is -Σ fₖ (1 + 1/2 + ... + 1/k)/λ."""
    length = integrand.prec
    sigma = -flint.acb_series([1, -1], prec=length).log() / decay
    in_delta = taylor.resized(integrand, length)(taylor.resized(sigma, length))
    if taylor.reach(in_delta, digits, 1) < 1:
        return None
    coefficients = [value.mid() for value in in_delta.coeffs()]
    harmonic = accumulate((flint.arb(1) / k for k in range(1, length)), initial=flint.arb(0))
    weighted = sum((value * number for value, number in zip(coefficients, harmonic, strict=False)), flint.acb(0))
    return _Tail(sum(coefficients, flint.acb(0)).mid(), (-weighted / decay).mid())
