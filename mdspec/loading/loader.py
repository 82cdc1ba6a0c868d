"""Reads a spec and the files that it names."""

from __future__ import annotations

import os
import posixpath
import stat
from collections.abc import Callable
from typing import TYPE_CHECKING

from mdspec.analysis.spec import Loaded
from mdspec.diagnostics import Diagnostic, Problem, problem
from mdspec.sources import Source, Span
from mdspec.syntax import tree
from mdspec.syntax.decoding import decode
from mdspec.syntax.parser import parse

if TYPE_CHECKING:
    from mdspec.syntax.tree import Statement

Reader = Callable[[str], bytes]
"""Gives a file's bytes or raises `OSError`: from the disk, an editor's buffers or a git revision."""

MAX_BYTES = 10_000_000
MAX_USE_DEPTH = 50
_PICTURES = (".png", ".jpg", ".jpeg", ".svg")


def read_disk(path: str) -> bytes:
    """At most one byte over the limit, and never from a device or a pipe."""
    mode = os.stat(path).st_mode
    if not stat.S_ISREG(mode):
        raise OSError(
            0, "It is a folder, with no spec to check" if stat.S_ISDIR(mode) else "It is not an ordinary file"
        )
    if (
        os.path.islink(path)
        and os.path.splitext(os.path.realpath(path))[1].lower() != os.path.splitext(path)[1].lower()
    ):
        raise OSError(0, "It is a link to another kind of file")
    with open(path, "rb") as file:
        return file.read(MAX_BYTES + 1)


def load(path: str, read: Reader = read_disk) -> Loaded:
    loader = _Loader(read)
    loader.spec(path, None)
    loader.sources.setdefault(path, Source(path, ""))
    return Loaded(
        path,
        loader.statements,
        loader.sources,
        loader.diagnostics,
        frozenset(loader.damaged),
        loader.incomplete,
        loader.pictures,
    )


class _Loader:
    def __init__(self, read: Reader) -> None:
        self.read = read
        self.statements: list[Statement] = []
        self.sources: dict[str, Source] = {}
        self.pictures: dict[str, bytes] = {}
        self.diagnostics: list[Diagnostic] = []
        self.damaged: set[Span] = set()
        self.incomplete = False
        self._seen: set[str] = set()
        self._open: dict[str, str] = {}
        self._spec_bytes = 0

    def _report(self, fault: Problem) -> None:
        self.diagnostics += [fault.diagnostic] if fault.diagnostic else []

    def content(self, path: str, named_at: Span | None) -> bytes:
        place = named_at or Span(path, 0, 0)
        try:
            content = self.read(path)
        except FileNotFoundError:
            hint = "The path is taken from the folder of this file." if named_at else ""
            raise problem("missing-file", f"There is no file `{path}`.", place, hint) from None
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or "That is not a path"
            raise problem("missing-file", f"`{path}` cannot be read. {reason}.", place) from None
        if len(content) > MAX_BYTES:
            raise problem("too-large", f"`{path}` is over the limit of {MAX_BYTES // 10**6} MB.", place)
        return content

    def beside(self, file: tree.String, endings: tuple[str, ...]) -> str:
        """The path of a file that a spec names. A spec reads only the kinds of file that it has a use for."""
        if not file.text.lower().endswith(endings):
            raise problem("wrong-file", f"The file's name must end in {' or '.join(endings)}.", file.span)
        folder = posixpath.dirname(file.span.path.replace(os.sep, "/"))
        return posixpath.normpath(posixpath.join(folder, file.text.replace("\\", "/")))

    def spec(self, path: str, named_at: Span | None) -> None:
        identity = os.path.normcase(os.path.realpath(path.replace("\0", "")))
        try:
            if named_at and identity in self._open:
                chain = list(self._open.values())[list(self._open).index(identity) :]
                hint = "Move what they share into a file that both use."
                self._report(
                    problem("cycle", f"These files use each other: {' → '.join([*chain, chain[0]])}.", named_at, hint)
                )
            if identity in self._seen:
                return
            self._seen.add(identity)
            if named_at and len(self._open) >= MAX_USE_DEPTH:
                raise problem("too-large", f"Files may use each other {MAX_USE_DEPTH} deep at most.", named_at)
            content = self.content(path, named_at)
            self._spec_bytes += len(content)
            if named_at and self._spec_bytes > MAX_BYTES:
                raise problem(
                    "too-large", f"With this file the spec is over the limit of {MAX_BYTES // 10**6} MB.", named_at
                )
            source = self.sources[path] = decode(path, content)
        except Problem as fault:
            self._report(fault)
            self.incomplete = True
            return
        parsed = parse(source)
        self.diagnostics += parsed.diagnostics
        self.damaged |= parsed.damaged
        self.incomplete |= bool(parsed.diagnostics and not parsed.statements)
        self._open[identity] = path
        for statement in parsed.statements:
            try:
                self._take(statement)
            except Problem as fault:
                self._report(fault)
                self.incomplete |= isinstance(statement, tree.Use)
        del self._open[identity]

    def _take(self, statement: Statement) -> None:
        if isinstance(statement, tree.Use):
            self.spec(self.beside(statement.file, (".mds",)), statement.file.span)
            return
        if isinstance(statement, tree.Prose) and statement.file:
            path = self.beside(statement.file, _PICTURES)
            self.pictures[path] = self.content(path, statement.file.span)
            statement = statement._replace(file=statement.file._replace(text=path))
        self.incomplete |= isinstance(statement, tree.Broken) and statement.keyword == "use"
        self.statements.append(statement)
