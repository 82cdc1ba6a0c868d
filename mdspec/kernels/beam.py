"""A straight beam in one plane: Euler-Bernoulli or Timoshenko, stepped or tapered, with hinges, on any supports.

Forces and deflections are positive upwards, couples and slopes anticlockwise, and moments when sagging.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, inf
from typing import Any

from mdspec.kernels import KernelError
from mdspec.kernels.beam_layout import Layout, Numbers
from mdspec.kernels.beam_polynomials import Polynomial, multiply, power_series, value
from mdspec.kernels.beam_solver import DEFLECTION, MOMENT, SHEAR, SLOPE, Joint, Piece, solve
from mdspec.kernels.beam_stations import Stations, matching, positive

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
    layout: dict[str, Any], rigidity: Numbers | None = None, shear_rigidity: Numbers | None = None, factor: float = 1.0
) -> dict[str, Any]:
    """The reactions, and the solution for the other kernels. Without `rigidity` the beam is taken to be uniform."""
    beam: Layout = layout["layout"]
    matching(range(beam.segments), rigidity, shear_rigidity)
    positive("rigidity", rigidity)
    positive("shear rigidity", shear_rigidity)
    pieces, joints = beam.pieces, beam.joints
    if rigidity:
        pieces = [_with_rigidity(piece, rigidity, shear_rigidity) for piece in pieces]
    elif layout["redundancy"] and any(0 < j.stiffness < inf or (j.stiffness and j.offset) for j in joints):
        raise KernelError("The share of the load on a spring or an offset support depends on the rigidity")
    else:
        joints = [joint._replace(stiffness=inf, offset=0.0) if joint.stiffness else joint for joint in joints]
    curves = solve(pieces, joints)
    noise = [abs(factor) * size for size in _noise(pieces, curves, joints)]
    if factor != 1:
        curves = [[multiply(curve, [factor]) for curve in four] for four in curves]
    solution = Solution(beam.stations, pieces, curves, noise, bool(rigidity))

    def excess(curve: int, i: int, applied: float) -> float:
        """The jump at a station, less that of the applied load."""
        right, left = curves[i][curve][0] if i < len(pieces) else 0.0, sum(curves[i - 1][curve]) if i else 0.0
        return right - left - factor * applied

    forces = [excess(SHEAR, j.piece, j.force) if j.stiffness else 0.0 for j in beam.supports]
    couples = [-excess(MOMENT, j.piece, -j.couple) if j.clamped else 0.0 for j in beam.supports]
    return {
        "reaction": [solution.clean(SHEAR, force) for force in forces],
        "reaction_moment": [solution.clean(MOMENT, couple) for couple in couples],
        "solution": solution,
    }


def reaction(beam: dict[str, Any], support: float) -> dict[str, float]:
    if support not in range(1, len(beam["reaction"]) + 1):
        raise KernelError("There is no support of that number")
    return {"force": beam["reaction"][int(support) - 1], "couple": beam["reaction_moment"][int(support) - 1]}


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


def _with_rigidity(piece: Piece, rigidity: Numbers, shear_rigidity: Numbers | None) -> Piece:
    n, scale, growth = piece.segment, piece.scale, piece.growth
    return piece._replace(
        bending=power_series(1 / (rigidity[n] * scale**4), growth, -4),
        shearing=power_series(1 / (shear_rigidity[n] * scale**2), growth, -2) if shear_rigidity else [],
    )


def _noise(pieces: Sequence[Piece], curves: Sequence[Sequence[Polynomial]], joints: Sequence[Joint]) -> list[float]:
    length = pieces[-1].start + pieces[-1].length
    size = [max(sum(map(abs, piece[curve])) for piece in curves) for curve in range(4)]
    flexibility = sum(piece.bending[0] * piece.length for piece in pieces)
    moment = max(size[MOMENT], *(abs(joint.force) * length + abs(joint.couple) for joint in joints))
    # Supports that are out of level may move the beam without bending it.
    moment = max(moment, 0.05 * max(abs(joint.offset) for joint in joints) / (length * flexibility))
    slope = max(size[SLOPE], size[DEFLECTION] / length, 1e-3 * moment * flexibility)
    return [_NOISE * scale for scale in (moment / length, moment, slope, slope * length)]
