"""What a report says, in no format yet. Every format prints all of it, and adds nothing."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from typing import Literal, NamedTuple

from mdspec.report.notation.boxes import Box, Equation
from mdspec.results.record import Project

STATUS_WORDS = {
    "pass": "PASS",
    "fail": "FAIL",
    "waived": "WAIVED",
    "not_checked": "NOT CHECKED",
    "calculated": "CALCULATED",
    "error": "ERROR",
}
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class Styled(NamedTuple):
    style: Literal["strong", "faint", "code"]
    text: str


class Link(NamedTuple):
    text: str
    anchor: str
    """Of a heading, a step or a row of this document. Where there is none, the text stands alone."""
    otherwise: str = ""
    """A second choice."""

    def target(self, anchors: Container[str]) -> str:
        return self.anchor if self.anchor in anchors else self.otherwise if self.otherwise in anchors else ""


class Badge(NamedTuple):
    status: str
    """A key of `STATUS_WORDS`."""

    @property
    def text(self) -> str:
        return STATUS_WORDS[self.status]


class Bar(NamedTuple):
    """A utilisation, as a bar that is full at 1 and as a number."""

    filled: float
    text: str
    status: str


Inline = str | Styled | Link | Badge | Bar | Box
Text = Inline | list[Inline]
"""A string is always plain text. A line feed in it starts a new line."""


class Heading(NamedTuple):
    level: int
    """1 to 3 are numbered and listed in the contents; 4 is a label within a calculation."""
    text: str
    anchor: str = ""
    number: str = ""
    """Filled in when the document is put together."""
    status: str = ""


class Paragraph(NamedTuple):
    text: Text
    style: Literal["body", "small", "footnote", "note", "warning"] = "body"


class Column(NamedTuple):
    title: Text
    share: float = 1.0
    """Of the table's width, against the other columns'."""


class Row(NamedTuple):
    cells: Sequence[Text]
    """A single cell in a wider table is a heading across it."""
    anchor: str = ""


class Table(NamedTuple):
    columns: Sequence[Column]
    rows: Sequence[Row]
    dense: bool = False
    """A grid of numbers, in smaller type. On a phone it scrolls."""


class Line(NamedTuple):
    """One step or check. With no equation and no remark, it is a heading for those that follow."""

    label: Text
    equation: Equation | None = None
    remarks: Sequence[Text] = ()
    aside: Text = ""
    """A step's reference; a check's utilisation and verdict."""
    anchor: str = ""

    @property
    def is_heading(self) -> bool:
        return self.equation is None and not self.remarks


class Lines(NamedTuple):
    lines: Sequence[Line]
    checks: bool = False
    """The asides are verdicts, and need room."""


class Image(NamedTuple):
    format: Literal["svg", "png", "jpg"]
    content: bytes
    """An SVG has no script and refers to nothing outside itself."""
    width: float
    height: float
    """In points."""


class Figure(NamedTuple):
    image: Image
    caption: str
    number: int = 0
    """Filled in when the document is put together."""

    @property
    def title(self) -> str:
        return f"Figure {self.number}. {self.caption}" if self.caption else f"Figure {self.number}"


class Listing(NamedTuple):
    """Source text, in stretches."""

    stretches: Sequence[tuple[str, str]]
    """Each a colour such as `#1f4e79`, or "" for the usual one, and its text."""
    language: str = ""


Block = Heading | Paragraph | Table | Lines | Figure | Listing


class Section(NamedTuple):
    """A further top-level section. Its own headings start at level 2."""

    title: str
    blocks: Sequence[Block]
    place: Literal["front", "back", "appendix"] = "back"
    """After the summary, after the calculations, or at the very end."""


class Verdict(NamedTuple):
    status: str
    headline: str
    detail: str


class Document(NamedTuple):
    title: str
    project: Project
    verdict: Verdict
    front: Sequence[Block]
    """What stands between the verdict and the contents."""
    body: Sequence[Block]
    logo: Image | None
    program: str

    @property
    def blocks(self) -> list[Block]:
        return [*self.front, *self.body]

    @property
    def contents(self) -> list[Heading]:
        """Empty for a summary, which is too short to need any."""
        listed = [block for block in self.blocks if isinstance(block, Heading) and block.level < 4]
        return listed if any(isinstance(block, Lines) for block in self.body) else []

    @property
    def anchors(self) -> set[str]:
        found: set[str] = set()
        for block in self.blocks:
            if isinstance(block, Heading):
                found.add(block.anchor)
            elif isinstance(block, Table):
                found.update([row.anchor for row in block.rows])
            elif isinstance(block, Lines):
                found.update([line.anchor for line in block.lines])
        return found - {""}

    @property
    def particulars(self) -> list[tuple[str, str]]:
        """The title block's fields, with a value or with room for one."""
        project = self.project
        client = [("Client", project.client)] if project.client else []
        return [*client, ("Number", project.number), ("Revision", project.revision), ("Date", project.date)]

    @property
    def signatories(self) -> list[tuple[str, str]]:
        project = self.project
        return [("Prepared by", project.author), ("Checked by", project.checker), ("Approved by", project.approver)]

    @property
    def identity(self) -> str:
        """Number and revision, for every printed page."""
        number, revision = self.project.number, self.project.revision
        return " · ".join(part for part in (number, revision and f"Revision {revision}") if part)


def inlines(text: Text) -> list[Inline]:
    return text if isinstance(text, list) else [text]


def printable(text: str) -> str:
    """Without control characters, which XML forbids, and those that would turn the numbers after them around."""
    return _UNPRINTABLE.sub("\ufffd", text)
