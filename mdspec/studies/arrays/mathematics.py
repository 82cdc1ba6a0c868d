"""The array forms of `evaluation/mathematics.py`. Where a result is not finite, the plain form has the last word."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from mdspec.evaluation.mathematics import ROUNDING
from mdspec.studies.arrays.batches import Array
from mdspec.units.numbers import TOLERANCE


def close(a: Any, b: Any) -> Any:
    return (a == b) | (np.abs(a - b) <= TOLERANCE * np.minimum(np.abs(a), np.abs(b)))


def _at_most(a: Any, b: Any) -> Any:
    """Few samples are so near the limit that conversion error could decide."""
    below = a <= b
    near = np.abs(a - b) <= TOLERANCE * np.abs(b if np.ndim(a) else a)
    return below | close(a, b) if near.any() else below


COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<=": _at_most,
    ">=": lambda a, b: _at_most(b, a),
    "<": lambda a, b: ~_at_most(b, a),
    ">": lambda a, b: ~_at_most(a, b),
    "==": close,
    "!=": lambda a, b: ~close(a, b),
}


def _cancelled(result: Array, term: Any) -> Array:
    """Zero, where it is only the rounding error of that term."""
    result[np.abs(result) < ROUNDING * np.abs(term)] = 0.0
    return result


def _sin(x: Array) -> Array:
    return _cancelled(np.sin(x), np.minimum(np.abs(x), 100))


def _cos(x: Array) -> Array:
    return _cancelled(np.cos(x), np.minimum(np.abs(x), 100))


def _within_one(x: Array) -> Array:
    return np.where(close(np.abs(x), 1.0), np.sign(x), x)


def _whole(rounding: Callable[[Array], Array]) -> Callable[[Array], Array]:
    return lambda x: np.where(close(x, np.rint(x)), np.rint(x), rounding(x)) + 0.0


_floor, _ceil = _whole(np.floor), _whole(np.ceil)


def _round(x: Array) -> Array:
    rounded: Array = np.copysign(_floor(np.abs(x) + 0.5), x) + 0.0
    return rounded


def _mod(x: Any, y: Any) -> Any:
    ratio = np.divide(x, y)
    return np.where(close(ratio, np.rint(ratio)), 0.0 * ratio + 0.0, np.mod(x, y))


def _sum(items: list[Any]) -> Array:
    return _cancelled(sum(items), reduce(np.maximum, map(np.abs, items)))  # type: ignore[arg-type]


def _extreme(pick: Any) -> Callable[..., Any]:
    return lambda *values: reduce(pick, values if len(values) > 1 else values[0])


def _to_step(whole: Callable[[Array], Array]) -> Callable[[Any, Any], Array]:
    return lambda x, step: whole(x / np.abs(step)) * np.abs(step)


OPERATORS: dict[str, Callable[..., Any]] = {
    "+": lambda x, y: _cancelled(x + y, x),
    "-": lambda x, y: _cancelled(x - y, x),
    "*": lambda x, y: x * y + 0.0,
    "/": lambda x, y: x / y + 0.0,
    "^": lambda x, y: x**y,
    "neg": lambda x: 0.0 - x,
}

FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": np.sqrt,
    "cbrt": np.cbrt,
    "abs": np.abs,
    "sign": np.sign,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "sin": _sin,
    "cos": _cos,
    "tan": lambda x: _sin(x) / _cos(x),
    "asin": lambda x: np.arcsin(_within_one(x)),
    "acos": lambda x: np.arccos(_within_one(x)),
    "atan": np.arctan,
    "atan2": np.arctan2,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "hypot": lambda *values: reduce(np.hypot, values, 0.0),
    "mod": _mod,
    "min": _extreme(np.minimum),
    "max": _extreme(np.maximum),
    "clamp": lambda x, low, high: np.minimum(np.maximum(x, low), high),
    "floor": _floor,
    "ceil": _ceil,
    "round": _round,
    "sum": _sum,
    "mean": lambda items: _sum(items) / len(items),
    "product": lambda items: reduce(np.multiply, items),
}

TO_STEP = {"round_up": _to_step(_ceil), "round_down": _to_step(_floor), "nearest": _to_step(_round)}
