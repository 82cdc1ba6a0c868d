"""Lists in a traced formula: term by term where a checker can follow them, else by their value."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mdspec.analysis.program import Node
from mdspec.analysis.types import is_plain, measure_of
from mdspec.evaluation.origins import plain
from mdspec.evaluation.scope import Frame, Scope
from mdspec.evaluation.stops import Absent, Stop
from mdspec.evaluation.tracing_reads import READS_NOTHING, Bound, Reading
from mdspec.results.working import Call, Formula, Found, Operation, Series, Symbol, Word
from mdspec.units.numbers import show

if TYPE_CHECKING:
    pass

_MOST_TERMS = 60


class ListTrace(Reading):
    def _series(self, node: Node, frame: Frame, bound: Bound) -> Formula:
        values = self.value(node, frame)
        if node.op in ("list", "present") and not node.data and all(arg.op != "range" for arg in node.args):
            return Series(None, tuple(self.formula(arg, frame, bound) for arg in node.args if self._exists(arg, frame)))
        loop = node.args[0] if node.op == "present" and len(node.args) == 1 else node
        if loop.op not in ("each", "zip") or len(values) > _MOST_TERMS:
            return self._opaque(node, frame, bound)
        sources, term = (loop.args[:1], loop.args[1]) if loop.op == "each" else (loop.args[1:], loop.args[0])
        keys = (loop.data,) if loop.op == "each" else loop.data
        if not all(self._exists(source, frame) for source in sources):
            return Series(None, ())
        lists = [self.formula(source, frame, bound) for source in sources]
        general, terms, kept = None, [], len(self.conditions)
        for index, entries in enumerate(zip(*(self.value(source, frame) for source in sources), strict=True)):
            frame.update(zip(keys, entries, strict=True))
            try:
                if loop.op == "each" and loop.args[2:] and not self.value(loop.args[2], frame):
                    continue
                self.value(term, frame)
            except Absent:
                continue
            own = {
                key: s.terms[index]
                for key, s in zip(keys, lists, strict=True)
                if isinstance(s, Series) and index < len(s.terms)
            }
            terms.append(self.formula(term, frame, {**bound, **own}))
            if general is None:
                was, self._general = self._general, True
                names = {
                    key: s.general
                    if isinstance(s, Series)
                    else s._replace(value=None)
                    if isinstance(s, Symbol) and loop.op == "zip"
                    else None
                    for key, s in zip(keys, lists, strict=True)
                }
                general = self.formula(term, frame, {**bound, **{key: name for key, name in names.items() if name}})
                self._general = was
        del self.conditions[kept:]
        return Series(None if general and _has_number(general) else general, tuple(terms))

    def _builtin(self, node: Node, frame: Frame, bound: Bound) -> Formula:
        """What only gathers or picks entries is printed as those entries."""
        arguments = tuple([self.formula(arg, frame, bound) for arg in node.args])
        if node.data == "join" and not self._general and not any(isinstance(x, Call | Operation) for x in arguments):
            return Series(None, tuple(term for argument in arguments for term in _entries(argument)))
        if node.data in ("at_min", "at_max") and not self._general:
            value, values = self.value(node, frame), self.value(node.args[0], frame)
            if len(terms := _entries(arguments[0])) == len(values):
                return terms[int(values.index(value))]
        return Call(node.data, arguments)

    def _entry(self, node: Node, frame: Frame, bound: Bound) -> Formula:
        """One entry of a list."""
        whole = self.formula(node.args[0], frame, bound)
        place: int = round(self.value(node.args[1], frame))
        value, measure = plain(self.value(node, frame)), measure_of(node.type)
        if isinstance(whole, Symbol):
            index = "i" if self._general and node.args[1].op != "number" else str(place)
            owner = ",".join(filter(None, (whole.owner, index)))
            return whole._replace(owner=owner, value=None if self._general else value, measure=measure)
        if isinstance(whole, Series) and not self._general and 0 < place <= len(whole.terms):
            return whole.terms[place - 1]
        if isinstance(whole, Found):
            return whole._replace(value=value, measure=measure)
        return Found("", (), value, measure)

    def _opaque(self, node: Node, frame: Frame, bound: Bound) -> Formula:
        """Only its value is printed."""
        value = self.value(node, frame)
        if node.op in ("passes", "utilisation") and isinstance(frame, Scope):
            for name in node.data:
                if not isinstance(frame.outcome(name), Stop):
                    self._follow(frame, name)
        elif node.op in ("each", "zip"):
            sources, rest = (node.args[:1], node.args[1:]) if node.op == "each" else (node.args[1:], node.args[:1])
            for source in sources:
                self._aside(source, frame, bound)
            # The terms of a long list, or of one that only serves to pick an entry, would swamp the working.
            entries = list(zip(*(self.value(source, frame) for source in sources), strict=True))
            for each in entries if len(entries) <= _MOST_TERMS else entries[:1]:
                if not any(isinstance(entry, Scope) and entry.generated for entry in each):
                    frame.update(zip((node.data,) if node.op == "each" else node.data, each, strict=True))
                    for arg in rest:
                        self._aside(arg, frame, bound)
        elif node.op not in READS_NOTHING:
            for arg in node.args:
                self._aside(arg, frame, bound)
        if isinstance(value, bool | str) or not is_plain(node.type):
            return Word(show(plain(value), None))
        method = "utilisation of the check" if node.op == "utilisation" else ""
        return Found(method, (), plain(value), measure_of(node.type))


def _entries(formula: Formula) -> tuple[Formula, ...]:
    """Of a list; anything else is its own only entry."""
    if isinstance(formula, Series):
        return formula.terms
    if isinstance(formula, Symbol) and isinstance(formula.value, tuple):
        owners = (",".join(filter(None, (formula.owner, str(place + 1)))) for place in range(len(formula.value)))
        return tuple(formula._replace(value=x, owner=owner) for x, owner in zip(formula.value, owners, strict=True))
    if isinstance(formula, Found) and isinstance(formula.value, tuple):
        return tuple(formula._replace(value=entry) for entry in formula.value)
    return (formula,)


def _has_number(formula: Formula) -> bool:
    """Whether it holds a value that was found for one term, and so cannot stand for them all."""
    if isinstance(formula, Operation | Call):
        return any(map(_has_number, formula[1]))
    if isinstance(formula, Series):
        return any(map(_has_number, [formula.general] if formula.general else formula.terms))
    return isinstance(formula, Found)
