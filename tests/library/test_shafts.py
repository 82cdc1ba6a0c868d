import pytest
from support import errors, values, warnings

STEEL = "material < yield 370 MPa; ultimate 630 MPa >"
BENT = f"{STEEL}; moment 200 N*m"
SEAT = "torque 100 N*m; shaft_diameter 30 mm"
JOINT = f"{SEAT}; {STEEL}"


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("shaft", "keyway yes", "Nothing decides the diameter"),
        ("shaft", "power 5 kW; moment 10 N*m", "needs a speed"),
        ("shaft", "torque 9 N*m; material < yield 300 MPa >", "both the yield and the ultimate"),
        ("shaft", "torque 9 N*m; safety 2", "needs a material"),
        ("shaft", "torque 9 N*m; safety 2; diameter 9 mm; material < ultimate 600 MPa >", "with its strength"),
        ("shaft", "moment 9 N*m; method fatigue", "material"),
        ("shaft", f"{BENT}; method static; criterion goodman", "does not go with"),
        ("shaft", f"{BENT}; method fatigue; criterion tresca", "does not go with"),
        ("shaft", "torque 9 N*m; diameter 20 mm; bore 20 mm", "must be smaller"),
        ("shaft", "torque 9 N*m; bore_ratio 1", "below 1"),
        ("shaft", "torque 9 N*m; bore 5 mm; bore_ratio 0.5", "bore_ratio"),
        ("shaft", "torque 9 N*m; max_twist 1 deg", "length or gauge_diameters"),
        ("shaft", f"{BENT}; torque_min 9 N*m", "torque_max"),
        ("shaft", f"{BENT}; notch < type ellipse; half_across 1 mm; half_along 1 mm >", "in a plate"),
        ("shaft", f"{BENT}; diameter 40 mm; notch < type keyway; diameter 30 mm >", "takes the shaft's"),
        ("shaft", f"{BENT}; torque 9 N*m; notch < type custom; bending_concentration 2 >", "no factor for torsion"),
        ("shaft", f"{BENT}; diameter 40 mm; bore 9 mm; notch < type cross_hole; hole_diameter 4 mm >", "solid"),
        ("key", f"shaft_diameter 30 mm; {STEEL}", "Give the torque"),
        ("key", f"torque 9 N*m; {STEEL}", "shaft_diameter"),
        ("key", f"{SEAT}; hub_length 50 mm", "Nothing decides"),
        ("key", f"torque 1 N*m; shaft_diameter 6 mm; {STEEL}", "No key is listed"),
        ("key", f"{JOINT}; count 3", "one or two"),
        ("key", f"{JOINT}; length 8 mm", "longer than it is wide"),
        ("key", f"{JOINT}; type taper; method din", "parallel keys only"),
        ("key", f"{JOINT}; type saddle", "needs allowable_crushing"),
        ("key", f"{JOINT}; type woodruff; width 5 mm", "of its designation"),
        ("pin", f"{JOINT}; hub_diameter 30 mm", "must be larger"),
        ("pin", f"{JOINT}; type longitudinal", "length"),
        ("pin", SEAT, "Nothing decides"),
        ("spline", f"{JOINT}; count 8", "root_diameter"),
        ("spline", f"{JOINT}; count 4; fit sliding_loaded", "No proportions"),
        ("spline", f"{JOINT}; count 6; shaft_bore 28 mm", "root diameter"),
        ("spline", f"{JOINT}; count 6; load_share 1.5", "at most 1"),
        ("set_screw", f'{SEAT}; designation "M8"', "holding_force"),
        ("set_screw", "shaft_diameter 30 mm", "Give the torque"),
        ("coupling", f"type flange; {SEAT}", "Nothing decides"),
        ("coupling", f"type sleeve; {JOINT}; hub_diameter 30 mm", "must be larger"),
        ("coupling", f"type clamp; {SEAT}; count 5; bolt_allowable_tension 90 MPa", "even"),
        ("coupling", "type universal; torque 9 N*m; angle 45 deg", "45 deg"),
        ("coupling", "type universal; torque 9 N*m", "needs its angle"),
    ],
)
def test_bad_input_is_an_error_in_the_elements_words(kind, fields, words):
    assert words in " ".join(errors(f"{kind} X < {fields} >")).replace("`", "")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("shaft X < axial -1 kN >", "buckling"),
        ("shaft X < torque 9 N*m; method asme; safety 3 >", "safety is given"),
        (f"key X < {SEAT}; allowable_shear 50 MPa; allowable_crushing 90 MPa; safety 3 >", "safety is given"),
        ("shaft X < torque 9 N*m; diameter 100 mm; bore 98 mm >", "wall"),
        (f"shaft X < {BENT}; method static >", "fatigue"),
        (f"shaft X < {STEEL}; method asme; torque_min -9 N*m; torque_max 9 N*m >", "larger end"),
        ("shaft X < torque 9 N*m; material < type aluminium > >", "commercial steel"),
        ("shaft X < torque 9 N*m; allowable_shear 20 MPa; criterion rankine; allowable_tension 90 MPa >", "not to"),
        (f"shaft S < torque 100 N*m >\nkey X < shaft S; {STEEL} >", "without a keyway"),
        (
            f"shaft S < {STEEL}; keyway yes; torque_min -90 N*m; torque_max 90 N*m >\nkey X < shaft S; {STEEL} >",
            "reverses",
        ),
        (f"pin X < {JOINT}; diameter 10 mm >", "cross_hole"),
        (f"spline X < {JOINT}; count 6; length 60 mm >", "1.25"),
        (f"spline X < torque 9 N*m; {STEEL}; type involute; count 20; module 1.1 mm >", "standard module"),
        (f"coupling X < type sleeve; torque 1 N*m; shaft_diameter 10 mm; {STEEL} >", "15 to 200"),
        ("coupling X < type rated; torque 9 N*m; offset 1 mm >", "max_offset"),
    ],
)
def test_doubtful_input_is_a_warning(text, words):
    assert words in " ".join(warnings(text)).replace("`", "")


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("shaft", "diameter 30 mm"),
        ("shaft", f"diameter 30 mm; {STEEL}; safety 2"),
        ("shaft", f"diameter 30 mm; {STEEL}; criterion soderberg_shear"),
        ("key", f"shaft_diameter 30 mm; {STEEL}"),
        ("pin", f"shaft_diameter 30 mm; {STEEL}"),
        ("spline", f"shaft_diameter 30 mm; count 6; {STEEL}"),
        ("set_screw", "shaft_diameter 30 mm"),
        ("coupling", f"type bushed_pin; shaft_diameter 30 mm; bolt_{STEEL}"),
    ],
)
def test_a_torque_may_be_zero_and_its_sign_changes_no_stress_or_size(kind, fields):
    assert errors(f"{kind} X < torque 0 N*m; {fields} >") == []
    forwards, backwards = (values(f"{kind} X < torque {sign}20 N*m; {fields} >") for sign in "+-")
    assert backwards == forwards | {"X.torque": -20}


def test_no_least_length_is_given_where_only_part_of_the_key_would_bear():
    found = values(f"key X < torque 1500 N*m; shaft_diameter 40 mm; length 140 mm; {STEEL} >")
    assert found["X.bearing_length"] == pytest.approx(0.060)
    assert "X.min_length" not in found


def test_no_least_diameter_is_given_where_none_under_the_shoulder_passes():
    notch = "notch < type shoulder; large_diameter 30 mm; radius 1 mm >"
    found = values(f"shaft X < {STEEL}; moment 900 N*m; diameter 25 mm; {notch} >")
    assert found["X.fatigue_safety"] < 1
    assert "X.min_diameter" not in found


def test_the_bushes_of_a_sized_coupling_suit_every_load_case():
    def bushes(torque, case=""):
        found = values(f"coupling X < type bushed_pin; torque {torque}; shaft_diameter 40 mm; bolt_{STEEL} >\n{case}")
        return found["X.bolt_diameter"], found["X.bush_length"]

    assert bushes("200 N*m", "case Start < X.torque 260 N*m >") == bushes("260 N*m") != bushes("200 N*m")
