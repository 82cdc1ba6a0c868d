"""A program's kinds and functions, restated for batches."""

from __future__ import annotations

from copy import copy
from typing import Any

import numpy as np

from mdspec.analysis.program import Clause, Constant, Definition, Definitions, Function, Given, Inner, Kind, Member
from mdspec.analysis.types import ABSOLUTE, measure_of
from mdspec.evaluation.members import Plan, admit
from mdspec.evaluation.scope import Formula, Scope
from mdspec.studies.arrays.batches import decide, first
from mdspec.studies.arrays.compiling import compile_array, lazily, rewritten, rewritten_declaration, with_node
from mdspec.studies.arrays.judging import compile_array_test
from mdspec.studies.arrays.mathematics import close


def admit_samples(scope: Scope, member: Member, given: Given, value: Any) -> Any:
    """Holds each sample of a given value to its type."""
    if type(value) is list:
        return [admit_samples(scope, member, given, entry) for entry in value]
    if type(value) is not np.ndarray:
        return value
    measure = measure_of(member.type)
    kind = measure.kind if measure else ""
    if kind != "count" and value.min() > 0 and value.max() < np.inf:
        return value
    wrong = np.isinf(value) & (not given.soft)
    if member.bound or kind == ABSOLUTE:
        wrong |= value <= 0 if member.bound == "positive" else value < 0
    if kind == "count":
        wrong |= ~close(value, np.rint(value))
    if decide(wrong):
        admit(scope, member, given, first(value))
    return np.rint(value) if kind == "count" else value


class _Plan(Plan):
    def __missing__(self, name: str) -> Formula:
        formula, member = super().__missing__(name), self.kind.members[name]

        def admitted(scope: Scope) -> Any:
            value = formula(scope)
            taken = scope.taken.get(name)
            return admit_samples(scope, member, taken, value) if isinstance(taken, Given) else value

        if member.givable:
            self[name] = admitted
        return self[name]


def _clause(clause: Clause) -> Clause:
    formula, message, detail = clause.formula, clause.message, clause.detail
    if isinstance(detail, Inner):
        start = detail.start and rewritten(detail.start)
        detail = detail._replace(declared=rewritten_declaration(detail.declared), start=start)
    if formula and formula.op != "how_many":
        formula = lazily(formula, compile_array_test if clause.role == "check" else compile_array)
    elif formula:
        formula = rewritten(formula)
    guards = tuple(lazily(guard, compile_array) for guard in clause.guards)
    message = message and lazily(message, compile_array)
    return clause._replace(guards=guards, formula=formula, message=message, detail=detail)


def _kind(kind: Kind) -> Kind:
    made = copy(kind)
    made.members = {name: m._replace(clauses=tuple(map(_clause, m.clauses))) for name, m in kind.members.items()}
    made.parts = {name: _kind(part) for name, part in kind.parts.items()}
    made.compiled = _Plan(made)
    return made


class ArrayDefinitions:
    """Declarations stay the ones that they were, so that a size can be looked up in the nominal design."""

    def __init__(self, plain: Definitions) -> None:
        self._plain = plain
        self._kinds: dict[str, Kind] = {}
        self._definitions: dict[str, Definition] = {}

    def kind(self, key: str) -> Kind:
        if key not in self._kinds:
            self._kinds[key] = _kind(self._plain.kind(key))
        return self._kinds[key]

    def definition(self, key: str) -> Definition:
        if key not in self._definitions:
            found = self._plain.definition(key)
            if isinstance(found, Function):
                found = found._replace(body=lazily(found.body, compile_array))
            elif isinstance(found, Constant):
                found = found._replace(given=with_node(found.given, rewritten(found.given.node)))
            self._definitions[key] = found
        return self._definitions[key]

    def is_template(self, key: str, name: str) -> bool:
        return self._plain.is_template(key, name)
