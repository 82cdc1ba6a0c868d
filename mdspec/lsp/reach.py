"""What each result of a spec rests on, so that an edit or an error touches only those that it reaches.

A subject is a name, with all the text that bears on it directly: its statement, the fields that load cases replace
in it, and its waivers.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from mdspec.analysis import studies
from mdspec.analysis.namespace import KIND_KEYWORDS, Named, keyword_of
from mdspec.analysis.spec import Loaded
from mdspec.sources import Span
from mdspec.syntax import rules, tree


@dataclass
class Subject:
    spans: list[Span] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    reads: set[str] = field(default_factory=set)
    cases: set[str] = field(default_factory=set)
    faulty: bool = False

    def is_like(self, other: Subject | None) -> bool:
        return other is not None and (self.texts, self.faulty) == (other.texts, other.faulty)


def kind_subject(name: str) -> str:
    return f"element {name.casefold()}"


def requirement_subject(name: str) -> str:
    return f"require {name}"


def expectation_subject(text: str) -> str:
    return f"expect {text}"


def _mentions(node: object) -> Iterator[str]:
    """The names that a part of a spec may read: those of fields and of results are not among them."""
    waiting = [node]
    while waiting:
        node = waiting.pop()
        if isinstance(node, tree.Name):
            yield node.text
        elif isinstance(node, tree.Field):
            waiting += (node.value, node.tolerance)
        elif isinstance(node, tree.Attribute):
            waiting.append(node.owner)
        elif isinstance(node, tuple) and not isinstance(node, Span | tree.Quantity | tree.String):
            waiting += node


class Reach:
    def __init__(self, loaded: Loaded) -> None:
        self.subjects: dict[str, Subject] = {}
        self._sources = loaded.sources
        for statement in studies.split(loaded.statements)[1]:
            self._take(statement, statement.span in loaded.damaged)
        self._reads = {key: subject.reads for key, subject in self.subjects.items()}
        self._readers: dict[str, list[str]] = {}
        for key, subject in self.subjects.items():
            for read in subject.reads:
                self._readers.setdefault(read, []).append(key)

    def _text(self, span: Span) -> str:
        return self._sources[span.path].text[span.start : span.end]

    def _add(self, key: str, span: Span, reads: Iterable[str], faulty: bool = False, prefix: str = "") -> Subject:
        subject = self.subjects.setdefault(key, Subject())
        subject.spans.append(span)
        subject.texts.append(prefix + self._text(span))
        subject.reads.update(reads)
        subject.faulty |= faulty
        return subject

    def _take(self, statement: tree.Statement, damaged: bool) -> None:
        span = statement.span
        if isinstance(statement, tree.Declaration):
            reads = (kind_subject(statement.kind.text), *_mentions(statement.block))
            self._add(statement.name.text, span, reads, damaged, f"{statement.kind.text} ")
        elif isinstance(statement, tree.Let):
            self._add(statement.name.text, span, _mentions((statement.value, statement.tolerance)), damaged)
        elif isinstance(statement, tree.Require):
            self._add(requirement_subject(statement.name.text), span, _mentions(statement.test), damaged)
        elif isinstance(statement, tree.Expect):
            reads = (statement.path[0].text, *_mentions((statement.value, statement.within)))
            self._add(expectation_subject(self._text(span)), span, reads, damaged)
        elif isinstance(statement, tree.Waive):
            name = statement.path[0].text
            self._add(name if statement.path[1:] else requirement_subject(name), span, (), damaged, "waive ")
        elif isinstance(statement, tree.Case):
            for change in statement.block.fields:
                subject = self._add(
                    change.path[0].text, change.span, _mentions(change), False, f"{statement.name.text} "
                )
                subject.cases.add(statement.name.text)
        elif isinstance(statement, Named) and keyword_of(statement) not in ("case", "require", "expect"):
            name, keyword = statement.name.text, keyword_of(statement)
            words = set(re.findall(r"\w+", self._text(span)))
            reads = (*words, *map(kind_subject, words)) if isinstance(statement, rules.Definition) else ()
            key = kind_subject(name) if keyword in KIND_KEYWORDS else name
            self._add(key, span, reads, damaged or isinstance(statement, tree.Broken), f"{keyword} ")

    def owner(self, span: Span) -> tuple[str, int] | None:
        """The subject in whose text this place is, and which of its spans holds it."""
        for key, subject in self.subjects.items():
            for index, (path, start, end) in enumerate(subject.spans):
                if start <= span.start and span.end <= end and path == span.path:
                    return key, index
        return None

    def downstream(self, keys: Iterable[str]) -> set[str]:
        """These, and all that read them."""
        return _closure(keys, self._readers)

    def upstream(self, keys: Iterable[str]) -> set[str]:
        """These, and all the subjects that they read."""
        return _closure(keys, self._reads) & self.subjects.keys()

    def cases_behind(self, key: str) -> frozenset[str]:
        """The load cases in which it can differ from the base design."""
        return frozenset(case for read in self.upstream([key]) for case in self.subjects[read].cases)

    def within(self, span: Span) -> list[str]:
        """The subjects that have text in this stretch."""
        return [
            key
            for key, subject in self.subjects.items()
            if any(path == span.path and start <= span.end and span.start <= end for path, start, end in subject.spans)
        ]

    def changed_since(self, earlier: Reach) -> set[str]:
        """The subjects that an edit reaches."""
        differing = [key for key, subject in self.subjects.items() if not subject.is_like(earlier.subjects.get(key))]
        return self.downstream([*differing, *(earlier.subjects.keys() - self.subjects.keys())])

    def moved(self, span: Span, earlier: Reach) -> Span | None:
        """Where a place in an earlier text is now; None if its subject is no longer the same."""
        if owner := earlier.owner(span):
            before, now = earlier.subjects[owner[0]], self.subjects.get(owner[0])
            if now and now.is_like(before):
                shift = now.spans[owner[1]].start - before.spans[owner[1]].start
                return Span(now.spans[owner[1]].path, span.start + shift, span.end + shift)
        return None


def _closure(keys: Iterable[str], edges: Mapping[str, Iterable[str]]) -> set[str]:
    found = set(keys)
    waiting = list(found)
    while waiting:
        fresh = set(edges.get(waiting.pop(), ())) - found
        found |= fresh
        waiting += fresh
    return found
