import json
from pathlib import Path

import pytest

SPEC = """\
let a = 2 mm
let b = [1, 2] * 1 N
let c = "größe = \\"1\\""
let d = a > 0
let e = 0 N
require R: a <= 3 mm
case Hot < a 2.5 mm >
"""
FORMAT_1 = """\
mdspec-lock 1
# Written by `mdspec lock`. Values are in coherent SI; a check has its utilisation.
check R = pass 0.8333333333
check R in (base) = pass 0.6666666667
check R in Hot = pass 0.8333333333
value a = 0.002 m
value b = [1, 2] N
value c = "größe = \\"1\\""
value d = true
value e = 0 N
"""


@pytest.fixture
def locked(project):
    project.write("a.mds", SPEC)
    project.write("a.mds.lock", FORMAT_1)
    return project


def codes(project):
    run = project.run("check", "--locked", "a.mds", "--format", "json")
    return run.status, {diagnostic["code"] for diagnostic in json.loads(run.out)["files"][0]["diagnostics"]}


def test_the_format_stays(project):
    project.write("a.mds", SPEC)
    assert project.run("lock", "a.mds").status == 0
    assert Path("a.mds.lock").read_bytes() == FORMAT_1.encode()


@pytest.mark.parametrize(
    ("old", "new"), [("0.002 m", "0.00200000001 m"), ("e = 0 N", "e = -3e-14 N"), ("0.6666666667", "0.6666666666")]
)
def test_the_last_bits_neither_count_nor_change_the_lock(locked, old, new):
    locked.edit("a.mds.lock", old, new)
    assert codes(locked) == (0, set())
    locked.run("lock", ".")
    assert Path("a.mds.lock").read_text(encoding="utf-8") == FORMAT_1.replace(old, new)


def test_a_windows_checkout_reads_the_same(locked):
    locked.write("a.mds.lock", "\ufeff" + FORMAT_1.replace("\n", "\r\n"))
    assert codes(locked) == (0, set())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("a = 2 mm", "a = 2.00001 mm"),
        ("2.5 mm", "2.4 mm"),
        ("[1, 2]", "[1, 2, 3]"),
        ("* 1 N", "* 1 m"),
        ("a > 0", "1"),
        ("größe", "size"),
        ("0 N", "1e-6 N"),
        ("require", "# require"),
        ("require", "let f = 1\nrequire"),
    ],
)
def test_a_result_that_moved_fails(locked, old, new):
    locked.edit("a.mds", old, new)
    assert codes(locked) == (1, {"lock-moved"})
    assert locked.run("lock", "a.mds").status == 0
    assert codes(locked) == (0, set())


def test_results_that_another_library_gave_fail(project):
    project.write("a.mds", "\nshaft S < torque 600 N*m; diameter 50 mm; allowable_shear 40 MPa >")
    project.run("lock", "a.mds")
    project.edit("a.mds.lock", "check S.strength = pass 0.611", "check S.strength = pass 0.5")
    run = project.run("check", "--locked", "a.mds")
    assert run.status == 1
    assert "S has moved from the lock: check strength pass 0.515 → pass 0.611.\n --> a.mds:2:7" in run.out


def test_infinity_is_kept(project):
    project.write("a.mds", 'element e <\n  let s: number "S" = infinity\n>\ne E < >')
    project.run("lock", "a.mds")
    assert "value E.s = Infinity\n" in Path("a.mds.lock").read_text()
    assert codes(project) == (0, set())


@pytest.mark.parametrize(
    "text", ["", "junk", FORMAT_1 + "<<<<<<< HEAD\n", FORMAT_1 + "value a = 1 m\n", FORMAT_1 + "value z = {}\n"]
)
def test_a_damaged_lock_is_an_error_until_it_is_renewed(locked, text):
    locked.write("a.mds.lock", text)
    assert codes(locked) == (2, {"bad-lock"})
    assert locked.run("lock", "a.mds").status == 0
    assert codes(locked) == (0, set())


def test_a_newer_format_is_neither_read_nor_replaced(locked):
    locked.write("a.mds.lock", "mdspec-lock 2\n")
    assert codes(locked) == (2, {"bad-lock"})
    assert locked.run("lock", "a.mds").status == 2
    assert Path("a.mds.lock").read_text() == "mdspec-lock 2\n"


def test_a_missing_lock_is_an_error_unless_there_are_no_results(project):
    project.write("a.mds", SPEC)
    assert codes(project) == (2, {"no-lock"})
    project.write("a.mds", "function twice(x: length) = 2 * x")
    assert codes(project) == (0, set())


def test_a_spec_in_error_leaves_its_lock(locked):
    locked.edit("a.mds", "3 mm", "3 s")
    assert locked.run("lock", "a.mds").status == 2
    assert Path("a.mds.lock").read_text(encoding="utf-8") == FORMAT_1
