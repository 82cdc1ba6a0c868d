"""Compares two versions of one spec."""

from __future__ import annotations

from mdspec.checking import Checked, deeply
from mdspec.review.diffing import inputs, verdicts
from mdspec.review.diffing.causes import Causes
from mdspec.review.diffing.criteria import changed_criteria
from mdspec.review.diffing.record import Change, Difference, State
from mdspec.review.diffing.side import Side


def compare(before: Checked | None, after: Checked | None) -> Difference:
    """None is a spec that does not exist."""
    difference = Difference(before and before.result, after and after.result)
    old, new = (Side(each) if each and each.result.status != "error" else None for each in (before, after))
    if old and new:
        return difference if before is after else deeply(lambda: _between(old, new))
    if new:
        return difference._replace(failing=tuple(verdicts.newly_failing(None, new, None)), criteria=_waived(new))
    return difference._replace(criteria=_dropped(old)) if old and after is None else difference


def _between(old: Side, new: Side) -> Difference:
    written = inputs.written(old), inputs.written(new)
    changes = inputs.changed_inputs(old, new, *written)
    causes = Causes(old, new, written, changes)
    sizes = tuple(verdicts.changed_sizes(old, new, causes))
    listed = {change.path for change in (*changes, *sizes) if change.case is None}
    return Difference(
        old.result,
        new.result,
        tuple(verdicts.newly_failing(old, new, causes)),
        sizes,
        tuple(verdicts.changed_utilisations(old, new, causes)),
        tuple(changed_criteria(old, new, causes)),
        tuple(changes),
        tuple(verdicts.changed_results(old, new, listed)),
    )


def _waived(new: Side) -> tuple[Change, ...]:
    return tuple(
        Change("waiver", path, "added", None, State(waiver.reason, {"written": waiver.reason}), waiver.span)
        for path, waiver in new.program.waivers.items()
    )


def _dropped(old: Side) -> tuple[Change, ...]:
    return tuple(
        Change("check" if "." in path else "requirement", path, "removed", *verdicts.check_states(check, None))
        for path, check in old.result.checks.items()
        if check.status != "not_checked"
    )
