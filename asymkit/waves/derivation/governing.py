"""Section 2 of the paper: the governing equations, and their expansion in B."""

from collections.abc import Sequence

import sympy as sp

from asymkit.algebra.expansion import expand_in
from asymkit.algebra.jets import Jet, term
from asymkit.notation.report import Step
from asymkit.notation.statements import Statement, balanced
from asymkit.notation.writing.layout import collected
from asymkit.notation.writing.text import text
from asymkit.results import Frozen
from asymkit.waves.derivation.notation import Items, named_coefficients, over_period, sided
from asymkit.waves.equations import B, Equations, F, H, q, theta, x_phi, y, y_phi
from asymkit.waves.theory.dispersion import dispersion
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.remainder import UNKNOWNS
from asymkit.waves.theory.surface import Hhat, f, phi, surface

energy = sp.Symbol("E")
unit = sp.Symbol("E_hw")
x = Jet("x")

_FULL_ORDERS = 3
"""Orders that are shown for the full problem, which has no N to end them."""


def _energy(name: str, density: sp.Expr, equations: Equations) -> Statement:
    """E = ∫ density dφ/E_hw, as (2.3) writes it. A claim may give the unit by its name or by its value."""
    value_of_unit = Frozen({unit: equations.energy_unit})
    return Statement(name, energy, over_period(density) / unit, phi, (), value_of_unit)


def governing(truncation: Truncation, full: bool) -> Step:
    """(2.1), (2.3) and (2.6)."""
    equations = truncation.equations
    derived = surface(equations)
    density = collected(derived.energy * equations.energy_unit, [B])
    # In exponentials, cos² θ + sin² θ cancels to 1 by multiplying out.
    arc_squared = (x_phi**2 + y_phi**2).rewrite([sp.sin, sp.cos], sp.exp)
    items = (
        "A prime is d/dphi on the surface and d/df off it. H is the Hilbert transform of theta.",
        Statement("elevation", y, derived.elevation, phi),
        Statement("bernoulli", collected(derived.bernoulli, [B]), 0, phi, (q.prime(), theta.prime(), theta.prime(2))),
        Statement("boundary_integral", equations.boundary_integral, 0, phi, (H,)),
        _energy("energy", density, equations),
        Statement("speed", x.prime() ** 2 + y.prime() ** 2, sp.expand(arc_squared), phi, (x.prime(),)),
        "A small wave with k crests in a period has",
        Statement("dispersion", F**2, dispersion(equations), phi, (F,)),
        "Off the surface, with a = 1 above it and a = -1 below, the Hilbert integral Hhat is analytic:",
        Statement("continued", sided(derived.continued), 0, f, (Hhat,)),
    )
    return Step("governing", "Governing equations", items)


def _held(expression: sp.Expr, names: Sequence[sp.Symbol]) -> list[sp.Symbol]:
    """Those of the names that are in the expression."""
    symbols = expression.free_symbols
    return [name for name in names if name in symbols]


def _order(index: int, parts: Sequence[sp.Expr], names: Sequence[sp.Symbol], equations: Equations) -> Items:
    """Bernoulli's equation, the boundary-integral relation and the energy at O(B^index), from their `parts`."""
    bernoulli, boundary, density = parts
    boundary_integral = Statement(f"boundary_integral{index}", boundary, 0, phi, (term(H, index),))
    if index == 0:
        stokes = Statement("bernoulli0", bernoulli, 0, phi, (term(q.prime(), 0),))
        return [stokes, boundary_integral, _energy("energy0", density, equations)]
    latest = [term(u, index) for u in (q.prime(), q, theta, F)]
    # One of the `names` for a coefficient may hide the latest terms, so it counts as an unknown too.
    in_bernoulli = [*latest, *_held(bernoulli, names)]
    in_energy = (*latest, *_held(density, names))
    # The energy is that of the Stokes wave, so each later order of it is zero.
    integral = over_period(collected(density, latest))
    return [
        balanced(f"bernoulli{index}", bernoulli, in_bernoulli, phi),
        boundary_integral,
        Statement(f"energy{index}", integral, 0, phi, in_energy),
    ]


def orders(truncation: Truncation, full: bool) -> Step:
    """The equations of the first N terms of (3.1), which the model keeps."""
    equations = truncation.equations
    derived = surface(equations)
    count = _FULL_ORDERS if full else truncation.order
    density = derived.energy * equations.energy_unit
    expansion = expand_in([derived.bernoulli, equations.boundary_integral, density], B, [*UNKNOWNS, H], count - 1)
    names = [name for name, _ in expansion.definitions]

    items: Items = ["Put q = q0 + B*q1 + ..., and the same for theta, F and H."]
    shown: list[sp.Expr] = []
    for index, parts in enumerate(expansion.orders):
        items += _order(index, parts, names, equations)
        shown += parts
    if expansion.named:
        legend = "; ".join(f"{name}: {text(value)}" for name, value in expansion.named)
        items.append(f"A name with the index n is the coefficient of B^n in its product. {legend}.")
    items += named_coefficients(expansion.definitions, shown)
    return Step("orders", "Order by order", tuple(items))
