"""Sharing work between declarations of one pattern changes nothing that a user can see."""

from pathlib import Path

import pytest
from support import sound

from mdspec.checking import check_file
from mdspec.evaluation import world
from mdspec.output import as_json, terminal
from mdspec.output.console import Console

FAMILIES = sorted(path for path in (Path(__file__).parents[1] / "cases").iterdir() if path.is_dir())


def seen(path):
    result = check_file(str(path)).result
    data = as_json.file_data(result)
    marks = {value.path: set(value.marks) for element in result.elements.values() for value in element.assumptions}
    working = [result.working(None).calculation(name) for name in result.elements]
    return {**data, "assumptions": marks, "working": working}, terminal.verdict_line(result, Console())


@pytest.mark.parametrize("family", FAMILIES, ids=lambda path: path.name)
def test_cases_are_the_same_with_sharing(family, monkeypatch):
    paths = sorted(family.glob("*.mds"))[::3]
    alone = [seen(path) for path in paths]
    monkeypatch.setattr(world, "WORTHWHILE", 0)
    for path, wanted in zip(paths, alone, strict=True):
        assert seen(path) == wanted, path


def test_each_declaration_keeps_its_own_numbers_and_places():
    text = "".join(
        f"shaft S{i} < torque {100 * (i + 1)} N*m; keyway yes; finish ground; method asme >\n" for i in range(30)
    )
    found = sound(text)
    assert found.values["S29.min_diameter"].value == pytest.approx(0.042431 * 5 ** (1 / 3), rel=1e-4)
    assert found.place(found.values["S29.keyway"].span)[0] == 30
    assert [found.place(d.span)[0] for d in found.diagnostics] == list(range(1, 31))
