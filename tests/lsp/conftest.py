"""One server for the tests of a module, driven over its standard streams as an editor would."""

import os
import sys

import pytest
import pytest_lsp
from lsprotocol import types
from pygls import uris


@pytest_lsp.fixture(
    scope="module",
    config=pytest_lsp.ClientServerConfig([sys.executable, "-m", "mdspec", "lsp"], server_env=dict(os.environ)),
)
async def client(lsp_client: pytest_lsp.LanguageClient):
    item = types.ClientCompletionItemOptions(snippet_support=True, documentation_format=[types.MarkupKind.Markdown])
    text = types.TextDocumentClientCapabilities(completion=types.CompletionClientCapabilities(completion_item=item))
    await lsp_client.initialize_session(types.InitializeParams(types.ClientCapabilities(text_document=text)))
    yield
    await lsp_client.shutdown_session()


def units(text):
    return len(text.encode("utf-16-le")) // 2


class Buffer:
    """An open file. A `¦` in its text is the cursor."""

    def __init__(self, client, path, text):
        self.client, self.uri, self.version = client, uris.from_fs_path(str(path)), 1
        self.id = types.TextDocumentIdentifier(self.uri)
        self._take(text)
        item = types.TextDocumentItem(self.uri, "mds", 1, self.text)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def _take(self, text):
        *above, line = text.partition("¦")[0].split("\n")
        self.cursor, self.text = types.Position(len(above), units(line)), text.replace("¦", "")
        self.everything = types.Range(types.Position(0, 0), types.Position(text.count("\n") + 1, 0))

    def edit(self, text):
        self._take(text)
        self.version += 1
        changes = [types.TextDocumentContentChangeWholeDocument(self.text)]
        version = types.VersionedTextDocumentIdentifier(version=self.version, uri=self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(version, changes))

    def close(self):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id))

    def _offset(self, position):
        lines = self.text.split("\n")
        before = lines[position.line].encode("utf-16-le")[: 2 * position.character].decode("utf-16-le")
        return sum(len(line) + 1 for line in lines[: position.line]) + len(before)

    def under(self, place):
        return self.text[self._offset(place.start) : self._offset(place.end)]

    def after(self, edits):
        text = self.text
        for edit in sorted(edits, key=lambda edit: edit.range.start, reverse=True):
            text = text[: self._offset(edit.range.start)] + edit.new_text + text[self._offset(edit.range.end) :]
        return text

    async def hints(self):
        """By line, from 1."""
        found = await self.client.text_document_inlay_hint_async(types.InlayHintParams(self.id, self.everything))
        return {hint.position.line + 1: hint.label for hint in found}

    async def diagnostics(self):
        """A hover is answered once all that the last edit reached is calculated and published."""
        await self.hover()
        return list(self.client.diagnostics[self.uri])

    async def hover(self):
        found = await self.client.text_document_hover_async(types.HoverParams(self.id, self.cursor))
        return found and found.contents.value

    async def offers(self):
        found = await self.client.text_document_completion_async(types.CompletionParams(self.id, self.cursor))
        return {item.label: item for item in found}

    async def definition(self):
        return await self.client.text_document_definition_async(types.DefinitionParams(self.id, self.cursor))

    async def rename(self, name):
        params = types.RenameParams(text_document=self.id, position=self.cursor, new_name=name)
        return (await self.client.text_document_rename_async(params)).changes


@pytest.fixture
def open_file(client, tmp_path):
    buffers = []

    def opened(text, name="spec.mds"):
        buffers.append(Buffer(client, tmp_path / name, text))
        return buffers[-1]

    yield opened
    for buffer in buffers:
        buffer.close()
