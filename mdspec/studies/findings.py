"""What became of each sample of a batch, as arrays."""

from __future__ import annotations

from collections.abc import Container
from typing import Any

import numpy as np

from mdspec.evaluation.origins import plain
from mdspec.evaluation.reasons import why_absent
from mdspec.studies.arrays.batches import Array, size_of
from mdspec.studies.arrays.judging import usage_of, worst
from mdspec.studies.examining import Obstacle, Seen
from mdspec.units.measure import Measure


class CheckFindings:
    """In each sample's governing load case."""

    def __init__(self, size: int) -> None:
        self.usage = np.full(size, np.nan)
        self.made = np.zeros(size, bool)
        self.fails = np.zeros(size, bool)
        self.unmade = np.zeros(size, bool)
        """It applies but cannot be made, which is not so in the nominal design."""
        self.skipped = np.zeros(size, bool)
        """It cannot be made, as in the nominal design."""
        self.why_unmade = ""


def _entry(value: Any, place: int) -> Any:
    if type(value) is list:
        return tuple(_entry(entry, place) for entry in value)
    return float(value[place]) if size_of(value) else None if value is None else plain(value)


class Findings:
    def __init__(self, size: int, waived: Container[str], excused: Container[tuple[str, str | None]]) -> None:
        """`excused` are the checks, with their load case, that the nominal design does not make."""
        self.size = size
        self.waived = waived
        self._excused = excused
        self.checks: dict[str, CheckFindings] = {}
        self.obstacles: list[Obstacle] = []
        self.obstacle = np.full(size, -1)
        """A place in `obstacles`, or -1."""
        self.shown: dict[int, list[Any]] = {}
        self.sizes: dict[int, dict[str, Any]] = {}
        self.measures: dict[str, Measure | None] = {}

    def _check(self, path: str) -> CheckFindings:
        if path not in self.checks:
            self.checks[path] = CheckFindings(self.size)
        return self.checks[path]

    def record(self, places: Array, seen: Seen) -> None:
        at: Any = slice(None) if len(places) == self.size else places
        if seen.obstacle:
            self.obstacle[at] = len(self.obstacles)
            self.obstacles.append(seen.obstacle)
        for path, outcomes in seen.outcomes.items():
            check, outcome = self._check(path), worst(outcomes)
            check.usage[at], check.fails[at], check.made[at] = usage_of(outcome), np.logical_not(outcome.holds), True
        for key, stop in seen.gaps.items():
            check = self._check(key[0])
            (check.skipped if key in self._excused else check.unmade)[at] = True
            check.why_unmade = check.why_unmade or why_absent(stop, None)
        for index, place in enumerate(places.tolist() if seen.shown or seen.sizes else ()):
            self.shown[place] = [_entry(value, index) for value in seen.shown]
            self.sizes[place] = {path: plain(value) for path, (value, _) in seen.sizes.items()}
        self.measures.update((path, measure) for path, (_, measure) in seen.sizes.items())

    def excuse_only_what_none_makes(self) -> None:
        """Among rival designs, none may win by escaping a check that another has to meet."""
        for check in self.checks.values():
            if check.made.any():
                check.unmade |= check.skipped & ~check.made

    @property
    def blocked(self) -> Array:
        return self.obstacle >= 0

    @property
    def counted(self) -> dict[str, CheckFindings]:
        return {path: check for path, check in self.checks.items() if path not in self.waived}

    def passing(self) -> Array:
        passes = ~self.blocked
        for check in self.counted.values():
            passes &= ~(check.fails | check.unmade)
        return passes
