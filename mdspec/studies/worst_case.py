"""Looks for each check's worst case within the ranges. A point gives each input as a share of its tolerance."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from mdspec.studies.arrays.batches import Array
from mdspec.studies.bench import Bench
from mdspec.studies.findings import CheckFindings, Findings
from mdspec.studies.progress import Progress

Point = tuple[float, ...]

_LEVELS = np.linspace(-1, 1, 9)
_ALL_CORNERS, _ALL_CORNERS_IF_SLOW = 12, 7
"""The most inputs for which every corner is tried."""
_ROUNDS, _MOST_WARNED = 6, 16
_NOISE = 1e-9
_UNBOUNDED = 1e30


class Worst(NamedTuple):
    fails: bool
    usage: float | None
    point: Point


def _scores(check: CheckFindings) -> Array:
    """Greater is worse, and any failure is worse than any pass. NaN where the check is not made."""
    scores: Array = np.minimum(np.fmax(check.usage, 0.0), _UNBOUNDED)
    scores[check.fails & (scores < 1)] += 1 + 1e-6
    scores[~check.made] = np.nan
    return scores


class WorstCases:
    """Tries the corners and a line along each input at first. It is then shown the samples, and refines what it has."""

    def __init__(self, bench: Bench, uniform: Sequence[bool], progress: Progress) -> None:
        self._bench, self._progress, self._count = bench, progress, len(uniform)
        self.waived = bench.nominal.program.waivers
        self.found: dict[str, Worst] = {}
        self.valid = True
        """No point within the ranges was outside a rule's validity."""
        self.unmade: set[str] = set()
        self.obstacles: dict[object, str] = {}
        self._best: dict[str, float] = {}
        self._turning: set[str] = set()
        """Checks that were seen to move both ways along a line, or to apply on only a part of it."""
        self._movers: dict[str, set[int]] = {}
        self._traced: set[tuple[Point, float]] = set()
        self._weights = np.array([np.ones(len(_LEVELS)) if flat else np.exp(-4.5 * _LEVELS**2) for flat in uniform])
        self._weights[:, [0, -1]] /= 2
        self._nominal = self._trace((0.0,) * self._count, 1.0)
        self._all_corners = self._count <= (_ALL_CORNERS_IF_SLOW if bench.pace.slow else _ALL_CORNERS)
        corners = product((1.0, -1.0), repeat=self._count) if self._all_corners else self._likely_corners()
        points = np.array(list(corners)).T
        scores = self.observe(points, self._evaluate(points), ties=True)
        self._at_corners = {path: float(np.fmax.reduce(each)) for path, each in scores.items()}

    def _evaluate(self, points: Array) -> Findings:
        with self._progress.stage("worst case", points.shape[1]) as advance:
            return self._bench.evaluate(list(points), advance)

    def _likely_corners(self) -> Iterable[Point]:
        signs = (np.where(lines[:, 0] > lines[:, -1], -1.0, 1.0) for lines in self._nominal.values())
        return dict.fromkeys([(1.0,) * self._count, (-1.0,) * self._count, *(tuple(each.tolist()) for each in signs)])

    def observe(self, points: Array, findings: Findings, ties: bool = False) -> dict[str, Array]:
        """`points` has a row for each input. Only those within the ranges count."""
        inside = (np.abs(points) <= 1).all(axis=0)
        for place in sorted(set(findings.obstacle[inside & findings.blocked].tolist())):
            self.valid = False
            self.obstacles.setdefault(findings.obstacles[place].key, findings.obstacles[place].text)
        scores = {}
        for path, check in findings.checks.items():
            if (check.unmade & inside).any():
                self.unmade.add(path)
                self.obstacles.setdefault(path, f"{path} cannot be checked: {check.why_unmade}.")
            if not (counted := check.made & inside).any():
                continue
            scores[path] = _scores(check)
            # A failure on the very limit has the score of a pass there.
            failing = counted & check.fails
            at = int(np.argmax(np.where(failing if failing.any() else counted, scores[path], -np.inf)))
            score, fails, usage = float(scores[path][at]), bool(check.fails[at]), float(check.usage[at])
            known = self.found.get(path)
            if not known or (fails, score * (1 + (_NOISE if ties else -_NOISE))) > (known.fails, self._best[path]):
                self._best[path] = score
                self.found[path] = Worst(fails, None if np.isnan(usage) else usage, tuple(points[:, at].tolist()))
        return scores

    def _trace(self, through: Point, reach: float) -> dict[str, Array]:
        """Each check's scores along each input in turn: a row an input. A reach of 1 is the whole range."""
        self._traced.add((through, reach))
        points = np.repeat(np.array(through)[:, None], self._count * len(_LEVELS), axis=1)
        for place, middle in enumerate(through):
            line = _LEVELS if reach == 1 else np.clip(middle + reach * _LEVELS, -1, 1)
            points[place, place * len(_LEVELS) : (place + 1) * len(_LEVELS)] = line
        scores = self.observe(points, self._evaluate(points))
        lines = {path: each.reshape(self._count, len(_LEVELS)) for path, each in scores.items()}
        for path, each in lines.items():
            steps, noise = np.diff(each), _NOISE * np.abs(each[:, 1:])
            rises, falls, gaps = (steps > noise).any(axis=1), (steps < -noise).any(axis=1), np.isnan(each)
            partial = gaps.any(axis=1) & ~gaps.all(axis=1)
            self._movers.setdefault(path, set()).update(np.flatnonzero(rises | falls | partial).tolist())
            if ((rises & falls) | partial).any():
                self._turning.add(path)
        return lines

    def refine(self) -> None:
        """Climbs from each worst point along one input at a time, in ever shorter steps."""
        for turn in range(_ROUNDS):
            reach = 1.0 if turn < 2 else 4.0 ** (1 - turn)
            open_ = [path for path in self.found if not turn or not self.is_at_corner(path)]
            for point in dict.fromkeys(self.found[path].point for path in open_):
                if (point, reach) not in self._traced and (reach == 1 or not set(point) <= {1.0, -1.0}):
                    self._trace(point, reach)

    def is_at_corner(self, path: str) -> bool:
        """Every corner was tried, nothing else was worse, and the check moved one way along every line."""
        if not self._all_corners or not self.valid or path in self.unmade or path in self._turning:
            return False
        if (found := self.found.get(path)) and found.usage is None:
            # A yes/no check does not show how near it has come to failing.
            return found.fails
        return path in self._at_corners and self._best[path] <= self._at_corners[path] * (1 + 2 * _NOISE)

    def governing(self) -> str | None:
        rated = [path for path, worst in self.found.items() if worst.usage is not None and self._movers.get(path)]
        return max(rated, key=lambda path: (path not in self.waived, self._best[path]), default=None)

    def movers(self, path: str) -> list[int]:
        return sorted(self._movers.get(path, ()))

    def influence(self, path: str) -> list[float]:
        """The variance that each input causes by itself, as a share of their sum."""
        if path not in self._nominal:
            return [0.0] * self._count
        lines = self._nominal[path]
        weights = np.where(np.isnan(lines), 0.0, self._weights)
        weights /= np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)
        values = np.nan_to_num(lines)
        means = (weights * values).sum(axis=1, keepdims=True)
        variances = (weights * (values - means) ** 2).sum(axis=1)
        variances[variances <= (_NOISE * means[:, 0]) ** 2] = 0.0
        shares: list[float] = (variances / (variances.sum() or 1.0)).tolist()
        return shares

    def warnings(self) -> list[str]:
        """What the rules warn of in a worst case, and not in the nominal design."""
        worst_first = sorted(self.found, key=self._best.__getitem__, reverse=True)
        points = dict.fromkeys(self.found[path].point for path in worst_first)
        return self._bench.new_warnings(list(points)[:_MOST_WARNED])
