"""The inputs that a study varies, and the program in which they are left open."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from mdspec.analysis.program import Changes, Constant, Declared, Given, Node, Program, Varied
from mdspec.analysis.types import bare
from mdspec.evaluation.compiling import compile_node
from mdspec.evaluation.stops import Stop
from mdspec.evaluation.world import Run
from mdspec.studies import StudyError
from mdspec.studies.arrays.compiling import with_node
from mdspec.units.measure import NUMBER, Measure


class Toleranced(NamedTuple):
    """A value with a `+-`. It is varied by a share of its tolerance: from -1 to 1 within its range."""

    path: str
    given: Given
    nominal: float
    tolerance: float
    measure: Measure


Input = Varied | Toleranced
Field = tuple[Declared | None, str, Given]


def _within(owner: Declared | None, fields: Mapping[str, Given], overrides: Changes) -> Iterator[Field]:
    """These fields, and those of all that is written inside them."""
    for name, given in fields.items():
        yield owner, name, given
        for inner in (given.node.data,) if given.node.op == "declared" else given.parts:
            yield from _within(inner, {**inner.fields, **overrides.get(inner, {})}, overrides)


def _base_fields(program: Program) -> Iterator[Field]:
    overrides = program.overrides
    named = [program.definitions.definition(item.text) for item in program.items if item.kind in ("element", "let")]
    lets = {each.key: each.given for each in named if isinstance(each, Constant)}
    yield from _within(None, {**lets, **overrides.get(None, {})}, overrides)
    elements = [each for each in named if isinstance(each, Declared)]
    for declared in dict.fromkeys((*elements, *filter(None, overrides))):
        yield from _within(declared, {**declared.fields, **overrides.get(declared, {})}, overrides)


def _case_fields(changes: Changes) -> Iterator[Field]:
    for owner, fields in changes.items():
        yield from _within(owner, fields, {})


def toleranced(run: Run) -> list[Toleranced]:
    """In their written order. One that a load case gives is an input of its own."""
    program, found = run.program, {}
    groups = [_base_fields(program), *(_case_fields(case.changes) for case in program.cases)]
    for world, fields in zip(run.worlds, groups, strict=True):
        for owner, name, given in fields:
            if given.tolerance is None or given in found:
                continue
            path = (f"{owner.path}.{name}" if owner else bare(name)) + (f" in case {world.case}" if world.case else "")
            try:
                nominal, tolerance = world.written(given), abs(compile_node(given.tolerance)(world))
            except Stop:
                raise StudyError(f"The tolerance of {path} cannot be calculated.") from None
            if tolerance == float("inf"):
                raise StudyError(f"The tolerance of {path} is infinite.")
            type_ = given.tolerance.type
            if owner:
                type_ = program.definitions.kind(owner.kind).members[name].type
            elif isinstance(constant := run.definition(name), Constant):
                type_ = constant.type
            found[given] = Toleranced(path, given, nominal, tolerance, type_ if isinstance(type_, Measure) else NUMBER)
    return [entry for entry in found.values() if entry.tolerance]


def _reader(place: int) -> Callable[[Any], Any]:
    def read(s: Any) -> Any:
        value = s.run.inputs[place]
        return s.world.instance(value) if isinstance(value, Declared) else value

    return read


def opened(program: Program, inputs: Sequence[Input], restate: Callable[[Node], Node]) -> Program:
    """The program that reads these inputs from its run. Every formula of the spec goes through `restate`."""
    moved: dict[Given, Node] = {}
    replaced: list[Field] = []
    for place, entry in enumerate(inputs):
        if isinstance(entry, Varied):
            node = Node("compiled", entry.type, (), _reader(place))
            replaced.append((entry.owner, entry.name, Given(entry.name, node, entry.span)))
        else:
            assert entry.given.tolerance
            size = Node("builtin", entry.measure, (entry.given.tolerance,), "abs")
            deviation = Node("*", entry.measure, (size, Node("compiled", NUMBER, (), _reader(place))))
            moved[entry.given] = Node("+", entry.measure, (entry.given.node, deviation))

    def changed(fields: Sequence[Field]) -> Changes:
        changes: dict[Declared | None, dict[str, Given]] = {}
        for owner, name, given in fields:
            changes.setdefault(owner, {})[name] = with_node(given, restate(moved.get(given, given.node)))
        return changes

    return program._replace(
        overrides=changed([*_base_fields(program), *replaced]),
        cases=tuple(case._replace(changes=changed(list(_case_fields(case.changes)))) for case in program.cases),
    )
