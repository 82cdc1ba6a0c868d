"""The page of one kind of element."""

from __future__ import annotations

from collections.abc import Iterator

from mdspec.analysis.fields import part_kind
from mdspec.analysis.program import CHECK, GIVABLE, Clause, Kind, Member
from mdspec.analysis.types import LIBRARY, ListOf, bare
from mdspec.manual.blocks import Block, Code, Entry, Heading, Link, Links, Paragraph, legend, meaning, section
from mdspec.manual.data import data_link
from mdspec.manual.formulas import code, data_behind, is_marked, members_in, signs_in, type_words
from mdspec.manual.shelf import Shelf
from mdspec.sources import Span
from mdspec.syntax import rules

_MESSAGES = {"valid": "Error", "warn": "Warning", "note": "Note"}
_FORMULA_WORDS = {"input": "Default: ", "derive": "If not given: ", "size": "If not given: "}


def kind_link(shelf: Shelf, key: str) -> Link:
    target = f"{bare(key)}.md" if key.startswith(LIBRARY) else ""
    return Link(bare(key), shelf.names.kind_syntax(key)[1].title, target)


def kind_page(shelf: Shelf, key: str) -> list[Block]:
    kind = shelf.names.kind(key)
    inner = list(dict.fromkeys(_inner_kinds(shelf, kind)))
    hidden = [shelf.names.kind(inner_key) for inner_key in inner if bare(inner_key)[0] == "_"]
    writer = _Writer(shelf)
    blocks: list[Block] = [Heading(1, f"`{kind.name}`" + (f": {kind.title}" if kind.title else ""))]
    blocks += map(Paragraph, kind.about)
    if kind.extends:
        blocks.append(Paragraph(f"It extends `{bare(kind.extends[-1])}`, and is accepted wherever that is."))
    for title, text in kind.examples:
        blocks += [Heading(2, f"Example: {title}" if title else "Example"), Code(text)]
    blocks += writer.sections(kind, 2)
    for own in hidden:
        blocks += [Heading(2, f"Inside: {own.title} (`{own.name}`)"), *writer.sections(own, 3)]
    related = [k for k in dict.fromkeys((*kind.extends, *inner)) if bare(k)[0] != "_"]
    links = [kind_link(shelf, k) for k in related] + [data_link(shelf, k) for k in data_behind(shelf, [kind, *hidden])]
    blocks += section(2, "Elements, tables and functions used", [Links(links)] if links else [])
    blocks += section(2, "Sources", [Entry(f"[{number}]", source) for source, number in writer.sources.items()])
    return blocks + legend(blocks)


def member_page(shelf: Shelf, key: str, path: list[str]) -> list[Block] | None:
    """Of one part, field, result or check of a kind. A field and a check may share their name."""
    kind, writer = shelf.names.kind(key), _Writer(shelf)
    members = [kind.members[name] for name in (path[0], CHECK + path[0]) if name in kind.members]
    blocks: list[Block] = []
    for member in members:
        if member.role == "parts" and path[1:]:
            return member_page(shelf, part_kind(member.type), path[1:])
        if member.role == "parts":
            blocks += writer.part(kind, member, 1)
        elif not path[1:] and member.role not in _MESSAGES:
            blocks.append(writer.value(kind, member))
    blocks += section(2, "Sources", [Entry(f"[{number}]", source) for source, number in writer.sources.items()])
    return blocks + legend(blocks) or None


def _inner_kinds(shelf: Shelf, kind: Kind) -> Iterator[str]:
    for member in members_in(kind):
        if member.role == "inner":
            key = part_kind(member.type)
            yield key
            if bare(key)[0] == "_":
                yield from _inner_kinds(shelf, shelf.names.kind(key))


class _Writer:
    def __init__(self, shelf: Shelf) -> None:
        self.shelf = shelf
        self.sources: dict[str, int] = {}
        self.statements: dict[Span, rules.Rule] = {}
        self._read: set[str] = set()

    def sections(self, kind: Kind, level: int) -> list[Block]:
        def entries(*roles: str) -> list[Block]:
            return [self.value(kind, member) for member in kind.members.values() if member.role in roles]

        members = kind.members.values()
        blocks = [
            *section(level, "Fields", entries(*GIVABLE)),
            *section(level, "Results", entries("let")),
            *section(level, "Checks", entries("check")),
            *section(level, "Limits and warnings", [self._message(kind, m) for m in members if m.role in _MESSAGES]),
            *section(level, "Intermediate steps", entries("step", "inner")),
        ]
        for member in members:
            if member.role == "parts":
                blocks += self.part(kind, member, level)
        return blocks

    def part(self, kind: Kind, member: Member, level: int) -> list[Block]:
        part = self.shelf.names.kind(part_kind(member.type))
        clause = next((clause for clause in member.clauses if clause.role == "parts"), None)
        each = next((own for own in part.members.values() if own.role == "each"), None)
        if each and isinstance(rule := self._rule(part, each.clauses[0]), rules.Each):
            how = f"The rule makes one for each `{each.name}` in {code(self.shelf.text(rule.items.span))}"
        else:
            repeats = isinstance(member.type, ListOf)
            how = f"Write `{member.name} < … >`, {'as often as needed' if repeats else 'once at most'}"
        when = self._when(kind, clause) if clause else ""
        title = f"Part `{member.name}`" + (f": {member.description}" if member.description else "")
        return [Heading(level, title), Paragraph(f"{how}{when}."), *self.sections(part, level + 1)]

    def _rule(self, kind: Kind, clause: Clause) -> rules.Rule:
        key = kind.key.partition("/")[0]
        if key not in self._read:
            self._read.add(key)
            self.statements.update(self.shelf.statements(key))
        return self.statements[clause.span]

    def _when(self, kind: Kind, clause: Clause) -> str:
        blocks = [node.data[0] for node in clause.guards if node.op == "member" and node.data[0].startswith("#")]
        around = [self._rule(kind, kind.members[name].clauses[0]) for name in blocks]
        tests = [rule.test for rule in around if isinstance(rule, rules.When)]
        tests += [own] if (own := getattr(self._rule(kind, clause), "guard", None)) else []
        return f" when {' and '.join(code(self.shelf.text(test.span)) for test in tests)}" if tests else ""

    def _remarks(self, clause: Clause) -> str:
        signs = signs_in(clause.formula, *clause.guards)
        text = f" ({'; '.join(map(meaning, signs))})" if signs else ""
        if clause.source and clause.formula and clause.role != "input" and not is_marked(clause.formula):
            text += f" [{self.sources.setdefault(clause.source, len(self.sources) + 1)}]"
        return text

    def value(self, kind: Kind, member: Member) -> Entry:
        facts = []
        if member.givable or member.role == "let":
            facts.append(f"{member.bound} {type_words(member.type)}".strip())
        if member.required:
            facts.append("required")
        elif member.optional and not any(clause.formula for clause in member.clauses):
            facts.append("optional")
        term = f"`{member.name.removeprefix(CHECK)}`" + (f" (`{member.symbol}`)" if member.symbol else "")
        takes = ", ".join(facts)
        text = ". ".join(filter(None, [member.description.rstrip("."), takes[:1].upper() + takes[1:]]))
        return Entry(term, f"{text}." if text else "", self._definitions(kind, member))

    def _definitions(self, kind: Kind, member: Member) -> list[str]:
        """A line for each, in the order in which they are tried."""
        lines: list[str] = []
        for clause in member.clauses:
            when = self._when(kind, clause)
            if clause.role == "alias":
                lines += self._exposed(kind, clause, when)
            elif line := self._definition(self._rule(kind, clause), member, when):
                if clause.formula and any(not earlier.startswith(("Read", "Required")) for earlier in lines):
                    line = "Else " + line.removeprefix(_FORMULA_WORDS.get(clause.role, ""))
                lines.append(line + self._remarks(clause))
        return lines

    def _exposed(self, kind: Kind, clause: Clause, when: str) -> list[str]:
        holder, name = clause.detail
        inner = self.shelf.names.kind(part_kind(kind.members[holder].type))
        own = inner.members[name]
        defaults = self._definitions(inner, own) if own.role == "input" else []
        return [f"That of `{holder}`: `{name.removeprefix(CHECK)}` of `{inner.name}`{when}", *defaults]

    def _definition(self, rule: rules.Rule, member: Member, when: str) -> str:
        if isinstance(rule, rules.Check):
            return code(self.shelf.text(rule.test.span)) + when
        if isinstance(rule, rules.Inner):
            start = f" from {rule.start.text}" if rule.start else ""
            fields = "; ".join(self.shelf.text(field.span) for field in rule.block.fields)
            return code(f"{rule.kind.text}{start} < {fields} >") + when
        assert isinstance(rule, rules.Member)
        if rule.formula is None:
            return f"{'Read' if member.optional else 'Required'}{when}" if when else ""
        formula = self.shelf.text(rule.formula.span)
        if rule.search:
            return f"If not given: the first of {code(formula)} with which every check passes" + (when and f",{when}")
        if rule.role in _FORMULA_WORDS:
            return _FORMULA_WORDS[rule.role] + code(formula) + when
        return code(f"{member.symbol or member.name} = {formula}") + when

    def _message(self, kind: Kind, member: Member) -> Entry:
        clause = member.clauses[0]
        rule, when = self._rule(kind, clause), self._when(kind, clause)
        if isinstance(rule, rules.Message) and rule.test:
            line = f"Unless {code(self.shelf.text(rule.test.span))}" + (when and f",{when}")
        else:
            line = when.replace(" when", "When", 1)
        text = clause.description.rstrip(".") + "."
        return Entry(_MESSAGES[member.role], text, [line + self._remarks(clause._replace(source=""))] if line else [])
