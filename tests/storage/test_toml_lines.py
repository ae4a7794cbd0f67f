from asymkit.storage.toml import read_toml_with_lines

AWKWARD = '''# [claims] a = 1
errata = [
  "a", # ]
]
[claims]  # b = 2
a = """x = [
b = 1
"""
"b = [c" = ''
c.about = 'x'
c.claim = { d = "}" }

[claims . 'd.1']
note = "\\"\\nclaim = "
claim = 1
[[rows]]
e = 1
'''


def test_keys_are_told_from_what_strings_and_comments_hold(tmp_path):
    (tmp_path / "a.toml").write_text(AWKWARD, newline="\r\n")
    _, lines = read_toml_with_lines(tmp_path / "a.toml")
    assert {"/".join(path): line for path, line in lines.items()} == {
        "errata": 2,
        "claims": 5,
        "claims/a": 6,
        "claims/b = [c": 9,
        "claims/c": 10,
        "claims/c/about": 10,
        "claims/c/claim": 11,
        "claims/d.1": 13,
        "claims/d.1/note": 14,
        "claims/d.1/claim": 15,
        "rows": 16,
        "rows/e": 17,
    }
