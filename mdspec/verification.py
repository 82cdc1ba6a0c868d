"""Runs worked cases: specs whose header says where the expected values come from, and what the verdict must be."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Literal, NamedTuple

from mdspec import storage
from mdspec.checking import check_file
from mdspec.results.record import Check, FileResult
from mdspec.units.numbers import show_pair

Basis = Literal["published", "derived"]

_VERDICT = re.compile(r"^# Verdict: (pass|fail)", re.M)
_FAILING = re.compile(r"^# (?:Failing checks|Fails): (.*(?:,\n#.*)*)", re.M)


class Outcome(NamedTuple):
    path: str
    kinds: tuple[str, ...]
    """Those whose results the case pins."""
    basis: Basis
    disagreements: tuple[str, ...]


class Tally(NamedTuple):
    cases: int
    agree: int
    published: int
    """Of those that agree."""


def shipped_folder() -> Path:
    return Path(storage.data_path("tests", "cases"))


def shipped_cases() -> list[Path]:
    return sorted(shipped_folder().rglob("*.mds"))


def run_case(path: str) -> Outcome:
    result = check_file(path).result
    header = "\n".join(re.findall(r"^#.*", result.sources[path].text, re.M))
    owners = (result.elements.get(expected.path.partition(".")[0]) for expected in result.expectations)
    kinds = {element.kind for element in owners if element}
    if result.status == "error":
        # It counts against every kind that it declares, since nothing tells what it would have pinned.
        kinds = set(re.findall(r"^(\w+) \w+ .*<", result.sources[path].text, re.M))
    basis: Basis = "published" if "Printed:" in header else "derived"
    return Outcome(path, tuple(sorted(kinds)), basis, tuple(_disagreements(result, header)))


def _disagreements(result: FileResult, header: str) -> list[str]:
    if result.status == "error":
        return [f"Error: {d.message}" for d in result.diagnostics if d.severity == "error"]
    found = [_missed(expected) for expected in result.expectations if expected.status != "pass"]
    if not result.expectations:
        found.append("It pins no result.")
    for expected in result.expectations:
        if expected.path in result.values and result.values[expected.path].origin == "given":
            found.append(f"It pins {expected.path}, which it gives itself.")
    failing = {check.path for check in result.checks.values() if check.status == "fail"}
    actual = "fail" if failing else "pass"
    if not (verdict := _VERDICT.search(header)):
        found.append("Its header has no `# Verdict: pass` or `# Verdict: fail`.")
    elif verdict[1] != actual or (not found and result.status != actual):
        found.append(f"The verdict is {actual}, and should be {verdict[1]}.")
    if (listed := _FAILING.search(header)) and failing != (named := set(re.findall(r"\w+(?:\.\w+)+", listed[1]))):
        found.append(f"The failing checks are {_names(failing)}, and should be {_names(named)}.")
    # A check that is skipped with no input to name and no reason of its own has fallen through a gap in its rule.
    gaps = [c.path for c in result.checks.values() if c.status == "not_checked" and "these inputs" in c.reason]
    return found + [f"{path} is not checked, and its rule does not say why." for path in gaps]


def _names(paths: set[str]) -> str:
    return ", ".join(sorted(paths)) or "none"


def _missed(expected: Check) -> str:
    if comparison := expected.comparison:
        actual = show_pair(comparison.left, comparison.right, comparison.measure, digits=5)[0]
        return f"Expected {expected.description}, but it is {actual}."
    return f"Expected {expected.description}, but {expected.reason or 'it is not'}".rstrip(".") + "."


def tally(outcomes: Iterable[Outcome]) -> Tally:
    every = list(outcomes)
    agreeing = [outcome for outcome in every if not outcome.disagreements]
    return Tally(len(every), len(agreeing), sum(outcome.basis == "published" for outcome in agreeing))


def by_kind(outcomes: list[Outcome], kinds: Iterable[str] = ()) -> dict[str, Tally]:
    """Each of `kinds` is listed even if it has no case."""
    names = sorted({*kinds, *(kind for outcome in outcomes for kind in outcome.kinds)})
    return {kind: tally(outcome for outcome in outcomes if kind in outcome.kinds) for kind in names}
