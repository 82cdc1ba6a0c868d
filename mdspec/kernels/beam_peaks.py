"""Exact extremes along a solved beam: between the stations too, and on both sides of every jump."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import hypot
from typing import Any

from mdspec.kernels import KernelError
from mdspec.kernels.beam import Solution
from mdspec.kernels.beam_layout import Numbers
from mdspec.kernels.beam_polynomials import (
    Polynomial,
    add,
    derivative,
    integral,
    multiply,
    roots,
    turning_points,
    value,
)
from mdspec.kernels.beam_solver import DEFLECTION, MOMENT, SHEAR, SLOPE, Piece
from mdspec.kernels.beam_stations import matching, positive

_Candidate = tuple[float, ...]  # the amount first, then whatever goes with it


def force_peaks(beam: dict[str, Any]) -> dict[str, float | None]:
    solution: Solution = beam["solution"]
    moments = list(_extremes(solution, MOMENT))
    moment, moment_at = _first_greatest([(abs(m), x) for m, x in moments])
    return {
        "shear": max(abs(v) for v, _ in _extremes(solution, SHEAR)),
        "moment": moment,
        "moment_at": moment_at,
        "sagging": max(0.0, *(m for m, _ in moments)),
        "hogging": max(0.0, *(-m for m, _ in moments)),
        "contraflexure_at": _contraflexure(solution),
    }


def deflection_peaks(beam: dict[str, Any]) -> dict[str, float | None]:
    solution: Solution = beam["solution"]
    if not solution.elastic:
        return dict.fromkeys(("deflection", "deflection_at", "slope", "energy"))
    deflection, at = _first_greatest([(abs(y), x) for y, x in _extremes(solution, DEFLECTION)])
    energy = 0.0
    for piece, (shear, moment, _, _) in zip(solution.pieces, solution.curves, strict=True):
        for action, flexibility in ((moment, piece.bending), (shear, piece.shearing)):
            energy += sum(integral(multiply(multiply(action, action), flexibility), 0.0, piece.length)) / 2
    slope = max(abs(turn) for turn, _ in _extremes(solution, SLOPE))
    return {"deflection": deflection, "deflection_at": at, "slope": slope, "energy": energy}


def normal_peak(
    beam: dict[str, Any],
    sagging_modulus: Numbers,
    hogging_modulus: Numbers,
    axial: float = 0.0,
    area: Numbers | None = None,
) -> dict[str, float | None]:
    """The place where axial/A + |M|/Z is greatest, with a Z for each sign of M. The lists are by segment."""
    solution: Solution = beam["solution"]
    _by_segment(solution, sagging_modulus, hogging_modulus, area)
    if axial and area is None:
        return dict.fromkeys(("at", "moment", "modulus", "area"))
    found: list[_Candidate] = []
    for i, piece in enumerate(solution.pieces):
        moduli = (sagging_modulus[piece.segment] * piece.scale**3, -hogging_modulus[piece.segment] * piece.scale**3)
        start_area = area[piece.segment] * piece.scale**2 if area else 1.0
        direct = [axial / start_area, axial / start_area * piece.growth]
        places = {t for z in moduli for t in _tapered_turns(add(direct, solution.curves[i][MOMENT], 1 / z), piece, 3)}
        for t in sorted(places):
            moment, grown = solution.value(i, MOMENT, t), 1 + piece.growth * t
            z, a = abs(moduli[moment < 0]) * grown**3, start_area * grown**2
            found.append((axial / a + abs(moment) / z, _place(piece, t), abs(moment), z, a))
    _, at, moment, z, a = _first_greatest(found)
    return {"at": at, "moment": moment, "modulus": z, "area": a if area else None}


def shear_peak(beam: dict[str, Any], area: Numbers) -> dict[str, float]:
    """The place where |V|/A is greatest."""
    solution: Solution = beam["solution"]
    _by_segment(solution, area)
    found: list[_Candidate] = []
    for i, piece in enumerate(solution.pieces):
        for t in _tapered_turns(solution.curves[i][SHEAR], piece, 2):
            shear = abs(solution.value(i, SHEAR, t))
            a = area[piece.segment] * (piece.scale * (1 + piece.growth * t)) ** 2
            found.append((shear / a, _place(piece, t), shear, a))
    _, at, shear, a = _first_greatest(found)
    return {"at": at, "shear": shear, "area": a}


def resultant_moment(first: dict[str, Any], second: dict[str, Any]) -> dict[str, Any]:
    """Of the moments in two planes at right angles: the peak, and every crest between two stations."""
    peak, at, crests = _resultant(first["solution"], second["solution"], MOMENT)
    return {"peak": peak, "at": at, "crests": crests}


def resultant_deflection(first: dict[str, Any], second: dict[str, Any]) -> dict[str, float | None]:
    if not (first["solution"].elastic and second["solution"].elastic):
        return {"peak": None, "at": None}
    peak, at, _ = _resultant(first["solution"], second["solution"], DEFLECTION)
    return {"peak": peak, "at": at}


def _resultant(first: Solution, second: Solution, curve: int) -> tuple[float, float, list[float]]:
    if first.stations.x != second.stations.x:
        raise KernelError("The two planes must have their supports, loads and segments at the same places")
    found: list[_Candidate] = []
    crests = []
    for i, piece in enumerate(first.pieces):
        a, b = first.curves[i][curve], second.curves[i][curve]
        places = turning_points(add(multiply(a, a), multiply(b, b))) if max(len(a), len(b)) > 2 else [0.0, 1.0]
        sizes = [hypot(first.value(i, curve, t), second.value(i, curve, t)) for t in places]
        found += [(size, _place(piece, t)) for size, t in zip(sizes, places, strict=True)]
        crests += [_place(piece, places[n]) for n in range(1, len(sizes) - 1) if sizes[n - 1] < sizes[n] > sizes[n + 1]]
    peak, at = _first_greatest(found)
    return peak, at, crests


def _extremes(solution: Solution, curve: int) -> Iterator[tuple[float, float]]:
    for i, piece in enumerate(solution.pieces):
        for t in turning_points(solution.curves[i][curve]):
            yield solution.value(i, curve, t), _place(piece, t)


def _contraflexure(solution: Solution) -> float | None:
    """Where the moment's first sign ends, if the other sign follows."""
    sign, until = 0.0, 0.0
    for piece, curves in zip(solution.pieces, solution.curves, strict=True):
        for a, b in pairwise([0.0, *roots(curves[MOMENT]), 1.0]):
            samples = (value(curves[MOMENT], a + (b - a) * share) for share in (0.3, 0.5, 0.7))
            moment = solution.clean(MOMENT, max(samples, key=abs))
            if moment * sign < 0:
                return until
            if moment:
                sign, until = moment, _place(piece, b)
    return None


def _tapered_turns(p: Polynomial, piece: Piece, power: int) -> list[float]:
    """Where p/(1 + growth·t)^power may be greatest or least."""
    return [0.0, *roots(add(multiply(derivative(p), [1.0, piece.growth]), p, -power * piece.growth)), 1.0]


def _first_greatest(candidates: Sequence[_Candidate]) -> _Candidate:
    greatest = max(candidate[0] for candidate in candidates)
    return next(candidate for candidate in candidates if candidate[0] >= greatest - 1e-11 * abs(greatest))


def _place(piece: Piece, t: float) -> float:
    return piece.start + t * piece.length


def _by_segment(solution: Solution, *properties: Numbers | None) -> None:
    matching(range(solution.pieces[-1].segment + 1), *properties)
    for values in properties:
        positive("section property", values)
