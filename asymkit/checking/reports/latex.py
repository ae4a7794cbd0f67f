"""The report for a co-author as a LaTeX document. A user's text gets into it only through `_text`."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from asymkit.checking.reports import contents
from asymkit.checking.reports.contents import Formulas
from asymkit.checking.reports.literal import DEFINITIONS, literal
from asymkit.checking.reports.verdict import Verdict, headline, totals

_PREAMBLE = (
    r"\documentclass[a4paper,fleqn]{article}",
    r"\usepackage{amsmath,color}",
    r"\usepackage[mathscr]{eucal}",
    r"\usepackage[hmargin=1.5cm,vmargin=2.2cm]{geometry}",
    r"\setlength{\parindent}{0pt}\setlength{\parskip}{3pt}\setlength{\mathindent}{0pt}",
    r"\allowdisplaybreaks\raggedright\raggedbottom",
    r"\definecolor{agrees}{rgb}{0,0.45,0.2}\definecolor{differs}{rgb}{0.75,0,0}",
    r"\definecolor{undecided}{gray}{0.4}\definecolor{unreadable}{rgb}{0.7,0.4,0}",
    *DEFINITIONS,
    r"\newcommand{\cell}[2]{\parbox[t]{#1\linewidth}{\raggedright\leavevmode#2\strut}}",
    r"\newcommand{\row}[4]{\par\nointerlineskip\cell{0.21}{#1}\hfill\cell{0.21}{#2}\hfill\cell{0.47}{#3}\hfill"
    r"\cell{0.06}{#4}\par}",
    r"\newcommand{\side}[1]{{\footnotesize\sffamily\color{undecided}#1}\par\nopagebreak}",
    r"\newcommand{\detail}[2]{\par\hangindent=1.5em{\small\sffamily#1:} #2\par}",
)

# In points. The page is 512 wide, and the rest is room for errors in the estimates of width.
_HALF = 230
_WHOLE = 470

_MOST_ROWS_BESIDE = 4
"""Longer equations stand one under the other, where they have the whole width and may go on to the next page."""

_LONGEST_NAME = 200
"""In characters, for a text that stands in a heading or a cell and so must stay on one page."""


def latex_report(
    inputs: Mapping[str, Any], claims: Sequence[Verdict], formulas: Sequence[Formulas], warnings: Sequence[str]
) -> str:
    """A document that needs only the basic packages of LaTeX."""
    lines = [
        *_PREAMBLE,
        r"\begin{document}",
        rf"{{\Large\bfseries {_name(contents.title(inputs))}\par}}\medskip",
        rf"\textbf{{{totals(claims)}.}} {_text(contents.settings(inputs))}\par",
        *(rf"\detail{{Warning}}{{{_text(warning)}}}" for warning in warnings),
        r"\medskip{\small\setlength{\parskip}{0pt}",
        r"\row{\bfseries Claim}{\bfseries About}{\bfseries Verdict}{\bfseries Line}\hrule\smallskip",
        *map(_summary, claims),
        rf"}}\medskip {contents.LEGEND}",
    ]
    for claim, compared in zip(claims, formulas, strict=True):
        lines += _entry(claim, compared)
    return "\n".join([*lines, r"\end{document}", ""])


def _text(text: str) -> str:
    return literal(contents.visible(text))


def _name(text: str) -> str:
    return literal(contents.visible(" ".join(text.split()), _LONGEST_NAME))


def _verdict(claim: Verdict) -> str:
    return rf"\textcolor{{{claim.verdict}}}{{{_name(headline(claim))}}}"


def _summary(claim: Verdict) -> str:
    return rf"\row{{{_name(claim.id)}}}{{{_name(claim.about or '')}}}{{{_verdict(claim)}}}{{{claim.line or ''}}}"


def _entry(claim: Verdict, formulas: Formulas) -> Iterator[str]:
    yield r"\par\bigskip\pagebreak[2]\hrule\nopagebreak\smallskip"
    yield rf"{{\bfseries {_name(claim.id)}: {_verdict(claim)}}}\par\nopagebreak"
    if place := contents.place(claim):
        yield rf"{{\small {_text(place)}}}\par\nopagebreak"
    if claim.read_as or claim.derived:
        yield from _compared(claim, formulas)
    for detail in contents.details(claim):
        text = _text(detail.text)
        yield rf"\detail{{{_name(detail.title)}}}{{" + (rf"\code{{{text}}}}}" if detail.is_code else f"{text}}}")


def _compared(claim: Verdict, formulas: Formulas) -> Iterator[str]:
    """The claim beside the derived equation, or above it."""
    titles = ["Claimed", f"Derived: {_name(claim.about or '')}"]
    texts = [claim.read_as or "", claim.derived or ""]
    sides = [formulas.claimed_rows(_HALF), formulas.derived_rows(_HALF)]
    are_short = all(
        len(rows) <= _MOST_ROWS_BESIDE if rows else len(text) <= _LONGEST_NAME
        for rows, text in zip(sides, texts, strict=True)
    )
    if not are_short:
        sides = [formulas.claimed_rows(_WHOLE), formulas.derived_rows(_WHOLE)]
    for title, rows, text in zip(titles, sides, texts, strict=True):
        formula = " \\\\\n".join(rows)
        if not rows:
            body = rf"\code{{{_text(text)}}}"
        elif are_short:
            body = f"$\\begin{{aligned}}[t]\n{formula}\n\\end{{aligned}}$"
        else:
            body = f"\\vspace{{-\\baselineskip}}\\begin{{align*}}\n{formula}\n\\end{{align*}}"
        yield (
            rf"\cell{{0.49}}{{\side{{{title}}}\smallskip {body}}}\hfill"
            if are_short
            else rf"\side{{{title}}}{body}\par"
        )
    yield r"\par\nopagebreak\smallskip"
