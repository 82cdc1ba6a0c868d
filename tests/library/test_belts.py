import pytest
from support import errors, values, warnings

HORSEPOWER = 745.6999
LOAD = "power 2 kW; speed 1450 rpm"
PULLEYS = "driver_diameter 160 mm; driven_diameter 315 mm"
VEE = f"v_belt D < {LOAD}; {PULLEYS}"
ROPE = f"{VEE}; method friction; friction 0.2"
FLAT = f"flat_belt D < {LOAD}; {PULLEYS}"
TIMING = f"timing_belt D < {LOAD}; driver_teeth 24; driven_teeth 48"
CHAIN = f"chain D < {LOAD}; driver_teeth 19"


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (f"v_belt D < speed 1450 rpm; {PULLEYS}", "load is incomplete"),
        (f"v_belt D < power -2 kW; speed 1450 rpm; {PULLEYS}", "magnitude"),
        (f"v_belt D < {LOAD}", "target_speed"),
        ("v_belt D < power 2 kW; speed 300 rpm; target_speed 100 rpm", "Below 700 rpm"),
        (f"v_belt D < {LOAD}; target_speed 1 rpm", "No standard pulley"),
        (f"v_belt D < {LOAD}; driver_diameter 100 mm; driven_diameter 1600 mm", "above 15"),
        (f"v_belt D < power 0.1 kW; speed 100 rpm; {PULLEYS}", "starts at 1 m/s"),
        (f"v_belt D < power 2 kW; speed 4000 rpm; {PULLEYS}; max_belt_speed 40 m/s", "ends at 30 m/s"),
        (f'{VEE}; profile "E"', "Section E"),
        (f"{VEE}; speed_tolerance 2 %", "needs a `target_speed`"),
        (f"{VEE}; slip 2", "below 100 %"),
        (f"{VEE}; daily_hours 30 h", "24 hours"),
        (f"{VEE}; wrap_angle 400 deg", "below 360"),
        (f"{ROPE}; linear_density 0.2 kg/m", "max_tension"),
        (f"{ROPE}; max_tension 500 N", "linear_density"),
        (f"{ROPE}; max_tension 500 N; linear_density 0.2 kg/m; groove_angle 0.7 deg", "10 to 180 deg"),
        (f'{FLAT}; profile "A-2"; friction 30', "above 2"),
        (f"{ROPE}; linear_density 0.2 kg/m; allowable_tension 2 MPa", "area"),
        (f"{FLAT}; thickness 5 mm; material < density 1000 kg/m^3 >", "unit_tension"),
        (f'{FLAT}; profile "A-2"; allowable_tension 2 MPa', "allowable_tension"),
        (f"{FLAT}; allowable_tension 2 MPa; material < density 1000 kg/m^3 >", "thickness"),
        (f"{FLAT}; allowable_tension 2 MPa; thickness 5 mm", "density"),
        (f"{TIMING}; pitch 8 mm", "rated_power"),
        (f'{TIMING}; pitch 8 mm; rated_power 9 kW; profile "H"', "profile"),
        (f"{CHAIN}; driven_teeth 8", "at least 9 teeth"),
        (f"{CHAIN}; driven_teeth 38; strands 7", "6 or 8 strands"),
        (f"{CHAIN}; driven_teeth 38; chain_number 45", "chain numbers are"),
    ],
)
def test_bad_input_is_refused(spec, message):
    assert any(message in error for error in errors(f"{spec} >"))


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (f'{VEE}; profile "B"', "advised for section B"),
        (f"{VEE}; centre_distance 260 mm", "closer than the large pulley"),
        (f'{VEE}; profile "A"; centre_distance 2 m', "over 10 %"),
        (f"{VEE}; length 4 m", "whip"),
        (f"v_belt D < {LOAD}; driver_diameter 125 mm; driven_diameter 1 m", "above 7"),
        (f"v_belt D < {LOAD}; driver_diameter 315 mm; driven_diameter 160 mm", "steps the speed up"),
        (f"v_belt D < power 1 kW; speed 400 rpm; {PULLEYS}", "below 5 m/s"),
        (f'{FLAT}; profile "A-2"; centre_distance 700 mm', "closer than twice"),
        (f'flat_belt D < {LOAD}; profile "A-2"; driver_diameter 100 mm; driven_diameter 560 mm', "above 5"),
        (f"{FLAT}; thickness 8 mm; allowable_tension 2 MPa; material < density 1000 kg/m^3 >", "25 times"),
        (f'{TIMING}; profile "H"; width 30 mm', "not listed"),
        ("timing_belt D < power 1 kW; speed 5000 rpm; driver_teeth 24; driven_teeth 48", "4800 rpm"),
        (f"chain D < {LOAD}; driver_teeth 13; driven_teeth 26", "runs roughly"),
        (f"{CHAIN}; driven_teeth 120", "above 6"),
        (f"{CHAIN}; driven_teeth 38; links 101", "odd number"),
        (f"{CHAIN}; driven_teeth 38; links 70", "30 to 80 pitches"),
        (f"{CHAIN}; driven_teeth 61", "61 teeth is not a usual stock size"),
    ],
)
def test_unusual_input_is_warned_of(spec, message):
    assert any(message in warning for warning in warnings(f"{spec} >"))


@pytest.mark.parametrize(
    "fields",
    [
        f"v_belt D < {PULLEYS}",
        f'flat_belt D < {PULLEYS}; profile "A-2"',
        "timing_belt D < driver_teeth 24; driven_teeth 48",
        "chain D < driver_teeth 19; driven_teeth 38",
    ],
)
def test_an_idling_drive_is_no_error(fields):
    assert errors(f"{fields}; power 0 kW; speed 1450 rpm >") == []


@pytest.mark.parametrize(("hours", "factor"), [(5.9, 1.2), (6, 1.3), (15, 1.3), (15.1, 1.4)])
def test_both_ends_of_6_to_15_hours_are_in_that_band(hours, factor):
    assert values(f"{VEE}; daily_hours {hours} h >")["D.service_factor"] == pytest.approx(factor)


# The rating table of ANSI B29.1 for 17 teeth, as in M. K. AlAjlouni, Mechanical Design, 2015.
@pytest.mark.parametrize(
    ("number", "speed", "horsepower"),
    [
        (25, 3000, 1.84),
        (35, 3000, 5.64),
        (41, 500, 1.61),
        (41, 1800, 1.79),
        (60, 200, 4.3),
        (80, 1200, 28.7),
        (140, 300, 72.4),
        (160, 800, 91.7),
        (240, 100, 115),
    ],
)
def test_chain_ratings_meet_the_published_table(number, speed, horsepower):
    found = values(
        f"chain D < chain_number {number}; strands 1; links 100; driver_teeth 17; driven_teeth 17\n"
        f"power 10 W; speed {speed} rpm >"
    )
    assert found["D.rated_power"] == pytest.approx(horsepower * HORSEPOWER, rel=0.015)


def test_a_rope_of_no_mass_has_no_centrifugal_tension():
    spec = """v_belt D < method friction; power 10 kW; speed 1000 rpm; driver_diameter 200 mm; driven_diameter 400 mm
      friction 0.3; max_tension 800 N; linear_density 0 kg/m >"""
    found = values(spec)
    assert found["D.centrifugal_tension"] == 0 and "D.optimum_belt_speed" not in found
    assert any("centrifugal tension is left out" in message for message in warnings(spec))
