"""From a syntax tree to SymPy, by way of a vocabulary of allowed names."""

import string
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import sympy as sp

from asymkit.algebra.time_limit import TimeLimitError, time_limit
from asymkit.errors import InputError
from asymkit.inputs import exact
from asymkit.notation.reading import sizes, syntax
from asymkit.notation.reading.lexicon import Definition, Lexicon
from asymkit.notation.reading.meaning import calls
from asymkit.notation.reading.meaning.brackets import is_bracket
from asymkit.notation.reading.meaning.context import Context, Numeral
from asymkit.notation.reading.meaning.derivatives import differentiated
from asymkit.notation.reading.meaning.indices import with_free_index
from asymkit.notation.reading.meaning.rows import grouped
from asymkit.notation.reading.suggestions import unknown_name
from asymkit.notation.reading.tokens import ParseError
from asymkit.notation.reading.tree import Joint, Kind, Node, called, named, numbered, primed_name, unbracketed
from asymkit.notation.reading.vocabulary import CLAIM_FUNCTIONS, CONSTANTS, FUNCTIONS, Vocabulary

_SECONDS = 10
"""The time for one text. It stops what is slow although each part is within the limits on size."""


class Meaning(NamedTuple):
    """The values of the trees of one formula."""

    sides: tuple[sp.Expr, ...]
    as_typed: tuple[sp.Expr, ...]
    remarks: tuple[str, ...]
    side: int | None


def parse(text: Any, vocabulary: Vocabulary) -> sp.Expr:
    """An expression in plain text; an equation gives its left side less its right.

    >>> from asymkit.algebra.jets import Jet
    >>> parse("θ₀″ − 2^-1", Vocabulary({}, series={"theta": Jet("theta")}))
    theta0'' - 1/2
    """
    sides = parse_sides(text, vocabulary)
    if len(sides) == 1:
        return sides[0]
    left, right = sides
    return left - right


def parse_sides(text: str, vocabulary: Vocabulary) -> list[sp.Expr]:
    """An expression, or the two sides of an equation, with nothing left out. A `ParseError` points at the column."""
    lexicon = Lexicon(vocabulary)
    with within_limits():
        found = syntax.read(text, lexicon)
        if len(found.trees) > 2:
            raise ParseError("an equation has one '='", text, text.rfind("=", 0, found.trees[2].token.column) + 1)
        if found.remarks:
            raise InputError(f"it must be written in full, or else {found.remarks[0]}")
        return list(meaning_of(found.trees, text, lexicon).sides)


@contextmanager
def within_limits() -> Iterator[None]:
    """Turn a lack of time or of room, while a text is read, into a refusal."""
    try:
        with time_limit(_SECONDS):
            yield
    except TimeLimitError as limit:
        raise InputError(f"the expression is too large to work out within {limit}") from None
    except (RecursionError, OverflowError):
        raise InputError("the expression is too large to work out") from None


def meaning_of(trees: Sequence[Node], text: str, lexicon: Lexicon) -> Meaning:
    """The values of the trees that were read from `text`."""
    builder = _Builder(text, lexicon)
    builder = replace(builder, lexicon=with_free_index(builder, trees))
    subject = builder.subject(trees)
    rest = trees[len(subject) :]
    sides = as_typed = (*subject, *map(builder.build, rest))
    if any(_may_be_rounded(node) for tree in rest for node in tree.walk()):
        as_typed = (*subject, *map(replace(builder, keeps_numerals=True).build, rest))

    chosen = builder.notes.sides
    if len(chosen) > 1:
        first, second = sorted(chosen.values(), key=lambda node: node.token.column)
        raise builder.error(f"{first.name} and {second.name} belong to opposite sides: claim one at a time", second)
    return Meaning(sides, as_typed, tuple(dict.fromkeys(builder.notes.remarks)), next(iter(chosen), None))


class _Builder(Context):
    """Gives a syntax tree its meaning."""

    def build(self, node: Node) -> sp.Expr:
        """The value of a node, by the rule for its kind."""
        key = (id(node), len(self.levels), self.keeps_numerals)
        if key not in self.notes.values:
            value = _RULES[node.kind](self, node)
            with self.blaming(node):
                sizes.check_value(value)
            self.notes.values[key] = (node, value)
        return self.notes.values[key][1]

    def subject(self, trees: Sequence[Node]) -> tuple[sp.Expr, ...]:
        """The left side, if it is a constant that is read as it is only because it stands there alone."""
        left = trees[0]
        subject = self.vocabulary.subject
        if len(trees) < 2:
            return ()
        if subject is not None and self.may_stand_for(left.name, subject.name):
            self.notes.remarks.append(f"{left.name} is taken to stand for {subject}")
            return (subject,)
        # G(B) = … shows what G depends on.
        if left.kind is Kind.ROW and len(left.parts) == 2 and left.parts[0].name:
            head, bracket = left.parts
            parameter = unbracketed(bracket).name if bracket.joint is Joint.NOTHING and is_bracket(bracket) else ""
            values = (self.lexicon.value(head.name), self.lexicon.value(parameter))
            if all(isinstance(value, sp.Symbol) and not self.varies(value) for value in values):
                self.notes.remarks.append(f"the argument of {head.name}({parameter}) is left out")
                return (self.build(head),)
        return ()

    def may_stand_for(self, name: str, constant: str) -> bool:
        """Whether `name` is unknown, and has no index that the constant's contradicts: A2 is not qhat1."""
        own, other = (word[len(word.rstrip(string.digits)) :] for word in (constant, name))
        return bool(name) and not self.lexicon.knows(name) and (own == other or not (own and other))

    def number(self, node: Node) -> sp.Expr:
        typed = node.token.text
        with self.blaming(node):
            fraction = exact(typed, "the number")
        if self.keeps_numerals and not typed.lstrip("-").isdigit():
            return Numeral(typed.replace("−", "-"))
        return sp.Rational(fraction.numerator, fraction.denominator)

    def builtin(self, node: Node) -> sp.Expr:
        if node.word in CONSTANTS:
            return CONSTANTS[node.word]
        if node.word == "oo":
            raise self.error("infinity may stand only as a bound of an integral or a sum", node)
        raise self.lacks_argument(node)

    def lacks_argument(self, node: Node) -> ParseError:
        name = node.word
        return self.error(f"{name} is a function: write {name}(x), and {name}(x)^2 for its square", node)

    def name(self, node: Node) -> sp.Expr:
        name = node.name
        lexicon = self.lexicon
        if (level := self.level_of(node)) is not None:
            return self.variable_at(level)
        if side := self.vocabulary.sides.get(lexicon.ours(name)):
            self.notes.sides.setdefault(side, node)
        if (value := lexicon.value(name)) is not None:
            return value
        if definition := lexicon.definition(name):
            return self.defined(node, definition)
        column = node.token.column
        if derivative := lexicon.subscript_derivative(name):
            function, variable, order = derivative
            arguments = named(function, column), named(variable, column), numbered(str(order), column)
            return self.build(called("diff", column, *arguments))
        if original := self.conjugated(name):
            self.notes.remarks.append(f"{name} is read as the complex conjugate of {original}")
            return self.build(called("conj", column, named(original, column)))
        if lexicon.is_function(name):
            raise self.lacks_argument(node)
        if lexicon.series(name) is not None:
            raise self.error(f"{name} is a series, so it needs an index, as in {name}[n]", node)
        known = [*CONSTANTS, *self.vocabulary.names, *lexicon.authors]
        functions = [*FUNCTIONS, *self.vocabulary.functions]
        raise self.error(unknown_name(name, known, self.vocabulary.series, functions), node)

    def conjugated(self, name: str) -> str:
        """The Q of Q* or Q̄. A bar on a term of a series is left alone, as it may mark a remainder."""
        original = name.removesuffix("star") if name.endswith("star") else name.replace("bar", "", 1)
        is_term = self.lexicon.series(original.partition("_")[0].rstrip(string.digits)) is not None
        is_known = original != name and self.lexicon.value(original) is not None
        return original if is_known and not is_term else ""

    def defined(self, node: Node, definition: Definition) -> sp.Expr:
        """The value of one of the author's names. Like any function without an argument, it is taken at this level."""
        own = _Builder(definition.text, self.lexicon.own, notes=self.notes)
        try:
            return own.build(definition.tree)
        except ParseError as error:
            reason = str(error).splitlines()[0].partition(": ")[2]
            raise self.error(f"under [names], {node.name} is {definition.text!r}, and there: {reason}", node) from None

    def sum(self, node: Node) -> sp.Expr:
        *others, last = node.parts
        if others and last.name == "cc" and not self.lexicon.knows("cc"):
            value = sp.Add(*map(self.build, others))
            return value + CLAIM_FUNCTIONS["conj"](value)
        return sp.Add(*map(self.build, node.parts))

    def product(self, node: Node) -> sp.Expr:
        parts = _with_powers_of_ten(node.parts) if self.keeps_numerals else node.parts
        factors = [self.build(part) for part in parts]
        with self.blaming(node):
            sizes.check_product(factors)
        return sp.Mul(*factors)

    def row(self, node: Node) -> sp.Expr:
        return self.build(grouped(replace(self, keeps_numerals=False), node))

    def negative(self, node: Node) -> sp.Expr:
        (operand,) = node.parts
        return -self.build(operand)

    def inverse(self, node: Node) -> sp.Expr:
        (operand,) = node.parts
        return 1 / self.build(operand)

    def power(self, node: Node) -> sp.Expr:
        base, exponent = map(self.build, node.parts)
        with self.blaming(node):
            sizes.check_power(base, exponent)
        return base**exponent

    def primes(self, node: Node) -> sp.Expr:
        if primed_name(node) and (level := self.level_of(node)) is not None:
            return self.variable_at(level)
        (operand,) = node.parts
        if self.levels and self.level_of(operand) is not None:
            raise self.error(f"{primed_name(node)} is not the variable of an integral around it", operand)
        return differentiated(self, self.build(operand), len(node.token.text), node)

    def misplaced_list(self, node: Node) -> sp.Expr:
        raise self.error("a list has no value; write a decimal with a point, not a comma", node)

    def misplaced_prefix(self, node: Node) -> sp.Expr:
        raise self.error("this has nothing to act on: put its argument in brackets", node)


def _may_be_rounded(node: Node) -> bool:
    return node.kind is Kind.NUMBER and (node.token.text == "10" or not node.token.text.isdigit())


def _with_powers_of_ten(factors: Sequence[Node]) -> list[Node]:
    """The factors, with 7.713 × 10⁻³ as the one number 7.713e-3."""
    result = [factors[0]]
    for factor in factors[1:]:
        sign, digits = _literal(result[-1])
        is_power_of_ten = factor.kind is Kind.POWER and _literal(factor.parts[0]) == ("", "10")
        exponent = "".join(_literal(factor.parts[1])) if is_power_of_ten else ""
        if digits and "e" not in digits.lower() and exponent.lstrip("-").isdigit():
            number = numbered(f"{digits}e{exponent}", factor.token.column)
            result[-1] = Node(Kind.NEGATIVE, factor.token, (number,)) if sign else number
        else:
            result.append(factor)
    return result


def _literal(node: Node) -> tuple[str, str]:
    """The sign and the digits of a number as it was typed. Anything else has no digits."""
    node = unbracketed(node)
    sign = "-" if node.kind is Kind.NEGATIVE else ""
    node = unbracketed(node.parts[0]) if sign else node
    return sign, node.token.text if node.kind is Kind.NUMBER else ""


_RULES = {
    Kind.NUMBER: _Builder.number,
    Kind.NAME: _Builder.name,
    Kind.BUILTIN: _Builder.builtin,
    Kind.SUM: _Builder.sum,
    Kind.PRODUCT: _Builder.product,
    Kind.NEGATIVE: _Builder.negative,
    Kind.INVERSE: _Builder.inverse,
    Kind.POWER: _Builder.power,
    Kind.PRIMES: _Builder.primes,
    Kind.INDEX: calls.element,
    Kind.CALL: calls.call,
    Kind.ORDER: calls.bracketed_order,
    Kind.LIST: _Builder.misplaced_list,
    Kind.ROW: _Builder.row,
    Kind.PREFIX: _Builder.misplaced_prefix,
}
