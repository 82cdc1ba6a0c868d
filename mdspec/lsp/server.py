"""The protocol's requests, each handed to its feature."""

from __future__ import annotations

import asyncio
import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from mdspec.diagnostics import Problem
from mdspec.loading.library import library
from mdspec.lsp import completion, hints, hover, navigation, outline, problems, snippets
from mdspec.lsp.documents import Document, Documents
from mdspec.lsp.meanings import Meanings
from mdspec.lsp.occurrences import occurrence_at
from mdspec.lsp.places import Places, identity, path_of
from mdspec.lsp.sheet import Sheet
from mdspec.lsp.uses import specs_under
from mdspec.review.formatting import format_text
from mdspec.sources import Span
from mdspec.version import __version__

Handler = TypeVar("Handler", bound=Callable[..., Any])

_HANDLERS: list[tuple[str, object, Callable[..., Any]]] = []


class Server(LanguageServer):
    def __init__(self) -> None:
        super().__init__("mdspec", __version__, text_document_sync_kind=types.TextDocumentSyncKind.Full)
        self.documents = Documents(self._publish)
        self.warming: asyncio.Task[None] | None = None

    @property
    def places(self) -> Places:
        return self.documents.places

    def can(self, capability: str) -> bool:
        found: object = self.client_capabilities
        for name in capability.split("."):
            found = getattr(found, name, None)
        return bool(found)

    def _publish(self, document: Document, renew_hints: bool) -> None:
        found = problems.diagnostics(document.sheet, self.places) if document.sheet else []
        if document.failed:
            start = types.Position(0, 0)
            message = "mdspec failed on this spec, so it is not checked. `mdspec check` may say more."
            found.append(types.Diagnostic(types.Range(start, start), message, types.DiagnosticSeverity.Error))
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(document.uri, found, document.version))
        if renew_hints and self.can("workspace.inlay_hint.refresh_support"):
            self.workspace_inlay_hint_refresh(None)

    def at(self, params: Any) -> tuple[Sheet, int]:
        """The sheet and the offset that a request is about."""
        sheet = self.sheet(params)
        return sheet, self.places.offset(sheet.source, params.position)

    def sheet(self, params: Any) -> Sheet:
        sheet = self.documents.analysed(params.text_document.uri)
        if sheet is None:
            raise JsonRpcException("This file is not open.", types.LSPErrorCodes.ContentModified.value)
        return sheet

    def specs(self) -> list[str]:
        """The open ones, and those of the workspace."""
        folders = [*self.workspace.folders, *filter(None, [self.workspace.root_uri])]
        paths = [document.path for document in self.documents.open.values()]
        return [*specs_under(dict.fromkeys(map(path_of, folders))), *paths]

    def report_server_error(self, error: Exception, source: Any) -> None:
        """A refused request has its answer; pygls would also open a message box."""


def create() -> Server:
    server = Server()
    for method, options, handler in _HANDLERS:
        server.feature(method, options)(handler)
    return server


def _on(method: str, options: object = None) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        _HANDLERS.append((method, options, handler))
        return handler

    return register


# Starting and stopping


async def _load_library(documents: Documents) -> None:
    """In idle moments, so that the first completion of a kind need not wait for it."""
    for name in library().kind_names():
        await documents.idle()
        with suppress(Problem):
            snippets.usual_fields(library().kind(library().prefix + name))
    # The library stays for good, so the collector need not look through it at each edit.
    gc.collect()
    gc.freeze()


@_on(types.INITIALIZE)
def _initialize(ls: Server, params: types.InitializeParams) -> None:
    encoding = ls.workspace.position_encoding or "utf-16"
    ls.documents.places = Places(getattr(encoding, "value", encoding))


@_on(types.INITIALIZED)
def _initialized(ls: Server, params: types.InitializedParams) -> None:
    ls.warming = asyncio.ensure_future(_load_library(ls.documents))
    if ls.can("workspace.did_change_watched_files.dynamic_registration"):
        options = types.DidChangeWatchedFilesRegistrationOptions([types.FileSystemWatcher("**/*.{mds,csv,tsv}")])
        watch = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        ls.client_register_capability(types.RegistrationParams([watch]))


@_on(types.TEXT_DOCUMENT_DID_OPEN)
def _opened(ls: Server, params: types.DidOpenTextDocumentParams) -> None:
    ls.documents.put(params.text_document.uri, params.text_document.text, params.text_document.version)


@_on(types.TEXT_DOCUMENT_DID_CHANGE)
def _changed(ls: Server, params: types.DidChangeTextDocumentParams) -> None:
    for change in params.content_changes[-1:]:
        ls.documents.put(params.text_document.uri, change.text, params.text_document.version)


@_on(types.TEXT_DOCUMENT_DID_CLOSE)
def _closed(ls: Server, params: types.DidCloseTextDocumentParams) -> None:
    ls.documents.close(params.text_document.uri)
    ls.text_document_publish_diagnostics(types.PublishDiagnosticsParams(params.text_document.uri, []))


@_on(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def _files_changed(ls: Server, params: types.DidChangeWatchedFilesParams) -> None:
    ls.documents.refresh()


# Results


@_on(types.TEXT_DOCUMENT_INLAY_HINT)
async def _hints(ls: Server, params: types.InlayHintParams) -> list[types.InlayHint]:
    await ls.documents.calculated_in(params.text_document.uri, params.range)
    sheet = ls.sheet(params)
    start, end = (ls.places.offset(sheet.source, position) for position in (params.range.start, params.range.end))
    return hints.hints(sheet, ls.places, start, end)


@_on(types.TEXT_DOCUMENT_HOVER)
async def _hover(ls: Server, params: types.HoverParams) -> types.Hover | None:
    await ls.documents.calculated(params.text_document.uri)
    sheet, offset = ls.at(params)
    meanings = Meanings(sheet)
    found = occurrence_at(meanings, offset)
    if found and (text := hover.hover(meanings, found.meaning)):
        return types.Hover(_markdown(text), ls.places.range(sheet.source, found.span))
    return None


def _markdown(text: str) -> types.MarkupContent:
    return types.MarkupContent(types.MarkupKind.Markdown, text)


# Writing


@_on(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=[".", " "]))
def _complete(ls: Server, params: types.CompletionParams) -> list[types.CompletionItem]:
    sheet, offset = ls.at(params)
    after_space = params.context is not None and params.context.trigger_character == " "
    start, offers = completion.complete(sheet, offset, after_space)
    place = ls.places.range(sheet.source, Span(sheet.path, start, offset))
    has_snippets = ls.can("text_document.completion.completion_item.snippet_support")
    return [
        types.CompletionItem(
            label=offer.label,
            kind=offer.icon,
            detail=offer.detail or None,
            documentation=_markdown(offer.documentation) if offer.documentation else None,
            sort_text=f"{rank:04}",
            text_edit=types.TextEdit(
                place, (offer.snippet if has_snippets else snippets.as_plain_text(offer.snippet)) or offer.label
            ),
            insert_text_format=types.InsertTextFormat.Snippet if offer.snippet and has_snippets else None,
        )
        for rank, offer in enumerate(offers)
    ]


@_on(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix]))
def _quick_fixes(ls: Server, params: types.CodeActionParams) -> list[types.CodeAction]:
    sheet = ls.sheet(params)
    start, end = (ls.places.offset(sheet.source, position) for position in (params.range.start, params.range.end))
    return problems.quick_fixes(sheet, ls.places, start, end)


@_on(types.TEXT_DOCUMENT_FORMATTING)
def _format(ls: Server, params: types.DocumentFormattingParams) -> list[types.TextEdit]:
    source = ls.sheet(params).source
    text = format_text(source.text)
    if text is None or text == source.text:
        return []
    return [types.TextEdit(ls.places.range(source, Span(source.path, 0, len(source.text))), text)]


# Finding one's way


@_on(types.TEXT_DOCUMENT_DEFINITION)
def _definition(ls: Server, params: types.DefinitionParams) -> types.Location | None:
    sheet, offset = ls.at(params)
    span = navigation.definition(sheet, offset)
    return ls.places.location(sheet.source_of(span), span) if span else None


@_on(types.TEXT_DOCUMENT_REFERENCES)
def _references(ls: Server, params: types.ReferenceParams) -> list[types.Location]:
    sheet, offset = ls.at(params)
    target = occurrence_at(Meanings(sheet), offset)
    if not target or not (home := target.meaning.home):
        return []
    found, _ = navigation.references(sheet, target, ls.specs(), ls.documents.read)
    return [
        ls.places.location(source, span)
        for file, (source, spans) in found.items()
        for span in sorted(spans)
        if params.context.include_declaration or (file, span.start) != (identity(home.path), home.start)
    ]


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except navigation.Refusal as refusal:
        raise JsonRpcException(str(refusal), types.LSPErrorCodes.RequestFailed.value) from None


@_on(types.TEXT_DOCUMENT_PREPARE_RENAME)
def _prepare_rename(ls: Server, params: types.PrepareRenameParams) -> types.Range:
    sheet, offset = ls.at(params)
    with _refusals():
        return ls.places.range(sheet.source, navigation.renamable(sheet, offset).span)


@_on(types.TEXT_DOCUMENT_RENAME)
def _rename(ls: Server, params: types.RenameParams) -> types.WorkspaceEdit:
    sheet, offset = ls.at(params)
    with _refusals():
        found = navigation.rename(sheet, offset, params.new_name, ls.specs(), ls.documents.read)
    return types.WorkspaceEdit(
        {
            ls.places.uri(source.path): [
                types.TextEdit(ls.places.range(source, span), params.new_name) for span in sorted(spans)
            ]
            for source, spans in found.values()
        }
    )


@_on(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
def _outline(ls: Server, params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
    return outline.outline(ls.sheet(params), ls.places)


@_on(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, outline.LEGEND)
def _semantic_tokens(ls: Server, params: types.SemanticTokensParams) -> types.SemanticTokens:
    return types.SemanticTokens(outline.semantic_tokens(ls.sheet(params), ls.places))
