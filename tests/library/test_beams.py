"""Beams: bad input, warnings and absent results."""

import pytest
from support import errors, values, warnings

SPAN = "support A < at 0 m; type pin >; support B < at 1 m; type roller >"
LOADED = f"{SPAN}; force < at 0.5 m; y -1 kN >"
ROD = "diameter 40 mm; material < modulus 200 GPa >"
WALL = "support W < at 0 m; type fixed >"


def beam(fields):
    return f"beam S < {fields} >"


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ("length 1 m", "needs a support"),
        (WALL, "needs a length"),
        ("length 1 m; support < at 0 m; type pin >", "mechanism"),
        (f"{LOADED}; hinge < at 0.3 m >", "mechanism"),
        (f"{LOADED}; hinge < at 1 m >", "at an end"),
        (f"{LOADED}; support < at 0.3 m; type fixed >; hinge < at 0.3 m >", "on this hinge"),
        (f"{LOADED}; support < at 1000 mm; type pin >", "Two supports"),
        (f"length 1 m; {SPAN}; force < at 1.2 m; y 1 N >", "off the beam"),
        (f"{SPAN}; point < at -1 mm >", "off the beam"),
        (f"length 1 m; {SPAN}; distributed < to 2 m; y 1 N/m >", "off the beam"),
        (f"{SPAN}; distributed < from 0.6 m; to 0.2 m; y 1 N/m >", "beyond its start"),
        (f"{WALL}; support < at 2 m; type pin >; hinge < at 1 m >; couple < at 1 m; moment 1 N*m >", "on a hinge"),
        (f"length 1 m; {LOADED}; segment < length 0.9 m; diameter 9 mm >", "add up"),
        (f"{WALL}; support < at 1 m; type spring >", "stiffness"),
        (f"{WALL}; support < at 1 m; type pin; stiffness 1 N/mm >", "Only a spring"),
        (f"{WALL}; support < at 1 m; type guided; offset 1 mm >", "no `offset`"),
        (f"{WALL}; support < at 1 m; type spring; stiffness 1 N/mm >", "depend on the stiffness"),
        (f"{WALL}; support < at 1 m; type pin; offset 1 mm >; diameter 9 mm", "depend on the stiffness"),
        (f"{WALL}; support < at 2 m >; segment < length 1 m; diameter 9 mm >; segment < length 1 m >", "every segment"),
        (f"{WALL}; segment < length 1 m; diameter 9 mm; bore 2 mm; end_diameter 8 mm >", "solid cone"),
        (f"{LOADED}; {ROD}; self_weight yes", "density"),
        (f"{LOADED}; diameter 9 mm; max_deflection 1 mm", "modulus"),
        (f"{LOADED}; section < shape custom; area 9 mm^2 >; allowable_tension 9 MPa", "section modulus"),
        (f"{LOADED}; section < shape custom; area 9 mm^2 >; allowable_shear 9 MPa", "shear_area"),
        (f"{LOADED}; {ROD}; point < at 0.2 m; fibre 21 mm >", "outside the section"),
        (f"{LOADED}; {ROD}; drop_height 1 mm; distributed < y -1 N/m >", "only load"),
        (f"{LOADED}; diameter 9 mm; drop_height 1 mm", "modulus"),
        (f"{SPAN}; {ROD}; drop_height 1 mm; force < at 1 m; y -1 N >", "deflects nothing"),
    ],
)
def test_bad_input(fields, words):
    found = errors(beam(fields))
    assert len(found) == 1
    assert words in found[0]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ("diameter 120 mm; material < modulus 200 GPa >; max_deflection 1 mm", "timoshenko"),
        ("diameter 12 mm; material < modulus 200 GPa >", "small deflections"),
        ("section < shape angle; width 50 mm; height 50 mm; thickness 5 mm >", "sideways"),
        ("section < shape channel; width 50 mm; height 90 mm; thickness 5 mm >", "sideways"),
        ("diameter 50 mm; material < density 7850 kg/m^3 >", "own weight"),
        (f"{ROD}; axial -1 kN", "not counted"),
        ("diameter 20 mm; material < yield 200 MPa >", "elastic results"),
    ],
)
def test_warnings(fields, words):
    found = warnings(beam(f"{LOADED}; {fields}"))
    assert len(found) == 1
    assert words in found[0]


def test_without_a_section_only_the_forces_are_reported():
    found = values(beam(LOADED))
    assert found["S.peak_moment"] == pytest.approx(250)
    assert not {"S.diameter", "S.bending_stress", "S.peak_deflection", "S.A.slope", "S.contraflexure_at"} & set(found)


def test_a_determinate_beam_on_a_spring_needs_no_stiffness():
    found = values(beam("support A < at 0 m >; support B < at 4 m; stiffness 1 N/mm >; force < at 1 m; y -8 N >"))
    assert found["S.B.reaction"] == pytest.approx(2)


def test_a_straight_place_has_no_curvature_radius():
    found = values(beam(f"{LOADED}; {ROD}"))
    assert found["S.B.moment"] == 0
    assert "S.B.curvature_radius" not in found


def test_an_unloaded_beam_is_no_error():
    assert errors(beam(f"{SPAN}; diameter 20 mm; material S235JR")) == []


def test_an_upward_load_stretches_the_top_of_a_tee():
    tee = "section < shape tee; width 120 mm; height 100 mm; thickness 20 mm >"
    down, up = (values(beam(f"{SPAN}; {tee}; force < at 0.5 m; y {y} kN >")) for y in (-14, 14))
    assert (down["S.tensile_stress"], down["S.compressive_stress"]) == pytest.approx((73.5e6, 31.5e6))
    assert (up["S.tensile_stress"], up["S.compressive_stress"]) == pytest.approx((31.5e6, 73.5e6))
