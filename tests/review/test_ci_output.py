import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from mdspec.cli import cores, watching

FAILING = """\
# One shaft is too thin.
shaft S1 < torque 600 N*m; diameter 20 mm; allowable_shear 40 MPa >
shaft S2 < torque 600 N*m; diameter 20 mm; allowable_shear 40 MPa >
waive S2.strength "100 % <tested> \x1b & größe"
require R1: S1.diameter <= 30 mm
expect S1.torque = 1 N*m
"""
WARNED = 'require R: 1 < 2\nwaive R "Idle"\n'


@pytest.fixture
def specs(project):
    project.write("a, b.mds", FAILING)
    project.write("broken.mds", "\nlet x = 1 m + 1 s")
    project.write("warned.mds", WARNED)
    return project


def test_sarif(specs):
    run = specs.run("check", ".", "--format", "sarif")
    log = json.loads(run.out)
    assert (run.status, log["version"]) == (2, "2.1.0")
    (only,) = log["runs"]
    found = []
    for result in only["results"]:
        assert only["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == result["ruleId"]
        place = result["locations"][0]["physicalLocation"]
        found.append((result["level"], place["artifactLocation"]["uri"], place["region"]["startLine"]))
    spec = "a%2C%20b.mds"
    assert found == [
        ("error", spec, 2),
        ("note", spec, 3),
        ("error", spec, 6),
        ("error", "broken.mds", 2),
        ("warning", "warned.mds", 2),
    ]


def test_junit(specs):
    run = specs.run("check", ".", "--format", "junit")
    root = ElementTree.fromstring(run.out.encode("ascii"))
    outcomes = {case.get("name"): case[0].tag for case in root[0] if len(case)}
    assert outcomes == {
        "S1.strength": "failure",
        "S1.twist": "skipped",
        "S2.strength": "skipped",
        "S2.twist": "skipped",
        "R1": "system-out",
        "S1.torque = 1 N*m": "failure",
    }
    assert [root.get(name) for name in ("tests", "failures", "errors", "skipped")] == ["8", "2", "1", "3"]
    assert root[0][0].get("line") == "2"
    assert "<tested>" in root.find(".//testcase[@name='S2.strength']/skipped").get("message")


def test_github(specs, monkeypatch):
    monkeypatch.setenv("GITHUB_WORKSPACE", str(Path.cwd().parent))
    lines = specs.run("check", "a, b.mds", "--format", "github").out.splitlines()
    assert lines[0].startswith("::error file=project/a%2C b.mds,line=2,col=7,title=mdspec S1.strength::S1.strength")
    assert "382.0 MPa > 40 MPa; utilisation 9.55" in lines[0]
    assert lines[1].startswith("::notice ")
    assert "100 %25 <tested> \ufffd" in lines[1]
    assert lines[-1].startswith("FAILED")


def test_a_text_cannot_start_a_workflow_command(project):
    project.write("a.mds", 'require R """One\n::warning::two""": 2 < 1')
    assert len(project.run("check", "a.mds", "--format", "github").out.splitlines()) == 2


@pytest.mark.parametrize(
    ("format", "sign"),
    [("text", "FAILED"), ("json", '"fail"'), ("sarif", '"error"'), ("junit", "<failure"), ("github", "::error")],
)
def test_strict_makes_a_warning_fail(specs, format, sign):
    for flags, status in (([], 0), (["--strict"], 1)):
        run = specs.run("check", "warned.mds", "--format", format, *flags)
        assert (run.status, sign in run.out) == (status, bool(status))


def test_watch_sees_used_and_new_files(project, monkeypatch):
    project.write("limit.mds", "let limit = 2")
    project.write("specs/a.mds", 'use "../limit.mds"\nrequire R: 1 < limit')
    saves = [("other.mds", ""), ("limit.mds", "let limit = 0.5"), ("specs/b.mds", "let = ")]

    def sleep(seconds):
        if seconds == watching.PAUSE:
            if not saves:
                raise KeyboardInterrupt
            project.write(*saves.pop(0))

    monkeypatch.setattr(watching.time, "sleep", sleep)
    run = project.run("check", "specs", "--watch")
    verdicts = [line.split()[0] for line in run.out.splitlines() if line.startswith(("PASSED", "FAILED", "ERROR"))]
    assert (run.status, verdicts) == (130, ["PASSED", "FAILED", "FAILED", "ERROR"])


@pytest.mark.parametrize(("format", "forks"), [("text", True), ("junit", True), ("sarif", False)])
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_all_cores_give_the_same_output(specs, monkeypatch, format, forks):
    for number in range(8):
        specs.write(f"n{number}.mds", f"require R: {number} < 4")
    monkeypatch.setattr(cores, "cores", lambda: 1)
    alone = specs.run("check", ".", "--format", format)
    shared, real = [], cores._shared
    monkeypatch.setattr(cores, "cores", lambda: 2)
    monkeypatch.setattr(cores, "WORTH_SHARING", 0)
    monkeypatch.setattr(cores, "_FORKS", forks and cores._FORKS)
    monkeypatch.setattr(cores, "_shared", lambda *arguments: shared.append(1) or real(*arguments))
    assert specs.run("check", ".", "--format", format) == alone
    assert shared


def test_one_file_loads_nothing_for_review(specs):
    code = "import sys; from mdspec.cli import main; main(['check', 'warned.mds']); print(*sys.modules)"
    loaded = set(subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split())
    assert "mdspec.cli.check" in loaded
    assert not loaded & {"mdspec.review", "mdspec.cli.cores", "mdspec.output.findings", "multiprocessing"}
