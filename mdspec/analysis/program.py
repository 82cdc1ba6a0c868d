"""The checked program. Definitions refer to each other by key, so that each can be cached by itself."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

from mdspec.analysis.types import Type
from mdspec.results.record import Item, Project
from mdspec.sources import Span

CHECK = "check:"
"""Checks have their own names: among a kind's members they carry this prefix."""

GIVABLE = ("input", "derive", "size")


class Node(NamedTuple):
    """One operation of a formula. `evaluation/compiling.py` says what each `op` takes."""

    op: str
    type: Type
    args: "tuple[Node, ...]" = ()
    data: Any = None


class Given:
    """A field's or a `let`'s value, as it was written."""

    __slots__ = ("compiled", "drawn", "name", "node", "parts", "reads", "soft", "span", "tolerance", "uniform")

    def __init__(self, name: str, node: Node, span: Span) -> None:
        self.name = name
        self.node = node
        self.span = span
        self.parts: tuple[Declared, ...] = ()
        self.drawn = False
        """`size from LIST`: the node is the list to choose from."""
        self.tolerance: Node | None = None
        """Half the width of the range, in the value's own dimension."""
        self.uniform = False
        self.soft = False
        """A field of an inner element, which counts as not given where it is absent."""
        self.reads: tuple[str, ...] = ()
        self.compiled: Any = None


class Declared:
    """An element or a part, as it was written."""

    __slots__ = ("fields", "kind", "name", "path", "span", "title")

    def __init__(self, kind: str, name: str, path: str, title: str, span: Span) -> None:
        self.kind = kind
        self.name = name
        self.path = path
        self.title = title
        self.span = span
        self.fields: dict[str, Given] = {}


class Clause(NamedTuple):
    """One definition of a member.

    Its role is the statement's keyword, or `alias` for what is exposed, or `guard` for the test of a `when` block.
    """

    role: str
    guards: tuple[Node, ...]
    formula: Node | None
    span: Span
    description: str = ""
    source: str = ""
    search: str = ""
    message: Node | None = None
    blame: tuple[str, ...] = ()
    """The values that it names, in order."""
    detail: Any = None
    """An alias's (inner, name); an inner element's `Inner`; for parts, whether they repeat."""


class Inner(NamedTuple):
    declared: Declared
    start: Node | None
    exposed: dict[str, str]
    """The outer name for each of the inner element's names that is exposed."""


class Member(NamedTuple):
    """A value, check, message, part or inner element of a kind."""

    name: str
    role: str
    """That of its first clause; for an alias, that of what it stands for."""
    type: Type
    clauses: tuple[Clause, ...]
    span: Span
    symbol: str = ""
    description: str = ""
    givable: bool = False
    optional: bool = False
    bound: str = ""
    """`positive` or `nonnegative`."""
    reads: tuple[str, ...] = ()
    template: bool = False
    """Its declaration is only the start of an inner element."""

    @property
    def public(self) -> bool:
        return self.role in (*GIVABLE, "let")

    @property
    def required(self) -> bool:
        first = self.clauses[0]
        return first.role == "input" and first.formula is None and not first.guards and not self.optional


class Sketch(NamedTuple):
    """A figure, a panel or an item."""

    kind: str
    fields: dict[str, Node]
    each: tuple[str, Node] | None
    only: tuple[Node, ...]
    children: "tuple[Sketch, ...]"


class Kind:
    """An element's or a part's rules."""

    def __init__(self, key: str, name: str, title: str, span: Span) -> None:
        self.key = key
        self.name = name
        self.title = title
        self.span = span
        self.members: dict[str, Member] = {}
        self.parts: dict[str, Kind] = {}
        self.extends: tuple[str, ...] = ()
        self.datasheet = False
        self.about: tuple[str, ...] = ()
        self.examples: tuple[tuple[str, str], ...] = ()
        """Title and text."""
        self.figures: tuple[Sketch, ...] = ()
        self.files: tuple[str, ...] = ()
        self.compiled: Any = None


class Constant(NamedTuple):
    """A `let` or a `series`."""

    key: str
    title: str
    type: Type
    given: Given
    source: str = ""
    is_let: bool = True


class Function(NamedTuple):
    key: str
    title: str
    parameters: tuple[tuple[str, Type], ...]
    type: Type
    body: Node
    source: str
    span: Span


class Kernel(NamedTuple):
    key: str
    title: str
    function: str
    inputs: tuple[Member, ...]
    outputs: dict[str, Member]
    span: Span


class Column(NamedTuple):
    name: str
    mode: str
    """`exact`, `up to`, `below`, `from` or `linear` for a key; else empty."""
    type: Type


class Table:
    def __init__(self, key: str, title: str, source: str, span: Span) -> None:
        self.key = key
        self.title = title
        self.source = source
        self.span = span
        self.columns: tuple[Column, ...] = ()
        self.rows: tuple[tuple[Any, ...], ...] = ()
        self.marks: dict[tuple[int, int], str] = {}
        self.spelled: dict[int, tuple[str | None, ...]] = {}
        """Columns of plain numbers as they were written, for where they stand for text (`6208`)."""
        self.grid = False
        self.compiled: Any = None

    @property
    def keys(self) -> list[Column]:
        return [column for column in self.columns if column.mode]


Definition = Constant | Declared | Function | Kernel | Table


class Definitions(Protocol):
    """Each raises `Problem` if the definition is in error, which has been reported."""

    def kind(self, key: str) -> Kind: ...

    def definition(self, key: str) -> Definition: ...

    def is_template(self, key: str, name: str) -> bool:
        """Whether what this field holds is only the start of an inner element."""


Changes = Mapping[Declared | None, Mapping[str, Given]]
"""Replaced fields by declaration, and replaced `let`s under None."""


class LoadCase(NamedTuple):
    name: str
    title: str
    changes: Changes
    paths: tuple[tuple[str, Given], ...]


class Test(NamedTuple):
    """A `require` or an `expect`."""

    name: str
    title: str
    node: Node
    span: Span


class Waiver(NamedTuple):
    reason: str
    span: Span


class Varied(NamedTuple):
    """A field, or with no owner a `let`, that a study varies."""

    path: str
    owner: Declared | None
    name: str
    type: Type
    span: Span
    values: Node | None = None
    """The list of its values; for a `limit`, its nominal value."""
    divided: bool = False
    """The list holds only the two ends of a range, which is divided into the study's `steps`."""


class Shown(NamedTuple):
    text: str
    node: Node


class Study(NamedTuple):
    """A `tolerance`, `sweep` or `optimise`, with its fields."""

    kind: str
    name: str
    title: str
    span: Span
    varied: tuple[Varied, ...] = ()
    goal: Shown | None = None
    maximise: bool = False
    limit: tuple[Varied, ...] = ()
    show: tuple[Shown, ...] = ()
    sizes: str = "held"
    steps: int = 10
    top: int = 10
    samples: int | None = None
    seed: int = 0


class Program(NamedTuple):
    definitions: Definitions
    project: Project
    items: tuple[Item, ...]
    """Only what is free of errors."""
    overrides: Changes
    cases: tuple[LoadCase, ...]
    requirements: tuple[Test, ...]
    expectations: tuple[Test, ...]
    waivers: Mapping[str, Waiver]
    studies: tuple[Study, ...] = ()
