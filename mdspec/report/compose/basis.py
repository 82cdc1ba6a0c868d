"""What the calculation rests on, and what it leaves open."""

from __future__ import annotations

from collections.abc import Sequence

from mdspec.checking import OVERRIDES
from mdspec.report.compose.context import (
    Context,
    anchor,
    brief,
    element_link,
    marked,
    prose,
    separated,
    spoken,
    value_link,
    why_not,
    with_field,
)
from mdspec.report.compose.steps import sources_of
from mdspec.report.compose.summary import check_title
from mdspec.report.document import Block, Column, Heading, Inline, Link, Paragraph, Row, Styled, Table, Text
from mdspec.results.record import Element

_MOST_NAMED = 40


def basis(context: Context) -> list[Block]:
    blocks: list[Block] = []
    for title, columns, rows in (
        ("Materials, loads and other data", {"Name": 22, "Values used": 66, "Source": 12}, _data(context)),
        ("Changes to the spec", {"Replaced for this report, and not in the spec's file": 1}, _overrides(context)),
        ("Load cases", {"Case": 35, "Changes from the base design": 65}, _cases(context)),
        ("Assumptions", {"Assumed": 60, "Value": 16, "Basis": 24}, _assumptions(context)),
        ("Not checked", {"Check": 50, "Why not": 50}, _unchecked(context)),
        ("Waivers", {"Check": 40, "Utilisation": 14, "Why the failure is accepted": 46}, _waivers(context)),
        ("Warnings", {"Warning": 78, "For": 22}, _warnings(context)),
    ):
        if rows:
            name = anchor("basis", title.lower().split(",")[0].replace(" ", "."))
            blocks += [Heading(2, title, name), Table([Column(*column) for column in columns.items()], rows)]
    if not blocks:
        blocks.append(Paragraph("Every input was given. Nothing was assumed, waived or left unchecked."))
    return [Heading(1, "Basis", "basis"), *blocks]


def _data(context: Context) -> list[Row]:
    return [_datasheet(context, element) for element in context.result.elements.values() if element.datasheet]


def _datasheet(context: Context, element: Element) -> Row:
    calculation = context.working(None).calculation(element.name)
    steps = [step for step in (*calculation.inputs, *calculation.steps) if step.path in context.result.values]
    values: list[Inline] = [
        f"{spoken(step.path.partition('.')[2])}\u00a0{context.style.text(step.value, step.measure)}"
        + " (assumed)" * (step.origin == "default")
        for step in steps
    ]
    name: Text = [element_link(element.name), Styled("faint", f": {element.title or element.kind_title}")]
    return Row([name, separated(values, "; "), _sources(context, element)])


def _sources(context: Context, element: Element) -> Text:
    calculation = context.working(None).calculation(element.name)
    sources = dict.fromkeys(source for step in calculation.steps for source in sources_of(step))
    given = ["Given"] * any(step.origin == "given" and step.measure for step in calculation.inputs)
    return separated([*given, *map(context.cite, sources)], " ") or "Given"


def _overrides(context: Context) -> list[Row]:
    source = context.result.sources.get(OVERRIDES)
    return [Row([Styled("code", line)]) for line in source.text.splitlines()] if source else []


def _cases(context: Context) -> list[Row]:
    rows = []
    for case in context.result.cases:
        changes: list[list[Inline]] = []
        for value in case.changes:
            now = context.style.text(value.value, value.measure)
            before = context.result.values.get(value.path)
            was = f" in place of {context.style.text(before.value, before.measure)}" if before else ""
            changes.append([value_link(value.path, value.path), " ", Styled("strong", now), was])
        rows.append(Row([context.case_title(case.name), separated(changes, "\n")]))
    return rows


def _assumptions(context: Context) -> list[Row]:
    """What several elements assume alike is one row."""
    owners: dict[tuple[str, str, str, str], list[str]] = {}
    for element in context.result.elements.values():
        for value in element.assumptions:
            owner, _, name = value.path.rpartition(".")
            text = context.style.text(value.value, value.measure)
            key = (
                brief(value.description) or spoken(name).capitalize(),
                name,
                text,
                marked(value.marks) or "the rule's default",
            )
            owners.setdefault(key, []).append(element.name if owner.count(".") > 1 else owner or element.name)
        for check in element.checks:
            if check.marks and check.status != "not_checked":
                key = f"Limit of the check: {check_title(check)}", "", "", marked(check.marks)
                owners.setdefault(key, []).append(element.name)
    return _under_owners([
        ([with_field(what, name) if name else what, value, prose(why)], names)
        for (what, name, value, why), names in owners.items()
    ])  # fmt: skip


def _unchecked(context: Context) -> list[Row]:
    owners: dict[tuple[str, str], list[str]] = {}
    for check in context.result.checks.values():
        if check.status == "not_checked":
            owner, _, name = check.path.rpartition(".")
            owners.setdefault((check.description or spoken(name), check.reason), []).append(owner or name)
    return _under_owners([([what, prose(why_not(why))], names) for (what, why), names in owners.items()])


def _waivers(context: Context) -> list[Row]:
    return [
        Row([
            [Link(check.path, anchor("check", check.path)), "  ", check.description],
            context.bar(check.utilisation, check.status),
            check.reason,
        ])
        for check in context.result.checks.values()
        if check.status == "waived"
    ]  # fmt: skip


def _warnings(context: Context) -> list[Row]:
    owners: dict[str, list[str]] = {}
    for name, messages in context.cautions.items():
        for message in messages:
            owners.setdefault(message, []).extend([name] * bool(name))
    return [Row([prose(message), _named(names)]) for message, names in owners.items()]


def _under_owners(entries: list[tuple[list[Text], list[str]]]) -> list[Row]:
    """Under a heading for each set of elements that they hold for."""
    groups: dict[tuple[str, ...], list[Row]] = {}
    for cells, names in entries:
        groups.setdefault(tuple(dict.fromkeys(names)), []).append(Row(cells))
    return [row for names, rows in groups.items() for row in (Row([_named(names)]), *rows)]


def _named(paths: Sequence[str]) -> Text:
    paths = list(dict.fromkeys(paths))
    links = [Link(path, anchor("element", path.partition(".")[0])) for path in paths[:_MOST_NAMED]]
    more = f" and {len(paths) - _MOST_NAMED} more" if len(paths) > _MOST_NAMED else ""
    return [*separated(links, ", "), more]
