from decimal import Decimal as D
from fractions import Fraction as F

import pytest

from asymkit.errors import InputError
from asymkit.storage.coefficients.numbers import is_number, read_number

SPELLINGS = {
    120: ["120", "+120", "120/1", "mpz(120)", "Integer(120)", "np.int64(120)", "$120$"],
    F(-21, 8): [
        *("-21/8", "-21 / 8", "21/-8", "-(21/8)", "(-21)/8", "-21//8", "-21.0/8.0", r"-\frac{21}{8}"),
        *("Fraction(-21, 8)", "-Fraction(21,8)", "Fraction('-21/8')", "Rational[-21, 8]", "mpq(-21,8)", "S(-21)/8"),
    ],
    D("1.5e3"): ["1.5e3", "1.5E+03", "1.5D+03", "1.5d3", "1.5Q3", "1.5*^3", "1.5*10^3", "1.5 x 10^{3}", "1.5+003"],
    D("-0.0015"): ["-.0015", "-1.5*^-3", "-1.5*10^(-3)", "-1.5-003", "mpf('-0.0015')", "np.float64(-0.0015)"],
    D("1.5000000000000000000"): ["1.5`20", "1.5`20.", "1.5`20.3", "1.5``19", "0.15`20*^1"],
    D("1.23"): ["1.23456789`3.2", "Decimal('1.23')"],
    D("2.500000000000000"): ["2.5`"],
    D("-1." + "23" * 30): ["-1." + "23" * 30],
    (2, 3): ["2+3i", "2 + 3 I", "2+3*I", "2 + I*3", "(2+3j)", "3i+2", "2 + 3im", "(2,3)", "Complex[2, 3]"],
    (0, -1): ["-i", "-I", "-1j"],
    (F(1, 2), F(-3, 4)): ["1/2 - (3*I)/4", "1/2-3*I/4", "1/2 + (-3*I)/4", "1/2-3/4i", "1/2 - (3/4)*I", "1/2-3I/4"],
    (1, F(1, 2)): ["1 + I/2"],
    (D("1e-3"), D("-2.5e+4")): ["1e-3-2.5e+4j", "1.*^-3 - 2.5*^4*I", "mpc(real='1e-3', imag='-2.5e+4')"],
}


@pytest.mark.parametrize(("text", "value"), [(text, value) for value, texts in SPELLINGS.items() for text in texts])
def test_spellings_keep_their_value_and_their_digits(text, value):
    assert repr(read_number(text)) == repr(value)
    assert is_number(text)


@pytest.mark.parametrize(
    "text",
    [
        *("", "-", "e5", "1e", "1,5", "2 5/8", "1 2", "1+2", "1-100", "2*3", "2^3", "10²", "1/2/3", "--1", "120-"),
        *("5%", "pi", "2*pi", "Sqrt[2]", "i i", "2i+3i", "1/i", "2/(3i)", "i2", "0x1F", "1..2", "(1", "float(1, 2)"),
        *("2 in", "1.5`20`3", "__import__('os')", "(" * 1000 + "1" + ")" * 1000),
    ],
)
def test_other_text_is_no_number(text):
    assert not is_number(text)
    with pytest.raises(InputError, match="not a number"):
        read_number(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/0", "divides by zero"),
        ("1.5/7", "two whole numbers"),
        ("1.23457E+25/7", "two whole numbers"),
        ("1e1000001", "limit of ±1000000"),
        ("1e" + "9" * 5000, "limit of ±1000000"),
        ("7" * 50_001, "limit of 50000"),
        ("1.5`99999999", "limit of ±50000"),
        ("1.5`0", "precision outside"),
    ],
)
def test_a_number_out_of_range_is_refused_by_name(text, cause):
    with pytest.raises(InputError, match=cause):
        read_number(text)


def test_integers_pass_the_limit_of_python():
    assert read_number("-1" + "0" * 49_999 + "/3") == F(-(10**49_999), 3)
