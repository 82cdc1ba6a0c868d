"""What an engineer types in the first hour gets a hint that leads to the fix."""

import pytest
from support import errors, result, values

from mdspec.cli import main

LINE = "shaft_line L < length 1 m; diameter 40 mm; support A < at 0 >; support B < at 1 m >; {} >"
SLIPS = [
    (LINE.format("bearing C < at 0.5 m >"), "Did you mean `support` (Bearing)?"),
    (LINE.format("disc D < at 0.5 m; colour 3 >"), "`mdspec doc shaft_line.disc` lists the fields"),
    (LINE.format("torque 9 N*m; drive M < at 0; role input >"), "A fan, drum or crank is a `drive`"),
    (LINE.format("") + "\nlet R = L.A.reaction", "Did you mean `radial` ("),
    ("v_belt V < section A >", "Did you mean `profile` ("),
    ("section S < shape tube; wall 3 mm >", "Did you mean `thickness` ("),
    ("weld W < moment 5 N*m >", "Did you mean `moment_x` or `moment_y`?"),
    ("shaft S < material C45 >", "Did you mean `C45_N` or `C45_QT`?"),
    ("shaft S < material 42CrMo4 >", "Did you mean `EN_42CrMo4_QT`?"),
    ("shaft S < material 1045 >", "`AISI_1045_HR` or `AISI_1045_CD`"),
    ("shaft S < material A36 >", "Did you mean `ASTM_A36`?"),
    ("shaft S < material EN8 >", "`mdspec doc materials` lists the library's, or declare `material EN8 < … >`"),
    ("column C < length 1 m; material E295; section W6x9 >", "Declare it: `section W6x9 < … >`"),
    ("column C < length 1 m; material E295; ends fixed-free >", "Did you mean `fixed_free`?"),
    ("bolt B < thread 3/4-10 UNC >", 'write `"3/4-10 UNC"`'),
    ("bolt B < grade SAE 5 >", '`"SAE 5"`'),
    ("bolt B < grade SEA5 >", 'Did you mean `"SAE 5"`?'),
    ("gear_pair G < gear teeth 70 >", "`gear_teeth`"),
    ("band brake B < diameter 1 m >", "`band_brake`"),
    ("let drum dia = 1 m", "`drum_dia`"),
    ("let a = 6'", "`6 ft + 3 in`"),
    ('let a = 6.625"', "inches `in`"),
    ("let a = 8 ft 6 in", "Add feet and inches"),
    ("let a = Ø80 mm", "Leave out the sign for a diameter"),
    ("let a = 0.5 ton", "There are several tons"),
    ("let a = 2\nlet b = 1.25 x a", "A product is written with `*`"),
    ("band_brake B < diameter 1 m; inertia 0.9 kgm2 >", "Did you mean `kg*m^2`?"),
    ("let W = 5 kg\ncase T < W 125 % >", "`125 % * …`"),
    ("fit F < diameter 30 mm; type sliding >\nshaft S < diameter F >", "Name one of its values"),
    ("gear_pair G < torque 80 N*m; speed 30 rpm; pinion_teeth 18; gear_teeth 90; material C45_N >", "`hardness`"),
    ("bearing B < radial 1 kN; speed 6 rpm; life 200 h; bore 62 mm >", "`series bearing`"),
]


@pytest.mark.parametrize(("spec", "hint"), SLIPS)
def test_the_hint_leads_to_the_fix(spec, hint):
    assert hint in errors(spec)[0]


def test_a_guess_among_equals_is_no_fix_for_an_editor():
    assert result("shaft S < material C45 >").diagnostics[0].fix is None


def test_a_suggested_unit_fits_the_field():
    assert "Did you mean" not in errors("shaft S < torque 5 kgz >")[0]


def test_a_hyphen_in_a_kind_is_one_error():
    [error] = errors("v-belt V < count 2 >\nlet n = V.count")
    assert "`v_belt`" in error


def test_a36_has_its_specified_strengths():
    found = values("let y = ASTM_A36.yield / 1 ksi\nlet u = ASTM_A36.ultimate / 1 ksi")
    assert (found["y"], found["u"]) == pytest.approx((36, 58), abs=0.01)


def test_a_derived_size_that_fails_in_a_case_is_explained(tmp_path, capsys):
    spec = tmp_path / "s.mds"
    spec.write_text(
        "flat_belt K < power 2 kW; speed 1440 rpm; driver_diameter 200 mm; driven_diameter 400 mm; "
        'profile "A-2"; width 50 mm >\ncase T < K.power 4 kW >'
    )
    assert main(["check", str(spec)]) == 1
    assert "derived sizes follow the base design" in capsys.readouterr().out


def test_doc_describes_one_field_or_part(capsys):
    assert main(["doc", "shaft_line.gear.role"]) == 0
    assert capsys.readouterr().out.split()[0] == "role"
    assert main(["doc", "shaft_line.support"]) == 0
    page = capsys.readouterr().out
    assert "locating" in page and "mesh_angle" not in page
    assert main(["doc", "shaft.colour"]) == 2
    assert "`shaft` has no `colour`" in capsys.readouterr().err


def test_a_file_named_without_its_ending(tmp_path, capsys):
    assert main(["check", str(tmp_path / "jib")]) == 2
    assert "with its ending" in capsys.readouterr().out
