"""The syntax tree of a spec: expressions and statements."""

from typing import TYPE_CHECKING, NamedTuple

from mdspec.sources import Span

if TYPE_CHECKING:
    from mdspec.syntax.rules import Definition


class Name(NamedTuple):
    text: str
    span: Span


class Quantity(NamedTuple):
    number: str
    unit: str
    span: Span


class String(NamedTuple):
    text: str
    span: Span


class Attribute(NamedTuple):
    owner: "Expression"
    name: Name
    span: Span


class Call(NamedTuple):
    function: Name
    arguments: "tuple[Expression, ...]"
    keywords: "tuple[tuple[Name, Expression], ...]"
    span: Span


class Operation(NamedTuple):
    """`+ - * / ^ neg and or not in otherwise if`, the marks `† ‡`, `[]` for a subscript, and `list` and `range`."""

    operator: str
    operands: "tuple[Expression, ...]"
    span: Span


class Compare(NamedTuple):
    operators: tuple[str, ...]
    operands: "tuple[Expression, ...]"
    span: Span


class Comprehension(NamedTuple):
    term: "Expression"
    loops: "tuple[tuple[Name, Expression], ...]"
    test: "Expression | None"
    span: Span


class Bracket(NamedTuple):
    """`x from low to high where test`."""

    unknown: Name
    low: "Expression"
    high: "Expression"
    test: "Expression"
    span: Span


Expression = Name | Quantity | String | Attribute | Call | Operation | Compare | Comprehension | Bracket


class Tolerance(NamedTuple):
    size: Expression
    uniform: bool


class Block(NamedTuple):
    fields: "tuple[Field, ...]"
    span: Span


class Field(NamedTuple):
    """`name value`, `name from value` (`drawn`), or the nested `name label "title" < … >`.

    A drawn block is a row of a CSV file.
    """

    path: tuple[Name, ...]
    value: Expression | Block | None
    span: Span
    tolerance: Tolerance | None = None
    label: Name | None = None
    title: str = ""
    drawn: bool = False


class Declaration(NamedTuple):
    kind: Name
    name: Name
    title: str
    block: Block
    span: Span


class Let(NamedTuple):
    name: Name
    title: str
    value: Expression
    tolerance: Tolerance | None
    shown: Name | None
    span: Span


class Require(NamedTuple):
    name: Name
    title: str
    test: Expression
    span: Span


class Case(NamedTuple):
    name: Name
    title: str
    block: Block
    span: Span


class Waive(NamedTuple):
    path: tuple[Name, ...]
    reason: str
    span: Span


class Expect(NamedTuple):
    path: tuple[Name, ...]
    value: Expression
    within: Expression | None
    span: Span


class Use(NamedTuple):
    """`use "file"`; with a `kind`, `KIND from "file.csv"`, which declares one for each row."""

    file: String
    span: Span
    kind: Name | None = None


class Project(NamedTuple):
    title: str
    block: Block | None
    span: Span


class Prose(NamedTuple):
    """A `chapter`, a `note`, or a `picture` with its caption."""

    kind: str
    text: str
    span: Span
    file: String | None = None


class Broken(NamedTuple):
    """A statement that could not be read, as far as its head tells what it would have declared."""

    keyword: str
    name: Name
    span: Span


if TYPE_CHECKING:
    Statement = Declaration | Let | Require | Case | Waive | Expect | Use | Project | Prose | Broken | Definition
