"""The open files. Each is analysed when it or a file that it reads has changed, and calculated in the background."""

from __future__ import annotations

import asyncio
import gc
import logging
import os
import time
from collections.abc import Callable, Iterator

from lsprotocol import types

from mdspec.loading.loader import read_disk
from mdspec.lsp.places import Places, identity, path_of
from mdspec.lsp.sheet import Sheet

QUIET = 0.3
"""Seconds without an edit, after which the whole spec is calculated."""

_TO_READ_A_MESSAGE = 0.001
_log = logging.getLogger(__name__)


async def in_turns(steps: Iterator[None], pause: float = 0) -> None:
    """Lets requests and edits in between the steps."""
    for _ in steps:
        await asyncio.sleep(pause)


class Document:
    def __init__(self, uri: str, text: str, version: int) -> None:
        self.uri, self.text, self.version = uri, text, version
        self.path = path_of(uri)
        self.sheet: Sheet | None = None
        self.stamps: dict[str, object] = {}
        """Of each file that the sheet was read from."""
        self.work: asyncio.Task[None] | None = None
        self.calculated = asyncio.Event()
        self.failed = False
        """The program itself failed on it. No diagnostics would read as a pass."""


class Documents:
    def __init__(self, publish: Callable[[Document, bool], None]) -> None:
        """`publish` is told too whether results have changed for a reason other than an edit of that document."""
        self.places = Places()
        self.open: dict[str, Document] = {}
        self._publish = publish
        self._last_asked = time.monotonic()

    def _buffer(self, path: str) -> Document | None:
        return self.open.get(self.places.uris.get(identity(path), ""))

    def read(self, path: str) -> bytes:
        # The decoder takes one byte-order mark off, so offsets are the editor's even if its text starts with another.
        document = self._buffer(path)
        return document.text.encode("utf-8-sig", "replace") if document else read_disk(path)

    def _stamp(self, path: str) -> object:
        if document := self._buffer(path):
            return document.text
        try:
            status = os.stat(path)
        except (OSError, ValueError):
            return None
        return status.st_mtime_ns, status.st_size

    def put(self, uri: str, text: str, version: int) -> None:
        document = self.open.setdefault(uri, Document(uri, text, version))
        document.text, document.version, document.stamps = text, version, {}
        self.places.uris[identity(document.path)] = uri
        self._restart(document, True)
        self.refresh()

    def close(self, uri: str) -> None:
        if document := self.open.pop(uri, None):
            self.places.uris.pop(identity(document.path), None)
            self._stop(document)
            self.refresh()

    def refresh(self) -> None:
        """Takes up whatever has changed in other buffers or on the disk."""
        self._last_asked = time.monotonic()
        for document in self.open.values():
            if any(self._stamp(path) != stamp for path, stamp in document.stamps.items()):
                document.stamps = {}
                self._restart(document, False)

    async def idle(self) -> None:
        """Returns once the editor has been quiet for a moment, and every document is calculated."""
        await asyncio.sleep(_TO_READ_A_MESSAGE)
        while time.monotonic() - self._last_asked < QUIET or any(not d.calculated.is_set() for d in self.open.values()):
            await asyncio.sleep(QUIET)

    def analysed(self, uri: str) -> Sheet | None:
        """Of the present text."""
        self.refresh()
        return self._analyse(self.open[uri]) if uri in self.open else None

    async def calculated(self, uri: str) -> Sheet | None:
        """As `analysed`, once all that the last edit reached has its results."""
        self.refresh()
        while (document := self.open.get(uri)) and not document.calculated.is_set():
            await document.calculated.wait()
        return self.analysed(uri)

    async def calculated_in(self, uri: str, place: types.Range) -> None:
        """Returns once the statements in this range have their results. They are calculated first."""
        while (sheet := self.analysed(uri)) and not self.open[uri].calculated.is_set():
            wanted = sheet.want(*(self.places.offset(sheet.source, position) for position in (place.start, place.end)))
            while wanted - sheet.findings.keys() and self._is_working_on(uri, sheet):
                await asyncio.sleep(0)
            if self.analysed(uri) is sheet:
                break

    def _is_working_on(self, uri: str, sheet: Sheet) -> bool:
        document = self.open.get(uri)
        return bool(document and document.sheet is sheet and not document.calculated.is_set())

    def _analyse(self, document: Document) -> Sheet:
        if document.sheet is None or not document.stamps:
            stamps = {}

            def read(path: str) -> bytes:
                stamps[path] = self._stamp(path)
                return self.read(path)

            document.sheet, document.stamps = Sheet(document.path, read, document.sheet), stamps
        return document.sheet

    def _stop(self, document: Document) -> None:
        if document.work:
            document.work.cancel()
        document.calculated.set()

    def _restart(self, document: Document, edited: bool) -> None:
        self._stop(document)
        document.calculated = asyncio.Event()
        document.work = asyncio.ensure_future(self._work(document, document.calculated, edited))

    async def _work(self, document: Document, calculated: asyncio.Event, edited: bool) -> None:
        document.failed = False
        try:
            sheet = self._analyse(document)
            if in_part := bool(sheet.findings):
                if sheet.pending:
                    self._publish(document, False)
                    await in_turns(sheet.calculate(whole=False))
                calculated.set()
                self._publish(document, not edited)
                await asyncio.sleep(QUIET)
            elif sheet.pending:
                self._publish(document, False)
            errors = sheet.errors()
            await in_turns(sheet.calculate(whole=True), _TO_READ_A_MESSAGE if in_part else 0)
            self._publish(document, sheet.errors() != errors if in_part else not edited)
            calculated.set()
            # Now, rather than in the middle of the next edit.
            await asyncio.sleep(10 * QUIET)
            gc.collect()
        except Exception:
            _log.exception("%s could not be checked", document.path)
            document.failed, document.sheet = True, document.sheet if document.stamps else None
            self._publish(document, True)
        finally:
            calculated.set()
