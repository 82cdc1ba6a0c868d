"""Specs are untrusted, and a report on disk is never left half made."""

import base64
import os
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from report.samples import DESIGN, RULE, markdown_page, png, word_part, words
from support import sound

from mdspec import report
from mdspec.cli import main
from mdspec.report.formats import pdf
from mdspec.report.pictures import picture

HOSTILE = [
    "<script>alert(1)</script><img src=x onerror=y>",
    "</style></title>&amp; ]]> <!--",
    "#panic(1) $x$ @ref \\ /* // ` ~",
    "{{ 7*7 }} {% raw %} {## a",
    "[a](b) ![c](d) **e** _f_ | g | ~~h~~",
    "# 1. - + === $`x`$ &lt;",
]


def hostile_spec(text):
    rule_text = text.replace("{", "(").replace("}", ")").replace("`", "'")
    rule = RULE.replace("Transverse force", text).replace("{force}", rule_text).replace("Company standard DS-12", text)
    return f"""{rule}
project "{text}" < number "{text}"; revision "{text}"; author "{text}" >
chapter "{text}"
note "{text}"
let word = "{text}"
require R2 "": word == "{text}"
shear_pin P1 "{text}" < force 9 kN; diameter 4 mm >
waive P1.shear "{text}"
require R1 "{text}": P1.diameter <= 16 mm
picture "a.png" "{text}"
"""


@pytest.mark.parametrize("format", report.FORMATS)
@pytest.mark.parametrize("text", HOSTILE)
def test_text_stays_text(format, text):
    design = sound(hostile_spec(text), **{"a.png": png()})
    assert words(design, format).replace(" ", "").count(text.replace(" ", "")) >= 12
    content = report.render(design, format)
    if format in ("html", "md"):
        page = markdown_page(content) if format == "md" else content.decode()
        assert not re.search(r'<script|<!--|<del|<s>|href="b|<img src="?[xd]\b', page)
        assert page.count("<img") == 2
        for drawing in re.findall(r"data:image/svg\+xml;base64,([\w+/=]+)", content.decode()):
            nodes = ElementTree.fromstring(base64.b64decode(drawing)).iter()
            assert {node.tag.partition("}")[2] for node in nodes} <= {
                "svg", "g", "rect", "circle", "polyline", "polygon", "text", "tspan",
            }  # fmt: skip


@pytest.mark.parametrize("format", report.FORMATS)
def test_control_characters_and_long_words_do_no_harm(format):
    design = sound(hostile_spec("a\x01b\u202ec\x7f" + "W" * 400), **{"a.png": png()})
    text = words(design, format)
    assert "\x01" not in text
    assert "\u202e" not in text
    assert "WWW" in text


def test_an_svg_keeps_only_what_draws():
    svg = b"""<?xml-stylesheet href="x.css"?>
    <svg xmlns="http://www.w3.org/2000/svg" xmlns:l="http://www.w3.org/1999/xlink"
      width="40mm" height="20mm" onload="a()">
      <script>a()</script><style>@import "x.css";</style>
      <foreignObject><p xmlns="http://www.w3.org/1999/xhtml">a</p></foreignObject>
      <a l:href="javascript:a()">
      <rect id="r" width="5" height="5" fill="url(#g)" style="filter: URL( 'x.svg#f')"/></a>
      <image href="x.png"/><use l:href="#r"/><set attributeName="href" to="x.png"/>
    </svg>"""
    warnings = []
    image = picture(svg, "a.svg", warnings)
    assert not re.search(rb"a\(\)|x\.|xhtml", image.content)
    assert b'fill="url(#g)"' in image.content
    assert b'xlink:href="#r"' in image.content
    assert image.width == pytest.approx(40 / 25.4 * 72)
    assert "scripts" in warnings[0]
    for format in report.FORMATS:
        assert "Figure 1. Sketch" in words(sound('picture "a.svg" "Sketch"', **{"a.svg": svg}), format)


@pytest.mark.parametrize("content", [b"", b"GIF89a", png()[:60], b"<html/>", b"<svg>&x;</svg>"])
def test_a_bad_picture_is_an_error(content):
    with pytest.raises(report.ReportError, match=r"`a\.png` is"):
        report.render(sound('picture "a.png"', **{"a.png": content}))


def test_a_character_that_no_font_has_is_a_warning(tmp_path):
    assert report.write(sound('note "Вал, άξονας, Welle ø"'), tmp_path / "a.pdf") == []
    assert "U+13000" in report.write(sound('note "\U00013000"'), tmp_path / "a.pdf")[0] or _has_hieroglyphs()


def _has_hieroglyphs():
    import typst

    return any("Hieroglyph" in family or "Historic" in family for family in typst.Fonts().families())


def test_the_same_spec_gives_the_same_bytes_anywhere(tmp_path):
    spec = DESIGN + "shaft S < torque 600 N*m; moment 400 N*m; material < yield 370 MPa; ultimate 630 MPa >; safety 2 >"
    made = []
    for seed in ("1", "2"):
        folder = tmp_path / f"place{seed}"
        folder.mkdir()
        (folder / "a.mds").write_text(spec, encoding="utf-8")
        source = str(folder / "a.mds") if seed == "1" else "a.mds"
        script = f"from mdspec.cli import main\nfor f in {report.FORMATS}: main(['report', {source!r}, '-o', 'a.' + f])"
        environment = {**os.environ, "PYTHONHASHSEED": seed, "TZ": f"UTC+{seed}"}
        subprocess.run([sys.executable, "-c", script], cwd=folder, env=environment, check=True, capture_output=True)
        made.append({str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*.*")})
    assert len(made[0]) >= 7
    assert made[0] == made[1]
    assert "dcterms:created" not in word_part(made[0]["a.docx"], "docProps/core")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.mds").write_text(DESIGN, encoding="utf-8")
    return tmp_path


def test_a_failed_run_leaves_the_last_report(folder, monkeypatch, capsys):
    (folder / "a.pdf").write_text("old")
    monkeypatch.setattr(pdf, "typeset", lambda *_: [b"new"])

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    assert main(["report", "a.mds", "-o", "a.pdf"]) == 2
    assert main(["report", "a.mds", "-o", "a.md"]) == 2
    assert "No space left" in capsys.readouterr().err
    (folder / "a.mds").write_text("let a = 2 mm + 3 N")
    assert main(["report", "a.mds", "-o", "a.pdf"]) == 2
    assert (folder / "a.pdf").read_text() == "old"
    assert sorted(os.listdir()) == ["a.mds", "a.pdf"]


def test_an_input_is_never_overwritten(folder, capsys):
    os.link("a.mds", "same.md")
    (folder / "report.html").write_text("{{ document.title }}")
    assert main(["report", "a.mds", "-o", "same.md"]) == 2
    assert main(["report", "a.mds", "-o", "report.html", "--templates", "."]) == 2
    assert capsys.readouterr().err.count("one of the report's inputs") == 2
    assert (folder / "a.mds").read_text(encoding="utf-8") == DESIGN


def test_markdown_keeps_its_figures_beside_it_and_clears_only_its_own(folder):
    assert main(["report", "a.mds", "-o", "out/my report.md"]) == 0
    figures = folder / "out" / "my report-figures"
    (first,) = os.listdir(figures)
    assert f"(my%20report-figures/{first})" in (folder / "out" / "my report.md").read_text(encoding="utf-8")
    (figures / "mine.svg").write_text("")
    assert main(["report", "a.mds", "-o", "out/my report.md", "--set", "P1.force=8 kN"]) == 0
    assert len(os.listdir(figures)) == 2
    assert first not in os.listdir(figures)


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        ([], 0, "Wrote a.html"),
        (["-o", "A.HTM", "--set", "P1.diameter=4 mm"], 1, "FAILED"),
        (["-o", "a.txt"], 2, "Use .html, .pdf, .docx or .md"),
        (["-o", "a.mds/a.html"], 2, "cannot be written"),
        (["--figures", "0"], 2, "2 to 10 significant figures"),
        (["--logo", "none.png"], 2, "The logo `none.png` cannot be read"),
        (["--templates", "none"], 2, "not a folder with a template"),
    ],
)
def test_command(folder, capsys, arguments, status, said):
    assert main(["report", "a.mds", *arguments]) == status
    assert said in "".join(capsys.readouterr())
    assert len(os.listdir()) == (1 if status == 2 else 2)


def test_matplotlib_is_imported_only_for_a_plot(folder):
    script = "import sys; from mdspec.cli import main; main(['report', 'a.mds']); sys.exit('matplotlib' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
