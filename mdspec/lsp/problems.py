"""Diagnostics and their quick fixes."""

from __future__ import annotations

from lsprotocol import types

from mdspec.diagnostics import Diagnostic
from mdspec.lsp.parsing import parsed
from mdspec.lsp.places import Places
from mdspec.lsp.sheet import Sheet
from mdspec.lsp.uses import used_path
from mdspec.sources import Span
from mdspec.syntax import tree

MAX_SHOWN = 500
_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


def _entrances(sheet: Sheet) -> dict[str, Span]:
    """For each other file, the `use` of this one that leads to it."""
    found = {sheet.path: Span(sheet.path, 0, 0)}
    waiting = [(use, use.span) for use in sheet.statements if isinstance(use, tree.Use)]
    for use, entrance in waiting:
        if (path := used_path(use.file)) not in found and path in sheet.loaded.sources:
            found[path] = entrance
            statements = () if use.kind else parsed(sheet.loaded.sources[path]).statements
            waiting += [(inner, entrance) for inner in statements if isinstance(inner, tree.Use)]
    for path in sheet.loaded.sources.keys() - found.keys():
        # A table, or the parts of an element, from a CSV file.
        name = path.rpartition("/")[2]
        if (start := sheet.source.text.find(name)) >= 0:
            found[path] = Span(sheet.path, start, start + len(name))
    return found


def _converted(sheet: Sheet, places: Places, diagnostic: Diagnostic, entrances: dict[str, Span]) -> types.Diagnostic:
    span, labels = diagnostic.span, [(label.span, label.text) for label in diagnostic.labels]
    message = f"{diagnostic.message} {diagnostic.hint}".strip()
    if span.path != sheet.path:
        line = sheet.source_of(span).position(span.start)[0]
        message = f"In {span.path.rpartition('/')[2]}, line {line}: {message}"
        span, labels = entrances.get(span.path, entrances[sheet.path]), [(span, "here"), *labels]
    related = [
        types.DiagnosticRelatedInformation(places.location(sheet.source_of(place), place), text)
        for place, text in labels
    ]
    return types.Diagnostic(
        places.range(sheet.source, span),
        message,
        _SEVERITIES[diagnostic.severity],
        diagnostic.code,
        source="mdspec",
        related_information=related or None,
    )


def diagnostics(sheet: Sheet, places: Places) -> list[types.Diagnostic]:
    entrances = _entrances(sheet)
    return [_converted(sheet, places, diagnostic, entrances) for diagnostic in sheet.diagnostics()[:MAX_SHOWN]]


def quick_fixes(sheet: Sheet, places: Places, start: int, end: int) -> list[types.CodeAction]:
    actions = []
    for diagnostic in sheet.diagnostics():
        span, fix = diagnostic.span, diagnostic.fix
        if fix and span.path == fix.span.path == sheet.path and span.start <= end and start <= span.end:
            edit = types.TextEdit(places.range(sheet.source, fix.span), fix.text)
            actions.append(
                types.CodeAction(
                    f"Write `{fix.text.strip()}`" if fix.text.strip() else f"Remove `{sheet.text(fix.span)}`",
                    types.CodeActionKind.QuickFix,
                    [_converted(sheet, places, diagnostic, {})],
                    is_preferred=True,
                    edit=types.WorkspaceEdit({places.uri(sheet.path): [edit]}),
                )
            )
    return actions
