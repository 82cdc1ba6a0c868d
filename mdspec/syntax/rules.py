"""The syntax tree of rules: elements, tables and functions."""

from typing import TYPE_CHECKING, NamedTuple

from mdspec.sources import Span
from mdspec.syntax.tree import Block, Expression, Name, String

if TYPE_CHECKING:
    from mdspec.syntax.tree import Statement


class TypeName(NamedTuple):
    """Words such as `optional positive length`; the last may go on as a column, as choices or as a unit."""

    words: tuple[Name, ...]
    span: Span
    column: Name | None = None
    choices: tuple[str, ...] = ()
    unit: Name | None = None


class Member(NamedTuple):
    role: str
    name: Name
    symbol: Name | None
    type: TypeName | None
    description: str
    formula: Expression | None
    search: str
    """For `from LIST`: `scan`, or `bisect` if it is monotonic."""
    shown: Name | None
    guard: Expression | None
    span: Span


class Check(NamedTuple):
    name: Name
    description: str
    test: Expression
    guard: Expression | None
    span: Span


class Message(NamedTuple):
    """A `valid` (with its test), a `warn` or a `note`."""

    role: str
    text: String
    test: Expression | None
    guard: Expression | None
    span: Span


class Give(NamedTuple):
    words: tuple[Name, ...]
    guard: Expression | None
    span: Span


class Remark(NamedTuple):
    """A `source`, an `about` or a `datasheet`."""

    role: str
    text: str
    span: Span


class Example(NamedTuple):
    title: str
    statements: "tuple[Statement, ...]"
    inside: Span
    span: Span


class When(NamedTuple):
    test: Expression
    rules: "tuple[Rule, ...]"
    span: Span


class Part(NamedTuple):
    repeats: bool
    name: Name
    title: str
    rules: "tuple[Rule, ...]"
    span: Span


class Each(NamedTuple):
    name: Name
    items: Expression
    span: Span


class Include(NamedTuple):
    name: Name
    without: tuple[Name, ...]
    span: Span


class Inner(NamedTuple):
    kind: Name
    name: Name
    title: str
    start: Name | None
    block: Block
    span: Span


class Expose(NamedTuple):
    inner: Name
    prefix: str
    only: tuple[Name, ...]
    without: tuple[Name, ...]
    span: Span


class Figure(NamedTuple):
    caption: String
    block: Block
    span: Span


Rule = Member | Check | Message | Give | Remark | Example | When | Part | Each | Include | Inner | Expose | Figure


class Element(NamedTuple):
    """An `element`, a `common`, or a `kernel` with the Python function that it stands for."""

    keyword: str
    name: Name
    title: str
    rules: tuple[Rule, ...]
    span: Span
    function: String | None = None


class Series(NamedTuple):
    name: Name
    title: str
    value: Expression
    source: str
    span: Span


class Function(NamedTuple):
    name: Name
    parameters: tuple[tuple[Name, TypeName], ...]
    type: TypeName | None
    title: str
    value: Expression
    shown: Name | None
    source: str
    span: Span


class Table(NamedTuple):
    """Its rows, the header first, are cells as they were written; or they are in a `file`."""

    name: Name
    title: str
    shown: Name | None
    source: str
    rows: tuple[tuple[String, ...], ...]
    span: Span
    file: String | None = None


Definition = Element | Series | Function | Table
