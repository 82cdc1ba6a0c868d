"""The files and overrides that a command is given."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterator, Sequence

from mdspec.cli import UsageError

_SKIPPED = ("node_modules", "site-packages", "__pycache__")


def spec_files(paths: Sequence[str]) -> list[str]:
    """Files as they are named, and every `.mds` file in folders, in a stable order.

    A path that leads to no spec is kept, so that it gets its error with the other results.
    """
    found: list[str] = []
    for path in paths:
        if os.path.isdir(path):
            found += list(_in_folder(path)) or [path]
        elif not os.path.exists(path) and any(wild in path for wild in "*?"):
            # The Windows shells leave patterns to the program.
            from glob import glob

            found += sorted(glob(path)) or [path]
        else:
            found.append(path)
    return list(dict.fromkeys(found))


def _in_folder(folder: str) -> Iterator[str]:
    for root, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if name[0] != "." and name not in _SKIPPED)
        for name in sorted(files):
            if name.lower().endswith(".mds") and name[0] != ".":
                yield os.path.normpath(os.path.join(root, name))


def add_overrides(parser: argparse.ArgumentParser) -> None:
    text = 'replace a field or a `let` for this run, as in --set "Drive.power=22 kW"'
    parser.add_argument("--set", action="append", default=[], metavar="PATH=VALUE", help=text)


def overrides_of(args: argparse.Namespace) -> dict[str, str]:
    pairs = [text.partition("=") for text in args.set]
    if not all(path.strip() and value.strip() for path, _, value in pairs):
        raise UsageError('--set takes a path and a value, as in --set "Drive.power=22 kW"')
    return {path.strip(): value.strip() for path, _, value in pairs}
