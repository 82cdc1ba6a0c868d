"""The command line.

A command is a module here, with `configure(parser)` and `run(args)`. Only the one in use is imported.
"""

from __future__ import annotations

import argparse
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from mdspec.output.console import SPELL_OUT, inert
from mdspec.version import __version__

COMMANDS = {
    "check": "check specs, and print the chosen sizes and each check",
    "report": "write a calculation report: .html, .pdf, .docx or .md",
    "explain": "show how a value or a check came about",
    "diff": "show what has changed in the design since a git revision",
    "lock": "record the results beside a spec, for `check --locked`",
    "fmt": "write specs in their plain form",
    "init": "start a project, with a spec and a CI workflow",
    "tolerance": "find each check's worst case and probability of failure, from the spec's +- values",
    "sweep": "vary one or two inputs, or find how far one can go",
    "optimise": "rank the designs that pass, over stated choices and ranges",
    "doc": "list the kinds of element, or describe one",
    "verify": "run the worked cases that ship with mdspec, and print how many agree",
    "lsp": "run the language server, for an editor",
}

EXIT_CODES = {"pass": 0, "fail": 1, "error": 2}
_INTERRUPTED, _PIPE_CLOSED = 130, 141


class UsageError(Exception):
    """The call is in error. Its message is printed, and the exit status is 2."""


def _parser(command: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="mdspec",
        description="Machine design as code: checked units, standard sizes and a calculation report.",
        epilog="Exit status: 0 everything holds, 1 something fails, 2 the spec or the call is in error.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"mdspec {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, text in ({command: COMMANDS[command]} if command in COMMANDS else COMMANDS).items():
        own = commands.add_parser(name, help=text, description=f"{text[0].upper()}{text[1:]}.", allow_abbrev=False)
        if name == command:
            module = import_module(f"mdspec.cli.{name}")
            module.configure(own)
            own.set_defaults(run=module.run)
    return parser


def entry() -> None:
    """The `mdspec` program. A run builds many small objects and frees few, so the collector is called on less."""
    gc.set_threshold(200_000, 30, 30)
    status = main()
    if sys.argv[1:2] == ["check"] and "multiprocessing" not in sys.modules and not (sys.gettrace() or sys.getprofile()):
        # Nothing is left open, and taking the result apart would add a tenth to the run.
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
        os._exit(status)
    gc.freeze()
    sys.exit(status)


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv) or ["--help"]
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)
    # Kernels report numerical trouble through their results.
    warnings.simplefilter("ignore", RuntimeWarning)
    try:
        if arguments[0].lower().endswith(".mds"):
            raise UsageError(f"a command comes first: mdspec check {arguments[0]}")
        args = _parser(arguments[0]).parse_args(arguments)
        status: int = args.run(args)
        sys.stdout.flush()
    except UsageError as error:
        print(f"error: {inert(str(error))}", file=sys.stderr)
        return EXIT_CODES["error"]
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    return status
