"""Changes in what came out: checks, sizes and other results."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from mdspec.output.as_json import finite
from mdspec.results.record import Check
from mdspec.review.diffing.causes import Causes
from mdspec.review.diffing.record import Change, State, change_between
from mdspec.review.diffing.side import Side, states_of, unit_of
from mdspec.review.sameness import NOISE, noise_floors, same
from mdspec.units.numbers import utilisation_text

_WORDS = {"fail": "FAIL", "not_checked": "not checked"}
_MOST_DECIMALS = 8


def check_states(a: Check | None, b: Check | None) -> tuple[State | None, State | None]:
    """With enough decimals to tell the utilisations apart."""
    x, y = (check.utilisation if check else None for check in (a, b))
    decimals = 2
    if x is not None and y is not None and not same(x, y, NOISE):
        while decimals < _MOST_DECIMALS and round(x, decimals) == round(y, decimals):
            decimals += 1
    return a and _state(a, decimals), b and _state(b, decimals)


def _state(check: Check, decimals: int) -> State:
    text = _WORDS.get(check.status, check.status)
    text += "" if check.utilisation is None else f" {utilisation_text(check.utilisation, decimals)}"
    text += f" in {check.case}" if check.case else ""
    data = {"status": check.status, "utilisation": finite(check.utilisation), "case": check.case}
    if check.reason and check.status != "waived":
        return State(f"{text} ({check.reason})", {**data, "reason": check.reason})
    return State(text, data)


def _subject(path: str) -> str:
    return "check" if "." in path else "requirement"


def _worst_first(checks: Mapping[str, Check]) -> list[tuple[str, Check]]:
    ranks = {"fail": 0, "waived": 1, "pass": 2, "not_checked": 3}
    return sorted(checks.items(), key=lambda entry: (ranks[entry[1].status], -(entry[1].utilisation or 0)))


def newly_failing(old: Side | None, new: Side, causes: Causes | None) -> Iterator[Change]:
    """With no old version to go by, all that fails."""
    for path, check in _worst_first(new.result.checks):
        was = old.result.checks.get(path) if old else None
        if check.status == "fail" and (was is None or was.status != "fail"):
            behind = causes.of_check(path) if causes else ()
            states = check_states(was, check)
            yield Change(_subject(path), path, change_between(was, check), *states, check.span, None, behind)
    for key, check in new.expectations.items():
        was = old.expectations.get(key) if old else None
        if check.status == "fail" and (was is None or was.status != "fail"):
            behind = causes.of_value(check.path) if causes else ()
            states = check_states(was, check)
            yield Change("expectation", key, change_between(was, check), *states, check.span, None, behind)


def changed_utilisations(old: Side, new: Side, causes: Causes) -> Iterator[Change]:
    """Of checks that are made in both versions, and are not newly failing."""
    for path, check in _worst_first(new.result.checks):
        was = old.result.checks.get(path)
        if was is None or "not_checked" in (was.status, check.status) or was.status != "fail" == check.status:
            continue
        if was.status != check.status or not same(was.utilisation, check.utilisation, NOISE):
            states = check_states(was, check)
            yield Change(_subject(path), path, "changed", *states, check.span, None, causes.of_check(path))


def changed_sizes(old: Side, new: Side, causes: Causes) -> Iterator[Change]:
    """Those that either version leaves open; the chosen ones before the derived."""
    sizes = {**old.sizes, **new.sizes}
    for path in sorted({**new.sizes, **old.sizes}, key=lambda path: not sizes[path].searched):
        a, b = (side.sizes.get(path) or side.result.values.get(path) for side in (old, new))
        if a is None or b is None or same(a.value, b.value):
            continue
        states = states_of((a.value, a.measure), (b.value, b.measure), new.result.project.units)
        before, after = (
            state._replace(text="none passes") if size.value is None else state
            for state, size in zip(states, (a, b), strict=True)
        )
        span = new.result.elements[path.partition(".")[0]].span
        yield Change("size", path, "changed", before, after, span, None, causes.of_value(path))


def changed_results(old: Side, new: Side, listed: set[str]) -> Iterator[Change]:
    """Every other value of the base design that both versions have."""
    floors = noise_floors((value.value, unit_of(value.measure)) for value in new.result.values.values())
    for path, b in new.result.values.items():
        a = old.result.values.get(path)
        if a and path not in listed and not same(a.value, b.value, floors.get(unit_of(b.measure), 0.0)):
            states = states_of((a.value, a.measure), (b.value, b.measure), new.result.project.units)
            yield Change("result", path, "changed", *states)
