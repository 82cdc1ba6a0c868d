"""A comparison as text, as Markdown, as JSON and as a section of a report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from mdspec.output import as_json, terminal
from mdspec.output.console import Console, inert
from mdspec.output.excerpts import text_width
from mdspec.report import document
from mdspec.results.record import FileResult
from mdspec.review.diffing import wording
from mdspec.review.diffing.record import Change, Difference
from mdspec.review.diffing.wording import Group, Row

FORMAT = 1
_WIDEST_CELL = 48
_MOST_ERRORS = 10
_LONGEST_COMMENT = 60_000
"""In characters. GitHub refuses a comment of more than 65,536."""


def _shown(differences: Sequence[Difference]) -> list[Difference]:
    return wording.worst_first(filter(wording.is_shown, differences))


def _cells(row: Row, group: Group) -> list[str]:
    return [row.before, row.after, row.remark] if group.remarks else [row.before, row.after]


def as_text(differences: Sequence[Difference], console: Console, all_values: bool = False) -> str:
    lines = []
    for difference in _shown(differences):
        colour = "" if difference.status == "pass" else "red"
        lines += [f"{console.paint(difference.path, 'bold')}: {console.paint(wording.headline(difference), colour)}"]
        lines += [console.paint(error)] if (error := wording.old_error(difference)) else []
        if difference.new and difference.status == "error":
            lines += ["", terminal.diagnostics_text(difference.new, console).rstrip()]
        for group in wording.groups(difference, all_values):
            lines += ["", console.paint(group.title, "bold"), *_text_rows(group, console)]
        lines.append("")
    return "\n".join([*lines, console.paint(wording.summary(differences)), ""])


def _text_rows(group: Group, console: Console) -> Iterator[str]:
    cells = [(row.name, " → ".join(filter(None, (row.before, row.after)))) for row in group.rows]
    widths = [
        max((width for cell in column if (width := text_width(cell)) <= _WIDEST_CELL), default=0)
        for column in zip(*cells, strict=True)
    ]
    for row, pair in zip(group.rows, cells, strict=True):
        name, values = (cell + " " * (width - text_width(cell)) for cell, width in zip(pair, widths, strict=True))
        remark = f"from {row.remark}" if row.remark and group.remarks == "Because of" else row.remark
        painted = console.paint(name, "red" if row.alarming else ""), console.paint(values)
        yield f"  {painted[0]}  {painted[1]}  {console.paint(remark, 'dim') if remark else ''}".rstrip()


def as_markdown(differences: Sequence[Difference], all_values: bool = False) -> str:
    """Short enough for a pull-request comment: what is cut off is the least severe."""
    from mdspec.report.formats.markdown import escape

    def safe(text: str) -> str:
        return escape(inert(text))

    lines = [f"**{safe(wording.summary(differences))}**"]
    for difference in _shown(differences):
        lines += ["", f"### {safe(difference.path)}: {safe(wording.headline(difference))}"]
        lines += ["", safe(error)] if (error := wording.old_error(difference)) else []
        if difference.new and difference.status == "error":
            lines += ["", *(f"- {safe(error)}" for error in wording.errors(difference.new)[:_MOST_ERRORS])]
        for group in wording.groups(difference, all_values):
            heads = [group.title, "Before", "After", *filter(None, [group.remarks])]
            lines += ["", f"| {' | '.join(heads)} |", "|---" * len(heads) + "|"]
            for row in group.rows:
                name = f"**{safe(row.name)}**" if row.alarming else safe(row.name)
                lines.append(f"| {' | '.join([name, *map(safe, _cells(row, group))])} |")
    text = "\n".join(lines)
    if len(text) > _LONGEST_COMMENT:
        text = text[:_LONGEST_COMMENT].rpartition("\n")[0] + "\n\nThe rest is cut off. `mdspec diff` prints all of it."
    return text + "\n"


def as_section(difference: Difference, revision: str) -> document.Section:
    said = f"The spec {wording.headline(difference)}." if difference.old else "The spec did not exist then."
    said = said.replace("The spec renamed", "The spec was renamed")
    blocks: list[document.Block] = [
        document.Paragraph(f"{wording.summary([difference])} {said} {wording.old_error(difference)}".strip())
    ]
    for group in wording.groups(difference):
        heads = [group.title, "Before", "After", *filter(None, [group.remarks])]
        rows = [
            document.Row([document.Styled("strong", row.name) if row.alarming else row.name, *_cells(row, group)])
            for row in group.rows
        ]
        blocks.append(document.Table([document.Column(head) for head in heads], rows))
    return document.Section(f"What changed since {revision}", blocks, "front")


def as_data(differences: Sequence[Difference]) -> dict[str, Any]:
    """docs/review.md describes the keys, which only ever grow."""
    status = as_json.overall(difference.status for difference in differences)
    return {"format": FORMAT, "status": status, "files": [_file_data(d) for d in wording.worst_first(differences)]}


def _file_data(difference: Difference) -> dict[str, Any]:
    old, new = difference.old, difference.new
    lists = ("failing", "sizes", "utilisations", "criteria", "inputs", "results")
    return {
        "path": difference.path,
        "change": difference.change,
        "status": difference.status,
        "before": old and {"path": old.path, "status": old.status},
        "after": new and {"path": new.path, "status": new.status},
        **{name: [_change_data(change, new) for change in getattr(difference, name)] for name in lists},
        "diagnostics": [as_json.diagnostic_data(d, new) for d in new.diagnostics] if new else [],
    }


def _change_data(change: Change, result: FileResult | None) -> dict[str, Any]:
    place = {"file": change.span.path, "line": result.place(change.span)[0]} if change.span and result else {}
    return {
        **_identity(change),
        "change": change.change,
        "before": change.before and dict(change.before.data),
        "after": change.after and dict(change.after.data),
        "causes": [_identity(cause) for cause in change.causes],
        **place,
    }


def _identity(change: Change) -> dict[str, Any]:
    return {"subject": change.subject, "path": change.path, **({"case": change.case} if change.case else {})}
