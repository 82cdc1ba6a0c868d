"""Every combination of the values that a sweep or a design search lists, and how each fares."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from typing import Any, Literal, NamedTuple

import numpy as np

from mdspec.analysis.program import Declared, Study, Varied
from mdspec.analysis.types import measure_of
from mdspec.evaluation.compiling import compile_node
from mdspec.evaluation.scope import Scope
from mdspec.evaluation.stops import Fault, Stop
from mdspec.evaluation.world import MAX_WORK, Run
from mdspec.results.record import Plain
from mdspec.studies import StudyError
from mdspec.studies.bench import Bench
from mdspec.studies.findings import Findings
from mdspec.studies.progress import Progress
from mdspec.units.measure import Measure

MAX_POINTS = 100_000

Status = Literal["pass", "fail", "invalid", "calculated"]


class Heading(NamedTuple):
    text: str
    measure: Measure | None


class Verdict(NamedTuple):
    status: Status
    """`invalid` is outside a rule's validity, or lacking a check; `calculated` has nothing to check."""
    check: str = ""
    """The one that governs."""
    usage: float | None = None
    reason: str = ""

    @property
    def passes(self) -> bool:
        return self.status in ("pass", "calculated")


class Point(NamedTuple):
    inputs: tuple[Plain, ...]
    verdict: Verdict
    results: tuple[Plain | None, ...]


class Grid(NamedTuple):
    inputs: list[Heading]
    results: list[Heading]
    """What the study shows, then the chosen sizes that differ between the points."""
    points: list[Point]
    """The last input changes fastest."""
    values: list[tuple[Any, ...]]
    """Of each point, as a run takes them."""
    findings: Findings


def nominal_value(run: Run, varied: Varied) -> Any:
    assert varied.values
    run.work = MAX_WORK
    try:
        return compile_node(varied.values)(run.base)
    except Stop as stop:
        why = f": {stop.message}" if isinstance(stop, Fault) else " in the nominal design"
        raise StudyError(f"There is no value for {varied.path}{why}.") from None


def values_of(run: Run, varied: Varied, steps: int) -> list[Any]:
    values = nominal_value(run, varied)
    if any(type(value) is float and math.isinf(value) for value in values):
        raise StudyError(f"{varied.path} cannot be varied to infinity.")
    if varied.divided:
        values = list(dict.fromkeys(float(f"{x:.14g}") for x in np.linspace(values[0], values[1], steps + 1)))
    if not values:
        raise StudyError(f"{varied.path} has no values to take. A range that falls needs a negative step.")
    return [value.declared if isinstance(value, Scope) else value for value in values]


def _plain(value: Any) -> Plain:
    if isinstance(value, list):
        return tuple(map(_plain, value))
    return value.path if isinstance(value, Declared) else getattr(value, "key", value)


def verdict_at(findings: Findings, place: int) -> Verdict:
    if findings.obstacle[place] >= 0:
        obstacle = findings.obstacles[findings.obstacle[place]]
        return Verdict("fail" if obstacle.fails else "invalid", reason=obstacle.text)
    counted = findings.counted
    made = [(bool(c.fails[place]), float(c.usage[place]), path) for path, c in counted.items() if c.made[place]]
    # A yes/no check that fails comes before any number; one that passes, after.
    fails, usage, path = max(
        made, key=lambda m: (m[0], (math.inf if m[0] else -1) if math.isnan(m[1]) else m[1]), default=(False, 0.0, "")
    )
    for gap, check in () if fails else counted.items():
        if check.unmade[place]:
            return Verdict("invalid", reason=f"{gap} cannot be checked: {check.why_unmade}.")
    if not made:
        return Verdict("calculated")
    return Verdict("fail" if fails else "pass", path, None if math.isnan(usage) else usage)


def explore(bench: Bench, study: Study, shown: Sequence[Heading], progress: Progress) -> Grid:
    axes = [values_of(bench.nominal, varied, study.steps) for varied in study.varied]
    count = math.prod(map(len, axes))
    if count > MAX_POINTS:
        raise StudyError(f"These values make {count} combinations, and {MAX_POINTS} is the most. Take longer steps.")
    values = list(product(*axes))
    columns = [np.array(c) if type(c[0]) is float else c for c in zip(*values, strict=True)]
    with progress.stage("designs" if study.goal else "points", count) as advance:
        findings = bench.evaluate(columns, advance)
    if study.goal:
        findings.excuse_only_what_none_makes()
    seen: dict[str, set[Plain]] = {}
    for sizes in findings.sizes.values():
        for path, value in sizes.items():
            seen.setdefault(path, set()).add(value)
    listed = {*(heading.text for heading in shown), *(varied.path for varied in study.varied)}
    chosen = [path for path in seen if path not in listed and (len(seen[path]) > 1 or count == 1)]
    points = []
    for place, inputs in enumerate(values):
        results = (*findings.shown.get(place, [None] * len(shown)), *map(findings.sizes.get(place, {}).get, chosen))
        points.append(Point(tuple(map(_plain, inputs)), verdict_at(findings, place), results))
    headings = [Heading(varied.path, measure_of(varied.type)) for varied in study.varied]
    return Grid(headings, [*shown, *(Heading(p, findings.measures[p]) for p in chosen)], points, values, findings)


def remarks(bench: Bench) -> list[str]:
    """On inputs that are varied to less effect than it may seem."""
    found = []
    for varied in bench.inputs:
        assert isinstance(varied, Varied)
        for case in bench.nominal.program.cases:
            given = case.changes.get(varied.owner, {}).get(varied.name)
            if given and not _follows(given.node):
                found.append(f"Case {case.name} gives its own {varied.path}, which is not varied.")
        if varied.owner and varied.span not in bench.read:
            found.append(f"Nothing that was calculated reads {varied.path}.")
    return found


def _follows(node: Any) -> bool:
    return node.op == "nominal" or any(map(_follows, node.args))
