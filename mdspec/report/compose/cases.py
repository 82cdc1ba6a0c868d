"""Which values of a load case a checker needs, so that none of them comes from nowhere."""

from __future__ import annotations

from collections.abc import Callable

from mdspec.results.record import FileResult
from mdspec.results.working import Step, Working


def differs(step: Step, base: Working) -> bool:
    before = base.step(step.path)
    return before is None or before.value != step.value


def needed_in_cases(result: FileResult, working: Callable[[str | None], Working]) -> dict[str, dict[str, set[str]]]:
    """By declaration and then by case: the paths on which a check or a size rests, where that case governs it."""
    waiting = [
        (check.case, check.path, path)
        for check in result.checks.values()
        if check.case and (step := working(check.case).check(check.path))
        for path in step.reads
    ]
    sizes = [size for element in result.elements.values() for size in element.sizes]
    waiting += [(size.needed_case, size.path, size.needed.path) for size in sizes if size.needed and size.needed_case]
    needed: dict[str, dict[str, set[str]]] = {}
    while waiting:
        case, reader, path = waiting.pop()
        name, reading = path.partition(".")[0], reader.partition(".")[0]
        if reading != name:
            needed.setdefault(reading, {}).setdefault(case, set()).add(path)
        if path in needed.get(name, {}).get(case, ()) or (step := working(case).step(path)) is None:
            continue
        if reading == name or differs(step, working(None)):
            needed.setdefault(name, {}).setdefault(case, set()).add(path)
            waiting += [(case, path, read) for read in step.reads]
    return needed
