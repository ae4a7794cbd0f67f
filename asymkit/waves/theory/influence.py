"""Why the model's eigenvalue diverges: its influence function ψ, which solves the adjoint problem.

Write the model as L q̄ + b F̄ = R, with the condition ∫ (C q̄ + d F̄) dφ = r. Then

    F̄ = ∫ ψ R dφ + μ r,        L† ψ + μ C† 1 = 0,        ∫ (ψ b + μ d) dφ = 1.

The late terms of q̄ come from f*, and those of ψ from -f*, each with the singulant Re χ at the crest. Those of F̄ are
their product, so

    Δ = 2 Re χ,        α = γ + γ†.

For water ψ₀ is led by the solution t^(-1/4) of L₀† ψ = 0, and its fast solution has the same power. So γ† = 0.
"""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from asymkit.algebra.balance import dominant, t
from asymkit.algebra.jets import substitute
from asymkit.asymptotics.adjoint import adjoint
from asymkit.asymptotics.late_orders import Ansatz, chi, orders_of_ansatz
from asymkit.asymptotics.linearisation import Operator
from asymkit.asymptotics.matching import matched_gamma
from asymkit.errors import UnsupportedError
from asymkit.waves.theory.branch_point import BranchPoint, late_gamma, local, without_leading_angle
from asymkit.waves.theory.energy import energy_condition
from asymkit.waves.theory.model import Truncation, model
from asymkit.waves.theory.model_inner import model_singularity
from asymkit.waves.theory.remainder import qbar


@dataclass(frozen=True)
class Influence:
    """L, C and ψ, reflected in the surface, so that the singularity of ψ stands at f*."""

    operator: Operator
    """L, with the factor -i that makes ψ real at the crest."""
    condition: Operator
    power: sp.Rational
    """Of t in ψ."""
    gamma: sp.Rational
    """γ†."""


def symmetric_operator(truncation: Truncation) -> Operator:
    """-i L. Like C, it is its own conjugate under φ → -φ."""
    return {key: -sp.I * value for key, value in model(truncation).operator(qbar).items()}


def _reflected(operator: Operator) -> Operator:
    """Every function in the coefficients is real on the surface, so only i changes."""
    return {key: value.xreplace({sp.I: -sp.I}) for key, value in operator.items()}


def _near(operator: Operator, point: BranchPoint) -> Operator:
    """The largest terms of sin θ₀ and cos θ₀ may cancel, so these are written in q₀ first."""
    largest = {key: point.near(without_leading_angle(value, point.equations)) for key, value in operator.items()}
    return {key: value for key, value in largest.items() if value != 0}


def _power(operator: Operator, condition: Operator, point: BranchPoint) -> sp.Rational:
    """Of the solution of L₀† ψ = 0 or of the one that C forces, whichever is larger. `operator` is L† near f*."""
    m = local(point.equations).singulant_power
    order, residue = dominant(-operator.get((0, 0), sp.S.Zero) / operator[1, 0] + 1 / t)
    # Without a pole in ψ'/ψ the first solution is regular. The 1/t above keeps that case from being zero.
    if order != -1:
        raise UnsupportedError("the adjoint of the model has an irregular singular point")
    unforced = point.number(residue) - 1
    # In the inner region B is of the size tᵐ.
    forcing = min(dominant(value)[0] - j + k * m for (j, k), value in _near(condition, point).items())
    forced = forcing + 1 - dominant(operator[1, 0])[0]
    if forced == unforced:
        raise UnsupportedError("the adjoint of the model is resonant, so the terms of its eigenvalue would hold log n")
    return min(forced, unforced)


def _amplitude_power(operator: Operator, point: BranchPoint) -> sp.Rational:
    """The limit of t Q'/Q for the fast solution of L† ψ = 0."""
    branch = local(point.equations).branch
    growth = Ansatz(*orders_of_ansatz(operator, 2)).growth
    order, residue = dominant(substitute(growth, {chi: branch.scale * t**branch.power}, t) + 1 / t)
    if order != -1:
        raise UnsupportedError("the amplitude of the model's adjoint is no power of t at the branch point")
    return point.number(residue) - 1


@cache
def influence(truncation: Truncation, published: bool) -> Influence:
    """Raises `UnsupportedError` unless ψ and its amplitude are powers of t at the branch point."""
    point = model_singularity(truncation)
    operator = _reflected(symmetric_operator(truncation))
    condition = _reflected(energy_condition(truncation, published).operator(qbar))
    near = adjoint(_near(operator, point), lambda value: sp.diff(value, t))
    power = _power(near, condition, point)
    m = local(truncation.equations).singulant_power
    return Influence(operator, condition, power, matched_gamma(_amplitude_power(near, point), power, m))


def late_alpha(truncation: Truncation, published: bool) -> sp.Rational:
    """α in F̄ₙ ~ δ Γ(n + α)/Δ^(n + α).

    >>> late_alpha(Truncation(), published=False)
    4/5
    """
    return late_gamma(truncation.equations) + influence(truncation, published).gamma
