"""Results, numbers and errors are the same after pickling or copying, whatever the precision is meanwhile."""

import copy
import pickle
import subprocess
import sys
from collections.abc import Mapping
from math import factorial

import mpmath
import numpy as np
import pytest

import asymkit
from asymkit.notation.reading.tokens import ParseError
from asymkit.numeric.checked import checked

EULER = [factorial(n) for n in range(14)]

MAKERS = {
    "real": lambda: checked(mpmath.fdiv(1, 3, dps=60), 50),
    "complex": lambda: checked(mpmath.expj(1, dps=60), 50),
    "analysis": lambda: asymkit.analyse("eps*u' + u = 1/x", digits=20, check_terms=12),
    "branch": lambda: asymkit.branch(0.002, points=3),
    "claimable": asymkit.claimable,
    "constants": lambda: asymkit.constants(["F0", "gamma"], digits=25),
    "derivation": lambda: asymkit.derive("singulant"),
    "estimate": lambda: asymkit.borel_sum(EULER, -1),
    "full": lambda: asymkit.solve_full(0.002),
    "late terms": lambda: asymkit.fit_late_terms(EULER),
    "model": lambda: asymkit.solve_model(0.002, digits=20),
    "ripple table": lambda: asymkit.ripple_table("model", [0.002], digits=2),
    "ripples": lambda: asymkit.ripples("model", 0.002, digits=2),
    "series": lambda: asymkit.series(terms=4, bond=0.002, digits=20),
    "stokes": lambda: asymkit.solve_stokes(digits=20),
    "verification": lambda: asymkit.verify(only="2.1b"),
    "interruption": lambda: asymkit.SweepInterrupted(asymkit.sweep("model", 0.002)),
    "parse error": lambda: ParseError("no", "a + b", 3),
    "other errors": lambda: [kind("cause") for kind in (asymkit.UnsupportedError, asymkit.FitError)],
}


def contents(value):
    """All that a value holds, down to the bits of its numbers."""
    if isinstance(value, mpmath.mpf | mpmath.mpc):
        return type(value), value.real._mpf_, value.imag._mpf_, getattr(value, "digits", None)
    if isinstance(value, np.ndarray | list | tuple):
        return [contents(item) for item in value]
    if type(value).__module__.startswith("asymkit") and hasattr(value, "__dict__"):
        return type(value), contents(vars(value)), contents(getattr(value, "args", ()))
    if isinstance(value, Mapping):
        return {key: contents(item) for key, item in value.items()}
    return repr(value)


@pytest.mark.parametrize("name", MAKERS)
def test_a_copy_holds_the_same(name):
    original = MAKERS[name]()
    with mpmath.workprec(10):
        copies = [pickle.loads(pickle.dumps(original)), copy.copy(original), copy.deepcopy(original)]
    assert contents(copies) == [contents(original)] * 3


AS_IN_LATER_MPMATH = """
import copy, pickle, mpmath

def rounded(kind, *parts):
    return getattr(mpmath, kind)(*map(mpmath.mpf, parts))

for base in mpmath.mpf.__base__, mpmath.mpc.__base__:
    if hasattr(base, "__setstate__"):
        del base.__setstate__, base.__getstate__
mpmath.mpf.__reduce__ = lambda x: (rounded, ("mpf", x._mpf_))
mpmath.mpc.__reduce__ = lambda z: (rounded, ("mpc", *z._mpc_))
real, turned = mpmath.fdiv(1, 3, dps=60), mpmath.expj(1, dps=60)
assert copy.copy(real) != real

from asymkit.numeric.checked import checked

numbers = [real, turned, checked(real, 50), checked(turned, 50)]
assert pickle.loads(pickle.dumps(numbers)) == copy.deepcopy(numbers) == numbers
"""


def test_numbers_survive_an_mpmath_that_rounds_as_it_unpickles():
    subprocess.run([sys.executable, "-c", AS_IN_LATER_MPMATH], check=True)
