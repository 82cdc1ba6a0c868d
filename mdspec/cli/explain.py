"""`mdspec explain`."""

from __future__ import annotations

import argparse
import sys

from mdspec.checking import check_file, deeply
from mdspec.cli import EXIT_CODES, UsageError
from mdspec.cli.paths import add_overrides, overrides_of
from mdspec.output import terminal
from mdspec.output.console import Console
from mdspec.review.explaining import NotExplained, explain


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a .mds file")
    parser.add_argument("path", metavar="NAME", help="a value or a check, such as S1.min_diameter")
    parser.add_argument("--case", help="a load case (default: the base design; for a check, the case that governs)")
    add_overrides(parser)
    parser.epilog = "Exit status: 0 it is explained, whatever the verdict, 2 the spec or the call is in error."


def run(args: argparse.Namespace) -> int:
    result = check_file(args.file, overrides=overrides_of(args)).result
    sys.stderr.write(terminal.diagnostics_text(result, Console(sys.stderr)))
    if result.status == "error":
        return EXIT_CODES["error"]
    try:
        sys.stdout.write(deeply(lambda: explain(result, args.path, Console(sys.stdout), args.case)))
    except NotExplained as error:
        raise UsageError(str(error)) from None
    except RecursionError:
        raise UsageError("A formula is nested too deeply to be printed. Split it with `let`.") from None
    return EXIT_CODES["pass"]
