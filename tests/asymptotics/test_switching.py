import mpmath
import pytest
import sympy as sp

from asymkit.asymptotics.late_orders import Q, chi
from asymkit.asymptotics.switching import argument, exponential_term, modulus, periodic_start, smoothing

eps, G = sp.symbols("eps G", positive=True)


def test_the_switched_term_is_the_residue_of_eulers_integral():
    # The sums of Σ n! εⁿ on the two sides of the Stokes line differ by the residue of exp(-s)/(1 - εs).
    def lateral_sum(side):
        return mpmath.quad(lambda s: mpmath.exp(-s) / (1 - s / 4), [0, 4 + 2j * side, 8, 60])

    switched = exponential_term(smoothing(eps).jump, 1, eps).subs({Q: 1, chi: 1, eps: sp.Rational(1, 4)})
    assert complex(switched) == pytest.approx(complex(lateral_sum(1) - lateral_sum(-1)), rel=1e-10)


def test_the_rate_adds_up_to_the_jump():
    layer = smoothing(eps)
    rate = sp.lambdify(argument, layer.rate.subs({modulus: 3, eps: sp.Rational(1, 10)}), "mpmath")
    assert complex(mpmath.quad(rate, [-3, 0, 3])) == pytest.approx(complex(layer.jump), rel=1e-12)


def test_the_periodic_multiplier_gives_the_same_term_at_both_ends():
    jump = smoothing(eps).jump
    before = periodic_start(jump, G)
    mismatch = (before + jump) * sp.exp(sp.I * G) - before * sp.exp(-sp.I * G)
    assert abs(complex(mismatch.subs(G, 0.7))) < 1e-14
