"""What checking one spec found. Numbers are unrounded and in coherent SI; `units.numbers.show` prints them."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from mdspec.diagnostics import Diagnostic
from mdspec.sources import Source, Span
from mdspec.units.measure import Measure

if TYPE_CHECKING:
    from mdspec.results.working import Working

Plain = float | bool | str | tuple["Plain", ...]
"""A value. A reference to a declaration or a part is its name."""

Origin = Literal["given", "default", "computed", "sized"]
CheckStatus = Literal["pass", "fail", "waived", "not_checked"]
Verdict = Literal["pass", "fail", "waived", "calculated", "not_checked", "error"]
FileStatus = Literal["pass", "fail", "error"]


class Mark(NamedTuple):
    kind: Literal["assumed", "typical", "house"]
    reason: str = ""

    @property
    def text(self) -> str:
        return {"assumed": self.reason, "typical": "typical value, confirm", "house": "mdspec's default"}[self.kind]


class Value(NamedTuple):
    path: str
    value: Plain
    measure: Measure | None
    """None unless the value is a number or a list of numbers."""
    origin: Origin
    description: str
    marks: tuple[Mark, ...] = ()
    span: Span | None = None
    """Where it was given."""


class Comparison(NamedTuple):
    """The comparison that decides a check, with its values."""

    left: float
    operator: str
    right: float
    measure: Measure


class Check(NamedTuple):
    """A check of an element or a part, a requirement or an expectation, in its governing case."""

    path: str
    description: str
    status: CheckStatus
    span: Span
    """The user's element, part or statement."""
    utilisation: float | None = None
    case: str | None = None
    """None is the base design."""
    comparison: Comparison | None = None
    reason: str = ""
    """Why it was not checked, why it is waived, or that it stands in the way of a size."""
    marks: tuple[Mark, ...] = ()
    by_case: tuple[tuple[str | None, CheckStatus, float | None], ...] = ()


class Rejection(NamedTuple):
    """Why an entry of a series was passed over."""

    candidate: Plain
    check: str
    """Its path; empty if the entry was outside a rule's range."""
    utilisation: float | None
    case: str | None
    reason: str = ""


class Size(NamedTuple):
    """A size that the spec left open."""

    path: str
    description: str
    value: Plain | None
    """None if no entry passes."""
    measure: Measure | None
    searched: bool
    """False if a formula gave it."""
    rejected: tuple[Rejection, ...] = ()
    """The last few entries before the chosen one; with no choice, the entry that came closest."""
    needed: Value | None = None
    """The element's `min_…` result for this size, in the case that asks most."""
    needed_case: str | None = None


class Element(NamedTuple):
    name: str
    kind: str
    kind_title: str
    title: str
    span: Span
    verdict: Verdict
    checks: tuple[Check, ...]
    sizes: tuple[Size, ...]
    values: Sequence[Value]
    """Its own and its parts'."""
    assumptions: tuple[Value, ...]
    """Defaults, estimates and typical values that were used."""
    notes: tuple[str, ...]
    datasheet: bool
    library_rule: bool
    """False if the kind is the project's own."""
    findings: tuple[Value, ...] = ()
    """Its results that are words, such as the winner of a choice."""

    @property
    def governing(self) -> Check | None:
        ranks = {"fail": 2, "pass": 1, "waived": 0}
        checked = [check for check in self.checks if check.status in ranks]
        return max(checked, key=lambda check: (ranks[check.status], check.utilisation or 0), default=None)


class Item(NamedTuple):
    """One entry of the spec, in its written order."""

    kind: Literal["chapter", "note", "picture", "element", "let", "require"]
    text: str
    """The title or prose; a picture's caption; else the name."""
    path: str = ""
    """A picture's key in `FileResult.pictures`."""


class Case(NamedTuple):
    name: str
    title: str
    changes: tuple[Value, ...]


class Project(NamedTuple):
    title: str = ""
    number: str = ""
    revision: str = ""
    author: str = ""
    checker: str = ""
    approver: str = ""
    client: str = ""
    date: str = ""
    units: str = "si"


class FileResult(NamedTuple):
    path: str
    status: FileStatus
    diagnostics: tuple[Diagnostic, ...]
    sources: Mapping[str, Source]
    """The spec, and every spec and table that it uses, by the path that spans name."""
    project: Project = Project()
    items: tuple[Item, ...] = ()
    elements: Mapping[str, Element] = {}
    """Library materials that the spec names come last, and are not among the items."""
    values: Mapping[str, Value] = {}
    """Of the base design."""
    checks: Mapping[str, Check] = {}
    """Of elements, and the requirements."""
    requirements: tuple[Check, ...] = ()
    expectations: tuple[Check, ...] = ()
    cases: tuple[Case, ...] = ()
    pictures: Mapping[str, bytes] = {}
    working: "Callable[[str | None], Working] | None" = None
    """Every step of the base design (None) or of a case. None if the spec is in error."""
    rules: Callable[[], list[Source]] = list
    """The library files that the spec's rules come from."""

    def place(self, span: Span) -> tuple[int, int]:
        """Line and column, from 1."""
        source = self.sources.get(span.path)
        return source.position(span.start) if source else (1, 1)
