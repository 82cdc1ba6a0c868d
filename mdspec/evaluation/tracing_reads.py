"""What a formula reads, and under which conditions: the part of tracing that prints nothing."""

from __future__ import annotations

from abc import ABC, abstractmethod
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from mdspec.analysis.program import Clause, Node
from mdspec.analysis.types import LIBRARY, is_plain, measure_of
from mdspec.evaluation.compiling import above
from mdspec.evaluation.origins import plain, source_of
from mdspec.evaluation.scope import Frame, Scope
from mdspec.evaluation.stops import Absent, Stop
from mdspec.results.working import Formula, Operation, Symbol, Word
from mdspec.units.measure import Measure
from mdspec.units.numbers import show

if TYPE_CHECKING:
    from mdspec.evaluation.tracing import Tracer

_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
READS_NOTHING = frozenset(
    {"number", "constant", "given", "assumed", "used", "unsized", "known", "text", "declared", "sibling"}
)

Bound = dict[str, Formula]
"""What the running variables and a function's arguments stand for."""


class Reading(ABC):
    def __init__(self, tracer: Tracer, scope: Scope) -> None:
        self.tracer = tracer
        self.scope = scope
        self.reads: dict[str, None] = {}
        self.conditions: list[Formula] = []
        self._general = False
        """Whether this is the general term of a series, which has no numbers."""

    @abstractmethod
    def member(self, scope: Scope, name: str) -> Formula | None: ...

    @abstractmethod
    def formula(self, node: Node, frame: Frame, bound: Bound | None = None) -> Formula: ...

    def value(self, node: Node, frame: Frame) -> Any:
        return self.tracer.compiled(node)(frame)

    def _exists(self, node: Node, frame: Frame) -> bool:
        try:
            self.value(node, frame)
        except Absent:
            return False
        return True

    def _aside(self, node: Node, frame: Frame, bound: Bound) -> None:
        """Notes what a node reads, without printing it."""
        if node.op in READS_NOTHING:
            return
        kept = len(self.conditions)
        try:
            if node.op in ("and", "or"):
                self._aside(node.args[0], frame, bound)
                if self.value(node.args[0], frame) != (node.op == "or"):
                    self._aside(node.args[1], frame, bound)
            elif node.op in ("not", "compare"):
                for arg in node.args:
                    self._aside(arg, frame, bound)
            elif node.op == "member" and self._is_silent(*(place := self._owner(node, frame, bound))):
                place[0].outcome(place[1])
                self._follow(*place)
            else:
                self.formula(node, frame, bound)
        except Stop:
            pass
        finally:
            del self.conditions[kept:]

    @staticmethod
    def _is_silent(scope: Scope, name: str) -> bool:
        """A guard, or a rule's own flag, word, list or row that has no text: it gets no step."""
        member = scope.kind.members[name]
        return member.role == "guard" or (
            member.role == "step" and not member.description and not isinstance(member.type, Measure)
        )

    def _condition(self, node: Node, frame: Frame, bound: Bound, holds: bool) -> None:
        if node.op == "not":
            self._condition(node.args[0], frame, bound, not holds)
        elif node.op in ("and", "or"):
            first = self.value(node.args[0], frame)
            if first == holds:
                self._condition(node.args[0], frame, bound, holds)
            if first != (node.op == "or"):
                self._condition(node.args[1], frame, bound, holds)
        elif node.op == "compare" and node.data[1] is not None and not self._general:
            operands = tuple(self.formula(arg, frame, bound) for arg in node.args)
            condition = Operation(node.data[0] if holds else _OPPOSITES[node.data[0]], operands)
            self.conditions += [] if condition in self.conditions else [condition]
        else:
            self._aside(node, frame, bound)

    def _variable(self, node: Node, frame: Frame) -> Formula:
        value = None if self._general else plain(frame[node.data])
        return Symbol(node.data.partition("%")[0] or "x", "", "", value, measure_of(node.type))

    def _owner(self, node: Node, frame: Frame, bound: Bound) -> tuple[Scope, str]:
        if node.op == "global":
            return frame.world, node.data
        if node.op == "member":
            assert isinstance(frame, Scope)
            return above(frame, node.data[1]), node.data[0]
        if node.args[0].op not in ("member", "global", "local", "scope", "part"):
            self._aside(node.args[0], frame, bound)
        elif node.args[0].op == "member":
            self._follow(*self._owner(node.args[0], frame, bound))
        return self.value(node.args[0], frame), node.data

    def _follow(self, scope: Scope, name: str) -> None:
        """A member that is not printed lends what it reads to its reader."""
        if name in scope.pins:
            return
        followed = self.tracer.followed
        # What a pattern shares reads the same members in each of its declarations; most often it reads none.
        if (id(scope.shared), name) in self.tracer.reads_nothing:
            return
        if (scope, name) not in followed:
            trace = type(self)(self.tracer, scope)
            followed[scope, name] = trace.reads
            trace.note(*source_of(scope, name))
            if not trace.reads and name in scope.shared:
                self.tracer.reads_nothing.add((id(scope.shared), name))
        self.reads.update(followed[scope, name])

    def note(self, scope: Scope, name: str) -> None:
        """Notes what a member reads."""
        taken = scope.taken.get(name)
        if isinstance(taken, Clause) and taken.formula is not None and taken.role in ("step", "guard"):
            for node in (*taken.guards, taken.formula):
                self._aside(node, scope, {})
        else:
            with suppress(Stop):
                self.member(scope, name)

    def _named(self, node: Node, frame: Frame, bound: Bound) -> Formula:
        scope, name = self._owner(node, frame, bound)
        value = scope[name]
        member = None if scope is scope.world else scope.kind.members[name]
        if member and isinstance(member.type, Measure) and member.role != "each" and not scope.exposed:
            return self._symbol(scope, name, value, node)
        type_ = member.type if member else node.type
        if member is None and name.startswith(LIBRARY) and isinstance(value, list):
            return Word(scope.run.definition(name).title or scope.path_of(name))
        if not is_plain(type_) or (member and self._is_silent(scope, name)):
            self._follow(scope, name)
            if member and measure_of(type_):
                return Symbol(member.symbol or name, "", "", None if self._general else plain(value), measure_of(type_))
            return Word(show(plain(value), None) or scope.path_of(name).rpartition(".")[2])
        if member and member.role == "each":
            self._follow(scope, name)
            return Symbol(name, "", "", plain(value), measure_of(type_))
        if name in scope.exposed and scope.owner is not None:
            outer = (
                scope.owner.taken.get(scope.exposed[name])
                if not isinstance(scope.owner.outcome(scope.exposed[name]), Stop)
                else None
            )
            if isinstance(outer, Clause) and outer.role == "alias" and outer.detail == (scope.member, name):
                return self._symbol(scope.owner, scope.exposed[name], value, node)
        return self._symbol(scope, name, value, node)

    def _symbol(self, scope: Scope, name: str, value: Any, node: Node) -> Symbol:
        member = None if scope is scope.world else scope.kind.members[name]
        path = scope.path_of(name)
        if scope.base is None and scope.world is self.tracer.world:
            self.tracer.places.setdefault(path, (scope, name))
            self.reads[path] = None
        else:
            path = ""
        near: Scope | None = self.scope
        while near is not None and near.path != scope.path:
            near = near.owner
        owner = "" if near is not None or member is None else str(plain(scope)).rpartition(".")[2]
        if self._general and node.op == "attribute" and node.args[0].op == "local":
            owner = "j" if member and member.symbol.endswith("_i") else "i"
        symbol = (member.symbol or name) if member else scope.path_of(name)
        return Symbol(
            symbol,
            owner,
            path,
            None if self._general else plain(value),
            measure_of(member.type if member else node.type),
        )
