"""Checks the rules of a kind. Members are checked as their types are asked for, so their order does not matter."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING

from mdspec.analysis import clauses
from mdspec.analysis.clauses import Draft
from mdspec.analysis.expressions import CONSTANTS, FLAGS
from mdspec.analysis.gathering import Entry, Gathered
from mdspec.analysis.program import CHECK, GIVABLE, Kind, Member
from mdspec.analysis.typenames import Stated, stated_type, with_unit
from mdspec.analysis.types import ANY, FLAG, TEXT, ListOf, Named, Reference, Text, Type, bare, describe, settled, unify
from mdspec.diagnostics import Label, Problem, problem, unknown
from mdspec.sources import Span
from mdspec.syntax import rules, tree

if TYPE_CHECKING:
    from mdspec.analysis.namespace import Namespace


class KindBuilder:
    def __init__(
        self, key: str, syntax: rules.Element | rules.Part, names: Namespace, parent: KindBuilder | None = None
    ) -> None:
        self.key = key
        self.syntax = syntax
        self.names = names
        self.parent = parent
        self.drafts: dict[str, Draft] = {}
        self.symbols: dict[str, str] = {}
        self.parts: dict[str, KindBuilder] = {}
        self.extends: tuple[str, ...] = ()
        self.entries: list[Entry] = []
        self.outer_reads: list[str] = []
        """Of a part: the members of its parent that it reads."""
        self.templates: set[str] = set()
        self.collected = False
        self.failed = False

    # What other formulas ask

    def has(self, name: str) -> bool:
        return name in self.drafts

    def role_of(self, name: str) -> str:
        return self.drafts[name].role

    def is_givable(self, name: str) -> bool:
        return self.drafts[name].givable

    def symbol_of(self, name: str) -> str:
        return self.drafts[name].symbol

    def description_of(self, name: str) -> str:
        return self.drafts[name].description

    def member_names(self) -> list[str]:
        return list(self.drafts)

    def locate(self, word: str) -> tuple[KindBuilder, str] | None:
        """The kind, this one or one around it, that has a value of this name or symbol."""
        name = word if word in self.drafts else self.symbols.get(word)
        return (self, name) if name else self.parent.locate(word) if self.parent else None

    def visible_names(self) -> list[str]:
        own = [name for name in self.drafts if name.isidentifier()]
        return [*own, *self.symbols, *(self.parent.visible_names() if self.parent else ())]

    def part_named(self, word: str) -> str | None:
        return self.parts[word].key if word in self.parts else self.parent.part_named(word) if self.parent else None

    def holds_text(self, name: str) -> bool:
        draft = self.drafts[name]
        stated = self.stated(draft)
        return isinstance(stated.type if stated else draft.type, Text)

    def holds_table(self, name: str, only_if_stated: bool) -> bool:
        draft = self.drafts[name]
        stated = self.stated(draft)
        type_ = stated.type if stated else draft.type if only_if_stated else self.type_of(name, draft.span)
        return isinstance(type_, Named) and type_.category == "table"

    def stated(self, draft: Draft) -> Stated | None:
        if draft.stated is None and draft.typed_by:
            assert isinstance(draft.typed_by.rule, rules.Member) and draft.typed_by.rule.type
            stated = stated_type(draft.typed_by.rule.type, draft.typed_by.names, self)
            draft.stated = stated._replace(type=with_unit(stated.type, draft.shown))
        return draft.stated

    def type_of(self, name: str, asked_at: Span) -> Type:
        draft = self.drafts[name]
        if stated := self.stated(draft):
            return stated.type
        if draft.type is None and draft.aliases:
            inner, own = draft.aliases[0][1:]
            draft.type = self.names.shape(self.inner_kind(inner)).type_of(own, asked_at)
        if draft.type is None or (draft.checking and draft.type == ANY):
            if draft.checking:
                hint = f"If it does so only in branches that exclude each other, state its type: `{name}: length`."
                raise problem(
                    "cycle", f"`{name}` depends on itself.", asked_at, hint, (Label(draft.span, "defined here"),)
                )
            self.member(name)
        if draft.type is None:
            raise Problem
        return settled(draft.type)

    def inner_kind(self, name: str) -> str:
        type_ = self.drafts[name].type
        assert isinstance(type_, Reference)
        return type_.kinds[0]

    # Collecting the statements

    def collect(self) -> None:
        gathered = Gathered(self.key).gather(self.syntax.rules, self.names)
        self.entries, self.extends = gathered.entries, tuple(gathered.extends)
        for entry in self.entries:
            if entry.name:
                self._guarded(self._add, entry, gathered.replaced.get(entry.name))
        for draft in list(self.drafts.values()):
            self._guarded(self._add_symbols, draft)
        for entry in self.entries:
            if isinstance(entry.rule, rules.Expose):
                self._guarded(self._expose, entry)
        for part in self.parts.values():
            part.collect()
        self.collected = True

    def _guarded(self, action: object, *arguments: object) -> None:
        assert callable(action)
        try:
            action(*arguments)
        except Problem as fault:
            self.fail(fault)

    def fail(self, fault: Problem) -> None:
        self.names.report(fault)
        kind: KindBuilder | None = self
        while kind:
            kind.failed, kind = True, kind.parent

    def _add(self, entry: Entry, replaced: Entry | None) -> None:
        rule, name = entry.rule, entry.name
        span = getattr(rule, "name", rule).span
        draft = self.drafts.setdefault(name, Draft(name, clauses.role_of(rule), span))
        if draft.entries and not (
            isinstance(rule, rules.Member | rules.Check | rules.Inner) and type(rule) is type(draft.entries[0].rule)
        ):
            raise problem("duplicate", f"`{name}` is defined twice.", span, labels=(Label(draft.span, "first here"),))
        if any(not e.guards and not getattr(e.rule, "guard", None) for e in draft.entries):
            message = f"`{name.removeprefix(CHECK)}` is defined already, with no `when`, so this would never be used."
            raise problem("duplicate", message, span, labels=(Label(draft.span, "first here"),))
        draft.take(entry, replaced)
        if isinstance(rule, rules.Part):
            part = self.parts[name] = KindBuilder(f"{self.key}/{name}", rule, entry.names, self)
            self.names.register(part)
            draft.type = ListOf(Reference((part.key,))) if rule.repeats else Reference((part.key,))
            draft.givable = not any(isinstance(inner, rules.Each) for inner in rule.rules)
        elif isinstance(rule, rules.Inner):
            key = entry.names.kind_key(rule.kind.text)
            if key == self.key and entry.names.library:
                key = entry.names.library.kind_key(rule.kind.text) or key
            if key is None:
                entry.names.fail_if_incomplete()
                raise unknown(
                    "unknown-kind",
                    f"There is no kind `{rule.kind.text}`.",
                    rule.kind.text,
                    rule.kind.span,
                    entry.names.kind_names(),
                )
            if not self.names.shape(key).collected:
                raise problem("cycle", f"`{rule.kind.text}` would be inside itself.", rule.kind.span)
            if draft.type not in (None, Reference((key,))):
                raise problem("duplicate", f"`{name}` is an inner element of another kind already.", span)
            draft.type = Reference((key,))
        elif not isinstance(rule, rules.Member | rules.Each):
            draft.type = TEXT if draft.role in ("warn", "note") else FLAG

    def _add_symbols(self, draft: Draft) -> None:
        for symbol in [tree.Name(draft.name, draft.span), *draft.symbols]:
            if symbol.text in CONSTANTS or symbol.text in FLAGS or symbol.text in ("this", "parent"):
                raise problem(
                    "duplicate", f"`{symbol.text}` has a meaning of its own, and cannot name a value.", symbol.span
                )
            other = symbol.text if symbol.text in self.drafts else self.symbols.setdefault(symbol.text, draft.name)
            if other != draft.name:
                labels = (Label(self.drafts[other].span, "here"),)
                raise problem("duplicate", f"`{symbol.text}` stands for `{other}` already.", symbol.span, labels=labels)

    def _expose(self, entry: Entry) -> None:
        rule = entry.rule
        assert isinstance(rule, rules.Expose)
        inner = self.drafts.get(rule.inner.text)
        if inner is None or inner.role != "inner":
            raise problem("unknown-name", f"There is no inner element `{rule.inner.text}`.", rule.inner.span)
        if inner.type is None:
            raise Problem
        shape = self.names.shape(self.inner_kind(inner.name))
        offered = [
            n for n in shape.member_names() if not n.startswith("#") and shape.role_of(n) not in ("inner", "each")
        ]
        for listed in rule.only + rule.without:
            if listed.text not in offered and CHECK + listed.text not in offered:
                message = f"`{bare(self.inner_kind(inner.name))}` has no `{listed.text}`."
                self.fail(
                    unknown("unknown-name", message, listed.text, listed.span, (n.removeprefix(CHECK) for n in offered))
                )
        only, without = {n.text for n in rule.only}, {n.text for n in rule.without}
        bound = {f.path[0].text for e in inner.entries if isinstance(e.rule, rules.Inner) for f in e.rule.block.fields}
        for own in offered:
            word = own.removeprefix(CHECK)
            name = (CHECK if own != word else "") + rule.prefix + word
            taken = bool(self.drafts[name].entries) if name in self.drafts else name in self.symbols
            if word in without or (word not in only if only else own in bound or taken or shape.role_of(own) == "step"):
                continue
            draft = self.drafts.setdefault(name, Draft(name, shape.role_of(own), rule.inner.span))
            draft.aliases.append((entry, inner.name, own))
            inner.exposed[own] = name
            draft.givable |= shape.is_givable(own)
            draft.description = draft.description or shape.description_of(own) + (
                f", {rule.prefix[:-1]}" if rule.prefix else ""
            )
            if (symbol := shape.symbol_of(own)) and not draft.symbol:
                draft.symbol = f"{symbol}_{rule.prefix[:-1]}" if rule.prefix else symbol
                if not rule.prefix and symbol not in self.drafts:
                    self.symbols.setdefault(symbol, name)

    # Checking them

    def member(self, name: str) -> Member | None:
        draft = self.drafts[name]
        if draft.member is None and not draft.checking and not draft.failed:
            draft.checking = True
            try:
                draft.member = clauses.check_member(self, draft)
            except Problem as fault:
                draft.failed = True
                self.fail(fault)
            finally:
                draft.checking = False
        return draft.member

    def finish(self) -> Kind:
        from mdspec.analysis.figures import check_figure

        syntax = self.syntax
        kind = Kind(self.key, syntax.name.text, syntax.title, syntax.name.span)
        members = {name: member for name in self.drafts if (member := self.member(name))}
        kind.parts = {name: part.finish() for name, part in self.parts.items()}
        for entry in self.entries:
            rule = entry.rule
            if isinstance(rule, rules.Remark):
                kind.datasheet |= rule.role == "datasheet"
                kind.about += (" ".join(rule.text.split()),) if rule.role == "about" else ()
            elif isinstance(rule, rules.Example):
                kind.examples += ((rule.title, textwrap.dedent(entry.names.text(rule.inside).strip("\n")).strip()),)
            elif isinstance(rule, rules.Figure):
                try:
                    kind.figures += (check_figure(self, entry),)
                except Problem as fault:
                    self.fail(fault)
        for name, member in members.items():
            if name in self.parts:
                member = member._replace(reads=tuple(dict.fromkeys((*member.reads, *self.parts[name].outer_reads))))
            kind.members[name] = member._replace(template=True) if name in self.templates else member
        kind.extends = self.extends
        kind.files = tuple(
            dict.fromkeys(
                [
                    syntax.span.path,
                    *(entry.rule.span.path for entry in self.entries),
                    *(f for part in kind.parts.values() for f in part.files),
                ]
            )
        )
        self._guarded(self._check_extension, kind)
        return kind

    def _check_extension(self, kind: Kind) -> None:
        """Rules that take the extended kind read its values by name, so their types must stay."""
        for key in self.extends:
            base = self.names.shape(key)
            for name, member in kind.members.items():
                if (
                    base.has(name)
                    and name.isidentifier()
                    and not member.span.in_library
                    and base.role_of(name) in (*GIVABLE, "let", "step")
                ):
                    before = base.type_of(name, member.span)
                    if not isinstance(before, Reference | ListOf) and unify(before, member.type) is None:
                        raise problem(
                            "dimension",
                            f"In `{bare(key)}`, `{name}` is {describe(before)}, and must stay one.",
                            member.span,
                        )
