import time
from concurrent.futures import ThreadPoolExecutor

import flint
import mpmath
import pytest
import sympy as sp

import asymkit
from asymkit.numeric.precision import to_arb, working_precision


@pytest.mark.slow
def test_global_precision_is_neither_used_nor_changed():
    expected = (str(asymkit.constants(energy=0.3, digits=25)), str(asymkit.solve_model(0.001, energy=0.3, digits=20)))
    before = mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap
    try:
        mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap = 7, 9, 2
        again = (str(asymkit.constants(energy=0.3, digits=25)), str(asymkit.solve_model(0.001, energy=0.3, digits=20)))
        others = [
            asymkit.solve_full(0.0011, energy=0.3).sin_G,
            asymkit.ripples("full", 0.002, energy=0.3, digits=6).corrected,
            asymkit.series(terms=22, energy=0.3, digits=6).Delta,
            asymkit.analyse("eps*y' + y^2 = 2*x").late_terms[0].prefactor,
            asymkit.extrapolate([1 + n**-0.5 for n in range(1, 30)], 0.5).value,
        ]
        with pytest.raises(asymkit.InputError):
            asymkit.constants(energy=3)
        assert (mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap) == (7, 9, 2)
    finally:
        mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap = before
    assert again == expected
    assert list(map(str, others)) == [
        str(asymkit.solve_full(0.0011, energy=0.3).sin_G),
        str(asymkit.ripples("full", 0.002, energy=0.3, digits=6).corrected),
        str(asymkit.series(terms=22, energy=0.3, digits=6).Delta),
        "-0.450158158078553",
        str(asymkit.extrapolate([1 + n**-0.5 for n in range(1, 30)], 0.5).value),
    ]


def test_a_binary_float_becomes_a_ball_without_rounding():
    with mpmath.workprec(200):
        long = mpmath.mpf(-(2**150) - 1)
    for value in (long, sp.Float(long, 60), flint.arb(-(2**150) - 1, 1)):
        ball = to_arb(value)
        assert ball.is_exact()
        assert ball.man_exp() == (-(2**150) - 1, 0)


def test_threads_keep_their_own_precision():
    def bits_seen(digits):
        with working_precision(digits):
            first = (mpmath.mp.prec, flint.ctx.prec)
            time.sleep(0.001)
            return {first, (mpmath.mp.prec, flint.ctx.prec)}

    before = (mpmath.mp.prec, flint.ctx.prec)
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(bits_seen, range(10, 50))) == list(map(bits_seen, range(10, 50)))
    assert (mpmath.mp.prec, flint.ctx.prec) == before


def test_a_change_by_the_callers_own_thread_stands_and_voids_the_computation(monkeypatch):
    monkeypatch.setattr(mpmath.mp, "prec", 53)
    before = flint.ctx.prec
    refusal = pytest.raises(asymkit.ConvergenceError, match="another thread changed the precision")
    with ThreadPoolExecutor(1) as other, refusal, working_precision(50), working_precision(60):
        other.submit(setattr, mpmath.mp, "prec", 20).result()
    assert (mpmath.mp.prec, flint.ctx.prec) == (20, before)


def test_sympys_own_use_of_the_precision_is_not_taken_for_another_threads():
    def roots(digits):
        with working_precision(digits):
            return sp.Poly(sp.Symbol("x") ** 2 - 4).nroots()

    with ThreadPoolExecutor(1) as other:
        assert list(other.map(roots, range(10, 20))) == [[-2.0, 2.0]] * 10
