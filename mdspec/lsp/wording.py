"""Results in a few words, and text made safe for Markdown."""

from __future__ import annotations

import re
from collections.abc import Iterator

from mdspec.diagnostics import Diagnostic
from mdspec.output.terminal import compared
from mdspec.results.record import Check, Element, FileResult, Size, Value
from mdspec.units.numbers import show, utilisation_text

_VERDICTS = {"pass": "✓ pass", "fail": "✗ FAIL", "waived": "waived", "not_checked": "not checked"}
_SIGNS = {"typical": "†", "house": "‡"}


def escaped(text: str) -> str:
    """Prose on one line. Only what stands between backticks keeps a meaning: it is code."""
    pieces = re.split(r"(`[^`]+`)", " ".join(text.split()))
    return "".join(
        piece if index % 2 else re.sub(r"([\\`*_\[\]<>#|~&!$])", r"\\\1", piece) for index, piece in enumerate(pieces)
    )


def fenced(code: str, language: str = "mds") -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
    return f"{fence}{language}\n{code}\n{fence}"


def value_text(value: Value, system: str) -> str:
    return show(value.value, value.measure, system) + "".join({_SIGNS.get(m.kind, ""): 0 for m in value.marks})


def size_text(size: Size, owner: str, system: str) -> str:
    name = size.path.removeprefix(f"{owner}.")
    return f"no {name} passes" if size.value is None else f"{name} {show(size.value, size.measure, system)}"


def check_verdict(check: Check) -> str:
    """`✓ pass 0.96`"""
    usage = "" if check.utilisation is None else f" {utilisation_text(check.utilisation)}"
    return _VERDICTS[check.status] + usage


def check_detail(check: Check, system: str) -> str:
    return ", ".join(filter(None, (check.reason or compared(check, system), check.case and f"case {check.case}")))


def element_verdict(element: Element) -> str:
    """`✓ pass 0.96 strength`"""
    governing, text = element.governing, _VERDICTS.get(element.verdict, element.verdict.replace("_", " "))
    if element.verdict == "waived":
        waived = (check for check in element.checks if check.status == "waived")
        governing = max(waived, key=lambda check: check.utilisation or 0)
    if governing and governing.status == element.verdict:
        text = f"{check_verdict(governing)} {governing.path.removeprefix(f'{element.name}.')}"
        text += f" in {governing.case}" if governing.case else ""
    return text


def failed_checks(result: FileResult, code: str) -> Iterator[Diagnostic]:
    system = result.project.units
    for check in result.checks.values():
        if check.status == "fail":
            usage = "" if check.utilisation is None else f" at a utilisation of {utilisation_text(check.utilisation)}"
            detail = check_detail(check, system)
            message = f"{check.path} fails{usage}{': ' if detail else ''}{detail}."
            yield Diagnostic(code, message, check.span, check.description and f"Required: {check.description}.")
    for check in result.expectations:
        if check.status == "fail":
            sides = check.comparison
            actual = check.reason or (sides and f"it is {show(sides.left, sides.measure, system, 6)}")
            yield Diagnostic(code, f"{check.path} is not as expected: {actual}.", check.span)
