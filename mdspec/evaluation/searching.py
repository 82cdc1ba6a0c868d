"""Roots, least and greatest values, and what-ifs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from mdspec.analysis.program import Node
from mdspec.evaluation import solving, walking
from mdspec.evaluation.compiling import above, compile_node
from mdspec.evaluation.judging import FAILS, HOLDS, Outcome, Test, compile_test, worst
from mdspec.evaluation.scope import PROBE, PROBE_OF_SIZE, Formula, Scope
from mdspec.evaluation.stops import Absent, Fault, Stop, absent


def probe(scope: Scope, pins: Mapping[str, Any]) -> Scope:
    return scope.trial(pins, PROBE_OF_SIZE if all(name in scope.plan.sizes for name in pins) else PROBE)


def compile_query(node: Node) -> Formula:
    if node.op == "judged":
        return compile_test(node.args[0])
    if node.op == "passes":
        test = compile_passes(node)

        def passes(s: Scope) -> bool:
            try:
                return test(s).holds
            except Fault as fault:
                if fault.fatal or fault.scope is None or s.base is None or not fault.scope.within(s):
                    raise
                return False

        return passes
    return {"root": _root, "least": _least, "greatest": _least, "what_if": _what_if, "utilisation": _utilisation}[
        node.op
    ](node)


def compile_passes(node: Node) -> Test:
    """Raises where the element is not valid."""

    def everywhere(s: Scope) -> Outcome:
        from mdspec.evaluation.sizing import judge

        verdict = judge(s)
        if verdict.fault:
            raise verdict.fault.with_traceback(None)
        return FAILS._replace(utilisation=verdict.rejection.utilisation) if verdict.rejection else HOLDS

    def named(s: Scope) -> Outcome:
        values = [s.outcome(name) for name in node.data]
        outcomes = [value for value in values if isinstance(value, Outcome)]
        stops = [value for value in values if isinstance(value, Stop)]
        if stop := next((stop for stop in stops if not isinstance(stop, Absent) or not outcomes), None):
            raise stop.with_traceback(None)
        if not outcomes:
            raise absent("none of its checks applies")
        walking.validate(s)
        return worst(outcomes)

    return named if node.data else everywhere


def _utilisation(node: Node) -> Formula:
    def utilisation(s: Scope) -> float:
        outcome: Outcome | None = s[node.data[0]]
        if outcome is None or outcome.utilisation is None:
            raise absent()
        return outcome.utilisation

    return utilisation


def _what_if(node: Node) -> Formula:
    formula, *values = map(compile_node, node.args)
    names, depth = node.data
    return lambda s: formula(
        probe(above(s, depth), {name: value(s) for name, value in zip(names, values, strict=True)})
    )


def frame_at(s: Scope, node: Node, x: float) -> Scope:
    key, is_member = node.data
    if is_member:
        return probe(s, {key: x})
    s.run.spend(2)
    s[key] = x
    return s


def _root(node: Node) -> Formula:
    low, high = map(compile_node, node.args[:2])
    left, right = map(compile_node, node.args[2].args)

    def root(s: Scope) -> float:
        def residual(x: float) -> float:
            frame = frame_at(s, node, x)
            a, b = left(frame), right(frame)
            return 0.0 if a == b else float(a - b)

        found = solving.root(residual, *_bracket(low(s), high(s)))
        if found is None:
            raise absent("its equation has no solution")
        return found

    return root


def _bracket(low: float, high: float) -> tuple[float, float]:
    if (high - low) - (high - low):
        raise Fault("undefined", "A search cannot run to infinity")
    return low, high


def _least(node: Node) -> Formula:
    low, high = map(compile_node, node.args[:2])
    test = compile_test(node.args[2])

    def least(s: Scope) -> float:
        def judged(x: float) -> Outcome | None:
            frame = frame_at(s, node, x)
            try:
                return test(frame)
            except Stop as stop:
                elsewhere = stop.scope is not None and (frame is s or not stop.scope.within(frame))
                if elsewhere or (isinstance(stop, Fault) and stop.fatal) or _is_lasting(stop):
                    raise
                return None

        start, end = _bracket(low(s), high(s))
        found = (
            None if start > end else solving.boundary(judged, *((start, end) if node.op == "least" else (end, start)))
        )
        if found is None:
            raise absent("no value in its range passes")
        return found

    return least


def _is_lasting(stop: Stop) -> bool:
    """An input that is not given, or a check that does not apply, is so for every value tried."""
    while isinstance(stop, Absent) and stop.cause is not None:
        stop = stop.cause
    if not isinstance(stop, Absent):
        return False
    if stop.scope is None:
        return stop.reason == "none of its checks applies"
    return stop.scope is not stop.scope.world and stop.scope.kind.members[stop.name].role == "input"
