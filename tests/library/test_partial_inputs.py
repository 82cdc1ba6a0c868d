"""Specs that give less, or more, than usual: what can be known is reported, and nothing else passes."""

from math import pi

import pytest
from pytest import approx
from support import checks, errors, values, warnings

STEEL = "material < yield 370 MPa; ultimate 630 MPa >"
WARM = "material < modulus 200 GPa; expansion 12e-6 /K >"


def test_a_shaft_in_pure_torsion_has_normal_stresses_of_zero():
    found = values("shaft S < torque 600 N*m >")
    assert (found["S.bending_stress"], found["S.axial_stress"], found["S.bending_factor"]) == (0, 0, 1.5)


def test_soderberg_with_a_given_endurance_limit_needs_no_ultimate_strength():
    shaft = "shaft S < moment 600 N*m; torque 100 N*m; material < yield 400 MPa >; endurance_limit 150 MPa; {} >"
    least = (2 * 32 / pi * (600 / 150e6 + 3**0.5 * 50 / 400e6)) ** (1 / 3)
    assert values(shaft.format("criterion soderberg"))["S.min_diameter"] == approx(least)
    assert "ultimate" in errors(shaft.format("criterion goodman"))[0]


@pytest.mark.parametrize(
    ("kind", "fields", "check", "capacity"),
    [
        ("key", f"length 50 mm; {STEEL}", "crushing", 0.038 * 0.004 * 185e6 * 0.02),
        ("pin", f"diameter 5 mm; {STEEL}", "shear", pi * 0.005**2 * 0.04 * 92.5e6 / 4),
        ("spline", "count 6; length 40 mm; fit sliding_loaded", "crushing", 0.75 * 6 * 0.004 * 0.04 * 6.89e6 * 0.018),
        ("set_screw", "holding_force 4 kN", "holding", 1000 * 0.02),
        ("coupling", f"type sleeve; {STEEL}", "hub", pi * (0.0925**4 - 0.04**4) * 92.5e6 / (16 * 0.0925)),
    ],
)
def test_a_joint_of_given_size_without_a_torque_gives_its_capacity(kind, fields, check, capacity):
    spec = f"{kind} J < shaft_diameter 40 mm; {fields} >"
    assert values(spec)["J.torque_capacity"] == approx(capacity)
    assert checks(spec)[f"J.{check}"] == "not_checked"
    assert any("No torque is given" in message for message in warnings(spec))


def test_bushes_cannot_be_chosen_without_a_torque():
    spec = f"coupling C < type bushed_pin; shaft_diameter 40 mm; bolt_diameter 12 mm; {STEEL} >"
    assert "Give the torque" in errors(spec)[0]


def test_a_hooke_joint_needs_no_torque_for_its_speeds():
    found = values("coupling C < type universal; angle 30 deg; speed 100 rad/s >")
    assert found["C.output_speed_min"] == approx(50 * 3**0.5)


def test_a_long_hub_is_only_a_warning():
    spec = "coupling C < type sleeve; shaft_diameter 40 mm; torque 300 N*m; hub_length 80 mm >"
    assert any("does not fit" in message for message in warnings(spec))


def test_a_given_factor_serves_a_groove_beyond_the_fit_for_its_own_load_only():
    groove = "type groove; diameter 100 mm; large_diameter 120 mm; radius 0.5 mm; bending_concentration 5"
    assert values(f"notch N < {groove}; bending_stress 10 MPa >")["N.peak_normal_stress"] == approx(50e6)
    assert "axial_concentration" in errors(f"notch N < {groove}; axial 1 kN >")[0]


def test_one_given_factor_does_not_let_a_sharp_radius_flatter_the_other_estimates():
    keyway = f"type keyway; diameter 50 mm; radius 0.05 mm; bending_concentration 3; {STEEL}"
    assert "N.torsion_notch_factor" not in values(f"notch N < {keyway} >")
    assert "torsion_concentration" in errors(f"notch N < {keyway}; torque 100 N*m >")[0]


def test_a_block_has_its_peak_stress_and_damage_above_one_warns():
    block = "block B < count 1e4; stress_min -200 MPa; stress_max 100 MPa >"
    spec = f"fatigue F < {STEEL}; allowable_damage 1.5; {block} >"
    assert values(spec)["F.B.peak_stress"] == approx(200e6)
    assert any("above 1" in message for message in warnings(spec))


def test_a_tension_test_without_a_gauge_length_keeps_its_strengths():
    spec = "tensile_test T < diameter 10 mm; elastic_force 10 kN; extension 0.03 mm; peak_force 40 kN >"
    assert values(spec)["T.ultimate"] == approx(40e3 / (pi * 25e-6))
    assert any("gauge length" in message for message in warnings(spec))


@pytest.mark.parametrize(
    ("fields", "stress", "strain"),
    [
        ("temperature_change 50 K; length 2 m", 0, 6e-4),
        ("temperature_change 50 K; ends fixed_fixed", -120e6, 0),
        ("temperature_change -50 K; length 2 m; ends fixed_fixed; gap 0.5 mm", 70e6, -2.5e-4),
    ],
)
def test_a_heated_bar_needs_no_cross_section(fields, stress, strain):
    found = values(f"bar B < {WARM}; {fields} >")
    assert (found["B.axial_stress"], found["B.strain"]) == approx((stress, strain))
    if "length" in fields:
        assert found["B.elongation"] == approx(2 * strain)


def test_a_segment_without_a_cross_section_leaves_the_bar_unchecked():
    spec = f"bar B < axial 5 kN; {STEEL}; segment A < area 100 mm^2 >; segment C < length 1 m > >"
    assert values(spec)["B.A.axial_stress"] == approx(50e6)
    assert "B.safety_factor" not in values(spec)
    assert checks(spec)["B.tension"] == "not_checked"
    assert any("no cross-section" in message for message in warnings(spec))


def test_a_segment_of_unknown_strength_leaves_the_torque_capacity_unknown():
    spec = f"torsion_bar T < segment < diameter 40 mm; {STEEL} >; segment < diameter 10 mm > >"
    assert "T.torque_capacity" not in values(spec)


@pytest.mark.parametrize(("force", "status"), [("0 N", "pass"), ("-150 N", "pass"), ("-170 N", "fail")])
def test_a_pull_on_a_wedge_counts_against_its_hold(force, status):
    """It takes 317.6 N to draw this wedge out, and the safety is 2."""
    spec = f"friction F < type wedge; weight 1 kN; incline 5 deg; friction 0.2; duty hold; force {force} >"
    assert checks(spec)["F.slip"] == status
