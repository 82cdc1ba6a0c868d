"""Builds the tree while Lark parses: a method for each rule of the grammar."""

from __future__ import annotations

import re
from typing import Any

from lark import Token

from mdspec.sources import Span
from mdspec.syntax import rules, tree

Children = list[Any]

_new = tuple.__new__
"""Twice as quick as calling a named tuple, which counts for the commonest nodes."""

_OPERATORS = {"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/", "**": "^", "≤": "<=", "≥": ">=", "≠": "!="}
NUMBER = re.compile(r"(?:\d+[ -])?\d+/\d+|[\d_.,]+(?:[eE][-+−]?\d+)?")
CELL = re.compile(r'\|\s*((?:"[^"]*"|[^|#])*?)\s*(?=\||#|$)')


def _text(token: Token | None) -> str:
    if token is None:
        return ""
    if token.startswith('"""'):
        return "\n".join(line.strip() for line in token[3:-3].strip().split("\n"))
    return token[1:-1].replace('\\"', '"')


class Builder:
    """`path` and `offset` say where the text that is being parsed stands."""

    path_name = ""
    offset = 0

    def _span(self, token: Token) -> Span:
        start = (token.start_pos or 0) + self.offset
        return Span(self.path_name, start, start + len(token))

    def _name(self, token: Token) -> tree.Name:
        start = (token.start_pos or 0) + self.offset
        return _new(tree.Name, (token.value, _new(Span, (self.path_name, start, start + len(token)))))

    def _string(self, token: Token) -> tree.String:
        return tree.String(_text(token), self._span(token))

    def _over(self, children: Children) -> Span:
        """From the first child that has a place to the last."""
        spans = [
            self._span(c) if isinstance(c, Token) else c.span
            for c in children
            if isinstance(c, Token) or hasattr(c, "span")
        ]
        return spans[0].to(spans[-1]) if spans else Span(self.path_name, self.offset, self.offset)

    # Specs

    def start(self, c: Children) -> Children:
        return c

    def declaration(self, c: Children) -> tree.Declaration:
        kind = self._name(c[0])
        return tree.Declaration(kind, self._name(c[1]), _text(c[2]), c[3], kind.span.to(c[3].span))

    def let(self, c: Children) -> tree.Let:
        value, tolerance = c[2] if type(c[2]) is tuple else (c[2], None)
        span = self._over([c[0], value, tolerance and tolerance.size, c[3]])
        return tree.Let(self._name(c[0]), _text(c[1]), value, tolerance, c[3], span)

    def require(self, c: Children) -> tree.Require:
        return tree.Require(self._name(c[0]), _text(c[1]), c[2], self._over(c))

    def case(self, c: Children) -> tree.Case:
        return tree.Case(self._name(c[0]), _text(c[1]), c[2], self._over(c))

    def waive(self, c: Children) -> tree.Waive:
        return tree.Waive(c[0], _text(c[1]), self._over([*c[0], c[1]]))

    def expect(self, c: Children) -> tree.Expect:
        return tree.Expect(c[0], c[1], c[2], self._over([*c[0], *c[1:]]))

    def use(self, c: Children) -> tree.Use:
        return tree.Use(self._string(c[0]), self._over(c))

    def declarations(self, c: Children) -> tree.Use:
        return tree.Use(self._string(c[1]), self._over(c), self._name(c[0]))

    def project(self, c: Children) -> tree.Project:
        return tree.Project(_text(c[0]), c[1], self._over(c))

    def chapter(self, c: Children) -> tree.Prose:
        return tree.Prose("chapter", _text(c[0]), self._over(c))

    def note(self, c: Children) -> tree.Prose:
        return tree.Prose("note", _text(c[0]), self._over(c))

    def picture(self, c: Children) -> tree.Prose:
        return tree.Prose("picture", _text(c[1]), self._over(c), self._string(c[0]))

    def block(self, c: Children) -> tree.Block:
        start, end = c[0].start_pos + self.offset, c[-1].start_pos + self.offset + 1
        return tree.Block(tuple(c[1:-1]), Span(self.path_name, start, end))

    def field(self, c: Children) -> tree.Field:
        path, value = c
        if type(value) is tuple:
            return tree.Field(path, value[0], path[0].span.to(value[1].size.span), value[1])
        return tree.Field(path, value, path[0].span.to(value.span))

    def unnamed(self, c: Children) -> tree.Field:
        return self.field(c)

    def named(self, c: Children) -> tree.Field:
        return tree.Field(c[0], c[3], c[0][0].span.to(c[3].span), None, self._name(c[1]), _text(c[2]))

    def drawn(self, c: Children) -> tree.Field:
        return self.field(c)._replace(drawn=True)

    def empty(self, c: Children) -> tree.Field:
        return tree.Field(c[0], None, self._over(c[0]))

    def path(self, c: Children) -> tuple[tree.Name, ...]:
        return tuple(map(self._name, c))

    names = path

    def toleranced(self, c: Children) -> tuple[tree.Expression, tree.Tolerance]:
        return c[0], tree.Tolerance(c[2], c[3] is not None and c[3].lower() == "uniform")

    def shown(self, c: Children) -> tree.Name:
        return self._name(c[0])

    # Expressions

    def name(self, c: Children) -> tree.Name:
        return self._name(c[0])

    def string(self, c: Children) -> tree.String:
        return self._string(c[0])

    def quantity(self, c: Children) -> tree.Quantity:
        text = c[0].value
        match = NUMBER.match(text)
        end = match.end() if match else len(text)
        return tree.Quantity(text[:end].replace("−", "-"), text[end:].strip(), self._span(c[0]))

    def binary(self, c: Children) -> tree.Operation:
        operator = c[1].lower()
        return tree.Operation(_OPERATORS.get(operator, operator), (c[0], c[2]), c[0].span.to(c[2].span))

    logic = binary

    def unary(self, c: Children) -> tree.Expression:
        span = self._over(c)
        operand: tree.Expression = c[1]
        if c[0].type == "PLUS":
            return operand._replace(span=span)
        if c[0].type == "MINUS" and isinstance(operand, tree.Quantity) and not operand.number.startswith("-"):
            # The sign belongs to the literal: -30 degC is not the negative of 303.15 K.
            return tree.Quantity("-" + operand.number, operand.unit, span)
        return tree.Operation("not" if c[0].type == "NOT" else "neg", (operand,), span)

    def conditional(self, c: Children) -> tree.Operation:
        return tree.Operation("if", tuple(c[1:]), self._over(c))

    def otherwise(self, c: Children) -> tree.Operation:
        return tree.Operation("otherwise", tuple(c), self._over(c))

    def membership(self, c: Children) -> tree.Operation:
        return tree.Operation("in", tuple(c), self._over(c))

    def compare(self, c: Children) -> tree.Compare:
        return tree.Compare(tuple(_OPERATORS.get(o.value, o.value) for o in c[1::2]), tuple(c[::2]), self._over(c))

    def attribute(self, c: Children) -> tree.Attribute:
        return tree.Attribute(c[0], self._name(c[1]), self._over(c))

    def subscript(self, c: Children) -> tree.Operation:
        return tree.Operation("[]", tuple(c[:2]), self._over(c))

    def marked(self, c: Children) -> tree.Operation:
        return tree.Operation(c[1].value, (c[0],), self._over(c))

    def call(self, c: Children) -> tree.Call:
        arguments = tuple(a for a in c[1:-1] if type(a) is not tuple)
        return tree.Call(self._name(c[0]), arguments, tuple(a for a in c[1:-1] if type(a) is tuple), self._over(c))

    def keyword(self, c: Children) -> tuple[tree.Name, tree.Expression]:
        return self._name(c[0]), c[1]

    loop = keyword

    def group(self, c: Children) -> Any:
        return c[1]._replace(span=self._over(c))

    def list(self, c: Children) -> tree.Operation:
        return tree.Operation("list", tuple(c[1:-1]), self._over(c))

    def range(self, c: Children) -> tree.Operation:
        return tree.Operation("range", tuple(operand for operand in c if operand is not None), self._over(c))

    def comprehension(self, c: Children) -> tree.Comprehension:
        return tree.Comprehension(c[0], tuple(c[1:-1]), c[-1], self._over([c[0], c[-2][1], c[-1]]))

    def bracket(self, c: Children) -> tree.Bracket:
        return tree.Bracket(self._name(c[0]), c[1], c[2], c[3], self._over(c))

    # Rules

    def element(self, c: Children) -> rules.Element:
        return rules.Element("element", self._name(c[0]), _text(c[1]), c[2][0], self._over([c[0], c[2][1]]))

    def common(self, c: Children) -> rules.Element:
        return self.element(c)._replace(keyword="common")

    def kernel(self, c: Children) -> rules.Element:
        return self.element([c[0], c[1], c[3]])._replace(keyword="kernel", function=self._string(c[2]))

    def body(self, c: Children) -> tuple[tuple[rules.Rule, ...], Token]:
        return tuple(c[1:-1]), c[-1]

    def series(self, c: Children) -> rules.Series:
        return rules.Series(self._name(c[0]), _text(c[1]), c[2], c[3] or "", self._over(c))

    def function(self, c: Children) -> rules.Function:
        return rules.Function(self._name(c[0]), c[1], c[2], _text(c[3]), c[4], c[5], c[6] or "", self._over(c))

    def parameters(self, c: Children) -> tuple[Any, ...]:
        return tuple(c)

    parameter = keyword

    def cited(self, c: Children) -> str:
        return _text(c[0])

    def table(self, c: Children) -> rules.Table:
        source = "; ".join(line.text for line in c[4:-1] if isinstance(line, rules.Remark))
        rows = [self._cells(line) for line in c[4:-1] if isinstance(line, Token) and line.strip("|-: ")]
        return rules.Table(self._name(c[0]), _text(c[1]), c[2], source, tuple(rows), self._over(c))

    def _cells(self, row: Token) -> tuple[tree.String, ...]:
        start, cells = self._span(row).start, []
        position = 0
        while match := CELL.match(row, position):
            cells.append(tree.String(match[1], Span(self.path_name, start + match.start(1), start + match.end(1))))
            position = match.end()
        return tuple(cells if cells[-1].text else cells[:-1])

    def table_file(self, c: Children) -> rules.Table:
        return rules.Table(self._name(c[0]), _text(c[1]), c[2], c[4] or "", (), self._over(c), self._string(c[3]))

    def role(self, c: Children) -> Token:
        token: Token = c[0]
        return token

    def member(self, c: Children) -> rules.Member:
        role, name, symbol, type_name, description, formula, shown, guard = c
        value, search = formula or (None, "")
        span = self._over([*c[:5], value, shown, guard])
        symbol = symbol and self._name(symbol)
        return rules.Member(
            role.lower(), self._name(name), symbol, type_name, _text(description), value, search, shown, guard, span
        )

    def formula(self, c: Children) -> tuple[tree.Expression, str]:
        return c[0], ""

    def candidates(self, c: Children) -> tuple[tree.Expression, str]:
        return c[0], "bisect" if c[1] else "scan"

    def guard(self, c: Children) -> Any:
        return c[0]

    def check(self, c: Children) -> rules.Check:
        return rules.Check(self._name(c[0]), _text(c[1]), c[2], c[3], self._over(c))

    def valid(self, c: Children) -> rules.Message:
        return rules.Message("valid", self._string(c[1]), c[0], c[2], self._over(c))

    def message(self, c: Children) -> rules.Message:
        return rules.Message(c[0].lower(), self._string(c[1]), None, c[2], self._over(c))

    def give(self, c: Children) -> rules.Give:
        return rules.Give(self.path(c[:-1]), c[-1], self._over(c))

    def source(self, c: Children) -> rules.Remark:
        return rules.Remark("source", _text(c[0]), self._over(c))

    def about(self, c: Children) -> rules.Remark:
        return rules.Remark("about", _text(c[0]), self._over(c))

    def datasheet(self, c: Children) -> rules.Remark:
        return rules.Remark("datasheet", "", self._over(c))

    def example(self, c: Children) -> rules.Example:
        inside = Span(self.path_name, self._span(c[1]).end, self._span(c[-1]).start)
        return rules.Example(_text(c[0]), tuple(c[2:-1]), inside, self._over(c))

    def when(self, c: Children) -> rules.When:
        return rules.When(c[0], tuple(c[2:-1]), self._over(c))

    def part(self, c: Children) -> rules.Part:
        return rules.Part(c[0].lower() == "parts", self._name(c[1]), _text(c[2]), c[3][0], self._over([c[0], c[3][1]]))

    def each(self, c: Children) -> rules.Each:
        return rules.Each(self._name(c[0]), c[1], self._over(c))

    def include(self, c: Children) -> rules.Include:
        return rules.Include(self._name(c[0]), c[1] or (), self._over(c))

    def inner(self, c: Children) -> rules.Inner:
        return rules.Inner(
            self._name(c[0]), self._name(c[1]), _text(c[2]), c[3] and self._name(c[3]), c[4], self._over(c)
        )

    def expose(self, c: Children) -> rules.Expose:
        return rules.Expose(self._name(c[0]), f"{c[1]}_" if c[1] else "", c[2] or (), c[3] or (), self._over(c))

    def figure(self, c: Children) -> rules.Figure:
        return rules.Figure(self._string(c[0]), c[1], self._over(c))

    def named_type(self, c: Children) -> rules.TypeName:
        return rules.TypeName(self.path(c), self._over(c))

    def column_type(self, c: Children) -> rules.TypeName:
        return rules.TypeName(self.path(c[:-1]), self._over(c), column=self._name(c[-1]))

    def choice_type(self, c: Children) -> rules.TypeName:
        first = next(i for i, token in enumerate(c) if token.type == "BAR") - 1
        choices = tuple(_text(t) if t.type == "STRING" else t.value for t in c[first:] if t.type != "BAR")
        return rules.TypeName(self.path(c[:first]), self._over(c), choices=choices)

    def unit_type(self, c: Children) -> rules.TypeName:
        return rules.TypeName(self.path(c[:-1]), self._over(c), unit=self._name(c[-1]))
