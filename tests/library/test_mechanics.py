"""Forces, friction and motion: bad input, warnings and absent results."""

import pytest
from support import errors, sound, values, warnings

PUSH = "force < y -1 kN; at_x 1 m >"


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ("force_system F < support < type pin > >", "force"),
        ("force_system F < force < magnitude 1 kN > >", "angle"),
        (f"force_system F < {PUSH}; support < type pin >; support < type pin; at_x 2 m > >", "only three"),
        (f"force_system F < {PUSH}; support < type link >; support < type link; at_y 2 m > >", "depend on each other"),
        ("friction F < friction 0.3 >", "weight"),
        ("friction F < mass 1 kg; weight 9 N >", "weight"),
        ("friction F < weight 9 N; incline 90 deg >", "below 90"),
        ("friction F < weight 9 N; force 20 N; force_angle 30 deg >", "lifts"),
        ("friction F < weight 9 N; duty hold >", "needs the friction"),
        ("friction F < weight 9 N; friction 0.2; kinetic_friction 0.3 >", "cannot exceed"),
        ("friction F < type wedge; weight 9 N; friction 0.2 >", "incline"),
        ("motion M < final_velocity 1 m/s >", "Add a field"),
        ("motion M < final_velocity 1 m/s; time 1 s; distance 1 m >", "Remove a field"),
        ("motion M < mass 1 kg; force 1 N; acceleration 1 m/s^2 >", "remove one"),
        ("motion M < initial_velocity 1 m/s; acceleration -1 m/s^2; time 2 s >", "turns back"),
        ("motion M < initial_velocity 1 m/s; acceleration -1 m/s^2; distance 2 m >", "turns back"),
        ("motion M < initial_velocity 3 m/s; time 2 s; distance 1 m >", "turns back"),
        ("motion M < acceleration -1 m/s^2; final_velocity 2 m/s >", "never"),
        ("motion M < final_velocity 0 m/s; distance 2 m >", "never starts"),
        ("motion M < resistance 5 N; distance 2 m; max_power 1 W >", "power does not follow"),
        ("motion M < resistance 5 N; distance 2 m; max_time 1 s >", "time does not follow"),
        ("motion M < initial_velocity 1 m/s; max_distance 1 m >", "distance does not follow"),
        ("motion M < friction 0.1; distance 2 m >", "needs the mass"),
        ("motion M < torque 1 N*m; time 1 s >", "type rotary"),
        ("motion M < type rotary; mass 1 kg; time 1 s >", "linear motion"),
        ("motion M < mass 1 kg; force 90 N; force_angle 30 deg; friction 0.1; time 1 s >", "lifts"),
        ("motion M < final_resistance 5 N; final_velocity 1 m/s; time 1 s >", "steady"),
        ("motion M < resistance 5 N; distance 1 m; efficiency 120 % >", "100 %"),
        ("motion M < type rotary; torque 1 N*m; time 1 s; body < mass 1 kg > >", "no inertia"),
    ],
)
def test_bad_input_gets_one_error(spec, words):
    [message] = errors(spec)
    assert words in message


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ("motion M < resistance 5 N; initial_velocity 1 m/s; max_power 1 kW >", "efficiency"),
    ],
)
def test_doubtful_input_gets_a_warning(spec, words):
    assert errors(spec) == []
    assert any(words in message for message in warnings(spec))


def test_very_slow_motion_has_work_but_no_time_or_power():
    found = values("motion M < resistance 5 N; distance 2 m >")
    assert found["M.work"] == 10
    assert not {"M.time", "M.mean_power", "M.peak_power", "M.input_power"} & found.keys()


def test_forces_that_cancel_have_no_direction():
    found = values("force_system F < force < x 1 N >; force < magnitude 1 N; angle 180 deg > >")
    assert found["F.resultant"] == 0
    assert not {"F.resultant_angle", "F.resultant_arm"} & found.keys()


def test_a_rough_support_without_friction_asks_for_it():
    spec = f"force_system F < {PUSH}; support A < type rough >; support B < type smooth; at_x 2 m > >"
    assert "friction" in sound(spec).checks["F.slip"].reason
