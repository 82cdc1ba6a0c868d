"""The record of a comparison. Every format renders it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from mdspec.results.record import FileResult, FileStatus
from mdspec.sources import Span


class State(NamedTuple):
    """One side of a change."""

    text: str
    data: Mapping[str, Any]
    """For JSON."""


class Change(NamedTuple):
    subject: str
    """Such as `check`, `waiver`, `size` or `input`; docs/review.md lists them."""
    path: str
    change: str
    """`added`, `removed` or `changed`; of what a design is held to, also `loosened`, `tightened` or `not_checked`."""
    before: State | None
    after: State | None
    span: Span | None = None
    """Where it is written now."""
    case: str | None = None
    """The load case that gives an input."""
    causes: tuple[Change, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.path} in case {self.case}" if self.case else self.path

    @property
    def weakens(self) -> bool:
        """Whether the design is now held to less, or may be."""
        return self.change not in (("removed",) if self.subject == "waiver" else ("added", "tightened"))


class Difference(NamedTuple):
    """Between two versions of one spec."""

    old: FileResult | None
    new: FileResult | None
    failing: tuple[Change, ...] = ()
    """What fails now and did not before."""
    sizes: tuple[Change, ...] = ()
    utilisations: tuple[Change, ...] = ()
    criteria: tuple[Change, ...] = ()
    """What the design is held to: requirements, checks, expectations, waivers and load cases."""
    inputs: tuple[Change, ...] = ()
    results: tuple[Change, ...] = ()
    renamed: bool = False

    @property
    def path(self) -> str:
        result = self.new or self.old
        assert result
        return result.path

    @property
    def change(self) -> str:
        if self.old is None or self.new is None:
            return "added" if self.new else "removed"
        if self.renamed:
            return "renamed"
        found = self.failing or self.sizes or self.utilisations or self.criteria or self.inputs or self.results
        return "changed" if found or self.old.status != self.new.status else "unchanged"

    @property
    def status(self) -> FileStatus:
        """Of the change, not of the design: a check that failed before does not count."""
        return "error" if self.new and self.new.status == "error" else "fail" if self.failing else "pass"


def change_between(before: object, after: object) -> str:
    return "added" if before is None else "removed" if after is None else "changed"
