"""The records of checks, sizes and assumptions, over all load cases."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from mdspec.analysis.program import Clause
from mdspec.analysis.types import is_plain, measure_of
from mdspec.evaluation.examining import Examination, hidden_children
from mdspec.evaluation.judging import Outcome, severity
from mdspec.evaluation.origins import is_printable, plain, source_of, value_of
from mdspec.evaluation.reasons import why_absent
from mdspec.evaluation.scope import Scope
from mdspec.evaluation.stops import Absent, Stop, Unsized
from mdspec.evaluation.world import Run
from mdspec.results.record import Check, CheckStatus, Size, Value, Verdict
from mdspec.sources import Span


def combine(
    run: Run, path: str, description: str, span: Span, cases: Sequence[tuple[str | None, Any]], reader: Scope | None
) -> Check:
    """One check from its outcomes or stops by case. It has passed only if nothing kept it from being made."""
    made = [(case, outcome) for case, outcome in cases if isinstance(outcome, Outcome)]
    stops = [(case, stop) for case, stop in cases if isinstance(stop, Stop)]
    waiver = run.program.waivers.get(path)

    def status(outcome: Any) -> CheckStatus:
        return (
            "not_checked" if isinstance(outcome, Stop) else "pass" if outcome.holds else "waived" if waiver else "fail"
        )

    by_case = tuple((case, status(o), o.utilisation if isinstance(o, Outcome) else None) for case, o in cases)
    check = Check(path, description, "not_checked", span, by_case=by_case)
    if made:
        case, outcome = max(made, key=lambda entry: severity(entry[1]))
        # Lacking an input in the base design, a check may still be switched on by a case; the reverse is a gap.
        if not outcome.holds or all(isinstance(stop, Absent) and _lacks_input(stop) for _, stop in stops):
            reason = waiver.reason if waiver and not outcome.holds else ""
            return check._replace(
                status=status(outcome),
                utilisation=outcome.utilisation,
                case=case,
                comparison=outcome.comparison,
                reason=reason,
            )
    case, stop = stops[0]
    if isinstance(stop, Absent):
        return check._replace(
            reason=why_absent(stop, reader) + (f", in case {case}" if case and made else ""),
            case=case if made else None,
        )
    if isinstance(stop, Unsized) and stop.scope is not None:
        return check._replace(reason=f"no `{stop.scope.path_of(stop.name)}` could be chosen")
    return check._replace(reason="it reads something that is in error")


def _lacks_input(stop: Absent) -> bool:
    while stop.cause is not None:
        stop = stop.cause
    return (
        stop.scope is not None
        and stop.scope is not stop.scope.world
        and stop.scope.kind.members[stop.name].role == "input"
    )


def checks_of(run: Run, examinations: Sequence[Examination]) -> dict[str, Check]:
    found: dict[str, tuple[Scope, str, list[tuple[str | None, Any]]]] = {}
    for examination in examinations:
        for scope in examination.members:
            for name in scope.plan.checks:
                if (outcome := scope.outcome(name)) is not None:
                    found.setdefault(scope.path_of(name), (scope, name, []))[2].append((scope.world.case, outcome))
    checks = {}
    for path, (scope, name, cases) in found.items():
        source, own = source_of(scope, name)
        clause = source.taken.get(own)
        description = (isinstance(clause, Clause) and source is scope and clause.description) or scope.kind.members[
            name
        ].description
        checks[path] = combine(run, path, description, scope.declared.span, cases, scope)._replace(
            marks=source.marks.get(own, ())
        )
    return checks


def verdict_of(checks: Iterable[Check], examinations: Iterable[Examination]) -> Verdict:
    """An element has not passed while one of its checks waits on a size that could not be chosen elsewhere."""
    statuses = {check.status for check in checks}
    if "fail" in statuses:
        return "fail"
    scopes = (scope for examination in examinations for scope in examination.members)
    if any(isinstance(scope.stops.get(name), Unsized) for scope in scopes for name in scope.plan.checks):
        return "not_checked"
    return "waived" if "waived" in statuses else "pass" if "pass" in statuses else "calculated"


def sizes_of(examinations: Sequence[Examination]) -> list[Size]:
    sizes = []
    for scope in examinations[0].members:
        for name in scope.plan.sizes:
            value = scope.outcome(name)
            source, own = source_of(scope, name)
            clause, member = source.taken.get(own), scope.kind.members[name]
            failed = isinstance(value, Unsized) and value.scope is source and value.name == own
            if not (isinstance(clause, Clause) and clause.role == "size" and member.public) or (
                isinstance(value, Stop) and not failed
            ):
                continue
            rejected = (value.closest,) if failed else source.rejected.get(own, ())
            size = Size(
                scope.path_of(name),
                member.description,
                None if failed else plain(value),
                measure_of(member.type),
                bool(clause.search),
                rejected,
            )
            sizes.append(_with_need(size, scope, f"min_{name}") if clause.search else size)
    return sizes


def _with_need(size: Size, scope: Scope, name: str) -> Size:
    member = scope.kind.members.get(name)
    if member is None or member.role != "let":
        return size
    twins = [twin for world in scope.run.worlds if (twin := scope.twin(world))]
    values = [twin.outcome(name) for twin in twins]
    if not all(isinstance(value, float) for value in values):
        return size
    twin = twins[values.index(max(values))]
    return size._replace(needed=value_of(twin, name), needed_case=twin.world.case)


def unsized_in(examination: Examination) -> list[Unsized]:
    """The element's own sizes that could not be chosen."""
    scopes = [each for scope in examination.members for each in (scope, *hidden_children(scope))]
    stops = (scope.stops.get(name) for scope in scopes for name in scope.plan.searched)
    return list(dict.fromkeys(stop for stop in stops if isinstance(stop, Unsized) and stop.scope in scopes))


def _is_assumption(scope: Scope, name: str, clause: Clause) -> bool:
    """A result that only follows a rule of our own is none: its step in the report says so."""
    member, marks = scope.kind.members[name], scope.marks.get(name, ())
    if name not in scope or not member.description:
        return False
    if clause.role == "input":
        return is_printable(member.type)
    if clause.role in ("let", "step"):
        return is_plain(member.type) and any(mark.kind != "house" for mark in marks)
    return clause.role in ("derive", "size") and is_plain(member.type) and bool(marks)


def assumptions_of(examinations: Iterable[Examination]) -> list[Value]:
    """The defaults and marked values that have been read so far. What many inner elements share is listed once."""
    found: dict[object, Value] = {}
    for owner in (owner for examination in examinations for owner in examination.members):
        for scope in (owner, *hidden_children(owner)):
            names = (scope.plan.defaults & scope.taken.keys()) | scope.marks.keys()
            for name in sorted(names, key=scope.plan.order.__getitem__):
                if isinstance(taken := scope.taken.get(name), Clause) and _is_assumption(scope, name, taken):
                    value = value_of(scope, name)
                    shared = scope is not owner and name not in scope.exposed
                    found.setdefault((owner.path, scope.kind.key, name, value.value) if shared else value.path, value)
    by_path: dict[str, Value] = {}
    for value in found.values():
        by_path.setdefault(value.path, value)
    return list(by_path.values())
