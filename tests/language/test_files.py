"""Files as people save and type them, and `use`."""

import pytest
from support import errors, result, sound, values

CLEAN = (
    'let lever "Hebel à µ" = 80 mm\nshaft S1 "Wélle" <\n  torque 600 N*m # nominal\n  moment -2 * 5 kN * lever\n '
    " keyway yes\n>\n"
)


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        *(CLEAN.replace("\n", end).encode() for end in ("\r\n", "\r", "\n\n", " \t\n")),
        CLEAN.replace("  ", "\t").encode(),
        CLEAN.replace(" N", "\u00a0N").replace(" mm", "\u202fmm").encode(),
        CLEAN.replace('"Wélle"', "“Wélle”").encode(),
        CLEAN.replace("-2 *", "−2 ×").replace("N*m", "N·m").encode(),
        CLEAN.replace("let", "LET").replace("shaft", "Shaft").replace("keyway yes", "KeyWay YES").encode(),
        CLEAN.replace("torque ", "torque = ").replace("keyway ", "keyway: ").encode(),
        CLEAN.replace("<", "{").replace(">", "}").encode(),
        CLEAN.rstrip().encode(),
    ],
)
def test_same_result(content):
    found = sound(content)
    assert {path: value.value for path, value in found.values.items()} == values(CLEAN)
    assert (found.elements["S1"].title, found.values["lever"].description) == ("Wélle", "Hebel à µ")


def test_names_are_case_sensitive_and_in_any_script():
    found = values("let d = 1 mm\nlet D = 2 mm\nlet Длина = D - d\nlet 軸 = 2 * Длина\nlet व्यास = 軸")
    assert found["व्यास"] == 0.002


def test_text_keeps_pasted_signs():
    assert sound('note "5 × 3 − 2 # not a comment; < >"').items[0].text == "5 × 3 − 2 # not a comment; < >"


def test_another_code_page_is_refused():
    assert "UTF-8" in errors('note "Привод конвейера"'.encode("cp1251"))[0]


def test_a_closing_bracket_and_a_comparison():
    text = "let a = 3\nshaft S < torque 5 N*m; keyway a > 2; material < yield 300 MPa; ultimate 500 MPa >>"
    assert values(text)["S.keyway"] is True


def test_use_is_relative_and_reads_each_file_once():
    files = {"lib/a.mds": 'use "b.mds"\nlet a = 2 * b', "lib/b.mds": "let b = 3"}
    assert values('use "lib/a.mds"\nuse "lib\\b.mds"\nlet c = a + b', **files)["c"] == 9


def test_an_error_in_a_used_file_is_shown_there():
    (diagnostic,) = result('use "a.mds"', a="\nlet a = 1 mm + 1 N").diagnostics
    assert diagnostic.span.path == "a.mds"


def test_a_missing_file_brings_no_further_errors():
    assert len(errors('use "gone.mds"\nshaft S < material Steel; torque T >')) == 1


def test_only_specs_can_be_used():
    assert "must end in .mds" in errors('use "notes.txt"')[0]


def test_all_independent_errors_and_no_others():
    text = """
let a = 1 mm +* 2
let b = 2 * a
shaft S1 < torque 5 N*m, keyway yes; shock odd >
shaft S2 < torque 5 N*m; diameter -3 mm >
key K < shaft S2; material C45_QT >
shaft S3 <
  torque 5 N*m +
  keyway yes
>
let c = S1.diameter + b
"""
    found = result(text)
    assert [found.place(d.span)[0] for d in found.diagnostics] == [2, 4, 4, 5, 8]


def test_a_chain_of_five_thousand_names():
    text = "".join(f"let x{i} = x{i + 1} + 1\n" for i in range(5000)) + "let x5000 = 1"
    assert values(text)["x0"] == 5001


def test_warnings_never_cut_a_run_short():
    text = "let t = 1 kg\n" + "".join(f"let m{i} = 2 t\n" for i in range(300)) + "require Last: 2 < 1"
    assert result(text).status == "fail"
