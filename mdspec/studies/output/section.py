"""The report's section on the studies that a spec declares, and a plot as a file of its own."""

from __future__ import annotations

import os
from dataclasses import replace

from mdspec.checking import Checked
from mdspec.report import document, figures, saving
from mdspec.report.formats import Output
from mdspec.report.notation.values import Style
from mdspec.report.options import Options, ReportError
from mdspec.results.record import FileResult
from mdspec.studies import StudyError
from mdspec.studies.output import plots
from mdspec.studies.output.view import Marked, Sentence, Table, View, title
from mdspec.studies.progress import Progress
from mdspec.studies.running import StudyResult, run_study

_LONGEST_TABLE, _PPI = 120, 200


def _cell(cell: str | Marked) -> document.Text:
    if not isinstance(cell, Marked):
        return cell
    badge = document.Badge(cell.status) if cell.status in ("pass", "fail", "waived", "calculated") else cell.word
    return [badge, f" {cell.number}"]


def _blocks(block: Sentence | Table) -> list[document.Block]:
    if isinstance(block, Sentence):
        return [document.Paragraph(block.text, block.style)]  # type: ignore[arg-type]
    rows, columns = block.rows[:_LONGEST_TABLE], []
    for place, heading in enumerate(block.headings):
        longest = max(len(cell) if isinstance(cell := row[place], str) else 14 for row in rows)
        columns.append(document.Column(heading, min(max(longest, *map(len, heading.split()), 6), 30) + 2))
    table = document.Table(columns, [document.Row(list(map(_cell, row))) for row in rows], dense=len(columns) > 5)
    more = len(block.rows) - len(rows)
    return [
        table,
        *[document.Paragraph(f"{more} more rows are left out; the command prints all.", "small")] * bool(more),
    ]


def _figure(result: StudyResult, style: Style) -> document.Figure | None:
    drawn = plots.figure(result, View(*style))
    image = figures.draw(drawn, style) if drawn else None
    return document.Figure(image, str(drawn.fields["caption"])) if drawn and image else None


def with_studies(checked: Checked, options: Options, progress: Progress | None = None) -> Options:
    """Runs the studies that the spec declares, and adds their section."""
    assert checked.program
    style = Style(options.units or checked.result.project.units, options.figures, options.decimal_comma)
    blocks: list[document.Block] = [document.Paragraph("Studies take no part in the verdict of this report.", "small")]
    for study in checked.program.studies:
        blocks.append(document.Heading(2, title(study)))
        try:
            result = run_study(checked, study, progress)
        except StudyError as error:
            blocks.append(document.Paragraph(f"This study could not be made. {error}", "warning"))
            continue
        blocks += [part for block in View(*style).blocks(result) for part in _blocks(block)]
        blocks += filter(None, [_figure(result, style)])
    return replace(options, sections=[*options.sections, document.Section("Studies", blocks)])


def write_plot(spec: FileResult, result: StudyResult, path: str) -> list[str]:
    """Whole or not at all, in the format that the path ends in. Gives the warnings."""
    figure, ending = _figure(result, Style(spec.project.units)), os.path.splitext(path)[1].lower()
    if figure is None:
        raise StudyError("This study has nothing to plot.")
    output, inputs = Output(None, figure.image.content), saving.inputs(spec, Options())
    try:
        saving.refuse_inputs([path], inputs)
        if ending != ".svg":
            from mdspec.report.formats.typesetter import typeset

            page = b'#set page(width: auto, height: auto, margin: 6pt)\n#image("plot.svg")'
            files = {"report.typ": page, "plot.svg": figure.image.content}
            png = ending == ".png"
            output.content = typeset(files, "png" if png else "pdf", output.warnings, _PPI if png else None)[0]
        saving.save(path, output, inputs)
    except ReportError as error:
        raise StudyError(str(error)) from None
    return output.warnings
