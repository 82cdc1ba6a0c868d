"""The types of logic, comparisons, lists and the other operators."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mdspec.analysis import arithmetic
from mdspec.analysis.mismatch import do_not_agree, does_not_fit
from mdspec.analysis.program import Node
from mdspec.analysis.types import (
    ANY,
    FLAG,
    ZERO,
    ListOf,
    Type,
    unify,
)
from mdspec.diagnostics import problem
from mdspec.syntax import tree
from mdspec.units import dimension as dims
from mdspec.units.measure import NUMBER, Measure

if TYPE_CHECKING:
    from mdspec.analysis.expressions import Checker

_MARKS = {"†": "typical", "‡": "house"}


def operation(checker: Checker, expression: tree.Operation, wanted: Type | None) -> Node:
    symbol, operands = expression.operator, expression.operands
    if symbol in ("+", "-", "*", "/", "^"):
        return arithmetic.binary(checker, expression, wanted)
    if symbol == "neg":

        def negate(nodes: list[Node]) -> Node:
            arithmetic.as_factor(checker, nodes[0], operands[0])
            return Node("neg", nodes[0].type, tuple(nodes))

        return arithmetic.entrywise(checker, [checker.check(operands[0], wanted)], negate)
    if symbol in ("and", "or", "not"):
        return Node(
            symbol,
            FLAG,
            tuple(
                checker.expect(o, FLAG, f"A test after `{symbol}`" if symbol == "not" else f"Each side of `{symbol}`")
                for o in operands
            ),
        )
    if symbol == "if":
        test = checker.expect(operands[0], FLAG, "The test of an `if`")
        branches, type_ = checker.agreeing(operands[1:], wanted, "One branch of this `if` is {}, and the other {}.")
        return Node("if", type_, (test, *branches))
    if symbol == "otherwise":
        nodes, type_ = checker.agreeing(operands, wanted, "One side of `otherwise` is {}, and the other {}.")
        return Node("otherwise", type_, tuple(nodes))
    if symbol in _MARKS:
        node = checker.check(operands[0], wanted)
        return Node("mark", node.type, (node,), (_MARKS[symbol], ""))
    if symbol == "in":
        value = checker.check(operands[0])
        items, item = checker.items(operands[1], value.type)
        if unify(value.type, item) is None:
            raise do_not_agree(
                "{} is never among values that are {}.",
                (value.type, operands[0]),
                (item, operands[1]),
                checker.is_name,
            )
        return Node("in", FLAG, (value, items))
    if symbol == "[]":
        items, item = checker.items(operands[0])
        return Node("subscript", item, (items, checker.expect(operands[1], NUMBER, "A place in a list")))
    item_wanted = wanted.item if isinstance(wanted, ListOf) else None
    if symbol == "range":
        nodes, type_ = checker.agreeing(operands, wanted, "A range cannot run from {} to {}.")
        if arithmetic.measured(checker, Node("", type_), expression).dimension != dims.NONE and len(nodes) < 3:
            raise problem("wrong-call", "A range with a unit needs its step: `… by 1 mm`.", expression.span)
        return Node("range", type_, tuple(nodes))
    nodes, type_ = checker.agreeing(operands, item_wanted, "A list cannot hold both {} and {}.")
    return Node("list", _list_of(type_, expression), tuple(nodes))


def compare(checker: Checker, expression: tree.Compare) -> Node:
    operands = expression.operands
    # A literal or a bare word is read in the light of the other side.
    lead = next((o for o in operands if not _is_bare(checker, o)), operands[0])
    known = checker.check(lead)
    nodes = [known if o is lead else checker.check(o, known.type) for o in operands]
    tests = []
    for index, symbol in enumerate(expression.operators):
        a, b = nodes[index : index + 2]
        common = unify(a.type, b.type)
        if common is None:
            sides = (a.type, operands[index]), (b.type, operands[index + 1])
            raise do_not_agree("{} cannot be compared with {}.", *sides, checker.is_name)
        numeric = isinstance(common, Measure) or common in (ZERO, ANY)
        if not numeric and (symbol not in ("==", "!=") or isinstance(common, ListOf)):
            raise does_not_fit(f"Each side of `{symbol}`", common, NUMBER, operands[index], checker.is_name)
        measure = (common if isinstance(common, Measure) else NUMBER) if numeric and common != ANY else None
        tests.append(
            Node("compare", FLAG, (a, b), (symbol, measure or (NUMBER if symbol not in ("==", "!=") else None)))
        )
    while len(tests) > 1:
        tests[:2] = [Node("and", FLAG, tuple(tests[:2]))]
    return tests[0]


def _is_bare(checker: Checker, expression: tree.Expression) -> bool:
    if isinstance(expression, tree.Name):
        return not checker.is_name(expression.text)
    return isinstance(expression, tree.Quantity | tree.String)


def comprehension(
    checker: Checker, whole: tree.Comprehension, loops: Sequence[tuple[tree.Name, tree.Expression]], wanted: Type | None
) -> Node:
    name, source = loops[0]
    items, item = checker.items(source)
    with checker.bound(name.text, item) as key:
        if len(loops) > 1:
            inner = comprehension(checker, whole, loops[1:], wanted)
            return Node("flatten", inner.type, (Node("each", ListOf(inner.type), (items, inner), key),))
        tests = [checker.expect(whole.test, FLAG, "The test after `where`")] if whole.test else []
        term = checker.check(whole.term, wanted)
    return Node("each", _list_of(term.type, whole), (items, term, *tests), key)


def _list_of(item: Type, expression: tree.Expression) -> ListOf:
    if isinstance(item, ListOf) and isinstance(item.item, ListOf):
        raise problem("too-large", "A list may hold lists, but no lists of lists.", expression.span)
    return ListOf(item)
