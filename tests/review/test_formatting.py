import os
import random
from pathlib import Path

import pytest
from support import values

from mdspec import storage
from mdspec.review import formatting
from mdspec.review.formatting import format_text, plain_form
from mdspec.review.formatting.words import words_of

FORMS = [
    ("", ""),
    ("\n\n# Only this.  \n\n", "# Only this.\n"),
    ("Shaft S1{Torque=600N·m;keyway:YES;Method ASME;}", "shaft S1 < torque 600 N*m; keyway yes; method asme >\n"),
    ("LET a=1;let b=−a×2**3÷(4–1)", "let a = 1\nlet b = -a * 2^3 / (4 - 1)\n"),
    ("let a “A” = 5\u00a0mm±1% Uniform→mm\r\n", 'let a "A" = 5 mm +- 1 % uniform -> mm\n'),
    ("let a = 2 m**2 + 2 m^2 + - -3 + 45° + 3/4in", "let a = 2 m ^ 2 + 2 m^2 + - -3 + 45° + 3/4 in\n"),
    ("require R:max( a,b )[ 1 ] . c≤2†", "require R: max(a, b)[1].c <= 2†\n"),
    ("expect a==1 Within 2%", "expect a = 1 within 2 %\n"),
    ("a A\n{ x 1\n\n\n\ty 2; z 3 }", "a A <\n  x 1\n\n  y 2; z 3\n>\n"),
    ("a A { b { x 1\n} }", "a A <\n  b <\n    x 1\n  >\n>\n"),
    ("a A <\n\n# A\nx 1 # B\n\n      # C\n\n># D", "a A <\n  # A\n  x 1  # B\n\n  # C\n>  # D\n"),
    ('note "# Text." # Comment.', 'note "# Text."  # Comment.\n'),
    ("a A { x = b < c; y = (b < c); z =\n 2 }", "a A < x = b < c; y (b < c); z 2 >\n"),
    ("let a\n= if b then 1 # Why.\nelse f(2,\n3\n)", "let a\n  = if b then 1  # Why.\n    else f(2,\n      3\n    )\n"),
    ("element e { when x { step y(z):length=1 } }", "element e <\n  when x <\n    step y (z): length = 1\n  >\n>\n"),
    ("function f (a:length , b:[N/m]):p|q=a", "function f(a: length, b: [N/m]): p | q = a\n"),
    ('element e <\nabout """One\n\n        two."""\n>', 'element e <\n  about """One\n\n    two."""\n>\n'),
    (
        'table t <\n|exact a|b [mm]\n|-|-|\n|"x|y"|1| # One.\n# Two.\n|軸軸軸軸|22†|\n>',
        'table t <\n  | exact a  | b [mm] |\n  |----------|--------|\n  | "x|y"    | 1      |  # One.\n  # Two.\n'
        "  | 軸軸軸軸 | 22†    |\n>\n",
    ),
]  # fmt: skip


@pytest.mark.parametrize(("text", "plain"), FORMS)
def test_plain_form(text, plain):
    assert plain_form(text) == plain
    assert plain_form(plain) == plain


@pytest.mark.parametrize(
    "text",
    [
        "let Tresca = 1\nshaft S < criterion Tresca >\n",
        'use "more.mds"\nshaft S < criterion Tresca >\n',
        'element Shaft <\n  input Torque: torque "T"\n>\nShaft S < Torque 1 N*m >\n',
        "case C < Drive.Power 1 kW; D 2 >\n",
    ],
)
def test_what_may_be_the_users_own_name_keeps_its_case(text):
    assert plain_form(text) == text


def test_results_stay():
    text = "Shaft S{Torque:0.6kN·m;Keyway=Yes;Criterion Rankine;Material{Yield 370N/mm²;Ultimate 630MPa}}"
    assert values(format_text(text)) == values(text)


def scrambled(text, chance):
    """With other spaces, signs and letter case, and with comments wherever a line may end."""
    pieces = []
    for number, word in enumerate(words_of(text)):
        for item in word.before:
            pieces.append(chance.choice(["\n", f" # {number}\n", "\n\n\t", "\r\n"]) if item == "\n" else item)
        other = {"OPEN": "{", "CLOSE": "}", "TIMES": "×", "MINUS": "−", "IF": "If"}.get(word.type, word.text)
        pieces += [chance.choice([" ", "  ", "\t"]), chance.choice([word.text, other]) if word.type != "OPEN" else "{"]
    return "".join(pieces)


@pytest.mark.parametrize("seed", range(12))
def test_scrambled_files_come_back(seed):
    chance = random.Random(seed)
    folder = storage.data_path("stdlib") if seed % 2 else storage.data_path("tests", "cases")
    text = scrambled(chance.choice(sorted(Path(folder).rglob("*.mds"))).read_text(encoding="utf-8"), chance)
    plain = plain_form(text)
    assert plain.count("#") == text.count("#")
    assert plain_form(plain) == plain


@pytest.mark.parametrize("wrong", ["let a = 2  # Why.\n", "let a = 1\n", "let a =\n"])
def test_a_form_that_reads_differently_is_never_written(project, monkeypatch, wrong):
    monkeypatch.setattr(formatting, "lay_out", lambda words: wrong)
    project.write("a.mds", text := "let a=1 # Why.")
    assert format_text(text) == text
    assert project.run("fmt", "a.mds").status == 2
    assert Path("a.mds").read_text() == text


def test_a_long_formula_needs_no_deep_stack():
    assert format_text("let a=" + "+".join("b" * 3000)) == "let a = " + " + ".join("b" * 3000) + "\n"


def test_the_command(project):
    Path("a.mds").write_bytes(saved := "let a=5 µm\r\n".encode("utf-16"))
    os.chmod("a.mds", 0o640)
    assert project.run("fmt", "--check") == (1, "Would change a.mds\n1 file: 1 would change\n", "")
    assert Path("a.mds").read_bytes() == saved
    assert project.run("fmt", "a.mds").status == 0
    assert Path("a.mds").read_bytes() == "let a = 5 µm\n".encode()
    assert os.stat("a.mds").st_mode & 0o777 == 0o640
    assert project.run("fmt", "--check").status == 0


def test_a_faulty_file_is_left_and_does_not_stop_the_rest(project):
    project.write("a.mds", broken := "let  a = = 1")
    project.write("b.mds", "let b=1")
    Path("c.mds").write_bytes(b"\0\0\0\1")
    run = project.run("fmt", ".", "d.mds")
    assert format_text(broken) is None
    assert run.status == 2
    assert all(text in run.err for text in ("a.mds:1:10", "not a plain text file", "no file `d.mds`"))
    assert (Path("a.mds").read_text(), Path("b.mds").read_text()) == (broken, "let b = 1\n")
