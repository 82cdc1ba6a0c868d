"""Checks a whole project: its declarations, cases, requirements, waivers and expectations."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from mdspec.analysis import changes, studies
from mdspec.analysis.attributes import path_expression
from mdspec.analysis.expressions import CONSTANTS, FLAGS, Checker
from mdspec.analysis.fields import quantity_for
from mdspec.analysis.namespace import KIND_KEYWORDS, Named, Namespace, keyword_of
from mdspec.analysis.program import CHECK, LoadCase, Node, Program, Study, Test, Waiver
from mdspec.analysis.types import DIFFERENCE, FLAG, ListOf, Reference, is_plain
from mdspec.diagnostics import Diagnostic, Label, Problem, listing, problem, unknown
from mdspec.results.record import Item, Project
from mdspec.sources import Source, Span
from mdspec.syntax import rules, tree
from mdspec.units import dimension as dims
from mdspec.units.measure import NUMBER, SYSTEMS, Measure

if TYPE_CHECKING:
    from mdspec.syntax.tree import Statement

T = TypeVar("T")

MAX_CASES = 200
MAX_INSTANCES = 50_000
MAX_ERRORS = 200
_NOT_DECLARATIONS = ("require", "case", "waive", "expect", "use", "project", "chapter", "note", "picture")


class Loaded(NamedTuple):
    """A spec with all that it uses, as the loader hands it over."""

    path: str
    statements: Sequence[Statement]
    """A used file's stand in place of its `use`."""
    sources: Mapping[str, Source]
    diagnostics: Sequence[Diagnostic] = ()
    damaged: frozenset[Span] = frozenset()
    incomplete: bool = False
    pictures: Mapping[str, bytes] = {}


def analyse(loaded: Loaded, library: Namespace, overrides: Sequence[tree.Field] = ()) -> tuple[Program, Namespace]:
    """The program holds all that is free of errors; the namespace has the diagnostics."""
    declared_studies, statements = studies.split(loaded.statements)
    loaded = loaded._replace(statements=statements)
    names = _namespace(loaded, library)

    dropped: list[Problem] = []

    def attempt(action: Callable[..., T], *arguments: object) -> T | None:
        try:
            return action(*arguments)
        except Problem as fault:
            names.report(fault)
            dropped.append(fault)
            return None

    project, items = None, []
    cases: dict[str, LoadCase | None] = {}
    requirements: dict[str, Test | None] = {}
    expectations, waivers = [], {}
    required = {s.name.text for s in loaded.statements if isinstance(s, tree.Require | tree.Broken)}
    for statement in loaded.statements:
        if len(dropped) >= MAX_ERRORS and any(d.severity == "error" for d in names.diagnostics):
            break
        if isinstance(statement, tree.Declaration | tree.Let):
            if attempt(names.definition, statement.name.text):
                items.append(Item("let" if isinstance(statement, tree.Let) else "element", statement.name.text))
        elif isinstance(statement, rules.Definition):
            if keyword_of(statement) != "common":
                attempt(names.kind if keyword_of(statement) == "element" else names.definition, statement.name.text)
        elif isinstance(statement, tree.Prose):
            items.append(Item(statement.kind, statement.text, statement.file.text if statement.file else ""))  # type: ignore[arg-type]
        elif isinstance(statement, tree.Require):
            if attempt(_is_new, statement.name, requirements):
                requirements[statement.name.text] = attempt(_requirement, names, statement)
                items.append(Item("require", statement.name.text))
        elif isinstance(statement, tree.Case):
            if len(cases) == MAX_CASES:
                names.report(
                    problem("too-large", f"A spec may have {MAX_CASES} load cases at most.", statement.name.span)
                )
                break
            if attempt(_is_new, statement.name, cases) and statement.span not in loaded.damaged:
                cases[statement.name.text] = attempt(changes.load_case, names, statement)
        elif isinstance(statement, tree.Expect):
            expectations.append(attempt(_expectation, names, statement))
        elif isinstance(statement, tree.Waive):
            if path := attempt(_waived_path, names, statement, required):
                waivers[path] = Waiver(statement.reason, statement.span)
        elif isinstance(statement, tree.Project) and statement.span.path == loaded.path:
            if project:
                names.report(problem("duplicate", "A spec has one `project`.", statement.span))
            project = project or attempt(_project, statement)
    if len(items) * len(cases) > MAX_INSTANCES:
        message = f"The number of statements times the number of load cases may be {MAX_INSTANCES} at most."
        names.report(problem("too-large", message, Span(loaded.path, 0, 0)))
        items = []
    checked_studies: dict[str, Study | None] = {}
    for study in declared_studies:
        if attempt(_is_new, study.name, checked_studies) and study.span not in loaded.damaged:
            checked_studies[study.name.text] = attempt(studies.study, names, study)
    replaced = attempt(changes.replacements, names, overrides, False)
    reported = (*loaded.diagnostics, *names.diagnostics, *library.diagnostics)
    if dropped and not any(diagnostic.severity == "error" for diagnostic in reported):
        raise AssertionError("a statement was dropped with no error, and the rest must not pass without it")
    program = Program(
        names, project or Project(), tuple(items), replaced[0] if replaced else {}, tuple(filter(None, cases.values())),
        tuple(filter(None, requirements.values())), tuple(filter(None, expectations)), waivers,
        tuple(filter(None, checked_studies.values())),
    )  # fmt: skip
    return program, names


def _namespace(loaded: Loaded, library: Namespace) -> Namespace:
    kinds: dict[str, Named] = {}
    values: dict[str, Named] = {}
    faults = []
    for statement in loaded.statements:
        if not isinstance(statement, Named) or keyword_of(statement) in _NOT_DECLARATIONS:
            continue
        name = statement.name
        first = (kinds if keyword_of(statement) in KIND_KEYWORDS else values).setdefault(name.text, statement)
        if first is not statement:
            faults.append(
                problem(
                    "duplicate",
                    f"`{name.text}` is declared twice.",
                    name.span,
                    labels=(Label(first.name.span, "first here"),),
                )
            )
        elif name.text in CONSTANTS or name.text in FLAGS:
            faults.append(
                problem("duplicate", f"`{name.text}` has a meaning of its own. Choose another name.", name.span)
            )
    names = Namespace(
        {name: keyword_of(statement) for name, statement in kinds.items()},
        {name: keyword_of(statement) for name, statement in values.items()},
        lambda name, is_kind: (kinds if is_kind else values)[name],
        loaded.sources,
        library,
    )
    names.incomplete, names.damaged = loaded.incomplete, loaded.damaged
    for fault in faults:
        names.report(fault)
    return names


def _is_new(name: tree.Name, earlier: Mapping[str, object]) -> bool:
    if name.text in earlier:
        raise problem("duplicate", f"`{name.text}` is declared twice.", name.span)
    return True


def _requirement(names: Namespace, statement: tree.Require) -> Test:
    node = Checker(names, in_spec=True).expect(statement.test, FLAG, "A requirement")
    return Test(
        statement.name.text, statement.title or " ".join(names.text(statement.test.span).split()), node, statement.span
    )


def _expectation(names: Namespace, statement: tree.Expect) -> Test:
    checker, path = Checker(names, in_spec=True), ".".join(name.text for name in statement.path)
    actual = checker.check(path_expression(statement.path))
    if not is_plain(actual.type) or isinstance(actual.type, ListOf):
        raise problem("wrong-type", "`expect` pins one number, text, `yes` or `no`.", statement.path[-1].span)
    nodes = [actual, quantity_for(checker, statement.value, actual.type, f"`{path}`")]
    relative = True
    if statement.within:
        if not isinstance(actual.type, Measure):
            raise problem("wrong-type", "Only a number can have a tolerance.", statement.within.span)
        relative = isinstance(statement.within, tree.Quantity) and statement.within.unit in ("%", "percent")
        wanted = actual.type._replace(kind=DIFFERENCE) if actual.type.dimension == dims.TEMPERATURE else actual.type
        nodes.append(quantity_for(checker, statement.within, NUMBER if relative else wanted, "The tolerance"))
    text = " ".join(names.text(statement.span).split())
    return Test(path, text, Node("expect", FLAG, tuple(nodes), relative), statement.span)


def _waived_path(names: Namespace, statement: tree.Waive, requirements: set[str]) -> str:
    *owner, last = statement.path
    if not statement.reason.strip():
        raise problem("missing-value", "A waiver needs its reason.", statement.span)
    if not owner:
        if last.text in requirements:
            return last.text
        names.fail_if_incomplete()
        hint = "A check of an element is written `K1.crushing`."
        raise unknown(
            "unknown-name", f"There is no requirement `{last.text}`.", last.text, last.span, requirements, hint
        )
    type_ = Checker(names, in_spec=True).check(path_expression(tuple(owner))).type
    members = names.shape(type_.kinds[0]).member_names() if isinstance(type_, Reference) else []
    checks = [name.removeprefix(CHECK) for name in members if name.startswith(CHECK)]
    path = ".".join(name.text for name in owner)
    for check in checks:
        if check.casefold() == last.text.casefold():
            return f"{path}.{check}"
    hint = f"Its checks are {listing(checks, 'and')}." if checks else ""
    raise unknown("unknown-name", f"`{path}` has no check `{last.text}`.", last.text, last.span, checks, hint)


def _project(statement: tree.Project) -> Project:
    found = {"title": statement.title} if statement.title else {}
    for field in statement.block.fields if statement.block else ():
        word, value = field.path[0], field.value
        name = word.text.lower()
        if name not in Project._fields:
            hint = f"Its fields are {listing(Project._fields[1:], 'and')}."
            raise unknown(
                "unknown-field", f"`project` has no field `{word.text}`.", name, word.span, Project._fields, hint
            )
        if name in found:
            raise problem("repeated-field", f"`{name}` is given twice.", word.span)
        if not isinstance(value, tree.String | tree.Name | tree.Quantity):
            raise problem("wrong-type", f"`{name}` is text.", field.span, "Put it in double quotes.")
        found[name] = f"{value.number} {value.unit}".strip() if isinstance(value, tree.Quantity) else value.text
        if name == "units":
            found[name] = found[name].lower()
            if found[name] not in SYSTEMS:
                raise problem("unknown-choice", "`units` is `si` or `us`.", value.span)
    return Project(**found)
