"""`mdspec lsp`."""

from __future__ import annotations

import argparse
import os
import sys
from contextlib import redirect_stdout

from mdspec.lsp.server import create


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="talk over standard input and output, as it always does")


def run(args: argparse.Namespace) -> int:
    if sys.stdin.isatty():
        print("This is a language server, for an editor to start. Ctrl+C ends it.", file=sys.stderr)
    # pygls closes its stream at the end, and nothing else may write to it meanwhile.
    with open(os.dup(sys.stdout.fileno()), "wb") as channel, redirect_stdout(sys.stderr):
        create().start_io(sys.stdin.buffer, channel)
    return 0
