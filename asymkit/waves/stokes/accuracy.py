"""How many digits each term of a series in B needs, for the last to have the digits that are asked for."""

import math

import numpy as np

from asymkit.waves.equations import Equations
from asymkit.waves.theory.branch_point import local

GUARD_DIGITS = 10
"""The working precision exceeds the accuracy that is aimed at by this much, which rounding may use up."""

TOLERATED_SHORTFALL = 2
"""Digits by which the tail of the last term may miss its aim. Results are confirmed by a second run in any case."""

_SPARE_DIGITS = 3
"""The accuracies fall towards this many digits more than the last term is to have."""

_FIXED_POINT_STEPS = 30
"""Ample: each step of the iteration in `precision_for` multiplies its error by about peak/reach, less than 1."""


def precision_for(count: int, digits: float, equations: Equations) -> float:
    """The digits that the Stokes wave needs for the last of `count` terms to have `digits`.

    The modes of qₙ go like k^p exp(-vk), with p = mn + 1 at most and m the power of the singulant. They peak at
    vk = p, and have fallen from there by `digits` at the reach vk = R, where

        R = digits log 10 + p + p log(R/p).

    Until then rounding must stay below the Stokes wave's own modes, exp(-vk).
    """
    peak = float(local(equations).singulant_power) * (count - 1) + 1
    least_reach = digits * math.log(10) + peak
    # R by fixed-point iteration, from its value without the logarithm.
    reach = least_reach
    for _ in range(_FIXED_POINT_STEPS):
        reach = least_reach + peak * math.log(reach / peak)
    return reach / math.log(10)


def falling_accuracies(first: float, digits: float, count: int) -> list[float]:
    """The digits of each of `count` terms. An error made late has fewer orders left in which to grow."""
    # One point more than is used, so that the last term stays a step above the end.
    accuracies = np.linspace(first, digits + _SPARE_DIGITS, count + 1)
    return list(map(float, accuracies[:-1]))


def raised_precision(needed: float, shortfall: float) -> float:
    """The digits to start again from: what the last term lacked, half as much again, and two more."""
    return needed + (1.5 * shortfall + 2)
