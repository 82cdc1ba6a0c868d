import pytest
from support import checks, errors, values, warnings

PRELOADED = "method preloaded; thread M12; grade 8.8"
PAIR = "hole < x 0 mm; y 0 mm >; hole < x 100 mm; y 0 mm >"
SQUARE = "grid < columns 2; rows 2; pitch_x 100 mm; pitch_y 100 mm >"
PLATE = "layer < thickness 10 mm; modulus 207 GPa >"

BAD = {
    "bolt": [
        ("thread M12", "needs a load"),
        ("thread M13; axial 1 kN", "M12"),
        ("thread M13; axial 1 kN", "M14"),
        ('thread "N12"; axial 1 kN', "M12"),
        ('thread "1/2"; axial 1 kN', "is not a thread"),
        ('thread "11/16 UNF"; axial 1 kN', "3/4-16 UNF"),
        ('thread "M12x60"; axial 1 kN', "length"),
        ('thread "M12x0"; axial 1 kN', "pitch"),
        ('thread "1/2-0"; axial 1 kN', "pitch"),
        ('thread "12-1.75"; grade 8.8; axial 1 kN', "starts with M"),
        ("thread M20; grade 9.8; axial 1 kN", "not made as large"),
        ("grade 8.9; axial 1 kN", "8.8"),
        ("grade 8.8; material S235JR; axial 1 kN", "material"),
        ("diameter 12 mm; axial 1 kN", "thread"),
        ("pressure 1 MPa", "bore"),
        ("axial_min 2 kN; axial_max 1 kN", "above"),
        ("axial_max 1 kN", "axial_min"),
        ("axial 1 kN; tightening_factor 0.5", "at least 1"),
        ("type pin; shear_force 1 kN", "allowable_shear"),
        ("type pin; thread M12; shear_force 1 kN; material S235JR", "not a thread"),
        ("type rivet; method preloaded; shear_force 1 kN; material S235JR", "plain"),
        ("axial 1 kN; material < ultimate 500 MPa >", "yield"),
        ("axial 1 kN; thread M12; tapped yes; engagement 12 mm", "nut_material"),
        (f"{PRELOADED}; axial 1 kN", "stiffness"),
        ("method preloaded; axial 1 kN", "stiffness"),
        (f"{PRELOADED}; shear_force 1 kN; slip_friction 15", "at most 1"),
        (f"{PRELOADED}; axial 1 kN; joint_constant 1.2", "share"),
        (f"{PRELOADED}; axial 1 kN; gasket soft; {PLATE}", "gasket"),
        (f"{PRELOADED}; axial 1 kN; gasket soft; scatter 25", "100 %"),
        (f"{PRELOADED}; axial 1 kN; head_diameter 12 mm; {PLATE}", "wider"),
        (f"{PRELOADED}; axial 1 kN; shank_length 12 mm; {PLATE}", "grip"),
        (f"{PRELOADED}; axial 1 kN; tapped yes; {PLATE}", "two layers"),
    ],
    "bolt_group": [
        ("axial 1 kN", "2 to 500"),
        ("hole < x 0 mm; y 0 mm >; axial 1 kN", "2 to 500"),
        ("grid < rows 100000; pitch_y 1 mm >; axial 1 kN", "500"),
        ("grid < rows 2 >; axial 1 kN", "pitch_y"),
        (f"{PAIR}; hole < x 0 mm; y 0 mm >; axial 1 kN", "same place"),
        (PAIR, "force_x"),
        (f"{PAIR}; moment_x 10 N*m", "edge"),
        (f"{PAIR}; edge_x -10 mm; moment_x 10 N*m", "one line"),
        (f"{PAIR}; edge_y 0 mm; moment_x 10 N*m", "one side"),
        (f"{SQUARE}; edge_y -10 mm; moment_x 10 N*m", "one side"),
        (f"{SQUARE}; edge_y -80 mm; moment_x -10 N*m", "other side"),
        (f"{SQUARE}; edge_x -80 mm; moment_y 10 N*m", "other side"),
        (f"{SQUARE}; edge_x -80 mm; edge_y -80 mm; axial 1 kN", "edge_x"),
        (f"{SQUARE}; axial 1 kN; load_ratio -1", "reverses"),
    ],
    "power_screw": [
        ("diameter 20 mm", "`force` or the `torque`"),
        ("force 1 kN", "allowable_tension"),
        ("torque 10 N*m; allowable_tension 100 MPa", "diameter"),
        ("diameter 20 mm; force 1 kN; torque 10 N*m", "torque"),
        ("diameter 22 mm; force 1 kN", "pitch"),
        ("diameter 20 mm; pitch 20 mm; force 1 kN", "no core"),
        ("diameter 20 mm; mean_diameter 21 mm; force 1 kN", "order"),
        ("diameter 20 mm; starts 20; friction 0.9; force 1 kN", "No torque"),
        ("diameter 20 mm; force 1 kN; nut_length 3 mm", "one thread"),
        ("diameter 20 mm; force 1 kN; nut_diameter 20 mm", "wider"),
        ("diameter 20 mm; force 1 kN; duty lead_screw; nut_type cast_iron", "bronze"),
        ("diameter 20 mm; force 1 kN; collar_diameter 20 mm; collar_bore 20 mm", "bore"),
    ],
}

DOUBTFUL = [
    ("bolt", "axial -1 kN", "presses the joint shut"),
    ("bolt", "thread M42; axial 1 kN", "M39"),
    ("bolt", 'thread "M24x5"; axial 1 kN', "coarser"),
    ("bolt", 'thread "1/2-20 UNC"; axial 1 kN', "13"),
    ("bolt", 'thread "1/2-13"; length 7 in; axial 1 kN', "SAE 1"),
    ("bolt", 'thread M12; grade "SAE 5"; axial 1 kN', "inch threads"),
    ("bolt", "thread M12; axial 1 kN; engagement 6 mm", "0.6"),
    ("bolt", "thread M12; axial 1 kN; engagement 30 mm", "far threads"),
    ("bolt", "axial_min 0 kN; axial_max 1 kN; shear_force 1 kN", "steady"),
    ("bolt", "type rivet; material S235JR; axial_min 0 kN; axial_max 1 kN", "fatigue"),
    ("bolt", "load < axial 1 kN; radial 5 kN >", "shear_force"),
    ("bolt", f"{PRELOADED}; axial 0 kN; preload 38 kN", "90 %"),
    ("bolt_group", f"{PAIR}; thread M56; axial 1 kN", "2 diameters"),
    ("bolt_group", f"{SQUARE}; {PRELOADED}; gasket metal; edge_y -80 mm; moment_x 1 N*m", "centroid"),
    ("power_screw", "diameter 20 mm; starts 3; force 1 kN", "self-locking"),
    ("power_screw", "diameter 20 mm; starts 6; force 1 kN; must_hold no", "20 degrees"),
    ("power_screw", "diameter 20 mm; force 1 kN; nut_length 60 mm", "12 threads"),
    ("power_screw", "diameter 20 mm; force 1 kN; duty jack; speed 100 rpm", "too fast"),
    ("power_screw", "diameter 20 mm; force 1 kN; length 1 m", "buckling"),
]


@pytest.mark.parametrize(("kind", "fields", "words"), [(kind, *row) for kind, rows in BAD.items() for row in rows])
def test_bad_input_gets_one_error_in_the_elements_words(kind, fields, words):
    found = errors(f"{kind} X < {fields} >")
    assert len(found) == 1
    assert words in found[0]


@pytest.mark.parametrize(("kind", "fields", "words"), DOUBTFUL)
def test_doubtful_input_is_a_warning(kind, fields, words):
    assert any(words in message for message in warnings(f"{kind} X < {fields} >"))


@pytest.mark.parametrize(("grade", "proof"), [("8.8", 580e6), ('"8.8"', 580e6), ('"sae5"', 586.05e6)])
def test_a_grade_is_read_as_it_is_typed(grade, proof):
    found = values(f"bolt B < thread M12; grade {grade}; axial 1 kN >")
    assert found["B.proof_strength"] == pytest.approx(proof, rel=1e-4)


def test_permanent_tightening_is_not_warned_of():
    assert warnings(f"bolt B < {PRELOADED}; tightening permanent; axial 0 kN >") == []


@pytest.mark.parametrize(
    "spec",
    [
        "bolt X < axial_min 0 kN; axial_max 0 kN >",
        "bolt X < axial_min 0 kN; axial_max 0 kN; fatigue_criterion soderberg >",
        f"bolt X < {PRELOADED}; axial_min 0 kN; axial_max 0 kN; fatigue_criterion gerber >",
        f"bolt_group X < {PAIR}; torque 0 N*m >",
        "power_screw X < force 0 kN; friction 0; material S235JR; length 100 mm; duty jack >",
    ],
)
def test_a_zero_load_is_valid(spec):
    assert errors(spec) == []


def test_an_engagement_ratio_takes_part_in_choosing_the_thread():
    # Stripping force 0.6 pi 0.875 d * 150 MPa * 0.8 d against 2 * 1.3 * 20 kN: 50.7 kN for M16, 79.2 kN for M20.
    spec = "bolt B < axial 20 kN; grade 8.8; engagement_ratio 0.8; tapped yes; nut_material < ultimate 150 MPa > >"
    found = values(spec)
    assert found["B.thread"] == "M20"
    assert found["B.engagement"] == pytest.approx(0.016)
    assert found["B.stripping_force"] == pytest.approx(79168, rel=1e-4)


def test_an_engagement_is_given_in_one_way():
    assert "at most one" in errors("bolt B < axial 1 kN; engagement 8 mm; engagement_ratio 0.8 >")[0]


def test_without_an_ultimate_strength_a_given_thread_is_not_checked_in_fatigue_and_none_is_chosen():
    spec = "bolt B < axial_min 0 kN; axial_max 5 kN; material < yield 400 MPa >"
    assert checks(spec + "; thread M16 >")["B.fatigue"] == "not_checked"
    assert "material.ultimate" in errors(spec + " >")[0]


def test_a_length_factor_goes_before_the_ends():
    spec = "power_screw S < force 10 kN; diameter 40 mm; length 500 mm; ends pinned_pinned; length_factor 1.2 >"
    assert values(spec)["S.slenderness"] == pytest.approx(4 * 1.2 * 500 / 32)
