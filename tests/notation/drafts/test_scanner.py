"""Macros, hidden text and the limits."""

import random
import re

import pytest

import asymkit
from asymkit import InputError, limits
from asymkit.notation.drafts.draft import Draft
from asymkit.notation.writing.latex.equations import equation_lines

SPACES = re.compile(r"\\q?quad|\\[,!]|[\s&]|\{\}")


def formula(text, label="x"):
    return Draft("a.tex", text).equation(label).formula.replace(" ", "")


def document(preamble, body):
    return f"\\documentclass{{article}}\n{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


@pytest.mark.parametrize(
    ("preamble", "typed", "meant"),
    [
        (r"\newcommand{\F}{F_0}", r"\F^2 \Fr", r"F_0^2\Fr"),
        (r"\newcommand*\od[2]{\frac{d #1}{d #2}}", r"\od{q_0} f + \od{}{f}", r"\frac{dq_0}{df}+\frac{d}{df}"),
        (r"\newcommand{\p}[2][2]{#2^{#1}}", r"\p{a} + \p[{[3]}]b", "a^{2}+b^{{[3]}}"),
        (r"\newcommand{\F}{a} \renewcommand{\F}{b} \providecommand{\F}{c} \providecommand\G{d}", r"\F\G", "bd"),
        (r"\def\pair(#1,#2){#2/#1}", r"\pair(a+b,{c,d})", "{c,d}/a+b"),
        (r"\def\make#1{\def\made##1{#1##1}} \make{a}", r"\made b", "ab"),
        (r"\def\a{1} \let\b=\a \edef\c{\a} \def\d{\a} \def\a{2}", r"\a\b\c\d", "2112"),
        (r"\let\old\phi \let\phi\varphi \let\varphi\old", r"\phi + \varphi", r"\varphi+\phi"),
        (r"\let\oldsin\sin \renewcommand{\sin}[1]{\oldsin(#1)}", r"\sin{x}", r"\sin(x)"),
        (r"\let\Re\relax \DeclareMathOperator*{\Re}{Re}", r"\Re z", r"\operatorname{Re}z"),
        (r"\DeclarePairedDelimiter\abs{|}{|}", r"\abs*{a}\abs[\big]b", r"\left|a\right|\left|b\right|"),
        (r"\newcommand{\B}{\ensuremath{B^2}\xspace}", r"\B", "B^2"),
        (r"\def\B{\ifmmode B\else $B$\fi}", r"\B", "B"),
        (r"\def\a{2x} \def\b{y}", r"\frac\a\b \sqrt[3]\a \frac12", r"\frac{2x}{y}\sqrt[3]{2x}\frac{1}{2}"),
        (r"\NewDocumentCommand{\p}{O{2} m}{#2^#1}", r"\p{a}\p[3]{b}", "a^2b^3"),
        (r"\AtBeginDocument{\renewcommand{\i}{\mathrm{i}}}", r"\i", r"\mathrm{i}"),
        (r"\newcommand{\new}[1]{#1} \newcommand{\old}[1]{}", r"\old{-}\new{a}", "a"),
        (r"\newif\iflong \longtrue \iflong \def\a{1} \else \def\a{2} \fi", r"\a", "1"),
        (r"\ifx\a\undefined \def\a{1} \fi", r"\a", "1"),
        # Machinery is left to the reader of formulas.
        (r"\def\bar#1{\mathchoice{#1}{#1}{#1}{#1}} \def\cut{\bar-} \def\a{1}", r"\cut_\a", r"\cut_1"),
        (r"\makeatletter \def\dd{\@ifnextchar^\a\b} \makeatother \def\dx{\dd x}", r"\dx", r"\ddx"),
    ],
)
def test_definitions(preamble, typed, meant):
    assert formula(document(preamble, rf"\begin{{equation}} y = {typed} \label{{x}} \end{{equation}}")) == f"y={meant}"
    assert Draft("a.tex", document(preamble, "")).expanded(typed).replace(" ", "") == meant


@pytest.mark.parametrize(
    ("preamble", "body"),
    [
        (r"\def\be{\begin{equation}} \newcommand{\ee}{\end{equation}}", r"\be a = b \label{x} \ee c"),
        (r"\newcommand{\eq}[2]{\begin{align} #2 \label{#1} \end{align}}", r"\eq{x}{c = d \\ a = b}"),
        (r"\newenvironment{eqn}[1]{\begin{equation}\label{#1}}{\end{equation}}", r"\begin{eqn}{x} a = b \end{eqn}"),
        (r"\newenvironment{al}{\align}{\endalign}", r"\begin{al} c = d \\ a = b \label{x} \end{al}"),
        (r"\def\nn{\nonumber\\} \def\stop{\,.}", r"\begin{align} a \nn = b \stop \label{x} \end{align}"),
        (r"\def\[{\begin{equation}} \def\]{\end{equation}}", r"\[ a = b \label{x} \]"),
    ],
)
def test_macros_that_make_the_structure(preamble, body):
    assert formula(document(preamble, body)) == "a=b"


def test_the_definition_in_force_at_the_place():
    body = r"""\[ \a \label{1} \] {\def\a{2} \[ \a \label{2} \]} \[ \a \label{3} \]
    \begin{center} \def\a{4} \global\def\b{5} \end{center} \[ \a\b \label{4} \] \renewcommand{\a}{6}"""
    draft = Draft("a.tex", document(r"\def\a{1}", body))
    assert [draft.equation(label).formula for label in "1234"] == ["1", "2", "1", "15"]
    assert draft.expanded_names({r"\a": "q"}, draft.equation("2").time) == {"2": "q"}
    assert draft.expanded(r"\a") == "6"


@pytest.mark.parametrize(
    "hidden",
    [
        "% {}\n",
        "\\\\% {}\n",
        r"\begin{{verbatim}} {} \end{{verbatim}}",
        "\\begin{{comment}}\n{}\n\\end{{comment}}",
        r"\verb|{}|",
        r"\iffalse \ifx\a\b \iff \else \fi {} \fi",
        r"\iftrue \else {} \fi",
        r"\if0 {} \fi",
        r"\excludecomment{{old}} \begin{{old}} \begin{{a}} \end{{a}} {} \end{{old}}",
        r"\def\unused{{ {} }}",
    ],
)
def test_hidden_text_is_not_read(hidden):
    wrong = r"\[ a = c \label{x} \]"
    shown = r"5\% \url{a%20b} \verb+%+ \iffalse \else \[ a = b \label{x} \] \fi"
    assert formula(document("", hidden.format(wrong) + shown) + wrong) == "a=b"


@pytest.mark.parametrize("order", [2, "full"])
def test_each_equation_of_our_own_document_is_found_whole(order):
    derivation = asymkit.derive(order=order)
    draft = Draft("a.tex", derivation.latex().replace(r"\providecommand{\mathscr}{\mathcal}", ""))
    assert len(draft.labels) > 50
    for label in draft.labels:
        excerpt = draft.equation(label)
        rows = "".join(equation_lines(derivation[label.removeprefix("eq:")]))
        assert SPACES.sub("", excerpt.formula) == SPACES.sub("", rows)


def test_the_source_is_quoted_as_it_was_typed():
    text = r"""\def\od#1#2{\frac{d#1}{d#2}}
    \[
    \od{a}
    {b} % why
    = \od cd, \quad \od{e}{f} = \text{g} \label{x} \]"""
    excerpts = Draft("a.tex", text).equations("x")
    assert [(excerpt.typed, excerpt.line) for excerpt in excerpts] == [
        (r"\od{a} {b} = \od cd", 3),
        (r"\od{e}{f} = \text{g}", 5),
    ]


DOUBLING = r"\def\a{xx}" + "".join(rf"\def\{'a' * (k + 1)}{{\{'a' * k}\{'a' * k}}}" for k in range(1, 60))


@pytest.mark.parametrize(
    ("preamble", "typed", "message"),
    [
        (r"\def\a{\a}", r"\a", "does it call itself"),
        (r"\def\a{x\b}\def\b{\a y}", r"\a", "does it call itself"),
        (r"\def\a#1{\a{#1#1}}", r"\a x", "does it call itself"),
        (r"\def\a#1{#1#1}", r"\a\a", "does it call itself"),
        (DOUBLING, "\\" + "a" * 60, "limit of 100000 tokens"),
        (r"\def\a#1{#1}", r"{\a}", r"in the arguments of \\a, an argument is missing"),
        (r"\ifpdf \def\a{1} \else \def\a{2} \fi", r"\a", "defined twice"),
    ],
    ids=range(7),
)
def test_a_bad_macro_spoils_only_its_own_equation(preamble, typed, message):
    draft = Draft("a.tex", document(preamble, rf"\[ {typed} \label{{bad}} \] \[ a = b \label{{x}} \]"))
    assert draft.equation("x").formula == "a = b"
    with pytest.raises(InputError, match=message):
        draft.equation("bad")


def test_limits_on_the_whole(monkeypatch):
    monkeypatch.setattr(limits, "DRAFT_MACRO_TOKENS", 1000)
    for text in (r"\def\a{b}" + r"\a" * 200, "{" * 300, r"\iftrue" * 300):
        with pytest.raises(InputError, match="the limit of"):
            Draft("a.tex", text)


def test_a_fault_in_the_prose_is_told_with_a_missing_label():
    with pytest.raises(InputError, match=r"no label 'x'\na.tex, line 2: a conditional lacks its \\fi"):
        formula("\n\\iffalse \\[ a = b \\label{x} \\]")


PIECES = r"""\begin{align} \end{align} \begin{aligned} \end{aligned} \begin{cases} \end{cases} \[ \] $$ $ \\ & { } [ ]
( ) \label{x} \def\a \a #1 \newcommand \let \iffalse \ifx \else \fi \text \text{for} \quad , . : = = - + a b \left\{
\right. \tag \nonumber \frac \input \begin{subequations} \refstepcounter{equation} \intertext \kern \boxed"""


def test_any_jumble_is_read_or_refused():
    generator = random.Random(1)
    read = 0
    for _ in range(1500):
        jumble = " ".join(generator.choices(PIECES.split(), k=generator.randrange(12)))
        try:
            read += len(Draft("a.tex", rf"\begin{{align}} \label{{x}} {jumble} \end{{align}}").equations("x"))
        except InputError as refusal:
            assert str(refusal)
    assert read > 300
