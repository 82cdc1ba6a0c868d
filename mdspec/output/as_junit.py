"""Results as JUnit XML: a suite for each spec, and a test for each check."""

from __future__ import annotations

import re
from collections.abc import Iterable
from xml.etree import ElementTree as xml

from mdspec.output.findings import check_message, findings, place_of, portable
from mdspec.results.record import FileResult

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_OUTCOMES = {"fail": "failure", "waived": "skipped", "not_checked": "skipped"}
_COUNTS = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def piece(result: FileResult, strict: bool) -> xml.Element:
    """What is waived or not checked is skipped, and never a pass."""
    spec = portable(result.path)
    suite = xml.Element("testsuite", name=spec)

    def test(name: str, path: str, line: int, outcome: str | None, message: str) -> None:
        case = xml.SubElement(suite, "testcase", name=name, classname=spec, file=portable(path), line=str(line))
        if outcome:
            xml.SubElement(case, outcome, message=message).text = f"{portable(path)}:{line}: {message}"
        elif message:
            xml.SubElement(case, "system-out").text = message

    if result.status != "error":
        named = [*result.checks.items(), *((check.description, check) for check in result.expectations)]
        for name, check in named:
            met = check.status == "pass" and name != check.path
            message = "" if met else check_message(check, result)
            test(name, *place_of(result, check.span)[:2], _OUTCOMES.get(check.status), message)
    warnings = []
    for finding in findings(result, strict):
        if finding.level == "warning":
            warnings.append(f"{portable(finding.path)}:{finding.line}: warning: {finding.message}")
        elif not finding.subject:
            outcome = "error" if result.status == "error" else "failure"
            name = f"{finding.rule} at {finding.line}:{finding.column}"
            test(name, finding.path, finding.line, outcome, finding.message)
    if warnings:
        xml.SubElement(suite, "system-err").text = "\n".join(warnings)
    return _counted(suite)


def _counted(element: xml.Element) -> xml.Element:
    element.attrib |= {name: str(sum(1 for _ in element.iter(tag))) for name, tag in _COUNTS.items()}
    return element


def whole(pieces: Iterable[xml.Element]) -> str:
    """In ASCII, so that it is right in whatever encoding the shell saves it."""
    root = xml.Element("testsuites", name="mdspec")
    root.extend(list(pieces))
    xml.indent(_counted(root))
    text = _NOT_XML.sub("\ufffd", xml.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0"?>\n{text.encode("ascii", "xmlcharrefreplace").decode()}\n'
