"""The verdicts for the terminal."""

from collections.abc import Iterator, Sequence
from textwrap import fill, indent

from asymkit.checking.findings import DIFFERS
from asymkit.checking.reports.verdict import UNREADABLE, Verdict, headline, notation_of, totals
from asymkit.notation.writing.text import wrapped

_INDENT = "    "

_WIDTH = 96
"""Of wrapped text, which with its indent then fits in 100 columns."""


def text_report(claims: Sequence[Verdict]) -> str:
    """A line for each claim, with its evidence indented under it, and the totals."""
    width = max(len(claim.id) for claim in claims)
    lines = []
    for claim in claims:
        line = f"{_on_one_line(claim.id).ljust(width)}  {headline(claim)}"
        # The further lines of a reason may point at a column, so they are kept as they are.
        reason, _, further = (claim.reason or "").partition("\n")
        lines.append(f"{line}: {reason}" if reason else line)
        lines += [indent(paragraph, _INDENT) for paragraph in (further, *_evidence(claim)) if paragraph]
    return "\n".join([*lines, totals(claims)])


def _evidence(claim: Verdict) -> Iterator[str]:
    differs = claim.verdict == DIFFERS
    if claim.line and (claim.label or differs or claim.verdict == UNREADABLE):
        yield f"in: {_on_one_line(str(claim.file))}, line {claim.line}"
    if differs:
        yield _formula("claimed", claim.claim)
    yield _formula(f"read as ({notation_of(claim)})", claim.read_as)
    yield from map(_prose, claim.remarks)
    if differs:
        yield _formula("derived", claim.derived)
        yield _formula("differs by", claim.difference)
        yield _prose(claim.point)
        yield _prose(claim.edit and f"to mend it: {claim.edit}")
        yield _formula("mended", claim.mended)
        yield _prose(claim.note)


def _formula(title: str, formula: str | None) -> str:
    return wrapped(f"{title}: {_on_one_line(formula)}", _WIDTH) if formula else ""


def _prose(sentence: str | None) -> str:
    # A formula is one long word, and its hyphens are minus signs.
    return fill(sentence or "", _WIDTH, subsequent_indent=_INDENT, break_long_words=False, break_on_hyphens=False)


def _on_one_line(text: str) -> str:
    return " ".join(text.split())
