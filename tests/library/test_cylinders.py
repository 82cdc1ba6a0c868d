import pytest
from support import checks, errors, values, warnings

STEEL = "material Steel < yield 355 MPa; modulus 210 GPa >\n"
TUBE = "cylinder C < material Steel; bore 100 mm; "
HEAD = "end_cover C < material Steel; bore 1 m; "
WALL = "compound_cylinder C < material Steel; pressure 10 MPa; "
FIT = "press_fit C < material Steel; diameter 40 mm; "
HUB = FIT + "hub_diameter 80 mm; length 40 mm; "


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (TUBE + "thickness 5 mm >", "at least one load"),
        (TUBE + "pressure 1 MPa; diameter 90 mm >", "bore must be less"),
        (TUBE + "pressure 1 MPa; diameter 120 mm; thickness 5 mm >", "disagree"),
        ("cylinder C < material Steel; pressure 1 MPa; diameter 20 mm; thickness 10 mm >", "leaves no bore"),
        (TUBE + "pressure 1 MPa; thickness 2 mm; corrosion 2 mm >", "exceed the corrosion"),
        (TUBE + "pressure 1 MPa; joint_efficiency 1.1 >", "cannot exceed 1"),
        (TUBE + "load < pressure -1 bar > >", "must not be negative"),
        (TUBE + "pressure 1 MPa; at_radius 70 mm >", "must lie in the wall"),
        (TUBE + "pressure 80 MPa; method asme >", "beyond the range"),
        (TUBE + "pressure 1 MPa; method asme; torque 1 N*m >", "no load but the pressure"),
        (TUBE + "pressure 1 MPa; type sphere; axial 1 N >", "sphere takes no load"),
        (TUBE + "pressure 1 MPa; type sphere; method autofrettage >", "not a sphere"),
        (TUBE + "speed 100 rpm; ends open >", "density"),
        ("cylinder C < bore 100 mm; pressure 1 MPa >", "To choose the thickness"),
        ("cylinder C < bore 100 mm; external_pressure 1 MPa; allowable_tension 99 MPa >", "modulus"),
        ("cylinder C < bore 100 mm; pressure 1 MPa; allowable_tension 99 MPa; criterion saint_venant >", "poisson"),
        (HEAD + "type flat; thickness 9 mm >", "Give the pressure"),
        (HEAD + "type ellipsoidal; pressure 120 MPa >", "beyond the range"),
        (HEAD + "type flat; pressure 1 MPa; bolt_force 100 kN; gasket_arm 20 mm >", "cover lifts"),
        (HEAD + "type ellipsoidal; pressure 1 MPa; bolt_force 1 MN; gasket_arm 20 mm >", "Only a flat cover"),
        (HEAD + "type torispherical; pressure 1 MPa; crown_radius 400 mm >", "at least half"),
        (WALL + "bore 100 mm; diameter 100 mm >", "bore must be less"),
        (WALL + "bore 100 mm; diameter 200 mm; interface_diameter 200 mm >", "must lie between"),
        ("compound_cylinder C < pressure 1 MPa; bore 1 m; diameter 2 m; interference 1 mm >", "modulus"),
        (HUB + "hub_material < yield 200 MPa >; interference 20 um >", "modulus"),
        (FIT + "hub_diameter 40 mm; length 40 mm >", "must exceed"),
        (HUB + "bore 40 mm >", "bore must be less"),
        (HUB + "interference_min 30 um; interference_max 20 um >", "cannot exceed"),
        (HUB + "hub_material < modulus 70 GPa >; temperature 80 degC >", "expansion"),
    ],
)
def test_bad_input_is_an_error_in_the_elements_words(spec, message):
    found = errors(STEEL + spec)
    assert found
    assert all(message in each.replace("`", "") for each in found)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (TUBE + "pressure 1 MPa; thickness 8 mm; method thin >", "over 7 %"),
        (TUBE + "pressure 1 MPa; method asme >", "often lower"),
        (TUBE + "pressure 1 bar; thickness 0.1 mm >", "1/500"),
        (TUBE + "axial -1 kN; thickness 1 mm >", "buckle locally"),
        (TUBE + "pressure 1 MPa; speed 100 rpm >", "Spin is not counted"),
        (TUBE + "pressure 100 MPa >", "No wall is thick enough"),
        (TUBE + "load < pressure_min 0 MPa; pressure_max 1 MPa > >", "fatigue"),
        (HEAD + "type flat; pressure 1 MPa >", "taken as welded"),
        (HEAD + "type torispherical; pressure 1 MPa; knuckle_radius 30 mm >", "below 6 %"),
        (HEAD + "type torispherical; pressure 1 MPa; crown_radius 2 m >", "exceeds the outer"),
        (HEAD + "type ellipsoidal; pressure 1 bar >", "knuckle may buckle"),
        (HUB + "speed 3000 rpm >", "density"),
        (FIT + "hub_diameter 80 mm; length 70 mm >", "uneven"),
    ],
)
def test_warnings(spec, message):
    assert [each for each in warnings(STEEL + spec) if message in each.replace("`", "")]


@pytest.mark.parametrize(
    ("spec", "result"),
    [
        (TUBE + "pressure 0 MPa >", "equivalent_stress"),
        (HEAD + "type hemispherical; pressure 0 MPa >", "equivalent_stress"),
        ("compound_cylinder C < material Steel; pressure 0 MPa; bore 1 m; diameter 2 m >", "jacket_stress"),
        (HUB + "interference 20 um >", "required_pressure"),
    ],
)
def test_a_zero_load_is_valid(spec, result):
    assert errors(STEEL + spec) == []
    assert values(STEEL + spec)[f"C.{result}"] == 0


def test_stresses_under_outside_pressure_need_no_material_but_a_verdict_does():
    spec = "cylinder C < bore 100 mm; diameter 200 mm; external_pressure 10 MPa"
    assert values(spec + " >")["C.hoop_stress"] == pytest.approx(-2 * 10e6 * 4 / 3)
    assert checks(spec + " >")["C.collapse"] == "not_checked"
    assert "modulus" in errors(spec + "; allowable_tension 100 MPa >")[0]


def test_a_fit_of_one_material_reports_its_allowable_and_skips_heating_without_an_expansion():
    spec = """press_fit F < diameter 50 mm; hub_diameter 90 mm; length 50 mm; interference 30 um
      material < yield 420 MPa; modulus 200 GPa >; max_temperature 200 degC >"""
    assert values(spec)["F.allowable_tension"] == pytest.approx(420e6 / 1.2)
    assert checks(spec)["F.heating"] == "not_checked"
