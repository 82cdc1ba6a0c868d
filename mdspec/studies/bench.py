"""Evaluates a design for many values of some of its inputs."""

from __future__ import annotations

import gc
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from mdspec.analysis.program import Node, Program
from mdspec.evaluation import complaints
from mdspec.evaluation.compiling import compile_node
from mdspec.evaluation.examining import Examination
from mdspec.evaluation.judging import Test, compile_test
from mdspec.evaluation.scope import Formula
from mdspec.evaluation.world import Run
from mdspec.results.record import FileResult
from mdspec.sources import Span
from mdspec.studies import StudyError
from mdspec.studies.arrays.batches import Array, Loop, Split, TooMany
from mdspec.studies.arrays.compiling import KERNEL_BATCH, compile_array, rewritten
from mdspec.studies.arrays.judging import compile_array_test
from mdspec.studies.arrays.kinds import ArrayDefinitions
from mdspec.studies.examining import Pace, Seen, StudyRun, elements, examine, premises_of
from mdspec.studies.findings import Findings
from mdspec.studies.inputs import Input, opened

Column = Array | Sequence[Any]
"""One input's value in each sample. Only numbers can be an array."""

Advance = Callable[[int], None]
"""Is told how many more samples are done."""

_FEWEST_IN_BATCH, _WORTH_COLLECTING = 2, 2000


class _Compiled:
    def __init__(
        self, program: Program, shown: Sequence[Node], formula: Callable[[Node], Formula], test: Callable[[Node], Test]
    ) -> None:
        self.program = program
        self.requirements = {requirement.name: test(requirement.node) for requirement in program.requirements}
        self.shown = list(map(formula, shown))


class Bench:
    def __init__(
        self, result: FileResult, run: Run, inputs: Sequence[Input], shown: Sequence[Node] = (), held: bool = True
    ) -> None:
        """`run` is the nominal one. Unless the sizes are `held` at its choice, each sample is a new design."""
        unsized = [size.path for element in result.elements.values() for size in element.sizes if size.value is None]
        if held and unsized:
            raise StudyError(f"No {unsized[0]} passes in the nominal design, so there is no size to hold. Give one.")
        self.nominal, self.inputs, self.held = run, inputs, held
        self.pace = Pace(slow=not held)
        self.looped = 0
        """Samples that had a plain run."""
        self.read: set[Span] = set()
        """The fields that something has read."""
        self._shown = shown
        self._premises = premises_of(run)
        self._solutions: dict[Any, Any] = {}
        self._excused = {
            (path, case)
            for path, check in result.checks.items()
            for case, status, _ in check.by_case
            if status == "not_checked"
        }

    @cached_property
    def _plain(self) -> _Compiled:
        program = opened(self.nominal.program, self.inputs, lambda node: node)
        return _Compiled(program, self._shown, compile_node, compile_test)

    @cached_property
    def _arrays(self) -> _Compiled:
        program = opened(self.nominal.program, self.inputs, rewritten)
        program = program._replace(definitions=ArrayDefinitions(program.definitions))
        return _Compiled(program, self._shown, compile_array, compile_array_test)

    def _run(self, compiled: _Compiled, values: Sequence[Any]) -> StudyRun:
        design = self.nominal.base if self.held else None
        return StudyRun(compiled.program, design, values, self.pace, self._solutions)

    def _examine(self, compiled: _Compiled, values: Sequence[Any]) -> Seen:
        run = self._run(compiled, values)
        self.nominal.work = run.work
        seen = examine(run, compiled.requirements, self._premises, compiled.shown)
        self.read.update(given.span for given in run.used)
        return seen

    def evaluate(self, columns: Sequence[Column], advance: Advance = lambda done: None) -> Findings:
        """On arrays if the sizes are held and every column is one; else in a loop."""
        size = len(columns[0])
        findings = Findings(size, self.nominal.program.waivers, self._excused)
        arrays = [column for column in columns if isinstance(column, np.ndarray)]
        with np.errstate(all="ignore"):
            if self.held and len(arrays) == len(columns):
                self._batches(arrays, np.arange(size), findings, advance)
            else:
                self._loop(columns, np.arange(size), findings, advance)
        return findings

    def _batches(self, columns: Sequence[Array], places: Array, findings: Findings, advance: Advance) -> None:
        self._solutions.clear()
        waiting = [places]
        while waiting:
            batch = waiting.pop()
            waiting += self._attempt(columns, batch, findings, advance)
            if len(batch) >= _WORTH_COLLECTING or self._solutions:
                # A run's scopes refer to each other, so its arrays would stay until the collector came by itself.
                gc.collect(1)

    def _attempt(self, columns: Sequence[Array], batch: Array, findings: Findings, advance: Advance) -> list[Array]:
        """Gives the groups that the batch has split into, if it has."""
        try:
            if len(batch) < _FEWEST_IN_BATCH:
                self._loop(columns, batch, findings, advance)
                return []
            whole = len(batch) == findings.size
            seen = self._examine(self._arrays, columns if whole else [column[batch] for column in columns])
        except Split as split:
            order = np.argsort(split.labels, kind="stable")
            labels = split.labels[order]
            return np.split(batch[order], np.flatnonzero(labels[1:] != labels[:-1]) + 1)
        except TooMany:
            pass
        except Loop:
            self.pace.slow = True
            self._loop(columns, batch, findings, advance)
            return []
        else:
            findings.record(batch, seen)
            advance(len(batch))
            return []
        for start in range(0, len(batch), KERNEL_BATCH):
            self._batches(columns, batch[start : start + KERNEL_BATCH], findings, advance)
        return []

    def _loop(self, columns: Sequence[Column], places: Array, findings: Findings, advance: Advance) -> None:
        for place in places.tolist():
            values = [float(c[place]) if isinstance(c, np.ndarray) else c[place] for c in columns]
            findings.record(np.array([place]), self._examine(self._plain, values))
            self.looped += 1
            advance(1)

    def warnings(self, values: Sequence[Any]) -> dict[object, str]:
        """What the rules warn of in one sample."""
        return _warnings(self._run(self._plain, values))

    def new_warnings(self, samples: Sequence[Sequence[Any]]) -> list[str]:
        """Those that the nominal design does not have, each once."""
        found: dict[object, str] = {}
        for values in samples:
            found = self.warnings(values) | found
        nominal = _warnings(self.nominal) if found else {}
        return [text for key, text in found.items() if key not in nominal]


def _warnings(run: Run) -> dict[object, str]:
    found: dict[object, str] = {}
    for element in elements(run):
        examination = Examination(element)
        examination.run(datasheets=False, results=False)
        for scope, clause, text in examination.messages:
            if clause.role == "warn":
                found.setdefault((element.path, clause.span), complaints.sentence(scope, text))
    return found
