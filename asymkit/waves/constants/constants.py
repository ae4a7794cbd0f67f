"""The constants of the exponential asymptotics, to any number of digits."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from asymkit import limits
from asymkit.errors import InputError
from asymkit.inputs import Number, choice
from asymkit.results import Columns, Frozen, Result, plain, record
from asymkit.turns import own_turn
from asymkit.version import __version__
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.parameters import bond_number, select
from asymkit.waves.theory.model import Truncation

MEANINGS = {
    "F0": "Froude number of the Stokes wave",
    "F1": "its O(B) correction",
    "steepness": "height over wavelength",
    "fstar_im": "Im f*, the height of the branch point",
    "re_chi": "Re chi on the surface: ripples go like exp(-Re chi/B)",
    "c_abs": "|c|, where q0 ~ c (f - f*)^(1/4)",
    "gamma": "late terms go like Gamma(n + gamma)",
    "G0": "G = G0 - G1/B",
    "G1": "G = G0 - G1/B",
    "G": "the ripple's phase from crest to trough",
    "limit_model": "limit of the model's inner terms over Gamma(n + gamma)",
    "limit_full": "the same for the full problem",
    "lambda_model": "Lambda for the model",
    "lambda_full": "Lambda for the full problem",
    "lambda_ratio": "lambda_model / lambda_full",
}


@dataclass(frozen=True)
class Constants(Result, Mapping[str, Any]):
    """The constants that were asked for, as attributes and by name.

    Attributes
    ----------
    F0, F1
        The first terms of the Froude number's series (3.1).
    steepness
        That of the Stokes wave.
    fstar_im, c_abs
        Im f* and |c|, where q₀ ~ c (f - f*)^p. For water p = 1/4.
    re_chi
        The singulant at the crest, (5.9).
    gamma
        γ of (5.3) and (5.5a), as an exact `Fraction`.
    G0, G1, G
        The ripple's phase (5.8), G = G0 - G1/B.
    limit_model, limit_full
        The limits of the inner coefficients over Γ(n + γ).
    lambda_model, lambda_full, lambda_ratio
        Λ of (5.4b) for the model and for the full problem, and their ratio (5.6).
    """

    _values: Mapping[str, Any]

    def _table(self) -> Columns:
        return {name: [value] for name, value in self.items()}

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __getattr__(self, name: str) -> Any:
        if name in MEANINGS and name in self._values:
            return self._values[name]
        raise AttributeError(f"{name} is not among the constants that were computed")

    def __repr__(self) -> str:
        return f"Constants({', '.join(f'{name}={value}' for name, value in self.items())})"

    def to_dict(self) -> dict[str, Any]:
        return {"version": __version__, "inputs": plain(self.inputs), **plain(self._values)}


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

    Returns
    -------
    Constants
        The values, as attributes and as a mapping.

    Raises
    ------
    InputError
        If a name is unknown, or no wave has this energy or steepness.
    UnsupportedError
        If changed equations fail a condition of the method.
    ConvergenceError
        If the digits could not be confirmed.

    Examples
    --------
    >>> constants("lambda_ratio", digits=12).lambda_ratio
    0.407455103938
    """
    selection = select(energy, steepness, equations)
    digits = limits.DIGITS.check(digits)
    truncation = Truncation(order, extra_orders, whole_forcing, equations)
    number = None if bond is None else bond_number(bond)
    given = [names] if isinstance(names, str) else names
    asked = [choice(name, MEANINGS, "constant") for name in given]
    if "G" in asked and number is None:
        raise InputError("G depends on the Bond number: give one with --bond, or bond= in Python")
    if not asked:
        asked = [name for name in MEANINGS if name != "G" or number is not None]
    values = evaluate(asked, selection, truncation, number, digits)
    inputs = record(**selection.inputs(), digits=digits, **truncation.inputs(), bond=number)
    return Constants(inputs, Frozen(values))
