import pytest
from support import errors, sound, values, warnings

STEEL = "material S235JR"
LINE = "line < start [0 mm, 0 mm]; end [0 mm, 100 mm] >"
RUNS = "leg 6 mm; length 100 mm; count 2; electrode E70"
BOND = "width 20 mm; shear_strength 20 MPa"
LAG = f"{BOND}; method shear_lag; material < modulus 70 GPa >; bond_thickness 0.2 mm; adhesive < modulus 3 GPa >"

BAD = {
    "cotter_joint": [
        (STEEL, "force"),
        ("force 10 kN", "allowable_tension"),
        (f"{STEEL}; force 10 kN; thickness 20 mm; spigot_diameter 20 mm", "leaves nothing"),
        (f"{STEEL}; force 10 kN; socket_diameter 30 mm; spigot_diameter 30 mm", "wider than the spigot"),
        (f"{STEEL}; force 10 kN; socket_diameter 50 mm; socket_collar_diameter 45 mm", "narrower"),
        (f"{STEEL}; force 10 kN; collar_diameter 30 mm; spigot_diameter 30 mm", "wider than the spigot"),
    ],
    "knuckle_joint": [
        (f"{STEEL}; load < force -10 kN >", "positive"),
        (f"{STEEL}; force 10 kN; pin_diameter 30 mm; eye_diameter 30 mm", "wider than the pin"),
        (f"{STEEL}; force 10 kN; pin_material < ultimate 500 MPa >", "yield"),
    ],
    "riveted_joint": [
        (STEEL, "thickness"),
        (f"{STEEL}; thickness 10 mm; rivets [1, 0]", "at least one rivet"),
        (f"{STEEL}; thickness 10 mm; diameter 19 mm", "hole_diameter"),
        (f"{STEEL}; thickness 10 mm; diameter 20 mm; hole_diameter 19 mm", "smaller"),
        (f"{STEEL}; thickness 10 mm; diameter 20 mm; pitch 21 mm", "whole pitch"),
        (f"{STEEL}; thickness 50 mm", "No standard rivet"),
        (f"{STEEL}; thickness 10 mm; boiler yes; rivets [2, 3]", "boiler rules"),
        (f"{STEEL}; thickness 10 mm; boiler yes; width 100 mm", "not a width"),
        (f"{STEEL}; thickness 10 mm; pressure 1 MPa", "bore"),
        (f"{STEEL}; thickness 10 mm; pressure 1 MPa; bore 1 m; force 1 kN", "force"),
        (f"{STEEL}; thickness 10 mm; load < force -1 kN >", "tension"),
        (f"{STEEL}; thickness 10 mm; type double_strap; single_shear_rows 2", "rows"),
    ],
    "weld": [
        (RUNS, "Give `force`"),
        ("force 1 kN; electrode E70", "leg"),
        ("force 1 kN; leg 6 mm", "allowable_shear"),
        (f"{RUNS}; force 1 kN; torque 1 N*m", "`ring` or `box`"),
        (f"{RUNS}; force_min 2 kN; force_max 1 kN", "above"),
        (f"{RUNS}; force 1 kN; load_ratio 2", "-1 to 1"),
        (f"{RUNS}; force 1 kN; load_ratio 0; material AL_6061_T6", "fatigue_class"),
        (f"{RUNS}; force 1 kN; end_length 100 mm; width 100 mm; offset 5 mm", "balanced"),
        ("leg 6 mm; electrode E70; force 1 kN; width 100 mm; offset 30 mm", "count 2"),
        (f"{LINE}; electrode E70; force_x 1 kN; force 1 kN", "straight runs"),
        (f"{LINE}; electrode E70; moment_y 1 N*m", "one straight line"),
        ("line < start [0 mm, 0 mm]; end [0 mm, 0 mm] >; electrode E70; axial 1 kN", "differ"),
        ("line < start [0 mm]; end [0 mm, 9 mm] >; electrode E70; axial 1 kN", "pair"),
        ("type butt; force 1 kN; electrode bare", "thickness"),
        ("type butt; thickness 5 mm; force 1 kN; electrode E70", "allowable_tension"),
        ("type butt; thickness 5 mm; force 1 kN; electrode bare; efficiency 70", "100 %"),
        ("type plug; diameter 10 mm; force 1 kN; shear_force 1 kN; electrode E70", "only a `force`"),
        ("type plug; diameter 9 mm; force 1 kN; electrode E70; load_ratio 0; method stress_ratio", "fatigue_strength"),
    ],
    "adhesive_joint": [
        (BOND, "force"),
        ("width 20 mm; force 1 kN", "shear_strength"),
        (f"{BOND}; force 1 kN; moment 1 N*m", "scarf"),
        (f"{BOND}; force 1 kN; concentration_factor 0.5", "at least 1"),
        (f"{BOND}; force 1 kN; type scarf; thickness 5 mm; angle 90 deg", "between"),
        (f"{BOND}; force 1 kN; type scarf; thickness 5 mm; angle 9 deg; method shear_lag", "for laps"),
        (f"{LAG}; force 1 kN", "thickness"),
    ],
}

DOUBTFUL = [
    ("cotter_joint", f"{STEEL}; load < force_min 0 kN; force_max 9 kN >", "fatigue"),
    ("riveted_joint", f"{STEEL}; thickness 10 mm; rivets [1, 1, 1, 1, 1, 1, 1]", "6 rows"),
    ("weld", f"{RUNS}; force 1 kN; thickness 5 mm", "thinner part"),
    ("weld", f"{RUNS}; force 90 kN; thickness 8 mm; {STEEL}", "both faces"),
    ("weld", "leg 3 mm; length 400 mm; electrode E70; force 1 kN", "100 legs"),
    ("weld", f"{RUNS}; force 1 kN; load_ratio 0; life 1000", "cycles"),
    ("adhesive_joint", f"{BOND}; force 1 kN", "peels"),
    ("adhesive_joint", f"{BOND}; force 9 kN", "shear_lag"),
    ("adhesive_joint", f"{LAG}; force 9 kN; thickness 2 mm", "widen"),
]


@pytest.mark.parametrize(("kind", "fields", "words"), [(kind, *row) for kind, rows in BAD.items() for row in rows])
def test_bad_input_gets_one_error_in_the_elements_words(kind, fields, words):
    found = errors(f"{kind} X < {fields} >")
    assert len(found) == 1
    assert words in found[0]


@pytest.mark.parametrize(("kind", "fields", "words"), DOUBTFUL)
def test_doubtful_input_is_a_warning(kind, fields, words):
    assert any(words in message for message in warnings(f"{kind} X < {fields} >"))


def test_a_push_needs_as_much_weld_as_a_pull():
    pull, push = (values(f"weld W < leg 6 mm; electrode E70; force {force} >") for force in ("50 kN", "-50 kN"))
    assert pull["W.length"] == push["W.length"] == pytest.approx(0.082)


@pytest.mark.parametrize(
    "spec",
    [
        f"weld X < {RUNS}; force_min 0 kN; force_max 0 kN >",
        f"weld X < {LINE}; electrode E70; axial 0 kN >",
        f"riveted_joint X < {STEEL}; thickness 10 mm; force 0 kN >",
        f"adhesive_joint X < {LAG}; thickness 2 mm; force 0 kN >",
        f"adhesive_joint X < {LAG}; thickness 0.1 mm; force 10 N; length 1 m >",
    ],
)
def test_extreme_but_valid_input_is_no_error(spec):
    assert errors(spec) == []


@pytest.mark.parametrize(
    "joint",
    [
        "knuckle_joint J < force {} kN; allowable_tension 80 MPa >",
        "knuckle_joint J < force {} kN; allowable_tension 80 MPa; eye_diameter 150 mm >",
        "cotter_joint J < force {} kN; allowable_tension 80 MPa >",
        "cotter_joint J < force {} kN; allowable_tension 80 MPa; width 150 mm >",
    ],
)
def test_a_joint_is_sized_for_its_heaviest_load_case(joint):
    def sizes(found):
        return {size.path: size.value for size in found.elements["J"].sizes}

    with_case = sound(joint.format(40) + "\ncase Proof < J.force 60 kN >")
    assert with_case.status == "pass"
    assert sizes(with_case) == sizes(sound(joint.format(60))) != sizes(sound(joint.format(40)))
