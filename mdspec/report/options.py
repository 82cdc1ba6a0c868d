"""What a caller may choose about a report, and how a report fails."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mdspec.report.document import Section

FORMATS = ("html", "pdf", "docx", "md")
PAPERS = ("a4", "letter")
FEWEST_FIGURES, MOST_FIGURES = 2, 10


class ReportError(Exception):
    """No report was written. The message is for the user."""


@dataclass(frozen=True, kw_only=True)
class Options:
    units: str | None = None
    """`si` or `us`; by default the project's."""
    figures: int = 4
    """Significant figures. More are printed where fewer would mislead."""
    decimal_comma: bool = False
    summary: bool = False
    """Leaves out the calculations."""
    paper: str = "a4"
    templates: str | os.PathLike[str] | None = None
    """A folder with a company's `report.html`, `report.typ`, `report.md` or `report.docx`."""
    logo: str | os.PathLike[str] | None = None
    sections: Sequence[Section] = ()

    def __post_init__(self) -> None:
        if self.units not in (None, "si", "us"):
            raise ReportError(f"The units are `si` or `us`, not `{self.units}`.")
        if self.paper not in PAPERS:
            raise ReportError(f"The paper is `a4` or `letter`, not `{self.paper}`.")
        if type(self.figures) is not int or not FEWEST_FIGURES <= self.figures <= MOST_FIGURES:
            raise ReportError(
                f"A report shows {FEWEST_FIGURES} to {MOST_FIGURES} significant figures, not {self.figures}."
            )
