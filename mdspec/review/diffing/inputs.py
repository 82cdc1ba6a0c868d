"""What the author changed: fields, `let`s, elements, parts, studies and the project's own rules."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from mdspec.analysis.namespace import keyword_of
from mdspec.analysis.program import Constant, Declared, Given, Table
from mdspec.analysis.studies import split
from mdspec.analysis.types import bare, measure_of
from mdspec.review.diffing import outlines
from mdspec.review.diffing.record import Change, State, change_between
from mdspec.review.diffing.side import Reading, Side, states_of
from mdspec.review.sameness import same
from mdspec.syntax import rules
from mdspec.units.numbers import TOLERANCE

Key = tuple[str | None, str]
"""A load case, or None, and a path."""

_LITERALS = ("number", "constant", "global", "sibling")
_ORIGINS = {"default": "default", "sized": "chosen", "computed": "derived"}


class Written(NamedTuple):
    fields: dict[Key, Given]
    declarations: dict[str, Declared]
    """Elements and parts."""


def written(side: Side) -> Written:
    found = Written({}, {})

    def take(case: str | None, path: str, given: Given) -> None:
        for part in given.parts:
            found.declarations[part.path] = part
            take_fields(case, part.path, part)
        if not given.parts:
            found.fields[case, path] = given
        if given.node.op == "declared":
            take_fields(case, path, given.node.data)

    def take_fields(case: str | None, path: str, declared: Declared) -> None:
        for name, given in declared.fields.items():
            take(case, f"{path}.{name}", given)

    for item in side.program.items:
        definition = side.program.definitions.definition(item.text) if item.kind in ("element", "let") else None
        if isinstance(definition, Constant):
            take(None, item.text, definition.given)
        elif isinstance(definition, Declared):
            found.declarations[item.text] = definition
            take_fields(None, item.text, definition)
    for case in side.program.cases:
        for path, given in case.paths:
            take(case.name, path, given)
    return found


def owners(path: str) -> Iterator[str]:
    """`L1.A` and `L1` of `L1.A.at`."""
    while path := path.rpartition(".")[0]:
        yield path


def changed_inputs(old: Side, new: Side, before: Written, after: Written) -> list[Change]:
    """The fields of an element or a load case that is new, or gone, are not listed one by one."""
    changes: list[Change] = []
    whole: set[str] = set()
    for path in {**after.declarations, **before.declarations}:
        a, b = before.declarations.get(path), after.declarations.get(path)
        if not (a and b and bare(a.kind) == bare(b.kind)) and whole.isdisjoint(owners(path)):
            whole.add(path)
            kinds = [State(bare(each.kind), {"kind": bare(each.kind)}) if each else None for each in (a, b)]
            subject = "part" if "." in path else "element"
            changes.append(Change(subject, path, change_between(a, b), kinds[0], kinds[1], b.span if b else None))
    for key in {**after.fields, **before.fields}:
        case, path = key
        first, second = before.fields.get(key), after.fields.get(key)
        listed = case in old.cases and case in new.cases and whole.isdisjoint(owners(path))
        if listed and _differs(old, new, key, first, second):
            changes.append(_field_change(old, new, key, first, second))
    changes += [*_changed_rules(old, new), *_changed_studies(old, new)]
    return sorted(changes, key=lambda change: (change.span is None, change.span or (), change.name))


def _reading(side: Side, case: str | None, path: str) -> Reading:
    found = side.result.values.get(path) if case is None else side.step(case, path)
    return (found.value, found.measure) if found else (None, None)


def _differs(old: Side, new: Side, key: Key, a: Given | None, b: Given | None) -> bool:
    """A formula that was rewritten and gives the same value in every load case was only respelled."""
    if a is None or b is None:
        return True
    if not same(_spread(a), _spread(b), relative=TOLERANCE):
        return True
    if same(outlines.of_formula(a.node), outlines.of_formula(b.node), relative=TOLERANCE):
        return False
    case, path = key
    readings = [
        (_reading(old, each, path)[0], _reading(new, each, path)[0]) for each in ([case] if case else new.cases)
    ]
    return b.drawn or any(x is None or not same(x, y, relative=TOLERANCE) for x, y in readings)


def _spread(given: Given) -> list[object]:
    """With a tolerance of plain numbers worked out, since `± 10 %` and `± 60 N*m` may be the same."""
    node = given.tolerance
    if node and node.op == "*" and all(factor.op == "number" for factor in node.args):
        return [given.drawn, given.uniform, "number", 0, node.args[0].data[0] * node.args[1].data[0]]
    return [given.drawn, given.uniform, *outlines.of_formula(node)]


def _field_change(old: Side, new: Side, key: Key, a: Given | None, b: Given | None) -> Change:
    case, path = key
    readings = [_reading(side, case, path) for side in (old, new)]
    states = states_of(readings[0], readings[1], new.result.project.units)
    before, after = (
        _described(side, key, given, state if reading[0] is not None else None)
        for side, given, state, reading in zip((old, new), (a, b), states, readings, strict=True)
    )
    return Change("input", path, change_between(a, b), before, after, b.span if b else None, case)


def _described(side: Side, key: Key, given: Given | None, state: State | None) -> State | None:
    """The value; with the formula if it is one, and with where it came from if it was not given."""
    case, path = key
    if given is None:
        value = side.result.values.get(path)
        origin = "as in the base design" if case else _ORIGINS.get(value.origin, "") if value else ""
        return state and state._replace(text=f"{state.text} ({origin})" if origin else state.text)
    source = side.text(given.span)
    if "." in path or case:
        source = re.sub(r"^[\w.]+\s*[=:]?\s*", "", source)
    else:
        source = re.sub(r'^\w+\s*(?:"[^"]*")?\s*=\s*', "", source)
    data = {**(state.data if state else {}), "written": source}
    if state is None or given.drawn or given.tolerance or given.node.op == "declared":
        return State(source, data)
    is_plain = given.node.op in _LITERALS and (given.node.op != "global" or not measure_of(given.node.type))
    return State(state.text if is_plain or source == state.text else f"{source} = {state.text}", data)


def own_rules(side: Side) -> dict[str, rules.Definition]:
    return {f"{keyword_of(s)} {s.name.text}": s for s in side.statements if isinstance(s, rules.Definition)}


def _rule_outline(side: Side, rule: rules.Definition) -> list[object]:
    if isinstance(rule, rules.Table) and isinstance(
        table := side.program.definitions.definition(rule.name.text), Table
    ):
        return [[(column.name, column.mode) for column in table.columns], table.rows]
    if isinstance(rule, rules.Element) and not any(isinstance(each, rules.When) for each in rule.rules):
        rule = rule._replace(rules=tuple(sorted(rule.rules, key=_place)))
    return outlines.of_syntax(rule)


def _place(rule: rules.Rule) -> tuple[str, str]:
    """Order counts only among the definitions of one name, and among sizes."""
    if isinstance(rule, rules.Check) or (isinstance(rule, rules.Member) and rule.role != "size"):
        return type(rule).__name__, rule.name.text
    return type(rule).__name__, ""


def _changed_rules(old: Side, new: Side) -> Iterator[Change]:
    before, after = own_rules(old), own_rules(new)
    for name in {**after, **before}:
        a, b = before.get(name), after.get(name)
        if not (a and b and same(_rule_outline(old, a), _rule_outline(new, b), relative=TOLERANCE)):
            yield Change("rule", name, change_between(a, b), None, None, b.span if b else None)


def _changed_studies(old: Side, new: Side) -> Iterator[Change]:
    """As they are written: a study is not run."""
    before, after = ({study.name.text: study for study in split(side.statements)[0]} for side in (old, new))
    for name in {**after, **before}:
        a, b = before.get(name), after.get(name)
        if not (a and b and same(outlines.of_syntax(a), outlines.of_syntax(b), relative=TOLERANCE)):
            yield Change("study", name, change_between(a, b), None, None, b.span if b else None)
