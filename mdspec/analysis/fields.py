"""Checks the fields of a declaration against its kind."""

from __future__ import annotations

import math
from collections import Counter

from mdspec.analysis.expressions import Checker
from mdspec.analysis.guessing import doc_name, misread_designation, unknown_member
from mdspec.analysis.program import Declared, Given, Node
from mdspec.analysis.types import ABSOLUTE, ANY, DIFFERENCE, FLAG, ListOf, Reference, Text, Type, bare, describe
from mdspec.diagnostics import Fix, Label, Problem, listing, nearest, problem, unknown
from mdspec.syntax import tree
from mdspec.units import dimension as dims
from mdspec.units.measure import NUMBER, Measure, display_unit

Parts = dict[str, tuple[str, int, tree.Field]]
"""By label: the member that a written part belongs to, its place there, and its field."""

MAX_NESTING = 30
MAX_PARTS = 10_000
_NOTHING = Node("absent", ANY)


def part_kind(type_: Type) -> str:
    reference = type_.item if isinstance(type_, ListOf) else type_
    assert isinstance(reference, Reference)
    return reference.kinds[0]


def written_parts(checker: Checker, kind: str, block: tree.Block) -> Parts:
    shape, counts = checker.names.shape(kind), Counter[str]()
    parts: Parts = {}
    for field in block.fields:
        name = shape.find(field.path[0].text, True) if isinstance(field.value, tree.Block) else None
        if name and shape.role_of(name) == "parts":
            counts[name] += 1
            repeats = isinstance(shape.type_of(name, field.span), ListOf)
            label = field.label.text if field.label else f"{name}_{counts[name]}" if repeats else name
            parts.setdefault(label, (name, counts[name] - 1, field))
    return parts


def fill(
    checker: Checker,
    declared: Declared,
    block: tree.Block,
    complete: bool = True,
    siblings: tuple[Parts, ...] = (),
) -> bool:
    """Reports every faulty field, and says whether there was none. `complete` asks for the required fields too."""
    names, shape = checker.names, checker.names.shape(declared.kind)
    if declared.path.count(".") > MAX_NESTING:
        raise problem("too-large", f"Blocks may be nested {MAX_NESTING} deep at most.", declared.span)
    has_parts = any(isinstance(field.value, tree.Block) for field in block.fields)
    parts = written_parts(checker, declared.kind, block) if has_parts else {}
    if len(parts) > MAX_PARTS:
        raise problem("too-large", f"An element may have {MAX_PARTS} parts at most.", declared.span)
    labels = {id(field): label for label, (_, _, field) in parts.items()}
    seen: dict[str, tree.Field] = {}
    sound, misspelled = True, False
    for field in block.fields:
        try:
            try:
                name = field_name(checker, declared.kind, field.path, field.label is not None)
            except Problem:
                misspelled = True
                raise
            type_ = shape.type_of(name, field.span)
            if field.drawn and isinstance(field.value, tree.Block) and shape.role_of(name) != "parts":
                seen[name] = field
                hint = f'Declare `table stock from "…"`, then write `{name} from stock.{name}`.'
                raise problem(
                    "wrong-type",
                    f"Only parts are read straight from a file, and `{name}` is none.",
                    field.span,
                    hint if shape.role_of(name) == "size" else 'A table is declared with `table NAME from "…"`.',
                )
            if name in seen and not (shape.role_of(name) == "parts" and isinstance(type_, ListOf)):
                first = (Label(seen[name].span, "first here"),)
                raise problem("repeated-field", f"`{name}` is given twice.", field.path[0].span, labels=first)
            seen[name] = field
            if shape.role_of(name) == "parts":
                sound &= _part(checker, declared, name, field, labels.get(id(field)), complete, (parts, *siblings))
            elif given := field_value(checker, declared, name, field, complete, (parts, *siblings)):
                declared.fields[name] = given
        except Problem as fault:
            names.report(fault)
            sound = False
    if (
        complete
        and not misspelled
        and (missing := [name for name in names.required(declared.kind) if name not in seen])
    ):
        kind = names.kind(declared.kind)
        hint = " ".join(
            f"`{name}`: {kind.members[name].description or describe(kind.members[name].type)}." for name in missing
        )
        names.report(problem("missing-field", f"{declared.path} needs {listing(missing, 'and')}.", declared.span, hint))
        sound = False
    return sound


def field_name(checker: Checker, kind: str, path: tuple[tree.Name, ...], named_block: bool = False) -> str:
    shape, word = checker.names.shape(kind), path[0]
    if len(path) > 1:
        hint = f"Nest it: `{word.text} < {path[1].text} … >`. A path with a dot belongs in a `case`."
        raise problem("unknown-field", "A field's name has no dot.", word.span.to(path[-1].span), hint)
    name = shape.find(word.text, True)
    if name and shape.is_givable(name):
        return name
    if name:
        raise problem(
            "unknown-field",
            f"`{name}` is a result of `{bare(kind)}`, and cannot be given.",
            word.span,
            "To pin a result, use `expect`.",
        )
    fields = [name for name in shape.value_names(True) if shape.is_givable(name)]
    message = f"`{bare(kind)}` has no field `{word.text}`."
    for name in fields:
        if shape.symbol_of(name) == word.text:
            raise problem(
                "unknown-field",
                message,
                word.span,
                f"`{word.text}` is the symbol of `{name}`.",
                fix=Fix(word.span, name),
            )
    hint = f"`mdspec doc {doc_name(kind)}` lists the fields."
    if named_block and checker.names.kind_key(word.text) and not nearest(word.text, fields, cutoff=0.8):
        hint = "If this starts a new element, the block before it lacks its `>`."
        fields = [name for name in fields if shape.role_of(name) == "parts"]
    raise unknown_member("unknown-field", message, word, shape, fields, hint)


def _part(
    checker: Checker,
    owner: Declared,
    name: str,
    field: tree.Field,
    label: str | None,
    complete: bool,
    siblings: tuple[Parts, ...],
) -> bool:
    shape = checker.names.shape(owner.kind)
    span = field.label.span if field.label else field.path[0].span
    if not isinstance(field.value, tree.Block):
        raise problem(
            "wrong-type", f"`{name}` is a part, with fields of its own.", field.span, f"Write `{name} < … >`."
        )
    if label is None or (field.label and shape.has(label) and shape.find(label, True)):
        raise problem("duplicate", f"{owner.path} has something else of this name.", span)
    part = Declared(part_kind(shape.type_of(name, span)), label, f"{owner.path}.{label}", field.title, span)
    given = owner.fields.setdefault(name, Given(name, _NOTHING, field.path[0].span))
    given.parts += (part,)
    return fill(checker, part, field.value, complete, siblings)


def field_value(
    checker: Checker,
    owner: Declared,
    name: str,
    field: tree.Field,
    complete: bool = True,
    siblings: tuple[Parts, ...] = (),
) -> Given | None:
    """None for `auto`."""
    shape, value = checker.names.shape(owner.kind), field.value
    type_, what = shape.type_of(name, field.span), f"`{name}`"
    if value is None:
        raise problem("missing-value", f"{what} has no value.", field.span, f"It takes {_example(type_)}.")
    before = len(checker.reads)
    if isinstance(value, tree.Block):
        node = _inline(checker, owner, name, type_, field, value, complete)
    elif isinstance(value, tree.Name) and value.text.lower() == "auto" and not checker.is_name(value.text):
        if shape.role_of(name) == "input":
            raise problem(
                "wrong-type",
                f"{what} is an input, which mdspec does not choose.",
                value.span,
                f"It takes {_example(type_)}.",
            )
        return None
    elif field.drawn:
        if not checker.names.is_searched(owner.kind, name):
            raise problem("wrong-type", f"{what} is not a size that is chosen from a list.", field.span)
        node = checker.expect(value, ListOf(type_), f"What {what} is chosen from")
    elif isinstance(value, tree.Name) and _is_series_for_size(checker, owner, name, value):
        fix = Fix(value.span, f"from {value.text}")
        hint = f"To choose from it, write `{name} {fix.text}`."
        raise problem("wrong-type", f"`{value.text}` is a series, not one size.", value.span, hint, fix=fix)
    elif isinstance(type_, Reference) and "/" in type_.kinds[0] and checker.in_spec:
        node = _sibling(value, type_, siblings)
    else:
        try:
            node = quantity_for(checker, value, type_, what)
        except Problem as fault:
            misread = checker.in_spec and fault.diagnostic and misread_designation(checker.names, value, type_)
            raise misread or fault from None
    given = Given(name, node, field.span)
    given.drawn, given.soft, given.reads = field.drawn, not checker.in_spec, tuple(checker.reads[before:])
    if field.tolerance:
        set_tolerance(checker, given, type_, field.tolerance)
    return given


def _is_series_for_size(checker: Checker, owner: Declared, name: str, value: tree.Name) -> bool:
    names = checker.names
    return checker.in_spec and names.values.get(value.text) == "series" and names.is_searched(owner.kind, name)


def quantity_for(checker: Checker, value: tree.Expression, type_: Type, what: str) -> Node:
    if isinstance(value, tree.Quantity) and isinstance(type_, Measure) and type_.dimension == dims.SPEED:
        node = checker.check(value, type_)
        if isinstance(node.type, Measure) and node.type.dimension == dims.FREQUENCY:
            # The one courtesy: a literal `1500 1/min` or `25 Hz` in a speed field counts turns.
            unit = "rpm" if node.data[2] == "1/min" else f"rev*{node.data[2]}".replace("*1/", "/").replace("*Hz", "/s")
            return Node("number", type_, (), (node.data[0] * math.tau, node.data[1], unit))
    return checker.expect(value, type_, what)


def set_tolerance(checker: Checker, given: Given, type_: Type, tolerance: tree.Tolerance) -> None:
    if not isinstance(type_, Measure) or given.drawn:
        raise problem("wrong-type", "Only a number can have a tolerance.", tolerance.size.span)
    in_percent = isinstance(tolerance.size, tree.Quantity) and tolerance.size.unit in ("%", "percent")
    # `95 % ± 2 %` is in points; after any other value, a percentage is a share of it.
    if in_percent and not (given.node.op == "number" and given.node.data[2] in ("%", "percent")):
        if type_.kind == ABSOLUTE:
            raise problem(
                "temperature",
                "A temperature's tolerance cannot be a percentage.",
                tolerance.size.span,
                "Write it in `K`.",
            )
        given.tolerance = Node("*", type_, (given.node, checker.expect(tolerance.size, NUMBER, "The tolerance")))
    else:
        wanted = type_._replace(kind=DIFFERENCE) if type_.dimension == dims.TEMPERATURE else type_
        given.tolerance = quantity_for(checker, tolerance.size, wanted, "The tolerance")
    given.uniform = tolerance.uniform


def _inline(
    checker: Checker, owner: Declared, name: str, type_: Type, field: tree.Field, block: tree.Block, complete: bool
) -> Node:
    if not isinstance(type_, Reference) or "/" in type_.kinds[0]:
        raise problem("wrong-type", f"`{name}` takes {_example(type_)}, not a block.", field.path[0].span)
    if field.label:
        hint = "Leave the name out, or declare it by itself and name it here."
        raise problem(
            "wrong-type", f"A `{bare(type_.kinds[0])}` that is written in place has no name.", field.label.span, hint
        )
    declared = Declared(type_.kinds[0], name, f"{owner.path}.{name}", "", field.path[0].span)
    if not fill(checker, declared, block, complete and not checker.names.is_template(owner.kind, name)):
        raise Problem
    return Node("declared", type_, (), declared)


def _sibling(value: tree.Expression, type_: Reference, siblings: tuple[Parts, ...]) -> Node:
    wanted = bare(type_.kinds[0])
    word = value.text if isinstance(value, tree.Name | tree.String) else ""
    for depth, parts in enumerate(siblings):
        if word in parts and parts[word][0] == wanted:
            return Node("sibling", type_, (), (depth, wanted, parts[word][1]))
    labels = [label for parts in siblings for label, part in parts.items() if part[0] == wanted]
    raise unknown(
        "unknown-name", f"This is not the name of a `{wanted}` of the same element.", word, value.span, labels
    )


def _example(type_: Type) -> str:
    if isinstance(type_, Text) and type_.options:
        return listing(type_.options)
    if isinstance(type_, Measure) and (unit := display_unit(type_).text):
        return f"{describe(type_)}, in `{unit}` for example"
    return "`yes` or `no`" if type_ == FLAG else describe(type_)
