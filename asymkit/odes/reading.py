"""The values of a user's problem, whether text, numbers or SymPy objects, read as expressions."""

import re
from collections.abc import Callable, Mapping
from itertools import islice, pairwise
from numbers import Complex
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from asymkit import limits
from asymkit.algebra.jets import Element, Int, Total, derivative
from asymkit.errors import InputError, UnsupportedError
from asymkit.inputs import exact
from asymkit.notation.reading.parser import CONSTANTS, FUNCTIONS, Vocabulary, parse
from asymkit.notation.reading.tokens import plain_name, tokenise
from asymkit.notation.writing.text import text

_NAME = "[A-Za-z][A-Za-z0-9_]{0,40}"
"""What a user may call a symbol."""


class Definition(NamedTuple):
    """An entry of a problem's tables. Its `key` is a name, or a name and an argument such as ``g(s)``."""

    key: str
    value: Any
    is_parameter: bool


def name_of(value: Any, role: str) -> str:
    """The name of a SymPy symbol or function, or a name that was typed."""
    # A symbol has a `name`, and a function that has not been applied has a `__name__`.
    given = getattr(value, "name", None) or getattr(value, "__name__", None) or str(value)
    name = plain_name(given).strip()
    if not re.fullmatch(_NAME, name):
        raise InputError(f"the name of {role} must be a letter followed by letters or digits, not {value!r}")
    return name


def require_number(value: sp.Expr, role: str) -> sp.Expr:
    """The value, which must hold no symbol."""
    if not value.is_number:
        raise InputError(f"{role} must be a number, not {text(value)}")
    return value


def _rational(value: Any) -> sp.Rational:
    """The fraction that a number shows: 0.1 is 1/10."""
    fraction = exact(value, "the number")
    return sp.Rational(fraction.numerator, fraction.denominator)


def _is_too_large(expression: sp.Expr) -> bool:
    """Definitions that use each other can be huge when written out, so the count stops at the limit."""
    beyond_limit = islice(sp.preorder_traversal(expression), limits.PROBLEM_SIZE, None)
    return next(beyond_limit, None) is not None


class Reader:
    """Reads values in the light of the `names` and `functions` that have been defined so far."""

    def __init__(self, variable: sp.Symbol, small: sp.Symbol) -> None:
        self.variable = variable
        self.small = small
        self.names: dict[str, sp.Expr] = {variable.name: variable, small.name: small}
        self.functions: dict[str, Callable[[sp.Expr], sp.Expr]] = {}

    def read(self, value: Any, role: str, local_names: Mapping[str, sp.Expr] | None = None) -> sp.Expr:
        """One value as an expression. `role` starts any message, and `local_names` hold for this value alone."""
        names = {**self.names, **(local_names or {})}
        try:
            expression = self._expression(value, names)
        except UnsupportedError as error:
            raise UnsupportedError(f"{role}: {error}") from None
        except InputError as error:
            raise InputError(f"{role}: {error}") from None
        if expression.has(Int, Total, Element):
            raise UnsupportedError(f"{role}: integrals and sums are outside the method")
        if _is_too_large(expression):
            raise InputError(f"{role}: written out, it has more than the limit of {limits.PROBLEM_SIZE} parts")
        return expression

    def _expression(self, value: Any, names: Mapping[str, sp.Expr]) -> sp.Expr:
        if isinstance(value, str):
            vocabulary = Vocabulary(names, self.variable, functions=self.functions)
            return parse(value, vocabulary)
        if isinstance(value, sp.Eq):
            return self._from_sympy(value.lhs - value.rhs, names)
        if isinstance(value, sp.Basic):
            return self._from_sympy(value, names)
        # Python counts True as a number.
        if isinstance(value, Complex) and not isinstance(value, bool):
            return _rational(value.real) + sp.I * _rational(value.imag)
        raise InputError(f"it must be text in quotes or a number, not {value!r}")

    def _from_sympy(self, value: sp.Basic, names: Mapping[str, sp.Expr]) -> sp.Expr:
        """With floats as fractions, and with symbols, functions and derivatives as what their names stand for."""
        if not isinstance(value, sp.Expr):
            raise InputError(f"it must be an expression or an equation, not {value}")

        def meaning(named: sp.Basic) -> sp.Expr:
            name = plain_name(named.name)
            if name not in names:
                raise InputError(f"unknown name {name!r}: give its value among the parameters or functions")
            return names[name]

        # This takes derivatives through products, so that only those of named functions are left.
        value = value.doit()
        rules = {number: _rational(str(number)) for number in value.atoms(sp.Float)}
        for named in value.atoms(sp.Symbol, AppliedUndef):
            rules[named] = meaning(named)
        for call in value.atoms(AppliedUndef):
            arguments = [rules.get(argument) for argument in call.args]
            if arguments != [self.variable]:
                raise InputError(f"{call} is not a function of {self.variable} alone")
        for part in value.atoms(sp.Derivative):
            function = meaning(part.expr)
            rules[part] = derivative(function, part.derivative_count, self.variable)
        return value.xreplace(rules)

    def define(self, definitions: list[Definition]) -> None:
        """Parameters and functions may use each other, in any order. One that fails is tried again after the rest."""
        while definitions:
            waiting = []
            errors = []
            for definition in definitions:
                try:
                    self._define(definition)
                except InputError as error:
                    waiting.append(definition)
                    errors.append(error)
            if len(waiting) == len(definitions):
                raise errors[0]
            definitions = waiting

    def _define(self, definition: Definition) -> None:
        head, _, argument = str(definition.key).removesuffix(")").partition("(")
        name = name_of(head, "a parameter or function")
        if name in self.names or name in self.functions:
            raise InputError(f"the name {name} is used twice")
        kind = "parameter" if definition.is_parameter else "function"
        role = f"the {kind} {head}"

        argument = name_of(argument, "an argument") if argument else self.variable.name
        if argument != self.variable.name:
            placeholder = sp.Dummy()
            body = self.read(definition.value, role, {argument: placeholder})
            self.functions[name] = lambda inside: body.xreplace({placeholder: inside})
            return
        value = self.read(definition.value, role)
        if definition.is_parameter:
            require_number(value, role)
        self.names[name] = value

    def unknown_in(self, equation: Any) -> str:
        """The name of the unknown. Of those that nothing defines, it is the one with primes, or the only one."""
        candidates = self._undefined_names(equation)
        if len(candidates) != 1:
            listed = ", ".join(sorted(candidates))
            found = f"it could be any of {listed}" if candidates else "every name has a value"
            raise InputError(
                f"the equation must have one unknown function, and {found}: give the others values as parameters"
            )
        (name,) = candidates
        return name

    def _undefined_names(self, equation: Any) -> set[str]:
        """Only those that are marked as functions, if any are."""
        if isinstance(equation, sp.Basic):
            applied = {plain_name(call.name) for call in equation.atoms(AppliedUndef)}
            return applied - set(self.names)
        tokens = tokenise(equation)
        defined = {*self.names, *self.functions, *FUNCTIONS, *CONSTANTS, "diff"}
        undefined = {token.text for token in tokens if token.kind == "name"} - defined
        primed = {token.text for token, following in pairwise(tokens) if following.kind == "primes"}
        return (undefined & primed) or undefined
