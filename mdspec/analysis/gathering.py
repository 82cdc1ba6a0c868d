"""Flattens a rule's `when` blocks, `source`s and `include`s into one list of statements."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from mdspec.analysis.program import CHECK
from mdspec.diagnostics import Problem, problem, unknown
from mdspec.syntax import rules

if TYPE_CHECKING:
    from mdspec.analysis.namespace import Namespace

MAX_STATEMENTS = 20_000


class Entry(NamedTuple):
    rule: rules.Rule
    names: Namespace
    """Where it was written: an included library rule goes on using the library."""
    guards: tuple[str, ...]
    """The members that stand for the `when` blocks around it."""
    source: str
    name: str = ""
    """The member that it defines."""


class Gathered:
    def __init__(self, own_key: str) -> None:
        self.entries: list[Entry] = []
        self.replaced: dict[str, Entry] = {}
        """Included definitions that gave way; they still lend their symbol, type and text."""
        self.extends: list[str] = []
        self._open = [own_key]
        self._count = 0

    def gather(self, body: tuple[rules.Rule, ...], names: Namespace) -> Gathered:
        self.entries = self._body(body, names, (), "")
        return self

    def _body(
        self, body: tuple[rules.Rule, ...], names: Namespace, guards: tuple[str, ...], source: str
    ) -> list[Entry]:
        found = self._block(body, names, guards, source)
        own: dict[str, list[Entry]] = {}
        for entry in (entry for entry, included in found if not included and entry.name):
            own.setdefault(entry.name, []).append(entry)
        # A name's own definitions go before the included ones, which stay for where none of them applies.
        entries, waiting = [], {name: list(first) for name, first in own.items()}
        for entry, included in found:
            if entry.name not in own:
                entries.append(entry)
                continue
            entries += waiting.pop(entry.name, [])
            if included and any(e.guards == guards and not getattr(e.rule, "guard", None) for e in own[entry.name]):
                self.replaced.setdefault(entry.name, entry)
            elif included:
                entries.append(entry)
        return entries

    def _block(
        self, body: tuple[rules.Rule, ...], names: Namespace, guards: tuple[str, ...], source: str
    ) -> list[tuple[Entry, bool]]:
        found: list[tuple[Entry, bool]] = []
        for rule in body:
            self._count += 1
            if self._count > MAX_STATEMENTS:
                raise problem(
                    "too-large",
                    f"With all that it includes, this rule has over {MAX_STATEMENTS} statements.",
                    rule.span,
                )
            if isinstance(rule, rules.Remark) and rule.role == "source":
                source = rule.text
            elif isinstance(rule, rules.Include):
                try:
                    found += [(entry, True) for entry in self._include(rule, names, guards, source)]
                except Problem as fault:
                    names.report(fault)
                    raise Problem from None
            else:
                name = self._name(rule)
                found.append((Entry(rule, names, guards, source, name), False))
                if isinstance(rule, rules.When):
                    found += self._block(rule.rules, names, (*guards, name), source)
        return found

    def _name(self, rule: rules.Rule) -> str:
        if isinstance(rule, rules.Member | rules.Part | rules.Inner | rules.Each):
            return rule.name.text
        if isinstance(rule, rules.Check):
            return CHECK + rule.name.text
        return f"#{self._count}" if isinstance(rule, rules.When | rules.Message | rules.Give) else ""

    def _include(self, rule: rules.Include, names: Namespace, guards: tuple[str, ...], source: str) -> list[Entry]:
        word = rule.name.text
        key = names.kind_key(word, commons=True)
        if key == self._open[-1] and names.library:
            key = names.library.kind_key(word, commons=True) or key
        if key is None:
            names.fail_if_incomplete()
            raise unknown(
                "unknown-kind",
                f"There is no `common` or kind `{word}`.",
                word,
                rule.name.span,
                names.kind_names(commons=True),
            )
        if key in self._open:
            raise problem("cycle", f"`{word}` includes itself.", rule.name.span)
        home, syntax = names.kind_syntax(key)
        self._open.append(key)
        entries = self._body(syntax.rules, home, guards, source)
        self._open.pop()
        if syntax.keyword == "element":
            entries = [
                e for e in entries if not isinstance(e.rule, rules.Example) and getattr(e.rule, "role", "") != "about"
            ]
            if not rule.without:
                self.extends.append(key)
        defined = {entry.name.removeprefix(CHECK) for entry in entries}
        for name in rule.without:
            if name.text not in defined:
                raise unknown("unknown-name", f"`{word}` has no `{name.text}`.", name.text, name.span, defined)
        without = {name.text for name in rule.without}
        return [entry for entry in entries if entry.name.removeprefix(CHECK) not in without]
