"""How far one input can go, each way, before something stops passing. The sizes are held."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from mdspec.analysis.program import Varied
from mdspec.analysis.types import ABSOLUTE
from mdspec.studies.bench import Advance, Bench
from mdspec.studies.grid import Verdict, nominal_value, verdict_at
from mdspec.studies.progress import Progress
from mdspec.units.measure import Measure, display_unit

FURTHEST = 1e6
"""Times the nominal value."""
_NEAR_STEP, _FAR_RATIO = 0.02, 1.15
_PRECISION = 1e-9
_MOST_RUNS = 520


class End(NamedTuple):
    value: float
    """The last that passes."""
    beyond: Verdict | None
    """None if the search ended without finding a limit."""
    excluded: bool = False
    """The value is 0, which does not pass, though everything up to it does."""


class Limit(NamedTuple):
    path: str
    measure: Measure
    nominal: float
    at_nominal: Verdict
    smallest: End | None
    largest: End | None
    """Of the passing stretch around the nominal value, or else the nearest one. None if none was found."""


def _distances() -> Iterator[float]:
    """As shares of the nominal value."""
    yield from (step * _NEAR_STEP for step in range(1, 101))
    distance = 100 * _NEAR_STEP
    while (distance := distance * _FAR_RATIO) < FURTHEST:
        yield distance
    yield FURTHEST


class _Search:
    def __init__(self, bench: Bench, measure: Measure, nominal: float, advance: Advance) -> None:
        self._advance = advance
        self._bench, self._whole = bench, measure.kind == "count"
        self._nominal, self._lowest = nominal, 0.0 if measure.kind == ABSOLUTE else -math.inf
        self._scale = abs(nominal) or display_unit(measure, bench.nominal.system).factor
        self._known: dict[float, Verdict] = {}

    def verdict(self, value: float) -> Verdict:
        if value not in self._known:
            self._known[value] = verdict_at(self._bench.evaluate([[value]], self._advance), 0)
        return self._known[value]

    def _snapped(self, value: float) -> float:
        return max(float(round(value)) if self._whole else value, self._lowest)

    def places(self, direction: int) -> list[float]:
        places = [self._nominal + direction * self._scale * distance for distance in _distances()]
        if direction * self._nominal < 0:
            # Even steps would jump over all that is much smaller than the nominal value.
            places += [self._nominal * _NEAR_STEP / 2**halvings for halvings in range(1, 15)]
        return sorted(set(map(self._snapped, places)), key=lambda place: direction * place)

    def passing_place(self) -> float | None:
        places = sorted((self._nominal, *self.places(1), *self.places(-1)), key=lambda x: abs(x - self._nominal))
        return next((place for place in places if self.verdict(place).passes), None)

    def end(self, start: float, direction: int) -> End:
        good = start
        for place in sorted((*self.places(1), self._nominal, *self.places(-1)), key=lambda x: direction * x):
            if direction * (place - start) > 0:
                if not self.verdict(place).passes:
                    return self._narrowed(good, place)
                good = place
        return End(good, None)

    def _narrowed(self, good: float, bad: float) -> End:
        least, outer = _PRECISION**2 * self._scale, bad
        while abs(good - bad) > max(_PRECISION * abs(good), least):
            middle = self._snapped((good + bad) / 2)
            if middle in (good, bad):
                break
            good, bad = (middle, bad) if self.verdict(middle).passes else (good, middle)
        if bad == 0 and abs(good) <= least:
            return End(0.0, self.verdict(bad), excluded=True)
        # Next to zero, a message would name a value of 1e-16.
        return End(good, self.verdict(bad if good else outer))


def find_limit(bench: Bench, varied: Varied, progress: Progress) -> Limit:
    nominal, measure = nominal_value(bench.nominal, varied), varied.type
    assert isinstance(measure, Measure)
    with progress.stage("limit", _MOST_RUNS) as advance:
        search = _Search(bench, measure, nominal if math.isfinite(nominal) else 0.0, advance)
        start = search.passing_place()
        smallest, largest = (None if start is None else search.end(start, direction) for direction in (-1, 1))
        return Limit(varied.path, measure, nominal, search.verdict(nominal), smallest, largest)
