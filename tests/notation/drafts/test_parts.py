"""Which equations stand under a label. Spaces are no part of what is compared."""

import pytest

from asymkit import InputError
from asymkit.notation.drafts.draft import Draft


def bare(formula):
    return formula.replace(r"\,", "").replace(" ", "")


def found(text, label="x"):
    return [bare(excerpt.formula) for excerpt in Draft("a.tex", text).equations(label)]


def within(environment, body):
    name, _, argument = environment.partition(" ")
    return rf"\begin{{{name}}}{argument} {body} \end{{{name}}}"


@pytest.mark.parametrize("name", ["align", "align*", "alignat {2}", "flalign", "gather", "eqnarray", "xalignat {1}"])
@pytest.mark.parametrize(
    "rows", [r"a &= b, \\ \label{x} c &= d, \\ e &= f", r"a &= b \\[2ex] c &= d \label{x}\\* e&=f"]
)
def test_a_label_picks_its_row(name, rows):
    assert found(within(name, rows)) == ["c=d"]


@pytest.mark.parametrize(
    "text",
    [
        r"\[ a = b \label{x} \tag{1} \]",
        r"$a$$b$ \refstepcounter{equation}\label{x} $$ a = b. \eqno{(\theequation)} $$",
        r"\begin{equation*} \label {x} \boxed{a = b} \tag*{(A)} \end{equation*}",
        r"\begin {equation} \label[eq]{x} \displaystyle a {}= b \,. \end {equation}",
        r"\begin{eqnarray} a &=& b \label{x} \\ \end{eqnarray}",
        r"\begin{align} a &= b \\ \label{x} \end{align}",
        r"\begin{align*} a &= b \stepcounter{equation}\tag{\theequation}\label{x} \\ c &= d \end{align*}",
        r"\begin{empheq}[left=\empheqlbrace]{align} a &= b \label{x} \\ c &= d \end{empheq}",
        r"\begin{align} c &= d \nonumber \\ a &= b \label{x} \end{align}",
        r"\begin{align} c &= (d \\ a &= b \label{x} \\ e &= [f] \end{align}",
        r"\begin{align} c &= d \intertext{so that, if $e = f$,} a &= b \label{x} \end{align}".replace("d ", r"d \\"),
        r"\[ {\color{red} a \stackrel{\text{def}}{=} b \label{x}} \text{ to leading order} \]",
        r"\[ \mathcal{O}(B^2) \qquad a = b \qquad (\text{singulant}) \label{x} \]",
        r"\begin{align} a &= b \nonumber \\ &\text{for } n \ge 2 \label{x} \end{align}",
        r"\begin{equation} O(B): \quad a = b \label{x} \end{equation}",
        r"\begin{equation} \text{(Bernoulli)} \quad a = b \qquad \text{(see above)} \label{x} \end{equation}",
    ],
)
def test_what_only_numbers_or_frames_an_equation_is_cleared_away(text):
    assert found(text) == ["a=b"]


@pytest.mark.parametrize(
    ("environment", "body", "formula"),
    [
        ("align", r"a &= b \nonumber \\ &\quad + c \notag \\ &\quad - d \label{x} \\ e &= f", "a=b+c-d"),
        ("align", r"a &= b \label{x} \\ &\qquad - c \nonumber \\ e &= f", "a=b-c"),
        ("align", r"a &= b \label{x} \nonumber \\ & \qquad c", "a=bc"),
        ("align", r"e &= f \\ &a + b \nonumber \\ &\quad = c \label{x}", "a+b=c"),
        (
            "align",
            r"a &= \Big[ b, \nonumber \\ & c \Big] \times \nonumber \\ &\times d \label{x}",
            r"a=\Big[b,c\Big]\timesd",
        ),
        ("eqnarray", r"\lefteqn{a + b} \nonumber \\ & & {} - c = d \label{x}", "a+b-c=d"),
        ("multline", r"a + b \\ - c \\ = d \label{x}", "a+b-c=d"),
        ("multline", r"a = b \\ - c = 0 \label{x}", "a=b-c=0"),
        ("multline", r"a = b - \\ - c \label{x}", "a=b-c"),
        ("equation", r"\label{x} \begin{split} a &= b \\ &\quad + c. \end{split}", "a=b+c"),
        ("equation", r"\label{x} a = \begin{aligned}[t] &b \\ &+ c \end{aligned}", "a=b+c"),
        ("equation", r"\label{x} \begin{gathered} a \\ \qquad \qquad = b \end{gathered}", "a=b"),
        ("equation", r"\label{x} a = b \qquad + c", "a=b+c"),
        ("equation", r"\label{x} \qquad a = f(b, c) \int_{0,1} [d \quad e; g]", r"a=f(b,c)\int_{0,1}[de;g]"),
        (
            "equation",
            r"\label{x} a = \sum_{\substack{j=1 \\ j<n}} b + \text{c.c.}",
            r"a=\sum_{\substack{j=1j<n}}b+\text{c.c.}",
        ),
        ("equation", r"\label{x} a = b + c.c.", "a=b+c.c."),
        ("equation", r"\label{x} a_\text{in} := \text{Re}[b] \mkern-3mu c", r"a_\text{in}:=\text{Re}[b]c"),
        ("equation", r"\label{x} a = 0,8", "a=0,8"),
        ("equation", r"\label{x} a = \left. b \right.", r"a=\left.b\right."),
        ("equation", r"\label{x} 0.25.", "0.25"),
        ("equation", r"\label{x} a = b \textcolor{red}{- c}", "a=b-c"),
        ("eqnarray", r"a &=& b \nonumber \\ && \mbox{} - c \label{x}", "a=b-c"),
        ("align", r"a ={}& b \nonumber \\ &\mathrel{\phantom{=}} \! + c \label{x}", "a=b+c"),
        ("align", r"a &= b \notag \displaybreak[0] \\ [2 ex] &+ c \label{x}", "a=b+c"),
        ("multline", r"a = b \\[-\baselineskip] + c \times \\ [d] \label{x}", r"a=b+c\times[d]"),
        ("equation", r"\label{x} \mathrm{So} = b \, \text{at}_2 \mathrm{or}'", r"\mathrm{So}=b\text{at}_2\mathrm{or}'"),
        # Chains.
        ("align", r"a &= b && \text{by parts} \nonumber \\ &= c && \text{by (2)} \label{x}", "a=b=c"),
        ("align", r"a &= b \quad \text{for } n \ge 2 \nonumber \\ &\!\!\! = c \label{x}", "a=b=c"),
        ("align", r"a &= b, \nonumber \\ &= c \label{x}", "a=b=c"),
        ("align", r"a &= b \\ &= c \label{x} \\ &= d", "a=b=c"),
        ("align", r"a &= b \label{x} \\ &\sim c \nonumber \\ &= d", r"a=b\simc"),
        ("align", r"a & \label{x} \\ &= b \\ &= c", "a=b"),
        ("align", r"a &= b \nonumber \\ \intertext{and so} &= c \label{x}", "a=b=c"),
    ],
)
def test_one_equation(environment, body, formula):
    assert found(within(environment, body)) == [formula]


@pytest.mark.parametrize(
    "body",
    [
        r"a = b \qquad -c = d",
        r"a = b, -c = d.",
        r"a = b; \quad -c = d",
        r"a = b \text{ and } -c = d",
        r"a = b \quad \mbox{where} \quad -c = d",
        r"a = b \hspace{1cm} -c = d",
        r"a = b ~~~ -c = d",
        r"a = b \quad {\rm and} \quad -c = d",
        r"a = b \quad \text{as well as} \quad -c = d",
        r"\textcolor{red}{a = b \quad \& \quad -c = d}",
        r"a = b \implies -c = d",
        r"a = b \quad \text{for } n \ge 2, \qquad -c = d \quad \text{at } f = 0",
        r"\begin{aligned} a &= b \\ -c &= d \end{aligned}",
        r"\begin{aligned} &a = b \\ &-c = d \end{aligned}",
        r"\begin{aligned} a &= b & -c &= d \end{aligned}",
        r"\begin{alignedat}{2} a &= b, &\quad& \\ -c & \\ &= d \end{alignedat}",
        r"\begin{gathered} a = b \\ -c = d \end{gathered}",
        r"\left\{ \begin{aligned} a &= b, \\ -c &= d. \end{aligned} \right.",
        r"\left. \begin{array}{l} a = b \\ -c = d \end{array} \right\} \quad \text{on } y = 0",
        r"\begin{cases} a = b & \text{if $n > 0$} \\ -c = d & n < 0 \end{cases}",
    ],
)
def test_two_equations(body):
    assert found(within("equation", rf"\label{{x}} {body}")) == ["a=b", "-c=d"]


@pytest.mark.parametrize(
    "condition",
    [
        r"\quad \text{for } n \ge 2",
        r"\text{ as } n \to \infty",
        r", \qquad n \geq 2",
        r", n > 2",
        r"\qquad (n = 1, 2, \ldots)",
        r", \quad n = 2, 3, \dots",
        r"\quad \text{for all } n",
        r"\quad \text{for} \quad n = 2",
        r"\quad \text{for $n = 2$}",
        r", \quad \forall n",
        r"\quad -1 \le n \le 1",
        r"\quad \text{where $n = 2$}",
        r", \quad n = \pm 1",
        r"\quad \text{for } 0 < n < 1 \text{ and } m \neq 0",
    ],
)
def test_a_side_condition_is_no_part(condition):
    excerpt = Draft("a.tex", within("equation", rf"a = b {condition}. \label{{x}}")).equation("x")
    assert excerpt.formula == excerpt.typed == "a = b"
    assert "n" in excerpt.conditions[0]


@pytest.mark.parametrize(
    "value", [r"\begin{cases} 1 \\ -1 \end{cases}", r"\left\{\begin{aligned} 1 \\ -1 \end{aligned}\right."]
)
@pytest.mark.parametrize("before", ["", r"\mathrm{i}", r"\\"])
def test_the_cases_of_a_value_are_not_added_up(value, before):
    (formula,) = found(within("multline", rf"a = {before} {value} \label{{x}}"))
    assert r"\begin" in formula


def test_a_condition_at_the_end_of_a_row_is_for_all_its_equations():
    rows = within("gather", r"a = b \\ c = d, \quad e = f \quad (n > 1), \quad g = h \quad (n > 2)")
    excerpts = Draft("a.tex", within("subequations", rows + r"\label{x}")).equations("x")
    assert [excerpt.conditions for excerpt in excerpts] == [(), ("(n > 1)",), ("(n > 1)",), ("(n > 2)",)]


SUBEQUATIONS = r"""\begin{subequations}
\begin{align} a &= b \label{a} \\ c &= d \end{align}
where \[ g = h \] and
\begin{equation} e = % a comment
  f \end{equation} \label{all}
\end{subequations}
\begin{subequations} \label{row}
\refstepcounter{equation}\label{first} \refstepcounter{equation}\label{second}
\begin{equation} p = q, \qquad r = s \tag{\ref*{first},b} \end{equation}
\end{subequations}
\section{Next} \label{section}"""


def test_subequations():
    draft = Draft("a.tex", SUBEQUATIONS)
    assert [(excerpt.typed, excerpt.line) for excerpt in draft.equations("all")] == [
        ("a &= b", 2),
        ("c &= d", 2),
        ("e = f", 4),
    ]
    assert [draft.equation(label).formula for label in ("a", "first", "second")] == ["a = b", "p = q", "r = s"]
    assert draft.equation("row", 2) == draft.equation("second", 2) == draft.equation("second")
    assert draft.labels == ["a", "all", "row", "first", "second"]


@pytest.mark.parametrize(
    ("label", "part", "message"),
    [
        ("row", None, "2 equations: choose one with `part`\npart 1, line 9: p = q\npart 2, line 9: r = s"),
        ("a", 2, "has one equation, so there is no part 2"),
        ("secnod", None, "has no label 'secnod': did you mean 'second'"),
        ("section", None, "line 11, is not that of an equation"),
        ("twice", None, "defined 2 times: a.tex, line 12; a.tex, line 13"),
        ("empty", None, "no equation under"),
        ("open", None, "line 15 cannot be read: its align is never closed"),
    ],
)
def test_refusals(label, part, message):
    more = "\n\\[a=b\\label{twice}\\]" * 2 + "\n\\[\\label{empty}\\]\n\\begin{align} a = b \\label{open}"
    with pytest.raises(InputError, match=message):
        Draft("a.tex", SUBEQUATIONS + more).equation(label, part)
