"""A straight beam in one plane: Euler-Bernoulli or Timoshenko, stepped or tapered, with hinges, on any supports.

Forces and deflections are positive upwards, couples and slopes anticlockwise, and moments when sagging.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, inf, log
from typing import Any

from mdspec.kernels import KernelError
from mdspec.kernels.beam_polynomials import Polynomial, add, power_series, value
from mdspec.kernels.beam_solver import DEFLECTION, MOMENT, SHEAR, SLOPE, Joint, Piece, is_mechanism, solve
from mdspec.kernels.beam_stations import Stations, matching, positive

Numbers = Sequence[float]
_TAPER_STEP = 0.1  # a cone is cut into pieces that grow by about this much, so that their series are short
_NOISE = 1e-12  # of a curve's size


@dataclass(frozen=True)
class Solution:
    stations: Stations
    pieces: Sequence[Piece]
    curves: Sequence[Sequence[Polynomial]]
    noise: Numbers  # for each curve, the size of its rounding error
    elastic: bool  # the rigidity is known, so slope and deflection have a meaning

    def value(self, piece: int, curve: int, t: float) -> float:
        return self.clean(curve, value(self.curves[piece][curve], t))

    def clean(self, curve: int, amount: float) -> float:
        return amount if abs(amount) > self.noise[curve] else 0.0


def solve_beam(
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
    rigidity: Numbers | None = None,
    shear_rigidity: Numbers | None = None,
) -> dict[str, Any]:
    """The reactions, and the solution for the other kernels. Without `rigidity` the beam is taken to be uniform."""
    segment_end = segment_end or [length]
    matching(support_at, support_stiffness, support_clamped, support_offset)
    matching(spread_from or (), spread_to or (), spread_start or (), spread_end or ())
    matching(segment_end, taper, weight, rigidity, shear_rigidity)
    positive("taper", taper)
    positive("rigidity", rigidity)
    positive("shear rigidity", shear_rigidity)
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
        growth = rate * size / scale
        if abs(growth) > 0.5:
            raise KernelError("A taper is too steep to be solved")
        if weight and weight[n]:
            load = add(load, power_series(weight[n] * scale**2, growth, 2), -1.0)
        bending = power_series(1 / (rigidity[n] * scale**4), growth, -4) if rigidity else [1.0]
        shearing = power_series(1 / (shear_rigidity[n] * scale**2), growth, -2) if rigidity and shear_rigidity else []
        pieces.append(Piece(start, size, n, scale, growth, load, bending, shearing, forces[i], couples[i]))

    count = len(support_at)
    held = [stations.index(x) for x in support_at]
    kinds = (support_stiffness or [inf] * count, support_clamped or [False] * count, support_offset or [0.0] * count)
    supports = dict(zip(held, zip(*kinds, strict=True), strict=True))
    if len(supports) < count:
        raise KernelError("Two supports stand at one place")
    if rigidity is None:
        supports = _without_rigidity(supports, len(hinge_at or ()))
    joints = _joints(supports, [stations.index(x) for x in hinge_at or ()], forces, couples)
    curves = solve(pieces, joints)
    solution = Solution(stations, pieces, curves, _noise(pieces, curves, joints), rigidity is not None)

    def jump(curve: int, i: int) -> float:
        return (curves[i][curve][0] if i < len(pieces) else 0.0) - (sum(curves[i - 1][curve]) if i else 0.0)

    return {
        "reaction": [solution.clean(SHEAR, jump(SHEAR, i) - forces[i]) if supports[i][0] else 0.0 for i in held],
        "reaction_moment": [
            solution.clean(MOMENT, -jump(MOMENT, i) - couples[i]) if supports[i][1] else 0.0 for i in held
        ],
        "solution": solution,
    }


def values_at(beam: dict[str, Any], at: float) -> dict[str, float | None]:
    """The values just right and just left of a place. At an end, both are those inside the beam."""
    solution: Solution = beam["solution"]
    stations = solution.stations
    i = stations.index(at)
    if abs(stations.x[i] - at) <= stations.tolerance:
        right = (i, 0.0) if i < len(solution.pieces) else (i - 1, 1.0)
        left = (i - 1, 1.0) if i else right
    else:
        left = right = (i - 1, (at - stations.x[i - 1]) / solution.pieces[i - 1].length)

    def read(curve: int, side: tuple[int, float]) -> float:
        return solution.value(side[0], curve, side[1])

    return {
        "shear": read(SHEAR, right),
        "shear_left": read(SHEAR, left),
        "moment": read(MOMENT, right),
        "moment_left": read(MOMENT, left),
        "slope": read(SLOPE, right) if solution.elastic else None,
        "slope_left": read(SLOPE, left) if solution.elastic else None,
        "deflection": read(DEFLECTION, right) if solution.elastic else None,
    }


def diagram(beam: dict[str, Any]) -> dict[str, list[float] | None]:
    """Points for drawing, with both sides of every jump. Beams with the same stations get the same places."""
    solution: Solution = beam["solution"]
    length = solution.stations.length
    points: list[tuple[int, float]] = []
    for i, piece in enumerate(solution.pieces):
        steps = ceil(120 * piece.length / length)
        points += [(i, n / steps) for n in range(steps + 1)]
    shear, moment, deflection = ([solution.value(i, c, t) for i, t in points] for c in (SHEAR, MOMENT, DEFLECTION))
    return {
        "x": [0.0, *(solution.pieces[i].start + t * solution.pieces[i].length for i, t in points), length],
        "shear": [0.0, *shear, 0.0],
        "moment": [0.0, *moment, 0.0],
        "deflection": [deflection[0], *deflection, deflection[-1]] if solution.elastic else None,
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


_Supports = dict[int, tuple[float, bool, float]]  # stiffness, clamped and offset, by station


def _without_rigidity(supports: _Supports, hinges: int) -> _Supports:
    """Rigid, level supports in their place, where that leaves the forces as they are."""
    restraints = sum(bool(stiffness) + clamped for stiffness, clamped, _ in supports.values())
    if restraints > 2 + hinges and any(0 < k < inf or (k and offset) for k, _, offset in supports.values()):
        raise KernelError("The share of the load on a spring or an offset support depends on the rigidity")
    return {i: (inf if stiffness else 0.0, clamped, 0.0) for i, (stiffness, clamped, _) in supports.items()}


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


def _noise(pieces: Sequence[Piece], curves: Sequence[Sequence[Polynomial]], joints: Sequence[Joint]) -> list[float]:
    length = pieces[-1].start + pieces[-1].length
    size = [max(sum(map(abs, piece[curve])) for piece in curves) for curve in range(4)]
    flexibility = sum(piece.bending[0] * piece.length for piece in pieces)
    moment = max(size[MOMENT], *(abs(joint.force) * length + abs(joint.couple) for joint in joints))
    # Supports that are out of level may move the beam without bending it.
    moment = max(moment, 0.05 * max(abs(joint.offset) for joint in joints) / (length * flexibility))
    slope = max(size[SLOPE], size[DEFLECTION] / length, 1e-3 * moment * flexibility)
    return [_NOISE * scale for scale in (moment / length, moment, slope, slope * length)]
