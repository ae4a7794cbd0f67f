"""Where to cut the series of corrections, which diverges in its turn, and what error that leaves.

Its powers may lie close together, and any coefficient may vanish or be small by chance. So the terms are weighed
in bands, of the powers between one whole number and the next, and a cut is judged by the two bands that follow it.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import mpmath

Terms = Mapping[Fraction, Any]
"""The corrections at one ε by their power, each over the leading term."""

_SAFETY = 2
"""The error of a series that is cut at its least term is taken to be this many times that term."""

_BETTER = 10
"""The logarithm is summed only if its error is this many times smaller. The lesser of two estimates is too hopeful."""

_CANCELLED = 1e-8
"""A term of the logarithm is zero if it is this share of the products that make it up."""


class Cut(NamedTuple):
    """Take the corrections up to `power`."""

    power: Fraction
    error: Any
    """An estimate, as a share of the leading term."""
    in_logarithm: bool = False
    """Whether it is the series of the logarithm that is cut."""

    def factor(self, terms: Terms) -> Any:
        """The corrected term over the leading one."""
        if self.in_logarithm:
            return mpmath.exp(mpmath.fsum(logarithm(terms, self.power).values()))
        return 1 + mpmath.fsum(value for power, value in terms.items() if power <= self.power)


def best_cut(terms: Terms, most: Fraction) -> Cut:
    """For a series that is known up to the power `most`.

    Far along the axis, a small change of frequency adds up to a phase that is not small. The series then holds that
    of an exponential, and its logarithm does much better.

    >>> euler = {Fraction(k): mpmath.mpf(math.factorial(k)) / 5.5**k for k in range(1, 13)}
    >>> best_cut(euler, Fraction(12)).power
    Fraction(4, 1)
    """
    plain = _cut(terms, most)
    logarithmic = _cut(logarithm(terms, most), most)._replace(in_logarithm=True)
    if logarithmic.error < 1:
        logarithmic = logarithmic._replace(error=logarithmic.error * abs(logarithmic.factor(terms)))
        if _BETTER * logarithmic.error < plain.error:
            return logarithmic
    return plain


def _cut(terms: Terms, most: Fraction) -> Cut:
    bands: dict[int, Any] = defaultdict(int, {0: 1})
    for power, value in terms.items():
        bands[math.ceil(power)] += abs(value)
    tops = sorted(bands)
    sizes = [bands[top] for top in tops]
    # A series that went on would have shown twice its last power.
    if 2 * tops[-1] <= most:
        return Cut(most, mpmath.mpf(0))

    after = [max(sizes[k + 1 : k + 3]) for k in range(len(sizes) - 1)]
    least = min(range(len(after)), key=after.__getitem__)
    if least < len(after) - 1 or sizes[-1] >= sizes[-2]:
        return Cut(Fraction(tops[least]), _SAFETY * after[least])
    # The bands fall to the end. The last stands for the next, unless it is smaller than their trend.
    trend = sizes[-2] * min(1, sizes[-2] / sizes[-3]) if len(sizes) > 2 else 0
    return Cut(most, max(sizes[-1], trend))


def logarithm(terms: Terms, most: Fraction) -> Terms:
    """log(1 + Σ aₚ) = Σ bₚ up to the power `most`, from p bₚ = p aₚ - Σ q b_q aₚ₋q over the powers q below p."""
    root = math.lcm(*(power.denominator for power in terms))
    found: dict[Fraction, Any] = {}
    for k in range(1, int(most * root) + 1):
        p = Fraction(k, root)
        parts = [
            -value * terms[p - q] * (q / p).numerator / (q / p).denominator
            for q, value in found.items()
            if p - q in terms
        ]
        parts.append(terms.get(p, 0))
        total = mpmath.fsum(parts)
        if abs(total) > _CANCELLED * mpmath.fsum(parts, absolute=True):
            found[p] = total
    return found
