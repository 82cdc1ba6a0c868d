"""Whether a test holds, and how close it comes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from mdspec.analysis.program import Node
from mdspec.analysis.types import ABSOLUTE, measure_of
from mdspec.evaluation.compiling import compile_node
from mdspec.evaluation.mathematics import COMPARISONS
from mdspec.evaluation.scope import Frame
from mdspec.evaluation.stops import Absent, Fault
from mdspec.results.record import Comparison
from mdspec.units.numbers import close

DEFAULT_TOLERANCE = 0.001
"""Of an `expect`."""


class Outcome(NamedTuple):
    holds: bool
    utilisation: float | None = None
    comparison: Comparison | None = None


Test = Callable[[Any], Outcome]

HOLDS, FAILS = Outcome(True), Outcome(False)


def severity(outcome: Outcome) -> tuple[bool, float]:
    """Orders outcomes from the best to the worst."""
    return not outcome.holds, -1.0 if outcome.utilisation is None else outcome.utilisation


def worst(outcomes: Iterable[Outcome]) -> Outcome:
    return max(outcomes, key=severity, default=HOLDS)


def utilisation(demand: float, capacity: float) -> float | None:
    if demand == math.inf:
        return math.inf
    if capacity > 0:
        return max(demand, 0.0) / capacity
    return math.inf if capacity == 0 and demand > 0 else None


def compile_test(node: Node) -> Test:
    if node.op == "compiled":
        return compile_node(node)
    if node.op == "compare" and node.data[1] is not None:
        return _comparison(node)
    if node.op in ("and", "or"):
        return _logic(node.op == "and", *map(compile_test, node.args))
    if node.op == "if":
        condition, (a, b) = compile_node(node.args[0]), map(compile_test, node.args[1:])
        return lambda s: a(s) if condition(s) else b(s)
    if node.op == "expect":
        return _expectation(node)
    if node.op == "passes":
        from mdspec.evaluation.searching import compile_passes

        return compile_passes(node)
    if node.op == "builtin" and node.data == "all" and node.args[0].op in ("each", "list", "present"):
        entries = compile_node(judged_entries(node.args[0]))
        return lambda s: worst(entries(s))
    if node.op in ("mark", "otherwise", "need"):
        return compile_node(node._replace(args=tuple(Node("judged", node.type, (arg,)) for arg in node.args)))
    test = compile_node(node)
    return lambda s: HOLDS if test(s) else FAILS


def judged_entries(node: Node) -> Node:
    if node.op == "each":
        return node._replace(args=(node.args[0], Node("judged", node.type, (node.args[1],)), *node.args[2:]))
    if node.op == "list" or (node.op == "present" and not node.data):
        return node._replace(args=tuple(Node("judged", arg.type, (arg,)) for arg in node.args))
    if node.op == "present":
        return node._replace(args=tuple(map(judged_entries, node.args)))
    entry = Node("judged", node.type, (Node("local", node.type, (), "%judged"),))
    return Node("each", node.type, (node, entry), "%judged")


def _comparison(node: Node) -> Test:
    symbol, measure = node.data
    left, right = map(compile_node, node.args)
    holds, rated, rising = COMPARISONS[symbol], symbol[0] in "<>" and measure.kind != ABSOLUTE, symbol[0] == "<"

    def compare(s: Frame) -> Outcome:
        a, b = left(s), right(s)
        usage = None if not rated else utilisation(a, b) if rising else utilisation(b, a)
        # An unbounded demand is not met even by an unbounded capacity.
        return Outcome(holds(a, b) and not (a == b and math.isinf(a)), usage, Comparison(a, symbol, b, measure))

    return compare


def _logic(both: bool, left: Test, right: Test) -> Test:
    def conjunction(s: Frame) -> Outcome:
        first = left(s)
        try:
            return worst((first, right(s)))
        except (Absent, Fault) as stop:
            # The right side is tried only for its utilisation once the left has failed.
            if first.holds or (isinstance(stop, Fault) and stop.fatal):
                raise
            return first

    def disjunction(s: Frame) -> Outcome:
        first = left(s)
        if first.holds:
            return first
        second = right(s)
        return second if second.holds else min(first, second, key=lambda outcome: outcome.utilisation or math.inf)

    return conjunction if both else disjunction


def _expectation(node: Node) -> Test:
    actual, wanted, *within = map(compile_node, node.args)
    measure = measure_of(node.args[0].type)

    def expectation(s: Frame) -> Outcome:
        a, b = actual(s), wanted(s)
        if measure is None:
            return Outcome(a == b)
        allowed = abs(within[0](s)) if within else DEFAULT_TOLERANCE
        allowed *= abs(b) if node.data else 1
        holds = close(a, b) or (math.isfinite(b) and COMPARISONS["<="](abs(a - b), allowed))
        return Outcome(holds, None, Comparison(a, "==", b, measure))

    return expectation
