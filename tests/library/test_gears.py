import pytest
from support import errors, values, warnings

LOAD = "power 2 kW; speed 900 rpm"
SPUR = f"gear_pair G < {LOAD}; pinion_teeth 20; gear_teeth 50"
SIZED = f"{SPUR}; module 3 mm; width 36 mm"
BEVEL = f"bevel_pair G < {LOAD}; pinion_teeth 20; gear_teeth 40; module 4 mm"
WORM = f"worm_pair G < {LOAD}; module 5 mm"
PLANETARY = f"planetary G < {LOAD}; sun_teeth 24"
TEETH = "pinion_teeth 20; gear_teeth 50; module 3 mm; width 36 mm"


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (f"gear_pair G < power 2 kW; {TEETH}", "load is incomplete"),
        (f"gear_pair G < torque 20 N*m; speed 0 rpm; {TEETH}", "must turn"),
        (f"gear_pair G < torque -20 N*m; speed 900 rpm; {TEETH}", "magnitude"),
        (f"gear_pair G < {LOAD}; pinion_teeth 50; gear_teeth 20; module 3 mm; width 36 mm", "step_up"),
        (f"gear_pair G < {LOAD}; type internal; pinion_teeth 18; gear_teeth 30; module 3 mm", "base circle"),
        (f"gear_pair G < {LOAD}; type internal; pinion_teeth 40; gear_teeth 40; module 3 mm", "more teeth"),
        (f"gear_pair G < {LOAD}; method lewis; pinion_teeth 11; gear_teeth 11; module 3 mm", "starts at 12"),
        (SPUR, "no strength to choose the module by"),
        (f"{SPUR}; treatment carburized; offset_ratio 0.8", "overhung"),
        (f"{SPUR}; treatment carburized; module 2 mm; width 90 mm", "give the `load_factor`"),
        (f"{SIZED}; diametral_pitch 8 /in", "diametral_pitch"),
        (f"{SIZED}; pressure_angle 30 deg", "14.5 to 25"),
        (f"{SIZED}; helix_angle 50 deg", "0 to 45"),
        (f"{SIZED}; efficiency 98", "cannot exceed 100 %"),
        (f"{SIZED}; quality 12", "5 to 11"),
        (f"{SIZED}; reliability 100 %", "99.99 %"),
        (f"{SIZED}; dynamic_factor 0.7", "at least 1"),
        (f"{SIZED}; life 100 h; pinion_cycles 1e6", "pinion_cycles"),
        (f"{SIZED}; treatment induction; grade 3", "has no grade 3"),
        (f"{SIZED}; tool_radius 1", "tip radius"),
        (f"{SIZED}; method lewis; pressure_angle 25 deg", "pinion_form_factor"),
        (f"{BEVEL}; shaft_angle 120 deg", "at most 90"),
        (f"{BEVEL}; width 100 mm", "apex"),
        (f"{BEVEL}; shaft_angle 60 deg; treatment carburized", "Give `pinion_bending_geometry`"),
        (f"{WORM}; gear_teeth 120", "up to 100"),
        (f"{WORM}; gear_teeth 24; starts 8", "above 3"),
        (f"{WORM}; gear_teeth 40; pressure_angle 22 deg", "14.5, 20, 25 or 30"),
        (f"{WORM}; gear_teeth 40; worm_diameter 10 mm", "no core"),
        (f"{WORM}; gear_teeth 40; friction 12", "cannot turn"),
        (f"{PLANETARY}; ring_teeth 24", "more teeth than the sun"),
        (f"{PLANETARY}; ring_teeth 72; driver ring", "cannot also be the fixed"),
        (f"{PLANETARY}; ring_teeth 72; count 1", "two planets"),
        (f"gear_train G < {LOAD}", "at least one stage"),
        (f"gear_train G < {LOAD}; stage < driver_teeth 20 >", "driven_teeth"),
        (f"gear_train G < {LOAD}; speed_tolerance 2 %; stage < ratio 2 >", "needs a `target_speed`"),
    ],
)
def test_bad_input_is_refused(spec, message):
    assert any(message in error for error in errors(f"{spec} >"))


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (f"{SPUR}; module 3 mm; width 20 mm", "3π to 5π"),
        (f"{SPUR}; module 3 mm", "No strength is checked"),
        (f"gear_pair G < {LOAD}; pinion_teeth 20; gear_teeth 150; module 3 mm; width 36 mm", "above 7"),
        (f"{SIZED}; helix_angle 8 deg", "rated as spur"),
        (f"{SIZED}; pinion_cycles 2e10", "end at 1e10"),
        (f"{SIZED}; material < hardness 120 >", "below 150 HB"),
        (f"{SIZED}; treatment nitrided; material < hardness 400 >", "only up to 350"),
        (f"{SIZED}; treatment carburized; gear_material EN_GJL_250", "give `gear_bending_strength`"),
        (f"{SIZED}; gear_rim 2 mm", "rim factor is extrapolated"),
        (f"{SPUR}; method lewis; pinion_allowable_bending 80 MPa", "may be too small"),
        (f"{SPUR}; treatment carburized; gear_treatment through", "may be too small"),
        (f"{SIZED}; tool_radius 0.55", "too narrow"),
        (f"{BEVEL}; width 42 mm", "10 modules"),
        ("bevel_pair G < power 2 kW; speed 3000 rpm; pinion_teeth 20; gear_teeth 40; module 4 mm", "spiral"),
        (f"{WORM}; gear_teeth 40; diameter_quotient 6", "slender"),
        (f"{WORM}; gear_teeth 40; diameter_quotient 20", "thick"),
        (f"planetary G < {LOAD}; sun_teeth 15; ring_teeth 75", "undercut"),
        (f"{PLANETARY}; ring_teeth 60", "foul the ring"),
    ],
)
def test_unusual_input_is_warned_of(spec, message):
    assert any(message in warning for warning in warnings(f"{spec} >"))


@pytest.mark.parametrize(
    ("pinion", "gear", "member", "factor"),
    [
        (21, 21, "pinion", 0.3258),
        (55, 55, "pinion", 0.4275),
        (135, 135, "gear", 0.4854),
        (18, 72, "pinion", 0.3265),
        (18, 72, "gear", 0.4052),
    ],
)
def test_bending_geometry_of_spur_teeth(pinion, gear, member, factor):
    found = values(f"gear_pair G < {LOAD}; pinion_teeth {pinion}; gear_teeth {gear}; module 3 mm; width 36 mm >")
    assert found[f"G.{member}_bending_geometry"] == pytest.approx(factor, abs=1e-4)


@pytest.mark.parametrize(
    "fields",
    [
        f"gear_pair G < {TEETH}; treatment carburized",
        "bevel_pair G < pinion_teeth 20; gear_teeth 40; treatment carburized",
        "worm_pair G < gear_teeth 40",
        "planetary G < sun_teeth 24; ring_teeth 72",
    ],
)
def test_an_idling_drive_is_no_error(fields):
    assert errors(f"{fields}; power 0 kW; speed 900 rpm >") == []


@pytest.mark.parametrize("teeth", [1, 3, 5, 8])
def test_a_pinion_of_very_few_teeth_is_no_error(teeth):
    spec = f"gear_pair G < {LOAD}; pinion_teeth {teeth}; gear_teeth 50; module 3 mm; width 30 mm >"
    assert errors(spec) == []


def test_a_bronze_gear_is_not_given_the_strength_of_steel():
    found = values(f"{SIZED}; material < hardness 300 >; gear_material CuSn11P_C >")
    assert "G.pinion_bending_safety" in found
    assert "G.gear_bending_safety" not in found
