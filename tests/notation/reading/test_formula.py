import random

import pytest
import sympy as sp
from readings import NAMES, read

from asymkit import InputError, limits
from asymkit.algebra.jets import Element, Int, Jet, derivative
from asymkit.notation.reading.formula import Numeral


@pytest.mark.parametrize(
    ("typed", "exact", "as_typed"),
    [
        ("7.713*10^-3", "7713/1000000", Numeral("7.713e-3")),
        (r"-7.713 \times 10^{-3}.", "-7713/1000000", -Numeral("7.713e-3")),
        ("8·10⁻³", "8/1000", Numeral("8e-3")),
        ("0.250", "1/4", Numeral("0.250")),
        (r"0.25\ldots", "1/4", Numeral("0.25")),
        ("0.", "0", Numeral("0.")),
        ("4/5.", "4/5", sp.Rational(4, 5)),
    ],
)
def test_a_decimal_keeps_its_last_place(typed, exact, as_typed):
    reading = read(typed)
    assert (reading.sides, reading.as_typed) == ((sp.Rational(exact),), (as_typed,))


def test_numerals_stand_wherever_decimals_do():
    assert read("1.0+0.5i").as_typed == (Numeral("1.0") + sp.I * Numeral("0.5"),)
    assert read(r"\sin 0.5x").as_typed == (sp.sin(Numeral("0.5") * NAMES.variable),)


def test_a_notation_can_be_forced():
    assert read("q^{(2)}").sides == (Jet("q") ** 2,)
    assert read("chi^{(2)}", notation="latex").sides == (Jet("chi''"),)
    with pytest.raises(InputError, match="must be one of"):
        read("q", notation="fortran")


_DEEP = limits.NESTING + 1
_NESTS = [
    ("(", ")"),
    ("x^(", ")"),
    ("sin(2 ", ")"),
    (r"\frac{1}{1+", "}"),
    (r"\left(a+", r"\right)b"),
    (r"\sqrt{1+", "}"),
    (r"\sin ", ""),
    (r"\int_0^1 ", ""),
]


@pytest.mark.parametrize(("opener", "closer"), _NESTS)
def test_nesting_is_read_up_to_its_limit_and_no_further(opener, closer):
    depth = limits.NESTING - 1
    assert read(opener * depth + "x" + closer * depth).sides[0].has(NAMES.variable)
    with pytest.raises(InputError, match="limit"):
        read(opener * _DEEP + "x" + closer * _DEEP)


@pytest.mark.parametrize(
    "typed",
    [
        r"\pi+" * 30_000,
        "\\pi" + "{" * 500 + "}" * 500,
        r"\bar" * 500 + " q",
        "sin^" * 500,
        r"9^{9^{9\pi/\pi}}",
        r"10^{99999}\pi",
        "(10^9)!",
        "q" + r"\prime" * 500,
        r"\frac{d^{99}q}{dx^{99}}",
        r"\sum_{j=0}^{1000}\sum_{k=0}^{j} q_j q_k",
        r"\sum_{j=1}^{1000} (j^j)^j",
        r"\int_0^x (x+s+a)^{900}\,ds",
        "1" + r"\,000" * 2000,
    ],
    ids=lambda typed: typed[:20],
)
def test_every_limit_holds_in_every_notation(typed):
    with pytest.raises(InputError, match=r"limit|too large|at most"):
        read(typed)


_SYMBOLS = [
    (NAMES.names["a"], ["a"], ["a"]),
    (NAMES.names["B"], ["B"], ["B", r"\mathrm{B}"]),
    (NAMES.names["x"], ["x"], ["x"]),
    (sp.I, ["i", "I"], [r"\mathrm{i}", r"\ii ", "i"]),
    (sp.Symbol("F0"), ["F0", "F_0", "F₀"], ["F_0", "F_{0}"]),
    (Jet("q0"), ["q0", "q0(x)", "q[0]"], ["q_0", "q_{0}(x)", r"q_0\left(x\right)"]),
    (
        Jet("theta1'"),
        ["theta1'", "θ₁′", "(dtheta1/dx)"],
        [r"\theta_1'", r"\theta^{\prime}_1", r"\theta_{1x}", r"\od{\theta_1}{x}"],
    ),
    (Jet("qbar"), ["qbar", "q̄"], [r"\bar q", r"\overline{q}"]),
]


class _Author:
    """Makes up an expression, and writes it as text and as LaTeX, each time in another manner."""

    def __init__(self, seed):
        self.choose = random.Random(seed).choice

    def bracketed(self, text, latex):
        opener, closer = self.choose(
            [("(", ")"), (r"\left(", r"\right)"), (r"\Big[", r"\Big]"), (r"\bigl\{", r"\bigr\}")]
        )
        return f"({text})", f"{opener}{latex}{closer}"

    def sum(self, depth):
        (u, a, b), (v, c, d) = self.product(depth), self.product(depth)
        sign = self.choose("+-")
        row = self.choose(["", " ", r" \\ &\quad "])
        return (u + v if sign == "+" else u - v), f"{a} {sign} {c}", f"{b}{row}{sign} {d}"

    def product(self, depth):
        """A symbol comes last, as a bracket after it could be its argument."""
        number = self.choose([1, 2, 3])
        u, a, b = self.factor(depth)
        v, c, d = self.factor(0)
        digits = str(number) if number > 1 else ""
        text = digits + a + self.choose([" ", "*", " · "]) + c
        return number * u * v, text, digits + b + self.choose([" ", r"\,", r"\cdot "]) + d

    def factor(self, depth):
        if not depth:
            value, texts, codes = self.choose(_SYMBOLS)
            return value, self.choose(texts), self.choose(codes)
        u, a, b = self.sum(depth - 1)
        text, latex = self.bracketed(a, b)
        x = NAMES.variable
        return self.choose(
            [
                (u, text, latex),
                (u**2, text + self.choose(["^2", "²", "**2"]), latex + self.choose(["^2", "^{2}"])),
                (u / (1 + x), f"({text}/(1+x))", rf"\frac{{{b}}}{{1+x}}"),
                (sp.cos(u), f"cos{text}", self.choose([rf"\cos{latex}", rf"\cos{{{latex}}}", rf"\cos{{{b}}}"])),
                (sp.exp(u), f"exp{text}", self.choose([rf"\exp{latex}", rf"\mathrm{{e}}^{{{b}}}"])),
                (sp.sqrt(u), f"√{text}", rf"\sqrt{{{b}}}"),
                (derivative(u + x, 1, x), f"({a} + x)'", rf"\frac{{\dd({b}+x)}}{{\dd x}}"),
                (Int(u, 0, x), f"int({a}, 0, x)", rf"\int_0^x {b}\,\mathrm{{d}}x"),
                (Element(Jet("q"), NAMES.counter - 1), "q[n-1]", "q_{n-1}"),
            ]
        )


def _flattened(value):
    return sp.expand(value.replace(Int, lambda integrand, *bounds: Int(sp.expand(integrand), *bounds)))


@pytest.mark.parametrize("seed", range(60))
def test_an_expression_reads_back_however_it_is_written(seed):
    value, text, latex = _Author(seed).sum(1)
    for typed, notation in ((text, "text"), (latex, "latex")):
        (side,) = read(typed, notation=notation).sides
        assert _flattened(side - value) == 0, typed
