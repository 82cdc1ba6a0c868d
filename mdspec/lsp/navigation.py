"""Go to definition, references and rename."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping

from mdspec.checking import check_file
from mdspec.highlighting import KEYWORDS
from mdspec.loading.loader import Reader
from mdspec.lsp.meanings import Meaning, Meanings
from mdspec.lsp.occurrences import Occurrence, occurrence_at, occurrences
from mdspec.lsp.parsing import parsed
from mdspec.lsp.places import identity, in_library
from mdspec.lsp.sheet import Sheet
from mdspec.lsp.uses import used_path
from mdspec.sources import Source, Span
from mdspec.syntax import tree

Found = dict[str, tuple[Source, set[Span]]]
"""Places by the identity of their file."""

_NAME = re.compile(r"[^\W\d][\w\u0300-\u036f\u0900-\u0dff\u0e31-\u0e4e]*")


class Refusal(Exception):
    """Why a name cannot be changed."""


def definition(sheet: Sheet, offset: int) -> Span | None:
    for statement in sheet.statements:
        if isinstance(statement, tree.Use) and statement.file.span.start <= offset <= statement.span.end:
            path = used_path(statement.file)
            return Span(path, 0, 0) if path in sheet.loaded.sources else None
    found = occurrence_at(Meanings(sheet), offset)
    return found.meaning.home if found else None


def _projects(sheet: Sheet, home: Span, word: str, others: Iterable[str], read: Reader) -> Iterator[Sheet]:
    """This spec, and each other one that can see the definition: those that name it, or join files that might."""
    yield sheet
    wanted = re.compile(rf"\b(use|{re.escape(word)})\b", re.I)
    own, defining = identity(sheet.path), identity(home.path)
    for path in {identity(path): path for path in others}.values():
        try:
            text = read(path).replace(b"\0", b"").decode("utf-8", "replace")
        except OSError:
            continue
        if identity(path) != own and (wanted.search(text) or not word.isascii()):
            other = Sheet(path, read)
            if home.in_library or defining in map(identity, other.loaded.sources):
                yield other


def references(sheet: Sheet, target: Occurrence, others: Iterable[str], read: Reader) -> tuple[Found, list[str]]:
    """With the specs in which they were found."""
    meaning, home = target.meaning, target.meaning.home
    found: Found = {}
    specs = []
    if home is None:
        return found, []
    word, defining = sheet.text(target.span), identity(home.path)
    for project in _projects(sheet, home, word, others, read):
        meanings = Meanings(project)
        specs.append(project.path)
        for source in project.loaded.sources.values():
            is_spec = source.path.lower().endswith(".mds") or source is project.source
            for span, other in occurrences(meanings, parsed(source).statements if is_spec else ()):
                if other.home and other.home.start == home.start and _is_same(other, meaning, defining):
                    own, spans = found.setdefault(identity(span.path), (source, set()))
                    spans.add(span._replace(path=own.path))
    return found, specs


def _is_same(other: Meaning, meaning: Meaning, defining: str) -> bool:
    alike = other.category == meaning.category and (
        other.category not in ("column", "part") or other.name == meaning.name
    )
    return alike and other.home is not None and identity(other.home.path) == defining


def renamable(sheet: Sheet, offset: int) -> Occurrence:
    found = occurrence_at(Meanings(sheet), offset)
    home = found.meaning.home if found else None
    if not found or not home:
        raise Refusal("There is no name of your own here.")
    if in_library(home.path):
        raise Refusal("This name belongs to the library.")
    if sheet.text(home).casefold() != sheet.text(found.span).casefold():
        raise Refusal(f"This name follows from `{sheet.text(home)}`, and cannot be changed by itself.")
    return found


def rename(sheet: Sheet, offset: int, name: str, others: Iterable[str], read: Reader) -> Found:
    """The places that take the new name. It is refused unless every spec then gives the same results."""
    target = renamable(sheet, offset)
    if not _NAME.fullmatch(name):
        raise Refusal(f"`{name}` is not a name. Use letters, digits and `_`, and start with a letter.")
    if sheet.loaded.damaged or any(isinstance(statement, tree.Broken) for statement in sheet.loaded.statements):
        raise Refusal("Mend the syntax errors first: a line that cannot be read may hold this name.")
    found, specs = references(sheet, target, others, read)
    texts = {file: _replaced(source.text, spans, name) for file, (source, spans) in found.items()}
    for path in specs:
        if _outcome(path, read, {}) != _outcome(path, read, texts):
            why = (
                "it is a keyword"
                if name.lower() in KEYWORDS
                else "the name may be taken, or the old one stand in a CSV file"
            )
            raise Refusal(f"With `{name}`, {path.rpartition('/')[2]} would not give the same results: {why}.")
    return found


def _replaced(text: str, spans: Iterable[Span], name: str) -> str:
    for _, start, end in sorted(spans, reverse=True):
        text = text[:start] + name + text[end:]
    return text


def _outcome(path: str, read: Reader, texts: Mapping[str, str]) -> object:
    """All of a result that does not hold names."""

    def edited(file: str) -> bytes:
        return texts[identity(file)].encode("utf-8-sig") if identity(file) in texts else read(file)

    result = check_file(path, edited).result
    return (
        sorted(diagnostic.code for diagnostic in result.diagnostics),
        [repr(value.value) for value in result.values.values() if value.measure],
        [(check.status, check.utilisation) for check in (*result.checks.values(), *result.expectations)],
    )
