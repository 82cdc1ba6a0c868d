"""Inlay hints: the results, at the ends of the lines that they belong to."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lsprotocol import types

from mdspec.lsp import wording
from mdspec.lsp.places import Places
from mdspec.lsp.reach import expectation_subject, requirement_subject
from mdspec.lsp.sheet import Sheet
from mdspec.results.record import Element, FileResult
from mdspec.syntax import tree

_MOST_SIZES = 4
_LONGEST_VALUE = 60
_CLOSING = re.compile(r"[^\S\n]*(uniform|normal)\b|", re.I)


def _value(result: FileResult, path: str, written: object) -> list[str]:
    """Nothing where the value would only repeat what is written."""
    value = None if isinstance(written, tree.Quantity | tree.String) else result.values.get(path)
    if value is None or (isinstance(written, tree.Name) and value.measure is None):
        return []
    text = wording.value_text(value, result.project.units)
    return [f"= {text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE].rpartition(',')[0] + ', …]'}"]


def _element(element: Element, system: str) -> list[str]:
    sizes = sorted(element.sizes, key=lambda size: not size.searched)
    labels = [wording.size_text(size, element.name, system) for size in sizes[:_MOST_SIZES]]
    labels += [f"{len(sizes) - _MOST_SIZES} more sizes"] if len(sizes) > _MOST_SIZES else []
    words = () if element.datasheet else element.findings[:_MOST_SIZES]
    labels += [f"{word.path.partition('.')[2]} {wording.value_text(word, system)}" for word in words]
    if element.checks or not element.datasheet:
        labels.append(wording.element_verdict(element))
    if gaps := sum(check.status == "not_checked" for check in element.checks):
        labels.append(f"{gaps} not checked")
    return labels


def _declaration(sheet: Sheet, statement: tree.Declaration) -> Iterator[tuple[int, list[str]]]:
    finding, name, block = sheet.finding(statement.name.text), statement.name.text, statement.block
    element = finding and finding.result.elements.get(name)
    # A study is written as a declaration, and may share an element's name.
    if not finding or not element or statement.span not in sheet.reach.subjects[name].spans:
        return
    first_line, line_ends, _ = sheet.text(block.span).partition("\n")
    opens_alone = line_ends and not first_line[1:].partition("#")[0].strip()
    yield block.span.start + 1 if opens_alone else block.span.end, _element(element, finding.result.project.units)
    for field in block.fields if line_ends else ():
        if field.value and not isinstance(field.value, tree.Block) and not field.drawn:
            yield field.span.end, _value(finding.result, f"{name}.{field.path[0].text.lower()}", field.value)


def _labels(sheet: Sheet, statement: tree.Statement) -> Iterator[tuple[int, list[str]]]:
    end = statement.span.end
    if isinstance(statement, tree.Declaration):
        yield from _declaration(sheet, statement)
    elif isinstance(statement, tree.Let) and (finding := sheet.finding(statement.name.text)):
        yield end, _value(finding.result, statement.name.text, None if statement.shown else statement.value)
    elif isinstance(statement, tree.Require) and (finding := sheet.finding(requirement_subject(statement.name.text))):
        if check := finding.result.checks.get(statement.name.text):
            yield end, [wording.check_verdict(check), wording.check_detail(check, finding.result.project.units)]
    elif isinstance(statement, tree.Expect):
        text = sheet.text(statement.span)
        finding = sheet.finding(expectation_subject(text))
        checks = finding.result.expectations if finding else ()
        yield end, [wording.check_verdict(check) for check in checks if check.description == " ".join(text.split())][:1]


def hints(sheet: Sheet, places: Places, start: int, end: int) -> list[types.InlayHint]:
    found = []
    for statement in sheet.statements:
        if statement.span.start <= end and start <= statement.span.end:
            for offset, labels in _labels(sheet, statement):
                if text := " · ".join(filter(None, labels)):
                    text += f" (provisional: {sheet.caveat})" if sheet.caveat else ""
                    rest = _CLOSING.match(sheet.source.text, offset)
                    position = places.position(sheet.source, rest.end() if rest else offset)
                    found.append(types.InlayHint(position, text, padding_left=True))
    return found
