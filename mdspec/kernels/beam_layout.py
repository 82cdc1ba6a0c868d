"""A beam's supports, hinges, loads and segments, cut into pieces and checked, before its rigidity is known."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, inf, log
from typing import Any

from mdspec.kernels import KernelError
from mdspec.kernels.beam_polynomials import Polynomial, add, power_series
from mdspec.kernels.beam_solver import Joint, Piece, is_mechanism
from mdspec.kernels.beam_stations import Stations, matching, positive

Numbers = Sequence[float]
_Supports = dict[int, tuple[float, bool, float]]  # stiffness, clamped and offset, by station
_TAPER_STEP = 0.1  # a cone is cut into pieces that grow by about this much, so that their series are short


@dataclass(frozen=True)
class Layout:
    stations: Stations
    pieces: Sequence[Piece]  # of unit rigidity
    joints: Sequence[Joint]
    supports: Sequence[Joint]  # in the order given
    segments: int


def lay_out(
    length: float,
    support_at: Numbers,
    support_stiffness: Numbers | None = None,
    support_clamped: Sequence[bool] | None = None,
    support_offset: Numbers | None = None,
    hinge_at: Numbers | None = None,
    force_at: Numbers | None = None,
    force: Numbers | None = None,
    couple_at: Numbers | None = None,
    couple: Numbers | None = None,
    spread_from: Numbers | None = None,
    spread_to: Numbers | None = None,
    spread_start: Numbers | None = None,
    spread_end: Numbers | None = None,
    segment_end: Numbers | None = None,
    taper: Numbers | None = None,
    weight: Numbers | None = None,
) -> dict[str, Any]:
    segment_end = segment_end or [length]
    matching(support_at, support_stiffness, support_clamped, support_offset)
    matching(spread_from or (), spread_to or (), spread_start or (), spread_end or ())
    matching(segment_end, taper, weight)
    positive("taper", taper)
    taper = taper or [1.0] * len(segment_end)
    places = (support_at, hinge_at, force_at, couple_at, spread_from, spread_to, segment_end)
    stations = Stations(length, *(group or () for group in places), _taper_cuts(segment_end, taper))
    forces, couples = stations.totals(force_at or (), force or ()), stations.totals(couple_at or (), couple or ())
    spread = list(zip(spread_from or (), spread_to or (), spread_start or (), spread_end or (), strict=True))

    pieces = []
    for i, (n, load) in enumerate(zip(stations.segments(segment_end), _spread_loads(stations, spread), strict=True)):
        start, size = stations.x[i], stations.x[i + 1] - stations.x[i]
        origin = segment_end[n - 1] if n else 0.0
        rate = (taper[n] - 1) / (segment_end[n] - origin)
        scale = 1 + rate * (start - origin)
        if scale <= 0 or abs(growth := rate * size / scale) > 0.5:
            raise KernelError("A taper is too steep to be solved")
        if weight and weight[n]:
            load = add(load, power_series(weight[n] * scale**2, growth, 2), -1.0)
        pieces.append(Piece(start, size, n, scale, growth, load, [1.0], [], forces[i], couples[i]))

    count = len(support_at)
    held = [stations.index(x) for x in support_at]
    kinds = (support_stiffness or [inf] * count, support_clamped or [False] * count, support_offset or [0.0] * count)
    supports = dict(zip(held, zip(*kinds, strict=True), strict=True))
    if len(supports) < count:
        raise KernelError("Two supports stand at one place")
    joints = _joints(supports, [stations.index(x) for x in hinge_at or ()], forces, couples)
    by_station = {joint.piece: joint for joint in joints}
    return {
        "redundancy": float(sum(bool(joint.stiffness) + joint.clamped - joint.hinged for joint in joints) - 2),
        "layout": Layout(stations, pieces, joints, [by_station[i] for i in held], len(segment_end)),
    }


def _taper_cuts(ends: Numbers, tapers: Numbers) -> list[float]:
    cuts = []
    for (start, end), taper in zip(pairwise([0.0, *ends]), tapers, strict=True):
        count = ceil(abs(log(taper)) / _TAPER_STEP)
        cuts += [start + (end - start) * (taper ** (n / count) - 1) / (taper - 1) for n in range(1, count)]
    return cuts


def _spread_loads(stations: Stations, spread: Sequence[tuple[float, float, float, float]]) -> list[Polynomial]:
    loads: list[Polynomial] = [[] for _ in stations.x[1:]]
    for start, end, first, last in spread:
        covered = range(stations.index(start), stations.index(end))
        if not covered:
            raise KernelError("A distributed load must end beyond its start")
        rate = (last - first) / (end - start)
        for i in covered:
            a, b = stations.x[i : i + 2]
            loads[i] = add(loads[i], [first + rate * (a - start), rate * (b - a)] if rate else [first])
    return loads


def _joints(supports: _Supports, hinges: Sequence[int], forces: Numbers, couples: Numbers) -> list[Joint]:
    ends = {0, len(forces) - 1}
    joints = [
        Joint(i, *supports.get(i, (0.0, False, 0.0)), i in hinges, forces[i], couples[i])
        for i in sorted({*ends, *supports, *hinges})
    ]
    if any(joint.stiffness < 0 for joint in joints):
        raise KernelError("A support's stiffness cannot be negative")
    if len(set(hinges) - ends) < len(hinges):
        raise KernelError("A hinge needs a place of its own between the ends")
    if any(joint.hinged and (joint.couple or joint.clamped) for joint in joints):
        raise KernelError("A hinge cannot take a couple, or a support that holds the slope")
    if is_mechanism(joints):
        raise KernelError("It is a mechanism, which moves without bending: add a support, fix one, or remove a hinge")
    return joints
