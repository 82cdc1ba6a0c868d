"""`mdspec report`."""

from __future__ import annotations

import argparse
import gc
import os
import sys
from dataclasses import replace

from mdspec import report
from mdspec.checking import Checked, check_file
from mdspec.cli import EXIT_CODES, UsageError
from mdspec.cli.paths import add_overrides, overrides_of
from mdspec.output import terminal
from mdspec.output.console import Console, inert
from mdspec.report.document import Section
from mdspec.report.options import PAPERS
from mdspec.results.record import FileResult
from mdspec.units.measure import SYSTEMS


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a .mds file")
    out = "the report, whose ending picks the format; by default FILE with .html for its ending"
    parser.add_argument("-o", "--output", metavar="OUT", help=out)
    parser.add_argument("--units", type=str.lower, choices=SYSTEMS, help="by default the project's")
    parser.add_argument("--figures", type=int, default=4, metavar="N", help="significant figures (default: 4)")
    parser.add_argument("--decimal-comma", action="store_true", help="print 42,43 mm")
    parser.add_argument("--summary", action="store_true", help="leave out the calculations")
    parser.add_argument("--paper", type=str.lower, choices=PAPERS, default="a4", help="(default: a4)")
    parser.add_argument("--logo", metavar="PICTURE", help="a PNG, JPEG or SVG for the title block")
    parser.add_argument("--templates", metavar="FOLDER", help="your own report.html, .typ, .md or .docx")
    parser.add_argument("--since", metavar="REV", help="add what has changed since this git revision")
    add_overrides(parser)


def run(args: argparse.Namespace) -> int:
    out = f"{os.path.splitext(args.file)[0]}.html" if args.output is None else args.output
    try:
        options = report.Options(
            units=args.units,
            figures=args.figures,
            decimal_comma=args.decimal_comma,
            summary=args.summary,
            paper=args.paper,
            templates=args.templates,
            logo=args.logo,
        )
        checked = check_file(args.file, overrides=overrides_of(args))
        result = checked.result
        sys.stderr.write(terminal.diagnostics_text(result, Console(sys.stderr)))
        if args.since is not None and result.status != "error":
            options = replace(options, sections=[_since(args.since, checked, options), *options.sections])
        if checked.program and checked.program.studies and result.status != "error":
            from mdspec.studies.output.section import with_studies
            from mdspec.studies.progress import Progress

            options = with_studies(checked, options, Progress(sys.stderr))
        warnings = _written(result, out, options)
    except report.ReportError as error:
        raise UsageError(str(error)) from None
    for warning in warnings:
        print(f"warning: {inert(warning)}", file=sys.stderr)
    print(terminal.verdict_line(result, Console(sys.stdout)).rstrip())
    print(f"Wrote {inert(out)}")
    return EXIT_CODES[result.status]


def _written(result: FileResult, out: str, options: report.Options) -> list[str]:
    """The program ends next, so the working is never searched for garbage: that takes a second in a long report."""
    gc.disable()
    try:
        return report.write(result, out, options)
    finally:
        gc.freeze()
        gc.enable()


def _since(name: str, checked: Checked, options: report.Options) -> Section:
    from mdspec.review.diffing import comparing, formats, pairing
    from mdspec.review.git import GitError, Repository

    try:
        revision = Repository(checked.result.path).revision(name)
        before = pairing.earlier_version(revision, checked.result.path)
    except GitError as error:
        raise UsageError(str(error)) from None
    project = checked.result.project._replace(units=options.units or checked.result.project.units)
    difference = comparing.compare(before, checked._replace(result=checked.result._replace(project=project)))
    renamed = before is not None and before.result.path != checked.result.path
    label = name if revision.commit.startswith(name) else f"{name} ({revision.commit[:7]})"
    return formats.as_section(difference._replace(renamed=renamed), label)
