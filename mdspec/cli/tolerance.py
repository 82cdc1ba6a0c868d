"""`mdspec tolerance`."""

from __future__ import annotations

import argparse

from mdspec.cli import studying


def configure(parser: argparse.ArgumentParser) -> None:
    samples = "(default: 100000, or 2000 where each sample needs a solution of its own)"
    parser.add_argument("--samples", type=studying.whole_number, metavar="N", help=samples)
    parser.add_argument("--seed", type=int, metavar="S", help="of the random numbers (default: 0)")
    studying.add_arguments(parser, varies=False)


def run(args: argparse.Namespace) -> int:
    return studying.run_studies(args, "tolerance", [])
