"""A rule's formulas and types in words, and what they refer to."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from mdspec.analysis.program import Clause, Constant, Function, Inner, Kind, Member, Node
from mdspec.analysis.types import FLAG, ListOf, Named, Reference, Text, Type, bare, describe
from mdspec.diagnostics import listing
from mdspec.manual.blocks import SIGNS
from mdspec.manual.shelf import Shelf
from mdspec.units.measure import Measure, display_unit, kind_of


def code(text: str) -> str:
    return "`" + text.replace("`", "'") + "`"


def type_words(type_: Type) -> str:
    if isinstance(type_, Measure):
        kind, unit = kind_of(type_), display_unit(type_).text
        name = kind.name.replace("_", " ") if kind else "quantity" if unit else "number"
        return f"{name} [{unit}]" if unit else name
    if isinstance(type_, Text):
        return listing(type_.options, most=len(type_.options)) if type_.options else "text"
    if isinstance(type_, ListOf):
        return f"list of {type_words(type_.item)}"
    if isinstance(type_, Reference):
        names = listing(map(bare, type_.kinds))
        return f"name of a {names}" if "/" in type_.kinds[0] else f"a {names}"
    return "`yes` or `no`" if type_ == FLAG else describe(type_)


def nodes_in(roots: Iterable[Node | None]) -> Iterator[Node]:
    waiting = [root for root in roots if root][::-1]
    while waiting:
        node = waiting.pop()
        yield node
        waiting += [arg for arg in reversed(node.args) if isinstance(arg, Node)]


def signs_in(*roots: Node | None) -> list[str]:
    marks = {node.data[0] for node in nodes_in(roots) if node.op == "mark"}
    return [sign for mark, sign in SIGNS.items() if mark in marks]


def is_marked(node: Node | None) -> bool:
    """Whether the whole formula is a marked value, for which no source is cited."""
    while node and node.op == "mark":
        if node.data[0] in SIGNS:
            return True
        node = node.args[0]
    return False


def _formulas_of(clause: Clause) -> list[Node | None]:
    fields = clause.detail.declared.fields.values() if isinstance(clause.detail, Inner) else ()
    return [*clause.guards, clause.formula, *(given.node for given in fields)]


def members_in(kind: Kind) -> Iterator[Member]:
    yield from kind.members.values()
    for part in kind.parts.values():
        yield from members_in(part)


def data_behind(shelf: Shelf, kinds: Iterable[Kind]) -> list[str]:
    """The keys of the tables, series, functions and kernels that these kinds read, also through each other."""
    members = [member for kind in kinds for member in members_in(kind)]
    waiting = [node for member in members for clause in member.clauses for node in _formulas_of(clause)]
    found = dict.fromkeys(m.type.key for m in members if isinstance(m.type, Named) and m.type.category == "table")
    while waiting:
        nodes, waiting = list(nodes_in(waiting)), []
        for node in nodes:
            if node.op in ("global", "call", "kernel") and node.data not in found:
                if isinstance(node.type, Reference):
                    continue
                found[node.data] = None
                definition = shelf.names.definition(node.data)
                waiting += [definition.body] if isinstance(definition, Function) else []
                waiting += [definition.given.node] if isinstance(definition, Constant) else []
    return sorted((key for key in found if shelf.keyword(key) != "let"), key=bare)
