"""Materials, loads, fits and surfaces: bad input, warnings and absent results."""

import pytest
from support import errors, values, warnings

STEEL = "candidate A < material S355JR >"


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ("material M < yield 500 MPa; ultimate 400 MPa >", "cannot exceed the ultimate"),
        ("material M < yield -5 MPa >", "yield"),
        ("material M < poisson 0.5 >", "below 0.5"),
        ("material M < grade C45_QT; thickness 101 mm >", "listed up to"),
        ("load L < power 10 kW; speed 100 rad/s; torque 101 N*m >", "disagree"),
        ("load L < power 10 kW; speed 0 rpm >", "speed of zero"),
        ("load L < power 10 kW; torque 0 N*m >", "torque of zero"),
        ("load L < power 10 kW; torque -5 N*m >", "same sign"),
        ("load L < force_min 2 kN; force_max 1 kN >", "cannot exceed"),
        ("load L < force_min 2 kN >", "force_max"),
        ("load L < force 1 kN; force_min 0 N; force_max 1 kN >", "force_max"),
        ("load L < power 1 kW; speed 9 rpm; torque_min 0 N*m; torque_max 1 N*m >", "cannot also have a range"),
        ("fit F < diameter 30 mm >", "Give a `hole_class`"),
        ("fit F < diameter 501 mm; type sliding >", "500 mm"),
        ('fit F < diameter 30 mm; hole_class "h7" >', "capitals"),
        ('fit F < diameter 30 mm; shaft_class "G6" >', "small letters"),
        ('fit F < diameter 30 mm; hole_class "H7/g6" >', "capitals"),
        ('fit F < diameter 30 mm; hole_class "K9" >', "not covered"),
        ('fit F < diameter 30 mm; hole_class "H19" >', "not covered"),
        ('fit F < diameter 5 mm; shaft_class "cd7" >', "not covered"),
        ('fit F < diameter 20 mm; shaft_class "t6" >', "does not exist"),
        ('fit F < diameter 1 mm; shaft_class "a11" >', "Up to 1 mm"),
        ('fit F < diameter 30 mm; type sliding; hole_class "H8" >', "hole_class"),
        ("fit F < diameter 30 mm; hole_upper 0 um; hole_lower 5 um >", "cannot exceed"),
        ("fit F < diameter 30 mm; type sliding; hole_temperature 80 degC >", "hole_material"),
        ('fit F < diameter 30 mm; hole_class "H7"; min_clearance 5 um >', "both the hole and the shaft"),
        ("preferred_number N < value 0 >", "value"),
        ("hardness_test H < force 1 kN; ball_diameter 5 mm; diameter 6 mm >", "smaller than the ball"),
        ("surface S < roughness 60 um >", "between 0.025 and 50"),
        ("surface S < grit 100 >", "listed grits"),
        ("surface S < shape flat; process turning >", "does not make"),
        ("surface S < tolerance 0.1 um; diameter 50 mm >", "finer than grade 1"),
        ("surface S < profile [1, 2, 3, 4, 5] * 1 um; samples 2 >", "multiple of samples"),
        ("material_selection S < index stiff_tie >", "at least one candidate"),
        (f"material_selection S < index insulation; {STEEL} >", "conductivity"),
        (f"material_selection S < index stiff_tie; objective cost; {STEEL} >", "price"),
        (f"material_selection S < price_weight 0; {STEEL} >", "above zero"),
        (f"material_selection S < member column; length 1 m; {STEEL} >", "needs the force"),
    ],
)
def test_bad_input_gets_one_error(spec, words):
    [message] = errors(spec)
    assert words in message


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ("material M < modulus 200 GPa; shear_modulus 60 GPa; poisson 0.3 >", "disagree"),
        ("hardness_test H < force 1 kN; ball_diameter 10 mm; diameter 1 mm >", "0.24 to 0.6"),
        (f"material_selection S < member beam; length 50 mm; force 90 kN; {STEEL} >", "slender"),
        ("load L < torque_min 0 N*m; torque_max 90 N*m >; clutch C < load L >", "torque range"),
    ],
)
def test_doubtful_input_gets_a_warning(spec, words):
    assert errors(spec) == []
    assert any(words in message for message in warnings(spec))


def test_moduli_of_no_isotropic_solid_give_no_poisson_ratio():
    found = values("material Wood < modulus 11 GPa; shear_modulus 0.7 GPa >")
    assert found["Wood.modulus"] == 11e9
    assert "Wood.poisson" not in found
    assert "Wood.bulk_modulus" not in found


def test_a_material_of_no_type_gets_no_modulus_or_density():
    found = values("material M < yield 300 MPa >")
    assert found["M.strength"] == 300e6
    assert not {"M.modulus", "M.density", "M.ultimate", "M.max_thickness"} & found.keys()


def test_an_estimate_for_steel_warns_only_when_it_is_read():
    light = "material M < ultimate 300 MPa; modulus 70 GPa >"
    assert warnings(light) == []
    [message] = warnings(f"{light}; let limit = M.endurance")
    assert "as for steel" in message


def test_a_fit_takes_its_size_from_a_shaft():
    found = values("shaft S < torque 100 N*m; diameter 40 mm >; fit F < shaft S; type sliding >")
    assert found["F.shaft_max"] == pytest.approx(0.039991)


def test_an_assumed_torque_of_zero_never_hides_a_power():
    rule = "element drive < include drive_load_or_zero >\n"
    assert values(f"{rule}drive D < speed 90 rpm >")["D.torque"] == 0
    [message] = errors(f"{rule}drive D < power 1 kW >")
    assert "needs a speed" in message
