"""Chooses a size: the first entry of its list with which every check passes, in every load case."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from mdspec.analysis.program import Clause, Member
from mdspec.evaluation import walking
from mdspec.evaluation.judging import Outcome
from mdspec.evaluation.scope import SIZING, Formula, Scope
from mdspec.evaluation.stops import Absent, Fault, Stop, Unsized
from mdspec.results.record import Rejection

_KEPT_REJECTIONS = 6


class Verdict(NamedTuple):
    rejection: Rejection | None = None
    fault: Fault | None = None
    decisive: bool = False
    """Some check that depends on the trial's values was made."""


def judge(trial: Scope, candidate: Any = "", size: str = "") -> Verdict:
    """Of a trial, in every load case. A stop that the trial did not cause is passed on."""
    decisive, waivers = False, trial.run.program.waivers
    for world in trial.run.worlds:
        twin = trial.twin(world)
        if twin is None or (twin is not trial and twin.fields.get(size) is not trial.fields.get(size)):
            continue
        try:
            # A failing check is quicker to find than a broken limit, but only counts within the limits.
            failure: Rejection | Stop | None = None
            for scope, name, member in walking.checks(twin):
                if waivers and scope.path_of(name) in waivers:
                    continue
                outcome = scope.outcome(name)
                if isinstance(outcome, Outcome):
                    decisive = decisive or member in twin.dirty
                    if not outcome.holds:
                        failure = Rejection(candidate, scope.path_of(name), outcome.utilisation, world.case)
                        break
                elif isinstance(outcome, Stop) and not isinstance(outcome, Absent):
                    failure = outcome
                    break
            try:
                walking.validate(twin)
            except Unsized:
                if failure is None:
                    raise
            if isinstance(failure, Stop):
                raise failure.with_traceback(None)
            if failure:
                return Verdict(failure)
        except (Fault, Unsized) as stop:
            if stop.scope is None or not stop.scope.within(trial) or (isinstance(stop, Fault) and stop.fatal):
                raise
            if isinstance(stop, Unsized):
                return Verdict(stop.closest._replace(candidate=candidate))
            return Verdict(Rejection(candidate, "", None, world.case, stop.message), stop)
    return Verdict(decisive=decisive)


def compile_size(member: Member, clause: Clause, formula: Formula) -> Formula:
    name = member.name

    def size(scope: Scope) -> Any:
        holder = scope.holder(bool(clause.search))
        if holder is not None:
            value = holder.outcome(name)
            if not isinstance(value, Absent):
                scope.marks[name] = holder.marks.get(name, ())
                return value
            if clause.search and holder.world is not scope.world:
                formula(scope)
                raise Fault(
                    "undecided-size", f"`{name}` is needed in a load case, but the base design has none", "Give it."
                )
        if not clause.search:
            return formula(scope)
        for earlier in scope.plan.searched[: scope.plan.searched.index(name)]:
            if isinstance(stop := scope.outcome(earlier), Stop) and not isinstance(stop, Absent):
                return stop
        given = scope.fields.get(name)
        if given is None or not given.drawn:
            return _search(scope, name, formula(scope), clause.search == "bisect")
        from mdspec.evaluation.members import admitted

        scope.run.used.add(given)
        entries = admitted(scope, member, given)
        return _search(scope, name, sorted(entries) if entries and type(entries[0]) is float else entries, False)

    return size


def _search(scope: Scope, name: str, entries: list[Any], monotonic: bool) -> Any:
    verdicts: dict[int, Verdict] = {}

    def passes(index: int) -> bool:
        if index not in verdicts:
            verdicts[index] = judge(scope.trial({name: entries[index]}, SIZING), entries[index], name)
        return verdicts[index].rejection is None

    chosen = None
    if monotonic and entries:
        low, high = -1, len(entries)
        while high - low > 1 and not any(verdict.fault for verdict in verdicts.values()):
            middle = (low + high) // 2
            low, high = (low, middle) if passes(middle) else (middle, high)
        if high - low == 1 and high < len(entries) and not any(verdict.fault for verdict in verdicts.values()):
            chosen = high
    if chosen is None:
        chosen = next((index for index in range(len(entries)) if passes(index)), None)
    if chosen is None:
        _settle_closest(scope, name, verdicts)
        return _no_size(name, [verdicts[index] for index in sorted(verdicts)])
    if not verdicts[chosen].decisive:
        word = scope.path_of(name).rpartition(".")[2]
        hint = f"Give `{word}`, or the load and the limit that it is to be chosen for. A waived check takes no part."
        raise Fault("undecided-size", f"No check decides `{word}`", hint)
    before = range(chosen - 1, max(chosen - _KEPT_REJECTIONS, 0) - 1, -1)
    tried = [index for index in before if all(i in verdicts for i in range(index, chosen))]
    scope.rejected = {**scope.rejected, name: tuple(r for i in reversed(tried) if (r := verdicts[i].rejection))}
    return entries[chosen]


def _settle_closest(scope: Scope, name: str, verdicts: dict[int, Verdict]) -> None:
    """A trial ends at its first failure. An entry that may come closest is judged by its worst one instead."""
    firsts = [(r.utilisation, i, r) for i, verdict in verdicts.items() if (r := verdict.rejection) and r.utilisation]
    least = float("inf")
    for utilisation, index, first in sorted(firsts):
        if utilisation > least:
            break
        failures = _failures(scope.trial({name: first.candidate}, SIZING), first.candidate, name)
        worst = max([first, *failures], key=lambda failure: failure.utilisation or 0.0)
        verdicts[index] = Verdict(worst)
        least = min(least, worst.utilisation or least)


def _failures(trial: Scope, candidate: Any, size: str) -> Iterator[Rejection]:
    for world in trial.run.worlds:
        twin = trial.twin(world)
        if twin is None or twin.fields.get(size) is not trial.fields.get(size):
            continue
        for scope, name, _ in walking.checks(twin):
            path, outcome = scope.path_of(name), scope.outcome(name)
            if isinstance(outcome, Outcome) and not outcome.holds and path not in trial.run.program.waivers:
                yield Rejection(candidate, path, outcome.utilisation, world.case)


def _no_size(name: str, verdicts: list[Verdict]) -> Stop:
    if not verdicts:
        raise Fault("undecided-size", f"There is no entry to choose `{name}` from", f"Give `{name}`.")
    faults = [verdict.fault for verdict in verdicts if verdict.fault]
    if len(faults) == len(verdicts):
        # The limit that most entries break is the likeliest cause; a numeric accident is the least likely.
        counts = Counter(fault.name for fault in faults)
        return max(faults, key=lambda fault: (not fault.incidental, counts[fault.name]))
    stop = Unsized()
    stop.rejected = tuple(verdict.rejection for verdict in verdicts if verdict.rejection)
    raise stop
