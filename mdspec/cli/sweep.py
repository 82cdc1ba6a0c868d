"""`mdspec sweep`."""

from __future__ import annotations

import argparse

from mdspec.cli import studying


def configure(parser: argparse.ArgumentParser) -> None:
    studying.add_arguments(parser, varies=True)
    limit = "find the largest and smallest value of this input with which everything passes, with the sizes held"
    parser.add_argument("--limit", action="append", default=[], metavar="PATH", help=limit)
    sizes = "open sizes are held at their nominal choice (the default), or chosen anew at each point"
    parser.add_argument("--sizes", choices=("held", "chosen"), help=sizes)


def run(args: argparse.Namespace) -> int:
    limits = [f"limit [{', '.join(args.limit)}]"] * bool(args.limit)
    return studying.run_studies(args, "sweep", studying.varied_fields(args) + limits)
