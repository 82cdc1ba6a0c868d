"""`mdspec verify`."""

from __future__ import annotations

import argparse
import json
import os
import platform
import sys
from typing import Any

from mdspec import verification
from mdspec.cli import EXIT_CODES, UsageError
from mdspec.cli.paths import spec_files
from mdspec.loading.library import library
from mdspec.output import as_json
from mdspec.output.console import Console
from mdspec.version import __version__

_BASIS = (
    "Published: agreeing cases that quote an answer printed in their source. The others rest on separate\n"
    "derivations by AI models, not by people. A case counts for each kind whose results it pins.\n"
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="*", metavar="PATH", help="your own cases, in place of the shipped ones")
    parser.add_argument("--format", choices=("text", "json"), default="text")


def run(args: argparse.Namespace) -> int:
    shipped = not args.paths
    paths = list(map(str, verification.shipped_cases())) if shipped else spec_files(args.paths)
    if not paths:
        raise UsageError("this installation has no worked cases")
    if missing := [path for path in paths if not os.path.isfile(path)]:
        raise UsageError(f"there is no case at `{missing[0]}`")
    outcomes = []
    for number, path in enumerate(paths, 1):
        outcome = verification.run_case(path)
        name = os.path.relpath(path, verification.shipped_folder()) if shipped else path
        outcomes.append(outcome._replace(path=name.replace(os.sep, "/")))
        if sys.stderr.isatty():
            counter = f"Case {number} of {len(paths)}"
            print(counter if number < len(paths) else " " * len(counter), end="\r", file=sys.stderr, flush=True)
    document = _document(outcomes, library().kind_names() if shipped else [])
    if args.format == "json":
        print(json.dumps(document))
    else:
        sys.stdout.write(_text(document, Console(sys.stdout), _BASIS * shipped))
    return EXIT_CODES[document["status"]]


def _document(outcomes: list[verification.Outcome], kinds: list[str]) -> dict[str, Any]:
    total = verification.tally(outcomes)
    return {
        "format": as_json.FORMAT,
        "status": "pass" if total.agree == total.cases else "fail",
        "version": __version__,
        "platform": f"Python {platform.python_version()}, {platform.system()} {platform.machine()}",
        "total": total._asdict(),
        "kinds": {kind: counts._asdict() for kind, counts in verification.by_kind(outcomes, kinds).items()},
        "cases": [outcome._asdict() for outcome in outcomes],
    }


def _text(document: dict[str, Any], console: Console, basis: str) -> str:
    total, width = document["total"], max(map(len, [*document["kinds"], "All cases"]))
    lines = [
        f"mdspec {document['version']}, {document['platform']}",
        "",
        console.paint(f"{'Kind':{width}}  Cases  Agree  Published", "bold"),
    ]
    for kind, counts in [*document["kinds"].items(), ("All cases", total)]:
        row = f"{kind:{width}}  {counts['cases']:5}  {counts['agree']:5}  {counts['published']:9}"
        lines.append(console.paint(row, "red" if counts["agree"] < counts["cases"] else ""))
    lines += ["", basis] if basis else [""]
    for case in document["cases"]:
        if case["disagreements"]:
            lines += [console.paint(case["path"], "red"), *(console.paint(f"  {d}") for d in case["disagreements"]), ""]
    word, colour = ("PASS", "green") if document["status"] == "pass" else ("FAIL", "red")
    lines.append(f"{console.paint(word, colour)}  {total['agree']} of {total['cases']} cases agree")
    return "\n".join(lines) + "\n"
