"""A study as JSON, in coherent SI, and as CSV, in the project's units."""

from __future__ import annotations

import csv
import io
import math
from typing import Any

from mdspec.output.as_json import finite
from mdspec.output.console import inert
from mdspec.results.record import Plain
from mdspec.studies.grid import Grid, Point
from mdspec.studies.limits import End
from mdspec.studies.optimise import OptimiseResult
from mdspec.studies.running import StudyResult
from mdspec.studies.sweep import SweepResult
from mdspec.studies.tolerance import CheckSpread, ToleranceResult
from mdspec.units.measure import Measure, coherent_unit, display_unit
from mdspec.units.numbers import show

Data = dict[str, Any]


def _spread(check: CheckSpread) -> Data:
    return {
        "worst_utilisation": finite(check.worst),
        "worst_status": check.status,
        "worst_only_found": check.only_found,
        "worst_inputs": {entry.path: value for entry, value in check.at},
        "failure_probability": check.failure.value,
        "failure_interval": list(check.failure.interval),
        "unjudged_samples": check.unjudged,
        "influence": dict(check.influence),
    }


def _point(grid: Grid, point: Point) -> Data:
    names = (heading.text for heading in (*grid.inputs, *grid.results))
    status, check, usage, reason = point.verdict
    values = dict(zip(names, map(finite, (*point.inputs, *point.results)), strict=True))
    return {"values": values, "status": status, "check": check or None, "utilisation": finite(usage), "reason": reason}


def _grid(grid: Grid, points: list[Point]) -> Data:
    units = {text: coherent_unit(measure) if measure else "" for text, measure in (*grid.inputs, *grid.results)}
    return {"units": units, "points": [_point(grid, point) for point in points]}


def _end(end: End | None) -> Data | None:
    if end is None or end.beyond is None:
        return None
    return {
        "value": end.value,
        "excluded": end.excluded,
        "check": end.beyond.check or None,
        "reason": end.beyond.reason,
    }


def add_to(file: Data, result: StudyResult) -> None:
    """`file` is an entry of `files` in the JSON of `check`."""
    study = result.study
    data: Data = {"kind": study.kind, "name": study.name or None, "status": "pass" if result.holds else "fail"}
    if isinstance(result, ToleranceResult):
        for check in file["checks"].values():
            check |= {"worst_utilisation": None, "failure_probability": None}
        for spread in result.checks:
            unlisted = {"status": "not_checked", "utilisation": None, "case": None}
            file["checks"].setdefault(spread.path, unlisted).update(_spread(spread))
        data |= {
            "samples": result.failure.samples,
            "seed": study.seed,
            "failure_probability": result.failure.value,
            "failure_interval": list(result.failure.interval),
            "invalid_samples": result.invalid,
            "unjudged": [{"reason": text, "samples": count} for text, count in result.obstacles],
            "remarks": result.warnings,
        }
    elif isinstance(result, SweepResult):
        data |= {"sizes": study.sizes, **(_grid(result.grid, result.grid.points) if result.grid else {})}
        data["limits"] = {
            limit.path: {
                "unit": coherent_unit(limit.measure),
                "found": limit.largest is not None,
                "smallest": _end(limit.smallest),
                "largest": _end(limit.largest),
            }
            for limit in result.limits
        }
        data["remarks"] = result.remarks
    else:
        data |= {"tried": len(result.grid.points), "passing": result.passing, **_grid(result.grid, result.best)}
        data["remarks"] = result.remarks
    file.setdefault("studies", []).append(data)


def _text(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula, also after a `;` where that separates cells."""
    text = " ".join(inert(text).replace(";", ",").split())
    return f"'{text}" if text.lstrip('"').startswith(("=", "+", "-", "@", "＝", "＋", "－", "＠")) else text


def _cell(value: Plain | None, measure: Measure | None, system: str) -> str:
    if isinstance(value, float):
        number = display_unit(measure, system).from_si(value) if measure else value
        return f"{number:.10g}" if math.isfinite(number) else _text(f"{number}")
    return "" if value is None else _text(show(value, measure, system))


def _heading(text: str, measure: Measure | None, system: str) -> str:
    unit = display_unit(measure, system).text if measure else ""
    return _text(f"{text} [{unit}]" if unit not in ("", "1") else text)


def as_csv(result: SweepResult | OptimiseResult, system: str) -> str:
    """A row a point; of a sweep with no points, a row a limit."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    if result.grid is None:
        assert isinstance(result, SweepResult)
        writer.writerow(["input", "nominal", "status", "smallest", "largest"])
        for path, measure, nominal, verdict, *ends in result.limits:
            limits = (_cell(end.value if end and end.beyond else None, measure, system) for end in ends)
            writer.writerow([_heading(path, measure, system), _cell(nominal, measure, system), verdict.status, *limits])
        return out.getvalue()
    headings = [*result.grid.inputs, *result.grid.results]
    checks = result.grid.findings.checks if isinstance(result, SweepResult) else {}
    names = [_heading(*heading, system) for heading in headings]
    writer.writerow([*names, "status", "utilisation", "check", "reason", *(_text(f"{p} utilisation") for p in checks)])
    points = result.grid.points if isinstance(result, SweepResult) else result.best
    for place, (inputs, (status, check, usage, reason), results) in enumerate(points):
        cells = [_cell(value, h.measure, system) for value, h in zip((*inputs, *results), headings, strict=True)]
        usages = (float(each.usage[place]) for each in checks.values())
        rest = (status, usage, check, reason, *(None if math.isnan(each) else each for each in usages))
        writer.writerow([*cells, *(_cell(value, None, system) for value in rest)])
    return out.getvalue()
