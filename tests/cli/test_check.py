"""`mdspec check`: what people and programs see."""

import json
import os
import subprocess
import sys

import pytest

from mdspec.cli import main

ONE_LINE = "shaft S1 < torque 600 N*m; keyway yes >\n"
FAILING = "shaft S1 < torque 600 N*m; keyway yes; diameter 42 mm >\n"


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, **files):
        for name, text in files.items():
            (tmp_path / f"{name}.mds").write_text(text, encoding="utf-8")
        return main(["check", *arguments]), capsys.readouterr().out

    return run


def process(folder, *arguments, **environment):
    (folder / "s.mds").write_text(ONE_LINE)
    command = [sys.executable, *arguments, "-m", "mdspec", "check", "s.mds"]
    return subprocess.run(command, cwd=folder, env={**os.environ, **environment}, capture_output=True)


def test_the_summary(check):
    status, out = check("s.mds", s=ONE_LINE)
    assert status == 0
    assert "43 mm chosen, 42.43 mm needed" in out
    assert "0.96  38.43 MPa ≤ 40 MPa" in out
    assert "allowable_shear 40 MPa" in out
    assert "not checked  twist: give" in out
    assert "\x1b" not in out


def test_the_json(check):
    _, out = check("s.mds", "--format", "json", s=ONE_LINE)
    document = json.loads(out)
    (file,) = document["files"]
    assert (document["format"], document["status"], file["path"]) == (1, "pass", "s.mds")
    assert file["values"]["S1.torque"] == {"value": 600.0, "unit": "N*m", "origin": "given"}
    assert file["values"]["S1.diameter"] == {"value": 0.043, "unit": "m", "origin": "sized"}
    assert file["values"]["S1.keyway"] == {"value": True, "unit": "", "origin": "given"}
    assert file["checks"]["S1.strength"] == {
        "status": "pass",
        "utilisation": pytest.approx(0.961, abs=5e-4),
        "case": None,
    }


def test_an_infinite_value_is_null(check):
    _, out = check("s.mds", "--format", "json", s="element e < let n: number = infinity >\ne E < >")
    assert json.loads(out)["files"][0]["values"]["E.n"]["value"] is None


def test_an_error_in_one_file_does_not_stop_the_others(check):
    status, out = check(".", "gone.mds", "--format", "json", a="shaft S1 < torque 600 >", b=FAILING, c=ONE_LINE)
    files = json.loads(out)["files"]
    assert (status, [file["status"] for file in files]) == (2, ["error", "fail", "pass", "error"])
    assert (files[0]["diagnostics"][0]["line"], files[0]["diagnostics"][0]["column"]) == (1, 19)


def test_exit_status(check):
    assert [check("s.mds", s=text)[0] for text in (ONE_LINE, FAILING, "shaft", "let a = 1\nexpect a = 2")] == [
        0,
        1,
        2,
        1,
    ]


def test_a_folder_with_no_spec_does_not_pass(check):
    assert check(".")[0] == 2


def test_set(check):
    assert "54 mm chosen" in check("s.mds", "--set", "S1.torque=1.2 kN*m", s=ONE_LINE)[1]
    assert check("s.mds", "--set", "S1.torque=1.2", s=ONE_LINE)[0] == 2


def test_rounding_never_hides_the_side_of_a_limit(check):
    _, out = check("s.mds", s="require A: 0.99996 m <= 1 m\nrequire B: 1.00004 m <= 1 m")
    assert "0.99996  0.99996 m ≤ 1 m" in out
    assert "1.00004  1.00004 m > 1 m" in out


def test_us_units(check):
    assert "5310 lbf·in" in check("s.mds", s='project "P" < units us >\nlet T = 2 * 300 N*m')[1]


def test_a_users_text_cannot_steer_the_terminal(check):
    assert "\x1b" not in check("s.mds", s='shaft S "a\x1b[2Jb" < torque 5 N*m >')[1]


def test_an_ascii_terminal(tmp_path):
    done = process(tmp_path, PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"38.43 MPa <= 40 MPa" in done.stdout


def test_a_warm_check_imports_nothing_heavy(tmp_path):
    process(tmp_path)
    imported = {line.split(b"|")[-1].strip() for line in process(tmp_path, "-X", "importtime").stderr.splitlines()}
    assert b"lark" in imported
    assert not imported & {b"pint", b"numpy", b"jinja2", b"matplotlib", b"mdspec.analysis.kinds"}


def test_a_damaged_or_unwritable_cache_changes_nothing(tmp_path):
    cache = tmp_path / "cache"
    first = process(tmp_path, MDSPEC_CACHE=str(cache))
    assert first.returncode == 0
    for index, entry in enumerate(sorted(cache.iterdir())):
        content = entry.read_bytes()
        entry.write_bytes(content[: len(content) // 2] if index % 2 else content[:-9] + b"damaged!.")
    assert process(tmp_path, MDSPEC_CACHE=str(cache)).stdout == first.stdout
    assert process(tmp_path, MDSPEC_CACHE=str(tmp_path / "s.mds" / "cache")).stdout == first.stdout
