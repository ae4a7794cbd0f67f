import mpmath

import asymkit
from asymkit import turns


def test_sympy_changes_the_precision_only_in_this_threads_turn(monkeypatch):
    usual = type(mpmath.mp).prec
    in_turn = set()

    def change(context, bits):
        if context is mpmath.mp:
            in_turn.add(turns._lock._is_owned())
        usual.fset(context, bits)

    monkeypatch.setattr(type(mpmath.mp), "prec", property(usual.fget, change))
    asymkit.analyse("eps^2*u'' + u = sech(x)", at=1, digits=5, check_terms=12)
    assert in_turn == {True}
