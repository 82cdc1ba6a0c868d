"""The reasons why a value has none."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mdspec.analysis.program import Clause
from mdspec.results.record import Rejection
from mdspec.sources import Span

if TYPE_CHECKING:
    from mdspec.evaluation.scope import Scope


class Stop(Exception):
    """Passes from a value to all that read it. `scope` and `name` say where it arose."""

    scope: Scope | None = None
    name = ""


class Absent(Stop):
    """An optional input is not given, or a result does not exist. Only this can be caught by a rule."""

    reason = ""
    column = ""
    """Of a table's empty cell."""
    cause: Absent | None = None
    """For a value that could have been given: why its formula has no result."""


def absent(reason: str = "", scope: Scope | None = None, name: str = "", cause: Absent | None = None) -> Absent:
    stop = Absent()
    stop.reason, stop.scope, stop.name, stop.cause = reason, scope, name, cause
    return stop


class Unsized(Stop):
    """No entry of a size's list passes."""

    rejected: tuple[Rejection, ...] = ()

    @property
    def closest(self) -> Rejection:
        tried = [rejection for rejection in self.rejected if rejection.check]
        rated = [rejection for rejection in tried if rejection.utilisation and rejection.utilisation < float("inf")]
        return min(rated, key=lambda rejection: round(rejection.utilisation or 0, 9)) if rated else tried[-1]


class Fault(Stop):
    """An error in the user's input."""

    def __init__(self, code: str, message: str, hint: str = "", span: Span | None = None) -> None:
        self.code = code
        self.message = message
        self.hint = hint
        self.span = span
        self.clause: Clause | None = None

    @property
    def fatal(self) -> bool:
        """No other size could mend it."""
        return self.code in ("cycle", "too-large")

    @property
    def incidental(self) -> bool:
        """The kind of fault that any other error in the element's input is likely to bring with it."""
        return self.code in (
            "division-by-zero",
            "undefined",
            "overflow",
            "no-solution",
            "outside-table",
            "undecided-size",
        )


class Reported(Stop):
    """A declaration that is read has an error, which the analysis has reported."""
