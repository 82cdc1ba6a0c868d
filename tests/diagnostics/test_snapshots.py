"""Each diagnostic code has a tiny faulty file and a snapshot of its message. UPDATE_SNAPSHOTS=1 rewrites them."""

import os
import re
from pathlib import Path

import pytest

from mdspec import storage
from mdspec.checking import check_file
from mdspec.output.console import Console
from mdspec.output.terminal import diagnostics_text

HERE = Path(__file__).parent
FILES = sorted(HERE.glob("*.mds"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_snapshot(path, monkeypatch):
    monkeypatch.chdir(HERE)
    result = check_file(path.name).result
    assert [diagnostic.code for diagnostic in result.diagnostics] == [path.stem]
    shown, snapshot = diagnostics_text(result, Console()), path.with_suffix(".txt")
    if os.environ.get("UPDATE_SNAPSHOTS"):
        snapshot.write_text(shown, encoding="utf-8")
    assert shown == snapshot.read_text(encoding="utf-8")


def test_every_code_has_its_file():
    stages = ("syntax", "analysis", "loading", "evaluation")
    sources = "".join(p.read_text(encoding="utf-8") for s in stages for p in Path(storage.PACKAGE, s).rglob("*.py"))
    codes = set(re.findall(r'\b(?:problem|unknown|Fault|fault|Diagnostic)\(\s*"([a-z-]+)"', sources))
    assert codes - {path.stem for path in FILES} == set()
