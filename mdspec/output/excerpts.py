"""A diagnostic under the source line that it is about."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping

from mdspec.diagnostics import Diagnostic, Label
from mdspec.output.console import Console
from mdspec.sources import Source

_WINDOW = 150


def text_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(letter) else 2 if unicodedata.east_asian_width(letter) in "WF" else 1
        for letter in text
    )


def excerpt(diagnostic: Diagnostic, sources: Mapping[str, Source], console: Console) -> str:
    colour, span = "red" if diagnostic.severity == "error" else "yellow", diagnostic.span
    lines = [
        f"{console.paint(f'{diagnostic.severity}[{diagnostic.code}]', colour)}:"
        f" {console.paint(diagnostic.message, 'bold')}"
    ]
    inside = [
        label
        for label in diagnostic.labels
        if label.span.path == span.path and span.start <= label.span.start < span.end
    ]
    labels = [*([] if inside else [Label(span, "")]), *diagnostic.labels]
    places = [
        (label, sources[label.span.path].position(label.span.start)) for label in labels if label.span.path in sources
    ]
    margin = " " * max((len(str(line)) for _, (line, _) in places), default=1)
    if span.path not in sources or span.end == 0:
        lines.append(console.paint(f"{margin}--> {span.path}", "blue"))
        places = []
    shown: tuple[str, int, int] = ("", 0, 0)
    for label, (line, column) in places:
        text = sources[label.span.path].line(line).replace("\t", " ")
        start = 0 if len(text) <= _WINDOW or column < _WINDOW - 30 else column - 40
        if label.span.path != shown[0]:
            lines.append(console.paint(f"{margin}--> {label.span.path}:{line}:{column}", "blue"))
        if (label.span.path, line, start) != shown:
            cut = ("…" + text[start + 1 :] if start else text)[:_WINDOW] + "…" * (len(text) > start + _WINDOW)
            lines.append(console.paint(f"{line:>{len(margin)}} | ", "blue") + console.paint(cut))
        shown = (label.span.path, line, start)
        length = text_width(text[column - 1 : min(column - 1 + label.span.end - label.span.start, start + _WINDOW)])
        main = label.span == span or label in inside
        underline = " " * text_width(text[start : column - 1]) + ("^" if main else "-") * max(length, 1)
        lines.append(
            console.paint(f"{margin} | ", "blue")
            + console.paint(f"{underline} {label.text}".rstrip(), colour if main else "blue")
        )
    if diagnostic.hint:
        lines.append(console.paint(f"{margin} = ", "blue") + console.paint(diagnostic.hint))
    return "\n".join(lines) + "\n"
