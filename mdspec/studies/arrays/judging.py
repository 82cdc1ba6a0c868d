"""The array form of `evaluation/judging.py`, and of the queries.

An outcome may hold arrays, in which NaN stands for no utilisation: that a check fails in some samples splits no batch.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import Any

import numpy as np

from mdspec.analysis.program import Node
from mdspec.analysis.types import ABSOLUTE
from mdspec.evaluation.compiling import compile_node
from mdspec.evaluation.judging import FAILS, HOLDS, Outcome, Test, compile_test, judged_entries, severity
from mdspec.evaluation.scope import Formula, Frame, Scope
from mdspec.evaluation.searching import frame_at
from mdspec.evaluation.stops import Absent, Fault, absent
from mdspec.studies.arrays import solving
from mdspec.studies.arrays.batches import Loop, decide, size_of
from mdspec.studies.arrays.compiling import compile_array, compiled, plain_form, unvaried
from mdspec.studies.arrays.mathematics import COMPARISONS


def _varies(outcome: Any) -> bool:
    return isinstance(outcome, Outcome) and bool(size_of([outcome.holds, outcome.utilisation]))


def usage_of(outcome: Outcome) -> Any:
    return np.nan if outcome.utilisation is None else outcome.utilisation


def _worse(a: Outcome, b: Outcome) -> Outcome:
    if not (_varies(a) or _varies(b)):
        return max(a, b, key=severity)
    x, y = usage_of(a), usage_of(b)
    holds: Any = np.logical_and(a.holds, b.holds)
    usage: Any = np.where(np.equal(a.holds, b.holds), np.fmax(x, y), np.where(a.holds, y, x))
    return Outcome(holds if holds.ndim else bool(holds), usage)


def worst(outcomes: Iterable[Outcome]) -> Outcome:
    listed = list(outcomes)
    return reduce(_worse, listed) if listed else HOLDS


def compile_array_test(node: Node) -> Test:
    if node.op == "compare" and node.data[1] is not None:
        return _comparison(node)
    if node.op in ("and", "or"):
        return _logic(node.op == "and", *map(compile_array_test, node.args))
    if node.op == "if":
        condition, (a, b) = compile_array(node.args[0]), map(compile_array_test, node.args[1:])
        return lambda s: a(s) if condition(s) else b(s)
    if node.op == "passes":
        return _passes(node, compile_test(node))
    if node.op == "builtin" and node.data == "all" and node.args[0].op in ("each", "list", "present"):
        entries = compile_array(judged_entries(node.args[0]))
        return lambda s: worst(entries(s))
    if node.op in ("mark", "otherwise", "need"):
        return compile_array(node._replace(args=tuple(Node("judged", node.type, (arg,)) for arg in node.args)))
    test = compile_array(node)
    return lambda s: HOLDS if test(s) else FAILS


def _utilisation(demand: Any, capacity: Any) -> Any:
    ratio = np.maximum(demand, 0.0) / capacity
    if np.all(capacity > 0) and np.all(demand < np.inf):
        return ratio
    unbounded = (demand == np.inf) | ((capacity == 0) & (demand > 0))
    return np.where(unbounded, np.inf, np.where(capacity > 0, ratio, np.nan))


def _comparison(node: Node) -> Test:
    symbol, measure = node.data
    (left, right), form = map(compile_array, node.args), plain_form(node, compile_test)
    holds, rated, rising = COMPARISONS[symbol], symbol[0] in "<>" and measure.kind != ABSOLUTE, symbol[0] == "<"

    def compare(s: Frame) -> Outcome:
        a, b = left(s), right(s)
        if not size_of([a, b]):
            outcome: Outcome = form(s)([a, b])
            return outcome
        usage = None if not rated else _utilisation(a, b) if rising else _utilisation(b, a)
        return Outcome(holds(a, b) & ~((a == b) & np.isinf(a)), usage)

    return compare


def _logic(both: bool, left: Test, right: Test) -> Test:
    def conjunction(s: Frame) -> Outcome:
        first = left(s)
        try:
            return _worse(first, right(s))
        except (Absent, Fault) as stop:
            if decide(first.holds) or (isinstance(stop, Fault) and stop.fatal):
                raise
            return first

    def disjunction(s: Frame) -> Outcome:
        first = left(s)
        if decide(first.holds):
            return first
        second = right(s)
        if decide(second.holds):
            return second
        x, y = (np.where(usage > 0, usage, np.inf) for usage in map(usage_of, (first, second)))
        return second if decide(y < x) else first

    return conjunction if both else disjunction


def _passes(node: Node, plain: Formula) -> Formula:
    def passes(s: Scope) -> Any:
        if not node.data or any(_varies(s.outcome(name)) for name in node.data):
            raise Loop
        return plain(s)

    return passes


def _usage(plain: Formula) -> Formula:
    def usage(s: Scope) -> Any:
        value = plain(s)
        if size_of(value) and decide(np.isnan(value)):
            raise absent()
        return value

    return usage


def _give_up(s: Frame) -> None:
    raise Loop


def _plain(node: Node) -> Node:
    return compiled(node, unvaried(compile_array(node)))


def _root(node: Node) -> Formula:
    low, high, left, right = map(compile_array, (*node.args[:2], *node.args[2].args))
    equation = node.args[2]._replace(args=tuple(map(_plain, node.args[2].args)))
    plain = compile_node(node._replace(args=(*map(_plain, node.args[:2]), equation)))

    def root(s: Scope) -> Any:
        def residual(x: Any) -> Any:
            frame = frame_at(s, node, x)
            a, b = left(frame), right(frame)
            return np.where(a == b, 0.0, a - b) if size_of([a, b]) else 0.0 if a == b else a - b

        ends = [low(s), high(s)]
        if not np.isfinite(ends[1] - ends[0]).all():
            return plain(s)
        values = [*ends, *map(residual, ends)]
        found = solving.root(residual, *values) if size_of(values) else plain(s)
        if found is None:
            raise absent("its equation has no solution")
        return found

    return root


def compile_query(node: Node) -> Formula:
    """A `least` that depends on a varied input, and anything unknown here, leaves its samples to plain runs."""
    if node.op == "judged":
        return compile_array_test(node.args[0])
    if node.op == "passes":
        return _passes(node, compile_node(node))
    if node.op == "utilisation":
        return _usage(compile_node(node))
    if node.op == "root":
        return _root(node)
    if node.op not in ("least", "greatest"):
        return _give_up
    low, high, test = node.args
    return compile_node(
        node._replace(args=(_plain(low), _plain(high), compiled(test, unvaried(compile_array_test(test)))))
    )
