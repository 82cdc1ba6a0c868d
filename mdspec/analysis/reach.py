"""The files that a project's definitions rest on."""

from __future__ import annotations

from collections.abc import Iterable

from mdspec.analysis.program import Constant, Declared, Definitions, Function, Given, Inner, Kind, Node, Sketch


def files_reached(definitions: Definitions, keys: Iterable[str]) -> set[str]:
    files: set[str] = set()
    seen: set[tuple[str, bool]] = set()
    waiting: list[object] = [definitions.definition(key) for key in keys]

    def reach(key: str, is_kind: bool) -> None:
        if (key, is_kind) not in seen:
            seen.add((key, is_kind))
            waiting.append(definitions.kind(key) if is_kind else definitions.definition(key))

    while waiting:
        thing = waiting.pop()
        if isinstance(thing, Node):
            waiting += thing.args
            if thing.op in ("global", "call", "kernel"):
                reach(thing.data, False)
            elif thing.op == "declared":
                waiting.append(thing.data)
        elif isinstance(thing, Declared):
            files.add(thing.span.path)
            reach(thing.kind, True)
            waiting += thing.fields.values()
        elif isinstance(thing, Given):
            files.add(thing.span.path)
            waiting += (thing.node, *thing.parts)
        elif isinstance(thing, Kind):
            files.update(thing.files)
            waiting += (*thing.parts.values(), *thing.figures)
            for clause in (clause for member in thing.members.values() for clause in member.clauses):
                waiting += (*clause.guards, clause.formula, clause.message)
                waiting += [clause.detail.declared] if isinstance(clause.detail, Inner) else []
        elif isinstance(thing, Sketch):
            waiting += (*thing.fields.values(), *thing.only, *thing.children, thing.each and thing.each[1])
        elif isinstance(thing, Constant):
            waiting.append(thing.given)
        elif span := getattr(thing, "span", None):
            files.add(span.path)
            waiting += [thing.body] if isinstance(thing, Function) else []
    return files
