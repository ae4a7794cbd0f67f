r"""Names as LaTeX: theta0'' is \theta_{0}'', and qbar is \bar{q}.

General rules spell Greek letters, accents, subscripts and primes. A problem supplies `Spellings` for the rest.
"""

import re
from typing import NamedTuple

import sympy as sp

from asymkit.algebra.jets import split_primes
from asymkit.notation.reading.tokens import GREEK
from asymkit.notation.writing.writer import Spellings

COMMON_SPELLINGS = {
    "eps": r"\varepsilon",
    "oo": r"\infty",
    "abs_chi": r"|\chi|",
    "arg_chi": r"\arg\chi",
}
"""Names that belong to the method, and so to every problem."""

OPERATORS = ("exp", "log", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth")
"""The functions for which LaTeX has a command."""

CONSTANTS = {
    sp.I: r"\mathrm{i}",
    sp.pi: r"\pi",
    sp.E: r"\mathrm{e}",
    sp.oo: r"\infty",
    # A plain γ is the shift of the factorial in the late terms.
    sp.EulerGamma: r"\gamma_{\mathrm{E}}",
}

_FUNCTIONS = {
    "gamma": r"\Gamma",
    "arg": r"\arg",
    "re": r"\operatorname{Re}",
    "im": r"\operatorname{Im}",
    **{f"a{name}": rf"\arc{name}" for name in ("sin", "cos", "tan")},
    **{f"a{name}": rf"\operatorname{{arc{name}}}" for name in ("sinh", "cosh", "tanh")},
}
"""The functions that are not written by their names in SymPy."""

_MOST_PRIMES = 4
"""A higher derivative is written with its order in brackets."""

_SUBSCRIPTED = re.compile(r"(?P<head>.*?[^0-9_])(?:_(?P<label>.+)|(?P<digits>[0-9]+))?")
"""A subscript is all that follows the first underscore after a letter, or else the final digits."""

_ACCENTED = re.compile("(?P<letter>.+)(?P<accent>bar|hat)")


class Name(NamedTuple):
    """A name in LaTeX, in its three parts."""

    head: str
    subscript: str
    primes: str

    @property
    def code(self) -> str:
        if self.subscript:
            # A spelling may have a subscript already, and TeX allows only one.
            head = f"{self.head}{{}}" if "_" in self.head else self.head
            return f"{head}_{{{self.subscript}}}{self.primes}"
        return self.head + self.primes


class FunctionName(NamedTuple):
    """A function's name in LaTeX."""

    code: str
    is_operator: bool
    """Whether it is written like sin² θ, with its power after its name and no brackets round a single symbol."""


def function_name(call: sp.Function) -> FunctionName:
    name = call.func.__name__
    if name in OPERATORS:
        return FunctionName(f"\\{name}", is_operator=name != "exp")
    code = _FUNCTIONS.get(name) or rf"\operatorname{{{re.sub('[^A-Za-z0-9]', '', name)}}}"
    return FunctionName(code, is_operator=name in ("sech", "csch"))


def typeset_number(numeral: str) -> tuple[str, str]:
    r"""The digits of a number, and the power of ten that follows them if it has one.

    >>> typeset_number("1.50e-07")
    ('1.50', ' \\times 10^{-7}')
    """
    digits, _, exponent = numeral.lower().partition("e")
    return digits, rf" \times 10^{{{int(exponent)}}}" if exponent else ""


def is_spelled(word: str, spellings: Spellings) -> bool:
    """Whether the word has a spelling of its own, in place of the general rules."""
    return word in spellings or word in COMMON_SPELLINGS


def letters(word: str, spellings: Spellings) -> str:
    """A word that has no subscript or primes. If it is not one letter, it is set upright so as not to be a product."""
    if word in spellings:
        return spellings[word]
    if word in COMMON_SPELLINGS:
        return COMMON_SPELLINGS[word]
    if accented := _ACCENTED.fullmatch(word):
        letter = letters(accented["letter"], spellings)
        return rf"\{accented['accent']}{{{letter}}}"
    if word in GREEK.values():
        return f"\\{word}"
    # Whatever else a name holds could be a command to LaTeX.
    safe = re.sub("[^A-Za-z0-9]", "", word)
    if len(safe) == 1 or safe.isdigit():
        return safe
    return rf"\mathrm{{{safe}}}"


def split_subscript(stem: str, spellings: Spellings) -> tuple[str, str]:
    """q2 as q and 2, and u_exp as u and exp. The subscript is empty if there is none."""
    parts = _SUBSCRIPTED.fullmatch(stem)
    if parts is None or is_spelled(stem, spellings):
        return stem, ""
    return parts["head"], parts["label"] or parts["digits"] or ""


def typeset_name(name: str, spellings: Spellings) -> Name:
    """The name of a symbol or a jet."""
    stem, primes = split_primes(name)
    head, subscript = split_subscript(stem, spellings)
    if subscript:
        subscript = ",".join(letters(part, spellings) for part in subscript.split("_"))
    if len(primes) > _MOST_PRIMES:
        primes = f"^{{({len(primes)})}}"
    return Name(letters(head, spellings), subscript, primes)
