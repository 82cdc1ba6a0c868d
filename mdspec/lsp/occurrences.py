"""Every name in a file, with what it stands for."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mdspec.analysis.calls import BUILTINS
from mdspec.analysis.namespace import KIND_KEYWORDS
from mdspec.analysis.program import CHECK
from mdspec.analysis.types import ListOf, Named, Reference, Type, bare
from mdspec.lsp.meanings import Meaning, Meanings, Scope, item_of
from mdspec.sources import Span
from mdspec.syntax import rules, tree
from mdspec.syntax.parser import parse_expression
from mdspec.units.measure import quantity_kinds

_SPEC = Scope()
_PICKING = ("at_max", "at_min", "first", "last", "sort", "reverse", "unique", "join", "need", "present")
"""Built-in functions whose result holds what their first argument does."""


class Occurrence(NamedTuple):
    span: Span
    meaning: Meaning


def occurrences(meanings: Meanings, statements: Iterable[tree.Statement]) -> list[Occurrence]:
    walk = _Walk(meanings)
    for statement in statements:
        walk.statement(statement)
    return sorted(walk.found.values(), key=lambda occurrence: occurrence.span)


def occurrence_at(meanings: Meanings, offset: int) -> Occurrence | None:
    around = [s for s in meanings.sheet.statements if s.span.start <= offset <= s.span.end]
    found = (o for o in occurrences(meanings, around) if o.span.start <= offset <= o.span.end)
    return next(found, None)


def _unnamed(type_: Type | None) -> Meaning | None:
    return Meaning("local", "", type=type_) if type_ else None


class _Walk:
    def __init__(self, meanings: Meanings) -> None:
        self.meanings = meanings
        self.found: dict[Span, Occurrence] = {}

    def note(self, name: tree.Name, meaning: Meaning | None) -> Meaning | None:
        if meaning:
            span = name.span
            if span.end - span.start != len(name.text):
                # The span of `(x)` takes in the brackets.
                start = span.start + self.meanings.sheet.text(span).find(name.text)
                span = Span(span.path, start, start + len(name.text))
            self.found[span] = Occurrence(span, meaning)
        return meaning

    # Specs

    def statement(self, statement: tree.Statement) -> None:
        meanings = self.meanings
        if isinstance(statement, tree.Declaration) and meanings.settings(statement.kind.text):
            self.note(statement.name, Meaning("case", statement.name.text, statement.name.span))
            fields = statement.block.fields
            self.changes((field for field in fields if field.drawn), None)
            self.anything(tuple(f.value for f in fields if not f.drawn and f.path[0].text.lower() != "sizes"), _SPEC)
        elif isinstance(statement, tree.Declaration):
            kind = self.note(statement.kind, meanings.kind_named(statement.kind.text))
            name = statement.name
            own = meanings.top(name.text)
            if not own or own.home != name.span:
                own = Meaning("declaration", name.text, name.span, kind.type if kind else None, block=statement.block)
            self.note(name, own)
            self.block(statement.block, own, _SPEC)
        elif isinstance(statement, tree.Let | rules.Series | rules.Table):
            self.note(statement.name, meanings.top(statement.name.text))
            self.anything(statement[1:] if isinstance(statement, rules.Series) else (), _SPEC)
            self.anything((statement.value, statement.tolerance) if isinstance(statement, tree.Let) else (), _SPEC)
        elif isinstance(statement, tree.Use) and statement.kind:
            self.note(statement.kind, meanings.kind_named(statement.kind.text))
        elif isinstance(statement, tree.Require):
            self.note(statement.name, self._requirement(statement.name.text))
            self.expression(statement.test, _SPEC)
        elif isinstance(statement, tree.Case):
            self.note(statement.name, Meaning("case", statement.name.text, statement.name.span))
            self.changes(statement.block.fields, None)
        elif isinstance(statement, tree.Waive):
            self.waiver(statement.path)
        elif isinstance(statement, tree.Expect):
            pinned = self.path(statement.path, None)
            self.expression(statement.value, _SPEC, pinned.type if pinned else None)
            self.anything(statement.within, _SPEC)
        elif isinstance(statement, rules.Function):
            self.function(statement)
        elif isinstance(statement, rules.Element):
            find = meanings.kind_named if statement.keyword in KIND_KEYWORDS else meanings.top
            self.note(statement.name, find(statement.name.text))
            self.body(statement.rules, meanings.scope_of(statement, _SPEC))
        elif isinstance(statement, tree.Broken):
            own = meanings.top(statement.name.text)
            self.note(statement.name, own if own and own.home == statement.name.span else None)

    def _requirement(self, name: str) -> Meaning | None:
        found = (
            s for s in self.meanings.sheet.loaded.statements if isinstance(s, tree.Require) and s.name.text == name
        )
        return next((Meaning("requirement", name, statement.name.span, path=name) for statement in found), None)

    def block(self, block: tree.Block, owner: Meaning, scope: Scope, around: Sequence[Meaning] = ()) -> None:
        meanings = self.meanings
        kind, parts = meanings.kind_in(owner.type), list(meanings.parts(owner).values())
        for field in block.fields:
            word, value = field.path[0], field.value
            member = self.note(word, meanings.member(kind, word.text, owner.path) if kind else None)
            wanted = member.type if member else None
            if isinstance(value, tree.Block):
                part = next((part for part in parts if part.block and part.block.span == value.span), None)
                if field.label:
                    self.note(field.label, part)
                inner = part or member or Meaning("local", "")
                self.block(value, inner._replace(block=value), scope, (*parts, *around))
            elif isinstance(value, tree.Name) and isinstance(wanted, Reference) and "/" in wanted.kinds[0]:
                siblings = (p for p in (*parts, *around) if p.name == value.text and p.type == wanted)
                self.note(value, next(siblings, None) or (meanings.name(value.text, scope) if scope.kinds else None))
            elif value:
                self.expression(value, scope, wanted)
                self.anything(field.tolerance, scope)

    def path(self, path: Sequence[tree.Name], owner: Meaning | None) -> Meaning | None:
        for index, word in enumerate(path):
            found = self.meanings.attribute(owner, word.text) if index or owner else self.meanings.top(word.text)
            owner = self.note(word, found)
        return owner

    def changes(self, fields: Iterable[tree.Field], owner: Meaning | None) -> None:
        for field in fields:
            target = self.path(field.path, owner)
            if not isinstance(field.value, tree.Block):
                if field.value:
                    self.expression(field.value, _SPEC, target.type if target else None)
                self.anything(field.tolerance, _SPEC)
            elif target and (len(field.path) == 1 and owner is None):
                self.changes(field.value.fields, target)
            else:
                self.block(field.value, target or Meaning("local", ""), _SPEC)

    def waiver(self, path: Sequence[tree.Name]) -> None:
        if len(path) == 1:
            self.note(path[0], self._requirement(path[0].text))
        elif owner := self.path(path[:-1], None):
            kind = self.meanings.kind_in(owner.type)
            self.note(path[-1], self.meanings.member(kind, CHECK + path[-1].text.lower(), owner.path))

    # Formulas

    def anything(self, node: object, scope: Scope) -> None:
        if isinstance(node, tree.Expression):
            self.expression(node, scope)
        elif isinstance(node, tuple) and not isinstance(node, Span):
            for child in node:
                self.anything(child, scope)

    def expression(self, node: tree.Expression, scope: Scope, wanted: Type | None = None) -> Meaning | None:
        if isinstance(node, tree.Name):
            return self.note(node, self.meanings.name(node.text, scope, item_of(wanted)))
        if isinstance(node, tree.Attribute):
            return self.note(node.name, self.meanings.attribute(self.expression(node.owner, scope), node.name.text))
        if isinstance(node, tree.Call):
            return self.call(node, scope, wanted)
        if isinstance(node, tree.Comprehension):
            for name, items in node.loops:
                scope = self.bind(name, self.expression(items, scope), scope)
            self.anything(node.test, scope)
            term = self.expression(node.term, scope, wanted)
            return _unnamed(ListOf(term.type) if term and term.type else None)
        if isinstance(node, tree.Bracket):
            self.anything((node.low, node.high), scope)
            own = self.meanings.name(node.unknown.text, scope)
            if not self.note(node.unknown, own if own and own.category in ("member", "symbol") else None):
                scope = self.bind(node.unknown, None, scope)
            self.expression(node.test, scope)
        elif isinstance(node, tree.Compare) or (isinstance(node, tree.Operation) and node.operator == "in"):
            first = self.expression(node.operands[0], scope)
            for operand in node.operands[1:]:
                self.expression(operand, scope, first.type if first else None)
        elif isinstance(node, tree.Operation):
            tests = int(node.operator == "if")
            self.anything(node.operands[:tests], scope)
            found = [self.expression(operand, scope, wanted) for operand in node.operands[tests:]]
            return _unnamed(next((meaning.type for meaning in found if meaning and meaning.type), None))
        elif isinstance(node, tree.String) and scope.kinds:
            self.placeholders(node, scope)
        return None

    def bind(self, name: tree.Name, items: Meaning | None, scope: Scope) -> Scope:
        local = Meaning("local", name.text, name.span, item_of(items.type) if items else None)
        self.note(name, local)
        return scope._replace(locals={**scope.locals, name.text: local})

    def call(self, node: tree.Call, scope: Scope, wanted: Type | None) -> Meaning | None:
        word, meanings = node.function.text, self.meanings
        callee = meanings.name(word, scope)
        holds_table = callee and isinstance(callee.type, Named) and callee.type.category == "table"
        if not holds_table:
            key = meanings.names.callable_key(word, prefer_builtin=word.lower() in BUILTINS)
            callee = meanings.top(bare(key)) if key else None
        self.note(node.function, callee or (Meaning("function", word) if word.lower() in BUILTINS else None))
        found = []
        for argument in node.arguments:
            if word in ("passes", "utilisation") and scope.kinds and isinstance(argument, tree.Name):
                self.note(argument, meanings.member(scope.kinds[0], CHECK + argument.text))
            else:
                found.append(self.expression(argument, scope, None if callee else wanted))
        for name, value in node.keywords:
            self.note(name, meanings.name(name.text, scope) if word == "what_if" else None)
            self.expression(value, scope)
        result = callee or (found[0] if found and word in _PICKING else None)
        return _unnamed(result.type) if result else None

    def placeholders(self, text: tree.String, scope: Scope) -> None:
        path, start, _ = text.span
        for match in re.finditer(r"\{([^{}]+)\}", self.meanings.sheet.text(text.span)):
            if parsed := parse_expression(match[1], Span(path, start + match.start(1), start + match.end(1))):
                self.expression(parsed.value, scope)

    # Rules

    def function(self, function: rules.Function) -> None:
        self.note(function.name, self.meanings.top(function.name.text))
        scope = _SPEC
        for name, type_name in function.parameters:
            scope = self.bind(name, self.type_name(type_name, _SPEC), scope)
        self.type_name(function.type, _SPEC)
        self.expression(function.value, scope)

    def type_name(self, syntax: rules.TypeName | None, scope: Scope) -> Meaning | None:
        if syntax is None or syntax.choices or syntax.unit:
            return None
        word, before = syntax.words[-1], [name.text.lower() for name in syntax.words[-2:-1]]
        if syntax.column or before == ["table"]:
            return self.note(word, self.meanings.top(word.text))
        if before != ["element"] and word.text.lower() in (*quantity_kinds(), "flag", "text"):
            return None
        part = self.meanings.name(word.text, scope)
        part = part if part and part.member and part.member.role == "parts" else None
        return self.note(word, part or self.meanings.kind_named(word.text) or self.meanings.top(word.text))

    def body(self, body: Iterable[rules.Rule], scope: Scope) -> None:
        for rule in body:
            self.rule(rule, scope)

    def rule(self, rule: rules.Rule, scope: Scope) -> None:
        meanings, kind = self.meanings, scope.kinds[0]
        own = None
        if isinstance(rule, rules.Member | rules.Part | rules.Inner | rules.Each):
            own = self.note(rule.name, meanings.name(rule.name.text, scope))
        if isinstance(rule, rules.Member):
            self.type_name(rule.type, scope)
            if rule.formula:
                self.expression(rule.formula, scope, own.type if own else None)
            self.anything((rule.symbol, rule.guard), scope)
        elif isinstance(rule, rules.Check):
            self.note(rule.name, meanings.member(kind, CHECK + rule.name.text))
            self.anything((rule.test, rule.guard), scope)
        elif isinstance(rule, rules.When):
            self.expression(rule.test, scope)
            self.body(rule.rules, scope)
        elif isinstance(rule, rules.Part):
            self.body(rule.rules, meanings.scope_of(rule, scope))
        elif isinstance(rule, rules.Include):
            self.note(rule.name, meanings.kind_named(rule.name.text, bool(kind and kind.name == rule.name.text)))
        elif isinstance(rule, rules.Inner):
            inner = self.note(
                rule.kind, meanings.kind_named(rule.kind.text, bool(kind and kind.name == rule.kind.text))
            )
            self.anything(rule.start, scope)
            self.block(rule.block, inner or Meaning("local", ""), scope)
        elif isinstance(rule, rules.Expose):
            inner = self.expression(rule.inner, scope)
            for name in (*rule.only, *rule.without):
                self.note(name, meanings.attribute(inner, name.text) or meanings.attribute(inner, CHECK + name.text))
        elif isinstance(rule, rules.Example):
            for statement in rule.statements:
                self.statement(statement)
        elif isinstance(rule, rules.Figure):
            self.block(rule.block, Meaning("local", ""), scope)
        elif isinstance(rule, rules.Give):
            # The words up to `of` say how many.
            start = next((i + 1 for i, word in enumerate(rule.words) if word.text.lower() == "of"), 0)
            self.anything((rule.words[start:], rule.guard), scope)
        elif isinstance(rule, rules.Message | rules.Each):
            self.anything(rule[1:], scope)
