"""From a result to the document. Nothing is computed here."""

from __future__ import annotations

import os
from collections.abc import Sequence

from mdspec.report.compose import basis, calculations, listing, provenance, summary
from mdspec.report.compose.context import Context
from mdspec.report.document import Block, Document, Figure, Heading, Image, Section
from mdspec.report.notation.values import Style
from mdspec.report.options import Options, ReportError
from mdspec.report.pictures import picture
from mdspec.results.record import FileResult


def compose(result: FileResult, options: Options, warnings: list[str]) -> Document:
    if result.status == "error" or result.working is None:
        raise ReportError(f"`{result.path}` is in error, so it has no report.")
    logo = _logo(os.fspath(options.logo), warnings) if options.logo is not None else None
    style = Style(options.units or result.project.units, options.figures, options.decimal_comma)
    context = Context(result, style, warnings)
    front = summary.summary(context)
    body = [
        *summary.compliance(context),
        *_further(options.sections, "front"),
        *basis.basis(context),
        *([] if options.summary else calculations.calculations(context)),
        *summary.expectations(context),
        *_further(options.sections, "back"),
        *provenance.references(context),
        *provenance.provenance(context),
        *([] if options.summary else listing.listing(result)),
        *_further(options.sections, "appendix"),
    ]
    blocks = _numbered([*front, *body])
    title = result.project.title or os.path.splitext(os.path.basename(result.path))[0].strip("<>")
    verdict = summary.verdict(result)
    return Document(
        title, result.project, verdict, blocks[: len(front)], blocks[len(front) :], logo, provenance.PROGRAM
    )


def _logo(path: str, warnings: list[str]) -> Image:
    try:
        with open(path, "rb") as file:
            return picture(file.read(), path, warnings)
    except OSError as error:
        raise ReportError(f"The logo `{path}` cannot be read: {error.strerror}.") from None


def _further(sections: Sequence[Section], place: str) -> list[Block]:
    return [block for title, blocks, at in sections if at == place for block in (Heading(1, title), *blocks)]


def _numbered(blocks: list[Block]) -> list[Block]:
    counts: list[int] = []
    figures = 0
    for position, block in enumerate(blocks):
        if isinstance(block, Heading) and block.level < 4:
            counts = [*counts, 0, 0, 0][: block.level]
            counts[-1] += 1
            number = ".".join(map(str, counts))
            blocks[position] = block._replace(
                number=number, anchor=block.anchor or f"section-{number.replace('.', '-')}"
            )
        elif isinstance(block, Figure):
            figures += 1
            blocks[position] = block._replace(number=figures)
    return blocks
