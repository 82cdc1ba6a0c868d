"""The standard library. Only the definitions that a spec uses are loaded, each from the cache if it is there."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from typing import Any

from mdspec import storage
from mdspec.analysis.namespace import KIND_KEYWORDS, Named, Namespace, keyword_of
from mdspec.analysis.program import Definition, Kind
from mdspec.analysis.spec import Loaded
from mdspec.analysis.types import LIBRARY, bare
from mdspec.diagnostics import Problem
from mdspec.results.record import Item
from mdspec.sources import LIBRARY_PREFIX, Source
from mdspec.syntax.parser import Parsed, parse

_STAGES = ("syntax", "units", "analysis")
"""The code that a checked definition depends on."""

Places = dict[tuple[str, bool], tuple[str, str]]
"""The keyword and file of each name, and whether it is a kind's."""


class _Sources(dict[str, Source]):
    def __missing__(self, path: str) -> Source:
        source = self[path] = Source(path, storage.read_data("stdlib", path.removeprefix(LIBRARY_PREFIX)))
        return source


def _stamp() -> str:
    folders = [storage.data_path("stdlib"), storage.data_path("grammar")]
    folders += [os.path.join(storage.PACKAGE, stage) for stage in _STAGES]
    return storage.fingerprint(*map(storage.stamps, folders))


def _survey() -> tuple[str, list[str], Places]:
    """The key of the library's content, its files, and its names: they start in column 0, so nothing is parsed."""
    storage.prune()
    contents = storage.read_all(storage.data_path("stdlib"), (".mds", ".txt"))
    grammar = storage.read_data("grammar", "mds.lark").encode()
    key = storage.fingerprint(grammar, *storage.code_of(*_STAGES), "".join(contents).encode(), *contents.values())
    files = {LIBRARY_PREFIX + path: content for path, content in contents.items() if path.endswith(".mds")}
    places = {
        (name.decode(), keyword.decode() in KIND_KEYWORDS): (keyword.decode(), path)
        for path, content in files.items()
        for keyword, name in re.findall(rb"(?m)^([a-z_]+) +(\w+)", content)
    }
    return key, list(files), places


class Library(Namespace):
    def __init__(self) -> None:
        self._stamp = _stamp()
        self._key, self.files, self._places = storage.cached(f"survey-{self._stamp}.cache", _survey)
        self._parsed: dict[str, Parsed] = {}
        kinds, values = (
            {name: place[0] for (name, is_kind), place in self._places.items() if is_kind == wanted}
            for wanted in (True, False)
        )
        super().__init__(kinds, values, self._statement, _Sources(), None)

    def file_of(self, name: str, is_kind: bool) -> str:
        return self._places[name, is_kind][1]

    def parsed(self, path: str) -> Parsed:
        if path not in self._parsed:
            parsed = self._parsed[path] = parse(self.sources[path])
            self.diagnostics.update(dict.fromkeys(parsed.diagnostics))
            self.damaged |= parsed.damaged
        return self._parsed[path]

    def _statement(self, name: str, is_kind: bool) -> Named:
        for statement in self.parsed(self.file_of(name, is_kind)).statements:
            if (
                isinstance(statement, Named)
                and statement.name.text == name
                and (keyword_of(statement) in KIND_KEYWORDS) == is_kind
            ):
                return statement
        raise Problem

    def claim(self, path: str, loaded: Loaded) -> Loaded:
        """One of the library's own files is checked as part of the library, not as a project that replaces it."""
        folder = os.path.realpath(storage.data_path("stdlib")) + os.sep
        real = os.path.realpath(path.replace("\0", ""))
        own = LIBRARY_PREFIX + real.removeprefix(folder).replace(os.sep, "/")
        if not real.startswith(folder) or own not in self.files:
            return loaded
        self.check_all(own)
        return loaded._replace(statements=(), diagnostics=())

    def check_all(self, file: str | None = None) -> None:
        for path in [file] if file else self.files:
            self.parsed(path)
        for (name, is_kind), (keyword, path) in self._places.items():
            if keyword != "common" and file in (None, path):
                with suppress(Problem):
                    self.kind(LIBRARY + name) if is_kind else self.definition(LIBRARY + name)

    def sources_behind(self, names: Namespace, items: Iterable[Item]) -> list[Source]:
        """The library's files that these elements and `let`s of a project rest on, whichever branch was taken."""
        from mdspec.analysis.reach import files_reached

        files = files_reached(names, [item.text for item in items if item.kind in ("element", "let")])
        return [self.sources[path] for path in sorted(files) if path.startswith(LIBRARY_PREFIX)]

    def _through_cache(self, category: str, key: str, load: Any) -> Any:
        # File systems that ignore letter case must keep `C45_N` and `c45_n` apart.
        entry = f"{category}-{bare(key)}-{sum(bare(key).encode())}-{self._key}.cache"
        found = storage.recall(entry)
        if found is None:
            found = load(key)
            # A process may outlive an update, and must not store new rules under the old key.
            if not self.diagnostics and found and _stamp() == self._stamp:
                storage.remember(entry, found)
        return found

    def _load_kind(self, key: str) -> Kind | None:
        kind: Kind | None = self._through_cache("kind", key, super()._load_kind)
        return kind

    def _load_definition(self, key: str) -> Definition:
        definition: Definition = self._through_cache("value", key, super()._load_definition)
        return definition


@cache
def library() -> Library:
    return Library()
