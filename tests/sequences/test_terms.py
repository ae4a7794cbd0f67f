import subprocess
import sys

import pytest
import sympy as sp

from asymkit import InputError
from asymkit.numeric.checked import checked
from asymkit.sequences.terms import read_terms


def test_a_complex_sympy_number_is_a_term():
    assert read_terms([1 + 0.5 * sp.I], 1).items == [1 + 0.5j]


@pytest.mark.parametrize("item", [sp.Symbol("x"), None, [1]])
def test_what_is_not_a_number_is_refused(item):
    with pytest.raises(InputError, match="must be a number"):
        read_terms([item], 1)


def test_a_checked_number_carries_only_its_checked_digits():
    assert read_terms([checked(1 / 3, 7), checked(1j / 3, 6)], 2).digits == 7


def test_plain_terms_do_not_load_sympy(root):
    code = "import sys, asymkit; asymkit.extrapolate([1 + 1 / n for n in range(1, 12)]); print('sympy' in sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], cwd=root, capture_output=True, text=True)
    assert run.stdout.strip() == "False"
