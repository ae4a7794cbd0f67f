"""Section 5.2: the Stokes smoothing, and the periodic ripple."""

import sympy as sp

from asymkit.algebra.jets import Int, Jet
from asymkit.asymptotics.late_orders import gamma
from asymkit.asymptotics.switching import argument, exponential_term, smoothing
from asymkit.notation.report import Step
from asymkit.notation.statements import Statement
from asymkit.notation.writing.layout import collected
from asymkit.results import Frozen
from asymkit.waves.derivation.notation import Items
from asymkit.waves.equations import B
from asymkit.waves.theory.branch_point import late_gamma
from asymkit.waves.theory.late_orders import G, divergence, multiplier
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.remainder import qbar
from asymkit.waves.theory.surface import phi

S = Jet("S")
ripple = Jet("q_ripples")
jump = sp.Symbol("jump")
conjugate = sp.Symbol("cc")


def smoothing_step(truncation: Truncation, full: bool) -> Step:
    """The error function in (5.7), from Berry's smoothing of the jump (Berry 1989):

    dS/d(arg χ) = i √(2π|χ|/B) exp(-|χ| (arg χ)²/2B),        so that S gains 2πi.
    """
    layer = smoothing(B)
    items = (
        "Cut the series at its least term, and write the remainder for a = 1 as S*Q*exp(-chi/B)/B^gamma. Near "
        "the Stokes line, arg_chi = 0, with a prime for the derivative in arg_chi,",
        Statement("smoothing", S.prime(), layer.rate, argument),
        "so across a layer whose width is of order sqrt(B), S gains",
        Statement("jump", jump, layer.jump),
    )
    return Step("smoothing", "Stokes smoothing", items)


def ripples_step(truncation: Truncation, full: bool) -> Step:
    """The ripple (5.7) and its phase (5.8). For the model, (A.3a) halves the ripple."""
    equations = truncation.equations
    integrand = collected(divergence(equations).phase, [B])
    both_sides = exponential_term(multiplier(), gamma, B) + conjugate
    # Before the Stokes line the error function is zero, which leaves -π cot G - iπ.
    error_function = multiplier().atoms(Int)
    before_line = multiplier().xreplace(dict.fromkeys(error_function, 0))
    denominator = sp.denom(sp.together(before_line))
    items: Items = [
        "From crest to trough the ripple gains the phase",
        Statement("phase", G, Int(integrand, 0, sp.S.Half), phi),
        "It must be the same at both troughs, which fixes S. With cc for the complex conjugate, from a = -1,",
        Statement("ripple", ripple, both_sides, phi, (), Frozen({gamma: late_gamma(equations)})),
        "This fails at the resonances, where",
        Statement("resonance", denominator, 0, phi, (G,)),
    ]
    if not full:
        items += [
            "The solutions for a = 1 and a = -1 each hold one of the two terms, so their mean holds",
            Statement("model_ripple", qbar, ripple / 2, phi),
        ]
    return Step("ripples", "The periodic ripple", tuple(items))
