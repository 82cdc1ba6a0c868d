"""Checks a rule's figures against the general kinds of drawing."""

from __future__ import annotations

from contextlib import ExitStack
from typing import TYPE_CHECKING

from mdspec.analysis.arithmetic import measured
from mdspec.analysis.clauses import guards_of
from mdspec.analysis.expressions import Checker
from mdspec.analysis.gathering import Entry
from mdspec.analysis.mismatch import do_not_agree
from mdspec.analysis.program import Node, Sketch
from mdspec.analysis.types import ANY, FLAG, TEXT, ListOf, Text, Type, unify
from mdspec.diagnostics import listing, problem, unknown
from mdspec.syntax import rules, tree
from mdspec.units.measure import NUMBER, named

if TYPE_CHECKING:
    from mdspec.analysis.kinds import KindBuilder

# An item's required fields, then its optional ones. A name in capitals takes a list.
_ITEMS: dict[str, dict[str, tuple[str, str]]] = {
    "": {"figure": ("", "shared_x")},
    "figure": {"plot": ("", "x_label y_label log_x log_y equal"), "drawing": ("", "")},
    "plot": {
        "curve": ("X Y", "label style fill"),
        "point": ("x y", "label"),
        "level": ("y", "label style"),
        "mark": ("x", "label style"),
        "bar": ("label y", "base"),
    },
    "drawing": {
        "line": ("X Y", "style"),
        "polygon": ("X Y", "style fill hole"),
        "rectangle": ("x y width height", "style fill hole"),
        "circle": ("x y diameter", "style fill hole start end"),
        "arrow": ("x y", "dx dy label head"),
        "moment": ("x y value", "label"),
        "support": ("x y type", "angle label"),
        "dimension": ("x y to_x to_y", "label side"),
        "text": ("x y label", ""),
    },
}
_TYPES: dict[str, Type] = {
    **dict.fromkeys(("shared_x", "log_x", "log_y", "equal", "fill", "hole", "head"), FLAG),
    **dict.fromkeys(("label", "x_label", "y_label"), TEXT),
    "style": Text(("solid", "dashed", "dotted", "centre")),
    "type": Text(("pin", "roller", "fixed", "guided", "spring", "hinge")),
    "side": NUMBER,
}
_AXES = {"x": "x", "y": "y", "base": "y", "dx": "arrow", "dy": "arrow", "value": "value"}

Axes = dict[str, tuple[Type, tree.Expression]]


def check_figure(kind: KindBuilder, entry: Entry) -> Sketch:
    rule, checker = entry.rule, Checker(entry.names, kind)
    assert isinstance(rule, rules.Figure)
    sketch = _sketch(checker, "", tree.Name("figure", rule.caption.span), rule.block, {})
    fields = {**sketch.fields, "caption": checker.message(rule.caption)}
    return sketch._replace(fields=fields, only=(*guards_of(checker, entry), *sketch.only))


def _sketch(checker: Checker, within: str, name: tree.Name, block: tree.Block, axes: Axes) -> Sketch:
    required, optional = (text.split() for text in _ITEMS[within][name.text])
    allowed, items = [word.lower() for word in required + optional], _ITEMS.get(name.text, {})
    axes = {} if within != "plot" else axes
    fields, children, only, each = {}, [], [], None
    with ExitStack() as stack:
        for field in sorted(block.fields, key=lambda field: field.path[0].text != "each"):
            word, value = field.path[0], field.value
            if isinstance(value, tree.Block) and word.text in items:
                children.append(_sketch(checker, name.text, word, value, axes))
            elif isinstance(value, tree.Block) or value is None or word.text not in (*allowed, "each", "only"):
                raise unknown(
                    "unknown-field",
                    f"A `{name.text}` has no such `{word.text}`.",
                    word.text,
                    word.span,
                    [*allowed, *items],
                )
            elif word.text == "only":
                only.append(checker.expect(value, FLAG, "`only`"))
            elif word.text == "each":
                if each or not (
                    isinstance(value, tree.Operation)
                    and value.operator == "in"
                    and isinstance(value.operands[0], tree.Name)
                ):
                    raise problem("wrong-rule", "The form, once in an item, is `each name in LIST`.", field.span)
                source, item = checker.items(value.operands[1])
                each = (stack.enter_context(checker.bound(value.operands[0].text, item)), source)
            else:
                fields[word.text] = _field(checker, within, word.text, word.text.upper() in required, value, axes)
    if missing := [word.lower() for word in required if word.lower() not in fields]:
        raise problem("missing-field", f"A `{name.text}` needs {listing(missing, 'and')}.", name.span)
    return Sketch(name.text, fields, each, tuple(only), tuple(children))


def _field(checker: Checker, within: str, name: str, is_list: bool, value: tree.Expression, axes: Axes) -> Node:
    if _TYPES.get(name) == TEXT and isinstance(value, tree.String):
        return checker.message(value)
    if name in _TYPES:
        return checker.expect(value, _TYPES[name], f"`{name}`")
    if within == "drawing" and name not in ("dx", "dy", "value"):
        measure = named("angle" if name in ("start", "end", "angle") else "length")
        return checker.expect(value, ListOf(measure) if is_list else measure, f"`{name}`")
    node, type_ = checker.items(value) if is_list else ((checked := checker.check(value)), checked.type)
    measured(checker, Node("", type_), value)
    before, first = axes.get(_AXES[name], (ANY, value))
    both = unify(before, type_)
    if both is None:
        raise do_not_agree("One axis cannot show both {} and {}.", (before, first), (type_, value), checker.is_name)
    axes[_AXES[name]] = (both, value)
    return node
