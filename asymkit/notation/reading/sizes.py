"""Limits on the size of what text asks for.

SymPy works out 9^(9^9) as soon as it is built, in one call that no time limit can interrupt. So the size of a
result is judged from its operands, before it is made. Each check raises `InputError`.
"""

import math
from collections.abc import Iterable
from itertools import islice

import sympy as sp

from asymkit import limits
from asymkit.algebra.jets import Jet, Total
from asymkit.errors import InputError

_NUMBER_BITS = 12_000
"""The longest numerator or denominator: 3600 digits, below the 4300 that Python will turn into text."""

_POWER_BITS = 4 * _NUMBER_BITS
"""The largest estimate for a power that is worked out. It can be too high, so the result has the last word."""

_PRODUCT_BITS = 10**6
"""All the numbers of a product together. They may cancel, so this bounds only the work."""

_ROOT_BITS = 200
"""The longest number under a root, because SymPy looks for its factors."""

_EXPONENT_DENOMINATOR = 10**6
"""The largest q in an exponent p/q. To simplify a root, SymPy may raise a number to a power nearly as large."""

_ARGUMENT_FACTOR = 10**9
"""The largest numerical factor in the argument of a function, as the k of sin(k x)."""

_PARTS = 50_000
"""Symbols and operations in a derivative or a sum. A few characters can ask for any number of them."""

_EXPANDED_TERMS = 1000
"""The terms of an integrand that has to be multiplied out."""


def check_value(value: sp.Expr) -> None:
    """Refuse a finished part of an expression that is not finite, or holds too long a number."""
    if value.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.AccumBounds):
        raise InputError("this is infinite or undefined, as by a division by zero")
    if _longest_bits(value) > _NUMBER_BITS:
        digits = _NUMBER_BITS * 3 // 10  # log10(2) ≈ 3/10
        raise InputError(f"a number here has more than the limit of {digits} digits")


def check_product(factors: Iterable[sp.Expr]) -> None:
    """Refuse factors whose numbers would take too long to multiply."""
    bits = 0
    for factor in factors:
        for number in factor.atoms(sp.Rational):
            bits += number.p.bit_length() + number.q.bit_length()
    if bits > _PRODUCT_BITS:
        raise InputError("the numbers in this product are too large")


def check_power(base: sp.Expr, exponent: sp.Expr) -> None:
    """Refuse a power that would take too long to work out."""
    size = _magnitude(exponent)
    # The exponents of a power of a power multiply.
    inner_sizes = [_magnitude(power.exp) for power in base.atoms(sp.Pow)]
    _check_exponent(size * max([1, *inner_sizes]))

    bits = _longest_bits(base)
    is_long_root = not exponent.is_Integer and bits > _ROOT_BITS
    estimated_bits = bits * size
    if estimated_bits > _POWER_BITS or is_long_root:
        raise InputError("the numbers in this power are too large")
    if exponent.is_Rational and exponent.q > _EXPONENT_DENOMINATOR:
        raise InputError("the exponent has too many digits: write it as a simple fraction")


def check_argument(function: str, argument: sp.Expr) -> None:
    """Refuse an argument at which the named function could be huge, as exp and Gamma are."""
    largest = limits.EXPONENT if argument.is_number else _ARGUMENT_FACTOR
    is_logarithm = function in ("log", "ln")
    if _magnitude(argument) > largest and not is_logarithm:
        raise InputError(f"a number given to {function} is past the limit of {limits.EXPONENT}")
    # exp(k log 2) is the power 2^k.
    for part in sp.Add.make_args(argument):
        if part.has(sp.log):
            _check_exponent(_magnitude(part))


def check_derivative(value: sp.Expr, times: int) -> None:
    """Refuse to differentiate `value` past the highest derivative that is allowed."""
    highest = max((jet.order for jet in value.atoms(Jet)), default=0)
    if highest + times > limits.DERIVATIVES:
        raise InputError(f"more derivatives than the limit of {limits.DERIVATIVES}")


def check_sum(term: sp.Expr, index: sp.Symbol, lower: sp.Expr, upper: sp.Expr) -> None:
    """Refuse a sum that would be too large to write out."""
    if _magnitude(upper - lower) > limits.EXPONENT:
        raise InputError(f"a sum may have at most {limits.EXPONENT} terms")
    if not (lower.is_Integer and upper.is_Integer):
        return
    # A sum inside it is written out too, once the index is a number.
    count = max(int(upper - lower) + 1, 1)
    largest = {index: max(abs(lower), abs(upper))}
    for inner in term.atoms(Total):
        count *= max(1, int(min(_magnitude((inner.args[3] - inner.args[2]).xreplace(largest)), _PARTS)))
    check_parts(term, count)
    # Each term is made without the checks that its parts have had, so they are repeated at the largest index.
    for part in sp.postorder_traversal(term):
        if part.is_Pow and part.has(index):
            check_power(part.base.xreplace(largest), part.exp.xreplace(largest))
        elif isinstance(part, sp.exp | sp.gamma) and part.has(index):
            check_argument(type(part).__name__, part.args[0].xreplace(largest))


def check_parts(value: sp.Expr, copies: int = 1) -> None:
    """Refuse so many copies of an expression if they have too many symbols and operations."""
    beyond_limit = islice(sp.preorder_traversal(value), _PARTS // copies, None)
    if next(beyond_limit, None) is not None:
        raise InputError(f"written out, this has more than the limit of {_PARTS} parts")


def check_expansion(value: sp.Expr) -> None:
    """Refuse an expression that would have too many terms once it is multiplied out."""

    def terms(part: sp.Expr) -> float:
        counts = [terms(argument) for argument in part.args]
        if part.is_Pow and part.exp.is_Rational:
            count = counts[0] ** min(math.ceil(abs(part.exp)), _EXPANDED_TERMS.bit_length())
        else:
            count = sum(counts) if part.is_Add else math.prod(counts)
        if count > _EXPANDED_TERMS:
            raise InputError(f"multiplied out, this has more than the limit of {_EXPANDED_TERMS} terms")
        return count

    terms(value)


def _check_exponent(size: float) -> None:
    if size > limits.EXPONENT:
        raise InputError(f"the exponent is past the limit of {limits.EXPONENT}")


def _longest_bits(value: sp.Expr) -> int:
    """The length of the longest numerator or denominator in an expression."""
    longest = 0
    for number in value.atoms(sp.Rational):
        longest = max(longest, number.p.bit_length(), number.q.bit_length())
    return longest


def _magnitude(value: sp.Expr) -> float:
    """The magnitude of a number, or of the largest numerical factor in an expression."""
    numbers = [value]
    if not value.is_number:
        terms = sp.Add.make_args(value)
        numbers = [term.as_coeff_Mul()[0] for term in terms]
    try:
        return max(abs(complex(number)) for number in numbers)
    except (OverflowError, TypeError):  # What no double can hold is past every limit.
        return math.inf
