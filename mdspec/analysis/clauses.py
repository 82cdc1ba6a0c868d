"""Checks each definition of one member of a kind."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mdspec.analysis import attributes
from mdspec.analysis.expressions import Checker
from mdspec.analysis.fields import fill
from mdspec.analysis.gathering import Entry
from mdspec.analysis.mismatch import does_not_fit
from mdspec.analysis.program import GIVABLE, Clause, Declared, Inner, Member, Node
from mdspec.analysis.typenames import Stated, with_unit
from mdspec.analysis.types import ANY, FLAG, TEXT, ZERO, ListOf, Reference, Type, describe, settled, unify
from mdspec.diagnostics import Problem, listing, problem
from mdspec.sources import Span
from mdspec.syntax import rules, tree

if TYPE_CHECKING:
    from mdspec.analysis.kinds import KindBuilder

_AMOUNTS = {
    "one": (1, 1),
    "two": (2, 2),
    "three": (3, 3),
    "at most one": (0, 1),
    "at most two": (0, 2),
    "at least one": (1, 999),
    "at least two": (2, 999),
    "all or none": (-1, -1),
}


def role_of(rule: rules.Rule) -> str:
    if isinstance(rule, rules.Member | rules.Message):
        return rule.role
    roles = {rules.Check: "check", rules.Give: "valid", rules.When: "guard", rules.Part: "parts", rules.Inner: "inner"}
    return roles.get(type(rule), "each")


class Draft:
    """A member's statements, and what is known of it so far."""

    def __init__(self, name: str, role: str, span: Span) -> None:
        self.name = name
        self.role = role
        self.span = span
        self.entries: list[Entry] = []
        self.aliases: list[tuple[Entry, str, str]] = []
        """The `expose`, the inner element, and the name in it."""
        self.exposed: dict[str, str] = {}
        self.symbols: list[tree.Name] = []
        self.symbol = ""
        self.description = ""
        self.givable = False
        self.typed_by: Entry | None = None
        self.shown: tree.Name | None = None
        self.stated: Stated | None = None
        self.type: Type | None = None
        self.member: Member | None = None
        self.checking = False
        self.failed = False

    def take(self, entry: Entry, replaced: Entry | None) -> None:
        self.entries.append(entry)
        self.givable |= role_of(entry.rule) in GIVABLE
        if self.role in ("step", "let") and role_of(entry.rule) in (*GIVABLE, "let"):
            self.role = role_of(entry.rule)
        for source in filter(None, (entry, replaced)):
            rule = source.rule
            self.description = self.description or getattr(rule, "description", "") or getattr(rule, "title", "")
            if isinstance(rule, rules.Member):
                self.symbols += [rule.symbol] if rule.symbol else []
                self.symbol = self.symbol or (rule.symbol.text if rule.symbol else "")
                self.typed_by = self.typed_by or (source if rule.type else None)
                self.shown = self.shown or rule.shown


def guards_of(checker: Checker, entry: Entry) -> tuple[Node, ...]:
    checker.reads += entry.guards
    guards = [Node("member", FLAG, (), (name, 0)) for name in entry.guards]
    if own := getattr(entry.rule, "guard", None):
        guards.append(checker.expect(own, FLAG, "The test after `when`"))
    return tuple(guards)


def check_member(kind: KindBuilder, draft: Draft) -> Member:
    stated = kind.stated(draft)
    found: list[Clause] = []
    reads: list[str] = []
    for entry, inner, own in draft.aliases:
        found.append(_alias(kind, draft, entry, inner, own))
        reads += [*entry.guards, inner]
    faulty = False
    for entry in draft.entries:
        checker = Checker(entry.names, kind)
        try:
            clause = _clause(checker, draft, entry, stated)
            guards = guards_of(checker, entry)
        except Problem as fault:
            kind.fail(fault)
            faulty = True
            continue
        blame = tuple(dict.fromkeys(name.lstrip("?") for name in checker.reads if name[0] != "#"))
        found.append(clause._replace(guards=guards, source=entry.source, blame=blame))
        reads += checker.reads
    if faulty:
        raise Problem
    type_ = stated.type if stated else settled(draft.type or ANY)
    return Member(
        draft.name,
        draft.role,
        type_,
        tuple(found),
        draft.span,
        draft.symbol,
        draft.description,
        draft.givable,
        bool(stated and stated.optional),
        stated.bound if stated else "",
        tuple(dict.fromkeys([*reads, *draft.exposed.values()])),
    )


def _alias(kind: KindBuilder, draft: Draft, entry: Entry, inner: str, own: str) -> Clause:
    type_ = kind.names.shape(kind.inner_kind(inner)).type_of(own, entry.rule.span)
    so_far = kind.stated(draft)
    both = unify(so_far.type if so_far else draft.type or ANY, type_)
    if both is None:
        raise problem(
            "dimension", f"`{draft.name}` is {describe(type_)} in `{inner}`, and something else here.", draft.span
        )
    draft.type = both
    holder = Node("member", Reference((kind.inner_kind(inner),)), (), (inner, 0))
    guards = (*(Node("member", FLAG, (), (name, 0)) for name in entry.guards), Node("known", FLAG, (holder,)))
    return Clause("alias", guards, Node("attribute", type_, (holder,), own), entry.rule.span, detail=(inner, own))


def _clause(checker: Checker, draft: Draft, entry: Entry, stated: Stated | None) -> Clause:
    rule, role = entry.rule, role_of(entry.rule)
    if isinstance(rule, rules.Member):
        return Clause(role, (), _formula(checker, draft, rule, stated), rule.span, rule.description, search=rule.search)
    if isinstance(rule, rules.Check | rules.When):
        test = checker.expect(rule.test, FLAG, "A check" if role == "check" else "The test after `when`")
        return Clause(role, (), test, rule.span, getattr(rule, "description", ""))
    if isinstance(rule, rules.Message):
        tested = checker.expect(rule.test, FLAG, "The test of `valid`") if rule.test else None
        if rule.guard:
            checker.check(rule.guard)  # Its names come before the message's, as places to blame.
        return Clause(role, (), tested, rule.span, rule.text.text, message=checker.message(rule.text))
    if isinstance(rule, rules.Give):
        return _give(checker, rule)
    if isinstance(rule, rules.Inner):
        return _inner(checker, draft, rule)
    kind = checker.kind
    assert kind
    if isinstance(rule, rules.Part):
        each = next((inner for inner in rule.rules if isinstance(inner, rules.Each)), None)
        if each and not rule.repeats:
            raise problem("wrong-rule", "`each` belongs in `parts`, not in a single `part`.", each.span)
        return Clause(
            role, (), checker.items(each.items)[0] if each else None, rule.span, rule.title, detail=rule.repeats
        )
    assert isinstance(rule, rules.Each)
    if kind.parent is None or rule not in kind.syntax.rules:
        raise problem("wrong-rule", "`each` belongs directly in `parts`.", rule.span)
    draft.type = Checker(entry.names, kind.parent).items(rule.items)[1]
    return Clause(role, (), None, rule.span)


def _formula(checker: Checker, draft: Draft, rule: rules.Member, stated: Stated | None) -> Node | None:
    name, checker.in_size = rule.name, rule.role == "size"
    if rule.role == "output":
        raise problem("wrong-rule", "Only a kernel has an `output`. A result is a `let`.", rule.span)
    if rule.role in GIVABLE and not stated and not draft.aliases:
        raise problem(
            "wrong-rule",
            f"`{name.text}` can be given, so it needs a type.",
            name.span,
            f"Write `{name.text}: length`, say.",
        )
    if rule.search and rule.role != "size":
        raise problem("wrong-rule", "Only a `size` is chosen `from` a list.", rule.span)
    if rule.formula is None:
        if rule.role != "input":
            raise problem("wrong-rule", f"`{name.text}` needs a formula.", name.span)
        return None
    if stated or draft.aliases:
        wanted = stated.type if stated else draft.type or ANY
        return checker.expect(rule.formula, ListOf(wanted) if rule.search else wanted, f"`{name.text}`")
    node = checker.check(
        rule.formula,
        None if draft.type in (ANY, ZERO) or not isinstance(rule.formula, tree.Name | tree.Quantity) else draft.type,
    )
    both = unify(draft.type or ANY, node.type)
    if both is None:
        raise does_not_fit(
            f"As in its first definition, `{name.text}`", node.type, draft.type or ANY, rule.formula, checker.is_name
        )
    draft.type = with_unit(both, draft.shown)
    return node


def _give(checker: Checker, rule: rules.Give) -> Clause:
    words = [word.text for word in rule.words]
    split = words.index("of") if "of" in words else 0
    amount = " ".join(words[:split]).lower()
    if amount not in _AMOUNTS or len(words) < split + 3:
        hint = f"The form is `give one of a, b`; also {listing(list(_AMOUNTS)[1:])}."
        raise problem("wrong-rule", "This does not say how many of which fields to give.", rule.span, hint)
    tests = [
        checker.check(tree.Call(tree.Name("given", word.span), (word,), (), word.span))
        for word in rule.words[split + 1 :]
    ]
    names = [test.data for test in tests]
    text = f"Give {amount} of {listing(names, 'and')}"
    message = Node("text", TEXT, (), ((text,), False))
    return Clause("valid", (), Node("how_many", FLAG, tuple(tests), _AMOUNTS[amount]), rule.span, text, message=message)


def _inner(checker: Checker, draft: Draft, rule: rules.Inner) -> Clause:
    kind = checker.kind
    assert kind
    if not isinstance(draft.type, Reference):
        raise Problem
    declared = Declared(draft.type.kinds[0], rule.name.text, rule.name.text, rule.title, rule.name.span)
    if not fill(checker, declared, rule.block, complete=False):
        raise Problem
    start = None
    if rule.start:
        start = checker.expect(rule.start, draft.type, "What it starts from")
        if place := attributes.own_member(checker, rule.start):
            place[0].templates.add(place[1])
    return Clause("inner", (), None, rule.span, rule.title, detail=Inner(declared, start, draft.exposed))
