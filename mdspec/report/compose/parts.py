"""An element's parts: the order in which their steps read best, and tables for the many that are alike."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import takewhile

from mdspec.report.compose.context import Context, spoken
from mdspec.report.compose.steps import step_title
from mdspec.report.document import Block, Column, Paragraph, Row, Table, Text
from mdspec.report.notation.symbols import symbol
from mdspec.results.working import Call, Constant, Formula, Lookup, Operation, Step

WORTH_A_TABLE = 6
"""Steps that it must save."""
_MOST_COLUMNS = 9
_ASSUMED = "*"


def part_of(path: str) -> str:
    """The path of the element's own part that this owner is, or is in; else the element's."""
    return ".".join(path.split(".", 2)[:2])


def part_name(owner: str) -> str:
    name = spoken(part_of(owner).partition(".")[2])
    return name.capitalize() if name.islower() and len(name) > 3 else name


def kind_title(step: Step) -> str:
    return re.split(r"[;:,] ", step.owner_title)[0]


def part_title(element: str, step: Step) -> str:
    if step.owner == element:
        return f"{element} as a whole"
    name, title = part_name(step.owner), kind_title(step)
    if name.casefold().startswith(title.casefold()):
        return name
    return (
        title
        if name.casefold() in title.casefold().split() and step.owner.rpartition(".")[2].islower()
        else f"{name}: {title}"
    )


class Parts:
    def __init__(self, element: str, steps: Sequence[Step]) -> None:
        self.element = element
        self._kinds = {step.owner: step.kind for step in steps if step.owner != element}

    def family(self, step: Step) -> str:
        """The same for all steps of parts of one kind."""
        if step.owner == self.element:
            return ""
        part = part_of(step.owner)
        return self._kinds.get(part) or part

    def runs(self, steps: Sequence[Step], everything: Sequence[Step]) -> list[list[Step]]:
        """Stretches of one family each, as few as the dependencies allow, and part by part within them."""
        if all(step.owner == self.element for step in steps):
            return [list(steps)] if steps else []
        reads = _reads_among(steps, everything)
        runs: list[list[Step]] = []
        for step in _gathered(list(steps), reads, self.family):
            if not runs or self.family(runs[-1][0]) != self.family(step):
                runs.append([])
            runs[-1].append(step)
        order = {part: count for count, part in enumerate(dict.fromkeys(part_of(step.owner) for step in everything))}
        return [
            [step for part in sorted(parts, key=order.__getitem__) for step in _gathered(parts[part], reads, _owner)]
            for parts in map(by_part, runs)
        ]


def _owner(step: Step) -> str:
    return step.owner


def by_part(steps: Sequence[Step]) -> dict[str, list[Step]]:
    parts: dict[str, list[Step]] = {}
    for step in steps:
        parts.setdefault(part_of(step.owner), []).append(step)
    return parts


def _reads_among(steps: Sequence[Step], everything: Sequence[Step]) -> dict[str, set[str]]:
    """What each step reads of these, directly or through steps that are not printed."""
    shown = {step.path for step in steps}
    reads: dict[str, set[str]] = {}
    for step in everything:
        reads[step.path] = {each for path in step.reads for each in ([path] if path in shown else reads.get(path, ()))}
    return reads


def _gathered(steps: list[Step], reads: dict[str, set[str]], group: Callable[[Step], str]) -> list[Step]:
    """The first step's group goes on for as long as it can: what it needs of other groups is put before it.

    Steps of no group stay where the rule has them.
    """
    ordered: list[Step] = []
    while steps:
        own = group(steps[0])
        follows: set[str] = set()
        waits: set[str] = set()
        for step in steps if own else takewhile(lambda step: not group(step), steps):
            if reads[step.path] & waits or (group(step) != own and reads[step.path] & follows):
                waits.add(step.path)
            elif group(step) == own:
                follows.add(step.path)
        needed = set(follows)
        for step in reversed(steps):
            if step.path in needed:
                needed |= reads[step.path]
        ordered += _gathered([step for step in steps if step.path in needed and step.path not in follows], reads, group)
        ordered += [step for step in steps if step.path in follows]
        steps = [step for step in steps if step.path not in needed]
    return ordered


def exemplary(parts: dict[str, list[Step]], picked: Sequence[str], variants: bool) -> list[Step]:
    """The steps to print in full: those of the part that governs, then each further formula where it first appears."""
    first, *others = sorted(parts, key=lambda part: picked.index(part) if part in picked else len(picked))
    chosen = list(parts[first])
    seen = set(map(_method, chosen))
    for step in (step for part in others for step in parts[part]) if variants else ():
        if isinstance(step.formula, Operation | Call | Lookup) and _method(step) not in seen:
            seen.add(_method(step))
            chosen.append(step)
    return chosen


def _method(step: Step) -> object:
    return step.kind, step.name, step.span, _outline(step.formula)


def _outline(formula: Formula | None) -> object:
    """The same for all parts that take the same branches of a rule."""
    if isinstance(formula, Operation | Call):
        return formula[0], *map(_outline, formula[1])
    return formula.text if isinstance(formula, Constant) else None


def tabulated(context: Context, parts: dict[str, list[Step]], others: Sequence[Step] = ()) -> list[Block]:
    """Each value of each part: a part to a row where the values are few, else a part to a column.

    `others` fill the gaps, where a part's value was given or stands elsewhere in the working.
    """
    own = {part: {step.name: step for step in steps if step.owner == part} for part, steps in parts.items()}
    own = {part: steps for part, steps in own.items() if steps}
    kinds = {name: step for steps in sorted(own.values(), key=len, reverse=True) for name, step in steps.items()}
    for step in others:
        if step.owner in own and step.name in kinds:
            own[step.owner].setdefault(step.name, step)
    cells = {part: {name: _cell(context, step) for name, step in steps.items()} for part, steps in own.items()}
    blocks: list[Block] = []
    if len(kinds) <= min(5, len(own)):
        titles = [_with_unit(context, step, step_title(step).partition(";")[0]) for step in kinds.values()]
        rows = [Row([part_name(part), *(cells[part].get(name, "") for name in kinds)]) for part in own]
        heads = [_heading(step, title) for step, title in zip(kinds.values(), titles, strict=True)]
        blocks.append(Table([Column("Part"), *(Column(head, 1.3) for head in heads)], rows, dense=True))
    else:
        count = -(-len(own) // -(-len(own) // _MOST_COLUMNS))
        for start in range(0, len(own), count):
            some = list(own)[start : start + count]
            rows = [
                Row([
                    _with_unit(context, step, step_title(step)),
                    symbol(step.symbol) if step.measure and step.symbol != step.name else "",
                    *(cells[part].get(name, "") for part in some),
                ])
                for name, step in kinds.items()
                if any(name in cells[part] for part in some)
            ]  # fmt: skip
            columns = [
                Column("Value", 3.6),
                Column("", 0.7),
                *(Column(part_name(part), max(1, 4 / count)) for part in some),
            ]
            blocks.append(Table(columns, rows, dense=True))
    if any(step.origin == "default" for steps in own.values() for step in steps.values()):
        blocks.append(Paragraph(f"{_ASSUMED} Assumed.", "footnote"))
    return blocks if own else []


def _heading(step: Step, title: str) -> Text:
    return [symbol(step.symbol), f" {title}"] if step.measure and step.symbol != step.name else title


def _with_unit(context: Context, step: Step, title: str) -> str:
    unit = context.style.unit_name(step.measure)
    return f"{title} ({unit})" if unit else title


def _cell(context: Context, step: Step) -> str:
    return context.style.bare(step.value, step.measure) + _ASSUMED * (step.origin == "default")
