"""What `tolerance`, `sweep` and `optimise` share. Their flags are read as the study that a spec would declare."""

from __future__ import annotations

import argparse
import os
import sys
from typing import TYPE_CHECKING

from mdspec.analysis import studies
from mdspec.analysis.program import Study
from mdspec.checking import Checked, check_file
from mdspec.cli import EXIT_CODES, UsageError
from mdspec.cli.paths import add_overrides, overrides_of
from mdspec.diagnostics import Problem, listing
from mdspec.output import as_json, terminal
from mdspec.output.console import Console, inert
from mdspec.results.record import FileResult
from mdspec.sources import Source, Span
from mdspec.studies import StudyError
from mdspec.syntax import tree
from mdspec.syntax.parser import parse

if TYPE_CHECKING:
    from mdspec.studies.running import StudyResult

FLAGS = "<command line>"
_PLOT_ENDINGS = (".svg", ".png", ".pdf")


def add_arguments(parser: argparse.ArgumentParser, varies: bool) -> None:
    parser.add_argument("file", metavar="FILE", help="a .mds file")
    if varies:
        vary = 'an input and its values: "Drive.power=10 kW to 30 kW", "… by 5 kW", or "S1.material=S235JR, S355JR"'
        parser.add_argument("--vary", action="append", default=[], metavar="PATH=VALUES", help=vary)
        parser.add_argument("--steps", type=int, metavar="N", help="of a range with no `by` (default: 10)")
        parser.add_argument("--show", action="append", default=[], metavar="FORMULA", help="a further column")
    parser.add_argument("--study", metavar="NAME", help="run only this one of the studies that the spec declares")
    parser.add_argument("--format", choices=("text", "json", "csv")[: 2 + varies], default="text")
    parser.add_argument("--plot", metavar="OUT", help="write the plot too: .svg, .png or .pdf")
    add_overrides(parser)


def whole_number(text: str) -> int:
    """Also `1e6`."""
    if not float(text).is_integer():
        raise ValueError(text)
    return int(float(text))


def varied_fields(args: argparse.Namespace) -> list[str]:
    fields = []
    for path, _, values in (text.partition("=") for text in args.vary):
        if not (path.strip() and values.strip()):
            raise UsageError('--vary takes a path and its values, as in --vary "Drive.power=10 kW to 30 kW"')
        fields.append(f"{path.strip()} from {values if values.lstrip().startswith('[') else f'[{values}]'}")
    return fields + [f"show [{', '.join(args.show)}]"] * bool(args.show)


def _written(checked: Checked, kind: str, fields: list[str]) -> Study | FileResult:
    """The study, or the result with its errors."""
    assert checked.names
    names, source = checked.names, Source(FLAGS, "\n  ".join([f"{kind} study <", *fields]) + "\n>\n")
    names.sources = sources = {**names.sources, FLAGS: source}
    parsed = parse(source)
    if not parsed.diagnostics:
        if len(parsed.statements) != 1 or not isinstance(parsed.statements[0], tree.Declaration):
            raise UsageError("a flag takes one value")
        try:
            return studies.study(names, parsed.statements[0])._replace(name="")
        except Problem as fault:
            names.report(fault)
    faults = (*parsed.diagnostics, *(d for d in names.diagnostics if d.span.path == FLAGS))
    return FileResult(checked.result.path, "error", faults, sources)


def _declared(checked: Checked, kind: str, name: str | None) -> list[Study]:
    assert checked.program
    found = [study for study in checked.program.studies if study.kind == kind]
    if name is not None and name not in (names := [study.name for study in found]):
        raise UsageError(f"the spec declares no `{kind} {name}`" + f", only {listing(names, 'and')}" * bool(names))
    if not found and kind != "tolerance":
        raise UsageError(f'the spec declares no `{kind}`. Say what to vary: --vary "Drive.power=10 kW to 30 kW"')
    return [study for study in found if name in (None, study.name)] or [Study(kind, "", "", Span(FLAGS, 0, 0))]


def _settings(args: argparse.Namespace) -> dict[str, object]:
    given = {name: value for name in (*studies.BOUNDS, "sizes") if (value := getattr(args, name, None)) is not None}
    for name, (low, high) in studies.BOUNDS.items():
        if not low <= given.get(name, low) <= high:
            raise UsageError(f"--{name} is a whole number from {low} to {high}")
    return given


def run_studies(args: argparse.Namespace, kind: str, fields: list[str]) -> int:
    """With no fields, those that the spec declares."""
    settings = _settings(args)
    if fields and args.study is not None:
        raise UsageError("--study runs what the spec declares, so the flags cannot say what to vary or show")
    if args.plot is not None and not args.plot.lower().endswith(_PLOT_ENDINGS):
        raise UsageError(f"--plot takes a file that ends in {listing(_PLOT_ENDINGS, quote='')}")
    if "numpy" not in sys.modules:
        # No study multiplies large matrices, and starting the threads for that takes longer than a small study.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    checked = check_file(args.file, overrides=overrides_of(args))
    if checked.result.status == "error":
        return _print(args, checked.result, [])
    written = _written(checked, kind, fields) if fields else None
    if isinstance(written, FileResult):
        return _print(args, written, [])
    chosen = [written] if written else _declared(checked, kind, args.study)
    if len(chosen) > 1 and (args.plot or args.format == "csv" or (args.format == "json" and kind == "tolerance")):
        raise UsageError(f"this output holds one study. Choose with --study: {listing(s.name for s in chosen)}")
    from mdspec.studies.progress import Progress
    from mdspec.studies.running import run_study

    try:
        results = [run_study(checked, s._replace(**settings), Progress(sys.stderr)) for s in chosen]  # type: ignore[arg-type]
        status = _print(args, checked.result, results)
        if args.plot:
            from mdspec.studies.output.section import write_plot

            for warning in write_plot(checked.result, results[0], args.plot):
                print(f"warning: {inert(warning)}", file=sys.stderr)
            print(f"Wrote {inert(args.plot)}", file=sys.stdout if args.format == "text" else sys.stderr)
    except StudyError as error:
        raise UsageError(str(error)) from None
    return status


def _print(args: argparse.Namespace, spec: FileResult, results: list[StudyResult]) -> int:
    from mdspec.studies.output import data
    from mdspec.studies.output.terminal import text
    from mdspec.studies.tolerance import ToleranceResult

    system = spec.project.units
    if args.format == "json":
        import json

        file = as_json.file_data(spec)
        for result in results:
            data.add_to(file, result)
        print(json.dumps(as_json.document([file])))
    else:
        sys.stderr.write(terminal.diagnostics_text(spec, Console(sys.stderr)))
        for place, result in enumerate(results):
            if args.format == "csv" and not isinstance(result, ToleranceResult):
                sys.stdout.write(data.as_csv(result, system))
                sys.stderr.writelines(f"warning: {inert(remark)}\n" for remark in result.remarks)
            else:
                sys.stdout.write("\n" * bool(place) + text(result, system, Console(sys.stdout)))
    return EXIT_CODES["error" if not results else "pass" if all(result.holds for result in results) else "fail"]
