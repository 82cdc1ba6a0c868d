"""Undamped torsional vibration of a stepped member with rotors, exact for its own spread inertia.

This is Holzer's method with Prüfer's phase, which rises with the frequency and so counts the modes: none is missed.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import atan2, cos, floor, inf, pi, sin, sqrt, tau
from typing import Any

from mdspec.kernels import KernelError
from mdspec.kernels.beam_stations import Stations, matching, positive

Numbers = Sequence[float]


@dataclass(frozen=True)
class _Chain:
    """The part between two places that are held, or ends that are free."""

    rotors: Numbers  # at each station
    stretches: Sequence[tuple[float, float]]  # the flexibility and the inertia of each
    held_start: bool
    held_end: bool

    def modes_below(self, speed: float) -> int:
        """How many natural frequencies lie below this circular one, without that of a rigid body."""
        turn, torque = (0.0, 1.0) if self.held_start else (1.0, 0.0)
        nodes = 0
        for rotor, (flexibility, inertia) in zip(self.rotors, self.stretches, strict=False):
            torque -= speed * speed * rotor * turn
            if inertia:
                impedance = speed * sqrt(inertia / flexibility)
                phase = atan2(impedance * turn, torque) + speed * sqrt(inertia * flexibility)
                passed = floor(phase / pi)
                nodes += passed
                turn, torque = abs(sin(phase)) / impedance, cos(phase - passed * pi)
            else:
                turn += torque * flexibility
                if turn < 0 or (turn == 0 and torque < 0):
                    nodes, turn, torque = nodes + 1, abs(turn), -torque
                size = turn + abs(torque) * flexibility
                turn, torque = turn / size, torque / size
        if self.held_end:
            return nodes
        return nodes + (torque < speed * speed * self.rotors[-1] * turn) - (not self.held_start)

    def mode_count(self) -> float:
        if any(inertia for _, inertia in self.stretches):
            return inf
        free = self.rotors[self.held_start : len(self.rotors) - self.held_end]
        return sum(rotor > 0 for rotor in free) - (not self.held_start and not self.held_end)

    def speed(self, mode: int) -> float:
        """That of the mode with this number, from 1."""
        flexibility, inertia = (sum(column) for column in zip(*self.stretches, strict=True))
        low = 0.5 / sqrt(flexibility * (inertia + sum(self.rotors)))  # below Dunkerley's bound
        while self.modes_below(4 * low) < mode:
            low *= 4
            if low > 1e100:
                raise KernelError("A torsional frequency is too high to be found")
        high = 4 * low
        while high - low > 1e-12 * high:
            middle = (low + high) / 2
            low, high = (middle, high) if self.modes_below(middle) < mode else (low, middle)
        return (low + high) / 2


def torsional_modes(
    length: float,
    rigidity: Numbers,
    inertia_at: Numbers,
    inertia: Numbers,
    held_at: Numbers | None = None,
    segment_end: Numbers | None = None,
    line_inertia: Numbers | None = None,
    near: float | None = None,
) -> dict[str, Any]:
    """The natural frequencies in hertz: the lowest two, and those on either side of `near`."""
    segment_end = segment_end or [length]
    matching(segment_end, rigidity, line_inertia)
    positive("rigidity", rigidity)
    if min([*inertia, *(line_inertia or ())], default=0.0) < 0:
        raise KernelError("An inertia cannot be negative")
    stations = Stations(length, inertia_at, held_at or (), segment_end)
    rotors = stations.totals(inertia_at, inertia)
    stretches = [
        ((b - a) / rigidity[n], (b - a) * line_inertia[n] if line_inertia else 0.0)
        for (a, b), n in zip(pairwise(stations.x), stations.segments(segment_end), strict=True)
    ]
    held = {stations.index(x) for x in held_at or ()}
    found = []
    for a, b in pairwise(sorted({0, len(stretches), *held})):
        chain = _Chain(rotors[a : b + 1], stretches[a:b], a in held, b in held)
        below = chain.modes_below(abs(near) * tau) if near else 0
        found += [chain.speed(mode) / tau for mode in {1, 2, below, below + 1} if 1 <= mode <= chain.mode_count()]
    found.sort()
    return {"frequencies": found, "first": found[0] if found else None, "second": found[1] if len(found) > 1 else None}
