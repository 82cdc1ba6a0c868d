"""Results as workflow commands, which GitHub shows at their lines in a pull request."""

from __future__ import annotations

import os
from collections.abc import Iterable

from mdspec.output.console import Console
from mdspec.output.findings import Finding, findings, portable
from mdspec.output.terminal import verdict_line
from mdspec.results.record import FileResult

_IN_MESSAGE = {ord("%"): "%25", ord("\r"): "%0D", ord("\n"): "%0A"}
_IN_PROPERTY = {**_IN_MESSAGE, ord(":"): "%3A", ord(","): "%2C"}


def piece(result: FileResult, strict: bool) -> list[str]:
    verdict = " ".join(verdict_line(result, Console()).split("\n")).strip()
    return [*map(_command, findings(result, strict)), verdict]


def whole(pieces: Iterable[list[str]]) -> str:
    return "".join(f"{line}\n" for line in dict.fromkeys(line for piece in pieces for line in piece))


def _command(finding: Finding) -> str:
    properties = {
        "file": portable(finding.path, os.environ.get("GITHUB_WORKSPACE", "")),
        "line": finding.line,
        "col": finding.column,
        "title": f"mdspec {finding.subject or finding.rule}",
    }
    listed = ",".join(f"{name}={str(value).translate(_IN_PROPERTY)}" for name, value in properties.items())
    level = "notice" if finding.level == "note" else finding.level
    return f"::{level} {listed}::{finding.message.translate(_IN_MESSAGE)}"
