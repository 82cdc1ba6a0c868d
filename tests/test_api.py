import pint
import pytest

import mdspec

ONE_LINE = "shaft S1 < torque 600 N*m; keyway yes >"


def test_results_are_quantities():
    result = mdspec.check_text(ONE_LINE)
    assert result.passed
    assert result["S1.diameter"].to("inch").magnitude == pytest.approx(43 / 25.4)
    assert result["S1.keyway"] is True
    assert result.checks["S1.strength"].utilisation == pytest.approx(0.961, abs=5e-4)
    assert result.values["S1.torque"].to("kN*m").magnitude == pytest.approx(0.6)


def test_overrides_as_text_or_as_quantities_of_any_registry():
    theirs = pint.UnitRegistry()
    own = mdspec.check_text(ONE_LINE)["S1.torque"] * 2
    for torque in ("1.2 kN*m", own, theirs.Quantity(1.2, "kN*m")):
        assert mdspec.check_text(ONE_LINE, overrides={"S1.torque": torque})["S1.diameter"].magnitude == 54
    result = mdspec.check_text(ONE_LINE, overrides={"S1.speed": theirs.Quantity(300, "rpm"), "S1.keyway": False})
    assert result["S1.power"].to("kW").magnitude == pytest.approx(18.85, abs=0.005)


def test_an_override_with_no_unit_is_an_error():
    with pytest.raises(mdspec.SpecError, match="no unit") as caught:
        mdspec.check_text(ONE_LINE, overrides={"S1.torque": 600})
    assert [diagnostic.code for diagnostic in caught.value.diagnostics] == ["missing-unit"]


def test_a_failing_design_is_a_result_and_is_false():
    assert not mdspec.check_text(ONE_LINE, overrides={"S1.diameter": "40 mm"})


def test_a_file_and_its_report(tmp_path):
    (tmp_path / "s.mds").write_text(ONE_LINE)
    result = mdspec.check_file(tmp_path / "s.mds")
    result.write_report(tmp_path / "s.html")
    assert b"42.43" in (tmp_path / "s.html").read_bytes() == result.render_report("html")


def test_a_misspelled_path():
    with pytest.raises(KeyError, match=r"did you mean S1\.diameter"):
        mdspec.check_text(ONE_LINE)["S1.diamter"]
