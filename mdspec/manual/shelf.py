"""The definitions that the manual describes: the library's, and a project's own in front of them."""

from __future__ import annotations

import re
from collections.abc import Mapping

from mdspec.analysis.gathering import Gathered
from mdspec.analysis.namespace import Namespace
from mdspec.analysis.types import LIBRARY, bare
from mdspec.checking import Checked, check_file
from mdspec.loading.library import library
from mdspec.results.record import Element
from mdspec.sources import LIBRARY_PREFIX, Span
from mdspec.syntax import rules

DATA = ("table", "series", "function", "kernel")
OWN = "this project"

_COMMENT = re.compile(r'("(?:[^"]|"")*")|#[^\n]*')


class Shelf:
    def __init__(self, project: Checked | None = None) -> None:
        self.library = library()
        self.project = project
        self.names: Namespace = (project and project.names) or self.library

    def _keys(self, names: Mapping[str, str], keywords: tuple[str, ...]) -> list[str]:
        return [self.names.prefix + name for name, word in names.items() if word in keywords and name[0] != "_"]

    def kinds(self) -> list[str]:
        """The keys of the project's kinds; with no project, of the library's."""
        return self._keys(self.names.kinds, ("element",))

    def data(self, *keywords: str) -> list[str]:
        return self._keys(self.names.values, keywords)

    def datasheets(self) -> list[str]:
        """The declarations that only hold data."""
        words = {word for word in self.names.values.values() if word not in (*DATA, "let")}
        kinds = {word: self.names.kind_key(word) for word in words}
        return self.data(*(word for word, key in kinds.items() if key and self.names.kind(key).datasheet))

    def home(self, key: str) -> Namespace:
        return self.library if key.startswith(LIBRARY) else self.names

    def keyword(self, key: str) -> str:
        return self.home(key).values[bare(key)]

    def family(self, key: str, is_kind: bool) -> str:
        if not key.startswith(LIBRARY):
            return OWN
        return self.library.file_of(bare(key), is_kind).removeprefix(LIBRARY_PREFIX).partition("/")[0]

    def text(self, span: Span) -> str:
        """As it was written, on one line and without comments."""
        written = (self.library if span.in_library else self.names).text(span)
        return " ".join(_COMMENT.sub(lambda match: match[1] or "", written).split())

    def statements(self, key: str) -> dict[Span, rules.Rule]:
        """Of a kind, with those of its parts and of what it includes, by their places."""
        home, syntax = self.names.kind_syntax(key)
        found, waiting = {}, [(syntax.rules, home)]
        while waiting:
            for entry in Gathered(key).gather(*waiting.pop()).entries:
                found[entry.rule.span] = entry.rule
                if isinstance(entry.rule, rules.Part):
                    waiting.append((entry.rule.rules, entry.names))
        return found

    def calculated(self, key: str) -> Element:
        """A declaration with its values."""
        if self.project and not key.startswith(LIBRARY):
            return self.project.result.elements[key]
        text = self.library.text(self.library.statement(key).span)
        return check_file("datasheet.mds", lambda _: text.encode()).result.elements[bare(key)]
