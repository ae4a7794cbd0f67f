import codecs
import re

import pytest

import asymkit

CLEAN = 'order = 2\nenergy = "0.4"\n[claims]\nsingulant = "chi\' = a*i*F0^2*q0"\ngamma = "4/5"\nF0 = "0.4110"\n'


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + CLEAN.encode(),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r\n").encode(),
        ("# café\n" + CLEAN.replace("'", "’")).encode("cp1252"),
        re.sub('"(.*)"', r"“\1”", CLEAN.replace("'", "’")).encode("cp1252"),
        re.sub('"([0-9./]*)"', r"\1", CLEAN).replace("0.4\n", ".4\n").encode(),
        ("format = 1\n" + CLEAN).encode(),
    ],
)
def test_files_as_editors_save_them(data, tmp_path):
    (tmp_path / "claims.toml").write_bytes(data)
    assert [claim.verdict for claim in asymkit.verify(tmp_path / "claims.toml").claims] == ["agrees"] * 3


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (CLEAN.replace("chi", "χ").encode("cp1253"), "line 4.*not UTF-8"),
        (CLEAN.replace('"0.4"', "0,4").encode(), "comma"),
        (CLEAN.replace("order", "ordre").encode(), "did you mean order"),
        (b"format = 2\n" + CLEAN.encode(), "format 2"),
        (b"", r"\[claims\] table"),
        (b"a = " + b"[" * 9000, "nested"),
        (b"#" * 2_000_000, "larger than the limit"),
        (bytes(range(256)), "text file|UTF-8|TOML"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_name_the_cause(data, message, tmp_path):
    (tmp_path / "claims.toml").write_bytes(data)
    with pytest.raises(asymkit.InputError, match=message):
        asymkit.verify(tmp_path / "claims.toml")
