"""Checks the studies that a spec declares. They are written like elements, so they reserve no word."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from mdspec.analysis import changes
from mdspec.analysis.attributes import path_expression
from mdspec.analysis.expressions import Checker
from mdspec.analysis.fields import quantity_for
from mdspec.analysis.namespace import Namespace
from mdspec.analysis.program import Node, Shown, Study, Varied
from mdspec.analysis.types import ListOf, Reference, is_plain
from mdspec.diagnostics import Problem, listing, problem, unknown
from mdspec.syntax import rules, tree
from mdspec.units.measure import Measure

if TYPE_CHECKING:
    from mdspec.syntax.tree import Statement

SETTINGS = {
    "tolerance": ("samples", "seed"),
    "sweep": ("limit", "show", "sizes", "steps"),
    "optimise": ("minimise", "maximise", "show", "steps", "top"),
}
BOUNDS = {"samples": (1, 10**9), "seed": (0, 2**53), "steps": (1, 100_000), "top": (1, 100_000)}
_SPELLINGS = {"optimize": "optimise", "minimize": "minimise", "maximize": "maximise"}
_VARY = "An input is varied with `from`: `Drive.power from [10 kW to 30 kW]`."


def _word(name: tree.Name) -> str:
    return _SPELLINGS.get(name.text.lower(), name.text.lower())


def split(statements: Sequence[Statement]) -> tuple[list[tree.Declaration], Sequence[Statement]]:
    """The studies, and all else. A project's own kind of the same name goes first."""
    found = [s for s in statements if isinstance(s, tree.Declaration) and _word(s.kind) in SETTINGS]
    if not found:
        return found, statements
    own = {s.name.text.lower() for s in statements if isinstance(s, rules.Element | tree.Broken)}
    studies = {id(s): s for s in found if s.kind.text.lower() not in own}
    return list(studies.values()), [s for s in statements if id(s) not in studies]


def study(names: Namespace, statement: tree.Declaration) -> Study:
    """Reports every faulty field."""
    kind, sound = _word(statement.kind), True
    varied: dict[str, Varied] = {}
    settings: dict[str, Any] = {}
    for field in statement.block.fields:
        checker = Checker(names, in_spec=True)
        try:
            if field.drawn and kind != "tolerance":
                entry = _varied(checker, field)
                if varied.setdefault(entry.path, entry) is not entry:
                    raise problem("repeated-field", f"`{entry.path}` is varied twice.", field.span)
            else:
                name, value = _setting(checker, kind, field)
                if name in settings:
                    raise problem("repeated-field", f"`{name}` is given twice.", field.path[0].span)
                settings[name] = value
        except Problem as fault:
            names.report(fault)
            sound = False
    if not sound:
        raise Problem
    place = statement.name.span
    if kind != "tolerance" and not varied and "limit" not in settings:
        raise problem("missing-field", f"{statement.name.text} varies nothing.", place, _VARY)
    if kind == "sweep" and len(varied) > 2:
        raise problem("field-combination", "A sweep varies one or two inputs.", place, "`optimise` takes any number.")
    goals = [settings.pop(name) for name in ("minimise", "maximise") if name in settings]
    if kind == "optimise" and len(goals) != 1:
        raise problem("field-combination", "Give one of `minimise` and `maximise`.", place)
    goal, maximise = goals[0] if goals else (None, False)
    return Study(kind, statement.name.text, statement.title, place, tuple(varied.values()), goal, maximise, **settings)


def _setting(checker: Checker, kind: str, field: tree.Field) -> tuple[str, Any]:
    word, value = field.path[0], field.value
    name = _word(word)
    if name not in SETTINGS[kind] or len(field.path) > 1 or field.drawn:
        more = "It varies the values that have a `+-`." if kind == "tolerance" else _VARY
        hint = f"Its fields are {listing(SETTINGS[kind], 'and')}. {more}"
        raise unknown("unknown-field", f"`{kind}` has no field `{word.text}`.", name, word.span, SETTINGS[kind], hint)
    if value is None or isinstance(value, tree.Block) or field.tolerance:
        raise problem("missing-value", f"`{name}` takes one plain value.", field.span)
    if name in BOUNDS:
        return name, _whole(checker, name, value)
    if name == "sizes":
        if not isinstance(value, tree.Name) or value.text.lower() not in ("held", "chosen"):
            raise problem("unknown-choice", "`sizes` is `held` or `chosen`.", value.span)
        return name, value.text.lower()
    if name == "limit":
        return name, tuple(_limited(checker, entry) for entry in _entries(value))
    if name == "show":
        return name, tuple(_shown(checker, entry) for entry in _entries(value))
    goal = _shown(checker, value)
    if not isinstance(goal.node.type, Measure):
        raise problem("wrong-type", "Designs are ranked by one number.", value.span)
    return name, (goal, name == "maximise")


def _whole(checker: Checker, name: str, value: tree.Expression) -> int:
    low, high = BOUNDS[name]
    if isinstance(value, tree.Quantity) and not value.unit:
        node = checker.check(value)
        number = node.data[0] if node.op == "number" else node.data
        if low <= number <= high and number == int(number):
            return int(number)
    raise problem("out-of-range", f"`{name}` is a whole number from {low} to {high}.", value.span)


def _entries(value: tree.Expression) -> tuple[tree.Expression, ...]:
    return value.operands if isinstance(value, tree.Operation) and value.operator == "list" else (value,)


def _is_range(value: tree.Expression) -> bool:
    return isinstance(value, tree.Operation) and value.operator == "range"


def _shown(checker: Checker, value: tree.Expression) -> Shown:
    node = None if _is_range(value) else checker.check(value)
    if node is None or not (is_plain(node.type) or isinstance(node.type, Reference)):
        raise problem("wrong-type", "This cannot be shown in a table.", value.span)
    return Shown(" ".join(checker.names.text(value.span).split()), node)


def _input(checker: Checker, path: tuple[tree.Name, ...]) -> Varied:
    span = path[0].span.to(path[-1].span)
    owner, name, type_ = changes.replaceable(checker, path, span)
    return Varied(f"{owner.path}.{name}" if owner else name, owner, name, type_, span)


def _limited(checker: Checker, value: tree.Expression) -> Varied:
    path: tuple[tree.Name, ...] = ()
    first = value
    while isinstance(first, tree.Attribute):
        path = (first.name, *path)
        first = first.owner
    if not isinstance(first, tree.Name):
        raise problem("wrong-type", "`limit` takes a field or a `let`, such as `Drive.power`.", value.span)
    found = _input(checker, (first, *path))
    if not isinstance(found.type, Measure):
        raise problem("wrong-type", "Only a number has a limit.", value.span)
    return found._replace(values=checker.check(path_expression((first, *path))))


def _varied(checker: Checker, field: tree.Field) -> Varied:
    assert field.value is not None and not isinstance(field.value, tree.Block)
    found, entries = _input(checker, field.path), _entries(field.value)
    what, listed = f"What `{found.path}` is varied over", ListOf(found.type)
    if len(entries) == 1 and isinstance(only := entries[0], tree.Operation) and only.operator == "range":
        if len(only.operands) == 2 and isinstance(found.type, Measure) and found.type.kind != "count":
            ends = tuple(quantity_for(checker, end, found.type, what) for end in only.operands)
            return found._replace(values=Node("list", listed, ends), divided=True)
    elif len(entries) == 1 and entries[0] is not field.value:
        # `[series]` is that series.
        try:
            return found._replace(values=checker.expect(entries[0], listed, what))
        except Problem:
            pass
    if not entries:
        raise problem("missing-value", f"`{found.path}` has no values to take.", field.value.span)
    if entries[0] is field.value or any(map(_is_range, entries)):
        return found._replace(values=checker.expect(field.value, listed, what))
    nodes = tuple(quantity_for(checker, entry, found.type, f"`{found.path}`") for entry in entries)
    return found._replace(values=Node("list", listed, nodes))
