"""`mdspec diff`."""

from __future__ import annotations

import argparse
import json
import os
import sys

from mdspec.checking import check_file
from mdspec.cli import EXIT_CODES, UsageError
from mdspec.output import as_json
from mdspec.output.console import Console
from mdspec.review.diffing import formats
from mdspec.review.diffing.comparing import compare
from mdspec.review.diffing.pairing import differences
from mdspec.review.diffing.record import Difference
from mdspec.review.git import GitError, Repository, sides_of


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", metavar="REV", help="a git revision, OLD..NEW, OLD...NEW, or the older of two files")
    parser.add_argument("paths", nargs="*", metavar="PATH", help="a .mds file or a folder (default: this folder)")
    parser.add_argument("--format", choices=("text", "markdown", "json"), default="text")
    parser.add_argument("--values", action="store_true", help="print every result that moved")
    parser.epilog = "Exit status: 0 no check newly fails, 1 one does, 2 the new spec or the call is in error."


def run(args: argparse.Namespace) -> int:
    found = _of_files(args.old, args.paths) if args.old.lower().endswith(".mds") else _of_git(args.old, args.paths)
    if args.format == "json":
        print(json.dumps(formats.as_data(found)))
    elif args.format == "markdown":
        sys.stdout.write(formats.as_markdown(found, args.values))
    else:
        sys.stdout.write(formats.as_text(found, Console(sys.stdout), args.values))
    return EXIT_CODES[as_json.overall(difference.status for difference in found)]


def _of_files(old: str, others: list[str]) -> list[Difference]:
    if len(others) != 1:
        raise UsageError(f"give a revision first, as in `mdspec diff HEAD {old}`, or two files")
    if not os.path.isfile(old):
        raise UsageError(f"There is no file `{old}`.")
    return [compare(check_file(old), check_file(others[0]))]


def _of_git(revisions: str, paths: list[str]) -> list[Difference]:
    paths = paths or [os.curdir]
    try:
        return list(differences(*sides_of(revisions, Repository(paths[0])), paths))
    except GitError as error:
        raise UsageError(str(error)) from None
