"""Puts numbers into a rule's figures."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mdspec.analysis.program import Sketch
from mdspec.analysis.types import ZERO, ListOf, measure_of
from mdspec.evaluation.origins import plain
from mdspec.evaluation.scope import Scope
from mdspec.evaluation.stops import Stop
from mdspec.results.working import Drawn

if TYPE_CHECKING:
    from mdspec.evaluation.tracing import Tracer

_CONTAINERS = ("figure", "plot", "drawing")


def draw(tracer: Tracer, sketch: Sketch, scope: Scope) -> Iterator[Drawn]:
    """What cannot be worked out is left out, and so is a panel or a figure that is then empty."""
    try:
        entries = tracer.compiled(sketch.each[1])(scope) if sketch.each else [None]
    except Stop:
        return
    for entry in entries:
        if sketch.each:
            scope[sketch.each[0]] = entry
        try:
            if not all(tracer.compiled(test)(scope) for test in sketch.only):
                continue
            fields = {name: plain(tracer.compiled(node)(scope)) for name, node in sketch.fields.items()}
        except Stop:
            continue
        # A bare 0 says nothing about the unit of its axis.
        measures = {
            n: m
            for n, node in sketch.fields.items()
            if node.type not in (ZERO, ListOf(ZERO)) and (m := measure_of(node.type))
        }
        children = tuple(drawn for child in sketch.children for drawn in draw(tracer, child, scope))
        if children or sketch.kind not in _CONTAINERS:
            yield Drawn(sketch.kind, fields, measures, children)
