"""What is kept from one version of a spec to the next is what a fresh start would find."""

import random
import re
from pathlib import Path

import pytest
from lsprotocol import types

from mdspec.checking import check_file
from mdspec.loading.loader import read_disk
from mdspec.lsp import completion, hints, hover, outline, problems
from mdspec.lsp.meanings import Meanings
from mdspec.lsp.occurrences import occurrences
from mdspec.lsp.parsing import parsed
from mdspec.lsp.places import Places
from mdspec.lsp.sheet import FAILED, Sheet
from mdspec.sources import Source
from mdspec.syntax.parser import parse

TESTS = Path(__file__).parents[1]
SPEC = """project "P" < units si >
function half(x: torque) = x / 2
element peg < input force: force; check holds: force <= limit >
let limit = 3 kN
load Drive < power 15 kW; speed 240 rpm >
material Steel < yield 370 MPa; ultimate 630 MPa >
shaft S1 < load Drive; material Steel; moment half(800 N*m) >
key K1 < shaft S1; material S235JR; length 20 mm >
shaft S2 < torque 600 N*m; diameter 20 mm >
peg P < force 4 kN >
case Start < Drive.power 24 kW; S2.torque 700 N*m >
waive K1.crushing "Hardened"
require R1: S1.diameter <= 40 mm
expect limit = 3 kN
"""


def sheet_of(text, earlier=None):
    return calculated(Sheet("spec.mds", lambda _: text.encode(), earlier), whole=earlier is None)


def calculated(sheet, whole=True):
    list(sheet.calculate(whole))
    return sheet


def shown(sheet):
    labels = [(hint.position, hint.label) for hint in hints.hints(sheet, Places(), 0, len(sheet.source.text))]
    return labels, sheet.errors()


def edits():
    """Each line left out, and each number made larger or broken."""
    for line in re.finditer(r".*\n", SPEC):
        yield SPEC[: line.start()] + SPEC[line.end() :]
    for number in re.finditer(r"(?<= )\d+", SPEC):
        yield from (SPEC[: number.end()] + more + SPEC[number.end() :] for more in ("0", " *"))
    yield SPEC.replace("units si", "units us")
    yield SPEC + "material S235JR < yield 50 MPa; ultimate 90 MPa >"
    yield SPEC + "case Other < limit 1 kN >"
    yield SPEC + "element key < input shaft: shaft; input material: material; input length: length >"


def test_no_edit_leaves_a_stale_result():
    start = sheet_of(SPEC)
    for text in edits():
        edited = sheet_of(text, start)
        assert shown(edited) == shown(sheet_of(text)), text
        assert shown(sheet_of(SPEC, edited)) == shown(start), text


def test_an_edit_leaves_pending_only_what_it_reaches():
    text = SPEC.replace("370 MPa", "300 MPa")
    sheet = Sheet("spec.mds", lambda _: text.encode(), sheet_of(SPEC))
    assert sheet.pending == {"Steel", "S1", "K1", "require R1"}
    assert sheet.finding("S1") is None


def test_the_diagnostics_are_those_of_check():
    for path in map(str, sorted((TESTS / "diagnostics").glob("*.mds"))):
        sheet = calculated(Sheet(path, read_disk))
        found = {(d.code, d.span) for d in sheet.diagnostics() if d.code != FAILED}
        assert found == {(d.code, d.span) for d in check_file(path).result.diagnostics}, path
        assert len(problems.diagnostics(sheet, Places())) == len(sheet.diagnostics())


def test_every_feature_answers_for_a_spec_that_is_cut_anywhere():
    chance = random.Random(1)
    texts = [SPEC, *(path.read_text("utf-8") for path in sorted(TESTS.glob("cases/*/*.mds"))[::60])]
    for text in texts * 3:
        cut = chance.randrange(len(text))
        sheet = sheet_of(text[:cut] + text[cut + chance.choice((1, 9, len(text))) :])
        assert completion.complete(sheet, cut)[0] <= cut
        assert len(outline.semantic_tokens(sheet, Places())) % 5 == 0
        assert all(symbol.name for symbol in outline.outline(sheet, Places()))
        meanings = Meanings(sheet)
        for span, meaning in occurrences(meanings, sheet.statements):
            assert re.fullmatch(r"\w+", sheet.text(span))
            assert hover.hover(meanings, meaning) or not meaning.member


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 7), ("utf-16", 4), ("utf-32", 3)])
def test_positions_are_in_the_units_that_the_editor_asks_for(encoding, column):
    source, places = Source("a", "\né😀 x"), Places(encoding)
    assert places.position(source, 4) == types.Position(1, column)
    assert places.offset(source, types.Position(1, column)) == 4


def test_parsing_in_part_gives_what_parsing_the_whole_does():
    unindented = ["shaft S <\ntorque 1 N*m\nmaterial <\nyield 1 MPa\n>\n>\n", "let a = 1\n× 2\nlet b = (\n3)\n"]
    for text in (*edits(), *(SPEC + more for more in unindented), SPEC * 2, "let = \n" * 60):
        assert parsed(Source("spec.mds", text))[1:] == parse(Source("spec.mds", text))[1:], text
