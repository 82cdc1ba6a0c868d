"""A design search: every combination is designed anew, and those that pass are ranked."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from mdspec.analysis.program import Study
from mdspec.analysis.types import measure_of
from mdspec.evaluation.world import Run
from mdspec.results.record import FileResult
from mdspec.studies.bench import Bench
from mdspec.studies.grid import Grid, Heading, Point, explore, remarks
from mdspec.studies.progress import Progress


class OptimiseResult(NamedTuple):
    study: Study
    grid: Grid
    """Its first result is the goal."""
    best: list[Point]
    passing: int
    rejections: list[tuple[str, int]]
    """What ruled designs out, and how many."""
    remarks: list[str]

    @property
    def holds(self) -> bool:
        return bool(self.best)


def run_optimise(result: FileResult, run: Run, study: Study, progress: Progress) -> OptimiseResult:
    assert study.goal
    shown = [study.goal, *(each for each in study.show if each.text != study.goal.text)]
    bench = Bench(result, run, study.varied, [node for _, node in shown], held=False)
    grid = explore(bench, study, [Heading(text, measure_of(node.type)) for text, node in shown], progress)
    ranked: list[tuple[float, float, int]] = []
    counts, words = Counter[object](), dict[object, str]()
    for place, (_, verdict, (goal, *_)) in enumerate(grid.points):
        if verdict.passes and isinstance(goal, float):
            # Of designs that are equal but for rounding, the one with more in reserve comes first.
            ranked.append((float(f"{-goal if study.maximise else goal:.10g}"), verdict.usage or 0.0, place))
            continue
        text = f"{study.goal.text} has no value" if verdict.passes else verdict.reason or f"{verdict.check} fails"
        obstacle = grid.findings.obstacle[place]
        key = grid.findings.obstacles[obstacle].key if obstacle >= 0 else text
        words.setdefault(key, text)
        counts[key] += 1
    best = [place for *_, place in sorted(ranked)[: study.top]]
    warned: dict[object, tuple[str, list[str]]] = {}
    for rank, place in enumerate(best, 1):
        for key, text in bench.warnings(grid.values[place]).items():
            warned.setdefault(key, (text, []))[1].append(str(rank))
    notes = remarks(bench) + [f"Warning for rank {', '.join(ranks)}: {text}" for text, ranks in warned.values()]
    rejections = [(words[key], count) for key, count in counts.most_common()]
    return OptimiseResult(study, grid, [grid.points[place] for place in best], len(ranked), rejections, notes)
