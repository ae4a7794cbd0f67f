"""What a claim about the corrections needs. That is told from its name, and is derived only for such a claim."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import sympy as sp

from asymkit import limits
from asymkit.algebra.expansion import Definitions
from asymkit.asymptotics.amplitudes import MOST_AMPLITUDES
from asymkit.asymptotics.corrections import Correction
from asymkit.asymptotics.inner_expansion import MOST_TERMS, InnerExpansion
from asymkit.checking.subject import Constant
from asymkit.errors import InputError, UnsupportedError
from asymkit.inputs import exact
from asymkit.notation.statements import Statement

AMPLITUDES = "amplitudes"
INNER = "inner"

LAST_POWER = sp.Integer(limits.CORRECTIONS)
"""Of 1/n, down to which the inner expansion is derived for a claim."""

_NUMBER = "[1-9][0-9]{0,2}"
_COEFFICIENT = "L[a-z][0-9]+"
_AMPLITUDE = re.compile(f"amplitude(?P<count>{_NUMBER})(?P<solution>_solution)?|{_COEFFICIENT}")
_INNER = f"(inner|recurrence|inner_power){_NUMBER}|inner_expansion|{{U}}[a-z][0-9]+"
_LABELLED = re.compile(f"(?P<name>.+)_(?P<entry>{_NUMBER})")
_CORRECTION = re.compile(f"correction(?P<place>{_NUMBER})(?P<power>_power)?")

SETTINGS = ("power", "log")
"""The keys that choose one correction."""

_LOG = limits.Limit("log", 0, limits.CORRECTIONS)

_SEARCHED = (1, 2, 3, 6, limits.CORRECTIONS)
"""The powers up to which corrections are found, in turn, until there are enough."""

_DIGITS_FOR_POWERS = 10
"""Of the coefficients, when it matters only which are not zero."""

EQUATIONS = {
    "amplitude1": f"the equation for Q1, and so on up to amplitude{MOST_AMPLITUDES}",
    "amplitude1_solution": "a closed form of Q1, and so on",
    "inner_expansion": "the unknown in terms of U, U1, U2, ...",
    "inner1": f"the equation for U1, and so on up to inner{MOST_TERMS}",
    "recurrence1": "that for its coefficients Ua[n]; recurrence2 is for Ub[n], and so on",
    "inner_power1": "the power of 1/n that U1 can bring, and so on",
}
"""What the names mean, for the list of what can be claimed."""


class Topic(NamedTuple):
    """A group of equations that are derived together."""

    kind: str
    last: int = 0
    """The k of the last amplitude Qₖ."""
    entry: int | None = None
    """The contribution, if the name says which."""


def topic_of(name: str, U: str = "U") -> Topic | None:
    """The group that holds the equation `name`, if that is about the corrections. `U` is the inner unknown."""
    entry = None
    if labelled := _LABELLED.fullmatch(name):
        name, entry = labelled["name"], int(labelled["entry"])
    if found := _AMPLITUDE.fullmatch(name):
        count = min(int(found["count"] or MOST_AMPLITUDES), MOST_AMPLITUDES)
        # The equations are those of every contribution, and only a solution belongs to one.
        return Topic(AMPLITUDES, count, entry) if found["solution"] or not entry else None
    return Topic(INNER, entry=entry) if re.fullmatch(_INNER.replace("{U}", U), name) else None


def number_in(name: str) -> int:
    """The 2 of amplitude2_solution, of inner2 and of Ub0. It is 0 for a name that has none."""
    if coefficient := re.match("[A-Z]([a-z])[0-9]", name):
        return ord(coefficient[1]) - ord("a") + 1
    found = re.match("[a-z_]*[a-z]([0-9]+)", name)
    return int(found[1]) if found else 0


def with_every_solution(statements: Mapping[str, Statement], label: str = "") -> dict[str, Statement]:
    """Where an amplitude has no closed form, a claim that gives one is held against its equation."""
    standing_in = {}
    for name, statement in statements.items():
        if re.fullmatch(f"amplitude{_NUMBER}", name):
            solution = f"{name}_solution{label}"
            standing_in[solution] = replace(statement, name=solution)
    return {**standing_in, **statements}


def named_coefficients(statements: Mapping[str, Statement]) -> Definitions:
    """Those of the linearised equation, such as La2, which a claim may write out."""
    return tuple((one.left, one.right) for name, one in statements.items() if re.fullmatch(_COEFFICIENT, name))


def why_not_derived(name: str, expansion: InnerExpansion | None) -> str:
    """For the name of a further equation that there is not. `expansion` is None if that is about an amplitude."""
    if expansion is None:
        return f"there is no {name}: at most {MOST_AMPLITUDES} amplitudes are derived, and fewer if they are very long"
    count = len(expansion.terms)
    if 0 < number_in(name) <= count:
        if name.startswith("recurrence"):
            return "a further recurrence is derived only if its equation is a polynomial in the inner terms"
        return "only the first coefficients that are not zero can be claimed by their names"
    known = f"{count} further term{'' if count == 1 else 's'}"
    if expansion.is_complete:
        return f"there is no {name}: the inner expansion has {known} up to the power {limits.CORRECTIONS} of 1/n"
    return f"there is no {name} among the {known} of the inner expansion that are derived"


Corrections = Callable[[Fraction, int], Sequence[Correction]]
"""Those that are not zero, largest first: up to some power, with checked coefficients of some number of digits."""


class Chosen(NamedTuple):
    """The correction that the settings of a claim name."""

    power: Fraction | None
    log: int

    @classmethod
    def by(cls, settings: Mapping[str, Any]) -> "Chosen":
        power = exact(settings["power"], "power") if "power" in settings else None
        if power is not None and not 0 < power <= limits.CORRECTIONS:
            raise InputError(f"power must be above 0, and at most {limits.CORRECTIONS}")
        return cls(power, _LOG.check(settings.get("log", 0)))


def correction_constants(corrections: Corrections, chosen: Chosen, about: str, meaning: str) -> dict[str, Constant]:
    """The coefficients and powers, for the first correction and for any that the name `about` counts."""
    constants = {
        "correction": Constant(f"{meaning}, at the settings power and log", partial(_chosen, corrections, chosen))
    }
    counted = _CORRECTION.fullmatch(about)
    for place in {1, int(counted["place"]) if counted else 1}:
        constants[f"correction{place}"] = Constant(
            "that of the largest correction; correction2 is the next, and so on",
            partial(_coefficient, corrections, place),
        )
        constants[f"correction{place}_power"] = Constant("its power of 1/n", partial(_power, corrections, place))
    return constants


def counts_a_correction(name: str) -> bool:
    """As correction2 and correction2_power do."""
    return bool(_CORRECTION.fullmatch(name))


def coefficient_among(found: Iterable[Correction], power: Fraction, log: int = 0) -> Any:
    """One that is not listed is zero."""
    return next((part.coefficient for part in found if (part.power, part.log) == (power, log)), sp.S.Zero)


def _chosen(corrections: Corrections, chosen: Chosen, digits: int) -> Any:
    if chosen.power is None:
        raise InputError('add the setting power, such as "2/5"; or call the claim correction1, correction2, ...')
    return coefficient_among(corrections(chosen.power, max(digits, _DIGITS_FOR_POWERS)), chosen.power, chosen.log)


def _counted(corrections: Corrections, place: int) -> Correction:
    for most in _SEARCHED:
        found = corrections(Fraction(most), _DIGITS_FOR_POWERS)
        if len(found) >= place:
            return found[place - 1]
    raise UnsupportedError(f"up to the power {limits.CORRECTIONS}, only {len(found)} corrections are not zero")


def _power(corrections: Corrections, place: int, digits: int) -> sp.Rational:
    return sp.Rational(_counted(corrections, place).power)


def _coefficient(corrections: Corrections, place: int, digits: int) -> Any:
    part = _counted(corrections, place)
    return part.coefficient if digits <= _DIGITS_FOR_POWERS else _chosen(corrections, Chosen(*part[:2]), digits)
