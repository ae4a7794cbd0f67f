"""A small problem in which to read formulas, and two ways to say what should come of one."""

import pytest
import sympy as sp

from asymkit.algebra.jets import Jet
from asymkit.notation.reading.formula import Conventions, read_formula
from asymkit.notation.reading.parser import parse
from asymkit.notation.reading.tokens import ParseError
from asymkit.notation.reading.vocabulary import Transform, Vocabulary

x, n = sp.symbols("x n")
FUNCTIONS = {name: Jet(name) for name in ("q", "theta", "chi", "Q", "H", "qbar", "qhat", "xi_int")}
CONSTANTS = {name: sp.Symbol(name) for name in ("x", "n", "a", "b", "c", "B", "F", "G", "eps", "gamma", "xstar", "t")}
NAMES = Vocabulary(
    FUNCTIONS | CONSTANTS,
    x,
    {name: (FUNCTIONS | CONSTANTS)[name] for name in ("q", "theta", "H", "F", "qhat")},
    transforms={"H": Transform(Jet("theta"), lambda distance: sp.cot(sp.pi * distance), sp.S.One, ("pvint",))},
    sides={"a=1": 1, "a=-1": -1},
    counter=n,
)


def read(typed, names=None, notation=None):
    return read_formula(typed, NAMES, Conventions(notation, names or {}))


def assert_read_as(typed, plain, **conventions):
    """`plain` has every sign and bracket, so it rests on none of the conventions that are tested."""
    sides = read(typed, **conventions).sides
    expected = [parse(side, NAMES) for side in plain.split("=")]
    assert [sp.expand(side - other) for side, other in zip(sides, expected, strict=True)] == [0] * len(sides)


def assert_refused(typed, culprit, *phrases, **conventions):
    """The error points at the last place where `culprit` stands, and holds each phrase."""
    with pytest.raises(ParseError) as error:
        read(typed, **conventions)
    message = str(error.value).splitlines()[0]
    assert [phrase for phrase in phrases if phrase not in message] == [], message
    assert error.value.column == typed.rindex(culprit) + 1, message
