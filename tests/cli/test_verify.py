import json

import pytest

from mdspec import verification
from mdspec.cli import main

# 10 kW at 100 rad/s is 100 N*m, and 16 T / (pi d^3) is 63.66 MPa at 20 mm.
SPEC = "shaft S < power 10 kW; speed 100 rad/s; diameter 20 mm; allowable_shear 40 MPa >\n"
GOOD = f"# Verdict: fail\n# Failing checks: S.strength\n{SPEC}expect S.torque = 100 N*m\n"


@pytest.fixture
def shipped(tmp_path, monkeypatch):
    monkeypatch.setattr(verification, "shipped_folder", lambda: tmp_path)
    (tmp_path / "derived.mds").write_text("# Source: constructed.\n" + GOOD)
    (tmp_path / "printed.mds").write_text("# Source: a book. Printed: 100 N*m.\n" + GOOD)
    return tmp_path


def test_counts_by_kind(shipped, capsys):
    assert main(["verify", "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["total"] == found["kinds"]["shaft"] == {"cases": 2, "agree": 2, "published": 1}
    assert found["kinds"]["key"] == {"cases": 0, "agree": 0, "published": 0}
    assert found["cases"][1] == {"path": "printed.mds", "kinds": ["shaft"], "basis": "published", "disagreements": []}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("= 100 N*m", "= 101 N*m", "Expected S.torque = 101 N*m, but it is 100 N·m."),
        ("Verdict: fail", "Verdict: pass", "The verdict is fail, and should be pass."),
        ("S.strength", "S.twist", "The failing checks are S.strength, and should be S.twist."),
        ("# Verdict: fail", "", "Its header has no `# Verdict"),
        ("expect S.torque = 100 N*m", "", "It pins no result."),
        ("S.torque = 100 N*m", "S.power = 10 kW", "It pins S.power, which it gives itself."),
        ("20 mm", "20 kg", "Error: "),
    ],
)
def test_a_case_that_disagrees(shipped, capsys, old, new, message):
    (shipped / "printed.mds").write_text("# Printed: 100 N*m.\n" + GOOD.replace(old, new))
    assert main(["verify"]) == 1
    text = capsys.readouterr().out
    assert f"printed.mds\n  {message}" in text
    assert ["All", "cases", "2", "1", "0"] in [line.split() for line in text.splitlines()]
    assert text.endswith("FAIL  1 of 2 cases agree\n")


def test_own_cases(shipped, capsys):
    assert main(["verify", str(shipped / "derived.mds")]) == 0
    assert "1 of 1 cases agree" in capsys.readouterr().out
    assert main(["verify", str(shipped / "none")]) == 2


def test_no_cases_is_no_pass(tmp_path, monkeypatch):
    monkeypatch.setattr(verification, "shipped_folder", lambda: tmp_path)
    assert main(["verify"]) == 2
