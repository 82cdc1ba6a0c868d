"""Replaced fields and `let`s: those of a load case, and a caller's overrides."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mdspec.analysis.expressions import Checker
from mdspec.analysis.fields import field_name, field_value, quantity_for, set_tolerance
from mdspec.analysis.namespace import Namespace
from mdspec.analysis.program import Changes, Constant, Declared, Given, LoadCase
from mdspec.analysis.types import Type, bare
from mdspec.diagnostics import Label, Problem, problem, unknown
from mdspec.sources import Span
from mdspec.syntax import tree


def load_case(names: Namespace, statement: tree.Case) -> LoadCase:
    return LoadCase(statement.name.text, statement.title, *replacements(names, statement.block.fields, True))


def replacements(
    names: Namespace, fields: Sequence[tree.Field], in_case: bool
) -> tuple[Changes, tuple[tuple[str, Given], ...]]:
    changes: dict[Declared | None, dict[str, Given]] = {}
    paths: dict[str, Given] = {}
    sound = True
    for field in _flattened(fields):
        try:
            checker = Checker(names, in_spec=True)
            checker.replaced = ".".join(name.text for name in field.path) if in_case else ""
            owner, given = _replacement(checker, field)
            path = f"{owner.path}.{given.name}" if owner else given.name
            if path in paths:
                raise problem(
                    "repeated-field",
                    f"`{path}` is given twice.",
                    field.span,
                    labels=(Label(paths[path].span, "first here"),),
                )
            changes.setdefault(owner, {})[given.name] = paths[path] = given
        except Problem as fault:
            names.report(fault)
            sound = False
    if not sound:
        raise Problem
    return changes, tuple(paths.items())


def _flattened(fields: Sequence[tree.Field]) -> Iterator[tree.Field]:
    """`Drive < power 30 kW >` is `Drive.power 30 kW`."""
    for field in fields:
        if isinstance(field.value, tree.Block) and len(field.path) == 1:
            yield from (inner._replace(path=field.path + inner.path) for inner in field.value.fields)
        else:
            yield field


def replaceable(checker: Checker, path: tuple[tree.Name, ...], span: Span) -> tuple[Declared | None, str, Type]:
    """The owner, name and type of the field that a path names. A `let` has no owner."""
    names, (first, *rest) = checker.names, path
    key = names.value_key(first.text)
    if key is None:
        names.fail_if_incomplete()
        hint = "" if rest else "A field is named with its element: `Drive.power 30 kW`."
        raise unknown("unknown-name", f"Nothing is named `{first.text}`.", first.text, first.span, names.values, hint)
    target = names.definition(key, first.span)
    if isinstance(target, Constant) and target.is_let and not rest:
        return None, key, target.type
    if not isinstance(target, Declared) or not rest:
        raise problem("wrong-type", "Only a `let`, or a field such as `Drive.power`, can be replaced.", span)
    for step in rest[:-1]:
        target = _inside(target, step, rest[-1])
    name = field_name(checker, target.kind, (rest[-1],))
    if names.shape(target.kind).role_of(name) == "parts":
        hint = "Give the part in the base design, with a name and zero load if need be, and replace its fields."
        raise problem("wrong-type", "A part cannot be added or replaced whole.", span, hint)
    return target, name, names.shape(target.kind).type_of(name, span)


def _replacement(checker: Checker, field: tree.Field) -> tuple[Declared | None, Given]:
    target, name, type_ = replaceable(checker, field.path, field.span)
    if target is None:
        what = f"`{field.path[0].text}`"
        if field.value is None or isinstance(field.value, tree.Block) or field.drawn:
            raise problem("missing-value", f"{what} has no value.", field.span)
        given = Given(name, quantity_for(checker, field.value, type_, what), field.span)
        if field.tolerance:
            set_tolerance(checker, given, type_, field.tolerance)
        return None, given
    replaced = field_value(checker, target, name, field)
    if replaced is None or (replaced.drawn and checker.replaced):
        raise problem(
            "wrong-type", "A size is chosen once, for all load cases. Leave it out of the element.", field.span
        )
    return target, replaced


def _inside(owner: Declared, step: tree.Name, last: tree.Name) -> Declared:
    inner = {part.name: part for given in owner.fields.values() for part in given.parts}
    inner |= {name: given.node.data for name, given in owner.fields.items() if given.node.op == "declared"}
    if found := inner.get(step.text) or inner.get(step.text.lower()):
        return found
    given = owner.fields.get(step.text.lower())
    if given and given.node.op == "global":
        hint = f"Write `{bare(given.node.data)}.{last.text}`, which changes it for all that use it."
        raise problem("wrong-type", f"`{owner.path}.{step.text}` is a declaration of its own.", step.span, hint)
    raise unknown("unknown-name", f"`{owner.path}` has no part `{step.text}`.", step.text, step.span, inner)
