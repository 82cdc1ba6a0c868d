"""What a rule asks about a value's presence and origin, its marks, and its messages."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from mdspec.analysis.program import Node
from mdspec.analysis.types import measure_of
from mdspec.evaluation.scope import Formula, Frame, Scope
from mdspec.evaluation.stops import Absent, Fault, Unsized, absent
from mdspec.results.record import Mark
from mdspec.units.numbers import figures, show


def _otherwise(node: Node, a: Formula, b: Formula) -> Formula:
    def otherwise(s: Frame) -> Any:
        try:
            return a(s)
        except Absent:
            pass
        return b(s)

    return otherwise


def _known(node: Node, a: Formula) -> Formula:
    def known(s: Frame) -> bool:
        try:
            a(s)
        except Absent:
            return False
        return True

    return known


def _need(node: Node, a: Formula) -> Formula:
    def need(s: Frame) -> Any:
        from mdspec.evaluation.reasons import why_absent

        try:
            return a(s)
        except Absent as stop:
            reader = s.run.stack[-1][0] if s.run.stack else None
            raise Fault("missing-field", f"A value is missing: {why_absent(stop, reader)}") from None

    return need


def _stop(node: Node, text: Formula = lambda s: "") -> Formula:
    def stop(s: Frame) -> None:
        raise absent(text(s)) if node.op == "absent" else Fault("invalid", text(s))

    return stop


def _given(node: Node, owner: Formula) -> Formula:
    from mdspec.evaluation.members import is_given

    name = node.data
    if node.args[0].op == "scope" and not node.args[0].data:
        return lambda s: name in s.fields and is_given(s, name)

    def given(s: Frame) -> bool:
        try:
            scope = owner(s)
        except Absent:
            return False
        return name in scope.fields and is_given(scope, name)

    return given


def _how_found(node: Node, owner: Formula) -> Formula:
    name = node.data

    def how_found(s: Frame) -> bool:
        from mdspec.evaluation.origins import origin_of

        try:
            scope = owner(s)
        except Absent:
            return False
        if node.op == "used":
            return name in (scope if scope.read_by_others is None else scope.read_by_others)
        value = scope.outcome(name)
        if node.op == "unsized" and isinstance(value, Unsized) and value.name == name:
            return True
        if isinstance(value, Absent):
            return False
        scope[name]  # Any other stop is passed on.
        return node.op == "assumed" and origin_of(scope, name) == "default"

    return how_found


def _greatest_in_cases(node: Node, value: Formula) -> Formula:
    def greatest(s: Scope) -> float:
        found = [value(s)]
        for world in s.run.worlds:
            with suppress(Absent):
                found += [value(twin)] if (twin := s.twin(world)) else []
        return float(max(found))

    return greatest


def _mark(node: Node, a: Formula) -> Formula:
    mark = Mark(*node.data)

    def marked(s: Frame) -> Any:
        value = a(s)
        if s.run.stack:
            scope, name = s.run.stack[-1]
            scope.mark(name, mark)
        return value

    return marked


def _text(node: Node, *args: Formula) -> Formula:
    pieces, strict = node.data
    measures = [measure_of(arg.type) for arg in node.args]

    def shown(s: Frame, index: int) -> str:
        try:
            value = args[index](s)
        except (Absent, Unsized, Fault) as stop:
            if strict or (isinstance(stop, Fault) and stop.code == "too-large"):
                raise
            return "?"
        exact = strict and type(value) is float and len(figures(value, 12)) < 10
        return show(value, measures[index], s.run.system, 8 if exact else 4)

    def text(s: Frame) -> str:
        whole: str = pieces[0] + "".join(shown(s, index) + piece for index, piece in enumerate(pieces[1:]))
        s.run.spend(len(whole) // 10)
        return whole

    return text


COMPILERS: dict[str, Callable[..., Formula]] = {
    "otherwise": _otherwise,
    "known": _known,
    "need": _need,
    "absent": _stop,
    "error": _stop,
    "given": _given,
    "assumed": _how_found,
    "unsized": _how_found,
    "used": _how_found,
    "greatest_in_cases": _greatest_in_cases,
    "mark": _mark,
    "text": _text,
}
