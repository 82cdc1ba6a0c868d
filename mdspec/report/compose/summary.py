"""The first sheet: the verdict, each element's sizes and governing check, and the compliance matrix."""

from __future__ import annotations

from collections import Counter
from itertools import compress

from mdspec.report.compose.context import Context, anchor, counted, element_link, prose, separated, spoken, value_link
from mdspec.report.document import Badge, Block, Column, Heading, Inline, Link, Row, Styled, Table, Text, Verdict
from mdspec.report.notation.equations import true_relation
from mdspec.results.record import Check, Element, FileResult, Size, Value


def verdict(result: FileResult) -> Verdict:
    counts: Counter[str] = Counter(check.status for check in result.checks.values())
    unmet = sum(check.status == "fail" for check in result.expectations)
    made = counts["pass"] + counts["fail"] + counts["waived"]
    if not made:
        said = ["Nothing was checked against a limit"]
    elif made == counts["pass"]:
        said = ["The one check that was made passes" if made == 1 else f"All {made} checks that were made pass"]
    else:
        words = {"fail": "failed", "waived": "failed but waived", "pass": "passed"}
        tally = ", ".join(f"{counts[status]} {word}" for status, word in words.items() if counts[status])
        said = [f"Of {counted(made, 'check')}, {tally}"]
    if made and result.cases:
        said[0] += f", over the base design and {counted(len(result.cases), 'load case')}"
    if unmet:
        said.append(f"{counted(unmet, 'expected value')} not met")
    noted = [(counts["not_checked"], "check", " not made"), (len(result.diagnostics), "warning", "")]
    if remarks := [counted(count, noun) + after for count, noun, after in noted if count]:
        said.append(f"See the basis for {' and '.join(remarks)}")
    detail = ". ".join(said) + "."
    if result.status != "pass":
        return Verdict("fail", "Failed", detail)
    if counts["waived"]:
        return Verdict("waived", "Passed with waivers", detail)
    return Verdict("pass", "Passed", detail) if made else Verdict("calculated", "Calculated", detail)


def summary(context: Context) -> list[Block]:
    result = context.result
    elements = [element for element in result.elements.values() if not element.datasheet or element.governing]
    if not elements:
        return []
    shares = {"Element": 30, "Size chosen": 19, "Governing check": 30, "Case": 8, "Utilisation": 16, "Verdict": 11}
    shares["Case"] = min(max([8, *(len(name) + 1 for name in context.cases)]), 16)
    shares["Verdict"] += 3 * any(element.verdict == "calculated" for element in elements)
    wanted = {
        "Size chosen": any(element.sizes or _findings(element) for element in elements),
        "Case": bool(context.cases),
    }
    kept = [wanted.get(title, True) for title in shares]
    columns = [Column(*column) for column in compress(shares.items(), kept)]
    if any(map(_findings, elements)):
        columns[1] = columns[1]._replace(title="Size or result")
    rows = [Row(list(compress(_element_row(context, element).cells, kept))) for element in elements]
    return [Heading(1, "Summary", "summary"), Table(columns, rows)]


def _element_row(context: Context, element: Element) -> Row:
    name: Text = [element_link(element.name), Styled("faint", f": {element.title or element.kind_title}")]
    listed: list[Size | Value] = [*element.sizes, *_findings(element)]
    sizes = separated((_size(context, size) for size in listed), "\n")
    waived = [check for check in element.checks if check.status == "waived"]
    check = max(waived, key=lambda check: check.utilisation or 0) if element.verdict == "waived" else element.governing
    if check is None:
        return Row([name, sizes, "", "", "", Badge(element.verdict)])
    governing: list[Inline] = [Link(check_title(check), anchor("check", check.path))]
    case = Styled("faint", check.case or "Base")
    return Row([name, sizes, governing, case, context.bar(check.utilisation, check.status), Badge(element.verdict)])


def _findings(element: Element) -> tuple[Value, ...]:
    return () if element.datasheet else element.findings


def _size(context: Context, size: Size | Value) -> list[Inline]:
    value = "none passes" if size.value is None else context.style.text(size.value, size.measure)
    return [spoken(size.path.partition(".")[2].replace(".", " ")) + " ", Styled("strong", value)]


def check_title(check: Check) -> str:
    """With the part that it belongs to."""
    *parts, name = check.path.split(".")[1:] or [check.path]
    text = check.description or spoken(name).capitalize()
    if check.description and check.status in ("fail", "waived"):
        text = f"Not met: {text[0].lower()}{text[1:]}" if text[1:2].islower() else f"Not met: {text}"
    return f"{spoken(' '.join(parts))}: {text}" if parts else text


def compliance(context: Context) -> list[Block]:
    result = context.result
    blocks: list[Block] = []
    if result.requirements:
        columns = [
            Column("Ref.", min(max(7, 1.1 * max(len(check.path) for check in result.requirements)), 22)),
            Column("Requirement", 37),
            Column("Values compared", 28),
        ]
        columns += [Column("Utilisation", 14.5), Column("Verdict", 14)]
        rows = [
            Row([
                Link(check.path, anchor("check", check.path)),
                check.description,
                _compared(context, check),
                context.bar(check.utilisation, check.status),
                Badge(check.status),
            ])
            for check in result.requirements
        ]  # fmt: skip
        blocks += [Heading(1, "Compliance matrix", "compliance"), Table(columns, rows)]
    return blocks


def expectations(context: Context) -> list[Block]:
    columns = [Column("Result", 40), Column("Calculated", 22), Column("Expected", 22), Column("Verdict", 14)]
    rows = []
    for check in context.result.expectations:
        values: list[Text] = [prose(check.reason), check.description]
        if found := check.comparison:
            style = (
                context.style.apart(found.left, found.right, found.measure) if check.status == "fail" else context.style
            )
            values = [style.text(side, found.measure) for side in (found.left, found.right)]
        rows.append(Row([value_link(check.path, check.path), *values, Badge(check.status)]))
    return [Heading(1, "Expected values", "expected"), Table(columns, rows)] if rows else []


def _compared(context: Context, check: Check) -> Text:
    said: list[Inline | list[Inline]] = []
    if found := check.comparison:
        style = context.style.apart(found.left, found.right, found.measure)
        left, right = (style.text(side, found.measure) for side in (found.left, found.right))
        said.append(f"{left} {true_relation(found)} {right}")
    if check.reason:
        said.append(prose(check.reason))
    if check.status != "not_checked" and len({outcome[1:] for outcome in check.by_case}) > 1:
        said.append(Styled("faint", context.case_title(check.case)))
    return separated(said, "\n")
