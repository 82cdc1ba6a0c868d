"""What a name stands for. It follows the analysis, but goes on where that stops at an error."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Literal, NamedTuple

from mdspec.analysis import studies
from mdspec.analysis.expressions import CONSTANTS, FLAGS
from mdspec.analysis.namespace import KIND_KEYWORDS, Named, keyword_of
from mdspec.analysis.program import CHECK, Constant, Function, Kernel, Kind, Member, Table
from mdspec.analysis.typenames import stated_type
from mdspec.analysis.types import LIBRARY, ListOf, Reference, Text, Type, bare, option_for
from mdspec.analysis.types import Named as NamedType
from mdspec.diagnostics import Problem
from mdspec.loading.library import library
from mdspec.lsp.sheet import Sheet
from mdspec.sources import Span
from mdspec.syntax import rules, tree

Category = Literal[
    "kind", "declaration", "part", "let", "function", "table", "member", "symbol", "check", "local", "choice",
    "constant", "column", "requirement", "case",
]  # fmt: skip

_CATEGORIES: dict[str, Category] = {
    "let": "let", "series": "table", "table": "table", "function": "function", "kernel": "function",
}  # fmt: skip


class Meaning(NamedTuple):
    category: Category
    name: str
    home: Span | None = None
    """The name in its definition."""
    type: Type | None = None
    key: str = ""
    """Of a kind or a top-level name; for a member, of the kind that it belongs to."""
    member: Member | None = None
    path: str = ""
    """Of its value, where a spec names one."""
    block: tree.Block | None = None
    """What a spec wrote for it."""


class Scope(NamedTuple):
    """Where a formula stands. Of the rules around it, the innermost comes first."""

    kinds: tuple[Kind | None, ...] = ()
    written: tuple[Mapping[str, Meaning], ...] = ()
    """The values that each of these rules defines, from its text alone."""
    locals: Mapping[str, Meaning] = {}


def item_of(type_: Type | None) -> Type | None:
    return item_of(type_.item) if isinstance(type_, ListOf) else type_


def flattened(body: Iterable[rules.Rule]) -> Iterator[rules.Rule]:
    for rule in body:
        yield from flattened(rule.rules) if isinstance(rule, rules.When) else (rule,)


class Meanings:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.names = sheet.names
        self._own: dict[tuple[str, bool], Named] = {}
        self._globals: dict[str, Meaning | None] = {}
        for statement in studies.split(sheet.loaded.statements)[1]:
            if isinstance(statement, Named):
                self._own.setdefault((statement.name.text, keyword_of(statement) in KIND_KEYWORDS), statement)

    def statement(self, key: str, is_kind: bool) -> Named | None:
        if not key.startswith(LIBRARY):
            return self._own.get((key, is_kind))
        statements = library().parsed(library().file_of(bare(key), is_kind)).statements
        named = (s for s in statements if isinstance(s, Named) and s.name.text == bare(key))
        return next((s for s in named if (keyword_of(s) in KIND_KEYWORDS) == is_kind), None)

    def settings(self, word: str) -> tuple[str, ...]:
        """Of the study that starts with this word; none if it is no study."""
        return () if self.names.kind_key(word) else studies.SETTINGS.get(word.lower().replace("ize", "ise"), ())

    # Kinds

    def kind(self, key: str | None) -> Kind | None:
        with suppress(Problem):
            return self.names.kind(key) if key else None
        return None

    def kind_in(self, type_: Type | None) -> Kind | None:
        reference = item_of(type_)
        return self.kind(reference.kinds[0]) if isinstance(reference, Reference) else None

    def kind_named(self, word: str, prefer_library: bool = False) -> Meaning | None:
        key = (prefer_library and library().kind_key(word, True)) or self.names.kind_key(word, commons=True)
        if key is None:
            return None
        kind = self.kind(key) if self.names.kind_key(word) else None
        statement = None if kind else self.statement(key, True)
        home = kind.span if kind else statement.name.span if statement else None
        return Meaning("kind", bare(key), home, Reference((key,)) if kind else None, key)

    def host(self, rule: rules.Element) -> Kind | None:
        """The kind that a rule defines; for a `common`, one that includes it."""
        waiting, sources = [(rule.keyword, rule.name.text)], list(self.sheet.loaded.sources.values())
        if library().kind_key(rule.name.text, commons=True) and rule.keyword == "common":
            sources += [library().sources[path] for path in library().files]
        for keyword, name in waiting:
            if keyword == "element" and (kind := self.kind(self.names.kind_key(name))):
                return kind
            including = re.compile(rf"\binclude +{re.escape(name)}\b")
            for source in sources if keyword == "common" else ():
                for match in including.finditer(source.text):
                    heads = re.findall(r"^(element|common) +(\w+)", source.text[: match.start()], re.M)
                    waiting += [head for head in heads[-1:] if head not in waiting]
        return None

    def scope_of(self, rule: rules.Element | rules.Part, outer: Scope) -> Scope:
        if isinstance(rule, rules.Element):
            kind = self.host(rule)
        else:
            kind = outer.kinds[0].parts.get(rule.name.text) if outer.kinds[0] else None
        written: dict[str, Meaning] = {}
        for own in flattened(rule.rules):
            if isinstance(own, rules.Member | rules.Part | rules.Inner | rules.Each):
                name = own.name.text
                plain = Meaning("member", name, own.name.span, None if kind else self._stated(own))
                meaning = written.setdefault(name, self.member(kind, name) or plain)
                if isinstance(own, rules.Member) and own.symbol:
                    written.setdefault(own.symbol.text, meaning._replace(category="symbol", home=own.symbol.span))
        return Scope((kind, *outer.kinds), (written, *outer.written))

    def _stated(self, rule: rules.Rule) -> Type | None:
        """For a kind that is in error, as it mostly is while it is being written."""
        with suppress(Problem):
            if isinstance(rule, rules.Member) and rule.type:
                return stated_type(rule.type, self.names).type
        inner = self.kind_named(rule.kind.text) if isinstance(rule, rules.Inner) else None
        return inner.type if inner else None

    def member(self, kind: Kind | None, word: str, path: str = "") -> Meaning | None:
        """By its name, in any letter case where a spec gives a `path`; else by its name or its symbol."""
        if kind is None:
            return None
        name = word if word in kind.members else self.names.shape(kind.key).find(word, bool(path))
        if name is None:
            return None
        member = origin = kind.members[name]
        home: Kind | None = kind
        while home and origin.clauses[0].role == "alias":
            inner, own = origin.clauses[0].detail
            home = self.kind_in(home.members[inner].type)
            origin = home.members[own] if home else origin
        category: Category = "check" if name.startswith(CHECK) else "member" if path or name == word else "symbol"
        span = self._symbol(origin) if category == "symbol" else origin.span
        name = name.removeprefix(CHECK)
        return Meaning(category, name, span, member.type, kind.key, member, path and f"{path}.{name}")

    def _symbol(self, member: Member) -> Span:
        path, _, end = member.span
        match = re.compile(r"\s*\(\s*(\w+)").match(self.sheet.source_of(member.span).text, end)
        return Span(path, *match.span(1)) if match else member.span

    # Names

    def top(self, word: str) -> Meaning | None:
        """A declaration, `let`, table or function of the project or of the library."""
        if word not in self._globals:
            key = self.names.value_key(word)
            self._globals[word] = self._top(key) if key else None
        return self._globals[word]

    def _top(self, key: str) -> Meaning | None:
        statement = self.statement(key, False)
        if statement is None:
            return None
        name, category = statement.name, _CATEGORIES.get(keyword_of(statement), "declaration")
        type_: Type | None = None
        with suppress(Problem):
            if category == "declaration":
                type_ = Reference((kind,)) if (kind := self.names.declared_kind(key)) else None
            elif isinstance(definition := self.names.definition(key), Constant | Function):
                type_ = definition.type
            else:
                type_ = NamedType("table" if isinstance(definition, Table) else "solution", key)
        block = statement.block if isinstance(statement, tree.Declaration) else None
        return Meaning(category, name.text, name.span, type_, key, path=name.text, block=block)

    def name(self, word: str, scope: Scope, wanted: Type | None = None) -> Meaning | None:
        if word in scope.locals:
            return scope.locals[word]
        around = zip(scope.kinds, scope.written, strict=True)
        own = next((found for kind, written in around if (found := written.get(word) or self.member(kind, word))), None)
        if isinstance(wanted, Text) and wanted.options:
            is_choice = word in wanted.options or (not own and option_for(word, wanted.options))
            if is_choice and not (own and isinstance(own.type, Text)):
                return Meaning("choice", word, type=wanted)
        if own:
            return own
        if word in ("this", "parent") and (kinds := scope.kinds[word == "parent" :]):
            return Meaning("constant", word, type=Reference((kinds[0].key,)) if kinds[0] else None)
        if self.names.declares(word):
            return self.top(word)
        if word in CONSTANTS or word.lower() in FLAGS or word.lower() == "auto":
            return Meaning("constant", word)
        return Meaning("choice", word, type=wanted) if isinstance(wanted, Text) else self.top(word)

    def parts(self, owner: Meaning) -> dict[str, Meaning]:
        """Those that a spec wrote, by their labels."""
        found: dict[str, Meaning] = {}
        counts: dict[str, int] = {}
        kind = self.kind_in(owner.type)
        for field in owner.block.fields if owner.block else ():
            if not isinstance(field.value, tree.Block):
                continue
            slot = self.member(kind, field.path[0].text, owner.path or "…")
            if slot and slot.member and slot.member.role == "parts":
                counts[slot.name] = counts.get(slot.name, 0) + 1
                unnamed = f"{slot.name}_{counts[slot.name]}" if isinstance(slot.type, ListOf) else slot.name
                label, home = field.label or (unnamed, slot.home)
                path = owner.path and f"{owner.path}.{label}"
                part = Meaning("part", label, home, item_of(slot.type), slot.key, slot.member, path, field.value)
                found.setdefault(label, part)
        return found

    def attribute(self, owner: Meaning | None, word: str) -> Meaning | None:
        if owner is None:
            return None
        type_ = item_of(owner.type)
        if isinstance(type_, NamedType) and type_.key:
            return self._column(type_.key, word)
        if part := self.parts(owner).get(word):
            return part
        member = self.member(self.kind_in(type_), word, owner.path)
        for field in owner.block.fields if member and owner.block else ():
            if member and isinstance(field.value, tree.Block) and field.path[0].text.lower() == member.name:
                return member._replace(block=field.value)
        return member

    def _column(self, key: str, word: str) -> Meaning | None:
        with suppress(Problem):
            definition = self.names.definition(key)
            if isinstance(definition, Kernel) and (output := definition.outputs.get(word)):
                return Meaning("member", word, output.span, output.type, member=output)
            if isinstance(definition, Table):
                columns = (c for c in definition.columns if c.name == word)
                return next((Meaning("column", word, definition.span, column.type) for column in columns), None)
        return None

    def follow(self, words: list[str], scope: Scope) -> Meaning | None:
        """Of a path such as `L1.A.slope`."""
        meaning = self.name(words[0], scope)
        for word in words[1:]:
            meaning = self.attribute(meaning, word)
        return meaning
