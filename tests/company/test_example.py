"""examples/company, against values worked out here."""

import math
from pathlib import Path

import pytest

from mdspec.checking import check_file
from mdspec.cli import main

FOLDER = Path(__file__).parents[2] / "examples" / "company"
MIXER = str(FOLDER / "mixer.mds")


def test_the_mixer_takes_the_companys_sizes():
    result = check_file(MIXER).result
    found = {path: value.value for path, value in result.values.items()}
    assert (result.status, result.diagnostics) == ("pass", ())
    assert found["S1.diameter"] == pytest.approx(0.035)
    assert found["S1.seal_speed"] == pytest.approx(math.pi * 0.035 * 140 / 60)
    assert found["P1.breaking_torque"] == pytest.approx(0.67 * 500e6 * math.pi * 0.005**2 / 4 * 0.06)
    # Turns a minute, times the cube of the load in kN: XB 207 has 25.5 kN, and XB 307 has 33.2 kN.
    damage = 0.25 * 150 * 1.5**3 + 0.65 * 140 * 5.5**3 + 0.10 * 120 * 9**3
    assert 25.5 < (damage * 60 * 20000 / 1e6) ** (1 / 3) < 33.2
    assert found["B1.designation"] == "XB 307"


def test_more_power_moves_up_the_stock_list():
    found = check_file(MIXER, overrides={"Drive.power": "7.5 kW"}).result.values
    assert (found["S1.diameter"].value, found["B1.designation"].value) == (pytest.approx(0.04), "XB 308")


def test_every_file_checks_by_itself():
    assert main(["check", str(FOLDER)]) == 0


def test_the_sheets_are_in_the_reports_provenance(tmp_path):
    assert main(["report", MIXER, "-o", str(tmp_path / "mixer.md")]) == 0
    provenance = (tmp_path / "mixer.md").read_text(encoding="utf-8").rpartition("Provenance")[2]
    assert all(f"data/{name}.csv" in provenance for name in ("bars", "bearings", "spectrum", "steels"))
