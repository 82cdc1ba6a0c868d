"""Changes to what a design is held to: requirements, checks, expectations, waivers and load cases."""

from __future__ import annotations

import re
from collections.abc import Iterator

from mdspec.review.diffing import outlines
from mdspec.review.diffing.causes import Causes
from mdspec.review.diffing.limits import alike, moved, overall
from mdspec.review.diffing.record import Change, State, change_between
from mdspec.review.diffing.side import Side
from mdspec.review.diffing.verdicts import check_states
from mdspec.review.sameness import same
from mdspec.syntax import rules, tree
from mdspec.units.numbers import TOLERANCE

_DEMANDS = re.compile(r"safety|life|reliability|(required|min)_\w+")
_ALLOWANCES = re.compile(r"(allowable|max)_\w+")
_DEFAULT_WITHIN = 0.001


def changed_criteria(old: Side, new: Side, causes: Causes) -> list[Change]:
    """What weakens the design's proof comes first."""
    changes = [
        *_waivers(old, new),
        *_requirements(old, new, causes),
        *_checks(old, new, causes),
        *_expectations(old, new),
        *_cases(old, new),
    ]
    return sorted(changes, key=lambda change: not change.weakens)


def _worded(text: str | None) -> State | None:
    return None if text is None else State(text, {"written": text})


def _waivers(old: Side, new: Side) -> Iterator[Change]:
    for path in {**new.program.waivers, **old.program.waivers}:
        a, b = old.program.waivers.get(path), new.program.waivers.get(path)
        before, after = (waiver.reason if waiver else None for waiver in (a, b))
        if before != after:
            yield Change("waiver", path, change_between(a, b), _worded(before), _worded(after), b.span if b else None)


def _cases(old: Side, new: Side) -> Iterator[Change]:
    before, after = ({s.name.text: s for s in side.statements if isinstance(s, tree.Case)} for side in (old, new))
    for name in {**after, **before}:
        a, b = before.get(name), after.get(name)
        if not (a and b):
            first, second = (
                _worded("; ".join(side.text(field.span) for field in case.block.fields)) if case else None
                for side, case in ((old, a), (new, b))
            )
            yield Change("case", name, change_between(a, b), first, second, b.span if b else None)


def _requirements(old: Side, new: Side, causes: Causes) -> Iterator[Change]:
    before, after = ({s.name.text: s for s in side.statements if isinstance(s, tree.Require)} for side in (old, new))
    for name in {**after, **before}:
        a, b = before.get(name), after.get(name)
        change: str | None = change_between(a, b)
        behind: tuple[Change, ...] = ()
        if a and b:
            change = moved(old, new, name, a.test, b.test)
            if change and alike(a.test, b.test):
                behind = tuple(cause for cause in causes.of_check(name, held=True) if "." not in cause.path)
            if old.result.checks[name].status != "not_checked" == new.result.checks[name].status:
                change = change or "not_checked"
        if change:
            first, second = (_worded(side.text(r.test.span)) if r else None for side, r in ((old, a), (new, b)))
            yield Change("requirement", name, change, first, second, b.span if b else None, None, behind)


def _checks(old: Side, new: Side, causes: Causes) -> Iterator[Change]:
    demands = any(_direction(change) for change in causes.changes)
    for path in {**new.result.checks, **old.result.checks}:
        a, b = old.result.checks.get(path), new.result.checks.get(path)
        was, is_ = (check is not None and check.status != "not_checked" for check in (a, b))
        if "." not in path or not (was or is_):
            continue
        change: str | None = None
        behind: tuple[Change, ...] = ()
        if was != is_:
            change, behind = "added" if is_ else "not_checked" if b else "removed", causes.of_check(path)
        elif demands or causes.rules:
            change, behind = _check_moved(old, new, path, causes)
        if change:
            yield Change("check", path, change, *check_states(a, b), b.span if b else None, None, behind)


def _check_moved(old: Side, new: Side, path: str, causes: Causes) -> tuple[str | None, tuple[Change, ...]]:
    direct = causes.of_check(path, held=True)
    a, b = _own_test(old, path), _own_test(new, path)
    if (a is None) != (b is None) or (a and b and not alike(a, b)):
        change = moved(old, new, path, a, b) if a and b else "changed"
        if change:
            return change, tuple(cause for cause in direct if cause.subject == "rule")
    element = path.partition(".")[0]
    behind = tuple(cause for cause in direct if _direction(cause) and cause.path.partition(".")[0] == element)
    return overall(map(_direction, behind)), behind


def _own_test(side: Side, path: str) -> tree.Expression | None:
    """Of a check that one of the project's own rules makes."""
    step = side.step(side.result.checks[path].case, path, True)
    waiting: list[object] = [] if step is None or step.span.in_library else list(side.statements)
    while step and waiting:
        rule = waiting.pop()
        if isinstance(rule, rules.Check) and rule.span == step.span:
            return rule.test
        waiting += rule.rules if isinstance(rule, rules.Element | rules.When | rules.Part) else ()
    return None


def _direction(change: Change) -> str | None:
    """Of an input that, by its name, says how much is asked or allowed."""
    name = change.path.rpartition(".")[2]
    a, b = (state.data.get("value") if state else None for state in (change.before, change.after))
    is_demand, is_allowance = _DEMANDS.fullmatch(name), _ALLOWANCES.fullmatch(name)
    if not (is_demand or is_allowance) or not isinstance(a, float) or not isinstance(b, float) or same(a, b):
        return None
    return "loosened" if (b > a) == bool(is_allowance) else "tightened"


def _expectations(old: Side, new: Side) -> Iterator[Change]:
    before, after = (
        {key: statements[check.span] for key, check in side.expectations.items()}
        for side in (old, new)
        for statements in [{s.span: s for s in side.statements if isinstance(s, tree.Expect)}]
    )
    for key in {**after, **before}:
        a, b = before.get(key), after.get(key)
        change: str | None = change_between(a, b)
        if a and b and alike(a.value, b.value):
            x, y = (outlines.of_syntax(each.within) if each.within else [_DEFAULT_WITHIN] for each in (a, b))
            if same(x, y, relative=TOLERANCE):
                change = None
            elif isinstance(x[0], float) and isinstance(y[0], float) and x[1:] == y[1:]:
                change = "loosened" if y[0] > x[0] else "tightened"
        if change:
            first, second = (
                _worded(side.text(each.value.span.to(each.span))) if each else None
                for side, each in ((old, a), (new, b))
            )
            yield Change("expectation", key, change, first, second, b.span if b else None)
