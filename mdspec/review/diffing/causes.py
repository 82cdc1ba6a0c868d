"""Traces a result that moved back to the changed inputs, along the steps that moved with it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mdspec.results.working import Step
from mdspec.review.diffing.inputs import Written, own_rules, owners
from mdspec.review.diffing.record import Change
from mdspec.review.diffing.side import Side
from mdspec.review.sameness import same


class Place(NamedTuple):
    case: str | None
    path: str
    is_check: bool = False


class Visit(NamedTuple):
    causes: list[Change]
    onward: list[Place]


class Causes:
    def __init__(self, old: Side, new: Side, written: tuple[Written, Written], changes: Sequence[Change]) -> None:
        self.sides = old, new
        self.written = written
        self.changes = changes
        self.by_key = {(change.case, change.path): change for change in changes}
        self.rules = [change for change in changes if change.subject == "rule"]
        self.references: dict[str, list[Change]] = {}
        """Changed fields that name a declaration, by that declaration."""
        for change in changes:
            for name in _named_by(change):
                self.references.setdefault(name, []).append(change)
        self._visits: dict[Place, Visit] = {}

    def of_check(self, path: str, held: bool = False) -> tuple[Change, ...]:
        """With `held`, only what acts on it directly, and not through a size."""
        checks = [check for side in self.sides if (check := side.result.checks.get(path))]
        starts = [Place(check.case, path, True) for check in checks]
        if not held and any(check.comparison is None and check.status != "pass" for check in checks):
            # It has no numbers where a size could not be chosen.
            sizes = self.sides[0].sizes, self.sides[1].sizes
            starts += [Place(None, name) for each in sizes for name, size in each.items() if size.value is None]
        return self._traced(starts, held)

    def of_value(self, path: str) -> tuple[Change, ...]:
        return self._traced([Place(None, path)], False)

    def _traced(self, starts: Iterable[Place], held: bool) -> tuple[Change, ...]:
        waiting = list(dict.fromkeys(starts))
        seen, found = set(waiting), {}
        while waiting:
            place = waiting.pop()
            if held and not place.is_check and any(place.path in side.sizes for side in self.sides):
                continue
            if place not in self._visits:
                self._visits[place] = self._visit(place)
            causes, onward = self._visits[place]
            found.update({(change.subject, change.name): change for change in causes})
            waiting += [each for each in onward if each not in seen]
            seen.update(onward)
        if not found and not held:
            # A rule may ask only whether a field is given, which leaves no step.
            touched = {place.path.partition(".")[0] for place in seen}
            return tuple(change for change in self.changes if change.path.partition(".")[0] in touched)
        order = {(change.subject, change.name): index for index, change in enumerate(self.changes)}
        return tuple(found[key] for key in sorted(found, key=lambda key: order.get(key, -1)))

    def _visit(self, place: Place) -> Visit:
        case, path, is_check = place
        a, b = (side.step(case, path, is_check) for side in self.sides)
        if not is_check and a and b and isinstance(a.value, float | bool) and same(a.value, b.value):
            return Visit([], [])
        reads = [set(step.reads) if step else set() for step in (a, b)]
        causes = [*self._written_at(place), *self._redirected(path, reads[0] ^ reads[1])]
        for side, step in zip(self.sides, (a, b), strict=True):
            causes += self._rules_behind(side, step) if step and self.rules else ()
        if not is_check and a and b and path in self.sides[1].sizes and a.value == b.value:
            return Visit([], [])
        onward = [Place(case, read) for read in sorted(reads[0] | reads[1])]
        return Visit(causes, onward if is_check else [*onward, *self._behind_size(place)])

    def _written_at(self, place: Place) -> Iterator[Change]:
        case, path, is_check = place
        old, new = self.sides
        if (case in old.cases) != (case in new.cases) and any((case, path) in each.fields for each in self.written):
            yield Change("case", case or "", "added" if case in new.cases else "removed", None, None)
        for name in owners(path):
            if (change := self.by_key.get((None, name))) and change.subject != "input":
                yield change
        if not is_check:
            replaced = case is not None and all((case, path) in each.fields for each in self.written)
            keys = [(case, path)] if replaced else dict.fromkeys([(case, path), (None, path)])
            yield from (self.by_key[key] for key in keys if key in self.by_key)

    def _redirected(self, path: str, reads: set[str]) -> list[Change]:
        """A step reads `C45.yield` without a step for the field that names `C45`."""
        named = [change for read in reads for name in owners(read) for change in self.references.get(name, ())]
        element = path.partition(".")[0]
        return [change for change in named if change.path.partition(".")[0] == element] or named

    def _behind_size(self, place: Place) -> list[Place]:
        sizes = [size for side in self.sides if (size := side.sizes.get(place.path))]
        if not sizes:
            return []
        onward = [Place(None, place.path)]
        if len(sizes) == 2 and isinstance(sizes[0].value, float) and isinstance(sizes[1].value, float):
            # What rules out the smaller one is on record with the larger.
            sizes = [sizes[0] if sizes[0].value > sizes[1].value else sizes[1]]
        blockers = [Place(r.case, r.check, True) for size in sizes for r in size.rejected[-1:] if r.check]
        if blockers or not any(size.rejected for size in sizes):
            return onward + blockers
        elements = (side.result.elements.get(place.path.partition(".")[0]) for side in self.sides)
        return onward + [Place(c.case, c.path, True) for element in elements if element for c in element.checks]

    def _rules_behind(self, side: Side, step: Step) -> list[Change]:
        """The edited rules that the step stands in, or names, if only through a function."""
        rules = own_rules(side)
        span = step.span
        names = {n for n, r in rules.items() if r.span.path == span.path and r.span.start <= span.start < r.span.end}
        texts = [side.text(span)]
        if span.in_library and (element := side.result.elements.get(step.owner.partition(".")[0])):
            # The library's rule may be reading a table or a series that the spec handed it.
            texts = [side.text(element.span)]
        while texts:
            words = set(re.findall(r"\w+", texts.pop()))
            for name, rule in rules.items():
                if rule.name.text in words and name not in names and not name.startswith(("element", "common")):
                    names.add(name)
                    texts.append(side.text(rule.span))
        if span.in_library:
            names &= {name for name in rules if not name.startswith("function")}
        return [change for change in self.rules if change.path in names]


def _named_by(change: Change) -> set[str]:
    if change.subject != "input":
        return set()
    values = [state.data.get("value") for state in (change.before, change.after) if state]
    return {change.path, *(value for value in values if isinstance(value, str))}
