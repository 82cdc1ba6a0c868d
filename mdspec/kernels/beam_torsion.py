"""A stepped member under torques that balance each other."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

from mdspec.kernels.beam_stations import Stations, matching, positive


def torsion(
    length: float,
    at: Sequence[float],
    torque: Sequence[float],
    segment_end: Sequence[float] | None = None,
    rigidity: Sequence[float] | None = None,
) -> dict[str, Any]:
    """The torque along it and, with `rigidity`, its twist. Nothing is carried beyond the last torque."""
    segment_end = segment_end or [length]
    matching(segment_end, rigidity)
    positive("rigidity", rigidity)
    stations = Stations(length, at, segment_end)
    applied = stations.totals(at, torque)
    last = max((stations.index(x) for x, amount in zip(at, torque, strict=True) if amount), default=0)
    carried = [total if i < last else 0.0 for i, total in enumerate(accumulate(applied[:-1]))]
    stretches = list(pairwise(stations.x))
    twist = twist_rate = None
    if rigidity:
        rates = [total / rigidity[n] for total, n in zip(carried, stations.segments(segment_end), strict=True)]
        turns = [0.0, *accumulate(rate * (b - a) for rate, (a, b) in zip(rates, stretches, strict=True))]
        twist, twist_rate = max(turns) - min(turns), max(map(abs, rates))
    return {
        "peak": max(map(abs, carried)),
        "twist": twist,
        "twist_rate": twist_rate,
        "x": [0.0, *(x for stretch in stretches for x in stretch), length],
        "carried": [0.0, *(total for total in carried for _ in range(2)), 0.0],
    }
