"""Which of the names in a user's equation is the unknown, and which the variable."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from asymkit.algebra.jets import Jet
from asymkit.errors import InputError
from asymkit.notation.reading.formula import Conventions
from asymkit.notation.reading.survey import Survey, survey
from asymkit.notation.reading.tokens import plain_name, tokenise
from asymkit.notation.reading.vocabulary import CONSTANTS, FUNCTIONS, Vocabulary
from asymkit.odes.reading import Definition, Reader

_USUAL_VARIABLES = frozenset(("x", "t", "z", "s", "r", "X", "T", "xi", "eta", "zeta", "tau", "phi", "theta"))
"""Where nothing else shows the variable, one of these is taken for it. Any other is a parameter with no value."""


def _survey(value: Any, vocabulary: Vocabulary, conventions: Conventions) -> Survey:
    """Of text, or of a SymPy object."""
    if not isinstance(value, sp.Basic):
        return survey(value, vocabulary, conventions)

    def names(parts: Iterable[sp.Basic]) -> frozenset[str]:
        return frozenset(plain_name(part.name) for part in parts)

    calls = sp.Tuple(*value.atoms(AppliedUndef))
    undefined = names(value.atoms(sp.Symbol, AppliedUndef)).difference(vocabulary.names)
    return Survey("python", undefined, undefined & names(calls), names(calls.atoms(sp.Symbol)))


def _only_new_name(equation: Any, defined: Collection[str]) -> str | None:
    """The unknown, if it is all that a differential equation in plain text leaves undefined, and x is not a function.

    It may then have a name that would otherwise mean something else, such as Re or u_s.
    """
    try:
        tokens = tokenise(equation)
    except InputError:
        return None
    words = " ".join(token.text for token in tokens)
    new = {token.text for token in tokens if token.kind == "name"} - {*defined, *FUNCTIONS, *CONSTANTS, "diff"}
    is_differential = re.search(r"'|\bdiff \(", words)
    is_for_x = re.search(r"\bx '|\bdiff \( x (?:\)|, (?!x )|\( )", words)
    return min(new) if len(new) == 1 and is_differential and not is_for_x else None


def variable_in(values: Sequence[Any], small: str, definitions: Sequence[Definition], conventions: Conventions) -> str:
    """The variable of the equation, which is the first of `values`.

    It is the t of dy/dt or y(t). Failing that, it is a usual letter that has no other meaning, in the equation or
    else in the other values or the functions. Failing that, it is x, or t if x is the unknown.
    """
    names = {small: sp.Symbol(small)}
    formulas = list(values)
    for definition in definitions:
        name, argument = definition.names()
        names[name] = sp.Symbol(name) if definition.is_parameter else Jet(name)
        if not definition.is_parameter and argument is None:
            formulas.append(definition.value)

    if unknown := _only_new_name(values[0], [*names, "x"]):
        names[unknown] = Jet(unknown)

    unknowns: frozenset[str] = frozenset()
    for formula in formulas:
        try:
            found = _survey(formula, Vocabulary(names), conventions)
        except InputError:
            continue  # It is refused later, with its role.
        # In (t y)', both names are differentiated.
        is_sole = len(found.functions) == 1 and unknown is None
        unknowns |= found.functions if is_sole else found.functions - _USUAL_VARIABLES
        shown = found.variables.difference(names, unknowns)
        usual = (found.undefined & _USUAL_VARIABLES) - unknowns
        candidates = shown or usual & {"x"} or usual
        if len(candidates) > 1:
            listed = " or ".join(sorted(candidates))
            raise InputError(f"an ODE has one variable, and here it could be {listed}: name it with --variable")
        if candidates:
            return min(candidates)
    return "t" if "x" in unknowns else "x"


def unknown_in(equation: Any, reader: Reader) -> str:
    """Of the names that nothing defines, it is the one that is differentiated, or the only one."""
    if name := _only_new_name(equation, [*reader.names, *reader.functions]):
        return name
    try:
        found = _survey(equation, reader.vocabulary(), reader.conventions)
    except InputError as error:
        raise InputError(f"the equation: {error}") from None
    candidates = found.functions or found.undefined
    if len(candidates) != 1:
        listed = ", ".join(sorted(candidates))
        cause = f"it could be any of {listed}" if candidates else "every name has a value"
        raise InputError(
            f"the equation must have one unknown function, and {cause}: give the others values as parameters"
        )
    return min(candidates)


def check_small(equation: Any, reader: Reader, unknown: Jet) -> None:
    """If the small parameter is missing and some name has no meaning, say that the one may be the other."""
    small = reader.small.name
    others = {name: value for name, value in reader.vocabulary({unknown.name: unknown}).names.items() if name != small}
    try:
        undefined = _survey(equation, replace(reader.vocabulary(), names=others), reader.conventions).undefined
    except InputError:
        return
    if undefined and not any(small in name for name in undefined):
        listed = " or ".join(sorted(undefined))
        raise InputError(f"unknown name {min(undefined)!r}, and no {small}: if {listed} is small, say so with --small")
