"""Every kind is documented in its rule file, and docs/elements/ says what the rule files say."""

import re
from pathlib import Path

import pytest
from support import sound

from mdspec.analysis.types import bare
from mdspec.manual import reference
from mdspec.manual.formulas import members_in
from mdspec.manual.shelf import Shelf

FOLDER = Path(__file__).parents[2] / "docs" / "elements"
KINDS = Shelf().kinds()


@pytest.fixture(scope="module")
def pages():
    return reference.pages()


@pytest.mark.parametrize("key", KINDS, ids=bare)
def test_kind_is_described(key):
    kind = Shelf().names.kind(key)
    members = list(members_in(kind))
    assert kind.title and kind.about
    assert any(clause.source for member in members for clause in member.clauses), "it has no source"
    listed = [m for m in members if m.public or m.givable or m.role == "check"]
    assert [member.name for member in listed if not member.description] == []


@pytest.mark.parametrize("key", KINDS, ids=bare)
def test_example_passes_with_no_warning(key):
    examples = Shelf().names.kind(key).examples
    assert examples
    for _, text in examples:
        result = sound(text)
        assert [diagnostic.message for diagnostic in result.diagnostics] == []
        assert result.status == "pass"
        assert bare(key) in {element.kind for element in result.elements.values()}


def test_reference_is_current(pages):
    saved = {path.relative_to(FOLDER).as_posix(): path.read_text(encoding="utf-8") for path in FOLDER.rglob("*.md")}
    stale = sorted(path for path in {*pages, *saved} if pages.get(path) != saved.get(path))
    assert stale == [], "run `make reference`"


def test_every_link_leads_to_a_page_and_its_heading(pages):
    links = [link for text in pages.values() for link in re.findall(r"^- \[.*?\]\((?:\.\./)?(.*?)\)", text, re.M)]
    assert len(links) > len(KINDS)
    for page, _, anchor in (link.partition("#") for link in links):
        assert page in pages
        assert not anchor or f"\n## `{anchor}`\n" in pages[page].lower()


def test_writing_removes_only_its_own_old_pages(tmp_path, monkeypatch):
    monkeypatch.setattr(reference, "pages", lambda: {"data/new.md": reference.STAMP})
    (tmp_path / "old.md").write_text(reference.STAMP)
    (tmp_path / "mine.md").write_text("# Mine")
    reference.write(tmp_path)
    assert sorted(path.name for path in tmp_path.rglob("*.md")) == ["mine.md", "new.md"]
