"""A sweep: one or two inputs over their values, and the limits of single inputs."""

from __future__ import annotations

import math
from typing import NamedTuple

from mdspec.analysis.program import Node, Study
from mdspec.analysis.types import ListOf, measure_of
from mdspec.evaluation.world import Run
from mdspec.results.record import FileResult
from mdspec.studies.bench import Bench
from mdspec.studies.grid import Grid, Heading, explore, remarks
from mdspec.studies.limits import Limit, find_limit
from mdspec.studies.progress import Progress


class SweepResult(NamedTuple):
    study: Study
    grid: Grid | None
    limits: list[Limit]
    remarks: list[str]
    around_limit: Grid | None = None
    """For the plot of a sweep that has only limits."""

    @property
    def holds(self) -> bool:
        """Something passes, in the table and for each limit."""
        some = self.grid is None or any(point.verdict.passes for point in self.grid.points)
        return some and all(limit.largest for limit in self.limits)


def run_sweep(result: FileResult, run: Run, study: Study, progress: Progress) -> SweepResult:
    grid, around, limits, notes = None, None, [], []
    if study.varied:
        bench = Bench(result, run, study.varied, [shown.node for shown in study.show], study.sizes == "held")
        grid = explore(bench, study, [Heading(text, measure_of(node.type)) for text, node in study.show], progress)
        notes += remarks(bench) + _warnings(bench, grid)
    for varied in study.limit:
        bench = Bench(result, run, [varied])
        limits.append(find_limit(bench, varied, progress))
        notes += remarks(bench)
        ends = [end.value for end in limits[-1][-2:] if end and end.beyond and not end.excluded]
        notes += [f"At a limit of {varied.path}: {text}" for text in bench.new_warnings([[end] for end in ends])]
        if not grid and not around:
            around = _around(bench, study, limits[-1], progress)
    return SweepResult(study, grid, limits, list(dict.fromkeys(notes)), around)


def _around(bench: Bench, study: Study, limit: Limit, progress: Progress) -> Grid | None:
    """From the nominal value to the limits on its side of zero, and a little further."""
    ends = [end.value for end in limit[-2:] if end and end.beyond and end.value * limit.nominal > 0]
    if not ends or math.isinf(limit.nominal):
        return None
    low, high = min(*ends, limit.nominal), max(*ends, limit.nominal)
    margin = max((high - low) / 4, abs(limit.nominal) / 10)
    values = {*ends, *(low - margin + (high - low + 2 * margin) * step / 30 for step in range(31))}
    listed = sorted({float(round(value)) for value in values} if limit.measure.kind == "count" else values)
    varied = next(each for each in study.limit if each.path == limit.path)
    varied = varied._replace(values=Node("constant", ListOf(limit.measure), (), listed))
    return explore(bench, study._replace(varied=(varied,)), [], progress)


def _warnings(bench: Bench, grid: Grid) -> list[str]:
    """Of up to 20 passing points, spread from the first to the last."""
    passing = [values for values, point in zip(grid.values, grid.points, strict=True) if point.verdict.passes]
    chosen = sorted({round(step * (len(passing) - 1) / 19) for step in range(20)}) if passing else []
    return [f"At a passing point: {text}" for text in bench.new_warnings([passing[place] for place in chosen])]
