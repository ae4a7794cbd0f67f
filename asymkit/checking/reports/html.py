"""The report for a co-author as one HTML file, which needs no script and no network.

A user's text gets into it only through `_text`.
"""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import Any

from asymkit.checking.reports import contents
from asymkit.checking.reports.contents import Formulas
from asymkit.checking.reports.mathml import mathml
from asymkit.checking.reports.verdict import Verdict, headline, totals

_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
<style>
body { font: 16px/1.45 system-ui, sans-serif; max-width: 72em; margin: 2em auto; padding: 0 1em; color: #222;
  background: #fff; overflow-wrap: anywhere; }
h1 { font-size: 1.6em; }
h2 { font-size: 1.1em; margin: 0; }
h3, .place, dt { font-size: 0.85em; font-weight: normal; color: #666; margin: 0; }
a { color: inherit; }
table { border-collapse: collapse; font-size: 0.9em; }
th { border-bottom: 1px solid #bbb; text-align: left; }
th, td { padding: 0.1em 1.5em 0.1em 0; vertical-align: top; }
section { border-top: 1px solid #bbb; margin-top: 1.5em; padding-top: 0.6em; }
.sides { display: flex; flex-wrap: wrap; gap: 0.6em 2em; margin: 0.6em 0; }
.sides > div { flex: 1 1 28em; min-width: 0; }
.rows { overflow-x: auto; overflow-y: hidden; padding: 0.3em 0; }
.rows td { padding: 0.25em 0; vertical-align: baseline; white-space: nowrap; }
.rows td:first-child { text-align: right; }
math { font-size: 18px; font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; }
mi { padding-right: 0.04em; }
.prime { font-feature-settings: "ssty"; padding: 0; }
dl { display: grid; grid-template-columns: 9em minmax(0, 1fr); gap: 0.15em 1em; align-items: baseline; margin: 0; }
dd { margin: 0; }
code { font-size: 0.9em; white-space: pre-wrap; }
.agrees { color: #073; } .differs { color: #b00; } .undecided { color: #666; } .unreadable { color: #a60; }
</style>"""

_WIDTH = 275
"""Of a row of an equation, in points of 10pt type. At the size of the style above, that fits in half the page."""


def html_report(
    inputs: Mapping[str, Any], claims: Sequence[Verdict], formulas: Sequence[Formulas], warnings: Sequence[str]
) -> str:
    """A document in ASCII, so that no program can mistake its encoding."""
    title = _text(contents.title(inputs))
    lines = [
        _HEAD,
        f"<title>{title}</title>\n</head>\n<body>\n<h1>{title}</h1>",
        f"<p><b>{totals(claims)}.</b> {_text(contents.settings(inputs))}</p>",
        *(f"<p>Warning: {_text(warning)}</p>" for warning in warnings),
        "<table>\n<tr><th>Claim</th><th>About</th><th>Verdict</th><th>Line</th></tr>",
        *(_summary(number, claim) for number, claim in enumerate(claims, 1)),
        f"</table>\n<p>{contents.LEGEND}</p>",
    ]
    for number, (claim, compared) in enumerate(zip(claims, formulas, strict=True), 1):
        lines += _entry(number, claim, compared)
    document = "\n".join([*lines, "</body>\n</html>\n"])
    return document.encode("ascii", "xmlcharrefreplace").decode()


def _text(text: str) -> str:
    return escape(contents.visible(text))


def _verdict(claim: Verdict) -> str:
    return f'<span class="{claim.verdict}">{_text(headline(claim))}</span>'


def _summary(number: int, claim: Verdict) -> str:
    cells = [f'<a href="#claim{number}">{_text(claim.id)}</a>', _text(claim.about or ""), _verdict(claim)]
    return f"<tr><td>{'</td><td>'.join(cells)}</td><td>{claim.line or ''}</td></tr>"


def _entry(number: int, claim: Verdict, formulas: Formulas) -> Iterator[str]:
    yield f'<section id="claim{number}">\n<h2>{_text(claim.id)}: {_verdict(claim)}</h2>'
    yield f'<p class="place">{_text(contents.place(claim))}</p>'
    if claim.read_as or claim.derived:
        yield '<div class="sides">'
        yield _side("Claimed", formulas.claimed_rows(_WIDTH), claim.read_as)
        yield _side(f"Derived: {claim.about}", formulas.derived_rows(_WIDTH), claim.derived)
        yield "</div>"
    yield "<dl>"
    for detail in contents.details(claim):
        text = _text(detail.text)
        yield f"<dt>{_text(detail.title)}</dt><dd>{f'<code>{text}</code>' if detail.is_code else text}</dd>"
    yield "</dl>\n</section>"


def _side(title: str, rows: Sequence[str], text: str | None) -> str:
    """One equation, or its text if it has no rows. A table aligns them, as MathML's own does not in every browser."""
    lines = ["<tr>" + "".join(f"<td>{mathml(cell)}</td>" for cell in row.split("&")) + "</tr>" for row in rows]
    body = "\n".join(["<table>", *lines, "</table>"]) if rows else f"<code>{_text(text or '')}</code>"
    return f'<div><h3>{_text(title)}</h3><div class="rows">{body}</div></div>'
