"""asymkit's own LaTeX as MathML, by latex2mathml. No text of a user's comes here."""

import re
import unicodedata
from html import unescape
from xml.etree.ElementTree import Element, tostring

from asymkit.notation.writing.latex.names import OPERATORS

_FUNCTION = re.compile(rf"\\({'|'.join(OPERATORS)}|arg|arc[a-z]+)\b|\\operatorname\{{(\w+)\}}")

_BRACKETS = {r"\{": "{", r"\}": "}", r"\lvert": "|", r"\rvert": "|"}

_UPRIGHT = frozenset("ΓΔΘΛΞΠΣΦΨΩ")

_SCRIPT_LETTERS = {"B": "ℬ", "E": "ℰ", "F": "ℱ", "H": "ℋ", "I": "ℐ", "L": "ℒ", "M": "ℳ", "R": "ℛ"}
"""Those that Unicode keeps apart from its alphabet of script letters."""


def mathml(latex: str) -> str:
    """A formula as an element in the style of a display, or nothing for an empty one."""
    # Only this format needs it.
    from latex2mathml.converter import convert_to_element

    if not latex.strip():
        return ""
    tree = convert_to_element(_for_browsers(latex))
    tree.attrib = {"displaystyle": "true"}
    for element in tree.iter():
        _adjust(element)
    return tostring(tree, encoding="unicode", short_empty_elements=False)


def _adjust(element: Element) -> None:
    """Give a sign the look that it has in TeX."""
    if not element.text:
        return
    # The tree holds characters as references, and the name of a bracket that follows \bigl as it was typed.
    sign = element.text = _BRACKETS.get(element.text) or unescape(element.text)
    if element.tag == "mo" and sign in "()[]{}|/":
        element.attrib |= {"lspace": "0", "rspace": "0"}
    elif sign in _UPRIGHT:
        element.set("mathvariant", "normal")
    elif sign == "′":
        element.set("class", "prime")


def _for_browsers(latex: str) -> str:
    """The same formula in terms that come out well in MathML Core, which has no fonts and does not space functions."""
    latex = re.sub(r"'+", lambda primes: "^{" + r"\prime" * len(primes[0]) + "}", latex)
    latex = re.sub(r"\\math(?:scr|cal)\{([A-Z])\}", lambda found: f"{{{_script(found[1])}}}", latex)
    return _FUNCTION.sub(_spaced, latex).replace(r"\mathrm{", r"\text{")


def _spaced(function: re.Match[str]) -> str:
    """Its name between thin spaces, with none before a bracket or a power."""
    is_closed_up = function.string.startswith(("(", "^", r"\big", r"\Big"), function.end())
    return rf"\,\text{{{function[1] or function[2]}}}" + ("" if is_closed_up else r"\,")


def _script(letter: str) -> str:
    return _SCRIPT_LETTERS.get(letter) or unicodedata.lookup(f"MATHEMATICAL SCRIPT CAPITAL {letter}")
