"""What a result has to say to a CI system: each failure, waiver, error and warning, with its place."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Literal, NamedTuple

from mdspec.output.console import inert
from mdspec.output.terminal import compared
from mdspec.results.record import Check, FileResult
from mdspec.sources import Span
from mdspec.units.numbers import show, utilisation_text

RULES = {
    "check-failed": "A check of an element fails.",
    "requirement-failed": "A requirement is not met.",
    "expectation-failed": "A result is not the expected one.",
    "check-waived": "A check fails, and the spec accepts that.",
}


class Finding(NamedTuple):
    rule: str
    """A key of `RULES`, or a diagnostic's code."""
    level: Literal["error", "warning", "note"]
    subject: str
    """A check's path; empty for a diagnostic."""
    message: str
    path: str
    line: int
    column: int
    end_column: int
    """After its last character on that line."""


def portable(path: str, root: str = "") -> str:
    """With forward slashes, and from `root` or else the current folder if it lies under that."""
    top, full = os.path.join(os.path.abspath(root), ""), os.path.abspath(path.replace("\0", ""))
    return (full.removeprefix(top) if full.startswith(top) else os.path.normpath(path)).replace(os.sep, "/")


def check_message(check: Check, result: FileResult) -> str:
    system = result.project.units
    if check in result.expectations:
        actual = check.comparison and f"it is {show(check.comparison.left, check.comparison.measure, system, 6)}"
        return f"{check.description}, but {check.reason or actual}."
    said = {"fail": "fails", "waived": "fails, and is waived", "pass": "passes", "not_checked": "is not checked"}
    case = f" in case {check.case}" if check.case else ""
    used = "" if check.utilisation is None else f"utilisation {utilisation_text(check.utilisation)}"
    details = "; ".join(filter(None, (compared(check, system), used, check.reason)))
    about = f" ({check.description})" if check.description else ""
    return f"{check.path}{about} {said[check.status]}{case}{': ' * bool(details)}{details}."


def findings(result: FileResult, strict: bool = False) -> Iterator[Finding]:
    """A spec in error has no failed checks, since none of them can be relied on."""
    for diagnostic in result.diagnostics:
        message = f"{diagnostic.message} {diagnostic.hint}".strip()
        level = "error" if strict else diagnostic.severity
        yield Finding(diagnostic.code, level, "", inert(message), *place_of(result, diagnostic.span))
    if result.status == "error":
        return
    kinds = [("check" if "." in path else "requirement", check) for path, check in result.checks.items()]
    for kind, check in (*kinds, *(("expectation", check) for check in result.expectations)):
        if check.status in ("fail", "waived"):
            fails, message = check.status == "fail", inert(check_message(check, result))
            rule = f"{kind}-failed" if fails else "check-waived"
            yield Finding(rule, "error" if fails else "note", check.path, message, *place_of(result, check.span))


def place_of(result: FileResult, span: Span) -> tuple[str, int, int, int]:
    """What stands in no file of the user's is put at the top of the spec."""
    source = result.sources.get(span.path)
    if source is None or span.path.startswith("<"):
        return result.path, 1, 1, 1
    line, column = source.position(span.start)
    return span.path, line, column, min(column + span.end - span.start, len(source.line(line)) + 1)
