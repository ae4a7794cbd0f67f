import random

import pytest
import sympy as sp

from asymkit.algebra.jets import Jet
from asymkit.notation.reading.parser import Vocabulary, parse
from asymkit.notation.writing.text import TextWriter, text

x, n, gamma, lam = sp.symbols("x n gamma lambda")
q, theta, qbar = Jet("q"), Jet("theta"), Jet("qbar")
NAMES = Vocabulary({s.name: s for s in (x, n, gamma, lam, q, theta, qbar)}, x, {"q": q, "theta": theta})


def test_random_expressions_parse_back():
    choose = random.Random(6)

    def grown(depth):
        if not depth:
            return choose.choice(
                [x, q.prime(), theta, sp.I, sp.pi, sp.Rational(choose.randint(-9, 9) or 1, choose.randint(1, 4))]
            )
        a, b = grown(depth - 1), grown(choose.randrange(depth))
        return choose.choice(
            [
                a + b,
                a - b,
                a * b,
                a / (b + 11),
                a ** choose.choice([2, -1, sp.S.Half, sp.Rational(-3, 4), n]),
                sp.cos(a) * b,
                sp.exp(a),
            ]
        )

    for _ in range(300):
        value = grown(3)
        if not value.has(sp.zoo, sp.nan):
            point = {x: 0.7, q.prime(): 0.3, theta: 0.4, n: 2}
            assert complex(parse(text(value), NAMES).subs(point)) == pytest.approx(complex(value.subs(point))), value


def test_a_sentence_is_not_broken_inside_a_formula():
    for words in range(15, 20):
        assert "Gamma(n + gamma)/q[n - 1]" in TextWriter().sentence("word " * words + "Gamma(n + gamma)/q[n - 1] ends.")
