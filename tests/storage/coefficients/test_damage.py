"""Terms that a spreadsheet, a double or a broken copy has changed are never taken at face value."""

import io
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from known_series import AIRY, EULER

from asymkit.errors import InputError

ODD = [math.prod(range(1, 2 * n, 2)) for n in range(24)]


def column(terms):
    return "".join(f"{term}\n" for term in terms)


def significant(terms):
    return max(len(Decimal(term).as_tuple().digits) for term in terms.values())


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        *((date, "a date") for date in ("2-Jan", "Jan-02", "01. Feb", "1/2/2024", "2024-01-02", "01.02.2024")),
        ("########", "narrow column"),
        *((error, "spreadsheet's error") for error in ("#NUM!", "#DIV/0!", "#N/A", "#ZAHL!")),
        *((word, "not finite") for word in ("NaN", "-inf", "Infinity", "(nan+nanj)", "Overflow[]", "********")),
        ("NA", "missing"),
        ("(120)", "accountant"),
    ],
)
@pytest.mark.parametrize("place", [0, 4, 9])
@pytest.mark.parametrize("form", ["{1}", "{0},{1}"])
def test_a_damaged_cell_is_neither_a_title_nor_a_comment(read, cell, cause, place, form):
    cells = [*EULER[:place], cell, *EULER[place + 1 : 10]]
    with pytest.raises(InputError, match=f"line {place + 1}: .*{cause}"):
        read(column(form.format(*row) for row in enumerate(cells)))


def test_a_date_saved_as_its_number(read):
    text = "45293\n45355\n-21/8\n333/16\n-30885/128\n916731/256\n-65518401/1024\n"
    with pytest.raises(InputError, match=r"line 1: '45293' seems to be .* a date"):
        read(text)
    assert read(text.replace("45293", "45293/1").replace("45355", "3/4")).terms[0] == 45293


@pytest.mark.parametrize("terms", [EULER, ODD])
@pytest.mark.parametrize("damage", [lambda term: int(Decimal(f"{term:.14e}")), lambda term: int(float(term))])
def test_rounded_integers_are_not_exact(read, terms, damage):
    found = read(column(map(damage, terms)))
    assert significant(found.terms) == 15
    assert "only 15 of their digits" in found.remarks.warnings[0]


@pytest.mark.parametrize("terms", [EULER, ODD, AIRY, [2**n for n in range(90)], [10**n for n in range(40)]])
def test_whole_terms_stay_exact_however_many_there_are(read, terms):
    for count in range(1, len(terms)):
        found = read(column(terms[:count]).rstrip())
        assert [Fraction(term) for term in found.terms.values() if not isinstance(term, Decimal)] == terms[:count]
        assert not found.remarks.warnings


def test_integers_cut_to_six_digits(read):
    found = read(column(term if term < 10**11 else f"{term:.5E}" for term in ODD))
    assert str(found.terms[23]) == "2.53738E+28"
    assert "only 6 digits" in found.remarks.warnings[0]


@pytest.mark.parametrize("style", ["%.18e", "%.30g", "%.25f"])
def test_doubles_printed_at_length_have_fifteen_digits(read, style):
    saved = io.BytesIO()
    np.savetxt(saved, [float(term) for term in AIRY[:12]], style)
    assert significant(read(saved.getvalue()).terms) == 15


def test_doubles_with_fixed_places_gain_no_digits(read):
    found = read(column(f"{math.gamma(n + 0.5):.6f}" for n in range(24)))
    assert (str(found.terms[0]), significant(found.terms)) == ("1.772454", 15)


def test_long_decimals_keep_their_digits(read):
    assert significant(read(column(f"{Decimal(t.numerator) / t.denominator:.18e}" for t in AIRY[1:])).terms) == 19


def test_whole_numbers_with_a_point_are_exact(read):
    assert repr(list(read(column(f"{term}.0" for term in EULER)).terms.values())) == repr(EULER)


@pytest.mark.parametrize("bits", [32, 64])
def test_integers_that_have_overflowed(read, bits):
    half = 2 ** (bits - 1)
    first = next(line for line, term in enumerate(EULER, 1) if term >= half)
    for terms in ([(term + half) % (2 * half) - half for term in EULER], [min(term, half - 1) for term in EULER]):
        with pytest.raises(InputError, match=f"line {first}: .* overflowed an integer of {bits} bits"):
            read(column(terms))


@pytest.mark.parametrize("texts", [list(map(str, ODD)), list(map(str, AIRY[:20])), [f"{term:.9e}" for term in ODD]])
def test_a_last_line_cut_anywhere_is_refused(read, texts):
    for kept in range(1, len(texts[-1])):
        with pytest.raises(InputError, match=f"line {len(texts)}: "):
            read(column(texts[:-1]) + texts[-1][:kept])


def test_a_last_decimal_cut_short_is_doubted(read):
    texts = [f"{math.gamma(n + 0.5) / 9**n:.12f}" for n in range(16)]
    with pytest.raises(InputError, match="cut short"):
        read(column(texts)[:-7])


def test_a_missing_line_is_warned_of(read):
    assert "line 16 is out of line" in read(column(ODD[:15] + ODD[16:])).remarks.warnings[0]


@pytest.mark.parametrize("angle", [0.3, 0.7, 1.0, math.pi / 2, 2.5])
def test_oscillating_terms_are_not_doubted(read, angle):
    terms = [f"{math.factorial(n) * math.cos(angle * n + 0.2):.12e}" for n in range(40)]
    for count in range(16, 40):
        assert not read(column(terms[:count]).rstrip()).remarks.warnings


def test_an_empty_cell_is_warned_of_unless_an_index_shows_that_nothing_is_lost(read):
    assert "blank line 3" in read('1\n1\n""\n6\n24\n').remarks.warnings[0]
    assert not read("0 1\n1 1\n\n2 2\n3 6\n").remarks.warnings


def test_decimals_longer_than_any_answer_are_rounded(read):
    found = read(column(f"{n}.{'23' * 400}" for n in EULER[:5]))
    assert significant(found.terms) == 500
    assert "rounded to 500 digits" in found.remarks.notes[0]


def test_a_count_above_the_terms_is_warned_of(read):
    assert "a count" in read(column([len(EULER), *EULER])).remarks.warnings[0]
