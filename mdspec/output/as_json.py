"""A result as JSON. docs/command-line.md describes the keys, which only ever grow."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import Any

from mdspec.diagnostics import Diagnostic
from mdspec.results.record import Check, FileResult, FileStatus, Value
from mdspec.units.measure import coherent_unit

FORMAT = 1


def finite(value: Any) -> Any:
    """JSON has no infinity."""
    if isinstance(value, tuple):
        return [finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def overall(statuses: Iterable[FileStatus]) -> FileStatus:
    return max(statuses, key=("pass", "fail", "error").index, default="error")


def _value(value: Value) -> dict[str, Any]:
    return {
        "value": finite(value.value),
        "unit": coherent_unit(value.measure) if value.measure else "",
        "origin": value.origin,
    }


def _check(check: Check) -> dict[str, Any]:
    data = {"status": check.status, "utilisation": finite(check.utilisation), "case": check.case}
    return {**data, "reason": check.reason} if check.reason else data


def diagnostic_data(diagnostic: Diagnostic, result: FileResult) -> dict[str, Any]:
    line, column = result.place(diagnostic.span)
    message = f"{diagnostic.message} {diagnostic.hint}".strip()
    return {
        "severity": diagnostic.severity,
        "code": diagnostic.code,
        "message": message,
        "line": line,
        "column": column,
        "path": diagnostic.span.path,
    }


def _all_values(result: FileResult) -> Iterator[Value]:
    """Element by element, so that their records need not all be kept."""
    yield from (result.values[item.text] for item in result.items if item.kind == "let" and item.text in result.values)
    for element in result.elements.values():
        yield from element.values


def file_data(result: FileResult) -> dict[str, Any]:
    """A spec in error has no values and no checks, since none of them can be relied on."""
    sound = result if result.status != "error" else FileResult(result.path, "error", (), {})
    return {
        "path": result.path,
        "status": result.status,
        "values": {value.path: _value(value) for value in _all_values(sound)},
        "checks": {path: _check(check) for path, check in sound.checks.items()},
        "elements": {
            name: {"kind": element.kind, "status": element.verdict} for name, element in sound.elements.items()
        },
        "assumptions": [value.path for element in sound.elements.values() for value in element.assumptions],
        "expectations": [
            {"path": check.path, "status": check.status, "line": result.place(check.span)[0]}
            for check in sound.expectations
        ],
        "diagnostics": [diagnostic_data(diagnostic, result) for diagnostic in result.diagnostics],
    }


def document(files: list[dict[str, Any]]) -> dict[str, Any]:
    return {"format": FORMAT, "status": overall(file["status"] for file in files), "files": files}
