import pytest
from pytest import approx
from support import checks, errors, values, warnings

STEEL = "material Steel < yield 355 MPa; modulus 210 GPa; expansion 12e-6 /K >\n"
PLATE = "section < shape rectangle; width 10 mm; height 10 mm >"
STRUT = "column C < length 1 m; material Steel; "
FRAME = """truss T < joint A < x 0 m; y 0 m >; joint B < x 2 m; y 0 m >; joint C < x 1 m; y 1 m >
  support < joint A; type pin >; member < from A; to C >; member < from B; to C >; force < joint C; y -1 kN >
"""
RIGID = FRAME + "support < joint B; type pin >\n"


def polygon(*corners):
    return "section S < shape polygon; " + "; ".join(f"vertex < z {z} mm; y {y} mm >" for z, y in corners) + " >"


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("section S < shape rectangle; width 10 mm >", "needs a width and a height"),
        ("section S < shape round; diameter 20 mm; bore 10 mm >", "Only a tube has a bore"),
        ("section S < shape rectangle; width 9 mm; height 9 mm; thickness 1 mm >", "takes no thickness"),
        ("section S < shape tube; diameter 20 mm; bore 20 mm >", "less than its diameter"),
        ("section S < shape tube; diameter 20 mm; thickness 10 mm >", "leaves no bore"),
        ("section S < shape box; width 20 mm; height 50 mm; thickness 10 mm >", "no hollow"),
        ("section S < shape i_beam; width 50 mm; height 20 mm; thickness 10 mm >", "no room"),
        ("section S < shape tee; width 50 mm; height 50 mm >", "needs a thickness"),
        (polygon((0, 0), (1, 1)), "three vertex"),
        (polygon((0, 0), (1, 1), (2, 2)), "no area"),
        (polygon((0, 0), (2, 2), (2, 0), (0, 2)), "crosses itself"),
        (f"section S < shape composite; part < {PLATE} >; part < {PLATE}; y 5 mm > >", "overlap"),
        (f"section S < shape composite; part < {PLATE} >; part < {PLATE}; y 5 mm; hole yes > >", "hole lies outside"),
        (f"section S < shape composite; part < {PLATE} >; part < {PLATE}; hole yes > >", "leave no area"),
        ("bar B < axial 1 kN; diameter 10 mm; bore 10 mm >", "bore must be less"),
        ("bar B < axial 1 kN; bore_ratio 1; material Steel >", "less than 1"),
        ("bar B < axial 1 kN; area 10 mm^2; net_area 11 mm^2 >", "cannot exceed"),
        ("bar B < axial 1 kN; diameter 10 mm; bore 5 mm; end_diameter 8 mm >", "solid cone"),
        ("bar B < axial 1 kN; diameter 10 mm; material Steel; max_deflection 1 mm >", "length"),
        ("bar B < axial 1 kN; diameter 10 mm; length 1 m; max_deflection 1 mm >", "modulus"),
        ("bar B < area 1 mm^2; ends fixed_fixed; temperature_change 9 K; material < modulus 1 GPa > >", "expansion"),
        (
            "bar B < axial 1 N; area 1 mm^2; length 1 m; material Steel; ends fixed_fixed; drop_height 1 m >",
            "fixed_free",
        ),
        ("bar B < axial 1 kN; length 2 m; segment < length 1 m; area 9 mm^2 > >", "sum of the segments"),
        ("bar B < axial 1 kN; net_area 5 mm^2; segment < area 9 mm^2 > >", "belongs to its segment"),
        ("bar B < type parallel; material Steel; segment < area 9 mm^2; force 1 N > >", "no force of its own"),
        ("torsion_bar T < power 1 kW; diameter 10 mm >", "needs a speed"),
        ("torsion_bar T < torque 1 N*m; diameter 10 mm; material Steel; max_twist 1 deg >", "length"),
        ("torsion_bar T < torque 1 N*m; diameter 10 mm; material Steel; gauge_diameters 20 >", "need a max_twist"),
        (
            "torsion_bar T < allowable_shear 9 MPa; section < shape triangle; width 9 mm; height 9 mm > >",
            "torsion_modulus",
        ),
        (
            "curved_beam H < inner_radius 50 mm; section < shape angle; width 30 mm; height 30 mm; thickness 3 mm > >",
            "symmetric",
        ),
        ("curved_beam H < inner_radius 50 mm; section < shape custom; area 9 mm^2; height 3 mm > >", "outline"),
        ("curved_beam H < inner_radius 50 mm; section < shape round; diameter 9 mm; area 60 mm^2 > >", "outline"),
        ("curved_beam H < inner_radius 50 mm; diameter 9 mm; axial 1 kN >", "goes with a moment"),
        (STRUT + "diameter 20 mm; ends pinned_pinned; axial 1 kN >", "compressive load"),
        (STRUT + "ends pinned_pinned >", "Give a section or a diameter"),
        (STRUT + "diameter 20 mm; ends pinned_pinned; braced_length 2 m >", "cannot exceed"),
        (STRUT + "diameter 20 mm; ends pinned_pinned; method euler; eccentricity 1 mm >", "Only the secant"),
        (STRUT + "diameter 20 mm; ends pinned_pinned; method secant >", "needs an eccentricity"),
        (STRUT + "diameter 20 mm; ends fixed_fixed; eccentricity 1 mm >", "holds only for"),
        (FRAME + "support < joint B; type roller > >", "joint B is free to move"),
        (RIGID + "joint D < x 5 m; y 5 m > >", "No member meets"),
        (RIGID + "material Steel; area 9 mm^2; member < from C; to C > >", "no length"),
        (RIGID + "area 9 mm^2; member < from A; to B > >", "modulus"),
        (RIGID + "support < joint B; type roller >; material Steel; area 9 mm^2 >", "more than one support"),
    ],
)
def test_bad_input_is_an_error_in_the_elements_words(spec, message):
    found = errors(STEEL + spec)
    assert found
    assert all(message in each.replace("`", "") for each in found)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("bar B < axial 40 kN; area 100 mm^2; material Steel >", "not elastic"),
        ("bar B < axial 1 kN; diameter 40 mm; end_diameter 10 mm; length 50 mm >", "taper"),
        ("bar B < load < axial_min -1 kN; axial_max 2 kN >; area 100 mm^2 >", "other end"),
        ("bar B < load < force 2 kN >; area 100 mm^2 >", "no axial force"),
        ("torsion_bar T < torque 1 N*m; diameter 100 mm; bore 98 mm >", "may buckle"),
        ("torsion_bar T < torque 1 N*m; section < shape box; width 20 mm; height 20 mm; thickness 5 mm > >", "rough"),
        ("curved_beam H < inner_radius 1 mm; diameter 20 mm; force 1 N >", "so tight"),
        (STRUT + "diameter 10 mm; ends pinned_pinned >", "over 200"),
        (STRUT + "diameter 80 mm; ends pinned_pinned; method euler >", "unsafe"),
        (
            STRUT + "ends pinned_pinned; section < shape angle; width 50 mm; height 50 mm; thickness 4 mm > >",
            "open thin",
        ),
    ],
)
def test_warnings(spec, message):
    assert [each for each in warnings(STEEL + spec) if message in each.replace("`", "")]


@pytest.mark.parametrize(
    ("spec", "result"),
    [
        ("bar M < axial 0 N; diameter 9 mm; length 1 m; material Steel; drop_height 1 m >", "axial_stress"),
        ("torsion_bar M < torque 0 N*m; diameter 9 mm; length 1 m; material Steel; max_twist 1 deg >", "twist"),
        ("curved_beam M < force 0 N; diameter 9 mm; inner_radius 9 mm; material Steel >", "inner_stress"),
        (
            "column M < force 0 N; diameter 30 mm; length 1 m; ends fixed_free; eccentricity 0 m; material Steel >",
            "peak_stress",
        ),
    ],
)
def test_a_zero_load_is_valid(spec, result):
    assert errors(STEEL + spec) == []
    assert values(STEEL + spec)[f"M.{result}"] == 0


def test_nothing_is_sized_without_a_check():
    found = values("bar B < axial 1 kN >")
    assert found["B.reaction"] == approx(-1000)
    assert "B.diameter" not in found


def test_a_bore_without_a_diameter_runs_through_the_segments():
    found = values("bar B < axial 1 kN; bore 6 mm; segment S < diameter 10 mm > >")
    assert found["B.S.area"] == approx(50.265e-6, rel=1e-4)


@pytest.mark.parametrize(("force", "status"), [("1 N", "not_checked"), ("1 kN", "fail")])
def test_a_strut_of_unknown_strength_still_fails_above_eulers_load(force, status):
    rod = "diameter 5 mm; material < modulus 210 GPa >"
    assert checks(f"column C < force {force}; length 1 m; ends pinned_pinned; {rod} >")["C.buckling"] == status
    assert checks(RIGID.replace("1 kN", force) + rod + " >")["T.buckling"] == status
