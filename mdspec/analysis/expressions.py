"""Gives each expression its type, and turns it into nodes."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from mdspec.analysis import attributes, calls, operations
from mdspec.analysis.guessing import unknown_declaration
from mdspec.analysis.literals import likelier_a_name, literal, words_of
from mdspec.analysis.mismatch import do_not_agree, does_not_fit, walk
from mdspec.analysis.program import Constant, Declared, Node, Table
from mdspec.analysis.tables import conform
from mdspec.analysis.types import (
    ANY,
    FLAG,
    TEXT,
    ZERO,
    ListOf,
    Named,
    Reference,
    Text,
    Type,
    is_plain,
    option_for,
    unify,
)
from mdspec.diagnostics import Fix, Problem, listing, problem, unknown
from mdspec.sources import Span
from mdspec.syntax import tree
from mdspec.units import dimension as dims
from mdspec.units.measure import NUMBER, Measure
from mdspec.units.registry import unit_names

if TYPE_CHECKING:
    from mdspec.analysis.kinds import KindBuilder
    from mdspec.analysis.namespace import Namespace

CONSTANTS = {
    "pi": Node("number", NUMBER, (), (math.pi, "pi", "")),
    "π": Node("number", NUMBER, (), (math.pi, "pi", "")),
    "g0": Node("number", Measure(dims.ACCELERATION), (), (9.80665, "g0", "")),
    "rad": Node("number", Measure(dims.ANGLE), (), (1.0, "rad", "")),
    "rev": Node("number", Measure(dims.ANGLE), (), (math.tau, "rev", "")),
    "infinity": Node("number", ANY, (), (math.inf, "infinity", "")),
    "absent": Node("absent", ANY),
}
FLAGS = {"yes": True, "no": False, "true": True, "false": False}
MAX_DEPTH = 1000


class Checker:
    """Checks formulas in one place: a spec, a function, or a rule of `kind`."""

    def __init__(self, names: Namespace, kind: KindBuilder | None = None, in_spec: bool = False) -> None:
        self.names = names
        self.kind = kind
        self.in_spec = in_spec
        self.locals: dict[str, Node] = {}
        self.reads: list[str] = []
        """The kind's own members that were named, in order."""
        self.in_size = False
        self._depth = 0
        self.pounds = False
        """Whether `lb` is a force."""
        self.replaced = ""
        """In a load case: the path that is being replaced, which then means its base value."""

    def check(self, expression: tree.Expression, wanted: Type | None = None) -> Node:
        """`wanted` guides the reading of bare words and misspelled units. It is not enforced."""
        self._depth += 1
        try:
            if self._depth + len(getattr(expression, "operators", "")) > MAX_DEPTH:
                hint = "Split it into several named values."
                raise problem(
                    "too-large", f"A formula may be {MAX_DEPTH} operations deep at most.", expression.span, hint
                )
            return self._node(expression, wanted)
        finally:
            self._depth -= 1

    def _node(self, expression: tree.Expression, wanted: Type | None) -> Node:
        if isinstance(expression, tree.Quantity):
            if isinstance(wanted, Text) and (self.in_spec or wanted.options):
                return self._word(f"{expression.number} {expression.unit}".strip(), expression.span, wanted)
            if self.in_spec and (doubt := likelier_a_name(expression, self.names.declares)):
                self.names.report(doubt)
            return literal(expression, wanted, self.is_name, self.pounds, self.in_spec)
        if isinstance(expression, tree.Name | tree.Attribute):
            node = (
                self._name(expression, wanted)
                if isinstance(expression, tree.Name)
                else attributes.attribute(self, expression)
            )
            return (
                Node("nominal", node.type, (node,))
                if self.replaced and attributes.path_text(expression) == self.replaced
                else node
            )
        if isinstance(expression, tree.String):
            return self._word(expression.text, expression.span, wanted)
        if isinstance(expression, tree.Operation):
            return operations.operation(self, expression, wanted)
        if isinstance(expression, tree.Compare):
            return operations.compare(self, expression)
        if isinstance(expression, tree.Call):
            return calls.call(self, expression, wanted)
        if isinstance(expression, tree.Comprehension):
            return operations.comprehension(
                self, expression, expression.loops, wanted.item if isinstance(wanted, ListOf) else None
            )
        raise problem("wrong-call", "`from … to … where …` belongs in `root`, `least` or `greatest`.", expression.span)

    def expect(self, expression: tree.Expression, wanted: Type, what: str) -> Node:
        """`what` is the subject of the message, such as "`torque`"."""
        try:
            return self.fit(self.check(expression, wanted), expression, wanted, what)
        except Problem as first:
            quantities = (part for part in walk(expression) if isinstance(part, tree.Quantity))
            if (
                self.pounds
                or (first.diagnostic and first.diagnostic.code == "too-large")
                or not any(word.lower() in ("lb", "lbs") for q in quantities for word in words_of(q))
            ):
                raise
            self.pounds = True
            try:
                return self.fit(self.check(expression, wanted), expression, wanted, what)
            except Problem:
                raise first from None
            finally:
                self.pounds = False

    def fit(self, node: Node, expression: tree.Expression, wanted: Type, what: str) -> Node:
        if isinstance(wanted, ListOf) and isinstance(node.type, Named) and node.type.category == "table":
            node = self.as_list(node, expression)
        if (
            isinstance(wanted, Named)
            and isinstance(node.type, Named)
            and wanted.category == node.type.category == "table"
        ):
            return conform(self.names, node, wanted, expression.span)
        if not self._fits(node.type, wanted):
            raise does_not_fit(what, node.type, wanted, expression, self.is_name)
        return node

    def _fits(self, got: Type, wanted: Type) -> bool:
        if isinstance(got, ListOf) and isinstance(wanted, ListOf):
            return self._fits(got.item, wanted.item)
        if isinstance(got, Reference) and isinstance(wanted, Reference):
            return all(
                key in wanted.kinds or set(self.names.shape(key).extends) & set(wanted.kinds) for key in got.kinds
            )
        if isinstance(got, Text) and isinstance(wanted, Text) and got.options and wanted.options:
            return any(option_for(option, wanted.options) for option in got.options)
        return unify(got, wanted) is not None

    def agreeing(
        self, expressions: Sequence[tree.Expression], wanted: Type | None, action: str
    ) -> tuple[list[Node], Type]:
        """Values that must share a type, and that type."""
        nodes: list[Node] = []
        common: Type = ANY
        first = expressions[0] if expressions else None
        for expression in expressions:
            node = self.check(
                expression,
                wanted
                or (
                    None
                    if common in (ANY, ZERO) or (isinstance(common, Text) and not isinstance(expression, tree.Name))
                    else common
                ),
            )
            if isinstance(wanted, Named) and wanted.category == "table":
                node = self.fit(node, expression, wanted, "This")
            both = unify(common, node.type)
            if both is None:
                assert first
                raise do_not_agree(action, (common, first), (node.type, expression), self.is_name)
            first = expression if common in (ANY, ZERO) else first
            nodes.append(node)
            common = both
        return nodes, common

    def as_list(self, node: Node, expression: tree.Expression) -> Node:
        if isinstance(node.type, Named) and node.type.category == "table":
            return Node("rows", ListOf(Named("row", node.type.key)), (node,))
        if not isinstance(node.type, ListOf):
            raise does_not_fit("This", node.type, ListOf(ANY), expression, self.is_name)
        return node

    def items(self, expression: tree.Expression, wanted: Type | None = None) -> tuple[Node, Type]:
        """A list, and the type of its entries."""
        node = self.as_list(self.check(expression, wanted and ListOf(wanted)), expression)
        assert isinstance(node.type, ListOf)
        return node, node.type.item

    def new_key(self, name: str) -> str:
        return f"{name}%{self.names.next_number()}"

    @contextmanager
    def bound(self, name: str, type_: Type) -> Iterator[str]:
        """Within this, `name` is a running variable. Gives its key."""
        outer = self.locals
        key = self.new_key(name)
        self.locals = {**outer, name: Node("local", type_, (), key)}
        try:
            yield key
        finally:
            self.locals = outer

    def is_name(self, word: str) -> bool:
        """Whether the author has a value of this name."""
        return word in self.locals or bool(self.kind and self.kind.locate(word)) or self.names.declares(word)

    def could_be_unit(self, expression: tree.Expression, number: tree.Quantity | None) -> bool:
        """An unknown name that is a unit; after a `number`, only if it is joined to it as in `12e-6/K`."""
        if (
            not isinstance(expression, tree.Name)
            or expression.text not in unit_names()
            or self.is_name(expression.text)
        ):
            return False
        if number is None:
            return expression.text not in CONSTANTS
        return self.in_spec and expression.span.start == number.span.end + 1 and expression.text not in CONSTANTS

    @staticmethod
    def fix(expression: tree.Expression, text: str) -> Fix:
        return Fix(expression.span, text)

    def message(self, text: tree.String, strict: bool = False) -> Node:
        """A string with `{name}` placeholders. Unless it is `strict`, an absent one prints as a question mark."""
        from mdspec.syntax.parser import parse_expression

        pieces = re.split(r"\{([^{}]+)\}", text.text)
        nodes = []
        for index in range(1, len(pieces), 2):
            start = min(text.span.start + len("".join(pieces[:index])) + index + 1, text.span.end)
            span = Span(text.span.path, start, start + len(pieces[index]))
            parsed = None if pieces[index].isidentifier() else parse_expression(pieces[index], span)
            node = self.check(parsed.value if parsed else tree.Name(pieces[index], span))
            if not is_plain(node.type) and not isinstance(node.type, Reference):
                raise does_not_fit("A value in a message", node.type, TEXT, tree.Name("", span), self.is_name)
            nodes.append(node)
        return Node("text", TEXT, tuple(nodes), (tuple(piece.replace("\n", " ") for piece in pieces[::2]), strict))

    def _word(self, text: str, span: Span, wanted: Type | None) -> Node:
        if not (isinstance(wanted, Text) and wanted.options):
            return Node("constant", TEXT, (), text)
        option = option_for(text, wanted.options)
        if option is None:
            hint = f"The choices are {listing(wanted.options, 'and')}."
            raise unknown("unknown-choice", f"`{text}` is not one of the choices.", text, span, wanted.options, hint)
        return Node("constant", Text((option,)), (), option)

    def _name(self, name: tree.Name, wanted: Type | None) -> Node:
        word = name.text
        if word in self.locals:
            return self.locals[word]
        place = self.kind.locate(word) if self.kind else None
        if isinstance(wanted, Text) and wanted.options:
            is_choice = word in wanted.options or (not place and option_for(word, wanted.options))
            if is_choice and not (place and place[0].holds_text(place[1])):
                return self._word(word, name.span, wanted)
        if place:
            return attributes.member(self, *place, name.span)
        if self.kind and word in ("this", "parent"):
            return attributes.scope(self, name)
        if self.names.declares(word):
            return self._global(word, name.span)
        if word in CONSTANTS:
            return CONSTANTS[word]
        if word.lower() in FLAGS:
            return Node("constant", FLAG, (), FLAGS[word.lower()])
        if isinstance(wanted, Text) and (self.in_spec or wanted.options):
            self.names.fail_if_incomplete()
            return self._word(word, name.span, wanted)
        if self.names.value_key(word):
            return self._global(word, name.span)
        self.names.fail_if_incomplete()
        if wanted == FLAG:
            raise unknown("unknown-name", f"`{word}` is neither `yes` nor `no`.", word, name.span, FLAGS)
        if self.in_spec and isinstance(wanted, Reference):
            raise unknown_declaration(self.names, word, name.span, wanted)
        options = [*self.locals, *(self.kind.visible_names() if self.kind else ()), *self.names.value_names(wanted)]
        what = (
            f"No {listing(map(self.names.kind_name, wanted.kinds), quote='')}"
            if isinstance(wanted, Reference)
            else "Nothing"
        )
        hint = f"A unit follows a number: `1 {word}`." if word in unit_names() and len(word) > 1 else ""
        raise unknown("unknown-name", f"{what} is named `{word}`.", word, name.span, [*options, *CONSTANTS], hint)

    def _global(self, word: str, span: Span) -> Node:
        key = self.names.value_key(word)
        assert key
        if kind := self.names.declared_kind(key):
            return Node("global", Reference((kind,)), (), key)
        definition = self.names.definition(key, span)
        if isinstance(definition, Constant):
            return Node("global", definition.type, (), key)
        if isinstance(definition, Table):
            return Node("global", Named("table", key), (), key)
        assert not isinstance(definition, Declared)
        raise problem("wrong-call", f"`{word}` is a function, and needs its arguments.", span)
