"""The records of values, written when they are first asked for: a summary of many elements needs few of them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from mdspec.evaluation.origins import is_printable, value_of
from mdspec.evaluation.scope import Scope
from mdspec.evaluation.stops import Stop
from mdspec.evaluation.world import MAX_WORK
from mdspec.results.record import Value


class ElementValues(Sequence[Value]):
    def __init__(self, scopes: Sequence[Scope]) -> None:
        self._scopes = scopes

    @cached_property
    def by_path(self) -> dict[str, Value]:
        return {value.path: value for value in self}

    def __iter__(self) -> Iterator[Value]:
        self._scopes[0].run.work = MAX_WORK
        return (
            value_of(scope, member.name)
            for scope in self._scopes
            for member in scope.plan.public
            if member.name not in scope.settled
            and is_printable(member.type)
            and not isinstance(scope.outcome(member.name), Stop)
        )

    def __getitem__(self, index: Any) -> Any:
        return tuple(self.by_path.values())[index]

    def __len__(self) -> int:
        return len(self.by_path)


class SpecValues(Mapping[str, Value]):
    def __init__(self) -> None:
        self.lets: dict[str, Value] = {}
        self.elements: dict[str, ElementValues] = {}

    def __getitem__(self, path: str) -> Value:
        element = self.elements.get(path.partition(".")[0])
        return (self.lets if element is None else element.by_path)[path]

    def __iter__(self) -> Iterator[str]:
        yield from self.lets
        for element in self.elements.values():
            yield from element.by_path

    def __len__(self) -> int:
        return len(self.lets) + sum(map(len, self.elements.values()))
