"""The constants of the exponential asymptotics, and the corrections to Λ, to any number of digits."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from asymkit import limits
from asymkit.errors import InputError
from asymkit.inputs import Number, choice, correction_power
from asymkit.results import Frozen, record
from asymkit.turns import own_turn
from asymkit.waves.constants.constants import CORRECTIONS, MEANINGS, Constants
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.model.solve import is_published
from asymkit.waves.parameters import bond_number, select
from asymkit.waves.studies.corrections import checked
from asymkit.waves.studies.full_problem import FullProblem
from asymkit.waves.studies.model_problem import ModelProblem
from asymkit.waves.studies.problem import StudiedProblem
from asymkit.waves.theory.model import Truncation


def _corrections(
    problems: Sequence[StudiedProblem], asked: Sequence[str], most: Fraction, digits: int
) -> dict[str, Any]:
    """The rows for each problem whose Λ was asked for, or for both if neither was."""
    named = [problem for problem in problems if problem.lambda_name in asked]
    lists = {}
    for problem in named or problems:
        found = checked(problem, problem.corrections, most, digits)
        lists[CORRECTIONS[problem.name]] = tuple(Frozen(part._asdict()) for part in found)
    return lists


@own_turn()
def constants(
    names: Iterable[str] | str = (),
    *,
    energy: Number | None = None,
    steepness: Number | None = None,
    digits: int = 15,
    order: int = 2,
    bond: Number | None = None,
    extra_orders: int = 0,
    whole_forcing: bool = False,
    equations: Equations = WATER,
    corrections: Number = 0,
    energy_condition: str = "derived",
) -> Constants:
    """The constants in the late terms qₙ ~ Q Γ(n + γ)/χ^(n + γ) of one Stokes wave, and in its ripples.

    Parameters
    ----------
    names
        Which to compute; by default all. They are F0, F1, steepness, fstar_im, re_chi, c_abs, gamma, G0, G1, G,
        limit_model, limit_full, lambda_model, lambda_full and lambda_ratio.
    energy, steepness
        The Stokes wave, by one of these. By default its energy is 0.4.
    digits
        Digits of each constant, every one checked.
    order, extra_orders, whole_forcing
        The model: its order N, further orders of B in its coefficients, and whether all of its forcing is kept.
    bond
        The Bond number, which only G needs.
    equations
        The governing equations.
    corrections
        P, for every correction to Λ up to B^P. They are given for the full problem and for the model, or only for
        the one whose Λ is among the `names`.
    energy_condition
        The model's, as in `solve_model`. Only its corrections depend on it.

    Returns
    -------
    Constants
        The values, as attributes and as a mapping.

    Raises
    ------
    InputError
        If a name is unknown, a limit is passed, or no wave has this energy or steepness.
    UnsupportedError
        If changed equations fail a condition of the method.
    ConvergenceError
        If the digits could not be confirmed.

    Examples
    --------
    >>> constants("lambda_ratio", digits=12).lambda_ratio
    0.407455103938
    >>> constants("lambda_full", digits=6, corrections="2/5").corrections
    ({'power': Fraction(2, 5), 'log': 0, 'coefficient': -12.4870},)
    """
    selection = select(energy, steepness, equations)
    digits = limits.DIGITS.check(digits)
    truncation = Truncation(order, extra_orders, whole_forcing, equations)
    number = None if bond is None else bond_number(bond)
    most = correction_power(corrections, limits.WAVE_CORRECTIONS)
    if most:
        limits.CORRECTION_DIGITS.check(digits)
    published = is_published(energy_condition)
    given = [names] if isinstance(names, str) else names
    asked = [choice(name, MEANINGS, "constant") for name in given]
    if "G" in asked and number is None:
        raise InputError("G depends on the Bond number: give one with --bond, or bond= in Python")
    if not asked:
        asked = [name for name in MEANINGS if name != "G" or number is not None]
    values = evaluate(asked, selection, truncation, number, digits)
    inputs = record(**selection.inputs(), digits=digits, **truncation.inputs(), bond=number)
    if most:
        problems = [FullProblem(selection, truncation), ModelProblem(selection, truncation, published)]
        values |= _corrections(problems, asked, most, digits)
        inputs = record(**inputs, corrections=most, energy_condition=energy_condition)
    return Constants(inputs, Frozen(values))
