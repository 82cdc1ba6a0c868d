"""What can be written at the cursor."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lsprotocol.types import CompletionItemKind as Icon

from mdspec.analysis.calls import BUILTINS
from mdspec.analysis.namespace import KIND_KEYWORDS
from mdspec.analysis.program import CHECK, Kind, Member
from mdspec.analysis.queries import QUERIES
from mdspec.analysis.types import FLAG, ListOf, Named, Reference, Text, Type, measure_of, unify
from mdspec.highlighting import RULES
from mdspec.loading.library import library
from mdspec.lsp import snippets
from mdspec.lsp.cursor import Cursor, cursor, in_prose
from mdspec.lsp.hover import about_kind, about_member, role_text, type_text, value_at
from mdspec.lsp.meanings import Meaning, Meanings, Scope, item_of
from mdspec.lsp.sheet import Sheet
from mdspec.lsp.units import units_for
from mdspec.lsp.wording import value_text
from mdspec.results.record import Project
from mdspec.syntax import rules, tree
from mdspec.units.measure import SYSTEMS, quantity_kinds

_PATH = r"[^\W\d]\w*(?:\.\w+)*"
_DOTTED = re.compile(rf"(?<![\w.])({_PATH})\.\Z")
_AFTER_NUMBER = re.compile(
    r"(?<![\w.^])(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?:[^\S\n]+([^\s\d(\[,][^\s,]*)?|([^\W\d]\S*))\Z"
)
_COMPARED = re.compile(rf"(?<![\w.])(?<![*/^] )({_PATH})\s*(?:[<>=!]=?|[≤≥≠]|in\s*\[)\s*[-−]?[\d.\s]*\Z")
_SUMMANDS = re.compile(r"(?:[^*/^(]|(?<=\S)[*/^](?=\S))*")
_OPERATOR = re.compile(
    r"(\A|[-+*/^=<>≤≥≠±(\[,:]|\b(?:if|then|else|and|or|not|in|to|by|from|when|where|otherwise))\s*\Z"
)
_ICONS = {"let": Icon.Variable, "function": Icon.Function, "kernel": Icon.Function, "table": Icon.Struct}


class Offer(NamedTuple):
    label: str
    icon: Icon
    detail: str = ""
    documentation: str = ""
    snippet: str = ""


def complete(sheet: Sheet, offset: int, unasked: bool = False) -> tuple[int, list[Offer]]:
    """Where the text starts that an offer replaces, and the offers, the likeliest first.

    A list that opens `unasked`, after a space, is only for what is picked rather than typed: units, choices and names.
    """
    text = sheet.source.text
    if in_prose(text, offset) is not None:
        return offset, []
    here = cursor(text, offset)
    if here.blocks and "".join(here.blocks[0].head[:1]).lower() in KIND_KEYWORDS:
        sheet = _without_entry(sheet, offset - len(here.entry + here.word))
    completer = _Completer(sheet, here)
    if number := _AFTER_NUMBER.search((here.entry + here.word)[-200:]):
        typed = number[1] or number[2] or ""
        if typed in ("+", "-", "*", "+-", "±") or (unasked and not completer.wanted(here.entry)):
            return offset, []
        gap = "" if number[2] is None else " "
        units = completer.units((here.entry + here.word).removesuffix(typed))
        return offset - len(typed), [Offer(unit, Icon.Unit, snippet=gap and gap + unit) for unit in units]
    if unasked and not (here.entry and isinstance(item_of(completer.wanted(here.entry)), Text | Reference | Named)):
        return offset, []
    offers: dict[str, Offer] = {}
    for offer in () if here.word[:1].isdigit() else completer.offers():
        offers.setdefault(offer.label, offer)
    return offset - len(here.word), list(offers.values())


def _without_entry(sheet: Sheet, start: int) -> Sheet:
    """A rule has no types while one of its statements is unfinished, so that one is left out."""
    texts = {path: source.text for path, source in sheet.loaded.sources.items()}
    texts[sheet.path] = sheet.source.text[:start] + re.sub(
        r"\A.*?(?=;|>\s*$|$)", "", sheet.source.text[start:], flags=re.M
    )
    return Sheet(sheet.path, lambda path: texts.get(path, "").encode("utf-8-sig"))


class _Completer:
    def __init__(self, sheet: Sheet, here: Cursor) -> None:
        self.sheet, self.here, self.meanings = sheet, here, Meanings(sheet)
        self.system = sheet.program.project.units
        self.scope = Scope()
        self.place = "top"
        """Or `fields`, `case`, `project` or `rule`."""
        self.settings: tuple[str, ...] = ()
        """Of a study, whose other fields are paths, as in a case."""
        self.owners: list[Meaning | None] = []
        for block in here.blocks:
            self._enter(block.head or [""])

    def _enter(self, head: list[str]) -> None:
        first, meanings = head[0].lower(), self.meanings
        if self.place == "top" and first in ("case", "project", "table"):
            self.place = first
        elif self.place == "top" and meanings.settings(first):
            self.place, self.settings = "case", meanings.settings(first)
        elif self.place == "top" and first in ("element", "common", "kernel"):
            rule = meanings.statement(head[-1], True)
            self.place, self.scope = "rule", Scope((None,), ({},))
            if isinstance(rule, rules.Element):
                self.scope = meanings.scope_of(rule, Scope())
        elif self.place == "top":
            kind, own = meanings.kind_named(first), meanings.top(head[-1])
            self.place, self.owners = "fields", [own if own and kind and own.type == kind.type else kind]
        elif self.place == "case":
            self.place, self.owners = "fields", [meanings.follow(head[0].split("."), self.scope)]
        elif self.place == "fields":
            self.owners.append(meanings.attribute(self.owners[-1], first))
        elif first in ("inner", "figure"):
            self.place, self.owners = "fields", [meanings.kind_named(head[1]) if head[1:] else None]
        elif first in ("part", "parts") and (outer := self.scope.kinds[0] if self.scope.kinds else None):
            self.scope = Scope((outer.parts.get(head[-1]), *self.scope.kinds), ({}, *self.scope.written))
        elif first == "example":
            self.place, self.scope = "top", Scope()

    def offers(self) -> Iterable[Offer]:
        entry = self.here.entry
        first = entry.split()[0].lower() if entry else ""
        if dotted := _DOTTED.search(entry):
            starts = not entry[: dotted.start()]
            wanted = "checks" if first == "waive" else "fields" if starts and self.place == "case" else "values"
            return self._inside(self.meanings.follow(dotted[1].split("."), self.scope), wanted)
        if not entry:
            return self._start()
        if self.place == "project":
            return (Offer(system, Icon.EnumMember) for system in SYSTEMS if first == "units")
        if first == "sizes" and first in self.settings:
            return (Offer(word, Icon.EnumMember) for word in ("held", "chosen"))
        if self.place in ("fields", "case"):
            value = re.sub(rf"\A{_PATH}\s*[=:]?\s*", "", entry)
            return self._values(self.wanted(entry), not value.strip(" [")) if _OPERATOR.search(value) else ()
        if len(entry.split()) == 1 and first in ("waive", "expect"):
            return self._own_names(None)
        if len(entry.split()) == 1 and first in ("include", "inner"):
            return (Offer(name, Icon.Class) for name in self.sheet.names.kind_names(commons=first == "include"))
        if self.place == "rule" and re.fullmatch(r"(?!check)\w+ +\w+ *(\(\w+\))? *:[\w ]*", entry):
            words = (*quantity_kinds(), "flag", "text", "optional", "positive", *self.sheet.names.kind_names())
            return (Offer(word, Icon.TypeParameter) for word in words)
        return self._values(self.wanted(entry), False) if _OPERATOR.search(entry) or first == "valid" else ()

    def wanted(self, entry: str) -> Type | None:
        """The type of the value that is being written, where the text before it tells."""
        target = None
        head = re.match(rf"({_PATH})\s*[=:]?(.*)", entry, re.S)
        if compared := _COMPARED.search(entry):
            target = self.meanings.follow(compared[1].split("."), self.scope)
        if target and compared and compared.start():
            return target.type
        if head and _SUMMANDS.fullmatch(head[2]) and self.place in ("fields", "case"):
            if self.place == "case":
                target = self.meanings.follow(head[1].split("."), self.scope)
            else:
                target = self.meanings.attribute(self.owners[-1], head[1].lower())
            return target.type if target else None
        return None

    def units(self, entry: str) -> list[str]:
        wanted = self.wanted(entry)
        if wanted is None:
            return units_for(None, self.system) if self.place not in ("project", "table") else []
        measure = measure_of(wanted)
        return units_for(measure, self.system) + ["%"] * bool(re.search(r"\+-|±", entry)) if measure else []

    # At the start of a statement or a field

    def _start(self) -> Iterator[Offer]:
        if self.place == "top":
            for name in sorted(set(self.sheet.names.kind_names())):
                if kind := self.meanings.kind(self.sheet.names.kind_key(name)):
                    snippet = snippets.declaration(kind, self.sheet.names, self.system) if self.here.alone else ""
                    yield Offer(name, Icon.Class, kind.title, "\n\n".join(about_kind(kind)), snippet)
            for word, snippet in snippets.STATEMENTS.items():
                yield Offer(word, Icon.Keyword, snippet=snippet if self.here.alone else "")
        elif self.place == "rule":
            yield from (Offer(word, Icon.Keyword) for word in RULES)
        elif self.place == "case":
            yield from (Offer(word, Icon.Field) for word in self.settings if word not in self.here.written)
            yield from self._own_names(None)
        elif self.place == "project":
            yield from (Offer(word, Icon.Field) for word in Project._fields[1:] if word not in self.here.written)
        elif self.place == "fields" and (owner := self.owners[-1]) and (kind := self.meanings.kind_in(owner.type)):
            yield from self._fields(kind)

    def _fields(self, kind: Kind) -> Iterator[Offer]:
        written, usual = {word.lower() for word in self.here.written}, snippets.usual_fields(kind)
        fields = [member for member in kind.members.values() if member.givable]
        for member in sorted(fields, key=lambda m: (not m.required, m.name not in usual, m.role == "derive")):
            if member.name not in written or (member.role == "parts" and isinstance(member.type, ListOf)):
                snippet = snippets.part(kind, member, self.system) if member.role == "parts" else ""
                yield self._member(member, role_text(member))._replace(snippet=snippet)

    def _member(self, member: Member, remark: str) -> Offer:
        icon = Icon.Field if member.givable else Icon.Property
        detail = f"{member.description} ({remark})" if member.description else remark
        return Offer(member.name.removeprefix(CHECK), icon, detail, "\n\n".join(about_member(self.sheet, member)))

    # In a value

    def _inside(self, owner: Meaning | None, wanted: str) -> Iterator[Offer]:
        kind = self.meanings.kind_in(owner.type) if owner else None
        if owner is None or kind is None:
            return
        yield from (Offer(label, Icon.Variable, "part") for label in self.meanings.parts(owner))
        offers = []
        for member in kind.members.values():
            readable = member.public or (member.name.isidentifier() and (member.givable or bool(self.scope.kinds)))
            if {"checks": member.role == "check", "fields": member.givable, "values": readable}[wanted]:
                value = value_at(self.sheet, owner.path and f"{owner.path}.{member.name}")
                remark = value_text(value, self.system) if value and not self.sheet.caveat else role_text(member)
                offers.append((value is None, self._member(member, remark)))
        yield from (offer for _, offer in sorted(offers, key=lambda entry: entry[0]))

    def _own_names(self, wanted: Type | None) -> Iterator[Offer]:
        for name, keyword in self.sheet.names.values.items():
            meaning = self.meanings.top(name)
            if meaning and (not isinstance(wanted, Reference) or self._fits(meaning.type, wanted)):
                title = getattr(self.meanings.statement(name, False), "title", "")
                yield Offer(name, _ICONS.get(keyword, Icon.Reference), f"{keyword} {title}".strip())

    def _fits(self, type_: Type | None, wanted: Reference) -> bool:
        kind = self.meanings.kind_in(type_)
        return bool(kind and {kind.key, *kind.extends} & set(wanted.kinds))

    def _values(self, type_: Type | None, whole: bool) -> Iterator[Offer]:
        """`whole` if this is the start of a field's value."""
        wanted = item_of(type_)
        if wanted == FLAG or (isinstance(wanted, Text) and wanted.options):
            options = wanted.options if isinstance(wanted, Text) and wanted.options else ("yes", "no")
            yield from (Offer(word if word.isidentifier() else f'"{word}"', Icon.EnumMember) for word in options)
            if not self.scope.kinds:
                return
        if isinstance(wanted, Reference) and not self.scope.kinds:
            yield from self._declarations(wanted)
            return
        if whole and self.place == "fields" and self._is_size():
            yield Offer("auto", Icon.Keyword, "let mdspec choose it")
        for kind, written in zip(self.scope.kinds, self.scope.written, strict=True):
            for member in (m for m in (kind.members.values() if kind else ()) if m.name.isidentifier()):
                offer = self._member(member, type_text(member.type, self.system))
                yield from (offer._replace(label=label) for label in (member.name, member.symbol) if label)
            yield from (Offer(word, Icon.Field) for word in written)
        own = list(self._own_names(None))
        yield from sorted(own, key=lambda offer: not self._is_of(offer.label, wanted))
        yield from (Offer(word, Icon.Constant) for word in ("pi", "g0", "rad", "rev"))
        in_rule = bool(self.scope.kinds)
        yield from (Offer(word, Icon.Function) for word in sorted(BUILTINS) if in_rule or word not in QUERIES)
        for name, keyword in library().values.items() if in_rule or "from" in self.here.entry.split() else ():
            if keyword == "series" or (in_rule and keyword in _ICONS):
                yield Offer(name, _ICONS.get(keyword, Icon.Struct), f"{keyword} of the library")

    def _is_of(self, name: str, wanted: Type | None) -> bool:
        meaning = self.meanings.top(name)
        return bool(wanted and meaning and meaning.type and unify(meaning.type, wanted))

    def _is_size(self) -> bool:
        field = self.meanings.attribute(self.owners[-1], re.split(r"\W", self.here.entry)[0].lower())
        return bool(field and field.member and field.member.role == "size")

    def _declarations(self, wanted: Reference) -> Iterator[Offer]:
        if "/" in wanted.kinds[0]:
            parts = (part for owner in self.owners if owner for part in self.meanings.parts(owner).values())
            yield from (Offer(part.name, Icon.Variable) for part in parts if part.type == wanted)
            return
        yield from self._own_names(wanted)
        for name in library().value_names(wanted):
            statement = self.meanings.statement(library().prefix + name, False)
            if isinstance(statement, tree.Declaration):
                yield Offer(name, Icon.Constant, statement.title)
