"""The array form of `root`: each sample takes the steps that `evaluation/solving.py` would take for it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from mdspec.evaluation.solving import MAX_STEPS, PRECISION
from mdspec.studies.arrays.batches import Array, decide


def root(residual: Callable[[Any], Any], low: Any, high: Any, at_low: Any, at_high: Any) -> Any:
    """None if there is none. At least one of the arguments is an array."""
    if decide(at_low == 0):
        return low
    if decide(at_high == 0):
        return high
    if decide((at_low > 0) == (at_high > 0)):
        return None
    a, b, fa, fb = np.broadcast_arrays(low, high, at_low, at_high)
    width, last, moved = np.abs(b - a), fb, np.zeros(len(a))
    floor = np.where(a * b <= 0, PRECISION * 1e-3 * width, 0.0)
    for step in range(1, MAX_STEPS):
        gap = np.abs(b - a)
        going: Array = (gap > np.maximum(PRECISION * np.maximum(np.abs(a), np.abs(b)), floor)) & (last != 0)
        if not going.any():
            break
        secant = (fa * fb < 0) & np.isfinite(fa - fb) & (bool(step % 3) | (gap < width / 2))
        share = np.where(secant, np.clip(fa / (fa - fb), 1e-9, 1 - 1e-9), 0.5)
        width = width if step % 3 else gap
        x = np.where(going, a + (b - a) * share, b)
        fx = residual(x)
        side = (fx == 0) | ((fx > 0) == (at_high > 0))
        to_b, to_a = going & side, going & np.logical_not(side)
        fa = np.where(to_a, fx, np.where(to_b & (moved > 0), fa / 2, fa))
        fb = np.where(to_b, fx, np.where(to_a & (moved < 0), fb / 2, fb))
        a, b, last, moved = np.where(to_a, x, a), np.where(to_b, x, b), np.where(to_b, fx, last), np.where(side, 1, -1)
    return b if decide(np.abs(last) <= np.maximum(np.abs(at_low), np.abs(at_high))) else None
