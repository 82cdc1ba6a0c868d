"""Where values live: an element in one load case, and trial copies of it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from mdspec.analysis.program import Clause, Declared, Given, Kind
from mdspec.evaluation.stops import Fault, Stop, absent
from mdspec.results.record import Mark, Rejection

if TYPE_CHECKING:
    from mdspec.evaluation.members import Plan
    from mdspec.evaluation.world import Run, World

Formula = Callable[[Any], Any]
"""A compiled node. It takes the `Frame` that it is evaluated in."""

SIZING, PROBE, PROBE_OF_SIZE = range(3)
"""What a trial is for. A probe holds the other sizes; when it varies a size, those that formulas give follow it."""

_BUSY = Stop()
_NOTHING: Mapping[str, Any] = {}


class Frame(dict[str, Any]):
    """The values known so far, by name. A function's frame holds only its arguments."""

    __slots__ = ("run", "world")
    run: Run
    world: World

    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__
    __ne__ = object.__ne__

    def __bool__(self) -> bool:
        return True


class Scope(Frame):
    """An element, a part or an inner element. `scope[name]` gives a member's value, or raises its `Stop`."""

    __slots__ = ("__dict__", "declared", "fields", "host", "kind", "marks", "path", "plan", "stops", "taken")

    parent: Scope | None = None
    """Of a part: the scope whose values it reads as its own."""
    owner: Scope | None = None
    """Of a part or an inner element: what holds it, under `member`, at `place` if that is a list."""
    member = ""
    place: int | None = None
    hosts: Mapping[str, Frame] = _NOTHING
    """Where a field that was passed through is evaluated, if not in `host`."""
    exposed: Mapping[str, str] = _NOTHING
    generated = False
    base: Scope | None = None
    """Of a trial: the scope that it is a copy of, with `pins` in place and the `dirty` members worked out anew."""
    pins: Mapping[str, Any] = _NOTHING
    dirty: frozenset[str] = frozenset()
    purpose = SIZING
    callers: tuple[str, ...] = ()
    twins: dict[World, Scope | None] | None = None
    settled: frozenset[str] = frozenset()
    """Members that its pattern has dealt with; see patterns.py."""
    shared: Mapping[str, Any] = _NOTHING
    """The values that it has from its pattern."""
    read_by_others: frozenset[str] | None = None
    rejected: Mapping[str, tuple[Rejection, ...]] = _NOTHING
    tried: Mapping[str, Any] = _NOTHING
    """The pins that this trial adds to those of its base."""

    def __init__(self, plan: Plan, declared: Declared, fields: Mapping[str, Given], host: Frame, path: str) -> None:
        self.run, self.world = host.run, host.world
        self.plan = plan
        self.kind: Kind = plan.kind
        self.declared = declared
        self.fields = fields
        self.host = host
        self.path = path
        self.stops: dict[str, Stop] = {}
        self.taken: dict[str, Clause | Given] = {}
        self.marks: dict[str, tuple[Mark, ...]] = {}

    def __repr__(self) -> str:
        return self.declared.name

    def __missing__(self, name: str) -> Any:
        value = self.outcome(name)
        if isinstance(value, Stop):
            raise value.with_traceback(None)
        return value

    def outcome(self, name: str) -> Any:
        """The value or its `Stop`."""
        if name in self:
            return self[name]
        stops = self.stops
        if name in stops:
            return self.run.cycle(self, name) if stops[name] is _BUSY else stops[name]
        if self.base is not None and name not in self.dirty:
            value = self.base.outcome(name)
        elif name in self.callers:
            value = absent("it is what is being sought")
        else:
            stack = self.run.stack
            stops[name] = _BUSY
            stack.append((self, name))
            try:
                value = self.plan[name](self)
            except Stop as stop:
                value = stop.with_traceback(None)
                if stop.scope is None:
                    stop.scope, stop.name = self, name
                    if isinstance(stop, Fault) and isinstance(taken := self.taken.get(name), Clause):
                        stop.clause = taken
            finally:
                stack.pop()
                del stops[name]
        if isinstance(value, Stop):
            stops[name] = value
        else:
            self[name] = value
        return value

    def mark(self, name: str, mark: Mark) -> None:
        if mark not in self.marks.get(name, ()):
            self.marks[name] = (*self.marks.get(name, ()), mark)

    def path_of(self, name: str) -> str:
        """As users know it: what is exposed belongs to the outer element."""
        if name in self.exposed and self.owner is not None:
            return self.owner.path_of(self.exposed[name])
        return f"{self.path}.{name.rpartition(':')[2]}"

    # Trials

    def trial(self, pins: Mapping[str, Any], purpose: int) -> Scope:
        run = self.run
        run.spend(20)
        trial = Scope(self.plan, self.declared, self.fields, self.host, self.path)
        trial.__dict__.update(self.__dict__)
        trial.base, trial.purpose, trial.twins = self, purpose, None
        trial.dirty = self.plan.dependents(tuple(pins), purpose == SIZING)
        if purpose != SIZING and run.stack and run.stack[-1][0] is self:
            trial.callers = (*self.callers, run.stack[-1][1])
        trial.update(self)
        for name in trial.dirty.intersection(self):
            del trial[name]
        trial.pins = {**self.pins, **pins} if self.pins else pins
        trial.update(trial.pins)
        trial.tried = pins
        return trial

    def within(self, trial: Scope) -> bool:
        """Whether this exists only because of that trial, in any load case."""
        scope: Frame | None = self
        while isinstance(scope, Scope) and scope is not scope.world:
            if scope is trial or (scope.twins is not None and scope.twins is trial.twins):
                return True
            scope = scope.base or scope.owner or scope.host
        return False

    def child(self, member: str, place: int | None) -> Scope | None:
        found = self.outcome(member)
        if place is not None and isinstance(found, list):
            found = found[place] if place < len(found) else None
        return found if isinstance(found, Scope) else None

    def twin(self, world: World) -> Scope | None:
        """The same element, with the same trial values, in another load case."""
        if self.world is world:
            return self
        if self.twins is None:
            self.twins = {self.world: self}
        if world not in self.twins:
            if self.base is not None:
                base = self.base.twin(world)
                twin = base and base.trial(self.tried, self.purpose)
                if twin:
                    twin.twins, twin.callers = self.twins, self.callers
            elif self.owner is not None:
                owner = self.owner.twin(world)
                twin = owner and owner.child(self.member, self.place)
            else:
                twin = world.instance(self.declared) if self.host is self.world else None
            self.twins[world] = twin
        return self.twins[world]

    def holder(self, searched: bool) -> Scope | None:
        """The scope from which this one takes a size, if it is not to work it out itself."""
        scope, route = self, []
        while scope.base is None and scope.owner is not None:
            route.append((scope.member, scope.place))
            scope = scope.owner
        if scope.base is not None and (scope.purpose == PROBE or (searched and scope.purpose == PROBE_OF_SIZE)):
            held: Scope | None = scope.base
            for step in reversed(route):
                held = held and held.child(*step)
            if held:
                return held
        return None if self.world is self.run.design else self.twin(self.run.design)
