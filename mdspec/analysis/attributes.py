"""Reading a value of a kind, of another declaration, of a part, a row or a kernel's result."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mdspec.analysis.guessing import doc_name, unknown_member
from mdspec.analysis.program import CHECK, Kernel, Node, Table
from mdspec.analysis.types import ANY, ListOf, Named, Reference, Type, bare, describe, unify
from mdspec.diagnostics import Problem, problem, unknown
from mdspec.sources import Span
from mdspec.syntax import tree

if TYPE_CHECKING:
    from mdspec.analysis.expressions import Checker
    from mdspec.analysis.kinds import KindBuilder


def path_text(expression: tree.Expression) -> str:
    if isinstance(expression, tree.Attribute):
        return f"{path_text(expression.owner)}.{expression.name.text}"
    return expression.text if isinstance(expression, tree.Name) else "…"


def path_expression(path: tuple[tree.Name, ...]) -> tree.Expression:
    expression: tree.Expression = path[0]
    for name in path[1:]:
        expression = tree.Attribute(expression, name, path[0].span.to(name.span))
    return expression


def note_read(checker: Checker, owner: KindBuilder, name: str) -> int:
    """Records the dependency, and gives how many parts down from `owner` the formula stands."""
    kind, depth = checker.kind, 0
    assert kind
    if kind is owner:
        checker.reads.append(name)
    while kind is not owner:
        assert kind.parent
        if kind.parent is owner:
            kind.outer_reads.append(name)
        kind, depth = kind.parent, depth + 1
    return depth


def member(checker: Checker, owner: KindBuilder, name: str, span: Span) -> Node:
    return Node("member", owner.type_of(name, span), (), (name, note_read(checker, owner, name)))


def scope(checker: Checker, word: tree.Name) -> Node:
    kind = checker.kind if word.text == "this" else checker.kind and checker.kind.parent
    if kind is None:
        raise problem("unknown-name", "Only a part has a `parent`.", word.span)
    return Node("scope", Reference((kind.key,)), (), int(word.text == "parent"))


def own_member(checker: Checker, expression: tree.Expression) -> tuple[KindBuilder, str] | None:
    """The member that `x`, `this.x` or `parent.x` names."""
    kind = checker.kind
    if kind and isinstance(expression, tree.Name) and expression.text not in checker.locals:
        return kind.locate(expression.text)
    if kind and isinstance(expression, tree.Attribute) and path_text(expression.owner) in ("this", "parent"):
        start = kind.parent if path_text(expression.owner) == "parent" else kind
        return start.locate(expression.name.text) if start else None
    return None


def attribute(checker: Checker, expression: tree.Attribute) -> Node:
    if place := own_member(checker, expression):
        return member(checker, *place, expression.span)
    owner = checker.check(expression.owner)
    if checker.in_spec and (part := checker.names.named_part(expression)):
        kind, name, index = part
        return Node("part", Reference((kind,)), (owner,), (name, index))
    return _of(checker, owner, expression)


def _of(checker: Checker, owner: Node, expression: tree.Attribute) -> Node:
    type_, name = owner.type, expression.name
    if isinstance(type_, Named) and type_.category == "table":
        owner = checker.as_list(owner, expression.owner)
        type_ = owner.type
    if isinstance(type_, ListOf):
        key = checker.new_key("")
        term = _of(checker, Node("local", type_.item, (), key), expression)
        return Node("each", ListOf(term.type), (owner, term), key)
    if isinstance(type_, Reference):
        found, result = member_of(checker, type_, expression)
        return Node("attribute", result, (owner,), found)
    if isinstance(type_, Named) and type_.key:
        definition = checker.names.definition(type_.key, name.span)
        if isinstance(definition, Table):
            columns = [column.name for column in definition.columns]
            if name.text in columns:
                index = columns.index(name.text)
                return Node("cell", definition.columns[index].type, (owner,), index)
            raise unknown(
                "unknown-name", f"`{bare(type_.key)}` has no column `{name.text}`.", name.text, name.span, columns
            )
        assert isinstance(definition, Kernel)
        if name.text in definition.outputs:
            return Node("output", definition.outputs[name.text].type, (owner,), name.text)
        raise unknown(
            "unknown-name",
            f"`{bare(type_.key)}` has no output `{name.text}`.",
            name.text,
            name.span,
            definition.outputs,
        )
    raise problem("wrong-type", f"This is {describe(type_)}, which has no `{name.text}`.", expression.owner.span)


def member_of(
    checker: Checker, reference: Reference, expression: tree.Attribute, typed: bool = True
) -> tuple[str, Type]:
    """The member's own name, and its type in all of the kinds."""
    name, result = expression.name, ANY
    common: Type | None = result
    found = set()
    for key in reference.kinds:
        shape = checker.names.shape(key)
        own = shape.find(name.text, checker.in_spec)
        if own is None:
            raise _no_such_value(checker, key, expression)
        found.add(own)
        common = unify(common, shape.type_of(own, name.span)) if typed and common else common
    if common is None or len(found) > 1:
        raise problem("wrong-type", f"`{name.text}` is not the same thing in each of {describe(reference)}.", name.span)
    return found.pop(), common


def _no_such_value(checker: Checker, key: str, expression: tree.Attribute) -> Problem:
    name, shape = expression.name, checker.names.shape(key)
    owner = path_text(expression.owner) if checker.in_spec else bare(key)
    options = shape.value_names(checker.in_spec)
    if checker.in_spec:
        if checker.names.is_damaged(path_text(expression).partition(".")[0]):
            return Problem()
        options += checker.names.part_labels(expression.owner)
    hint = f"`mdspec doc {doc_name(key)}` lists its inputs and results." if checker.in_spec else ""
    if shape.has(CHECK + name.text):
        return problem("unknown-name", f"`{owner}.{name.text}` is a check, and has no value.", name.span, hint)
    return unknown_member("unknown-name", f"`{owner}` has no value `{name.text}`.", name, shape, options, hint)
