"""Specs for the report's tests, and the words of a report in each format."""

import html
import io
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from markdown_it import MarkdownIt
from PIL import Image

from mdspec import report

ROOT = Path(__file__).parents[2]

RULE = """
series stock "Pins in stock" = [4, 5, 6, 8, 10, 12, 16, 20] * 1 mm
table chamfers "Chamfers" <
  source "Company standard DS-7"
  | up to diameter [mm] | chamfer [mm] |
  | 10                  | 0.5          |
  | 20                  | 1            |
>
element shear_pin "Pin in shear" <
  source "Company standard DS-12"
  input force (F): positive force "Transverse force"
  input planes (n): positive count "Shear planes" = 2
  input longest (L_a): optional length "Longest pin that fits"
  size diameter (d): positive length "Pin diameter" from stock
  step is_double = n == 2
  let allowable (tau_a): stress "Allowable shear stress" = 60 MPa†
  let stress (tau): stress "Mean shear stress" = 4 * F / (n * pi * d^2)
  let chamfer (c) "Chamfer" = chamfers(d).chamfer
  let length (L) "Length" = if is_double then 4 * d else 3 * d
  let min_diameter (d_min) "Least diameter" = sqrt(4 * F / (n * pi * tau_a))
  check shear "The pin does not shear off": tau <= tau_a
  check fit "The pin fits": L <= L_a
  figure "The pin" <
    drawing <
      circle < x 0 mm; y 0 mm; diameter d; fill yes >
      arrow < x 0 mm; y d / 2; dx 0 N; dy -F; head yes; label "{force}" >
    >
  >
>
"""
DESIGN = (
    RULE
    + """
project "Lifting eye" < number "C-1042"; revision "B" >
chapter "Pins"
note "Both pins are dry."
shear_pin P1 "Main pin" < force 9 kN >
case Snatch "Snatch load" < P1.force 12 kN >
require R1 "The pin fits the eye": P1.diameter <= 16 mm
"""
)


def png(width=40, height=20):
    out = io.BytesIO()
    Image.new("RGB", (width, height), "teal").save(out, "PNG")
    return out.getvalue()


def needs(program):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    return shutil.which(program)


def markdown_page(content):
    return MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(content.decode())


def word_part(content, name="word/document"):
    return zipfile.ZipFile(io.BytesIO(content)).read(f"{name}.xml").decode()


def words(result, format="html", **options):
    """What a reader sees, with single spaces."""
    content = report.render(result, format, report.Options(**options))
    if format == "pdf":
        text = subprocess.run(
            [needs("pdftotext"), "-raw", "-", "-"], input=content, capture_output=True
        ).stdout.decode()
    else:
        page = (
            word_part(content) if format == "docx" else markdown_page(content) if format == "md" else content.decode()
        )
        page = re.sub(r"</(td|th|div|p|w:p|h\d|dt)>|<br>|<w:br/>|<mspace[^>]*>", " ", page.split("</style>")[-1])
        text = html.unescape(re.sub(r"<[^>]*>", "", page))
    return " ".join(text.replace("\u200b", "").split())
