"""Over every worked case of the library: the printed numbers give the printed result, and no label hides another."""

import itertools
import re
from xml.etree import ElementTree

import pytest
from report import readback
from report.samples import ROOT

from mdspec import report
from mdspec.checking import check_file
from mdspec.report import figures
from mdspec.report.compose import elements
from mdspec.report.figures.sheet import Sheet
from mdspec.report.notation.values import Style

FAMILIES = sorted(folder.name for folder in (ROOT / "tests" / "cases").iterdir() if folder.is_dir())


def designs(family):
    for path in sorted((ROOT / "tests" / "cases" / family).glob("*.mds")):
        found = check_file(str(path)).result
        if found.status != "error":
            yield path.name, found


def equations(page):
    """Of each step: its numbers substituted, as set for paper and as set for a phone, and its result."""
    for markup in re.findall(r'<div class="sides">.*?</div>', page):
        sides = list(ElementTree.fromstring(markup))
        written = [ElementTree.tostring(side, encoding="unicode") for side in sides]
        if len(sides) > 1 and 'class="result"' in written[-1] and "narrow" not in written[-1]:
            for numbers in written[-3:-1] if "narrow" in written[-2] else written[-2:-1]:
                yield readback.from_mathml(numbers)[1:], readback.from_mathml(written[-1])[1:]


@pytest.mark.parametrize("family", FAMILIES)
def test_printed_numbers_give_the_printed_result(family, monkeypatch):
    monkeypatch.setattr(elements, "draw", lambda *_: None)
    wrong, read, unread = [], 0, 0
    for count, (name, design) in enumerate(designs(family)):
        page = report.render(design, "html", report.Options(units="us" if count % 4 == 3 else "si")).decode()
        targets = re.findall(r' id="([^"]+)"', page)
        assert len(targets) == len(set(targets)), name
        for numbers, printed in equations(page):
            try:
                found, expected = readback.evaluate(numbers), readback.evaluate(printed)
            except readback.Unreadable:
                unread += "×" in numbers or "/" in numbers
                continue
            read += 1
            if not readback.agrees(found, expected, numbers):
                wrong.append(f"{name}: {''.join(numbers)} = {''.join(printed)}, but gives {found}")
    assert not wrong, "\n".join(wrong[:20])
    assert read > 9 * unread


@pytest.mark.parametrize("family", FAMILIES)
def test_no_label_hides_another(family, monkeypatch):
    sheets = []
    start = Sheet.__init__
    monkeypatch.setattr(Sheet, "__init__", lambda sheet: sheets.append(sheet) or start(sheet))
    drawn = set()
    for name, design in designs(family):
        for element in design.elements.values():
            for figure in design.working(None).figures(element.name):
                kind = (element.kind, figure.fields["caption"])
                if kind in drawn and any(panel.kind == "plot" for panel in figure.children):
                    continue
                drawn.add(kind)
                sheets.clear()
                image = figures.draw(figure, Style())
                ElementTree.fromstring(image.content)
                assert image.width <= 1.15 * figures.WIDTH, (name, kind)
                labels = [area for area in sheets[-1].texts if area.right - area.left > 5]
                assert all(a.shared(b) < 1 for a, b in itertools.combinations(labels, 2)), (name, kind)
    assert drawn
