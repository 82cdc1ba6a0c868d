"""`mdspec doc`."""

from __future__ import annotations

import argparse
import sys

from mdspec.checking import check_file
from mdspec.cli import EXIT_CODES, UsageError
from mdspec.diagnostics import listing, nearest
from mdspec.manual.blocks import Paragraph
from mdspec.manual.contents import LISTS, kind_list, page_for, page_names
from mdspec.manual.rendering import as_markdown, as_text
from mdspec.manual.shelf import Shelf
from mdspec.output.console import Console
from mdspec.output.terminal import diagnostics_text


def configure(parser: argparse.ArgumentParser) -> None:
    lists = listing(LISTS, quote="")
    names = f"a kind, KIND.FIELD, KIND.PART, a material or a table; or, to list: {lists}"
    parser.add_argument("name", nargs="?", metavar="NAME", help=names)
    parser.add_argument("file", nargs="?", metavar="FILE", help="a .mds file, for a project's own kinds and data")
    parser.add_argument("--format", choices=("text", "markdown"), default="text")


def run(args: argparse.Namespace) -> int:
    name, file = args.name, args.file
    if name and name.lower().endswith(".mds"):
        name, file = file, name
    if file and not file.lower().endswith(".mds"):
        raise UsageError("doc takes one name, and at most one .mds file")
    project = check_file(file) if file else None
    if project and project.result.status == "error":
        sys.stderr.write(diagnostics_text(project.result, Console(sys.stderr)))
        return EXIT_CODES["error"]
    shelf = Shelf(project)
    blocks = page_for(shelf, name) if name else kind_list(shelf)
    if blocks is None:
        kind, _, member = name.partition(".")
        if member and shelf.names.kind_key(kind):
            raise UsageError(f"`{kind}` has no `{member}`. `mdspec doc {kind}` lists its fields, results and parts.")
        near = nearest(name, page_names(shelf), 4)
        hint = f"Did you mean {listing(near)}?" if near else "`mdspec doc` lists the kinds."
        own = "" if file else f" For one of your own, name its file: mdspec doc {name} FILE"
        raise UsageError(f"there is no kind, material or table `{name}`. {hint}{own}")
    if args.format == "markdown":
        sys.stdout.write(as_markdown(blocks))
        return 0
    if not name:
        blocks.append(Paragraph(f"`mdspec doc KIND` describes one. In place of KIND, {listing(LISTS)} lists those."))
    sys.stdout.write(as_text(blocks, Console(sys.stdout)))
    return 0
