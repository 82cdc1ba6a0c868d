import pytest
from support import checks, errors, sound, values, warnings

CYCLE = "force_min 50 N; force_max 100 N"
LEAF = "material < yield 1200 MPa; modulus 206 GPa >; force 5 kN; length 1 m"
MEMBER = "member A < rate 10 N/mm >"


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("compression_spring", "wire music", "force"),
        ("compression_spring", "force -100 N", "force"),
        ("compression_spring", "load < force -100 N >", "magnitudes"),
        ("compression_spring", "load < force_min -10 N; force_max 100 N >", "magnitudes"),
        ("compression_spring", "force_min 100 N; force_max 50 N", "below `force_max`"),
        ("compression_spring", "force_max 100 N", "force_min"),
        ("compression_spring", f"force 100 N; {CYCLE}", "force_max"),
        ("compression_spring", "force 100 N; index 8; bore 20 mm", "bore"),
        ("compression_spring", "force 100 N; rate 5 N/mm; deflection 20 mm", "deflection"),
        ("compression_spring", "force 100 N; stroke 20 mm", "stroke runs"),
        ("compression_spring", "force 0 N; deflection 20 mm", "above zero"),
        ("compression_spring", "force 100 N; index 1", "no bore"),
        ("compression_spring", "force 100 N; wire_diameter 3 mm; strength_exponent 2211", "below 1"),
        ("compression_spring", "force 100 N; wire_diameter 4 mm; diameter 4 mm; active_coils 5", "no bore"),
        ("compression_spring", "force 100 N; wire music; wire_diameter 8 mm", "6.5 mm"),
        ("compression_spring", "force 100 N; total_coils 2", "must exceed 2"),
        ("compression_spring", "force 100 N; wire_diameter 4 mm; total_coils 10; free_length 40 mm", "solid length"),
        ("compression_spring", "force 100 N; material < shear_modulus 80 GPa >", "strength is needed"),
        ("compression_spring", f"{CYCLE}; wire phosphor_bronze", "repeated_ratio"),
        ("compression_spring", f"{CYCLE}; wire music; wire_diameter 4 mm; material < ultimate 500 MPa >", "Zimmerli"),
        ("extension_spring", "force 0 N", "above zero"),
        ("extension_spring", f"{CYCLE}; wire stainless_302", "shear_endurance"),
        ("extension_spring", "force 100 N; wire_diameter 4 mm; hook_radius 2 mm", "radius of the loop"),
        ("extension_spring", "force 100 N; wire_diameter 4 mm; bend_radius 2 mm", "radius of the bend"),
        ("torsion_spring", "load < torque -2 N*m >", "magnitudes"),
        ("torsion_spring", "torque 2 N*m; stroke 20 deg", "stroke runs"),
        ("torsion_spring", "torque_min 0 N*m; torque_max 2 N*m; life 1e7 cycles", "repeated_ratio"),
        ("leaf_spring", LEAF, "max_deflection"),
        ("leaf_spring", f"{LEAF}; max_deflection 1 mm", "25 mm thick"),
        ("leaf_spring", f"{LEAF}; width 50 mm; count 3; full_leaves 4", "cannot exceed"),
        ("leaf_spring", f"{LEAF}; width 50 mm; count 3; nipped yes", "nip needs"),
        ("leaf_spring", f"{LEAF}; width 50 mm; clamp_length 1 m; clamp band", "shorter"),
        ("leaf_spring", "material < modulus 206 GPa >; force 5 kN; length 1 m; width 50 mm", "yield"),
        ("spring_set", f"type series; {MEMBER}", "force"),
        ("spring_set", "type series; force 10 N", "at least one member"),
        ("spring_set", "type parallel; force 10 N; member A < rate 10 N/mm; gap 1 mm >", "no gap"),
        ("spring_set", "type series; force 10 N; member A < rate 10 N/mm; gap 1 mm >", "parallel"),
    ],
)
def test_bad_input_gets_one_error_in_the_elements_words(kind, fields, words):
    (message,) = errors(f"{kind} S < {fields} >")
    assert words in message


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("compression_spring", "force 100 N; temperature -10 degC", "brittle"),
        ("compression_spring", "force 100 N; wire oil_tempered; temperature 150 degC", "120 °C"),
        ("compression_spring", f"{CYCLE}; wire hard_drawn", "fluctuating"),
        ("compression_spring", f"{CYCLE}; preset yes", "Presetting"),
        ("compression_spring", f"{CYCLE}; wire oil_tempered; wire_diameter 12 mm", "10 mm"),
        ("compression_spring", "force 100 N; active_coils 16; seating guided", "15 active coils"),
        ("compression_spring", "force 100 N; active_coils 5; seating fixed_fixed; ends plain", "not ground"),
        ("compression_spring", "force 10 N; wire_diameter 3 mm; active_coils 5; preset yes", "no set"),
        ("compression_spring", "force 900 N; wire_diameter 3 mm; active_coils 5; preset yes", "distort"),
        ("extension_spring", "force 100 N; initial_tension 1 N", "hard to wind"),
        ("extension_spring", "force 100 N; wire_diameter 4 mm; bend_radius 6 mm", "tight"),
        ("extension_spring", "force_min 0 N; force_max 100 N", "closes in each cycle"),
        ("torsion_spring", "torque 1 N*m; wire_diameter 3 mm; body_coils 5; pin_diameter 20 mm", "90 %"),
        ("leaf_spring", f"{LEAF}; width 50 mm; thickness 8 mm", "small deflections"),
    ],
)
def test_warning(kind, fields, words):
    (message,) = warnings(f"{kind} S < {fields} >")
    assert words in message


def test_a_load_case_does_not_wind_new_coils():
    spec = "compression_spring S < force 100 N; deflection 10 mm; free_length 45 mm >\ncase Light < S.force 50 N >"
    (message,) = warnings(spec)
    assert "deflection is 5 mm" in message


def test_an_estimated_strength_does_not_replace_the_wires():
    found = values("compression_spring S < wire music; material < hardness 200 >; wire_diameter 1 mm; force 5 N >")
    assert found["S.ultimate_strength"] == pytest.approx(2211e6)


def test_a_pin_wider_than_the_free_bore_fails_even_with_no_coils_given():
    spec = "torsion_spring S < torque 1 N*m; wire_diameter 3 mm; bore 20 mm; pin_diameter {} mm >"
    assert checks(spec.format(21))["S.pin"] == "fail"
    assert checks(spec.format(15))["S.pin"] == "not_checked"


@pytest.mark.parametrize(("force", "status"), [(340, "pass"), (350, "fail")])
def test_an_overload_may_use_the_reserve_of_a_derived_free_length_but_no_more(force, status):
    spec = f"compression_spring S < force 300 N; wire_diameter 5 mm; rate 15 N/mm >\ncase C < S.force {force} N >"
    assert checks(spec)["S.clash"] == status
    assert "`free_length`" in warnings(spec)[0]


def test_a_spring_with_no_travel_is_warned_of():
    assert "no travel" in warnings("compression_spring S < wire_diameter 2 mm; force 0 N; rate 3 N/mm >")[0]


def test_unchecked_hooks_name_the_strength_that_they_lack():
    found = sound("extension_spring S < material < >; wire_diameter 3 mm; force 42 N >").checks
    assert "material.ultimate" in found["S.hook_bending"].reason
    assert "material.ultimate" in found["S.hook_torsion"].reason
