"""`mdspec check`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterable, Mapping
from importlib import import_module
from typing import Any, NamedTuple

from mdspec.checking import check_file
from mdspec.cli import EXIT_CODES
from mdspec.cli.paths import add_overrides, overrides_of, spec_files
from mdspec.loading.loader import Reader, read_disk
from mdspec.output import as_json, terminal
from mdspec.output.console import Console
from mdspec.results.record import FileStatus

_CI_FORMATS = ("sarif", "junit", "github")
"""Each is a module `output/as_NAME.py`, which makes a `piece` of each result and the `whole` of the pieces."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a .mds file, or a folder of them")
    parser.add_argument("--format", choices=("text", "json", *_CI_FORMATS), default="text")
    parser.add_argument("--values", action="store_true", help="print every result too")
    parser.add_argument("--strict", action="store_true", help="fail on a warning")
    parser.add_argument("--locked", action="store_true", help="fail if a result has moved since `mdspec lock`")
    parser.add_argument("--watch", action="store_true", help="check again whenever a file is saved")
    add_overrides(parser)


class _Job(NamedTuple):
    """What is done with each file, here or in another process."""

    format: str
    values: bool
    strict: bool
    locked: bool
    overrides: Mapping[str, str]
    console: Console
    read: Reader = read_disk

    def do(self, path: str) -> tuple[FileStatus, Any]:
        result = check_file(path, self.read, self.overrides).result
        if self.locked:
            from mdspec.review.locking import against_lock

            result = against_lock(result, self.read)
        if self.strict and result.status == "pass" and result.diagnostics:
            result = result._replace(status="fail")
        if self.format == "text":
            return result.status, terminal.summary(result, self.console, self.values)
        if self.format == "json":
            return result.status, as_json.file_data(result)
        return result.status, import_module(f"mdspec.output.as_{self.format}").piece(result, self.strict)


def run(args: argparse.Namespace) -> int:
    job = _Job(args.format, args.values, args.strict, args.locked, overrides_of(args), Console(sys.stdout))
    if args.watch:
        from mdspec.cli.watching import watch

        watch(
            lambda: spec_files(args.paths),
            lambda paths, read: _print(job.format, map(job._replace(read=read).do, paths)),
        )
    paths = spec_files(args.paths)
    if len(paths) == 1:
        return _print(job.format, [job.do(paths[0])])
    from mdspec.cli.cores import in_order

    return _print(job.format, in_order(job.do, paths))


def _print(format: str, answers: Iterable[tuple[FileStatus, Any]]) -> int:
    statuses: list[FileStatus] = []
    pieces = []
    for status, piece in answers:
        if format == "text":
            sys.stdout.write("\n" * bool(statuses) + piece)
        else:
            pieces.append(piece)
        statuses.append(status)
    if format == "json":
        import json

        print(json.dumps(as_json.document(pieces)))
    elif format != "text":
        sys.stdout.write(import_module(f"mdspec.output.as_{format}").whole(pieces))
    elif len(statuses) > 1:
        sys.stdout.write("\n" + terminal.total_line(statuses))
    return EXIT_CODES[as_json.overall(statuses)]
