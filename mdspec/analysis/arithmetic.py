"""The dimensions of sums, products and powers."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from mdspec.analysis.mismatch import do_not_agree, does_not_fit
from mdspec.analysis.program import Node
from mdspec.analysis.types import ABSOLUTE, ANY, DIFFERENCE, ZERO, ListOf, Type, unify
from mdspec.diagnostics import problem
from mdspec.syntax import tree
from mdspec.units import dimension as dims
from mdspec.units.measure import NUMBER, Measure

if TYPE_CHECKING:
    from mdspec.analysis.expressions import Checker

_FOLDED = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_LARGEST_EXPONENT = 100


def entrywise(checker: Checker, operands: Sequence[Node], build: Callable[[list[Node]], Node]) -> Node:
    """`build` on the operands; where some are lists, on each of their entries."""
    lists = {i: node.type for i, node in enumerate(operands) if isinstance(node.type, ListOf)}
    if not lists:
        return build(list(operands))
    keys = {i: checker.new_key("") for i in lists}
    entries = [Node("local", lists[i].item, (), keys[i]) if i in lists else node for i, node in enumerate(operands)]
    term = entrywise(checker, entries, build)
    return Node("zip", ListOf(term.type), (term, *(operands[i] for i in lists)), tuple(keys.values()))


def measured(checker: Checker, node: Node, expression: tree.Expression) -> Measure:
    if isinstance(node.type, Measure):
        return node.type
    if node.type in (ZERO, ANY):
        return NUMBER
    raise does_not_fit("A value in a formula", node.type, NUMBER, expression, checker.is_name)


def constant(node: Node) -> float | None:
    if node.op == "number":
        return float(node.data[0])
    values = [constant(arg) for arg in node.args] if node.op in (*_FOLDED, "neg", "mark") else [None]
    known = [value for value in values if value is not None]
    if len(known) < len(values) or (node.op == "/" and not known[1]):
        return None
    return -known[0] if node.op == "neg" else known[0] if node.op == "mark" else _FOLDED[node.op](*known)


def binary(checker: Checker, expression: tree.Operation, wanted: Type | None) -> Node:
    symbol, (left, right) = expression.operator, expression.operands
    if symbol in "+-":
        a = checker.check(left, _hint(wanted))
        operands = [a, checker.check(right, _hint(a.type))]
        return entrywise(checker, operands, lambda nodes: _sum(checker, expression, *nodes))
    if symbol == "/" and isinstance(left, tree.Quantity) and not left.unit and checker.could_be_unit(right, left):
        assert isinstance(right, tree.Name)
        return checker.check(tree.Quantity(left.number, f"/{right.text}", expression.span), wanted)
    if symbol == "/" and _is_bare_fraction(right) and right.span.start == left.span.end + 1:
        hint = "Put brackets around the fraction, or spaces around each `/`."
        raise problem("syntax", "With a fraction after a `/`, this can be read in two ways.", expression.span, hint)
    a = checker.check(left)
    if isinstance(left, tree.Quantity) and left.unit and checker.could_be_unit(right, None):
        assert isinstance(right, tree.Name)
        better = f"{left.number} {left.unit}{symbol}{right.text}"
        hint = f"A unit has no spaces around its operators: `{better}`."
        raise problem(
            "unknown-name", f"Nothing is named `{right.text}`.", right.span, hint, fix=checker.fix(expression, better)
        )
    build = _power if symbol == "^" else _product
    return entrywise(checker, [a, checker.check(right)], lambda nodes: build(checker, expression, *nodes))


def _is_bare_fraction(expression: tree.Expression) -> bool:
    """Brackets would make its place longer than its number, a space and its unit."""
    if not isinstance(expression, tree.Quantity) or "/" not in expression.number:
        return False
    return expression.span.end - expression.span.start <= len(expression.number) + len(expression.unit) + 1


def _hint(type_: Type | None) -> Type | None:
    """In a sum, `20 degC` is always a temperature."""
    return type_._replace(kind="") if isinstance(type_, Measure) else None


def _sum(checker: Checker, expression: tree.Operation, a: Node, b: Node) -> Node:
    symbol, (left, right) = expression.operator, expression.operands
    x, y = measured(checker, a, left), measured(checker, b, right)
    result = unify(a.type, b.type)
    if x.dimension == y.dimension == dims.TEMPERATURE:
        both = x.kind == y.kind == ABSOLUTE
        if (both and symbol == "+" and "number" in (a.op, b.op)) or (
            symbol == "-" and (x.kind, y.kind) == (DIFFERENCE, ABSOLUTE)
        ):
            raise problem("temperature", "This treats a temperature as a change of temperature.", right.span, _KELVIN)
        if symbol == "+":
            kind = "" if both else ABSOLUTE if ABSOLUTE in (x.kind, y.kind) else x.kind if x.kind == y.kind else ""
        else:
            kind = DIFFERENCE if y.kind == ABSOLUTE else x.kind if y.kind == DIFFERENCE else ""
        result = Measure(dims.TEMPERATURE, kind)
    if result is None:
        action = "{1} cannot be added to {0}." if symbol == "+" else "{1} cannot be taken from {0}."
        raise do_not_agree(action, (a.type, left), (b.type, right), checker.is_name)
    return Node(symbol, result, (a, b))


_KELVIN = "Write a difference of temperatures in `K`: a rise of 10 °C is `10 K`."


def as_factor(checker: Checker, node: Node, expression: tree.Expression, divisor: Measure | None = None) -> Measure:
    """A temperature is stored in kelvin, which a spec's product hardly ever means."""
    measure = measured(checker, node, expression)
    ratio = divisor is not None and divisor.dimension == dims.TEMPERATURE
    if measure.kind == ABSOLUTE and (node.op == "number" or (checker.in_spec and not ratio)):
        hint = f"{_KELVIN} For the absolute temperature T, write `(T / 1 K)`."
        raise problem(
            "temperature", "A temperature on the Celsius or Fahrenheit scale cannot be a factor.", expression.span, hint
        )
    return measure


def _product(checker: Checker, expression: tree.Operation, a: Node, b: Node) -> Node:
    symbol, (left, right) = expression.operator, expression.operands
    x = as_factor(checker, a, left, measured(checker, b, right) if symbol == "/" else None)
    y = as_factor(checker, b, right, x if symbol == "/" else None)
    dimension = (dims.times if symbol == "*" else dims.over)(x.dimension, y.dimension)
    scaled = x if y.dimension == dims.NONE else y if x.dimension == dims.NONE and symbol == "*" else NUMBER
    keeps_kind = scaled.dimension != dims.NONE and scaled.kind != ABSOLUTE
    return Node(symbol, ANY if ANY in (a.type, b.type) else scaled if keeps_kind else Measure(dimension), (a, b))


def _power(checker: Checker, expression: tree.Operation, a: Node, b: Node) -> Node:
    left, right = expression.operands
    base = as_factor(checker, a, left)
    if measured(checker, b, right).dimension != dims.NONE:
        raise does_not_fit("An exponent", b.type, NUMBER, right, checker.is_name)
    if base.dimension == dims.NONE:
        return Node("^", NUMBER, (a, b))
    exponent = constant(b)
    if exponent is None:
        hint = "Take the unit out first, as in `(d / 1 mm)^m`."
        raise problem("dimension", "A value with a unit can only be raised to a fixed number.", expression.span, hint)
    dimension = dims.power(base.dimension, exponent) if abs(exponent) <= _LARGEST_EXPONENT else None
    if dimension is None or max(map(abs, dimension)) > _LARGEST_EXPONENT:
        raise problem("overflow", "This power is too large for a value with a unit.", expression.span)
    return Node("^", Measure(dimension), (a, b))
