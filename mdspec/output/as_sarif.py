"""Results as SARIF 2.1.0, for code scanning."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from urllib.parse import quote

from mdspec.output.findings import RULES, Finding, findings, portable
from mdspec.results.record import FileResult
from mdspec.version import __version__

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"


def piece(result: FileResult, strict: bool) -> list[Finding]:
    return list(findings(result, strict))


def whole(pieces: Iterable[list[Finding]]) -> str:
    """What several specs find in a file that they share is listed once."""
    found = list(dict.fromkeys(each._replace(path=portable(each.path)) for piece in pieces for each in piece))
    codes = sorted({finding.rule for finding in found})
    rules = [
        {"id": code, "shortDescription": {"text": RULES.get(code, code.replace("-", " ").capitalize())}}
        for code in codes
    ]
    run = {
        "tool": {"driver": {"name": "mdspec", "version": __version__, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "results": [_result(finding, codes.index(finding.rule)) for finding in found],
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _result(finding: Finding, rule: int) -> dict[str, Any]:
    uri = Path(finding.path).as_uri() if os.path.isabs(finding.path) else quote(os.fsencode(finding.path))
    region = {"startLine": finding.line, "startColumn": finding.column, "endColumn": finding.end_column}
    location: dict[str, Any] = {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}
    if finding.subject:
        location["logicalLocations"] = [{"fullyQualifiedName": finding.subject}]
    # In a message, brackets before a parenthesis would make a link.
    text = finding.message.replace("](", "] (")
    return {
        "ruleId": finding.rule,
        "ruleIndex": rule,
        "level": finding.level,
        "message": {"text": text},
        "locations": [location],
    }
