"""`mdspec fmt`."""

from __future__ import annotations

import argparse
import os
import sys

from mdspec.cli import EXIT_CODES
from mdspec.cli.paths import spec_files
from mdspec.diagnostics import Diagnostic, Problem
from mdspec.loading.loader import MAX_BYTES, load, read_disk
from mdspec.output import as_json, terminal
from mdspec.output.console import Console, inert
from mdspec.results.record import FileResult, FileStatus
from mdspec.review.formatting import Unproven, plain_form
from mdspec.sources import Source
from mdspec.syntax.decoding import decode
from mdspec.syntax.parser import parse
from mdspec.writing import replace_file


def configure(parser: argparse.ArgumentParser) -> None:
    text = "a .mds file, or a folder of them (default: this folder)"
    parser.add_argument("paths", nargs="*", default=[os.curdir], metavar="PATH", help=text)
    parser.add_argument("--check", action="store_true", help="write nothing, and exit 1 if a file would change")


def run(args: argparse.Namespace) -> int:
    statuses = [_format(path, args.check) for path in spec_files(args.paths)]
    changed = "would change" if args.check else "formatted"
    words: dict[FileStatus, str] = {"fail": changed, "pass": "in the plain form", "error": "in error"}
    said = ", ".join(f"{statuses.count(status)} {text}" for status, text in words.items() if status in statuses)
    print(f"{len(statuses)} file{'s' * (len(statuses) != 1)}: {said}")
    status = as_json.overall(statuses)
    return EXIT_CODES["pass" if status == "fail" and not args.check else status]


def _format(path: str, only_check: bool) -> FileStatus:
    """`fail` if it was not in the plain form."""
    try:
        content = read_disk(path)
        source = decode(path, content) if len(content) <= MAX_BYTES else None
    except (OSError, ValueError, Problem):
        source = None
    if source is None:
        return _complain(Source(path, ""), tuple(load(path).diagnostics))
    try:
        plain = plain_form(source.text)
        if plain is None:
            return _complain(source, parse(source).diagnostics)
        if plain.encode() == content:
            return "pass"
        if not only_check:
            replace_file(os.path.realpath(path), plain.encode())
    except Unproven:
        print(f"error: `{inert(path)}` is left as it is: its plain form would be read differently.", file=sys.stderr)
        return "error"
    except OSError as error:
        print(f"error: `{inert(path)}` cannot be written. {error.strerror}.", file=sys.stderr)
        return "error"
    print(f"{'Would change' if only_check else 'Formatted'} {inert(path)}")
    return "fail"


def _complain(source: Source, diagnostics: tuple[Diagnostic, ...]) -> FileStatus:
    result = FileResult(source.path, "error", diagnostics, {source.path: source})
    sys.stderr.write(terminal.diagnostics_text(result, Console(sys.stderr)))
    return "error"
