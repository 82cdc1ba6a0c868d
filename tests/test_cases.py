"""Every worked case gives its expected values, its verdict and its failing checks."""

import re
from pathlib import Path

import pytest

from mdspec.checking import check_file

CASES = sorted((Path(__file__).parent / "cases").rglob("*.mds"))


@pytest.mark.parametrize("path", CASES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_case(path):
    text = path.read_text(encoding="utf-8")
    result = check_file(str(path)).result
    assert [d.message for d in result.diagnostics if d.severity == "error"] == []
    assert [
        (e.description, e.comparison and e.comparison.left, e.reason) for e in result.expectations if e.status != "pass"
    ] == []
    assert result.expectations, "a case pins at least one result"
    assert [e.path for e in result.expectations if result.values[e.path].origin == "given"] == []
    assert result.status == re.search(r"^# Verdict: (pass|fail)", text, re.M)[1]
    if listed := re.search(r"^# Failing checks: (.*(?:,\n#.*)*)", text, re.M):
        failing = {check.path for check in result.checks.values() if check.status == "fail"}
        assert failing == set(re.findall(r"\w+(?:\.\w+)+", listed[1]))
    # A check that is skipped with no input to name and no reason of its own has fallen through a gap in its rule.
    assert [c.path for c in result.checks.values() if c.status == "not_checked" and "these inputs" in c.reason] == []
