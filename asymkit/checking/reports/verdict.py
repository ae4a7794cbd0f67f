"""What was found of one claim, and the words in which every format says it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from asymkit.checking.findings import AGREES, DIFFERS, IDENTICAL, UNDECIDED

UNREADABLE = "unreadable"
"""The verdict on a claim that never reached its check."""

_NOTATIONS = {"latex": "LaTeX", "mathematica": "Mathematica", "matlab": "MATLAB"}
"""Those that are spelled differently in prose."""


@dataclass(frozen=True)
class Verdict:
    """What was found of one claim. A field that does not apply is None, or empty.

    Attributes
    ----------
    id
        The claim's key in the table of claims.
    about
        The name of the equation or constant, or None if the claim is marked as unchecked.
    verdict
        "agrees", "differs", "undecided" or "unreadable".
    difference
        If they differ, the claim less the derived form, scaled to match.
    claim
        The claim as it was typed, or as it stands in the draft.
    derived
        The corrected form: asymkit's own equation or number. It is None if no comparison was finished.
    erratum
        Whether the claim is marked as known to differ.
    reason
        Why the claim is undecided or unreadable.
    note
        The note that came with the claim.
    read_as, notation, remarks
        What the claim was taken to say, in asymkit's notation; the notation in which it was read; and a sentence
        for each liberty that was taken in reading it.
    file, line, label
        Where the claim stands: in the draft, under that label, or else in the claims file. Lines count from 1.
    method, digits, using
        If it agrees: "identical" or "numerical"; the significant digits that were checked; and the names of the
        other derived equations that were put in.
    point, edit, mended
        If it differs: a point at which it fails; the smallest change that was found to make it agree; and the
        claim with that change.
    """

    id: str
    about: str | None
    verdict: str
    difference: str | None
    claim: str | None
    derived: str | None
    erratum: bool
    reason: str | None
    note: str | None
    read_as: str | None = None
    notation: str | None = None
    remarks: tuple[str, ...] = ()
    file: str | None = None
    line: int | None = None
    label: str | None = None
    method: str | None = None
    digits: int | None = None
    using: tuple[str, ...] = ()
    point: str | None = None
    edit: str | None = None
    mended: str | None = None


def headline(claim: Verdict) -> str:
    """The verdict with how it was reached, as in "agrees to 4 digits". It starts with the verdict itself."""
    words = claim.verdict
    asides = []
    digits = f"{claim.digits} digit{'' if claim.digits == 1 else 's'}"
    is_equation = "=" in (claim.derived or "")
    if claim.verdict == DIFFERS and claim.erratum:
        asides.append("a known erratum")
    elif claim.verdict == AGREES and claim.method == IDENTICAL:
        asides.append("identical")
    elif claim.verdict == AGREES and claim.digits and is_equation:
        asides.append(f"numerically, to {digits} at several points")
    elif claim.verdict == AGREES and claim.digits:
        words += f" to {digits}"
    if claim.verdict == AGREES and claim.using:
        asides.append(f"using {', '.join(claim.using)}")
    return f"{words} ({', '.join(asides)})" if asides else words


def notation_of(claim: Verdict) -> str:
    """The notation in which it was read, as prose spells it."""
    return _NOTATIONS.get(str(claim.notation), str(claim.notation))


def totals(claims: Iterable[Verdict]) -> str:
    """How many claims have each verdict."""
    counts = Counter(claim.verdict for claim in claims)
    line = f"{counts[AGREES]} agree, {counts[DIFFERS]} differ, {counts[UNDECIDED]} undecided"
    return f"{line}, {counts[UNREADABLE]} unreadable" if counts[UNREADABLE] else line
