"""Compiles a kind's members: which definition applies, what was given, parts and inner elements."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from mdspec.analysis.program import GIVABLE, Clause, Declared, Given, Inner, Kind, Member
from mdspec.analysis.types import ABSOLUTE, ListOf, Text, measure_of, option_for
from mdspec.diagnostics import Problem, listing, nearest
from mdspec.evaluation.compiling import compile_node
from mdspec.evaluation.judging import compile_test
from mdspec.evaluation.scope import Formula, Frame, Scope
from mdspec.evaluation.stops import Absent, Fault, Reported, Stop, absent
from mdspec.units.numbers import close, show

if TYPE_CHECKING:
    from mdspec.evaluation.world import Run


class Plan(dict[str, Formula]):
    """A kind's members by name, each compiled when it is first needed."""

    def __init__(self, kind: Kind) -> None:
        self.kind = kind
        members = kind.members.values()

        def named(*roles: str) -> list[str]:
            return [member.name for member in members if member.role in roles]

        self.valids, self.checks, self.messages = named("valid"), named("check"), named("warn", "note")
        self.parts, self.inners = named("parts"), named("inner")
        self.public = [member for member in members if member.public]
        self.results = [
            m.name
            for m in self.public
            if m.role != "input" or any(c.role in ("derive", "size", "let") for c in m.clauses)
        ]
        self.required = [
            m.name
            for m in members
            if not m.optional and any(c.role == "input" and c.formula is None for c in m.clauses)
        ]
        self.sizes = [m.name for m in members if m.role == "size" or any(c.role == "size" for c in m.clauses)]
        self.searched = [m.name for m in members if any(c.search for c in m.clauses)]
        self.words = [m.name for m in members if m.role == "let" and isinstance(m.type, Text)]
        self.defaults = {m.name for m in members if any(c.role == "input" and c.formula for c in m.clauses)}
        self.order = {name: index for index, name in enumerate(kind.members)}
        self._guards: dict[str, list[list[Formula]]] = {}
        self._readers: dict[str, list[str]] = {}
        self._dependents: dict[tuple[tuple[str, ...], bool], frozenset[str]] = {}

    def __missing__(self, name: str) -> Formula:
        formula = self[name] = _compile_member(self.kind.members[name])
        return formula

    def guards(self, name: str) -> list[list[Formula]]:
        if name not in self._guards:
            self._guards[name] = [list(map(compile_node, clause.guards)) for clause in self.kind.members[name].clauses]
        return self._guards[name]

    def dependents(self, names: tuple[str, ...], sizing: bool) -> frozenset[str]:
        """The members that may change with these. In sizing, earlier sizes stay and later ones are chosen anew."""
        if (names, sizing) not in self._dependents:
            if not self._readers:
                for member in self.kind.members.values():
                    for read in member.reads:
                        self._readers.setdefault(read, []).append(member.name)
            turn = self.searched.index(names[0]) if sizing else 0
            found, settled = {*names, *(self.searched[turn:] if sizing else ())}, set(self.searched[:turn])
            waiting = list(found)
            while waiting:
                fresh = set(self._readers.get(waiting.pop(), ())) - found - settled
                found |= fresh
                waiting += fresh
            self._dependents[names, sizing] = frozenset(found)
        return self._dependents[names, sizing]


def plan_of(run: Run, key: str) -> Plan:
    try:
        return _plan(run.program.definitions.kind(key))
    except Problem:
        raise Reported from None


def _plan(kind: Kind) -> Plan:
    if kind.compiled is None:
        kind.compiled = Plan(kind)
    plan: Plan = kind.compiled
    return plan


def _compile_member(member: Member) -> Formula:
    name, givable = member.name, member.givable and member.role != "parts"
    clauses = [
        (clause, [compile_node(guard) for guard in clause.guards], _body(member, clause)) for clause in member.clauses
    ]
    # The `when` of a derived value says where its formula holds. A given value needs no formula.
    derived = any(c.role in ("derive", "size") for c in member.clauses)
    always_given = all(c.role in GIVABLE for c in member.clauses) and (
        derived or any(not c.guards for c in member.clauses)
    )
    off = None if member.role in ("check", "valid", "warn", "note") else False if member.role == "guard" else Absent

    only, tests, formula = clauses[0]

    def unconditional(scope: Scope) -> Any:
        scope.taken[name] = only
        return formula(scope)

    if not givable and not tests:
        return unconditional

    def compute(scope: Scope) -> Any:
        given = scope.fields.get(name) if givable else None
        if given is not None and (given.drawn or (given.soft and not is_given(scope, name))):
            given = None
        if given is not None and always_given:
            return take(scope, member, given)
        for clause, guards, body in clauses:
            try:
                for guard in guards:
                    if not guard(scope):
                        break
                else:
                    guards = []
            except Absent:
                if given is None or clause.role not in GIVABLE:
                    raise
                guards = []
            if guards:
                continue
            if given is not None and clause.role in GIVABLE:
                return take(scope, member, given)
            scope.taken[name] = clause
            return body(scope)
        if given is not None and derived:
            return take(scope, member, given)
        return absent("", scope, name) if off is Absent else off

    return compute


def applies(scope: Scope, name: str) -> bool:
    """Whether any definition's `when` holds. If none does, a given value counts as used only when it is read."""
    for guards in scope.plan.guards(name):
        with suppress(Stop):
            if all(guard(scope) for guard in guards):
                return True
    return False


def written(scope: Scope, name: str, given: Given) -> Any:
    if not given.soft:
        return scope.world.written(given)
    given.compiled = given.compiled or compile_node(given.node)
    return given.compiled(scope.hosts.get(name, scope.host))


def is_given(scope: Scope, name: str) -> bool:
    given = scope.fields.get(name)
    if given is None or given.drawn:
        return False
    if given.soft and not given.parts:
        try:
            written(scope, name, given)
        except Absent:
            return False
    return True


def take(scope: Scope, member: Member, given: Given) -> Any:
    scope.taken[member.name] = given
    scope.run.used.add(given)
    return admitted(scope, member, given)


def admitted(scope: Scope, member: Member, given: Given) -> Any:
    """A given value, if its type allows it."""
    value = written(scope, member.name, given)
    if isinstance(value, list):
        return [admit(scope, member, given, item) for item in value]
    return admit(scope, member, given, value)


def admit(scope: Scope, member: Member, given: Given, value: Any) -> Any:
    type_, demand, hint = member.type, "", ""
    if type(value) is float:
        measure = measure_of(type_)
        kind = measure.kind if measure else ""
        if member.bound and (value < 0 or (value == 0 and member.bound == "positive")):
            demand = "be greater than zero" if member.bound == "positive" else "not be negative"
        elif math.isinf(value):
            demand = "" if given.soft else "be finite"
        elif kind == "count":
            if close(value, round(value)):
                return float(round(value))
            demand = "be a whole number"
        elif kind == ABSOLUTE and value < 0:
            demand = "not be below absolute zero"
    elif type(value) is str:
        type_ = type_.item if isinstance(type_, ListOf) else type_
        if isinstance(type_, Text) and type_.options:
            if option := option_for(value, type_.options):
                return option
            demand, hint = (
                f"be {listing(type_.options)}",
                "".join(f"Did you mean `{word}`?" for word in nearest(value, type_.options)),
            )
    if not demand:
        return value
    name = scope.path_of(member.name).rpartition(".")[2]
    fault = Fault(
        "out-of-range",
        f"`{name}` must {demand}, but it is {show(value, measure_of(member.type), scope.run.system)}",
        hint,
    )
    fault.scope, fault.name = scope, member.name
    raise fault


def _body(member: Member, clause: Clause) -> Formula:
    """Of a member's definitions, most are never taken, so one with a `when` is compiled when it first is."""
    if not clause.guards:
        return _compile_body(member, clause)
    compiled: list[Formula] = []

    def body(scope: Scope) -> Any:
        if not compiled:
            compiled.append(_compile_body(member, clause))
        return compiled[0](scope)

    return body


def _compile_body(member: Member, clause: Clause) -> Formula:
    role, name = clause.role, member.name
    if role == "parts":
        return _parts(member, clause)
    if role == "inner":
        return _inner(name, clause.detail)
    if role in ("valid", "warn", "note"):
        return _message(clause)
    if clause.formula is None:
        return lambda scope: absent("", scope, name) if member.optional else _missing(scope, member)
    if role == "check":
        return compile_test(clause.formula)
    formula = compile_node(clause.formula)
    if role == "size":
        from mdspec.evaluation.sizing import compile_size

        formula = compile_size(member, clause, formula)
    if role not in GIVABLE:
        return formula

    def unless_given(scope: Scope) -> Any:
        try:
            return formula(scope)
        except Absent as cause:
            return absent("", scope, name, cause.with_traceback(None))

    return unless_given


def _missing(scope: Scope, member: Member) -> None:
    name = scope.path_of(member.name).rpartition(".")[2]
    raise Fault(
        "missing-field", f"`{name}` is needed", f"`{name}`: {member.description}." if member.description else ""
    )


def _message(clause: Clause) -> Formula:
    assert clause.message
    text = compile_node(clause.message)
    if clause.formula is None:
        return text
    test = compile_node(clause.formula)
    code = "field-combination" if clause.formula.op == "how_many" else "invalid"

    def validate(scope: Scope) -> bool:
        if not test(scope):
            raise Fault(code, text(scope))
        return True

    return validate


def _parts(member: Member, clause: Clause) -> Formula:
    name, items = member.name, clause.formula and compile_node(clause.formula)

    def part(scope: Scope, declared: Declared, fields: Mapping[str, Given], host: Frame, place: int) -> Scope:
        path = f"{scope.path_of(name).rpartition('.')[0]}.{declared.name}"
        made = Scope(_plan(scope.kind.parts[name]), declared, fields, host, path)
        made.parent = made.owner = scope
        made.member, made.place = name, place if clause.detail else None
        return made

    def generate(scope: Scope) -> list[Scope]:
        assert items
        kind, made = scope.kind.parts[name], []
        variable = next(key for key, value in kind.members.items() if value.role == "each")
        for place, item in enumerate(items(scope)):
            scope.run.spend(20)
            label = f"{name}_{place + 1}"
            made.append(part(scope, Declared(kind.key, label, label, "", scope.declared.span), {}, scope.world, place))
            made[-1].generated, made[-1][variable] = True, item
        return made

    def as_written(scope: Scope) -> Any:
        given = scope.fields.get(name)
        if given is None:
            return [] if clause.detail else absent("", scope, name)
        scope.run.used.add(given)
        host = scope.hosts.get(name, scope.host)
        made = [
            part(scope, declared, scope.world.fields_of(declared), host, place)
            for place, declared in enumerate(given.parts)
        ]
        return made if clause.detail else made[0]

    return generate if items else as_written


def _inner(name: str, inner: Inner) -> Formula:
    start, declared = inner.start and compile_node(inner.start), inner.declared

    def make(scope: Scope) -> Scope:
        scope.run.spend(100)
        fields, hosts = dict(declared.fields), {}
        sources: list[tuple[Scope, Mapping[str, str]]] = [(scope, inner.exposed)]
        first: Scope | None = start(scope) if start else None
        if first is not None:
            sources.insert(0, (first, {field: field for field in first.fields}))
        for source, names in sources:
            for own, outer in names.items():
                if outer in source.fields and (not source.fields[outer].soft or is_given(source, outer)):
                    fields[own], hosts[own] = source.fields[outer], source.hosts.get(outer, source.host)
        made = Scope(
            first.plan if first else plan_of(scope.run, declared.kind), declared, fields, scope, f"{scope.path}.{name}"
        )
        made.owner, made.member, made.hosts, made.exposed = scope, name, hosts, inner.exposed
        if scope.pins:
            made.pins = {own: scope.pins[outer] for own, outer in inner.exposed.items() if outer in scope.pins}
            made.update(made.pins)
        return made

    return make
