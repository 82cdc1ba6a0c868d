"""Diagnostics, inlay hints and hover."""

import pytest
from lsprotocol import types

pytestmark = pytest.mark.asyncio(loop_scope="module")

SPEC = """let T = 2 * 300 N*m
shaft S1 < torque T; keyway yes >
shaft S2 <
  torque T / 2
  diameter 20 mm
>
require R1: S1.diameter <= 60 mm
"""


async def test_hints_show_values_sizes_and_verdicts(open_file):
    hints = await open_file(SPEC).hints()
    assert hints[1] == "= 600 N·m"
    assert hints[2].startswith("diameter 43 mm · ✓ pass 0.96 strength")
    assert hints[3].startswith("✗ FAIL 3.")
    assert hints[4] == "= 300 N·m"
    assert hints[7] == "✓ pass 0.72 · 43 mm ≤ 60 mm"


async def test_a_failed_check_follows_the_edits(open_file):
    spec = open_file(SPEC)
    for text in (SPEC, "# moved\n" + SPEC):
        spec.edit(text)
        [failure] = await spec.diagnostics()
        assert (failure.code, spec.under(failure.range)) == ("failed-check", "S2")
    spec.edit(SPEC.replace("20 mm", "40 mm"))
    assert await spec.diagnostics() == []


async def test_a_broken_line_blanks_only_what_reads_it(open_file):
    spec = open_file(SPEC)
    await spec.hints()
    spec.edit(SPEC.replace("keyway yes", "keyway yes; moment 3 *"))
    assert list(await spec.hints()) == [1, 3, 4]
    assert [found.code for found in await spec.diagnostics()] == ["syntax", "failed-check"]


async def test_a_quick_fix_lands_right_after_wide_characters(open_file, client):
    spec = open_file('\ufeffshaft Вал "𝜏 😀\u2028" < torqe 600 N*m >\r\n')
    [error] = await spec.diagnostics()
    assert spec.under(error.range) == "torqe"
    params = types.CodeActionParams(spec.id, error.range, types.CodeActionContext([error]))
    [action] = await client.text_document_code_action_async(params)
    assert spec.after(action.edit.changes[spec.uri]) == spec.text.replace("torqe", "torque")


async def test_a_used_file_counts_from_the_disk_and_unsaved(open_file, tmp_path):
    (tmp_path / "loads.mds").write_text("let T = 1 N*m")
    spec = open_file('use "loads.mds"\nlet twice = 2 * T\n')
    assert await spec.hints() == {2: "= 2 N·m"}
    (tmp_path / "loads.mds").write_text("let T = 20 N*m")
    assert await spec.hints() == {2: "= 40 N·m"}
    loads = open_file("let T = 300 N*m", "loads.mds")
    assert await spec.hints() == {2: "= 600 N·m"}
    loads.edit("let T = 300 Nx")
    [error] = await spec.diagnostics()
    assert spec.under(error.range) == '"loads.mds"'
    assert error.related_information[0].location.uri == loads.uri
    assert await spec.hints() == {}


async def test_a_study_in_error_blanks_nothing(open_file):
    spec = open_file(SPEC + "sweep S1 < T from [1 mm to 2 mm] >")
    assert await spec.hints() == await open_file(SPEC, "other.mds").hints()
    assert "dimension" in [found.code for found in await spec.diagnostics()]


async def test_the_sound_part_of_a_case_still_sizes(open_file):
    spec = open_file("shaft A < torque 600 N*m >\nshaft B < torque 1 N*m >\ncase C < A.torque 5 kN*m; B.torque 2 N*m >")
    whole = await spec.hints()
    spec.edit(spec.text.replace("2 N*m", "2 mm"))
    assert await spec.hints() == {1: whole[1]}
    spec.edit(spec.text.replace("A.torque", "Z.torque"))
    assert (await spec.hints())[1].endswith("(provisional: case C is in error)")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("let d = S1.min_diam¦eter_strength", ["Least diameter for strength", "= 42.43 mm", "π", "Source: "]),
        ("let d = S1.dia¦meter", ["= 43 mm", "chosen", "Needed: 42.43 mm"]),
        ("shaft S3 < torque 1 N*m; sho¦ck light >", ["Shock in the drive", "`moderate`", "= light"]),
        ("sha¦ft S3 <", ["One round section"]),
        ("let d = S¦2.diameter", ["`strength` ✗ FAIL", "Assumed: "]),
        ('waive S2.stre¦ngth "Tested"', ["The section carries the load", "waived"]),
        ("shaft S3 < torque 1 N*m; material S235¦JR >", ["Structural steel", "ultimate 360 MPa"]),
        ("key K < shaft S1; material S235JR >\nlet d = K.shaft.diam¦eter", ["= 43 mm"]),
        ("let x¦ = T / 2", ["= 300 N·m", "600 N·m / 2"]),
        ('element e < input a (F): force "<b>Pull"; let b = 2 * ¦F >', ["\\<b\\>Pull"]),
    ],
)
async def test_hover(open_file, text, expected):
    found = await open_file(SPEC + text).hover()
    assert [part for part in expected if part not in found] == [], found


async def test_hover_has_no_value_for_what_is_in_error(open_file):
    found = await open_file("shaft S1 < torque 6 mm >\nlet d = S1.min_dia¦meter").hover()
    assert "Least diameter" in found
    assert "**=" not in found
