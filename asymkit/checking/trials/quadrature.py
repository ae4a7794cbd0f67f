"""Integrals in balls: along a wave by its Taylor series, and of a formula by the tanh-sinh rule.

The radius of each result includes an estimate of the error of its rule.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache

import flint

from asymkit.checking.trials import balls
from asymkit.checking.trials.worlds import NoValueError, Surface, Value

Integrand = Callable[[flint.acb, int], Value]
"""Its Taylor series at a point, to some length."""

_LENGTH = 40
_SHARE_OF_REACH = 1 / 3
"""A panel covers this share of the radius of convergence, so a series of that length gives about 19 digits."""

_TAIL = 4
_TAIL_SAFETY = 10
"""What a series leaves out is taken to be this many times the largest of its last few terms."""

_RESOLVED = 1e-14
_HALVINGS = 2
"""A panel whose tail is a larger share of it than this is halved, up to twice. Late terms of a series need that."""

_FURTHEST = 4
"""Wavelengths from the crest."""

_GAUSS_NODES = 32
_GAUSS_ERROR = 1e-13
"""With these nodes, about this error is left on a wave of energy 0.4."""

_STEP = flint.fmpq(1, 32)
_NODES = 138
"""Of the tanh-sinh rule, each way. The last lies 1e-50 from its end, which the working precision still resolves."""


def along_surface(integrand: Integrand, end: flint.arb, surface: Surface) -> flint.acb:
    """∫ from the crest to a real `end`. Panels are halves of halves of a period, so all integrals share them."""
    distance = float(end)
    if abs(distance) > _FURTHEST:
        raise NoValueError(f"an integral may run at most {_FURTHEST} wavelengths from the crest")
    half = math.copysign(1 / 2, distance)

    def panels(near: float, far: float, halvings: int) -> Iterator[flint.acb]:
        if abs(near) >= abs(distance):
            return
        centre = (near + far) / 2
        radius = abs(far - centre)
        if radius <= _SHARE_OF_REACH * surface.reach(centre):
            parts = balls.coefficients(integrand(flint.acb(centre), _LENGTH))
            sizes = [abs(part) * radius ** (j + 1) for j, part in enumerate(parts)]
            tail = sizes[_LENGTH - _TAIL :]
            tolerance = _RESOLVED * _largest(sizes)
            if not halvings or not any(size > tolerance for size in tail):
                antiderivative = flint.acb_poly(parts).integral()
                stop = far if abs(far) < abs(distance) else end
                value = antiderivative(stop - centre) - antiderivative(near - centre)
                yield balls.within(value, _TAIL_SAFETY * _largest(tail))
                return
            halvings -= 1
        yield from panels(near, centre, halvings)
        yield from panels(centre, far, halvings)

    total = flint.acb(0)
    for k in range(math.ceil(distance / half)):
        total += sum(panels(k * half, (k + 1) * half, _HALVINGS))
    return total


def roughly_from_zero(integrand: Integrand, end: flint.arb) -> flint.acb:
    """∫ of a smooth function, by Gauss–Legendre on each half period. It is quick, but its error is only assumed."""
    count = max(math.ceil(2 * min(abs(float(end)), _FURTHEST)), 1)
    radius = end / (2 * count)
    terms = []
    for panel in range(count):
        for node, weight in _gauss_legendre(flint.ctx.prec):
            terms.append(integrand(flint.acb((2 * panel + 1 + node) * radius), 1) * weight * radius)
    return balls.within(sum(terms), _GAUSS_ERROR * sum(map(abs, terms)))


@cache
def _gauss_legendre(bits: int) -> list[tuple[flint.arb, flint.arb]]:
    """The nodes and weights on [−1, 1]. `bits` keys the cache."""
    return [flint.arb.legendre_p_root(_GAUSS_NODES, k, weight=True) for k in range(_GAUSS_NODES)]


def _largest(sizes: list[flint.arb]) -> flint.arb:
    return max((size.upper() for size in sizes), default=flint.arb(0))


@cache
def _rule(bits: int) -> list[tuple[flint.arb, flint.arb]]:
    """u = exp(π sinh τ) and du at equal steps in τ, for 0 < u < ∞ (Takahasi and Mori 1974). `bits` keys the cache."""
    nodes = []
    for k in range(-_NODES, _NODES + 1):
        tau = flint.arb(k * _STEP)
        u = (flint.arb.pi() * tau.sinh()).exp()
        nodes.append((u, u * flint.arb.pi() * tau.cosh() * _STEP))
    return nodes


def _summed(terms: list[flint.acb]) -> flint.acb:
    """With the change from the rule of twice the step, and the two last terms, as its error."""
    fine = sum(terms)
    coarse = 2 * sum(terms[::2])
    return balls.within(fine, abs(fine - coarse) + _TAIL_SAFETY * (abs(terms[0]) + abs(terms[-1])))


def along_segment(integrand: Integrand, lower: flint.acb, upper: flint.acb) -> flint.acb:
    """∫ along a straight line, which may end at a singularity. With x = lower + (upper − lower) u/(1 + u),

    dx = (upper − lower) du/(1 + u)².
    """
    width = upper - lower
    terms = []
    for u, du in _rule(flint.ctx.prec):
        # From the nearer end, so that the small distance to it keeps its digits.
        x = lower + width * u / (1 + u) if u < 1 else upper - width / (1 + u)
        terms.append(integrand(x, 1) * width * du / (1 + u) ** 2)
    return _summed(terms)


def to_infinity(integrand: Integrand, sign: int) -> flint.acb:
    """∫ from 0 to ±∞, with x = ± log(1 + u). That suits an integrand that falls like an exponential."""
    terms = [integrand(flint.acb(sign * u.log1p()), 1) * sign * du / (1 + u) for u, du in _rule(flint.ctx.prec)]
    return _summed(terms)
