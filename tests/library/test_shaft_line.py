"""Shaft lines: bad input, warnings, and agreement of each section with the element `shaft`."""

import pytest
from support import errors, values, warnings

BEARINGS = "support A < at 0 mm >; support B < at 600 mm >"
PLAIN = f"length 600 mm; diameter 40 mm; {BEARINGS}"
LOADED = f"{PLAIN}; force F < at 300 mm; y -2 kN >"
DRIVEN = f"{PLAIN}; torque 100 N*m; drive < at 0 mm; role input >"
GEAR = "gear G < at 300 mm; role output; diameter 200 mm"
PULLEY = "pulley P < at 300 mm; role output; diameter 200 mm"
ELASTIC = "material < modulus 200 GPa >"
STEEL = "material < yield 500 MPa; ultimate 700 MPa >"
STEPS = f"{STEEL}; {BEARINGS}; force < at 200 mm; y 1 kN >; segment < length 300 mm; diameter 80 mm >"


def line(fields):
    return f"shaft_line L < {fields} >"


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (BEARINGS, "needs its length"),
        (f"length 600 mm; {BEARINGS}", "No load"),
        ("length 1 m; diameter 9 mm; support < at 0 m >", "two supports"),
        (f"{PLAIN}; support < at 0.6 m >", "Two supports"),
        (f"{PLAIN}; force < at 601 mm; y 1 N >", "off the shaft"),
        (f"{PLAIN}; segment < length 600 mm; diameter 9 mm >", "from its segments"),
        (f"length 700 mm; {BEARINGS}; segment < length 600 mm; diameter 9 mm >", "add up"),
        (f"{BEARINGS}; segment < length 600 mm; diameter 9 mm; bore 9 mm >", "bore"),
        (f"{PLAIN}; bore_ratio 1", "bore_ratio"),
        (f"{PLAIN}; shaft_mass yes", "density"),
        (f"{LOADED}; max_deflection 1 mm", "modulus"),
        (f"{PLAIN}; force < at 0.1 m; y 1 N; max_slope 1 deg >", "modulus"),
        (f"{LOADED}; max_twist 1 deg", "shear_modulus"),
        (f"{LOADED}; support < at 0.1 m; stiffness 1 kN/mm >", "stiffness"),
        (f"{LOADED}; support < at 0.1 m; locating yes >; support < at 0.2 m; locating yes >", "Only one"),
        (DRIVEN, "way in and out"),
        (f"{DRIVEN}; {GEAR}; torque 98 N*m >", "0.5 %"),
        (f"{DRIVEN}; {GEAR}; torque 120 N*m >; {PULLEY} >", "0.5 %"),
        (f"{DRIVEN}; {GEAR} >; {PULLEY} >", "leave out"),
        (f"{DRIVEN}; {GEAR}; power 1 kW >", "speed"),
        (f"{PLAIN}; power 1 kW", "speed"),
        (f"{PLAIN}; drive < at 0 mm >", "role"),
        (f"{DRIVEN}; {GEAR}; helix_angle 15 deg >", "hand"),
        (f"{DRIVEN}; {GEAR}; cone_angle 30 deg >", "apex"),
        (f"{DRIVEN}; {GEAR}; cone_angle 30 deg; apex left; helix_angle 35 deg >", "spiral"),
        (f"{DRIVEN}; {PULLEY}; tension_ratio 1 >", "exceed 1"),
        (f"{DRIVEN}; {PULLEY}; type chain; tension_ratio 4 >", "chain"),
        (f"{DRIVEN}; {PULLEY}; tight_tension 1 kN >", "slack_tension"),
        (f"{PLAIN}; {ELASTIC}; disc < at 0.3 m; eccentricity 1 mm >", "mass"),
        (f"{PLAIN}; {ELASTIC}; disc < at 0.3 m; mass 1 kg; max_whirl 1 mm >", "eccentricity"),
        (f"{LOADED}; method fatigue", "material"),
        (f"{LOADED}; method static", "material"),
        (f"{LOADED}; method static; {ELASTIC}", "strength"),
        (f"{LOADED}; material < yield 300 MPa >", "method static"),
        (f"{LOADED}; {STEEL}; criterion tresca", "does not go with"),
        (f"{STEPS}; segment < length 300 mm; diameter 40 mm; fillet 0.1 mm >", "too sharp"),
        (f"{LOADED}; {STEEL}; notch < at 0.1 m; type ring_groove; diameter 41 mm >", "larger than the shaft"),
        (f"{LOADED}; {STEEL}; notch < at 0.1 m; type custom; torsion_concentration 2 >", "bending_concentration"),
        (f"{LOADED}; {STEEL}; bore_ratio 0.5; notch < at 0.1 m; type cross_hole; hole_diameter 4 mm >", "solid"),
    ],
)
def test_bad_input(fields, words):
    found = errors(line(fields))
    assert len(found) == 1
    assert words in found[0]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (f"{PLAIN}; {ELASTIC}; speed 9000 rpm; disc < at 300 mm; mass 50 kg >", "above its first critical"),
        (f"{LOADED}; {ELASTIC}; support < at 100 mm >", "shear_deflection"),
        (f"{PLAIN}; force < at 600 mm; x -1 kN >", "buckling"),
        (f"{LOADED}; {STEEL}; method static", "fatigue"),
        (f"{PLAIN}; drive < at 0 mm; role input >; {GEAR} >", "No torque"),
        (f"{DRIVEN}; {PULLEY}; pull 500 N >", "too small"),
        (f"{DRIVEN}; {STEEL}; {GEAR} >; torque_cycle reversing", "other `rotation`"),
        (f"{LOADED}; bore_ratio 0.98", "wall"),
    ],
)
def test_warnings(fields, words):
    found = warnings(line(fields))
    assert len(found) == 1
    assert words in found[0]


def test_a_shaft_in_tension_gets_no_warning():
    assert warnings(line(f"{PLAIN}; force < at 600 mm; x 1 kN >")) == []


SECTION = "drive < at 0 mm; role input; keyway no >; drive D < at 300 mm; role output >; force < at 600 mm; x 9 kN >"
CYCLES = {"steady": "torque 100 N*m", "pulsating": "torque_min 0 N*m; torque_max 100 N*m"}
CYCLES["reversing"] = "torque_min -100 N*m; torque_max 100 N*m"


@pytest.mark.parametrize(
    ("fields", "cycle"),
    [
        ("criterion goodman", "steady"),
        ("criterion gerber; finish forged; reliability 95 %; temperature 320 degC; other_factor 0.8", "pulsating"),
        ("criterion soderberg_shear; shock moderate", "reversing"),
        ("criterion soderberg_shear; rotating no", "pulsating"),
        ("criterion soderberg; rotating no; bore_ratio 0.6", "steady"),
        ("criterion asme_elliptic; life 2e4; size_factor 0.7", "reversing"),
        ("criterion goodman; endurance_limit 150 MPa; life 1e5; torsion_factor 1.3", "steady"),
    ],
)
def test_fatigue_of_a_section_is_that_of_a_shaft(fields, cycle):
    found = values(
        line(f"{LOADED}; {SECTION}; torque 100 N*m; {STEEL}; {fields}; torque_cycle {cycle}")
        + f"\nshaft S < diameter 40 mm; moment 300 N*m; axial 9 kN; keyway yes; {STEEL}; {fields}; {CYCLES[cycle]} >"
    )
    for name in ["fatigue_safety", "yield_safety", "safety_factor"]:
        assert found[f"L.{name}"] == found[f"L.D.{name}"] == pytest.approx(found[f"S.{name}"])
    assert found["L.endurance_limit"] == pytest.approx(found["S.endurance_limit"])


@pytest.mark.parametrize(
    "fields",
    [
        "method asme",
        "method asme; criterion rankine; shock heavy",
        f"method asme; {STEEL}; criterion von_mises; rotating no; bore_ratio 0.5",
        f"method static; {STEEL}; safety 3",
        f"method static; {STEEL}; criterion tresca; bending_factor 1.2",
        "method static; allowable_shear 50 MPa; allowable_tension 60 MPa",
        "method static; material < ultimate 250 MPa; behaviour brittle >",
    ],
)
def test_a_plain_line_needs_the_diameter_of_a_shaft(fields):
    found = values(
        line(f"{LOADED}; {SECTION}; torque 100 N*m; {fields}")
        + f"\nshaft S < diameter 40 mm; moment 300 N*m; axial 9 kN; keyway yes; torque 100 N*m; {fields} >"
    )
    for name in ["min_diameter", "safety_factor", "allowable_tension"]:
        assert found.get(f"L.{name}") == pytest.approx(found.get(f"S.{name}"))


def test_a_seat_may_take_the_bore_of_its_bearing():
    found = values(
        line(
            f"{ELASTIC}; support A < at 10 mm >; support B < at 210 mm >; force < at 60 mm; y -4 kN >\n"
            "segment < length 20 mm; diameter BA.bore >; segment < length 200 mm; diameter 60 mm >"
        )
        + "\nbearing BA < radial L.A.radial; speed 1000 rpm; life 10000 h >"
    )
    assert found["L.A.radial"] == pytest.approx(3000)
    assert found["L.A.shaft_diameter"] == found["BA.bore"]


def test_a_negative_torque_reverses_the_tangential_force():
    forward = values(line(f"{DRIVEN}; {GEAR} >"))
    backward = values(line(f"{DRIVEN.replace('100', '-100')}; {GEAR} >"))
    assert (forward["L.A.z"], backward["L.A.z"]) == pytest.approx((500, -500))
    assert backward["L.A.y"] == forward["L.A.y"] > 0
    assert backward["L.min_diameter"] == pytest.approx(forward["L.min_diameter"])


def test_a_mass_on_a_rigid_support_has_no_critical_speed():
    assert "L.critical_speed" not in values(line(f"{LOADED}; {ELASTIC}; disc < at 600 mm; mass 5 kg >"))
