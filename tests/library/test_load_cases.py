"""What a load case keeps from the base design, and what it works out anew."""

import pytest
from support import checks, sound, warnings

DISC = "disc_brake B < torque 400 N*m; diameter 320 mm; bore 200 mm; arc 50 deg"


def test_a_case_that_needs_more_actuating_force_says_so():
    # F = 1.5 T / (2 * 0.32 * 130 mm)
    [message] = warnings(DISC + " >\ncase Heavy < B.torque 450 N*m >")
    assert "8113 N" in message and "7212 N" in message


def test_a_lighter_case_needs_no_warning():
    assert warnings(DISC + " >\ncase Light < B.torque 350 N*m >") == []


def test_a_given_force_is_checked_in_the_heavier_case():
    assert checks(DISC + "; force 7.3 kN >\ncase Heavy < B.torque 450 N*m >")["B.torque"] == "fail"


def test_a_clutch_warns_of_a_greater_clamping_force():
    [message] = warnings("clutch C < power 15 kW; speed 1450 rpm >\ncase Heavy < C.power 20 kW >")
    assert "above the base design's" in message


def test_a_given_torque_gives_more_preload_when_the_thread_is_oiled():
    found = sound(
        "bolt B < method preloaded; thread M12; grade 8.8; shear_force 0.5 kN; tightening_torque 60 N*m >\n"
        "case Oiled < B.nut_factor 0.1 >\n"
        "require R: B.preload <= 40 kN"
    )
    assert found.values["B.preload"].value == pytest.approx(60 / (0.2 * 0.012))
    assert found.checks["R"].utilisation == pytest.approx(60 / (0.1 * 0.012) / 40e3)
