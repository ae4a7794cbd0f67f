"""Each way of saving the same terms gives those terms, or a message that names the cause."""

import json
import math
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from asymkit.errors import InputError

INTEGERS = [(-1) ** n * math.factorial(n) for n in range(26)]
FRACTIONS = [Fraction((-1) ** n * math.factorial(n), 7 * 11**n) for n in range(14)]
DECIMALS = [Decimal(f"{math.gamma(n + 0.5) / (-3) ** n:.11e}") for n in range(14)]
COMPLEX = [(math.factorial(n), (-2) ** n) for n in range(12)]


def lines(form, texts):
    return "".join(form.format(n=n, u=text) + "\n" for n, text in enumerate(texts))


def chunks(texts, size):
    return [texts[k : k + size] for k in range(0, len(texts), size)]


LAYOUTS = {
    "column": lambda t: lines("{u}", t),
    "no last line ending": lambda t: "\n".join(t),
    "column with a title": lambda t: "30 terms of my series, order 2\n\nu_n\n" + lines("{u}", t),
    "blank lines and comments": lambda t: "% made today\n" + lines("{u}  # term {n}\n", t) + "// end\n",
    "banner": lambda t: "#########\n# Terms\n#########\n" + lines("{u}", t),
    "column with commas": lambda t: lines("{u},", t),
    "row": lambda t: ",".join(t),
    "spaced row": lambda t: "Terms\n" + ", ".join(t) + ", ...\n",
    "row of spaces": lambda t: "  ".join(t) + "\n",
    "row of tabs": lambda t: "u_n\t" + "\t".join(t) + "\n",
    "row of semicolons": lambda t: ";".join(t) + "\n",
    "row under its names": lambda t: ",".join(f"a{n}" for n in range(len(t))) + "\n" + ",".join(t),
    "two rows": lambda t: "n," + ",".join(map(str, range(len(t)))) + "\nu," + ",".join(t) + "\n",
    "folded row": lambda t: ",\n".join(", ".join(part) for part in chunks(t, 5)) + "\n",
    "b-file": lambda t: "# A000142 (b-file)\n" + lines("{n} {u}", t) + "\n\n",
    "aligned": lambda t: "   n   a(n)\n" + lines("{n:4}   {u:>40}", t),
    "csv": lambda t: lines("{n},{u}", t),
    "header": lambda t: "n,u_n\n" + lines("{n},{u}", t),
    "title with a number": lambda t: "Table 1\n" + lines("{n} {u}", t),
    "title with brackets": lambda t: "Coefficients: (n, u_n)\n[run 1]\n" + lines("{n},{u}", t),
    "title with a formula": lambda t: "(-1)^n n!\nGamma(n + 1/2)\n" + lines("{u}", t),
    "header of phrases": lambda t: "Order n   The coefficient\n" + lines("{n}   {u}", t),
    "header of letters": lambda t: "i,E\n" + lines("{n},{u}", t),
    "metadata": lambda t: "Run,7\nDate,2024-05-01\n\nOrder,Coefficient\n-,[m]\n" + lines("{n}, {u}", t),
    "quotes": lambda t: '"n","u"\n' + lines('"{n}","{u}"', t),
    "guarded": lambda t: lines('{n},="{u}"', t),
    "semicolons": lambda t: "sep=;\nn;u;\n" + lines("{n};{u};", t) + ";;\n",
    "tabs": lambda t: "the index\tthe term\n" + lines("{n}\t{u}", t),
    "reversed columns": lambda t: lines("{u},{n}", t),
    "reversed rows": lambda t: "".join(reversed(lines("{n} {u}", t).splitlines(keepends=True))),
    "index with a point": lambda t: lines("{n:.18e} {u}", t),
    "remarks": lambda t: "n,u,remark\n" + lines("{n},{u},as checked", t),
    "remarks on two lines": lambda t: "n,remark,u\n" + lines('{n},"as\nchecked",{u}', t),
    "pandas": lambda t: ",0\n" + lines("{n},{u}", t),
    "R": lambda t: '"","n","x"\n' + "".join(f'"{n + 1}",{n},{u}\n' for n, u in enumerate(t)),
    "markdown": lambda t: "```\n| n | u |\n| --- | ---: |\n" + lines("| {n} | {u} |", t) + "```\n",
    "latex": lambda t: "\\begin{tabular}{ll}\nn & u \\\\\n\\hline\n" + lines("{n} & ${u}$ \\\\", t) + "\\end{tabular}",
    "assignments": lambda t: "My terms\n" + lines("a[{n}] = {u};", t),
    "colons": lambda t: lines("{n}: {u}", t),
    "unicode minus": lambda t: lines("{n}\u00a0{u}", t).replace("-", "−"),
    "mathematica": lambda t: "(* Created with\n  Mathematica *)\n{" + ", \n ".join(t) + "}\n",
    "mathematica output": lambda t: "Out[12]= {" + "\\\n".join(chunks(", ".join(t), 30)) + "}",
    "mathematica pairs": lambda t: "{" + ", ".join(f"{{{n}, {u}}}" for n, u in enumerate(t)) + "}",
    "mathematica rules": lambda t: "<|" + ", ".join(f"{n} -> {u}" for n, u in enumerate(t)) + "|>",
    "python": lambda t: "import numpy as np\nN = 5\nu = [\n" + lines("    {u},  # n = {n}", t) + "]\n",
    "python tuple": lambda t: "(" + ", ".join(t) + ")",
    "python pairs": lambda t: "[" + ", ".join(f"({n}, {u})" for n, u in enumerate(t)) + "]",
    "python pair on each line": lambda t: lines("({n}, {u})", t),
    "python dict": lambda t: str(dict(enumerate(t))),
    "array": lambda t: "array([" + ",\n   ".join(t) + "],\n dtype=object)",
    "printed array": lambda t: "[" + "\n ".join(" ".join(part) for part in chunks(t, 4)) + "]\n",
    "matlab row": lambda t: "u = [" + " ...\n ".join(" ".join(part) for part in chunks(t, 2)) + "]';\n",
    "matlab column": lambda t: "u = [" + "; ".join(t) + "];",
    "matlab matrix": lambda t: "u = [\n" + lines("{n} {u}", t) + "];",
    "matlab variables": lambda t: f"n = {list(range(len(t)))};\nmine = [" + ", ".join(t) + "];",
    "json": lambda t: json.dumps({"title": "a, b: [c] # d // e", "order": 3, "mine": t}, indent=1),
    "json escapes": lambda t: json.dumps({"from": "a/*", "u": [u.replace("-", "−") for u in t], "to": "*/"}),
    "json numbers": lambda t: '// mine\n{"data": {"terms": [' + ",".join(t) + ",]}}",
    "json columns": lambda t: json.dumps({"n": list(range(len(t))), "u": t, "tags": ["a", "b"]}),
    "json records": lambda t: json.dumps([{"n": n, "value": u} for n, u in enumerate(t)]),
    "json lines": lambda t: lines('{{"n": {n}, "value": "{u}"}}', t),
    "json by index": lambda t: json.dumps(dict(enumerate(t))),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("terms", [INTEGERS, FRACTIONS, DECIMALS, COMPLEX], ids=lambda terms: type(terms[3]).__name__)
def test_layouts(read, layout, terms):
    texts = ["{}{:+}i".format(*term) if isinstance(term, tuple) else str(term) for term in terms]
    found = read(LAYOUTS[layout](texts))
    assert repr(found.terms) == repr(dict(enumerate(terms)))
    assert not found.remarks.warnings


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(read, encoding, ending):
    text = "– Données\n" + lines("{n}\t{u}", INTEGERS)
    assert list(read(text.replace("\n", ending).encode(encoding)).terms.values()) == INTEGERS


@pytest.mark.parametrize("form", ["{u}", "{n};{u}", "{n}\t{u}", "{n} {u}", "{n}, {u}", '{n},"{u}"', '"{u}"'])
@pytest.mark.parametrize("style", ["", ".11e"])
def test_decimal_commas(read, form, style):
    found = read(lines(form, [format(term, style).replace(".", ",") for term in DECIMALS]))
    assert list(found.terms.values()) == DECIMALS
    assert "comma is read as the decimal mark" in found.remarks.notes[0]


@pytest.mark.parametrize("style", [".4f", ".12g"])
def test_a_column_of_growing_decimals_shows_its_commas(read, style):
    texts = [format(math.gamma(n + 0.5), style) for n in range(12)]
    assert list(read(lines("{u}", texts).replace(".", ",")).terms.values()) == list(map(Decimal, texts))


@pytest.mark.parametrize("separator", [";", " ", "\t", "; ", ", "])
def test_a_row_with_decimal_commas(read, separator):
    assert list(read(separator.join(map(str, DECIMALS)).replace(".", ",")).terms.values()) == DECIMALS


@pytest.mark.parametrize("mark", [",", ".", "'", "_", "\u202f"])
@pytest.mark.parametrize("form", ["{u}", "{n};{u}", '{n},"{u}"'])
def test_thousands_separators(read, form, mark):
    found = read(lines(form, [f"{term:,}".replace(",", mark) for term in INTEGERS[:14]]))
    assert list(found.terms.values()) == INTEGERS[:14]


@pytest.mark.parametrize(
    "text",
    [
        "re,im\n" + "".join(f"{a},{b}\n" for a, b in COMPLEX),
        "n\tIm(u_n)\tRe(u_n)\n" + "".join(f"{n}\t{b}\t{a}\n" for n, (a, b) in enumerate(COMPLEX)),
        "# n real imag\n" + "".join(f"{n} {a} {b}\n" for n, (a, b) in enumerate(COMPLEX)),
        "".join(f"{n} {a} + {b} i\n".replace("+ -", "- ") for n, (a, b) in enumerate(COMPLEX)),
        "".join(f"{n}, ({a},{b})\n" for n, (a, b) in enumerate(COMPLEX)),
        "".join(f" ({a}{b:+}j)\n" for a, b in COMPLEX),
        "{" + ", ".join(f"{a} + \n {b}*I".replace("+ \n -", "- \n ") for a, b in COMPLEX) + "}",
        json.dumps([{"re": a, "im": b} for a, b in COMPLEX]),
        json.dumps([{"n": n, "u": {"re": str(a), "im": str(b)}} for n, (a, b) in enumerate(COMPLEX)]),
        json.dumps({"real": [a for a, _ in COMPLEX], "imag": [b for _, b in COMPLEX]}),
        str([complex(*term) for term in COMPLEX]),
    ],
)
def test_complex_terms(read, text):
    assert list(read(text).terms.values()) == COMPLEX


def test_what_python_prints(read):
    assert list(read(repr(FRACTIONS)).terms.values()) == FRACTIONS
    assert list(read(lines("{n},{u!r}", FRACTIONS)).terms.values()) == FRACTIONS
    numbers = np.array([1, 0.5 + 2j, -0.25 - 1.5j, 3j])
    for text in (str(numbers), repr(numbers), repr(list(numbers))):
        assert [complex(*map(float, term)) for term in read(text).terms.values()] == list(numbers)


def test_numerators_and_denominators(read):
    text = "".join(f"{term.numerator},{term.denominator}\n" for term in FRACTIONS)
    assert list(read("numerator,denominator\n" + text).terms.values()) == FRACTIONS
    with pytest.raises(InputError, match="ambiguous"):
        read(text)


def test_json_numbers_never_pass_through_a_float(read):
    found = read(f"[0.1, 1.{'23' * 30}, 1e400, {'7' * 5000}]")
    assert list(found.terms.values()) == [
        Decimal("0.1"),
        Decimal(f"1.{'23' * 30}"),
        Decimal("1e400"),
        10**5000 // 9 * 7,
    ]


def test_the_index_gives_n(read):
    assert read("3 6\n4 24\n5 120\n").terms == {3: 6, 4: 24, 5: 120}
    assert read("1 1\n3 6\n5 120\n").terms == {1: 1, 2: 0, 3: 6, 4: 0, 5: 120}
    assert read("6\n24\n120\n", start=3).terms == {3: 6, 4: 24, 5: 120}
    assert read('{"offset": 3, "terms": [6, 24, 120]}').terms == {3: 6, 4: 24, 5: 120}


def test_row_numbers_from_one_are_doubted(read):
    text = '"","x"\n"1",1\n"2",-1\n"3",2\n"4",-6\n'
    assert "--start" in read(text).remarks.warnings[0]
    assert read(text, start=0).terms == {0: 1, 1: -1, 2: 2, 3: -6}


def test_other_columns_are_left_out_only_with_a_warning(read):
    text = "n,u_n,ratio\n0,1,0.5\n1,3,3.0\n2,18,6.0\n"
    assert read(text).terms == {0: 1, 1: 3, 2: 18}
    assert "column 3 ('ratio') left out" in read(text).remarks.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause", "cure", "terms"),
    [
        ("1,5\n2,5\n3,5\n4,5\n", "line 1: '1,5' is ambiguous", {"decimal": "comma"}, [1.5, 2.5, 3.5, 4.5]),
        ("1,5\n2,5\n3,5\n4,5\n", "--decimal point if", {"decimal": "point"}, [5, 5, 5, 5]),
        ("1,5\n-2,25\n7,5\n", "line 1: '1,5' is ambiguous", {"decimal": "comma"}, [1.5, -2.25, 7.5]),
        ("120\n720\n5,040\n", "line 3: '5,040' is ambiguous", {"decimal": "point"}, [120, 720, 5040]),
        ("5;120\n6;720\n7;5.040\n", "line 3: '5.040' is ambiguous", {"decimal": "comma"}, [120, 720, 5040]),
        ("n,a,b\n0,1,7\n1,5,9\n2,30,1\n", "column 2 ('a'), column 3 ('b')", {"column": "B"}, [7, 9, 1]),
        ("1.5 7.5\n5.5 9.5\n", "--column RE,IM", {"column": "1,2"}, [(1.5, 7.5), (5.5, 9.5)]),
        ("n,value,imag\n0,1,7\n1,5,9\n2,30,1\n", "choose with --column", {"column": "2,3"}, [(1, 7), (5, 9), (30, 1)]),
        ('{"p": [1, 5, 30], "q": [7, 9]}', "column 1 ('p'), column 2 ('q')", {"column": "q"}, [7, 9]),
        ("0,\n1,\n2,\n3,\n4,\n", "counts up by 1", {"column": "1"}, [0, 1, 2, 3, 4]),
        ("0 1 pi\n1 5 pi\n2 9 pi\n", "line 1: 'pi' is not a number", {"column": "2"}, [1, 5, 9]),
    ],
)
def test_an_ambiguity_is_refused_and_its_cure_works(read, text, cause, cure, terms):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert cause in str(refusal.value)
    assert list(read(text, **cure).terms.values()) == terms


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no terms"),
        ("[]", "no terms"),
        ("n,u\n", "nor is anything above it"),
        ("n\n0\n1\n2\n", "a column of n, and no terms"),
        ("0 1\n1 1\n2 2\n4 24\n5 120\n", "line 4: n goes from 2 to 4"),
        ("10 1\n20 5\n30 40\n", "n goes from 10 to 20"),
        ("0 1\n1 1\n2 2\n2 2\n3 6\n", "line 4: n = 2 is repeated from line 3"),
        ("-1 1\n0 1\n1 2\n", "n = -1 is negative"),
        ("n,u\n0,1\n0.5,2\n1,6\n", "line 3: '0.5' is in the column of n"),
        ("n,u\n0,\n1,1\n2,2\n3,6\n", "line 2: a term is missing"),
        ("1,,2,6,24\n", "line 1, entry 2: a term is missing"),
        (",1,2,6,24\n", "line 1, entry 1: a term is missing"),
        (",1,2,\n6,24,120,\n720,5040,\n40320\n", "line 1, entry 1: a term is missing"),
        ("a[0] = ;\na[1] = 1;\na[2] = 2;\n", "line 1: a term is missing"),
        ("1 1 #### 6 24\n", "line 1, entry 3: '####'"),
        ("[1,, 2]", "entry 2: a term is missing"),
        ("0,1\n1,1\n2,2\n3,6\n4,24\n7,5,040\n", "line 6 has 3 entries"),
        ("1 1 2 6 24\n120 720 5040\n", "line 2 has 3 entries"),
        ("0;1,5\n1;2.5\n", "line 1: '1,5' has a decimal comma or thousands points, and line 2"),
        ("pi\n1\n2\n", "line 1: 'pi' is not a number"),
        ("Sqrt[2]/2\n1\n2\n", "line 1: 'Sqrt[2]/2' is not a number"),
        ("1\n1\n2\nsix\n24\n", "line 4: 'six' is not a number"),
        ("n,u\n0,one\n1,1\n2,2\n", "line 2: 'one' is not a number"),
        ("1.0e+03 *\n0.0010\n0.0020\n0.0060\n", "line 1: '1.0e+03 *' is not a number"),
        ("[1, 1, 2,\n 6, 2", "line 2: the list is not closed"),
        ("[1, 1, 2}", "'}' stands where"),
        ("[1, 1, 2] / 3", "'/ 3' follows the list"),
        ("{1, 1, 2 6}", "'2 6' is not a number"),
        ("{1, 1, 2 120}", "'2 120' is not a number"),
        ("[1, 1, ..., 24]", "were left out"),
        ("[1, null, 2]", "is a missing term"),
        ('{"0": 1, "1": 1, "1": 2}', "is a key twice"),
        ("# name: a\n1\n2\n# name: b\n3\n4\n", "several variables"),
        ("[" * 1000, "deeper than the limit of 50"),
        ("[1, " + "(" * 1000, "deeper than the limit of 50"),
        ("1\n" * 20_001, "limit of 20000"),
        ("1," * 1_000_000, "limit of 100000"),
        (json.dumps({f"u{k}": [1, 5] for k in range(1001)}), "limit of 1000"),
        ("\n" * 1_000_000, "limit of 100000"),
        ("1" * 10_000_001, "limit of 10000000 bytes"),
        ("1000000 1\n1000001 2\n", "from 0 to 10000"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals_name_the_cause_and_the_line(read, text, cause):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert cause in str(refusal.value)


def test_a_start_may_not_contradict_the_index(read):
    with pytest.raises(InputError, match="starts at n = 1, not at 0"):
        read("1 1\n2 2\n3 6\n", start=0)


def test_a_changed_character_is_never_a_crash(read):
    chance = random.Random(1)
    samples = [layout(list(map(str, FRACTIONS[:6]))) for layout in LAYOUTS.values()]
    outcomes = set()
    for _ in range(600):
        text = chance.choice(samples)
        at = chance.randrange(len(text))
        try:
            read(text[:at] + chance.choice(["", *"[]{}(),;:\"'\n\\#.-e 0|"]) + text[at + chance.randrange(3) :])
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
