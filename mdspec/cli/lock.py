"""`mdspec lock`."""

from __future__ import annotations

import argparse
import os
import sys

from mdspec.checking import check_file
from mdspec.cli import EXIT_CODES
from mdspec.cli.paths import spec_files
from mdspec.output import as_json, terminal
from mdspec.output.console import Console, inert
from mdspec.results.record import FileStatus
from mdspec.review import locking
from mdspec.writing import replace_file


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a .mds file, or a folder of them")


def run(args: argparse.Namespace) -> int:
    return EXIT_CODES[as_json.overall([_lock(path) for path in spec_files(args.paths)])]


def _lock(spec: str) -> FileStatus:
    """A design that fails is locked too, as it is reported too."""
    result, path = check_file(spec).result, locking.lock_path(spec)
    sys.stderr.write(terminal.diagnostics_text(result, Console(sys.stderr)))
    sys.stdout.write(terminal.verdict_line(result, Console(sys.stdout)))
    if result.status == "error" or not (result.values or result.checks or os.path.exists(path)):
        return result.status
    try:
        earlier = locking.read_lock(path)
    except locking.NewerLock as error:
        print(f"error: {inert(str(error))}", file=sys.stderr)
        return "error"
    except (FileNotFoundError, locking.LockError):
        earlier = {}
    try:
        replace_file(path, locking.lock_text(result, earlier).encode())
    except OSError as error:
        print(f"error: `{inert(path)}` cannot be written. {error.strerror}.", file=sys.stderr)
        return "error"
    print(f"Wrote {inert(path)}")
    return result.status
