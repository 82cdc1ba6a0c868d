"""`mdspec init`."""

from __future__ import annotations

import argparse
import os
import sys

from mdspec.cli import EXIT_CODES, UsageError
from mdspec.output.console import inert
from mdspec.review import starter


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", default=os.curdir, metavar="FOLDER", help="(default: this folder)")
    text = "where CI installs mdspec from: git+https://HOST/PATH.git@COMMIT, or ./PATH (default: where this copy did)"
    parser.add_argument("--source", help=text)


def run(args: argparse.Namespace) -> int:
    if args.source is not None and not starter.is_source(args.source):
        raise UsageError(
            "--source takes a git URL with no password or token in it (git+https://HOST/PATH.git@COMMIT), or a path"
            " (./vendor/mdspec). The package index has an unrelated program under the bare name."
        )
    source = args.source or starter.installed_source()
    written = [name for name, text in starter.files(source).items() if _create(_at(args.folder, name), text)]
    if starter.WORKFLOW in written and not source:
        print(
            f"warning: CI will fail until you replace {starter.UNKNOWN_SOURCE} in"
            f" {inert(_at(args.folder, starter.WORKFLOW))} with mdspec's git URL.",
            file=sys.stderr,
        )
    print(f"Next: mdspec check {inert(_at(args.folder, starter.SPEC))}")
    return EXIT_CODES["pass"]


def _at(folder: str, name: str) -> str:
    return os.path.normpath(os.path.join(folder, name))


def _create(path: str, text: str) -> bool:
    """Never over a file that is there."""
    if os.path.lexists(path):
        print(f"Kept {inert(path)}, which is there already")
        return False
    try:
        os.makedirs(os.path.dirname(path) or os.curdir, exist_ok=True)
        with open(path, "x", encoding="utf-8", newline="\n") as file:
            file.write(text)
    except (OSError, ValueError) as error:
        raise UsageError(f"`{path}` cannot be written. {getattr(error, 'strerror', 'That is not a path')}.") from None
    print(f"Wrote {inert(path)}")
    return True
