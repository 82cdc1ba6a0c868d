"""Each operation gives on an array what it gives on each number, at its edges too."""

import math

import numpy as np
import pytest

from mdspec.checking import check_file
from mdspec.studies.bench import Bench

TABLES = """
table bands <
  | up to key | value |
  | -1 | 1 |
  | 1  | .  |
  | 3  | 7 |
>
table grid <
  | linear a \\ linear b | -2 | 0 | 4 |
  | -1 | 1 | 2 | 4 |
  | 2  | 3 | 9 | 5 |
  | 3  | 3 | . | 6 |
>
"""
EDGES = [-3, -2, -1.5, -1, -0.5, -0.3, 0, 0.25, 0.5, 1, 1 + 1e-12, 1.2, 1.5, 2, 2.5, 2.7, 3, 3.5, 1e200]
UNARY = "sqrt cbrt abs sign exp ln log10 sinh cosh tanh floor ceil round"
FORMULAS = [
    *(f"{name}(x)" for name in UNARY.split()),
    *(f"{name}(min(x, 9) * 90 deg)" for name in ("sin", "cos", "tan")),
    *(f"{name}(x)" for name in ("asin", "acos", "atan")),
    *(f"x {operator} y" for operator in ("+", "-", "*", "/", "^", "<", "<=", "==", "!=")),
    *(f"{name}(x, y)" for name in ("atan2", "hypot", "mod", "min", "max", "round_up", "round_down", "nearest")),
    *(f"{name}(x, [-1, 1, 2.5])" for name in ("round_up", "round_down", "nearest")),
    *(f"{name}([x, y, 1])" for name in ("sum", "mean", "product", "min", "sort", "unique", "cumulative", "last")),
    "clamp(x, -1, y)",
    "x * infinity",
    "x in [1, 2]",
    "[1, 2, 3][x]",
    "[1 to min(x, 4), y]",
    "[v for v in [x, y] where v > 0]",
    "at_max([1, 2, 3], [x, y, 1])",
    "interpolate(x, [-1, 1, 3], [5, 1, 2])",
    "interpolate(x, [-1, 3], [y, 2])",
    "bands(x).value otherwise -1",
    "listed(bands(x))",
    "grid(x, y)",
    'text("M{x}")',
    "root(v from -1 to 3 where v^3 + v == x)",
    "root(v from -2 to 2.9 where 1 / (v - 0.1) == x)",
]
TESTS = ["x <= y", "x > y", "0 <= x <= y", "x <= 1 or y <= 1", "x >= 1 and sqrt(x - 1) <= y", "all([x <= 1, y >= 1])"]


def both_ways(statements, shown="x"):
    text = f"{TABLES}let x = 2\nlet y = 3\n{statements}\nsweep W < x from [1]; y from [1]; show [{shown}] >"
    checked = check_file("spec.mds", lambda path: text.encode())
    assert checked.result.status != "error", checked.result.diagnostics
    (study,) = checked.program.studies
    bench = Bench(checked.result, checked.run, study.varied, [study.show[0].node])
    columns = [np.repeat(axis.ravel(), 2).astype(float) for axis in np.meshgrid(EDGES, EDGES[1::3])]
    batch = bench.evaluate(columns)
    assert not bench.looped
    return batch, bench.evaluate([column.tolist() for column in columns])


def same(a, b):
    if isinstance(a, list | tuple):
        return len(a) == len(b) and all(map(same, a, b))
    return math.isclose(a, b, rel_tol=1e-11) if type(a) is type(b) is float else a == b


@pytest.mark.parametrize("formula", FORMULAS)
def test_formula(formula):
    batch, plain = both_ways("", formula)
    for place, value in plain.shown.items():
        assert same(batch.shown[place], value), (place, batch.shown[place], value)


@pytest.mark.parametrize("test", TESTS)
def test_check(test):
    batch, plain = both_ways(f"require R: {test}")
    assert (batch.checks["R"].fails == plain.checks["R"].fails).all()
    np.testing.assert_allclose(batch.checks["R"].usage, plain.checks["R"].usage)
