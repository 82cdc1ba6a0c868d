import math

import pytest
from support import errors, values, warnings

STEEL = "material < yield 370 MPa; ultimate 630 MPa >"
IRON = "material < type grey_iron; ultimate 200 MPa >"
BAR = f"{STEEL}; diameter 30 mm; moment 100 N*m"
BLOCK = "block < count 1e4 cycles; stress_min -200 MPa; stress_max 200 MPa >"
ELASTIC = "material < modulus 200 GPa >"
SHOULDER = "type shoulder; diameter 30 mm"


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("stress", "diameter 20 mm", "at least one of"),
        ("stress", "stress_x 10 MPa; moment 5 N*m", "either the stresses"),
        ("stress", "type round; diameter 9 mm; moment 5 N*m; stress_x 10 MPa", "follow from its loads"),
        ("stress", "moment 5 N*m", "Give the diameter"),
        ("stress", "diameter 20 mm; bore 20 mm; moment 5 N*m", "must be smaller"),
        ("stress", "diameter 20 mm; bore 10 mm; pressure 1 MPa", "cylinder"),
        ("stress", "diameter 20 mm; bore 19 mm; pressure -1 MPa", "cylinder"),
        ("stress", "diameter 20 mm; moment 5 N*m; concentration 0.5", "at least 1"),
        ("stress", "stress_x 10 MPa; allowable_shear 50 MPa; criterion rankine", "stands for criterion tresca"),
        ("strain", f"{ELASTIC}; stress_x 1 MPa; strain_x 0", "strain_x"),
        ("strain", f"{ELASTIC}; axial 1 kN", "needs an area"),
        ("strain", f"{ELASTIC}; temperature_change 10 K", "expansion"),
        ("strain", f"{ELASTIC}; readings [1e-4, 2e-4]", "three readings"),
        ("strain", f"{ELASTIC}; readings [1e-4, 2e-4, 0]; angles [0 deg, 45 deg, 180 deg]", "parallel"),
        ("strain", f"{ELASTIC}; readings [1e-4, 2e-4, 0]; stress_z 1 MPa", "fix the whole state"),
        ("notch", f"{SHOULDER}; large_diameter 40 mm", "needs its large_diameter and its radius"),
        ("notch", f"{SHOULDER}; large_diameter 30 mm; radius 1 mm", "must be below"),
        ("notch", f"{SHOULDER}; large_diameter 30.2 mm; radius 1 mm", "give the concentration"),
        ("notch", f"{SHOULDER}; large_diameter 60 mm; radius 0.2 mm", "give the concentration"),
        ("notch", "type groove; diameter 60 mm; large_diameter 70 mm; radius 0.2 mm", "factor of 6"),
        ("notch", "type cross_hole; diameter 30 mm; hole_diameter 12 mm", "give the concentration"),
        ("notch", "type plate_hole; width 50 mm; hole_diameter 9 mm; bending_stress 9 MPa", "bending_concentration"),
        ("notch", "type keyway; moment 10 N*m", "no section"),
        ("notch", "type round_shoulder; diameter 30 mm; radius 1 mm", "use type shoulder"),
        ("notch", "type custom", "custom notch needs"),
        ("notch", "type keyway; sensitivity 1.2", "between 0 and 1"),
        ("fatigue", STEEL, "Nothing loads"),
        ("fatigue", f"{BAR}; {BLOCK}", "only one of"),
        ("fatigue", f"{STEEL}; {BLOCK}; life 1e5 cycles", "leave out life"),
        ("fatigue", "material < yield 300 MPa >; moment 100 N*m", "ultimate"),
        ("fatigue", f"{STEEL}; moment_min 9 N*m; moment_max 1 N*m", "cannot exceed"),
        ("fatigue", f"{BAR}; life 500 cycles", "1000 cycles"),
        ("fatigue", f"{BAR}; reliability 30 %", "between 50 %"),
        ("fatigue", f"{BAR}; temperature 650 degC", "temperature_factor"),
        ("fatigue", "material AL_6061_T6; diameter 30 mm; moment 9 N*m; temperature 120 degC", "those of steel"),
        ("fatigue", f"{BAR}; endurance_limit 600 MPa", "must be below"),
        ("fatigue", f"{BAR}; bending_notch_factor 0.8", "at least 1"),
        ("fatigue", f"{BAR}; notch < type keyway; diameter 30 mm >", "its own size"),
        ("fatigue", f"{BAR}; notch < type custom; axial_concentration 2 >", "no factor for bending"),
        ("fatigue", f"{STEEL}; width 10 mm; height 20 mm; torque 5 N*m", "rectangle"),
        ("tensile_test", "peak_force 1 kN", "diameter"),
        ("tensile_test", "diameter 10 mm; yield_force 2 kN; peak_force 1 kN", "cannot exceed"),
        ("tensile_test", "diameter 10 mm; final_diameter 11 mm", "neck"),
        ("tensile_test", "diameter 9 mm; length 5 cm; forces [0 N, 1 N]; extensions [0 m]", "same number"),
        ("tensile_test", "diameter 9 mm; length 5 cm; forces [0 N, 1 N, 2 N]; extensions [0 m, 2 mm, 1 mm]", "rise"),
        ("design_factor", "basis ultimate", "load_type"),
    ],
)
def test_bad_input_is_an_error_in_the_elements_words(kind, fields, words):
    assert words in " ".join(errors(f"{kind} X < {fields} >")).replace("`", "")


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("stress", f"stress_x 10 MPa; {STEEL}; criterion rankine", "unsafe for a ductile"),
        ("stress", f"stress_x 10 MPa; {IRON}; criterion tresca", "brittle"),
        ("stress", "diameter 20 mm; axial -1 kN", "buckling"),
        ("stress", "diameter 20 mm; load < axial_min -1 kN; axial_max 2 kN >", "larger end"),
        ("stress", "diameter 50 mm; moment 9 N*m; material AISI_1020_CD", "strengths hold up to"),
        ("strain", f"{ELASTIC}; strain_x 0.03", "2 %"),
        ("fatigue", f"{STEEL}; diameter 30 mm; torque 50 N*m", "Nothing alternates"),
        ("fatigue", f"{STEEL}; diameter 10 mm; moment 100 N*m", "strain-life"),
        ("fatigue", f"{IRON}; diameter 30 mm; moment 10 N*m", "grey iron"),
        ("fatigue", f"{BAR}; temperature 150 degC", "creep"),
        ("fatigue", "material AL_6061_T6; diameter 30 mm; moment 9 N*m; life 1e9 cycles", "beyond the knee"),
        ("design_factor", "loading repeated", "peak stress only"),
    ],
)
def test_doubtful_input_is_a_warning(kind, fields, words):
    assert words in " ".join(warnings(f"{kind} X < {fields} >")).replace("`", "")


@pytest.mark.parametrize(
    "text",
    [
        f"stress X < stress_x 0 MPa; {STEEL} >",
        f"stress X < stress_x 5 MPa; stress_y 5 MPa; stress_z 5 MPa; {STEEL} >",
        f"strain X < {ELASTIC} >",
        f"notch X < type keyway; diameter 30 mm; moment 0 N*m; {STEEL} >",
        f"fatigue X < {STEEL}; diameter 30 mm; moment 0 N*m >",
        f"fatigue X < {STEEL}; diameter 30 mm; moment 0 N*m; criterion swt >",
        f"fatigue X < {STEEL}; block < count 10 cycles; stress_min 0 MPa; stress_max 0 MPa > >",
        f"fatigue X < {STEEL}; {BLOCK}; endurance_limit 250 MPa; damage_rule original >",
    ],
)
def test_no_stress_and_no_damage_are_no_error(text):
    assert errors(text) == []


def test_no_life_is_given_below_a_thousand_cycles():
    found = values(f"fatigue X < {STEEL}; diameter 10 mm; moment 100 N*m >")
    assert found["X.alternating_stress"] == pytest.approx(3200 / (math.pi * 1e-6))
    assert "X.cycles_to_failure" not in found
