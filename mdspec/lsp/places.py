"""Between our places (a path, and offsets in characters) and the protocol's (a URI, lines and code units)."""

from __future__ import annotations

import os

from lsprotocol import types
from pygls import uris

from mdspec import storage
from mdspec.sources import LIBRARY_PREFIX, Source, Span

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def path_of(uri: str) -> str:
    """A text that has no file yet goes by its URI."""
    return ((uris.to_fs_path(uri) if uri.startswith("file:") else None) or uri).replace(os.sep, "/")


def file_of(path: str) -> str:
    if path.startswith(LIBRARY_PREFIX):
        return storage.data_path("stdlib", *path.removeprefix(LIBRARY_PREFIX).split("/"))
    return path


def identity(path: str) -> str:
    """The same for every way to name a file."""
    return os.path.normcase(os.path.realpath(file_of(path).replace("\0", "")))


def in_library(path: str) -> bool:
    return identity(path).startswith(identity(storage.data_path("stdlib")) + os.sep)


class Places:
    def __init__(self, encoding: str = "utf-16") -> None:
        self._codec, self._bytes = _CODECS[encoding]
        self.uris: dict[str, str] = {}
        """Of the open files, as the editor spells them, by identity."""

    def uri(self, path: str) -> str:
        return self.uris.get(identity(path)) or uris.from_fs_path(os.path.abspath(file_of(path))) or path

    def width(self, text: str) -> int:
        return len(text) if text.isascii() else len(text.encode(self._codec, "replace")) // self._bytes

    def position(self, source: Source, offset: int) -> types.Position:
        line, column = source.position(min(offset, len(source.text)))
        return types.Position(line - 1, self.width(source.line(line)[: column - 1]))

    def range(self, source: Source, span: Span) -> types.Range:
        return types.Range(self.position(source, span.start), self.position(source, span.end))

    def location(self, source: Source, span: Span) -> types.Location:
        return types.Location(self.uri(span.path), self.range(source, span))

    def offset(self, source: Source, position: types.Position) -> int:
        if position.line > source.text.count("\n"):
            return len(source.text)
        before = source.line(position.line + 1).encode(self._codec, "replace")[: position.character * self._bytes]
        return source.offset(position.line + 1, len(before.decode(self._codec, "ignore")) + 1)
