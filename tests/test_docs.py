"""The manual's examples run, its transcripts are real, and its links lead somewhere.

An `mds` block must be free of errors and meet its `expect`s. A block whose first line is `# name.mds` is saved under
that name. In the README and the tutorial, a `console` block is run; UPDATE_SNAPSHOTS=1 rewrites its output.
"""

import os
import re
import shlex
from pathlib import Path

import pytest

from mdspec.checking import check_file
from mdspec.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TRANSCRIBED = ("README.md", "tutorial.md")
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.M | re.S)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(block):
        language, body = block.groups()
        named = re.match(r"# ([\w/.-]+\.(?:mds|csv))\n", body)
        path = tmp_path / (named[1] if named else "block.mds")
        if named or language == "mds":
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(body[named.end() :] if named else body, encoding="utf-8")
        if language == "mds":
            result = check_file(str(path)).result
            assert [d.message for d in result.diagnostics if d.severity == "error"] == [], body
            assert [e.description for e in result.expectations if e.status != "pass"] == []
        elif language == "python" and page.name == "python.md":
            exec(body, {})
        elif language == "console" and page.name in TRANSCRIBED:
            command = body.partition("\n")[0]
            main(shlex.split(command)[2:])
            return f"```console\n{command}\n{capsys.readouterr().out}```"
        return block[0]

    text = page.read_text(encoding="utf-8")
    fresh = BLOCK.sub(run, text)
    if os.environ.get("UPDATE_SNAPSHOTS") and fresh != text:
        page.write_text(text := fresh, encoding="utf-8")
    assert text == fresh


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text(encoding="utf-8"))
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings], (
                f"{target}#{anchor}"
            )
