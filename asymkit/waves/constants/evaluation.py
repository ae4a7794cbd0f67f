"""The constants of the exponential asymptotics, to any number of digits."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

from asymkit import limits
from asymkit.algebra.expansion import powers_of
from asymkit.asymptotics.stokes_constant import late_constant
from asymkit.errors import InputError
from asymkit.inputs import Number, choice
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import confirm
from asymkit.numeric.kernels import Kernel
from asymkit.results import Columns, Frozen, Result, plain, record
from asymkit.version import __version__
from asymkit.waves.constants.continuation import branch_point
from asymkit.waves.equations import WATER, B, Equations
from asymkit.waves.parameters import Selection, bond_number, select
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.formulation import State
from asymkit.waves.stokes.perturbation import Terms, expand
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.branch_point import InnerProblem, full_inner, late_gamma, model_inner
from asymkit.waves.theory.late_orders import divergence
from asymkit.waves.theory.remainder import Truncation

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


@cache
def _phase(equations: Equations) -> Kernel:
    parts = powers_of(divergence(equations).phase, B)
    return Kernel([parts[0], -parts[-1]])


class Evaluation:
    """The constants at one accuracy, as balls. Each part is computed when it is first needed."""

    def __init__(self, first_terms: Callable[[], Terms], truncation: Truncation, digits: int) -> None:
        self._first_terms, self._truncation, self._digits = first_terms, truncation, digits
        self._equations = truncation.equations

    @cached_property
    def terms(self) -> Terms:
        return self._first_terms()

    @cached_property
    def _branch(self) -> dict[str, Any]:
        return branch_point(self.terms, self._digits)

    @cached_property
    def _phases(self) -> list[Any]:
        weights = self.terms.grid.weights(True)
        return [values @ weights / 2 for values in _phase(self._equations)(self.terms.fields(0), BALLS)]

    def phase(self, bond: Fraction) -> Any:
        """G."""
        return self["G0"] - self["G1"] / BALLS.number(bond)

    def __getitem__(self, name: str) -> Any:
        kind, _, which = name.partition("_")
        if name == "lambda_ratio":
            return self._late("model") / self._late("full")
        if kind == "limit":
            problem = self._inner(which)
            return late_constant(problem.equation, late_gamma(self._equations), self._digits, problem.offset)
        if kind == "lambda":
            return self._late(which) * self._branch["matching"]
        if name in ("F0", "F1"):
            return self.terms.vectors[int(name[1])][0]
        if name in ("G0", "G1"):
            return self._phases[int(name[1])]
        if name == "steepness":
            return State(self._equations, self.terms.grid, self.terms.vectors[0]).measures()[name]
        return self._branch[name]

    def _inner(self, which: str) -> InnerProblem:
        return model_inner(self._truncation) if which == "model" else full_inner(self._equations)

    def _late(self, which: str) -> Any:
        return BALLS.number(self._inner(which).leading) * self[f"limit_{which}"]


@dataclass(frozen=True)
class Constants(Result, Mapping[str, Any]):
    """The constants, as attributes and by name. γ is an exact `Fraction`."""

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


def evaluate(
    names: list[str], selection: Selection, truncation: Truncation, bond: Fraction | None, digits: int
) -> dict[str, Any]:
    """The named constants, each confirmed by a second evaluation at a higher precision and resolution."""
    equations = truncation.equations
    universal = all(name in ("gamma", "lambda_ratio") or name.startswith("limit") for name in names)
    # Even where the wave plays no part, one that does not exist is refused.
    start = None if universal and selection.value < 1 else cold_start(selection)
    refiner = Refiner(*start) if start else None

    def compute(working: int) -> dict[str, Any]:
        def first_terms() -> Terms:
            assert refiner is not None
            return expand(refiner, equations, 2, working)

        values = Evaluation(first_terms, truncation, working)
        return {n: values.phase(bond) if n == "G" and bond else values[n] for n in names if n != "gamma"}

    found = confirm(compute, digits)
    return {name: Fraction(str(late_gamma(equations))) if name == "gamma" else found[name] for name in names}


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
    """The named constants, or all of them, for the Stokes wave of this energy (0.4) or steepness.

    `order`, `extra_orders` and `whole_forcing` choose the model. G needs `bond`.

    >>> constants("lambda_ratio", digits=12).lambda_ratio
    0.407455103938
    """
    selection, digits = select(energy, steepness, equations), limits.DIGITS.check(digits)
    truncation = Truncation(order, extra_orders, whole_forcing, equations)
    number = None if bond is None else bond_number(bond)
    asked = [choice(name, MEANINGS, "constant") for name in ([names] if isinstance(names, str) else names)]
    if "G" in asked and number is None:
        raise InputError("G depends on the Bond number: give one with --bond, or bond= in Python")
    asked = asked or [name for name in MEANINGS if name != "G" or number]
    inputs = record(**selection.inputs(), digits=digits, **truncation.inputs(), bond=number)
    return Constants(inputs, Frozen(evaluate(asked, selection, truncation, number, digits)))
