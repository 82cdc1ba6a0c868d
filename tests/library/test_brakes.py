"""Brakes and clutches: bad input, warnings and absent results."""

import pytest
from support import checks, errors, values, warnings

SHOE = "shoe_brake B < arrangement leading; diameter 300 mm; force_arm 500 mm"
LEVER = f"{SHOE}; normal_arm 200 mm; friction_arm 50 mm"
BAND = "band_brake B < diameter 400 mm; torque 500 N*m"
DISC = "disc_brake B < diameter 320 mm; bore 200 mm; arc 50 deg"
SHOES = "clutch C < type centrifugal; diameter 200 mm; mass_radius 80 mm; engage_speed 900 rpm"


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (f"{LEVER}; arc 40 deg >", "width"),
        (f"{LEVER}; torque 9 N*m >", "arc"),
        (f"{LEVER}; torque 9 N*m; arc 180 deg >", "below 180"),
        (f"{SHOE}; torque 9 N*m; hinge_distance 0.1 m; start_angle 90 deg; end_angle 20 deg >", "start_angle"),
        (f"{BAND} >", "wrap"),
        (f"{BAND}; wrap 200 deg; force 90 N >", "force_arm"),
        (f"{BAND}; wrap 200 deg; force_arm 1 m; tight_arm 20 mm; slack_arm -30 mm >", "would not tighten"),
        (f"{BAND}; block_count 20; block_angle 20 deg >", "more than 360"),
        (f"{BAND}; block_count 2; block_angle 170 deg >", "jam"),
        (f"{DISC}; power 5 kW >", "needs a speed"),
        (f"{DISC}; inertia 1 kg*m^2 >", "needs the speed"),
        (f"{DISC}; max_slip_time 1 s >", "needs the inertia"),
        (f"{DISC}; force -1 kN >", "force"),
        (f"{DISC}; inertia 1 kg*m^2; speed 90 rpm; final_speed 90 rpm >", "nothing slips"),
        (f"{DISC}; cycle_time 9 s >", "cooling_area"),
        ("disc_brake B < diameter 200 mm; bore 200 mm; arc 50 deg >", "smaller than the diameter"),
        ("disc_brake B < pad_diameter 60 mm; track_diameter 100 mm >", "at most half"),
        ("disc_brake B < pad_diameter 40 mm; track_diameter 100 mm; method uniform_pressure >", "run in"),
        ("clutch C < torque 9 N*m; shoe_mass 1 kg >", "type centrifugal"),
        (f"{BAND}; wrap 200 deg; tight_arm -30 mm >", "force_arm"),
        ("clutch C < lining cork >", "diameter"),
        ("clutch C < torque 9 N*m; bore_ratio 1 >", "below 1"),
        ("clutch C < torque 9 N*m; driving_discs 5; driven_discs 2 >", "differ by 1"),
        ("clutch C < type cone; torque 9 N*m; cone_angle 90 deg >", "below 90"),
        (f"{SHOES}; torque 9 N*m >", "running speed"),
        (f"{SHOES}; speed 1400 rpm >", "shoe_mass"),
        (f"{SHOES}; speed 1400 rpm; torque 9 N*m; count 7 >", "more than 360"),
        (f"{SHOES}; speed 1400 rpm; torque 9 N*m; inertia 1 kg*m^2 >", "Slip and heat"),
    ],
)
def test_bad_input_gets_one_error(spec, words):
    [message] = errors(spec)
    assert words in message


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (f"{LEVER}; torque 9 N*m; arc 40 deg >", "too narrow"),
        (f"{LEVER}; torque 9 N*m; arc 90 deg; method short >", "even pressure"),
        (f"{DISC}; speed 3000 rpm >", "30 m/s"),
        (f"{DISC}; speed 900 rpm; inertia 50 kg*m^2; cycle_time 9 s; cooling_area 1 m^2 >", "fifth of the cycle"),
        ("clutch C < torque 90 N*m; bore_ratio 0.4 >", "0.6 to 0.8"),
        ("clutch C < type cone; torque 90 N*m >", "pulled out"),
        ("clutch C < type cone; torque 90 N*m; cone_angle 6 deg >", "below 8"),
    ],
)
def test_doubtful_input_gets_a_warning(spec, words):
    assert errors(spec) == []
    assert any(words in message for message in warnings(spec))


def test_a_load_that_is_not_overcome_has_no_slip_time():
    found = values(f"{DISC}; force 1 kN; load_torque 200 N*m; speed 900 rpm; inertia 1 kg*m^2 >")
    assert found["B.capacity"] == pytest.approx(83.2)
    assert not {"B.slip_time", "B.energy"} & found.keys()


def test_a_locked_brake_with_a_force_has_no_operating_point():
    found = values(f"{SHOE}; force 90 N; arc 30 deg; normal_arm 50 mm; friction_arm 200 mm >")
    assert found["B.self_locking"] is True
    assert not {"B.capacity", "B.peak_pressure", "B.width"} & found.keys()


def test_no_load_is_no_error():
    assert values(f"{DISC}; torque 0 N*m >")["B.force"] == 0


def test_no_torque_never_stops_an_inertia():
    assert checks(f"{DISC}; torque 0 N*m; speed 900 rpm; inertia 1 kg*m^2 >")["B.overcomes"] == "fail"


def test_a_chosen_width_serves_every_load_case():
    spec = f"{BAND}; wrap 240 deg; friction 0.3 >; case Jam < B.torque 1000 N*m >"
    assert values(spec)["B.width"] == pytest.approx(0.075)  # 7500 N / (1 - exp(-0.4 pi)) over 0.2 m * 0.7 MPa


def test_only_a_band_that_may_lock_needs_its_force_arm():
    assert values(f"{BAND}; wrap 270 deg; tight_arm 20 mm >")["B.self_energising"] is False
    assert "force_arm" in errors(f"{BAND}; wrap 270 deg; tight_arm -20 mm; slack_arm 100 mm >")[0]
