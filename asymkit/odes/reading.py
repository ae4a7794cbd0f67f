"""The values of a user's problem, whether text in any notation, numbers or SymPy objects, read as expressions."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import islice
from numbers import Complex
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from asymkit import limits
from asymkit.algebra.jets import Element, Int, Jet, Total, derivative
from asymkit.errors import InputError, UnsupportedError
from asymkit.inputs import exact
from asymkit.notation.reading.formula import Conventions, Reading, read_formula, syntax_of
from asymkit.notation.reading.tokens import plain_name
from asymkit.notation.reading.vocabulary import Vocabulary
from asymkit.notation.writing.text import text

_NAME = "[A-Za-z][A-Za-z0-9_]{0,40}"
"""What a user may call a symbol."""

_WITH_ARGUMENT = re.compile(r"([^(\[]+)\(([^()]*)\)|(.+)\[([^\[\]]*)_\]:?")
"""The key of a function of any argument: g(s), or g[s_] as in Mathematica."""

_HANDLE = re.compile(r"\s*@\((\w+)\)")
"""The start of a function in MATLAB, which names its argument there."""

_ON_NAMES = "Give a constant with --parameter and a function with --function, or name the variable with --variable."

_NOT_ANALYTIC = (sp.Abs, sp.arg, sp.re, sp.im, sp.conjugate)


class Definition(NamedTuple):
    """An entry of a problem's tables. Its `key` is a name, or a name and an argument such as ``g(s)``."""

    key: str
    value: Any
    is_parameter: bool

    def names(self) -> tuple[str, str | None]:
        """Its name, and that of its argument if it has one."""
        name, argument = self.key, None
        if match := _WITH_ARGUMENT.fullmatch(self.key):
            name, argument = match[1] or match[3], match[2] or match[4]
        elif handle := isinstance(self.value, str) and _HANDLE.match(self.value):
            argument = handle[1]
        return name_of(name, "a parameter or function"), name_of(argument, "an argument") if argument else None


def as_text(reading: Reading) -> str:
    """An equation as it was read, in plain text."""
    sides = [text(side, side.atoms(Jet)) for side in reading.sides]
    return " = ".join([*sides, "0"][:2])


def name_of(value: Any, role: str) -> str:
    """The name of a SymPy symbol or function, or a name that was typed in any notation."""
    # A symbol has a `name`, and a function that has not been applied has a `__name__`.
    given = getattr(value, "name", None) or getattr(value, "__name__", None) or str(value)
    name = plain_name(given).strip()
    if "\\" in name or "[" in name:
        with suppress(InputError):
            _, syntax = syntax_of(name, Vocabulary({}), Conventions())
            name = syntax.trees[0].name if len(syntax.trees) == 1 else name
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


def _check(reading: Reading) -> None:
    """Refuse what a claim may hold, but a problem may not."""
    sides = sp.Tuple(*reading.sides)
    if len(sides) > 2 or reading.approximate:
        raise InputError("an equation has one '='")
    if any(remark.startswith("the terms") for remark in reading.remarks):
        raise InputError("it must be written in full, since the late terms depend on every one of its terms")
    if _is_too_large(sides):
        raise InputError(f"written out, it has more than the limit of {limits.PROBLEM_SIZE} parts")
    if sides.has(Int, Total, Element):
        raise UnsupportedError("integrals and sums are outside the method")
    if rough := [part for part in sides.atoms(*_NOT_ANALYTIC) if not part.is_number]:
        raise UnsupportedError(f"{min(map(text, rough))} is not analytic, so it cannot be continued off the real axis")


class Reader:
    """Reads values in the light of the `names` and `functions` that have been defined so far."""

    def __init__(self, variable: sp.Symbol, small: sp.Symbol, conventions: Conventions) -> None:
        self.variable = variable
        self.small = small
        self.conventions = conventions
        self.names: dict[str, sp.Expr] = {variable.name: variable, small.name: small}
        self.functions: dict[str, Callable[[sp.Expr], sp.Expr]] = {}

    def vocabulary(self, local_names: Mapping[str, sp.Expr] | None = None) -> Vocabulary:
        return Vocabulary({**self.names, **(local_names or {})}, self.variable, functions=self.functions)

    def read(self, value: Any, role: str, local_names: Mapping[str, sp.Expr] | None = None) -> sp.Expr:
        """One value as an expression. An equation gives its left side less its right."""
        left, *right = self.reading(value, role, local_names).sides
        return left - sp.Add(*right)

    def term(self, value: Any, role: str, symbol: Jet) -> sp.Expr:
        """A term of the expansion, which may be written with its `symbol`, as y0 = sqrt(x)."""
        if symbol.name in self.names:
            return self.read(value, role)
        *left, right = self.reading(value, role, {symbol.name: symbol}).sides
        if right.has(Jet) or left not in ([], [symbol]):
            raise InputError(f"{role} must be a formula in {self.variable}, alone or after {symbol} =")
        return right

    def reading(self, value: Any, role: str, local_names: Mapping[str, sp.Expr] | None = None) -> Reading:
        """How one value is read. `role` starts any message, and `local_names` hold for this value alone."""
        try:
            reading = self._reading(value, self.vocabulary(local_names))
            _check(reading)
        except UnsupportedError as error:
            raise UnsupportedError(f"{role}: {error}") from None
        except InputError as error:
            advice = f"\n{_ON_NAMES}" if "unknown name" in str(error) else ""
            raise InputError(f"{role}: {error}{advice}") from None
        return reading

    def _reading(self, value: Any, vocabulary: Vocabulary) -> Reading:
        if isinstance(value, str):
            return read_formula(value, vocabulary, self.conventions)
        if isinstance(value, sp.Basic):
            parts = value.args if isinstance(value, sp.Eq) else [value]
            sides = tuple(self._from_sympy(part, vocabulary.names) for part in parts)
        elif isinstance(value, Complex) and not isinstance(value, bool):  # Python counts True as a number.
            sides = (_rational(value.real) + sp.I * _rational(value.imag),)
        else:
            raise InputError(f"it must be text in quotes or a number, not {value!r}")
        return Reading(sides, sides, "python")

    def _from_sympy(self, value: sp.Basic, names: Mapping[str, sp.Expr]) -> sp.Expr:
        """With floats as fractions, and with symbols, functions and derivatives as what their names stand for."""
        if not isinstance(value, sp.Expr):
            raise InputError(f"it must be an expression or an equation, not {value}")

        def meaning(named: sp.Basic) -> sp.Expr:
            name = plain_name(named.name)
            if name not in names:
                raise InputError(f"unknown name {name!r}")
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
        name, argument = definition.names()
        if name in self.names or name in self.functions:
            raise InputError(f"the name {name} is used twice")
        kind = "parameter" if definition.is_parameter else "function"
        role = f"the {kind} {name}"

        if argument not in (None, self.variable.name):
            placeholder = sp.Dummy()
            body = self.read(definition.value, role, {str(argument): placeholder})
            self.functions[name] = lambda inside: body.xreplace({placeholder: inside})
            return
        value = self.read(definition.value, role)
        if definition.is_parameter:
            require_number(value, role)
        self.names[name] = value
