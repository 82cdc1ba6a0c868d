"""Undamped bending vibration of a stepped Euler-Bernoulli beam with point masses, on rigid or elastic simple supports.

The beam's own mass is gathered at Gauss points, and the eigenvalues are those of the exact flexibility matrix of all
the masses (Nyström's method). Unlike a stiffness matrix, it stays well conditioned when two stations nearly coincide.
Speeds are circular frequencies.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, inf, sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdspec.kernels import KernelError
from mdspec.kernels.beam_stations import Stations, matching, positive

Numbers = Sequence[float]
Array = NDArray[np.float64]
_GAUSS = ((0.5 - sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + sqrt(0.15), 5 / 18))
_CELL = 0.8  # the longest cell, in radians of the shortest bending wave: frequencies then hold to 0.01 %
_MOST_CELLS = 200


@dataclass(frozen=True)
class _Beam:
    stations: Stations
    rigidity: Array  # after each station
    line_mass: Numbers
    supports: Array  # in order
    stiffness: Array

    def flexibility(self, at: Array) -> Array:
        """The deflection at each place under a unit force at each, by the principle of least work."""
        s = self.supports
        edges = np.unique(np.concatenate([self.stations.x, at]))
        widths = np.diff(edges)
        rigidity = self.rigidity[np.searchsorted(self.stations.x, edges[:-1], side="right") - 1]
        # Moments are linear between edges, so two Gauss points integrate their products exactly.
        x = np.concatenate([edges[:-1] + widths * (0.5 + side * sqrt(1 / 12)) for side in (-1, 1)])
        weights = np.concatenate([np.tile(np.sqrt(widths / (2 * rigidity)), 2), 1 / np.sqrt(self.stiffness)])

        # Each force stands on the two nearest supports alone.
        span = np.clip(np.searchsorted(s, at) - 1, 0, len(s) - 2)
        share = (at - s[span]) / (s[span + 1] - s[span])
        reactions = np.zeros((len(s), len(at)))
        reactions[span, np.arange(len(at))], reactions[span + 1, np.arange(len(at))] = 1 - share, share
        moments = np.maximum(x[:, None] - s, 0) @ reactions - np.maximum(x[:, None] - at, 0)
        moments[x[:, None] > np.maximum(at, s[span + 1])] = 0
        states = weights[:, None] * np.vstack([moments, reactions])

        if len(s) > 2:  # the redundants are the moments over the inner supports
            hats = np.eye(len(s))[:, 1:-1]
            shears = np.diff(hats, axis=0) / np.diff(s)[:, None]
            redundant_moments = np.column_stack([np.interp(x, s, hat) for hat in hats.T])
            redundant_reactions = np.diff(shears, axis=0, prepend=0, append=0)
            basis = np.linalg.qr(weights[:, None] * np.vstack([redundant_moments, redundant_reactions]))[0]
            states -= basis @ (basis.T @ states)
        return np.asarray(states.T @ states)

    def lumps(self, cells: Sequence[int]) -> tuple[list[float], list[float]]:
        """The places and masses that stand for the beam's own mass."""
        at, masses = [], []
        for (a, b), line_mass, count in zip(pairwise(self.stations.x), self.line_mass, cells, strict=True):
            for n in range(count if line_mass else 0):
                at += [a + (b - a) * (n + t) / count for t, _ in _GAUSS]
                masses += [line_mass * (b - a) * weight / count for _, weight in _GAUSS]
        return at, masses

    def cells(self, speed: float) -> list[int]:
        """How many cells each stretch needs up to that frequency."""
        waves = np.sqrt(speed) * (np.array(self.line_mass) / self.rigidity) ** 0.25 * np.diff(self.stations.x)
        return [max(1, ceil(wave / _CELL)) for wave in waves]


@dataclass(frozen=True)
class _System:
    beam: _Beam
    at: Array  # the point masses come first
    masses: Array
    flexibility: Array
    count: int  # of point masses


def lateral_modes(
    length: float,
    support_at: Numbers,
    rigidity: Numbers,
    mass_at: Numbers,
    mass: Numbers,
    support_stiffness: Numbers | None = None,
    segment_end: Numbers | None = None,
    line_mass: Numbers | None = None,
    reach: float | None = None,
) -> dict[str, Any]:
    """The natural speeds: the lowest two, and all up to the first above `reach`. Also the sums for estimates."""
    beam = _beam(length, support_at, support_stiffness, segment_end or [length], rigidity, line_mass, mass_at)
    matching(mass_at, mass)
    if min([*mass, *beam.line_mass]) < 0:
        raise KernelError("A mass cannot be negative")
    places = [beam.stations.x[beam.stations.index(x)] for x in mass_at]
    cells = [ceil(10 * (b - a) / length) for a, b in pairwise(beam.stations.x)]
    while True:
        lump_at, lumps = beam.lumps(cells)
        at, masses = np.array([*places, *lump_at]), np.array([*mass, *lumps])
        flexibility = beam.flexibility(at)
        every = _speeds(flexibility, masses)
        speeds = every[: max(2, 1 + sum(speed <= (reach or 0.0) for speed in every))]
        if not lumps:
            break
        # A coarse model's higher modes are far out, so it is refined at most twofold at a time.
        needed = beam.cells(max([*speeds, reach or 0.0]))
        if all(n <= have for n, have in zip(needed, cells, strict=True)):
            break
        cells = [max(have, min(n, 2 * have)) for n, have in zip(needed, cells, strict=True)]
        if sum(cells) > _MOST_CELLS + len(cells):
            raise KernelError("The speed lies above too many natural frequencies for them to be found")

    count = len(mass)
    bare = _speeds(flexibility[count:, count:], masses[count:])
    # A mass on the first support counts to the span beside it.
    spans = np.searchsorted(beam.supports, at) + (at == beam.supports[0])
    weights = np.where(spans % 2, masses, -masses)
    sag = flexibility @ weights
    return {
        "speeds": speeds,
        "first": speeds[0] if speeds else None,
        "second": speeds[1] if len(speeds) > 1 else None,
        "bare": bare[0] if bare else None,
        "influence": np.diag(flexibility)[:count].tolist(),
        "first_sum": float(weights @ sag) * 9.80665,
        "second_sum": float(masses @ sag**2) * 9.80665**2,
        "system": _System(beam, at, masses, flexibility, count),
    }


def unbalance_response(modes: dict[str, Any], eccentricity: Numbers, speed: float) -> dict[str, list[float]]:
    """The orbit radius at each point mass, with all the eccentricities in phase."""
    system: _System = modes["system"]
    count = system.count
    matching(range(count), eccentricity)
    if any(abs(abs(speed) / natural - 1) < 1e-12 for natural in modes["speeds"]):
        return {"radius": [inf] * count}
    dynamic = speed**2 * system.flexibility * system.masses
    orbit = np.linalg.solve(np.eye(len(dynamic)) - dynamic, dynamic[:, :count] @ np.array(eccentricity))
    return {"radius": np.abs(orbit[:count]).tolist()}


def first_mode(modes: dict[str, Any]) -> dict[str, list[float] | None]:
    """The shape of the lowest mode, with a peak of 1."""
    system: _System = modes["system"]
    if not modes["speeds"]:
        return {"x": None, "shape": None}
    root = np.sqrt(system.masses)
    forces = root * np.linalg.eigh(root[:, None] * system.flexibility * root)[1][:, -1]
    x = np.unique(np.concatenate([np.linspace(0, system.beam.stations.length, 61), system.beam.supports]))
    shape = system.beam.flexibility(np.concatenate([x, system.at]))[: len(x), len(x) :] @ forces
    return {"x": x.tolist(), "shape": (shape / shape[np.argmax(np.abs(shape))]).tolist()}


def _beam(
    length: float,
    support_at: Numbers,
    stiffness: Numbers | None,
    segment_end: Numbers,
    rigidity: Numbers,
    line_mass: Numbers | None,
    mass_at: Numbers,
) -> _Beam:
    matching(support_at, stiffness)
    matching(segment_end, rigidity, line_mass)
    positive("rigidity", rigidity)
    positive("stiffness of a support", stiffness)
    stations = Stations(length, support_at, segment_end, mass_at)
    places = [stations.x[stations.index(x)] for x in support_at]
    if len(places) < 2 or len(set(places)) < len(places):
        raise KernelError("It needs two or more supports, each at a place of its own")
    order = np.argsort(places)
    segments = stations.segments(segment_end)
    return _Beam(
        stations,
        np.array([rigidity[n] for n in segments]),
        [line_mass[n] if line_mass else 0.0 for n in segments],
        np.array(places)[order],
        np.array(stiffness or [inf] * len(places))[order],
    )


def _speeds(flexibility: Array, masses: Array) -> list[float]:
    """In rising order. Masses that share a place, or stand on a rigid support, add none."""
    if not len(masses):
        return []
    root = np.sqrt(masses)
    values = np.linalg.eigvalsh(root[:, None] * flexibility * root)[::-1].tolist()
    return [1 / sqrt(value) for value in values if value > max(1e-13 * values[0], 0.0)]
