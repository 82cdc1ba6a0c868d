"""What a statement says, apart from how it is spelled."""

from __future__ import annotations

from collections.abc import Iterator

from mdspec.analysis.literals import number, read_unit
from mdspec.analysis.program import Node
from mdspec.diagnostics import Problem
from mdspec.sources import Span
from mdspec.syntax import rules, tree

_PROSE = ("title", "description", "source")
_ILLUSTRATIONS = (rules.Example, rules.Figure)


def of_syntax(root: object) -> list[object]:
    """Flat, with quantities in SI, and without places, titles and prose."""
    found: list[object] = []
    waiting = [root]
    while waiting:
        node = waiting.pop()
        if isinstance(node, tree.Quantity):
            found += _in_si(node)
        elif isinstance(node, tuple):
            parts = list(_meaningful(node))
            found += [type(node).__name__, len(parts)]
            waiting += parts[::-1]
        else:
            found.append(node)
    return found


def _meaningful(node: tuple[object, ...]) -> Iterator[object]:
    names = getattr(node, "_fields", None) or [""] * len(node)
    for name, part in zip(names, node, strict=True):
        is_remark = isinstance(part, rules.Remark) and part.role != "datasheet"
        if not (name in _PROSE or is_remark or isinstance(part, (Span, *_ILLUSTRATIONS))):
            yield part


def _in_si(quantity: tree.Quantity) -> list[object]:
    try:
        value = number(quantity.number, quantity.span)
        if not quantity.unit:
            return [value]
        unit = read_unit(quantity.unit, quantity.span)
    except Problem:
        return [quantity.number, quantity.unit]
    return [unit.to_si(value), *([repr(unit.dimension)] if any(unit.dimension) else [])]


def of_formula(root: Node | None) -> list[object]:
    found: list[object] = []
    waiting = [root] if root else []
    while waiting:
        node = waiting.pop()
        data = node.data[:1] if node.op == "number" else node.data if isinstance(node.data, tuple) else (node.data,)
        found += [node.op, len(node.args), *(part for part in data if isinstance(part, str | float | int))]
        waiting += node.args[::-1]
    return found
