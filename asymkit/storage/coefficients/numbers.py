"""One number, as people, Fortran, Mathematica, MATLAB, Python and Julia write it. Nothing passes through a float."""

import re
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from functools import lru_cache

import gmpy2

from asymkit import limits
from asymkit.errors import InputError

Real = int | Fraction | Decimal
"""An integer or a fraction is exact. A decimal has the digits that were typed."""

Term = Real | tuple[Real, Real]
"""A complex number is its real and imaginary parts."""

_MACHINE_DIGITS = 16
"""What Mathematica's bare backquote, as in 1.5`, stands for."""

_LONGEST_EXPONENT = 20
"""An exponent with more characters than this is refused without being converted."""

_LONGEST_SHAPE = 200
"""No number has this many characters once its runs of digits are cut short."""

_DECIMAL = re.compile(
    r"(?P<mantissa>\d++\.?\d*+|\.\d++)"
    r"(?:(?P<mark>``?)(?P<precision>-?\d++(?:\.\d*+)?)?)?"  # 1.5`20
    r"(?:(?:[eEdDqQ]|\*\^| ?[*x] ?10\^)(?P<exponent>[+-]?\d++|\([+-]?\d++\)|\{[+-]?\d++\})"
    r"|(?P<fortran>(?<=\d)[+-]\d{3}))?",  # Fortran drops the letter from an exponent of three digits.
    re.ASCII,
)
_CALL = re.compile(r"(?:\w++\.)?(?P<name>[A-Za-z]\w*+)[(\[](?P<arguments>.*)[)\]]")
_LATEX_FRACTION = re.compile(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}")
_SPACED_OPERATOR = re.compile(r" ?([-+*/^,]) ?")
_SIGN_OF_A_PART = re.compile(r"(?<=[\d.`)\]}'\"iIjJm])[+-]")
_IMAGINARY_UNIT = re.compile(r"(?<![A-Za-z])(?:im|[iIjJ])(?![A-Za-z])")
_KEYWORD = re.compile(r"^(?:real|imag) ?= ?")

_WRAPPERS = re.compile(r"mp[fz]|fmpz|decimal|integer|big(?:int|float)?|s|sym|vpa|u?int\d*|float\d*|longdouble")
_QUOTIENTS = re.compile(r"fraction|rational|f?mpq")
_COMPLEXES = re.compile(r"mpc|complex\d*|clongdouble")
"""Functions by which a number prints itself, in lower case: of one number, of a quotient, and of two parts."""


class NotANumberError(InputError):
    """Text that has no number's form, unlike a number that is out of range."""

    def __init__(self) -> None:
        super().__init__("is not a number: write it like 120, -21/8, 1.5e3 or 2+3i")


def read_number(text: str) -> Term:
    """The value of one number. A refusal is the rest of a sentence that starts with the text.

    >>> read_number("-(21/8)"), read_number("1.5D+03"), read_number("1.5`5*^3")
    (Fraction(-21, 8), Decimal('1.5E+3'), Decimal('1500.0'))
    >>> read_number("1/2 - (3*I)/4")
    (Fraction(1, 2), Fraction(-3, 4))
    """
    if len(_shape(text)) > _LONGEST_SHAPE:
        raise NotANumberError
    text = " ".join(text.split())
    return _complex(_SPACED_OPERATOR.sub(r"\1", text))


def is_number(text: str) -> bool:
    """Whether the text has the form of a number, whatever its value."""
    shape = _shape(text)
    return len(shape) <= _LONGEST_SHAPE and _is_shape_of_number(shape)


def _shape(text: str) -> str:
    """The text with ones for its digits, and at most four in a run. The numbers in a file have few shapes."""
    return re.sub(r"(10\^)|[0-9]++", lambda run: run[1] or "1" * min(len(run.group()), 4), text)


@lru_cache(maxsize=1024)
def _is_shape_of_number(shape: str) -> bool:
    try:
        read_number(shape)
    except InputError as error:
        return not isinstance(error, NotANumberError)
    return True


def whole_value(term: object) -> int | None:
    """The integer that a real term equals, if it is one and every digit before its point was given."""
    if isinstance(term, Decimal):
        is_whole = int(term.as_tuple().exponent) <= 0 and term == term.to_integral_value()
        return _integer(f"{term.to_integral_value():f}") if is_whole else None
    return term if isinstance(term, int) else None


def rounded(value: Decimal, digits: int) -> Decimal:
    """A decimal with exactly this many significant digits, padded with zeros if it had fewer."""
    if not value:
        return value
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    value = context.plus(value)
    return value.quantize(Decimal((0, (1,), value.adjusted() - digits + 1)), context=context)


def _complex(text: str) -> Term:
    """A real number, an imaginary one, their sum, or a function of the two parts."""
    is_bracketed = text.startswith("(")
    text = _unwrapped(text)
    call = _CALL.fullmatch(text)
    if call and _COMPLEXES.fullmatch(call["name"].lower()):
        return _complex(f"({call['arguments']})")
    if is_bracketed and len(parts := _outside_brackets(text, re.compile(","))) == 2:
        # Fortran and C++ print (1.5,2.5), and Python's functions take the same.
        real, imaginary = (_real(_KEYWORD.sub("", part.lstrip(","))) for part in parts)
        return real, imaginary
    if not _IMAGINARY_UNIT.search(text):
        return _real(text)
    parts = _outside_brackets(text, _SIGN_OF_A_PART)
    reals = [part for part in parts if not _IMAGINARY_UNIT.search(part)]
    imaginaries = [part for part in parts if _IMAGINARY_UNIT.search(part)]
    if len(reals) > 1 or len(imaginaries) > 1:
        raise NotANumberError
    return _real(reals[0]) if reals else 0, _real(_without_unit(imaginaries[0]))


def _without_unit(text: str) -> str:
    """The factor of i in 3i, 3*I, I*3, (3*I)/4 or -I/2. As people mean it, 3/4i is three quarters of i."""
    before, *after = _IMAGINARY_UNIT.split(text)
    if len(after) > 1 or "/(" in before or after[0][:1] not in ("", "*", "/", ")"):
        raise NotANumberError
    (rest,) = after
    if text in ("im", "j", "J"):
        # Alone, these are the names of columns.
        raise NotANumberError
    if before.strip("+-("):
        return before.rstrip().removesuffix("*") + rest
    return before + (rest[1:] if rest.startswith("*") else f"1{rest}")


def _real(text: str) -> Real:
    """A decimal, an integer or a quotient, with any sign, brackets or function around it."""
    text = _unwrapped(text)
    if text.startswith(("+", "-")) and not text.startswith(("+", "-"), 1):
        value = _real(text[1:])
        # A decimal's own minus would round it to 28 digits.
        negative = value.copy_negate() if isinstance(value, Decimal) else -value
        return negative if text[0] == "-" else value
    if decimal := _DECIMAL.fullmatch(text):
        return _decimal(decimal)
    if fraction := _LATEX_FRACTION.fullmatch(text):
        return _quotient(*fraction.groups())
    # Julia writes a fraction with two strokes.
    parts = _outside_brackets(text.replace("//", "/"), re.compile("/"))
    if len(parts) == 2:
        return _quotient(parts[0], parts[1][1:])
    if call := _CALL.fullmatch(text):
        return _called(call["name"].lower(), call["arguments"].split(","))
    raise NotANumberError


def _called(name: str, arguments: list[str]) -> Real:
    """The number that a function such as Fraction(1, 3) or mpf('1.5') makes."""
    if _QUOTIENTS.fullmatch(name) and len(arguments) == 2:
        return _quotient(*arguments)
    if (_QUOTIENTS.fullmatch(name) or _WRAPPERS.fullmatch(name)) and len(arguments) == 1:
        return _real(arguments[0])
    raise NotANumberError


def _quotient(top: str, bottom: str) -> int | Fraction:
    numerator = whole_value(_real(top))
    denominator = whole_value(_real(bottom))
    if numerator is None or denominator is None:
        raise InputError("is not a quotient of two whole numbers: write it as one, or as a decimal")
    if not denominator:
        raise InputError("divides by zero")
    fraction = Fraction(numerator, denominator)
    return fraction.numerator if fraction.denominator == 1 else fraction


def _decimal(match: re.Match[str]) -> Real:
    """An unsigned number. It is an integer if it has only digits."""
    mantissa = match["mantissa"]
    if len(mantissa.replace(".", "")) > limits.TERM_DIGITS:
        raise InputError(f"has more digits than the limit of {limits.TERM_DIGITS}")
    if match.group().isdigit():
        return _integer(mantissa)
    if match["fortran"] and "." not in mantissa:
        raise NotANumberError
    exponent = _bounded((match["exponent"] or match["fortran"] or "0").strip("(){}"), limits.TERM_EXPONENT, "exponent")
    value = Decimal(f"{mantissa}e{exponent}")
    if not match["mark"]:
        return value
    if not match["precision"]:
        return rounded(value, max(_MACHINE_DIGITS, len(value.as_tuple().digits)))
    digits = _bounded(match["precision"].partition(".")[0], limits.TERM_DIGITS, "precision")
    if match["mark"] == "``":
        # Two backquotes count places after the point, where one counts significant digits.
        digits += value.adjusted() + 1
    if value and not 0 < digits <= limits.TERM_DIGITS:
        raise InputError(f"has a precision outside the range of 1 to {limits.TERM_DIGITS} digits")
    return rounded(value, digits)


def _bounded(text: str, limit: int, name: str) -> int:
    if len(text) > _LONGEST_EXPONENT or abs(int(text)) > limit:
        raise InputError(f"has its {name} past the limit of ±{limit}")
    return int(text)


def _integer(digits: str) -> int:
    """Python's own conversion stops at 4300 digits."""
    return int(gmpy2.mpz(digits, 10))


def _unwrapped(text: str) -> str:
    """Without any quotes or round brackets that enclose all of it."""
    text = text.strip()
    while len(text) > 1 and text[0] + text[-1] in ("()", "''", '""', "$$") and _is_balanced(text[1:-1]):
        text = text[1:-1].strip()
    return text


def _is_balanced(text: str) -> bool:
    depth = 0
    for bracket in re.findall(r"[][(){}]", text):
        depth += 1 if bracket in "([{" else -1
        if depth < 0:
            return False
    return not depth


def _outside_brackets(text: str, separator: re.Pattern[str]) -> list[str]:
    """The text cut before each separator that no bracket encloses."""
    cuts = [found.start() for found in separator.finditer(text) if _is_balanced(text[: found.start()])]
    return [text[start:end] for start, end in zip([0, *cuts], [*cuts, len(text)], strict=True)]
