"""What is left of a late term once χ, or both χ and γ, are known. Each is then the limit of a sequence:

    γ = lim (χ aₙ₊₁/aₙ - n),        prefactor = lim aₙ χ^(n + γ)/Γ(n + γ).

The second version of each sequence has the known values moved by half their errors. That shows as noise, which counts
twice, so the error of the limit covers theirs.
"""

from collections.abc import Sequence
from fractions import Fraction

import flint

from asymkit.numeric.precision import to_arb
from asymkit.sequences.ansatz import Coefficients
from asymkit.sequences.estimates import Measured
from asymkit.sequences.limit_fits import LimitFits
from asymkit.sequences.plateaus import ITSELF, Quantity, plateaus, settle


def gamma_as_limit(versions: Sequence[Coefficients], corrections: Sequence[Fraction], chi: Measured) -> Measured | None:
    """γ, from terms of which none is skipped."""
    late = [k for k, n in enumerate(versions[0].indices[:-1]) if n > 0 and versions[0].values[k] != 0]

    def sequence(b: Coefficients, some_chi: flint.acb) -> dict[int, flint.acb]:
        return {(n := b.indices[k]): some_chi * (n + 1) * b.values[k + 1] / b.values[k] - n for k in late}

    both = [sequence(versions[0], flint.acb(chi.value)), sequence(versions[-1], _farther(chi))]
    return _limit(both, corrections, versions[0].largest, ITSELF)


def prefactor_as_limit(
    versions: Sequence[Coefficients], corrections: Sequence[Fraction], chi: Measured, gamma: Measured
) -> Measured | None:
    """The prefactor, and the error of its logarithm. If the terms are g apart, g singulants share them."""
    # With γ lower and χ farther, the two effects add.
    lower_gamma = flint.acb(gamma.value) - to_arb(gamma.error) / 2

    def sequence(b: Coefficients, some_chi: flint.acb, some_gamma: flint.acb) -> dict[int, flint.acb]:
        levels = {}
        for n, value in zip(b.indices, b.values, strict=True):
            if n > 0 and (n + lower_gamma).real > 0:
                logarithm = (n + some_gamma) * some_chi.log() + flint.arb(n + 1).lgamma() - (n + some_gamma).lgamma()
                levels[n] = value * logarithm.exp() / b.indices.step
        return levels

    central = sequence(versions[0], flint.acb(chi.value), flint.acb(gamma.value))
    both = [central, sequence(versions[-1], _farther(chi), lower_gamma)]
    return _limit(both, corrections, versions[0].largest, Quantity(lambda value: value, relative=True))


def _farther(chi: Measured) -> flint.acb:
    value = flint.acb(chi.value)
    return (value * (1 + to_arb(chi.error) / abs(value) / 2)).mid()


def _limit(
    versions: Sequence[dict[int, flint.acb]], corrections: Sequence[Fraction], largest: int, quantity: Quantity
) -> Measured | None:
    methods = [LimitFits([s.mid() for s in terms.values()], list(terms), corrections, largest) for terms in versions]
    return settle(plateaus([method.richardson() + method.differential() for method in methods]), quantity)
