"""A comparison in words and rows, worst first, for every format that people read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mdspec.results.record import FileResult
from mdspec.review.diffing.record import Change, Difference

_MOST_CAUSES = 4
_VERDICTS = {"pass": "passes", "fail": "fails", "error": "is in error"}


class Row(NamedTuple):
    name: str
    before: str
    after: str
    remark: str
    alarming: bool = False


class Group(NamedTuple):
    title: str
    remarks: str
    """The heading of the last column."""
    rows: list[Row]


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def is_shown(difference: Difference) -> bool:
    return difference.change != "unchanged" or difference.status == "error"


def worst_first(differences: Iterable[Difference]) -> list[Difference]:
    def rank(d: Difference) -> tuple[bool, ...]:
        return d.status != "error", not d.failing, not any(c.weakens for c in d.criteria), not d.sizes

    return sorted(differences, key=rank)


def headline(difference: Difference) -> str:
    """Such as "renamed from a.mds; passed before, fails now"."""
    old, new = difference.old, difference.new
    if old is None or new is None:
        return f"added, and {_VERDICTS[new.status]}" if new else "removed"
    moved = f"renamed from {old.path}; " if difference.renamed else ""
    if old.status == new.status:
        return f"{moved}still {_VERDICTS[new.status]}".replace("still is", "is still")
    if old.status == "error":
        return f"{moved}{_VERDICTS[new.status]} now; it was in error before, so there are no results to compare with"
    return f"{moved}{'passed' if old.status == 'pass' else 'failed'} before, {_VERDICTS[new.status]} now"


def old_error(difference: Difference) -> str:
    """The first, where only the old version has any."""
    old, new = difference.old, difference.new
    if old is None or new is None or old.status != "error" or new.status == "error":
        return ""
    return f"The old error: {errors(old)[0]}"


def errors(result: FileResult) -> list[str]:
    return [
        f"{d.span.path}:{result.place(d.span)[0]}: {d.message} {d.hint}".strip()
        for d in result.diagnostics
        if d.severity == "error"
    ]


def summary(differences: Sequence[Difference]) -> str:
    files = Counter(difference.change for difference in differences)
    criteria = [change for difference in differences for change in difference.criteria]
    failing = sum(len(difference.failing) for difference in differences)
    parts = [
        (sum(difference.status == "error" for difference in differences), "spec", "in error"),
        (failing, "check", "newly fails" if failing == 1 else "newly fail"),
        (sum(len(difference.sizes) for difference in differences), "size", "changed"),
        (sum(len(difference.utilisations) for difference in differences), "utilisation", "moved"),
        (sum(change.subject == "waiver" and change.weakens for change in criteria), "waiver", "added or changed"),
        (sum(change.subject != "waiver" and change.weakens for change in criteria), "test", "weakened or rewritten"),
        (sum(len(difference.inputs) for difference in differences), "input", "changed"),
        *((files[change], "spec", change) for change in ("added", "removed", "renamed")),
    ]
    said = [f"{counted(count, noun)} {words}" for count, noun, words in parts if count]
    if not any(map(is_shown, differences)):
        return f"No change to the design in {counted(len(differences), 'spec')}."
    return ", ".join(said if failing or parts[0][0] else ["No check newly fails", *said]) + "."


def groups(difference: Difference, all_values: bool = False) -> list[Group]:
    new = difference.new
    results = [change for change in difference.results if all_values or (new and _stands_alone(change, new))]
    found = [
        Group("Now failing", "Because of", [_row(c, _label(c), _causes(c), True) for c in difference.failing]),
        Group("Sizes", "Because of", [_row(c, c.path, _causes(c)) for c in difference.sizes]),
        Group("Utilisations", "Because of", [_row(c, c.path, _causes(c)) for c in difference.utilisations]),
        Group(
            "Requirements, checks and waivers",
            "Because of",
            [_row(c, f"{c.subject} {c.path} {_what(c)}", _causes(c), c.weakens) for c in difference.criteria],
        ),
        Group("Other results", "", [_row(c, c.path, "") for c in results]),
        Group("Inputs", "Where", [_row(c, _input_label(c), _where(c, new)) for c in difference.inputs]),
    ]
    return [group for group in found if group.rows]


def _stands_alone(change: Change, result: FileResult) -> bool:
    """No check speaks for a `let`, or for an element that is only calculated."""
    element = result.elements.get(change.path.partition(".")[0])
    return element is None or (element.verdict == "calculated" and not element.datasheet)


def _row(change: Change, name: str, remark: str, alarming: bool = False) -> Row:
    before, after = (" ".join(state.text.split()) if state else "" for state in (change.before, change.after))
    return Row(name, before, after, remark, alarming)


def _what(change: Change) -> str:
    return {"not_checked": "no longer made", "changed": "rewritten"}.get(change.change, change.change)


def _label(change: Change) -> str:
    return f"expect {change.path}" if change.subject == "expectation" else change.path


def _input_label(change: Change) -> str:
    if change.subject == "input":
        return change.name if change.before and change.after else f"{change.name} {change.change}"
    kind = f"{change.subject} " if change.subject in ("case", "study") else ""
    return f"{kind}{change.name} {change.change}"


def _causes(change: Change) -> str:
    names = [cause.name if cause.subject == "input" else _input_label(cause) for cause in change.causes]
    more = f" and {len(names) - _MOST_CAUSES} more" if len(names) > _MOST_CAUSES + 1 else ""
    return ", ".join(names[:_MOST_CAUSES] if more else names) + more


def _where(change: Change, result: FileResult | None) -> str:
    if change.span is None or result is None:
        return ""
    line = result.place(change.span)[0]
    return f"line {line}" if change.span.path == result.path else f"{change.span.path}:{line}"
