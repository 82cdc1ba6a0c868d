"""What many declarations of one pattern have in common, worked out once.

Two declarations share a pattern if they give the same fields, and the same words for their choices. Most of a rule only
asks which fields are given and which method applies, so for a long list of like elements this saves most of the work.
It is found by evaluating one blank declaration whose numbers stop all that reads them.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from mdspec.analysis.program import Clause, Given
from mdspec.evaluation.scope import Scope
from mdspec.evaluation.stops import Absent, Stop
from mdspec.results.record import Mark

WORTHWHILE = 8
"""Declarations of a pattern after which it pays to find what they share."""


class _Varies(Stop):
    """It depends on a number."""


class Shared(NamedTuple):
    values: dict[str, Any]
    taken: dict[str, Clause | Given]
    marks: dict[str, tuple[Mark, ...]]
    fields: tuple[str, ...]
    """The given words that were read."""
    settled: frozenset[str]
    """Members that need no attempt of their own: absent, or with nothing to say, whatever the numbers are."""


def pattern_of(scope: Scope) -> tuple[object, ...] | None:
    if scope.kind.datasheet or any(given.parts or given.drawn for given in scope.fields.values()):
        return None
    return scope.plan.kind, *(
        (name, g.node.data) if g.node.op == "constant" else name for name, g in scope.fields.items()
    )


def find_shared(example: Scope) -> Shared | None:
    """Only what every such declaration would read is read here, so the assumptions and unused fields stay the same."""
    plan, run = example.plan, example.run
    blank = Scope(plan, example.declared, example.fields, example.host, example.path)
    varying = [name for name, given in example.fields.items() if given.node.op != "constant"]
    varies = _Varies()
    varies.scope = example.world
    blank.stops.update(dict.fromkeys((*varying, *plan.sizes, *plan.parts), varies))
    used, run.used = run.used, set()
    try:
        results = [name for name in plan.results if name not in blank.fields] if example.world is run.base else []
        required = [name for name in plan.required if name not in blank.fields]
        for name in (*required, *plan.valids, *plan.inners, *plan.checks, *results, *plan.messages):
            blank.outcome(name)
        if not all(isinstance(stop, Absent | _Varies) for stop in blank.stops.values()):
            return None
        values = {name: value for name, value in blank.items() if name in plan.kind.members}
        if any(isinstance(value, Scope) for value in values.values()):
            return None
        taken = {name: blank.taken[name] for name in blank.taken if name in values}
        fields = tuple(name for name, how in taken.items() if isinstance(how, Given))
        absent = {name for name, stop in blank.stops.items() if isinstance(stop, Absent)}
        silent = {name for name in (*plan.valids, *plan.messages) if values.get(name, "") in (None, True)}
        marks = {name: marks for name, marks in blank.marks.items() if name in values}
        return Shared(values, taken, marks, fields, frozenset(absent | silent))
    finally:
        run.used = used


def share(scope: Scope, shared: Shared) -> None:
    scope.update(shared.values)
    scope.taken.update(shared.taken)
    scope.marks.update(shared.marks)
    scope.settled, scope.shared = shared.settled, shared.values
    for name in shared.fields:
        given = scope.taken[name] = scope.fields[name]
        scope.run.used.add(given)
