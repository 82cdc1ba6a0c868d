"""`mdspec check`."""

from __future__ import annotations

import argparse
import sys

from mdspec.checking import check_file
from mdspec.cli import EXIT_CODES
from mdspec.cli.paths import add_overrides, overrides_of, spec_files
from mdspec.output import as_json, terminal
from mdspec.output.console import Console
from mdspec.results.record import FileStatus


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a .mds file, or a folder of them")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument("--values", action="store_true", help="print every result too")
    add_overrides(parser)


def run(args: argparse.Namespace) -> int:
    overrides, console = overrides_of(args), Console(sys.stdout)
    results = (check_file(path, overrides=overrides).result for path in spec_files(args.paths))
    if args.format == "json":
        import json

        document = as_json.document([as_json.file_data(result) for result in results])
        print(json.dumps(document))
        return EXIT_CODES[document["status"]]
    statuses: list[FileStatus] = []
    for result in results:
        sys.stdout.write("\n" * bool(statuses) + terminal.summary(result, console, args.values))
        statuses.append(result.status)
    if len(statuses) > 1:
        sys.stdout.write("\n" + terminal.total_line(statuses))
    return EXIT_CODES[as_json.overall(statuses)]
