import json
import re
import tomllib
from pathlib import Path
from pkgutil import resolve_name

import pytest
from pygments.token import Comment, Error, Keyword, Name, Number, String
from support import sound

from mdspec import highlighting, report

ROOT = Path(__file__).parents[2]
TOKENS = {
    "keyword": Keyword,
    "kind": Name.Class,
    "field": Name.Attribute,
    "name": Name,
    "function": Name.Function,
    "constant": Name.Constant,
    "number": Number,
    "unit": Keyword.Type,
    "string": String,
    "comment": Comment.Single,
}


def tokens(text):
    found = highlighting.MdsLexer(stripnl=False).get_tokens(text)
    return [(Name if token is Name.Variable else token, word) for token, word in found]


def words_of(patterns):
    """Those that the patterns match as keywords, without what they only look ahead to."""
    return {word for pattern in patterns for word in re.findall(r"(?<![\\?])\b[a-z]{2,}", pattern.split("(?=")[0])}


def test_the_three_grammars_have_the_same_keywords():
    lark = (ROOT / "grammar" / "mds.lark").read_text("utf-8")
    keywords = {*re.findall(r'"([a-z]+)"i', lark), *re.search(r"SPREAD: /\((.*?)\)", lark)[1].split("|")}
    rules = json.loads((ROOT / "vscode-extension/syntaxes/mds.tmLanguage.json").read_text("utf-8"))["repository"]
    assert keywords == highlighting.KEYWORDS
    assert keywords == words_of([*highlighting._FOLLOWERS, *highlighting.JOINERS])
    assert keywords == words_of(rule["match"] for rule in (*rules["statement"]["patterns"], rules["joiner"]))


@pytest.mark.parametrize("sample", json.loads(Path(__file__).with_name("highlighting.json").read_text("utf-8")))
def test_sample(sample):
    found = tokens(sample["text"])
    for role in sample.keys() - {"text"}:
        assert [word.strip() for token, word in found if token is TOKENS[role]] == sample[role], role


def test_the_lexer_keeps_every_character():
    for path in sorted((ROOT / "stdlib" / "shafts").glob("*.mds")):
        found = tokens(text := path.read_text("utf-8"))
        assert "".join(word for _, word in found) == text
        assert Error not in dict(found)


def test_the_entry_point_names_the_lexer():
    points = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["entry-points"]
    assert resolve_name(points["pygments.lexers"]["mds"]) is highlighting.MdsLexer


def test_a_report_lists_the_spec_and_what_it_uses(tmp_path):
    result = sound('use "loads.mds"\nshaft S1 < torque T >  # <b>\n', loads="let T = 600 N*m\n")
    report.write(result, str(tmp_path / "full.html"), report.Options())
    report.write(result, str(tmp_path / "short.html"), report.Options(summary=True))
    own, used = re.findall(r"<pre>(.*?)</pre>", (tmp_path / "full.html").read_text("utf-8"), re.S)
    assert "# &lt;b&gt;" in own
    assert re.fullmatch(r"<span[^>]*>let</span> T = <span[^>]*>600 N\*m</span>\s*", used)
    assert "<pre>" not in (tmp_path / "short.html").read_text("utf-8")
