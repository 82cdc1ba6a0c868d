"""The pages themselves: a company's templates, the sheets of the PDF, Word's structure, and HTML in a browser."""

import io
import json
import os
import re
import subprocess

import docx
import pytest
from report.samples import DESIGN, ROOT, needs, png, word_part, words
from support import sound

from mdspec import report
from mdspec.checking import check_file

LONG = (
    "let a = 123.456 N\nlet b = 7.891 mm\nlet c = sqrt(("
    + " + ".join(f"(a * {n}.25 / b)^2" for n in range(14))
    + f') / (2 + b / 3 mm))\nlet {"very_" * 30}long = c\nnote "{"W" * 300}"\n'
)


def designs():
    paths = [ROOT / "examples" / "conveyor.mds", ROOT / "tests" / "cases" / "shafts" / "line-countershaft.mds"]
    return [sound(DESIGN + LONG), *(check_file(str(path)).result for path in paths)]


@pytest.mark.parametrize(
    ("format", "name", "block"),
    [
        ("html", "report.html", "Form {{ document.identity }} {{ super() }}"),
        ("md", "report.md", "Form {{ document.identity }} {{ super() }}"),
        ("pdf", "report.typ", "Form #{{ document.identity }}\n{{ super() }}"),
    ],
)
def test_a_company_overrides_one_block(tmp_path, format, name, block):
    (tmp_path / name).write_text(f'{{% extends "mdspec/{name}" %}}{{% block verdict %}}{block}{{% endblock %}}')
    (tmp_path / "logo.png").write_bytes(png())
    design = sound(DESIGN.replace("C-1042", "<i>#C</i>"))
    text = words(design, format, templates=tmp_path, logo=tmp_path / "logo.png")
    assert re.search("Form <i>#C</i> · Revision B (> )?Passed", text)
    assert "Mean shear stress" in text


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("\n{{ document.__class__.__mro__ }}", r"report\.html:2: .*unsafe"),
        ("{{ document.body.clear() }}", "unsafe"),
        ('{% include "../secret.txt" %}', "no template"),
        ("{{ documnet }}", "documnet"),
        ("\n\n{% if %}", r"report\.html:3"),
    ],
)
def test_a_template_runs_in_the_sandbox(tmp_path, template, message):
    (tmp_path / "secret.txt").write_text("secret")
    (tmp_path / "company").mkdir()
    (tmp_path / "company" / "report.html").write_text(template)
    with pytest.raises(report.ReportError, match=message):
        report.render(sound(DESIGN), "html", report.Options(templates=tmp_path / "company"))


def test_a_typst_template_reads_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "secret.txt").write_text("secret")
    (tmp_path / "report.typ").write_text('#read("secret.txt")')
    with pytest.raises(report.ReportError, match="file not found"):
        report.render(sound(DESIGN), "pdf", report.Options(templates="."))


def test_word_has_headings_tables_and_equations_of_its_own(tmp_path):
    (tmp_path / "logo.png").write_bytes(png())
    content = report.render(sound(DESIGN), "docx", report.Options(paper="letter", logo=tmp_path / "logo.png"))
    word = docx.Document(io.BytesIO(content))
    assert [p.text for p in word.paragraphs if p.style.name == "Heading 1"][:2] == [
        "1  Summary",
        "2  Compliance matrix",
    ]
    assert word.sections[0].page_width.inches == pytest.approx(8.5)
    assert "C-1042 · Revision B" in word.sections[0].header.paragraphs[0].text
    assert len(word.inline_shapes) == 2
    assert "<m:f><m:num>" in word_part(content)


def test_a_company_word_file_keeps_its_header_and_styles(tmp_path):
    company = docx.Document()
    company.add_paragraph("Placeholder")
    company.sections[0].header.paragraphs[0].text = "Form DS-3"
    company.styles["Heading 1"].font.name = "Georgia"
    company.save(tmp_path / "report.docx")
    word = docx.Document(io.BytesIO(report.render(sound(DESIGN), "docx", report.Options(templates=tmp_path))))
    assert word.sections[0].header.paragraphs[0].text == "Form DS-3"
    assert word.styles["Heading 1"].font.name == "Georgia"
    assert "Placeholder" not in [paragraph.text for paragraph in word.paragraphs]


@pytest.mark.parametrize(("paper", "width"), [("a4", 595.3), ("letter", 612.0)])
def test_every_sheet_is_numbered_and_nothing_runs_into_the_margin(paper, width):
    for design in designs()[: 3 if paper == "a4" else 1]:
        content = report.render(design, "pdf", report.Options(paper=paper))
        assert b"/Outlines" in content
        boxes = subprocess.run(
            [needs("pdftotext"), "-bbox", "-", "-"], input=content, capture_output=True
        ).stdout.decode()
        sheets = boxes.split("<page ")[1:]
        for number, sheet in enumerate(sheets, 1):
            text = " ".join(re.findall(r">([^<]+)</word>", sheet))
            assert f"Sheet {number} of {len(sheets)}" in text
            assert design.project.number in text
            assert float(re.match(r'width="([\d.]+)"', sheet)[1]) == pytest.approx(width, abs=0.1)
            assert max(map(float, re.findall(r'xMax="([\d.]+)"', sheet))) < width - 44


MEASURE = """<!DOCTYPE html><body><script>
const found = [];
for (const [width, page] of %s) {
  const frame = document.body.appendChild(document.createElement("iframe"));
  frame.style = `width:${width}px;height:600px;border:0`;
  frame.onload = () => {
    const inside = frame.contentDocument;
    const spills = e => e.getBoundingClientRect().right > e.closest(".work, td, th").getBoundingClientRect().right + 2;
    found.push({
      width,
      wider: inside.documentElement.scrollWidth > width,
      spilled: [...inside.querySelectorAll(".work math")].filter(spills).map(e => e.textContent),
      broken: [...inside.images].filter(image => !image.naturalWidth).length,
      requests: frame.contentWindow.performance.getEntriesByType("resource").map(entry => entry.name),
    });
    document.title = JSON.stringify(found);
  };
  frame.srcdoc = page;
}
</script>"""


def test_in_a_browser_nothing_is_fetched_and_nothing_is_wider_than_the_page(tmp_path):
    browser = needs("chromium")
    # Without its policy, so that the page would fetch whatever it refers to.
    pages = [re.sub(r"<meta http-equiv[^>]*>", "", report.render(design).decode()) for design in designs()]
    frames = [(width, page) for page in pages for width in (360, 658, 820, 1400)]
    (tmp_path / "measure.html").write_text(MEASURE % json.dumps(frames).replace("</", "<\\/"), encoding="utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
    flags += ["--disable-component-update", "--disable-sync", "--hide-scrollbars", f"--user-data-dir={tmp_path / 'p'}"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [browser, *flags, "--dump-dom", (tmp_path / "measure.html").as_uri()]
    dump = subprocess.run(command, capture_output=True, check=True).stdout.decode()
    found = json.loads(re.search("<title>(.*?)</title>", dump)[1])
    assert len(found) == len(frames)
    assert [f for f in found if f["wider"] or f["spilled"] or f["broken"] or f["requests"]] == []
    assert not any(re.search(r'(src|href)="(?!data:|#)|url\(|@import', page) for page in pages)
