import json
import os
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

DRIVE = """\
material Steel < yield 370 MPa; ultimate 630 MPa >
let arm = 80 mm
let hub = 60 mm
shaft S1 < torque 600 N*m; moment 2 kN * arm; material Steel; keyway yes >
shaft S2 < torque 100 N*m; diameter 25 mm; allowable_shear 40 MPa >
key K1 < shaft S1; material Steel; hub_length 100 mm; safety 2 >
require R1 "It fits the hub": S1.diameter <= hub
require R2: 20 mm <= S2.diameter <= 30 mm
expect S2.torque = 100 N*m
"""
RULE = """\
function area(d: length): area = pi * d^2 / 4
table limits <
  | exact grade | stress [MPa] |
  | soft        | 100          |
>
element rod <
  input force (F): force "Force"
  input diameter (d): length "Diameter"
  let stress (s) "Stress" = F / area(d)
  check strength "It holds": s <= limits("soft").stress
  check thick "It is thick enough": d >= 5 mm
>
rod P < force 5 kN; diameter 10 mm >
"""


def changed(project, *edits, spec=DRIVE):
    project.commit(a=spec)
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        project.edit("a.mds", old, new)
    return files(project, "HEAD")["a.mds"]


def files(project, *arguments):
    run = project.run("diff", *arguments, "--format", "json")
    data = json.loads(run.out)
    assert run.status == ["pass", "fail", "error"].index(data["status"])
    for format in ("text", "markdown"):
        assert project.run("diff", *arguments, "--format", format).status == run.status
    return {file["path"]: file for file in data["files"]}


def causes(changes):
    return {change["path"]: [cause["path"] for cause in change["causes"]] for change in changes}


def criteria(file):
    return {(change["subject"], change["path"], change["change"]) for change in file["criteria"]}


@pytest.mark.parametrize(
    "edit",
    [
        ("600 N*m", "0.6 kN*m"),
        ("600 N*m", "2 * 300 Nm"),
        ("2 kN * arm", "arm * 2000 N"),
        ("let arm = 80 mm", '# Measured.\nlet arm "Overhang" = 8 cm'),
        ("yield 370 MPa; ultimate 630 MPa", "Ultimate = 630 N/mm²; yield 0.37 GPa"),
        (DRIVE, "".join(reversed(DRIVE.splitlines(True)))),
        ("S1.diameter <= hub", "hub >= S1.diameter"),
        ("20 mm <= S2.diameter <= 30 mm", "S2.diameter <= 0.03 m and S2.diameter >= 2 cm"),
        ("= 100 N*m", "= 0.1 kN*m within 0.1 %"),
    ],
)
def test_respelling_is_no_change(project, edit):
    assert changed(project, *edit)["change"] == "unchanged"
    assert project.run("diff", "HEAD").out == "No change to the design in 1 spec.\n"


def test_each_result_is_traced_to_its_own_inputs(project):
    file = changed(project, "arm = 80", "arm = 300", "25 mm", "22 mm", "hub_length 100", "hub_length 110")
    assert file["status"] == "fail"
    assert causes(file["failing"]) == {"S2.strength": ["S2.diameter"]}
    assert file["failing"][0]["after"]["utilisation"] == pytest.approx(16 * 100 / (3.14159265 * 0.022**3) / 40e6)
    assert file["failing"][0]["line"] == 5
    assert causes(file["sizes"])["S1.diameter"] == ["arm"]
    assert causes(file["utilisations"])["R1"] == ["arm"]
    assert causes(file["utilisations"])["K1.fit"] == ["arm", "K1.hub_length"]
    assert [change["path"] for change in file["inputs"]] == ["arm", "S2.diameter", "K1.hub_length"]


def test_a_size_that_stays_shields_what_follows_it(project):
    file = changed(project, "arm = 80", "arm = 80.1", "hub_length 100", "hub_length 110")
    assert file["sizes"] == []
    assert causes(file["utilisations"]) == {"S1.strength": ["arm"], "K1.fit": ["K1.hub_length"]}


def test_another_material_is_the_cause(project):
    file = changed(project, "material Steel; keyway", "material S235JR; keyway", "yield 370", "yield 371")
    assert "S1.material" in causes(file["sizes"])["S1.diameter"]
    assert "S2.strength" not in causes(file["utilisations"])


def test_a_new_load_case_is_the_cause(project):
    file = changed(project, "let arm", "case Jam < S2.torque 200 N*m >\nlet arm")
    assert file["failing"][0]["causes"] == [{"subject": "case", "path": "Jam"}]
    assert criteria(file) == {("case", "Jam", "added")}


def test_a_size_that_can_no_longer_be_chosen(project):
    file = changed(project, "hub_length 100", "hub_length 10")
    assert [change["after"]["value"] for change in file["sizes"]] == [None]
    assert set(map(tuple, causes(file["failing"]).values())) == {("K1.hub_length",)}


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("<= 30 mm", "<= 35 mm", ("requirement", "R2", "loosened")),
        ("20 mm <=", "21 mm <=", ("requirement", "R2", "tightened")),
        ("20 mm <= ", "", ("requirement", "R2", "loosened")),
        ("<= 30 mm", "< 30 mm", ("requirement", "R2", "tightened")),
        ("20 mm <= S2.diameter <= 30 mm", "21 mm <= S2.diameter <= 31 mm", ("requirement", "R2", "changed")),
        ("<= hub", "<= hub or yes", ("requirement", "R1", "changed")),
        ("S1.diameter <= hub", "S2.diameter <= hub", ("requirement", "R1", "changed")),
        ("hub = 60", "hub = 70", ("requirement", "R1", "loosened")),
        ("require R2", "# require R2", ("requirement", "R2", "removed")),
        ("require R2", "require R3: arm > 0\nrequire R2", ("requirement", "R3", "added")),
        ("require R2", 'waive S2.strength "Tested"\nrequire R2', ("waiver", "S2.strength", "added")),
        ("shear 40", "shear 50", ("check", "S2.strength", "loosened")),
        ("shear 40", "shear 39", ("check", "S2.strength", "tightened")),
        ("; hub_length 100 mm", "", ("check", "K1.fit", "not_checked")),
        ("= 100 N*m", "= 100 N*m within 5 %", ("expectation", "S2.torque", "loosened")),
        ("expect", "# expect", ("expectation", "S2.torque", "removed")),
    ],
)
def test_what_the_design_is_held_to(project, old, new, expected):
    assert criteria(changed(project, old, new)) == {expected}


def test_a_lower_safety_loosens_only_the_checks_that_read_it(project):
    found = criteria(changed(project, "safety 2", "safety 1.5"))
    assert found == {("check", "K1.shear", "loosened"), ("check", "K1.crushing", "loosened")}


def test_a_removed_element_takes_its_checks(project):
    file = changed(project, "key K1", "# key K1")
    assert criteria(file) == {("check", f"K1.{name}", "removed") for name in ("shear", "crushing", "fit")}
    assert [(change["subject"], change["path"]) for change in file["inputs"]] == [("element", "K1")]


def test_only_a_new_failure_counts(project):
    assert changed(project, "22 mm", "21 mm", spec=DRIVE.replace("25 mm", "22 mm"))["status"] == "pass"


def test_lifting_a_waiver_is_a_new_failure(project):
    spec = DRIVE.replace("25 mm", "22 mm") + 'waive S2.strength "Tested"\n'
    assert changed(project, "waive", "# waive", spec=spec)["status"] == "fail"


def test_a_missed_expectation_is_a_failure(project):
    assert causes(changed(project, "torque 100", "torque 101")["failing"]) == {"S2.torque": ["S2.torque"]}


def test_a_tolerance_is_an_input(project):
    spec = DRIVE.replace("600 N*m", "600 N*m +- 10 %")
    assert changed(project, "10 %", "60 N*m", spec=spec)["change"] == "unchanged"
    project.edit("a.mds", "60 N*m", "70 N*m")
    assert [change["path"] for change in files(project, "HEAD")["a.mds"]["inputs"]] == ["S1.torque"]


@pytest.mark.parametrize(
    ("old", "new", "moved"),
    [("/ 4", "/ 5", {"P.strength": ["function area"]}), ("| 100 ", "| 120 ", {"P.strength": ["table limits"]})],
)
def test_the_projects_own_rules_are_inputs(project, old, new, moved):
    assert causes(changed(project, old, new, spec=RULE)["utilisations"]) == moved


def test_a_check_of_an_own_rule_is_loosened(project):
    assert criteria(changed(project, ">= 5 mm", ">= 4 mm", spec=RULE)) == {("check", "P.thick", "loosened")}


def test_a_respelled_rule_is_no_change(project):
    assert changed(project, "5 mm", "0.5 cm", '"It holds"', '"It is strong"', spec=RULE)["change"] == "unchanged"


def test_an_edited_study_is_a_change(project):
    file = changed(project, "90 mm]", "99 mm]", spec=DRIVE + "sweep W < arm from [70 mm, 90 mm] >")
    assert [(change["subject"], change["path"]) for change in file["inputs"]] == [("study", "W")]


def test_used_files_are_read_at_each_revision(project):
    steel, rest = DRIVE.split("\n", 1)
    project.write("common/steel.mds", steel)
    project.write("drive/a.mds", f'use "../common/steel.mds"\n{rest}')
    project.commit()
    project.edit("common/steel.mds", "370", "250")
    project.commit()
    project.write("common/steel.mds", "broken <")
    state = project.git("status", "--porcelain")
    os.chdir("drive")
    file = files(project, "HEAD~1..HEAD")["a.mds"]
    assert causes(file["sizes"])["S1.diameter"] == ["Steel.yield"]
    assert file["inputs"][0]["file"] == "../common/steel.mds"
    assert files(project, "HEAD")["a.mds"]["status"] == "error"
    assert project.git("status", "--porcelain") == state


def test_three_dots_start_where_the_branch_did(project):
    project.commit(a=DRIVE)
    project.git("branch", "work")
    project.commit(a=DRIVE.replace("arm = 80", "arm = 90"))
    assert files(project, "main...work")["a.mds"]["change"] == "unchanged"
    assert files(project, "main..work")["a.mds"]["change"] == "changed"


def test_links_and_submodules_are_followed(project):
    project.git("init", "-q", "rules")
    project.write("rules/x.mds", "let x = 1")
    project.git("-C", "rules", "add", "-A")
    project.git("-C", "rules", "commit", "-qm", "Work")
    os.symlink("rules", "shared")
    project.commit(a='use "shared/x.mds"\nlet y = 2 * x')
    project.write("rules/x.mds", "let x = 3")
    (result,) = files(project, "HEAD", "a.mds")["a.mds"]["results"]
    assert (result["path"], result["before"]["value"], result["after"]["value"]) == ("y", 2, 6)


def test_added_removed_renamed_and_mended_specs(project):
    project.commit(a=DRIVE, gone="require R: 1 < 2", mended="let x = 1 m + 1 s")
    Path("a.mds").rename("größe 2.mds")
    project.edit("größe 2.mds", "arm = 80", "arm = 90")
    Path("gone.mds").unlink()
    project.write("mended.mds", "let x = 1 m")
    project.write("new.mds", "shaft S < torque 1 kN*m; diameter 10 mm; allowable_shear 40 MPa >")
    found = files(project, "HEAD")
    assert [(path, file["change"], file["status"]) for path, file in found.items()] == [
        ("new.mds", "added", "fail"),
        ("gone.mds", "removed", "pass"),
        ("größe 2.mds", "renamed", "pass"),
        ("mended.mds", "changed", "pass"),
    ]
    assert criteria(found["gone.mds"]) == {("requirement", "R", "removed")}
    assert files(project, "HEAD", "größe 2.mds")["größe 2.mds"]["before"]["path"] == "a.mds"
    assert "The old error: mended.mds:1:" in project.run("diff", "HEAD").out


def test_two_files(project):
    project.write("a.mds", DRIVE)
    project.write("b.mds", DRIVE.replace("25 mm", "22 mm"))
    assert list(causes(files(project, "a.mds", "b.mds")["b.mds"]["failing"])) == ["S2.strength"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nowhere"], "no revision `nowhere`"),
        (["HEAD..--output=x"], "no revision `--output=x`"),
        (["HEAD", "b.mds"], "no spec at `b.mds`"),
        (["a.mds"], "give a revision first"),
        (["b.mds", "a.mds"], "no file `b.mds`"),
        (["HEAD", ".."], "not a git repository"),
    ],
)
def test_bad_calls(project, arguments, message):
    project.commit(a=DRIVE)
    run = project.run("diff", *arguments)
    assert (run.status, run.out) == (2, "")
    assert message in run.err


def test_markdown_keeps_text_as_text(project):
    changed(project, "expect", 'waive S2.strength "<img src=x> | [a](b) *c*"\nexpect')
    html = MarkdownIt().enable("table").render(project.run("diff", "HEAD", "--format", "markdown").out)
    assert "<td>&lt;img src=x&gt; | [a](b) *c*</td>" in html


def test_report_since(project):
    changed(project, "25 mm", "22 mm")
    Path("a.mds").rename("b.mds")
    assert project.run("report", "b.mds", "--since", "main", "--summary", "--units", "us", "-o", "b.md").status == 1
    section = Path("b.md").read_text(encoding="utf-8").partition("What changed since main")[2]
    assert "renamed from a.mds; passed before, fails now" in section
    assert "0.9843 in" in section
    assert project.run("report", "b.mds", "--since", "nowhere").status == 2
    assert not Path("b.html").exists()
