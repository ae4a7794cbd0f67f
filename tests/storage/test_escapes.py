import json
import random
import tomllib

import pytest

import asymkit
from asymkit.storage.toml import read_toml

LATEX = r"""
\nu*u \frac{1}{2} \beta \theta_0 \rho \tau \tanh(x) \bar{q} \nabla \text{a} \left(x\right) \fstar
\upsilon \underline{u} \Upsilon \chi \eta \xi a\,b \{a\} \(a\) \chi+\tu C:\Users\new\airy.toml
"""


@pytest.fixture
def read(tmp_path):
    def run(text):
        (tmp_path / "file.toml").write_text(text, encoding="utf-8")
        return read_toml(tmp_path / "file.toml")

    return run


@pytest.mark.parametrize("latex", LATEX.split())
def test_latex_is_read_as_typed(read, latex):
    text = f'# it\'s "\nb = """\n{latex}"""\nc = {{ d = ["{latex}", \'{latex}\'] }}\n'
    assert read(text) == {"b": latex, "c": {"d": [latex, latex]}}
    assert read(f"a = “{latex}”") == {"a": latex}


@pytest.mark.parametrize(
    "text",
    [
        r'a = "\u03c7\u2032 =\ta*i*F0^2*q0\r\n"',
        r'a = "x +\neps*y +\ntheta +\ni*e +\ne^x +\n u \U0001D712"',
        r'a = "\\nu \"quoted\" \\\\"',
        'a = """x + \\\n   nu + \\  \n theta "" """""\nb = "\\n"',
        "a = '''\\nu \" '' '''''\nb = '\"\\nu'  # \"\\nu\"",
    ],
)
def test_escapes_that_are_meant_keep_their_meaning(read, text):
    assert read(text) == tomllib.loads(text)


def test_text_that_a_program_escaped_comes_back(read):
    pieces = ["\\", '"', "'", "#", "\n ", "\t ", "χ", "nu", "frac", "u", '"""']
    generator = random.Random(0)
    table = {f"k{n}": "".join(generator.choices(pieces, k=8)) for n in range(300)}
    assert read("\n".join(f"{key} = {json.dumps(value)}" for key, value in table.items())) == table


def test_a_command_is_not_checked_as_the_letters_that_remain(tmp_path):
    (tmp_path / "problem.toml").write_text('equation = "eps*u\' + \\nu*u = x"')
    with pytest.raises(asymkit.InputError, match="unknown name 'nu'"):
        asymkit.analyse(tmp_path / "problem.toml")
