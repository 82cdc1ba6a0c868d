"""A tolerance study: each check's worst case, its probability of failure, and the inputs that it depends on."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mdspec.analysis.program import Study
from mdspec.evaluation.world import Run
from mdspec.results.record import CheckStatus, FileResult
from mdspec.studies import StudyError
from mdspec.studies.arrays.batches import Array
from mdspec.studies.bench import Bench
from mdspec.studies.findings import Findings
from mdspec.studies.inputs import Toleranced, toleranced
from mdspec.studies.progress import Progress
from mdspec.studies.worst_case import WorstCases

SAMPLES, SAMPLES_IF_SLOW = 100_000, 2_000
MAX_INPUTS = 300
_Z = 1.959964
"""Of a two-sided interval of 95 %."""
_LARGEST_CHUNK, _NUMBERS_IN_CHUNK = 2**16, 2**19
_BINS, _PLOTTED = 48, 100_000


class Probability(NamedTuple):
    hits: int
    samples: int

    @property
    def value(self) -> float:
        return self.hits / self.samples

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's, which holds for few failures and for none."""
        p, n = self.value, self.samples
        middle, half = p + _Z**2 / (2 * n), _Z * math.sqrt(p * (1 - p) / n + _Z**2 / (4 * n * n))
        low, high = ((middle + side * half) / (1 + _Z**2 / n) for side in (-1, 1))
        return low if self.hits else 0.0, high if self.hits < n else 1.0


class CheckSpread(NamedTuple):
    path: str
    nominal: float | None
    worst: float | None
    status: CheckStatus
    """Over the ranges. `not_checked` if it fails nowhere, but cannot be made everywhere."""
    only_found: bool
    at: tuple[tuple[Toleranced, float], ...]
    """The inputs that it depends on, with their values in the worst case."""
    failure: Probability
    """Of the samples in which it fails or cannot be judged."""
    unjudged: int
    influence: tuple[tuple[str, float], ...]
    """Each input's share of the variance, the greatest first."""


class Histogram(NamedTuple):
    """Of the first samples."""

    path: str
    edges: Array
    counts: Array
    samples: int = 0


class ToleranceResult(NamedTuple):
    study: Study
    inputs: list[Toleranced]
    checks: list[CheckSpread]
    failure: Probability
    """Of the samples in which not everything passes."""
    invalid: int
    obstacles: list[tuple[str, int]]
    """Why samples could not be judged, in the words of one of them, and how many."""
    warnings: list[str]
    histogram: Histogram | None
    slow: bool
    valid_throughout: bool

    @property
    def holds(self) -> bool:
        return self.valid_throughout and all(check.status in ("pass", "waived") for check in self.checks)


def _chunks(inputs: list[Toleranced], samples: int, seed: int, size: int) -> Iterator[Array]:
    """A row for each input. Each has its own stream, so a sample does not depend on the size of a chunk."""
    streams = np.random.default_rng(seed).spawn(len(inputs))
    for start in range(0, samples, size):
        count = min(size, samples - start)
        yield np.array(
            [
                stream.uniform(-1, 1, count) if entry.given.uniform else stream.normal(0, 1 / 3, count)
                for entry, stream in zip(inputs, streams, strict=True)
            ]
        )


class _Tally:
    def __init__(self, plotted: str | None) -> None:
        self.failed = self.invalid = 0
        self.not_passed, self.unmade = Counter[str](), Counter[str]()
        self.reasons: dict[object, str] = {}
        self.counts = Counter[object]()
        self.plotted = plotted
        self.histogram: Histogram | None = None

    def add(self, findings: Findings) -> None:
        self.failed += findings.size - int(np.count_nonzero(findings.passing()))
        if findings.obstacles:
            counts = np.bincount(findings.obstacle[findings.blocked], minlength=len(findings.obstacles)).tolist()
            self.invalid += sum(counts)
            for obstacle, count in zip(findings.obstacles, counts, strict=True):
                self._reason(obstacle.key, obstacle.text, count)
        for path, check in findings.checks.items():
            self.not_passed[path] += int(np.count_nonzero(check.fails | check.unmade))
            if unmade := int(np.count_nonzero(check.unmade)):
                self.unmade[path] += unmade
                self._reason(path, f"{path} cannot be checked: {check.why_unmade}.", unmade)
        if self.plotted in findings.checks and (not self.histogram or self.histogram.samples < _PLOTTED):
            usage = findings.checks[self.plotted].usage
            self._plot(self.plotted, usage[np.isfinite(usage)], findings.size)

    def _reason(self, key: object, text: str, count: int) -> None:
        self.reasons.setdefault(key, text)
        self.counts[key] += count

    def _plot(self, path: str, usage: Array, samples: int) -> None:
        if self.histogram is None and len(usage) and np.ptp(usage) > 1e-9 * usage.max():
            low, high = float(usage.min()), float(usage.max())
            edges = np.linspace(max(low - (high - low) / 10, 0), high + (high - low) / 10, _BINS + 1)
            self.histogram = Histogram(path, edges, np.zeros(_BINS))
        if self.histogram is not None:
            _, edges, counts, before = self.histogram
            more = np.histogram(usage, _BINS, (edges[0], edges[-1]))[0]
            self.histogram = Histogram(path, edges, counts + more, before + samples)


def run_tolerance(result: FileResult, run: Run, study: Study, progress: Progress) -> ToleranceResult:
    inputs = toleranced(run)
    if not inputs:
        raise StudyError("No value has a tolerance. Write one as `torque 600 N*m +- 10 %`.")
    if len(inputs) > MAX_INPUTS:
        raise StudyError(f"A study takes {MAX_INPUTS} values with a tolerance at most, and there are {len(inputs)}.")
    bench = Bench(result, run, inputs)
    worst = WorstCases(bench, [entry.given.uniform for entry in inputs], progress)
    slow = bench.pace.slow
    samples = study.samples or (SAMPLES_IF_SLOW if slow else SAMPLES)
    tally = _Tally(worst.governing())
    breadth = len(inputs) + len(result.checks) * len(run.worlds)
    with progress.stage("samples", samples) as advance:
        for chunk in _chunks(inputs, samples, study.seed, min(max(_NUMBERS_IN_CHUNK // breadth, 64), _LARGEST_CHUNK)):
            findings = bench.evaluate(list(chunk), advance)
            tally.add(findings)
            worst.observe(chunk, findings)
    worst.refine()
    paths = [
        path for path in dict.fromkeys((*result.checks, *worst.found)) if path in worst.found or tally.unmade[path]
    ]
    paths += [path for path in tally.not_passed if tally.not_passed[path] and path not in paths]
    checks = [_spread(path, result, inputs, worst, tally, samples) for path in paths]
    for key, text in worst.obstacles.items():
        tally.reasons.setdefault(key, text)
    obstacles = sorted(((text, tally.counts[key]) for key, text in tally.reasons.items()), key=lambda pair: -pair[1])
    failure = Probability(tally.failed, samples)
    return ToleranceResult(
        study, inputs, checks, failure, tally.invalid, obstacles, worst.warnings(), tally.histogram, slow, worst.valid
    )


def _spread(
    path: str, result: FileResult, inputs: list[Toleranced], worst: WorstCases, tally: _Tally, samples: int
) -> CheckSpread:
    found, nominal = worst.found.get(path), result.checks.get(path)
    status: CheckStatus = "pass" if worst.valid and path not in worst.unmade else "not_checked"
    if found and found.fails:
        status = "waived" if path in worst.waived else "fail"
    elif status == "not_checked" and worst.valid and path in worst.waived:
        status = "waived"
    at = [(inputs[i], inputs[i].nominal + inputs[i].tolerance * found.point[i]) for i in worst.movers(path) if found]
    shares = sorted(zip((entry.path for entry in inputs), worst.influence(path), strict=True), key=lambda p: -p[1])
    return CheckSpread(
        path,
        nominal.utilisation if nominal else None,
        found.usage if found else None,
        status,
        not worst.is_at_corner(path),
        tuple(at),
        Probability(tally.not_passed[path] + tally.invalid, samples),
        tally.unmade[path] + tally.invalid,
        tuple((name, share) for name, share in shares if share),
    )
