"""The working behind a result: each step's formula as it was evaluated, with its operands.

A formula holds only the branches that were taken, and a rule's own functions are written out in place.
"""

from __future__ import annotations

from typing import NamedTuple, Protocol

from mdspec.results.record import Mark, Origin, Plain
from mdspec.sources import Span
from mdspec.units.measure import Measure


class Constant(NamedTuple):
    """A literal as it was written: `4.51`, `1 MPa`, `3/4 in`; or `pi`, `g0`, `rad`, `rev`, `infinity`."""

    text: str
    unit: str
    value: float


class Word(NamedTuple):
    """A choice, a text, `yes` or `no`."""

    text: str


class Symbol(NamedTuple):
    """A named value that was read."""

    symbol: str
    """The rule's symbol, else the long name."""
    owner: str
    """The part or other element that it belongs to, as it should be printed; empty for the step's own."""
    path: str
    """Its step; empty for a running variable."""
    value: Plain | None
    """None in the general term of a series, and for the unknown of a search."""
    measure: Measure | None


class Operation(NamedTuple):
    operator: str
    """`+ - * / ^`, `neg`, `< <= > >= == != in`, `and or not`."""
    operands: tuple[Formula, ...]


class Call(NamedTuple):
    """A built-in function. `sum`, `max` and their like may have one `Series` as their argument."""

    function: str
    arguments: tuple[Formula, ...]


class Series(NamedTuple):
    """A list, term by term."""

    general: Formula | None
    """The formula of any term, in symbols; None if the list was written out."""
    terms: tuple[Formula, ...]


class Lookup(NamedTuple):
    """A value from a table."""

    title: str
    source: str
    keys: tuple[tuple[str, Formula], ...]
    column: str
    columns: tuple[tuple[str, Measure | None], ...]
    """Headings of `rows`: the keys, with `up to` and the like, then the column."""
    rows: tuple[tuple[Plain | None, ...], ...]
    """The row that was used, or those between which it was interpolated."""
    value: Plain
    measure: Measure | None


class Found(NamedTuple):
    """A value that no pocket calculator gives in one go: a root, a search, a kernel's output, a pick from a list."""

    method: str
    """A phrase, such as "the least d at which strength passes"; empty for a count or a pick."""
    arguments: tuple[tuple[str, Formula], ...]
    """What went in, by name; a root's equation has the name ""."""
    value: Plain | None
    measure: Measure | None


Formula = Constant | Word | Symbol | Operation | Call | Series | Lookup | Found


class Step(NamedTuple):
    """An input or a result. For a check or a requirement, `value` says whether it holds."""

    path: str
    owner: str
    """The path of its element, part or inner element; empty for a spec's `let` or `require`."""
    owner_title: str
    name: str
    symbol: str
    description: str
    value: Plain
    measure: Measure | None
    origin: Origin
    formula: Formula | None
    """None for a plain literal that was given, and for a size that was searched for."""
    conditions: tuple[Formula, ...]
    """The numeric tests that chose this branch, each turned so that it is true."""
    source: str
    marks: tuple[Mark, ...]
    reads: tuple[str, ...]
    """Paths of the steps that it depends on directly, conditions included."""
    span: Span
    """Of the field if it was given, else of the rule."""
    is_input: bool
    """It was given or is a default."""
    kind: str = ""
    """The key of its owner's kind, which parts that are alike share."""


class Drawn(NamedTuple):
    """A figure (`kind` "figure"), one of its panels, or an item of a panel. docs/rules.md lists the fields."""

    kind: str
    fields: dict[str, Plain]
    """A figure has its `caption` here."""
    measures: dict[str, Measure]
    children: tuple[Drawn, ...]


class Calculation(NamedTuple):
    """One element with its parts and inner elements. A step comes after all that it reads."""

    inputs: tuple[Step, ...]
    steps: tuple[Step, ...]
    checks: tuple[Step, ...]
    """Only those that were checked."""


class Working(Protocol):
    def calculation(self, element: str) -> Calculation:
        """Of a datasheet that others use, only what was given or read."""

    def step(self, path: str) -> Step | None:
        """A value, by a path of `FileResult.values` or of `Step.reads`; None if it is absent."""

    def check(self, path: str) -> Step | None:
        """A check or a requirement; None if it was not checked."""

    def figures(self, element: str, system: str | None = None) -> tuple[Drawn, ...]:
        """With labels in that system of units, by default the project's."""
