"""`mdspec optimise`."""

from __future__ import annotations

import argparse

from mdspec.cli import studying


def configure(parser: argparse.ArgumentParser) -> None:
    studying.add_arguments(parser, varies=True)
    goal = parser.add_mutually_exclusive_group()
    goal.add_argument("--minimise", "--minimize", metavar="FORMULA", help="rank by this, the least first")
    goal.add_argument("--maximise", "--maximize", metavar="FORMULA", help="rank by this, the greatest first")
    parser.add_argument("--top", type=int, metavar="N", help="how many designs to list (default: 10)")


def run(args: argparse.Namespace) -> int:
    goals = [f"{name} = {text}" for name in ("minimise", "maximise") if (text := getattr(args, name)) is not None]
    return studying.run_studies(args, "optimise", studying.varied_fields(args) + goals)
