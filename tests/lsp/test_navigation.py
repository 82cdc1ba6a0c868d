from pathlib import Path

import pytest
from lsprotocol import types
from pygls import uris
from pygls.exceptions import JsonRpcException

from mdspec.lsp.outline import LEGEND

pytestmark = pytest.mark.asyncio(loop_scope="module")


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("sha¦ft S < torque 1 N*m >", 'shaft "Shaft"'),
        ("shaft S < key¦way yes", "keyway: flag"),
        ("shaft S < material S23¦5JR >", 'S235JR "'),
        ("let a = 2 * (¦b)\nlet b = 1", "b = 1"),
        ("beam B < support A < at 0 m > >\nlet r = B.¦A.reaction", "A < at"),
        ("element e < input force (F): force; let twice = 2 * ¦F >", "F): force"),
    ],
)
async def test_definition(open_file, text, start):
    spec = open_file(text)
    found = await spec.definition()
    home = spec.text if found.uri == spec.uri else Path(uris.to_fs_path(found.uri)).read_text("utf-8")
    assert home.split("\n")[found.range.start.line][found.range.start.character :].startswith(start)


async def test_references_leave_out_fields_and_choices_of_the_same_name(open_file, client):
    spec = open_file("let li¦ght = 1 N*m\nlet torque = 2\nshaft S < torque light * torque; shock light >")
    params = types.ReferenceParams(types.ReferenceContext(include_declaration=False), spec.id, spec.cursor)
    assert [found.range.start for found in await client.text_document_references_async(params)] == [
        types.Position(2, 17)
    ]


@pytest.mark.parametrize(
    "text",
    [
        'shaft @¦ "old" < torque 1 N*m; diameter 1 mm > # old\ncase C < @.torque 2 N*m >\nwaive @.strength "old"',
        "let @¦ = 2\nsweep old < @ from [1 to 3]; show [2 * @] >",
        "let @¦ = 2\nlet b = sum(old for old in [(@), 3])",
        "beam B < length 1 m; support @¦ < at 0 m; type fixed >; force < at 1 m; y 1 N > >\nlet r = B.@.reaction",
        'element e < input @¦ (F): force; warn "{@} is much" when F > 0 >\ne E < @ 1 N >\nlet f = E.@',
        "element e < input force (@¦): force; let twice = 2 * @ >",
        "common c < let twice = 2 * @ >\nelement e < input @¦: force; include c >",
        "element @¦ < input force: force >\n@ E < force 1 N >",
        "function @¦(x: number) = 2 * x\nlet a = @(1)",
        'require @¦: 1 > 2\nwaive @ "why"',
    ],
)
async def test_rename(open_file, text):
    spec = open_file(text.replace("@", "old"))
    assert spec.after((await spec.rename("Δnew"))[spec.uri]) == text.replace("¦", "").replace("@", "Δnew")


async def test_rename_reaches_the_files_that_use_this_one(open_file):
    shared = open_file("let ¦T = 1 N*m", "shared.mds")
    user = open_file('use "shared.mds"\nshaft S < torque T >')
    open_file("let T = 2", "unrelated.mds")
    changes = await shared.rename("drive")
    assert changes.keys() == {shared.uri, user.uri}
    assert user.after(changes[user.uri]).endswith("torque drive >")


@pytest.mark.parametrize(
    ("text", "name", "why"),
    [
        ("let ¦a = 1\nlet b = 2", "b", "same results"),
        ("let ¦a = 1\nlet b = sum(a + x for x in [5, 6])", "x", "same results"),
        ("material ¦M < yield 900 MPa >\nlet y = S235JR.yield", "S235JR", "same results"),
        ("let ¦a = 1", "2 b", "not a name"),
        ("let ¦a = 1\nlet b = a *", "c", "syntax errors"),
        ("shaft S < tor¦que 1 N*m >", "twist", "library"),
    ],
)
async def test_a_rename_that_would_change_the_meaning_is_refused(open_file, text, name, why):
    with pytest.raises(JsonRpcException, match=why):
        await open_file(text).rename(name)


async def test_outline(open_file, client):
    spec = open_file('let a = 1\nchapter "Beams"\nbeam B < support A < at 0 m > >\nlet b = *\nrequire R: a > 0')
    first, chapter = await client.text_document_document_symbol_async(types.DocumentSymbolParams(spec.id))
    assert (first.name, chapter.name) == ("a", "Beams")
    assert [child.name for child in chapter.children] == ["B", "b", "R"]
    assert chapter.children[0].children[0].name == "A"


async def test_semantic_tokens(open_file, client):
    spec = open_file('let 𝜏 = 1 N*m\nshaft S "😀" < torque 𝜏; shock light >')
    data = (await client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(spec.id))).data
    found, line, column = [], 0, 0
    for down, right, width, token, _ in zip(*[iter(data)] * 5, strict=True):
        line, column = line + down, right + column * (not down)
        place = types.Range(types.Position(line, column), types.Position(line, column + width))
        found.append(f"{spec.under(place)}:{LEGEND.token_types[token]}")
    assert (
        " ".join(found) == "𝜏:variable shaft:type S:variable torque:property 𝜏:variable shock:property light:enumMember"
    )


async def test_formatting(open_file, client):
    spec = open_file("shaft S {torque=600 N*m}")
    params = types.DocumentFormattingParams(spec.id, types.FormattingOptions(2, True))
    assert spec.after(await client.text_document_formatting_async(params)) == "shaft S < torque 600 N*m >\n"
    spec.edit("shaft S < torque 600 * >")
    assert not await client.text_document_formatting_async(params)
