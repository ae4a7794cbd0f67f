"""The tokens of the Wolfram Language: its comments, its numbers, and its names for letters and signs."""

import re
from dataclasses import replace
from decimal import Context, Decimal

from asymkit.notation.reading.tokens import GREEK, ParseError, Token, plain_name, tokenise
from asymkit.notation.writing.codes.mathematica import SHIELD

BOXES = r"\!\("
"""The start of a two-dimensional form, as a notebook copies it."""

_LETTER = rf"(?:[A-Za-z${''.join(GREEK)}]|\\\[(?!Equal|LongEqual|Rule|Prime|Times|Invisible)[A-Za-z]+\])"
_PRIME = r"\\\[Prime\]"

# A notebook's own characters for ==, ->, E and I lie in Unicode's private area.
_TOKENS = {
    "number": r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:``?[0-9]*\.?[0-9]*)?(?:(?:\*\^|[eE])[-+]?[0-9]+)?",
    "pattern": r"_(?:Integer|Real|Complex)?(?:\?[A-Za-z]+)?(?=\s*[\],])",
    "name": rf"{_LETTER}(?:{_LETTER}|[0-9₀-₉]|_(?!Integer|Real|Complex)[A-Za-z0-9])*|[∞\uf74d\uf74e]",
    "string": r'"[^"]*"',
    "primes": rf"\^?(?:{_PRIME})+",
    "==": r"==|\\\[(?:Long)?Equal\]|[\uf431\uf7d9]",
    "=": r":=|:>|->|=|\\\[Rule\]|[→\uf522]",
    "*": r"\\\[(?:Invisible)?Times\]",
    "//": r"//(?!\.)",
    "refusal": r"//?\.(?![0-9])|/;|[#&]",
    "relation": r"[<>!]=|[<>≤≥≠|]",
    **{sign: re.escape(sign) for sign in "{}!@;"},
}

_NAMED = {
    **{"Pi": "Pi", "π": "Pi", "Infinity": "Infinity", "∞": "Infinity"},
    **{"ExponentialE": "E", "\uf74d": "E", "ImaginaryI": "I", "ImaginaryJ": "I", "\uf74e": "I"},
}
"""The characters that stand for constants, and their long names."""


def without_comments(text: str) -> str:
    """With spaces in their place. Comments nest, and one that is never closed is left."""
    pieces = []
    start = depth = 0
    for match in re.finditer(r"\(\*|\*\)", text):
        if match[0] == "(*":
            if not depth:
                pieces.append(text[start : match.start()])
                start = match.start()
            depth += 1
        elif depth:
            depth -= 1
            if not depth:
                pieces.append(" " * (match.end() - start))
                start = match.end()
    return "".join(pieces) + text[start:]


def tokens_of(text: str) -> tuple[list[Token], list[str]]:
    """The tokens, with numbers and names in plain letters, and a remark for each number that had to be rounded."""
    code = without_comments(text)
    if "(*" in code:
        raise ParseError("this comment is never closed", text, code.index("(*") + 1)
    if BOXES in code:
        raise ParseError("this is a notebook's box form: copy its InputForm", text, code.index(BOXES) + 1)
    tokens = []
    remarks = []
    for token in tokenise(code, _TOKENS):
        plain = token.text
        if token.kind == "number":
            plain, remark = _decimal(token.text)
            remarks += remark
        elif token.kind == "name":
            plain = _spelled_out(token.text)
        elif token.kind == "primes":
            plain = "'" * (token.text.count("Prime") or len(token.text))
        elif token.kind == "refusal":
            plain = f"{token.text} makes a program, which is not run: give the formula that it results in"
        tokens.append(replace(token, text=plain))
    return tokens, remarks


def _decimal(typed: str) -> tuple[str, list[str]]:
    """7.7*^-3 is 7.7e-3. In 0.40745512`6, the digits after the sixth are not meant."""
    mantissa, _, exponent = typed.lower().replace("*^", "e").partition("e")
    digits, _, precision = mantissa.partition("`")
    remarks = []
    meant = precision.partition(".")[0]
    if re.fullmatch("[1-9][0-9]{0,3}", meant) and int(meant) < len(Decimal(digits).as_tuple().digits):
        digits = format(Context(prec=int(meant)).create_decimal(digits), "f")
        remarks.append(f"a number is rounded to its precision, {meant} digits")
    return (f"{digits}e{exponent}" if exponent else digits), remarks


def _spelled_out(name: str) -> str:
    r"""\[CurlyTheta]0 is theta0, and \[CapitalLambda] is Lambda."""
    if constant := _NAMED.get(name.removeprefix("\\[").removesuffix("]")):
        return constant

    def letter(match: re.Match[str]) -> str:
        return match[2] if match[1] else match[2].lower()

    return re.sub(r"\\\[(?:Curly|Script)?(Capital)?([A-Za-z]+)\]", letter, name)


def our_name(name: str) -> str:
    """The name that asymkit would have written in this way."""
    return plain_name(name.removeprefix(SHIELD).replace("$", "_"))
