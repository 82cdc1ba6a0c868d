"""Types as rules write them."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from mdspec.analysis.literals import read_unit
from mdspec.analysis.program import Kernel, Table
from mdspec.analysis.types import ABSOLUTE, DIFFERENCE, FLAG, TEXT, ListOf, Named, Reference, Text, Type, describe
from mdspec.diagnostics import problem, unknown
from mdspec.syntax import rules, tree
from mdspec.units import dimension as dims
from mdspec.units.measure import Measure, named, quantity_kinds, shown_in

if TYPE_CHECKING:
    from mdspec.analysis.kinds import KindBuilder
    from mdspec.analysis.namespace import Namespace

_MODIFIERS = ("optional", "positive", "nonnegative", "list", "of")


class Stated(NamedTuple):
    type: Type
    optional: bool = False
    bound: str = ""


def stated_type(syntax: rules.TypeName, names: Namespace, kind: KindBuilder | None = None) -> Stated:
    words = list(syntax.words)
    modifiers = []
    while words and words[0].text.lower() in _MODIFIERS:
        modifiers.append(words.pop(0).text.lower())
    base = _base(syntax, words, names, kind)
    for _ in range(modifiers.count("list")):
        base = ListOf(base)
    return Stated(base, "optional" in modifiers, next((m for m in modifiers if m in ("positive", "nonnegative")), ""))


def _base(syntax: rules.TypeName, words: list[tree.Name], names: Namespace, kind: KindBuilder | None) -> Type:
    if syntax.choices and not words:
        return Text(syntax.choices)
    if syntax.unit and not words:
        return shown_in(read_unit(syntax.unit.text, syntax.unit.span))
    prefix = words.pop(0).text.lower() if len(words) == 2 and words[0].text.lower() in ("element", "table") else ""
    if len(words) != 1 or syntax.choices or syntax.unit:
        word = words[0] if words else syntax.words[-1]
        raise unknown("unknown-type", f"`{word.text}` does not belong in this type.", word.text, word.span, _MODIFIERS)
    word = words[0]
    if not prefix and not syntax.column:
        if word.text.lower() in quantity_kinds():
            return named(word.text.lower())
        if word.text.lower() in ("flag", "text"):
            return FLAG if word.text.lower() == "flag" else TEXT
        if part := kind and kind.part_named(word.text):
            return Reference((part,))
    if prefix != "table" and not syntax.column and (key := names.kind_key(word.text)):
        return Reference((key,))
    key = names.value_key(word.text)
    definition = names.definition(key, word.span) if key and not names.declared_kind(key) else None
    if isinstance(definition, Kernel):
        return Named("solution", definition.key)
    if isinstance(definition, Table):
        return (
            _column_type(definition, syntax.column)
            if syntax.column
            else Named("table" if prefix else "row", definition.key)
        )
    names.fail_if_incomplete()
    options = (
        names.value_names(None)
        if prefix == "table" or syntax.column
        else [*quantity_kinds(), "flag", "text", *names.kind_names()]
    )
    raise unknown(
        "unknown-type",
        f"`{word.text}` is not a {'table' if prefix == 'table' or syntax.column else 'type'}.",
        word.text,
        word.span,
        options,
    )


def _column_type(table: Table, name: tree.Name) -> Type:
    for index, column in enumerate(table.columns):
        if column.name == name.text:
            if not isinstance(column.type, Text):
                return column.type
            return Text(tuple(dict.fromkeys(row[index] for row in table.rows if row[index] is not None)))
    raise unknown(
        "unknown-name", f"The table has no column `{name.text}`.", name.text, name.span, (c.name for c in table.columns)
    )


def with_unit(type_: Type, shown: tree.Name | None, fixed: bool = False) -> Type:
    """After `-> unit`. Unless it is `fixed`, a usual unit gives way to that of the project's system."""
    if shown is None:
        return type_
    if isinstance(type_, ListOf):
        return ListOf(with_unit(type_.item, shown, fixed))
    if shown.text in quantity_kinds() and shown.text != "cycles":
        measure = named(shown.text)
    else:
        typed = read_unit(shown.text, shown.span, type_.dimension if isinstance(type_, Measure) else None)
        measure = shown_in(typed)._replace(unit=typed.text) if fixed else shown_in(typed)
    if isinstance(type_, Named) and type_.category in ("zero", "any"):
        return measure
    if not isinstance(type_, Measure) or type_.dimension != measure.dimension:
        hint = ""
        if isinstance(type_, Measure) and dims.without_angle(type_.dimension) == dims.without_angle(measure.dimension):
            hint = (
                "They differ by an angle. Divide by `rev` to count turns (`pi * d * n / rev`), or by `rad` (`T * n /"
                " rad`)."
            )
        raise problem(
            "dimension", f"This is {describe(type_)}, which cannot be shown in `{shown.text}`.", shown.span, hint
        )
    if measure.dimension == dims.TEMPERATURE:
        # The unit of display never turns a temperature into a difference, or back.
        kind = type_.kind or (ABSOLUTE if measure.kind == ABSOLUTE else "")
        return Measure(
            measure.dimension, kind, measure.unit or ("K" if (kind, measure.kind) == (ABSOLUTE, DIFFERENCE) else "")
        )
    return measure
