"""Sizing, load cases, requirements, waivers and expectations, on a rule that is simple enough to do in the head."""

import pytest
from support import checks, errors, result, sound, values, warnings

ROD = """
element rod <
  input force (F): force "Pull"
  input allowable (s): positive stress "Allowable stress" = 100 MPa
  input max_area: optional area "Room"
  input colour: optional text "Colour"
  size area (A): positive area "Section" from [10, 20, 30, 40] * 1 mm^2
  size sleeve: positive area "Sleeve" = F / s
  let min_area "Least section" = F / s
  let stress "Stress" = F / A
  check strength "It holds": stress <= s
  check room "It fits": A <= max_area
>
"""


def test_the_smallest_entry_that_passes_is_chosen():
    found = sound(ROD + "rod R < force 2500 N >")
    assert (found.values["R.area"].value, found.values["R.area"].origin) == (pytest.approx(30e-6), "sized")
    assert found.checks["R.strength"].utilisation == pytest.approx(2500 / 3000)
    assert found.elements["R"].sizes[0].rejected[-1].utilisation == pytest.approx(1.25)


def test_an_exact_fit_passes():
    assert values(ROD + "rod R < force 3 kN; area auto >")["R.area"] == pytest.approx(30e-6)


def test_a_given_size_is_verified():
    assert checks(ROD + "rod R < force 2500 N; area 20 mm^2 >")["R.strength"] == "fail"


def test_a_size_from_the_projects_own_series():
    assert values(ROD + "rod R < force 2500 N; area from [50, 26, 24] * 1 mm^2 >")["R.area"] == pytest.approx(26e-6)


def test_no_size_fails_and_blocks_what_depends_on_it():
    found = sound(ROD + "rod R < force 5 kN >\nrod Q < force 1 kN; max_area R.area >\nrequire X: R.area < 1 m^2")
    assert found.status == "fail"
    assert (found.checks["R.strength"].status, found.checks["R.strength"].utilisation) == ("fail", pytest.approx(1.25))
    assert {found.checks[path].status for path in ("Q.room", "Q.strength", "X")} == {"not_checked"}
    assert "R.area" not in found.values
    assert found.elements["Q"].verdict == "not_checked"


def test_a_size_passes_every_case_and_is_the_same_in_all():
    found = sound(ROD + "rod R < force 1 kN >\ncase Start < R.force 3.5 kN >\ncase Idle < R.force 0 >")
    assert found.values["R.area"].value == pytest.approx(40e-6)
    assert found.values["R.force"].value == 1000
    assert (found.checks["R.strength"].case, found.checks["R.strength"].utilisation) == ("Start", pytest.approx(0.875))
    assert found.elements["R"].sizes[0].needed_case == "Start"


def test_a_derived_size_is_held_in_a_case():
    text = ROD + "rod R < force 1 kN >\ncase Start < R.force 3 kN >\nrequire Same: R.sleeve == 10 mm^2"
    assert checks(text)["Same"] == "pass"


def test_a_case_may_scale_the_base_value():
    text = ROD + "let F = 1 kN\nrod R < force F >\ncase Twice < F 2 * F >\ncase Thrice < R < force 3 * R.force > >"
    by_case = sound(text).checks["R.strength"].by_case
    assert [usage for _, _, usage in by_case] == pytest.approx([1 / 3, 2 / 3, 1])


def test_a_case_that_gives_the_size_takes_no_part_in_choosing_it():
    found = sound(ROD + "rod R < force 1 kN >\ncase Worn < R.area 5 mm^2 >")
    assert (found.values["R.area"].value, found.checks["R.strength"].status) == (pytest.approx(10e-6), "fail")


def test_a_case_that_changes_nothing_is_a_warning():
    assert "nothing uses it" in warnings(ROD + 'rod R < force 1 kN >\ncase C < R.colour "red" >')[0]


def test_a_requirement_holds_in_every_case():
    check = sound("let a = 1 mm\ncase Big < a 3 mm >\nrequire R1: 0.5 mm <= a <= 2 mm").checks["R1"]
    assert (check.status, check.case, check.utilisation) == ("fail", "Big", pytest.approx(1.5))


def test_a_requirement_on_a_value_that_does_not_exist_is_an_error():
    assert "`R.max_area`" in errors(ROD + "rod R < force 1 kN >\nrequire X: R.max_area > 0")[0]


def test_a_field_whose_value_does_not_exist_gets_no_default():
    text = ROD + "rod R < force 1 kN >\nrod Q < force 1 kN; allowable 1 N / R.max_area >"
    assert "does not exist" in errors(text)[0]


def test_a_waived_check_is_never_passed_and_takes_no_part_in_sizing():
    found = sound(ROD + 'rod R < force 2500 N; max_area 20 mm^2 >\nwaive R.room "Agreed"')
    assert (found.status, found.checks["R.room"].status, found.elements["R"].verdict) == ("pass", "waived", "waived")
    assert found.values["R.area"].value == pytest.approx(30e-6)


def test_a_size_that_only_waived_checks_decide_is_an_error():
    assert "No check decides" in errors(ROD + 'rod R < force 1 kN >\nwaive R.strength "Why not"')[0]


def test_a_waiver_that_waives_nothing_is_a_warning():
    assert "waives nothing" in warnings(ROD + 'rod R < force 1 kN; area 1 cm^2 >\nwaive R.strength "Old"')[0]


@pytest.mark.parametrize(
    ("expectation", "status"),
    [
        ("R.stress = 100.09 MPa", "pass"),
        ("R.stress = 100.2 MPa", "fail"),
        ("R.stress = 101 MPa within 1 %", "pass"),
        ("R.stress = 103 MPa within 2 MPa", "fail"),
        ("R.max_area = 1 mm^2", "fail"),
    ],
)
def test_expectations(expectation, status):
    assert sound(f"{ROD}rod R < force 1 kN >\nexpect {expectation}").status == status


def test_no_silent_gaps():
    found = sound(ROD + 'rod R < force 1 kN; colour "red" >')
    assert [value.path for value in found.elements["R"].assumptions] == ["R.allowable"]
    assert (found.checks["R.room"].status, found.checks["R.room"].reason) == ("not_checked", "give `max_area`")
    assert [d.code for d in found.diagnostics] == ["unused-field"]


def test_an_element_with_nothing_to_check_is_calculated():
    assert sound("element e < let x = 1 >\ne E < >").elements["E"].verdict == "calculated"


def test_declarations_depend_on_each_other_value_by_value():
    text = ROD + "rod R < force 1 kN; max_area 2 * Q.min_area >\nrod Q < force R.force * 2; max_area R.area * 3 >"
    assert values(text)["Q.area"] == pytest.approx(20e-6)


def test_a_size_that_feeds_its_own_check_is_a_cycle():
    (message,) = errors(ROD + "rod R < force Q.force >\nrod Q < force R.area * 1 MPa >")
    assert "depends on itself" in message and "R.area" in message and "Q.force" in message


def test_tolerances_are_kept_and_the_nominal_value_is_checked():
    assert values(ROD + "rod R < force 1 kN ± 50 %; allowable 100 MPa +- 5 MPa uniform >")["R.area"] == pytest.approx(
        1e-5
    )


def test_the_projects_material_and_rule_replace_the_librarys():
    text = "material C45_QT < yield 1 MPa >\nelement shaft < let x = 1 >\nshaft S < >\nlet y = C45_QT.yield"
    found = sound(text)
    assert (found.values["y"].value, found.elements["S"].library_rule) == (1e6, False)


def test_library_rules_go_on_using_each_other():
    text = "series bar_diameters = [1 m]\nelement fatigue < let x = 1 >\nshaft S < torque 600 N*m; keyway yes >"
    assert values(text)["S.diameter"] == pytest.approx(0.043)


def test_overrides_yield_to_a_case():
    found = result(ROD + "rod R < force 1 kN >\ncase C < R.force 2 kN >", {"R.force": "1.5 kN"})
    assert [usage for _, _, usage in found.checks["R.strength"].by_case] == pytest.approx([0.75, 1])


@pytest.mark.parametrize(
    "formula", ["1 / 0", "0 / 0", "sqrt(-1)", "(-8)^0.5", "9^9^9", "ln(0)", "infinity - infinity", "1e99^3 * 1e99"]
)
def test_no_check_passes_on_a_number_that_is_none(formula):
    assert result(f"require R: not ({formula} > 1)").status == "error"
