"""What a formula can know of a kind, whether that is finished or still being checked."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mdspec.analysis.program import GIVABLE, Kind
from mdspec.analysis.types import Type
from mdspec.sources import Span

if TYPE_CHECKING:
    from mdspec.analysis.kinds import KindBuilder


class _Finished:
    """The same questions that a `KindBuilder` answers."""

    collected = True

    def __init__(self, kind: Kind) -> None:
        self.members = kind.members
        self.extends = kind.extends
        self.symbols = {member.symbol: name for name, member in reversed(kind.members.items()) if member.symbol}

    def has(self, name: str) -> bool:
        return name in self.members

    def role_of(self, name: str) -> str:
        return self.members[name].role

    def is_givable(self, name: str) -> bool:
        return self.members[name].givable

    def symbol_of(self, name: str) -> str:
        return self.members[name].symbol

    def description_of(self, name: str) -> str:
        return self.members[name].description

    def member_names(self) -> list[str]:
        return list(self.members)

    def type_of(self, name: str, asked_at: Span) -> Type:
        return self.members[name].type


class Shape:
    def __init__(self, of: Kind | KindBuilder) -> None:
        self._of = _Finished(of) if isinstance(of, Kind) else of
        self.has = self._of.has
        self.role_of = self._of.role_of
        self.is_givable = self._of.is_givable
        self.symbol_of = self._of.symbol_of
        self.description_of = self._of.description_of
        self.member_names = self._of.member_names
        self.type_of = self._of.type_of

    @property
    def collected(self) -> bool:
        return self._of.collected

    @property
    def extends(self) -> tuple[str, ...]:
        return self._of.extends

    def _is_public(self, name: str) -> bool:
        return self.role_of(name) in (*GIVABLE, "let") or (self.role_of(name) == "parts" and self.is_givable(name))

    def find(self, word: str, from_spec: bool) -> str | None:
        """A spec reads public names, in any letter case. A rule reads every name and symbol."""
        if not from_spec:
            return word if self.has(word) else self._of.symbols.get(word)
        if not self.has(word):
            word = next((name for name in self.member_names() if name.casefold() == word.casefold()), word)
        return word if self.has(word) and self._is_public(word) else None

    def value_names(self, from_spec: bool) -> list[str]:
        return [
            name for name in self.member_names() if name.isidentifier() and (not from_spec or self._is_public(name))
        ]
