"""Evaluation on arrays gives what plain evaluation gives, for every kind of the library.

A few specs of each kind are compared; with MDSPEC_ALL_CASES=1 in the environment, all of them.
"""

import math
import os
from pathlib import Path

import numpy as np
import pytest

from mdspec.analysis.attributes import path_expression
from mdspec.analysis.expressions import Checker
from mdspec.analysis.program import Declared, Varied
from mdspec.checking import check_file
from mdspec.diagnostics import Problem
from mdspec.loading.library import library
from mdspec.sources import Span
from mdspec.studies.bench import Bench
from mdspec.syntax import tree
from mdspec.units.measure import Measure

CASES = [path.read_text("utf-8") for path in sorted((Path(__file__).parents[1] / "cases").rglob("*.mds"))]
KINDS = sorted(library().kind_names())
NOWHERE = Span("", 0, 0)
SAMPLES = 12
SPECS_A_KIND = 2


def declaring(kind):
    """The library's own examples of a kind, then the cases that declare it."""
    texts = [text for _, text in library().kind(library().kind_key(kind)).examples]
    texts += [text for text in CASES if f"\n{kind} " in text]
    return texts if os.environ.get("MDSPEC_ALL_CASES") else texts[:: -(-len(texts) // SPECS_A_KIND)]


def literals(declared):
    for name, given in declared.fields.items():
        for inner in (given.node.data,) if given.node.op == "declared" else given.parts:
            yield from literals(inner)
        if given.node.op == "number":
            yield declared, name, given


def results(checked):
    """A node for each number that a spec can read. Searches are left out: they would send every sample to the loop."""
    for path, value in checked.result.values.items():
        if isinstance(value.value, float) and not path.rpartition(".")[2].startswith(("min_", "max_")):
            names = tuple(tree.Name(word, NOWHERE) for word in path.split("."))
            try:
                yield path, Checker(checked.names, in_spec=True).check(path_expression(names))
            except Problem:
                continue


def same(a, b):
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-11)
    return a == b


def compare(text, seed=0):
    """Gives the number of samples that were valid and evaluated on arrays."""
    checked = check_file("spec.mds", lambda path: text.encode())
    sizes = [size for element in checked.result.elements.values() for size in element.sizes]
    if checked.result.status == "error" or any(size.value is None for size in sizes):
        return 0
    named = [checked.run.definition(item.text) for item in checked.program.items if item.kind == "element"]
    fields = [field for declared in named if isinstance(declared, Declared) for field in literals(declared)]
    if not fields:
        return 0
    random, inputs, columns = np.random.default_rng(seed), [], []
    for owner, name, given in fields:
        type_ = checked.program.definitions.kind(owner.kind).members[name].type
        if isinstance(type_, Measure):
            inputs.append(Varied(name, owner, name, type_, given.span))
            # The first samples stay nominal; then more and more inputs move, further and further.
            reach = np.linspace(0, 1, SAMPLES) ** 2 * (np.arange(SAMPLES) > 1)
            moved = given.node.data[0] * (1 + 0.8 * reach * random.uniform(-1, 1, SAMPLES))
            column = np.where(random.random(SAMPLES) < 0.25 + reach / 2, moved, given.node.data[0])
            columns.append(np.rint(column) if type_.kind == "count" else column)
    on_arrays = 0
    for shown in ({}, dict(results(checked))):
        bench = Bench(checked.result, checked.run, inputs, list(shown.values()))
        batch = bench.evaluate(columns)
        on_arrays = max(on_arrays, int((~batch.blocked).sum()) - bench.looped)
        plain = bench.evaluate([column.tolist() for column in columns])
        for place in range(SAMPLES):
            a, b = (f.obstacles[f.obstacle[place]].key if f.blocked[place] else None for f in (batch, plain))
            assert a == b
            for path, x, y in zip(shown, batch.shown.get(place, ()), plain.shown.get(place, ()), strict=False):
                assert same(x, y), (path, place, x, y)
        assert batch.shown.keys() == plain.shown.keys()
        assert batch.checks.keys() == plain.checks.keys()
        for path, check in plain.checks.items():
            for flag in ("made", "fails", "unmade", "skipped"):
                assert (getattr(batch.checks[path], flag) == getattr(check, flag)).all(), (path, flag)
            np.testing.assert_allclose(batch.checks[path].usage, check.usage, rtol=1e-7, atol=1e-11, err_msg=path)
        for path, check in checked.result.checks.items():
            if check.utilisation is not None:
                assert same(float(batch.checks[path].usage[0]), check.utilisation), path
    return on_arrays


@pytest.mark.parametrize("kind", KINDS)
def test_arrays_agree_with_plain_runs(kind):
    assert sum(compare(text) for text in declaring(kind)) > 0
