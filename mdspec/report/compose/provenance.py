"""The works cited, and what exactly the report was made from."""

from __future__ import annotations

import os
from hashlib import sha256

from mdspec.checking import OVERRIDES
from mdspec.report.compose.context import Context
from mdspec.report.document import Block, Column, Heading, Paragraph, Row, Styled, Table
from mdspec.results.record import FileResult
from mdspec.sources import LIBRARY_PREFIX
from mdspec.version import __version__

PROGRAM = f"mdspec {__version__}"
_SYSTEMS = {"si": "SI", "us": "US customary"}


def references(context: Context) -> list[Block]:
    rows = [Row([f"[{number}]", source], f"reference-{number}") for source, number in context.references.items()]
    return [Heading(1, "References", "references"), Table([Column("No.", 6), Column("Work", 94)], rows)] if rows else []


def provenance(context: Context) -> list[Block]:
    result, style = context.result, context.style
    own = {
        path: source.sha256
        for path, source in result.sources.items()
        if not path.startswith((LIBRARY_PREFIX, OVERRIDES))
    }
    own |= {path: sha256(content).hexdigest() for path, content in result.pictures.items()}
    files = [(relative(result, path), digest) for path, digest in own.items()]
    rules = sorted((source.path.removeprefix(LIBRARY_PREFIX), source.sha256) for source in result.rules())
    rows = [Row([name, Styled("code", digest)]) for name, digest in files]
    if rules:
        listing = "".join(f"{digest}  {name}\n" for name, digest in rules)
        rows.append(Row(["Library rules used", Styled("code", sha256(listing.encode()).hexdigest())]))
    about = (
        f"Calculated by {PROGRAM}. Values are shown in {_SYSTEMS[style.system]} units to {style.digits} significant "
        "figures, or more where fewer would mislead; none was rounded in the calculation. A utilisation is demand over "
        "capacity, and passes up to 1. A text file's digest is of its text in UTF-8 with LF line ends."
    )
    table = Table([Column("File", 29), Column("SHA-256", 71)], rows)
    used = "The library rules' digest is of a line for each of these files: its digest, two spaces and its name. "
    named = [Paragraph(used + ", ".join(name for name, _ in rules) + ".", "footnote")] if rules else []
    return [Heading(1, "Provenance", "provenance"), Paragraph(about, "small"), table, *named]


def relative(result: FileResult, path: str) -> str:
    """From the spec's folder, so that the report is the same wherever it is made."""
    try:
        return os.path.relpath(path, os.path.dirname(result.path) or ".").replace(os.sep, "/")
    except ValueError:
        return os.path.basename(path)
