"""Reads a spec and the files that it names."""

from __future__ import annotations

import os
import posixpath
import stat
from collections.abc import Callable
from typing import TYPE_CHECKING

from mdspec.analysis.namespace import keyword_of
from mdspec.analysis.spec import Loaded
from mdspec.diagnostics import Diagnostic, Problem, problem
from mdspec.sources import Source, Span
from mdspec.syntax import rules, tree
from mdspec.syntax.decoding import decode
from mdspec.syntax.parser import Parsed, parse

if TYPE_CHECKING:
    from mdspec.loading.spreadsheet import Column
    from mdspec.syntax.tree import Statement

Reader = Callable[[str], bytes]
"""Gives a file's bytes or raises `OSError`: from the disk, an editor's buffers or a git revision."""

MAX_BYTES = 10_000_000
MAX_USE_DEPTH = 50
_SHEETS = (".csv", ".tsv")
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


def load(path: str, read: Reader = read_disk, parse: Callable[[Source], Parsed] = parse) -> Loaded:
    """An editor passes a `parse` that remembers its answers."""
    loader = _Loader(read, parse)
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
    def __init__(self, read: Reader, parse: Callable[[Source], Parsed]) -> None:
        self.read = read
        self.parse = parse
        self.statements: list[Statement] = []
        self.sources: dict[str, Source] = {}
        self.pictures: dict[str, bytes] = {}
        self.diagnostics: list[Diagnostic] = []
        self.damaged: set[Span] = set()
        self.incomplete = False
        self._seen: set[str] = set()
        self._open: dict[str, str] = {}
        self._spec_bytes = 0
        self._cells = 0

    def _report(self, fault: Problem) -> None:
        self.diagnostics += [fault.diagnostic] if fault.diagnostic else []

    def content(self, path: str, named_at: Span | None) -> bytes:
        place = named_at or Span(path, 0, 0)
        try:
            content = self.read(path)
        except FileNotFoundError:
            hint = "The path is taken from the folder of this file." if named_at else ""
            if not named_at and not path.lower().endswith(".mds"):
                hint = "Give a spec's name with its ending, `.mds`."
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

    def _source(self, path: str, named_at: Span | None) -> Source:
        content = self.content(path, named_at)
        self._spec_bytes += len(content)
        if named_at and self._spec_bytes > MAX_BYTES:
            raise problem(
                "too-large", f"With this file the spec is over the limit of {MAX_BYTES // 10**6} MB.", named_at
            )
        source = self.sources[path] = decode(path, content)
        return source

    def _columns(self, file: tree.String) -> list[Column]:
        from mdspec.loading.cells import MAX_CELLS, read_sheet
        from mdspec.loading.spreadsheet import read_columns

        if file.text.lower().endswith((".xlsx", ".xlsm", ".xls", ".ods")):
            raise problem("wrong-file", "A workbook cannot be read.", file.span, "Save the sheet as CSV.")
        if self._cells <= MAX_CELLS:
            sheet = read_sheet(self._source(self.beside(file, _SHEETS), file.span))
            self._cells += len(sheet.header) * len(sheet.rows)
            if self._cells <= MAX_CELLS:
                return read_columns(sheet)
            raise problem("too-large", f"With this file the spec has over {MAX_CELLS} cells from CSV.", file.span)
        raise Problem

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
            source = self._source(path, named_at)
        except Problem as fault:
            self._report(fault)
            self.incomplete = True
            return
        parsed = self.parse(source)
        self.diagnostics += parsed.diagnostics
        if not parsed.statements and not parsed.diagnostics:
            self.diagnostics.append(
                Diagnostic("empty", "This file declares nothing.", Span(path, 0, 0), severity="warning")
            )
        self.damaged |= parsed.damaged
        self.incomplete |= bool(parsed.diagnostics and not parsed.statements)
        self._open[identity] = path
        for statement in parsed.statements:
            try:
                self._take(statement)
            except Problem as fault:
                self._report(fault)
                self.incomplete |= isinstance(statement, tree.Use)
                if isinstance(statement, tree.Declaration | rules.Table):
                    self.statements.append(tree.Broken(keyword_of(statement).lower(), statement.name, statement.span))
        del self._open[identity]

    def _take(self, statement: Statement) -> None:
        if isinstance(statement, tree.Use) and statement.kind:
            from mdspec.loading.importing import declarations

            self.statements += declarations(statement.kind, self._columns(statement.file))
            return
        if isinstance(statement, tree.Use):
            self.spec(self.beside(statement.file, (".mds",)), statement.file.span)
            return
        if isinstance(statement, tree.Declaration) and _draws_on_file(statement.block):
            statement = statement._replace(block=self._with_rows(statement.block))
        if isinstance(statement, rules.Table) and statement.file:
            from mdspec.loading.importing import table_rows

            if statement.shown:
                raise problem("table", "A CSV file has its units in its header.", statement.shown.span)
            statement = statement._replace(rows=table_rows(self._columns(statement.file)))
        if isinstance(statement, tree.Prose) and statement.file:
            path = self.beside(statement.file, _PICTURES)
            self.pictures[path] = self.content(path, statement.file.span)
            statement = statement._replace(file=statement.file._replace(text=path))
        self.incomplete |= isinstance(statement, tree.Broken) and statement.keyword == "use"
        self.statements.append(statement)

    def _with_rows(self, block: tree.Block) -> tree.Block:
        """With a part for each row, in place of `duty from "spectrum.csv"`."""
        from mdspec.loading.importing import parts

        fields = []
        for field in block.fields:
            if field.drawn and isinstance(field.value, tree.String):
                fields += parts(field, self._columns(field.value))
            elif isinstance(field.value, tree.Block):
                fields.append(field._replace(value=self._with_rows(field.value)))
            else:
                fields.append(field)
        return block._replace(fields=tuple(fields))


def _draws_on_file(block: tree.Block) -> bool:
    return any(
        _draws_on_file(field.value) if type(field.value) is tree.Block else type(field.value) is tree.String
        for field in block.fields
        if field.drawn or type(field.value) is tree.Block
    )
