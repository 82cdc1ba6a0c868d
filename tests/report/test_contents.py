"""What a report says."""

import re

import pytest
from report.samples import DESIGN, RULE, png, words
from support import result, sound

from mdspec import report
from mdspec.report import document


@pytest.mark.parametrize("format", report.FORMATS)
def test_every_format_says_the_same_in_the_same_order(format):
    text = words(sound(DESIGN), format)
    position = 0
    for phrase in (
        "Lifting eye", "C-1042", "Passed", "diameter 12 mm", "The pin does not shear off", "Snatch", "0.88",
        "Compliance matrix", "The pin fits the eye", "12 mm ≤ 16 mm", "12000 N in place of 9000 N", "Shear planes",
        "It needs longest", "Both pins are dry.", "this project's own", "Transverse force", "Figure 1. P1: The pin",
        "11.28 mm is needed in load case Snatch", "10 mm fails the shear check in load case Snatch",
        "typical value, confirm", "39.79", "up to 20 mm → chamfer 1 mm", "53.05", "Company standard DS-12",
        "spec.mds",
    ):  # fmt: skip
        assert phrase in text[position:], phrase
        position = text.index(phrase, position)


@pytest.mark.parametrize(
    ("spec", "headline"),
    [
        (
            "shear_pin P < force 9 kN >",
            "Passed The one check that was made passes. See the basis for 1 check not made.",
        ),
        ("shear_pin P < force 9 kN; diameter 4 mm >", "Failed Of 1 check, 1 failed."),
        ("shear_pin P < force 900 kN >", "Failed"),
        ('shear_pin P < force 9 kN; diameter 4 mm >\nwaive P.shear "Tested"', "Passed with waivers"),
        ("let a = 2 mm", "Calculated Nothing was checked"),
        ("let a = 2 mm\nexpect a = 3 mm", "Failed Nothing was checked against a limit. 1 expected value not met."),
    ],
)
def test_verdict(spec, headline):
    assert f"Signature and date {headline}" in words(sound(RULE + spec))


def test_a_waiver_shows_its_check_and_its_reason():
    text = words(sound(RULE + 'shear_pin P < force 9 kN; diameter 8 mm; longest 1 m >\nwaive P.shear "Test T-17"'))
    assert "Not met: the pin does not shear off 1.49 WAIVED" in text
    assert "Waived: Test T-17" in text


def test_a_size_that_nothing_passes_names_the_closest():
    text = words(sound(RULE + "shear_pin P < force 900 kN >"))
    assert "diameter none passes" in text
    assert "20 mm comes closest, but fails the shear check" in text


def test_a_near_miss_never_looks_like_a_pass():
    text = words(sound("let a = 10.0004 mm\nrequire R: a <= 10 mm"))
    assert "10.0004 mm > 10 mm 1.00004 FAIL" in text


def test_a_governing_case_shows_only_the_steps_that_differ():
    differing = words(sound(DESIGN)).partition("What differs in load case Snatch")[2].partition("Checks")[0]
    assert "Mean shear stress" in differing
    assert "53.05" in differing
    assert "Allowable shear stress" not in differing


def test_bookkeeping_is_left_out_and_a_typical_value_cites_nothing():
    text = words(sound(DESIGN))
    assert "double" not in text.rpartition("Provenance")[0]
    assert re.search(r"typical value, confirm\. Mean shear stress", text)


def test_units_figures_and_decimal_comma():
    design = sound(DESIGN)
    assert "0.4724 in" in words(design, units="us")
    assert "39.7887 MPa" in words(design, figures=6)
    with_comma = words(design, decimal_comma=True)
    assert "39,79 MPa" in with_comma
    assert "0,88" in with_comma
    assert "39.79" not in with_comma


def test_a_summary_has_the_basis_and_no_working():
    text = words(sound(DESIGN), summary=True)
    assert "Compliance matrix" in text
    assert "Assumptions" in text
    assert "Mean shear stress" not in text


def test_an_override_is_declared():
    assert "not in the spec's file P1.force 5 kN" in words(result(DESIGN, {"P1.force": "5 kN"}))


@pytest.mark.parametrize("summary", [False, True])
def test_every_link_has_one_target(summary):
    spec = DESIGN + "shear_pin p1 < force P1.force >\nlet Ж = p1.diameter"
    page = report.render(sound(spec), "html", report.Options(summary=summary)).decode()
    targets = re.findall(r' id="([^"]+)"', page)
    assert len(targets) == len(set(targets))
    links = set(re.findall(r'href="#([^"]+)"', page))
    assert links <= set(targets)
    assert summary or {"check-_r1", "check-_p1-shear", "element-p1", "value-_p1-force"} <= links


def test_provenance_holds_the_digest_of_each_file():
    design = sound('use "rules.mds"\nshear_pin P < force 9 kN >\npicture "a.png" "Eye"', rules=RULE, **{"a.png": png()})
    text = words(design)
    assert f"rules.mds {design.sources['rules.mds'].sha256}" in text
    assert re.search("a.png [0-9a-f]{64}", text)
    assert "Figure 2. Eye" in text


def test_many_like_parts_are_worked_once_and_tabulated():
    spec = """
    element stack "Stack" <
      parts plate "Plate" <
        input side (a): length "Side"
        let area (A) "Area" = a^2
        let rim (U) "Perimeter" = 4 * a
      >
      let total (A_t) "Total area" = sum(plate.area)
    >
    stack S < plate < side 1 mm >; plate < side 2 mm >; plate < side 3 mm >; plate < side 4 mm >; plate < side 5 mm > >
    """
    text = words(sound(spec))
    assert text.count("4×") == 1
    assert "Plate 4 16 16 Plate 5 25 20" in text


@pytest.mark.parametrize("format", report.FORMATS)
def test_further_sections(format):
    blocks = [
        document.Heading(2, "Sizes"),
        document.Table([document.Column("Was"), document.Column("Is")], [document.Row(["old", "new"])]),
        document.Listing([("#1f4e79", "let"), ("", " a = ``` <b>\n")], "mds"),
    ]
    text = words(sound(DESIGN), format, summary=True, sections=[document.Section("What changed", blocks, "front")])
    assert re.search(r"3 What changed 3\.1 Sizes (?i:Was Is) old new let a = ``` <b> ", text)
