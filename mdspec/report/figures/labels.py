"""Puts each label near what it names, clear of every other label and, where there is room, of the lines."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from mdspec.report.figures.sheet import FAINT, INK, LINE_HEIGHT, Area, Point, Sheet, text_width, wrapped

_WIDEST = 190.0
_TURNS = (0, 45, -45, 90, -90, 135, -135, 180)
_DISTANCES = (3.0, 8.0, 16.0, 28.0, 42.0, 58.0, 78.0, 100.0)
_LEADER_FROM = 12.0
_CROSSING, _OVERLAP = 30.0, 1000.0
"""What each costs, against one for a point of distance."""


class Label(NamedTuple):
    text: str
    at: Point
    towards: Point | None = None
    """The side that it prefers; None to be centred on its point."""
    colour: str = INK
    others: tuple[Point, ...] = ()
    """Further points that would do as well."""


def place(sheet: Sheet, labels: list[Label], within: Area | None = None) -> None:
    for label in dict.fromkeys(labels):
        if not label.text:
            continue
        lines = wrapped(label.text, _WIDEST)
        size = max(map(text_width, lines)) + 2, LINE_HEIGHT * len(lines)
        least, chosen = math.inf, None
        for cost, distance, at, area, align in _candidates(label, size):
            if distance >= least:
                break
            if within and area.shared(within) < size[0] * size[1] - 0.1:
                cost += _OVERLAP
            if cost < least:
                cost += sum(_OVERLAP + shared for other in sheet.texts if (shared := area.shared(other)))
            if cost < least:
                cost += _CROSSING * sheet.crossings(area) * (1 if label.towards else 0.6)
            if cost < least:
                least, chosen = cost, (distance, at, area, align)
        if chosen:
            distance, (x, y), area, align = chosen
            edge = min(max(x, area.left), area.right), min(max(y, area.top), area.bottom)
            sheet.text(area, lines, align, label.colour)
            if distance > _LEADER_FROM:
                sheet.line([(x, y), edge], FAINT, 0.4)


def _candidates(label: Label, size: Point) -> Iterator[tuple[float, float, Point, Area, str]]:
    """Nearest first: a cost, its distance, the point that it belongs to, its place, its alignment."""
    width, height = size
    if label.towards is None:
        x, y = label.at
        yield 0, 0, label.at, Area(x - width / 2, y - height / 2, x + width / 2, y + height / 2), "middle"
    u, v = label.towards or (0.0, -1.0)
    for distance in _DISTANCES:
        for turn in _TURNS:
            angle = math.atan2(v, u) + math.radians(turn)
            across, down = math.cos(angle), math.sin(angle)
            side, rise = (0 if abs(part) < 0.35 else math.copysign(1, part) for part in (across, down))
            for rank, (x, y) in enumerate((label.at, *label.others)):
                left = x + across * distance + (side - 1) * width / 2
                top = y + down * distance + (rise - 1) * height / 2
                align = "middle" if not side else "start" if side > 0 else "end"
                cost = distance + abs(turn) / 15 + rank / 2
                yield cost, distance, (x, y), Area(left, top, left + width, top + height), align
