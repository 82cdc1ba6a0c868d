"""What one run of a study shows: of one sample, or of a batch whose samples all go the same way."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mdspec.analysis.program import Clause, Declared, Node, Program
from mdspec.analysis.types import LIBRARY, measure_of
from mdspec.evaluation import complaints, walking
from mdspec.evaluation.examining import family
from mdspec.evaluation.judging import Outcome, Test
from mdspec.evaluation.members import admitted, applies
from mdspec.evaluation.origins import source_of
from mdspec.evaluation.reasons import why_absent
from mdspec.evaluation.scope import Formula, Scope
from mdspec.evaluation.stops import Absent, Fault, Stop, Unsized
from mdspec.evaluation.world import MAX_WORK, Run, World
from mdspec.sources import Span
from mdspec.studies.arrays.compiling import compile_array
from mdspec.studies.arrays.kinds import admit_samples
from mdspec.units.measure import Measure

Premises = Mapping[tuple[str, str | None], Sequence[Formula]]
"""For each check that the nominal design makes, by load case: the values that its `when` asks to be `known`."""


@dataclass
class Pace:
    slow: bool = False
    """Some samples needed a kernel or a search of their own."""


class StudyRun(Run):
    def __init__(
        self, program: Program, design: World | None, inputs: Sequence[Any], pace: Pace, solutions: dict[Any, Any]
    ) -> None:
        super().__init__(program, design=design)
        self.inputs = inputs
        self.pace = pace
        self.solutions = solutions
        """Of kernels, by their arguments."""


class Obstacle(NamedTuple):
    """Why no check of a sample counts."""

    key: tuple[str, ...]
    """The same for all samples that meet the same limit."""
    text: str
    fails: bool = False
    """No size passes. Otherwise the sample is outside a rule's validity."""


@dataclass
class Seen:
    outcomes: dict[str, list[Outcome]] = field(default_factory=dict)
    """By check, those of all load cases."""
    gaps: dict[tuple[str, str | None], Absent] = field(default_factory=dict)
    """The checks that apply but cannot be made, with their load case."""
    sizes: dict[str, tuple[Any, Measure | None]] = field(default_factory=dict)
    """Those that were chosen from a list."""
    shown: list[Any] = field(default_factory=list)
    obstacle: Obstacle | None = None

    def note(self, path: str, case: str | None, outcome: Any) -> None:
        if isinstance(outcome, Outcome):
            self.outcomes.setdefault(path, []).append(outcome)
        elif isinstance(outcome, Absent):
            self.gaps[path, case] = outcome


def _settled(scope: Scope, name: str) -> Any:
    value = scope.outcome(name)
    if isinstance(value, Stop) and not isinstance(value, Absent):
        raise value.with_traceback(None)
    return value


def elements(run: Run) -> Iterator[Scope]:
    """In every load case; the library's materials last, when it is known which are read."""
    for item in run.program.items:
        for world in run.worlds if item.kind == "element" else ():
            run.work = MAX_WORK
            yield world[item.text]
    for world in run.worlds:
        known: list[Declared] = list(world.instances)
        yield from (world.instance(each) for each in known if each.span.in_library and LIBRARY + each.path in world)


def _validate(scope: Scope) -> None:
    for name, given in scope.fields.items():
        if not given.parts and given.node.op != "sibling":
            member = scope.kind.members[name]
            try:
                admit_samples(scope, member, given, admitted(scope, member, given))
            except Stop as stop:
                if stop.scope is None:
                    stop.scope, stop.name = scope, name
                raise
    for name in scope.plan.required:
        if name not in scope.fields:
            _settled(scope, name)
    walking.validate(scope)


def _premises(guard: Node) -> Iterator[Node]:
    if guard.op == "known":
        yield guard.args[0]
    elif guard.op == "and":
        yield from (premise for arg in guard.args for premise in _premises(arg))


def premises_of(nominal: Run) -> Premises:
    found = {}
    for scope in (scope for element in elements(nominal) for scope in family(element)):
        for name in scope.plan.checks:
            if isinstance(scope.get(name), Outcome) and isinstance(clause := scope.taken.get(name), Clause):
                values = [compile_array(value) for guard in clause.guards for value in _premises(guard)]
                found[scope.path_of(name), scope.world.case] = values
    return found


def _outcome(scope: Scope, name: str, premises: Premises) -> Any:
    """A check that has dropped out for want of a value has not been passed."""
    outcome = _settled(scope, name)
    try:
        for value in premises.get((scope.path_of(name), scope.world.case), ()) if outcome is None else ():
            value(scope)
    except Absent as stop:
        return stop.with_traceback(None)
    return outcome


def _judge(run: Run, requirements: Mapping[str, Test], premises: Premises, seen: Seen) -> None:
    for element in elements(run):
        scopes = list(family(element))
        for scope in scopes:
            _validate(scope)
        for scope in scopes:
            for name in scope.plan.checks:
                seen.note(scope.path_of(name), scope.world.case, _outcome(scope, name, premises))
    for name, test in requirements.items():
        for world in run.worlds:
            run.work = MAX_WORK
            try:
                seen.note(name, world.case, test(world))
            except Absent as stop:
                fault = Fault("no-value", f"`{name}` reads a value that does not exist: {why_absent(stop, None)}")
                fault.scope, fault.name = world, name
                raise fault from None
            except Stop as stop:
                if stop.scope is None:
                    stop.scope, stop.name = world, name
                raise


def _is_searched(scope: Scope, name: str) -> bool:
    source, own = source_of(scope, name)
    clause = source.taken.get(own)
    return isinstance(clause, Clause) and bool(clause.search)


def _complete(run: Run, seen: Seen) -> None:
    """A new design must be one that `check` accepts, so all its results are worked out."""
    for element in elements(run):
        for scope in family(element) if element.world is run.base else ():
            for name in scope.plan.results:
                if name not in scope.fields or applies(scope, name):
                    value = _settled(scope, name)
                    if name in scope.plan.sizes and not isinstance(value, Stop) and _is_searched(scope, name):
                        seen.sizes[scope.path_of(name)] = value, measure_of(scope.kind.members[name].type)
    for item in run.program.items:
        for world in run.worlds if item.kind == "let" else ():
            _settled(world, item.text)


def _obstacle(stop: Stop) -> Obstacle:
    if isinstance(stop, Unsized) and stop.scope is not None:
        path = stop.scope.path_of(stop.name)
        return Obstacle((path,), f"no {path} passes {stop.closest.check}", True)
    if isinstance(stop, Fault) and stop.scope is not None:
        key = stop.scope.path, stop.name, stop.code, stop.scope.world.case or ""
        return Obstacle(key, complaints.error(stop, Span("", 0, 0)).message)
    return Obstacle((), "A rule that it needs is in error.")


def examine(run: Run, requirements: Mapping[str, Test], premises: Premises, shown: Sequence[Formula]) -> Seen:
    """With held sizes, only what the checks and the limits of validity read is worked out."""
    seen = Seen()
    try:
        _judge(run, requirements, premises, seen)
        if run.design is run.base:
            _complete(run, seen)
    except Stop as stop:
        return Seen(obstacle=_obstacle(stop))
    for formula in shown:
        run.work = MAX_WORK
        try:
            seen.shown.append(formula(run.base))
        except Stop:
            seen.shown.append(None)
    return seen
