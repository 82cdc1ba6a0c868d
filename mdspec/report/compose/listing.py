"""The spec as it was written, so that a checker can calculate it anew."""

from __future__ import annotations

from itertools import groupby

from pygments.token import Comment, Keyword, Name, Number, String

from mdspec.highlighting import MdsLexer
from mdspec.report.compose.provenance import relative
from mdspec.report.document import Block, Heading, Listing, Paragraph, Styled
from mdspec.results.record import FileResult
from mdspec.sources import LIBRARY_PREFIX

# Dark enough for print, and neither the red of a failure nor the green of a pass.
_COLOURS = {
    Keyword: "#1f4e79",
    Name.Class: "#1f4e79",
    Number: "#6b3fa0",
    Keyword.Type: "#6b3fa0",
    String: "#7a4b00",
    Comment.Single: "#5b6673",
}


def listing(result: FileResult) -> list[Block]:
    specs = [
        source
        for path, source in result.sources.items()
        if path == result.path or (path.lower().endswith(".mds") and not path.startswith(LIBRARY_PREFIX))
    ]
    blocks: list[Block] = [Heading(1, "The spec", "spec")]
    for source in specs:
        tokens = groupby(MdsLexer(tabsize=4).get_tokens(source.text), lambda token: _COLOURS.get(token[0], ""))
        stretches = [(colour, "".join(text for _, text in run)) for colour, run in tokens]
        if len(specs) > 1:
            blocks.append(Paragraph(Styled("strong", relative(result, source.path))))
        blocks.append(Listing(stretches, "mds"))
    return blocks
