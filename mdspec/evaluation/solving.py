"""Root finding and boundary search on plain floats. SciPy would cost more to import than a whole check takes."""

from __future__ import annotations

import math
from collections.abc import Callable

from mdspec.evaluation.judging import Outcome

Judged = Callable[[float], Outcome | None]
"""None where the test is in error."""

PRECISION = 1e-13
MAX_STEPS = 200
_COARSE, _FINE = 8, 128


def _between(a: float, b: float, share: float) -> float:
    """On a logarithmic scale, where there is one."""
    return a * (b / a) ** share if a > 0 and b > 0 and 1e-200 < b / a < 1e200 else a + (b - a) * share


def _narrow(
    f: Callable[[float], tuple[bool, float | None]],
    a: float,
    fa: float | None,
    b: float,
    fb: float | None,
    logarithmic: bool,
) -> tuple[float, float | None]:
    """Regula falsi with the Illinois rule, and bisection where that is slow. `f` says whether x is on b's side."""
    moved, width, last = None, abs(b - a), fb
    floor = PRECISION * 1e-3 * width if a * b <= 0 else 0.0
    for step in range(1, MAX_STEPS):
        if abs(b - a) <= max(PRECISION * max(abs(a), abs(b)), floor) or last == 0:
            break
        share = 0.5
        if (
            fa is not None
            and fb is not None
            and fa * fb < 0
            and math.isfinite(fa - fb)
            and (step % 3 or abs(b - a) < width / 2)
        ):
            share = min(max(fa / (fa - fb), 1e-9), 1 - 1e-9)
        width = width if step % 3 else abs(b - a)
        x = _between(a, b, share) if logarithmic else a + (b - a) * share
        side, fx = f(x)
        if side:
            b, fb, last = x, fx, fx
            fa = fa / 2 if moved is True and fa is not None else fa
        else:
            a, fa = x, fx
            fb = fb / 2 if moved is False and fb is not None else fb
        moved = side
    return b, last


def root(residual: Callable[[float], float], low: float, high: float) -> float | None:
    at_low, at_high = residual(low), residual(high)
    if not at_low or not at_high:
        return high if at_low else low
    if (at_low > 0) == (at_high > 0):
        return None

    def side(x: float) -> tuple[bool, float]:
        value = residual(x)
        return not value or (value > 0) == (at_high > 0), value

    found, left = _narrow(side, low, at_low, high, at_high, False)
    # At a pole the sign changes too, but the residual grows.
    return found if left is not None and abs(left) <= max(abs(at_low), abs(at_high)) else None


def _margin(outcome: Outcome | None) -> float | None:
    if outcome is None or not outcome.utilisation:
        return None
    margin = math.log(outcome.utilisation)
    return 0.0 if outcome.holds and abs(margin) < 1e-10 else margin


def boundary(judged: Judged, start: float, end: float) -> float | None:
    """The first place on the way from `start` to `end` at which the test holds."""

    def side(x: float) -> tuple[bool, float | None]:
        outcome = judged(x)
        return bool(outcome and outcome.holds), _margin(outcome)

    for steps in (_COARSE, _FINE):
        before, last, any_invalid = start, None, False
        for index in range(steps + 1):
            x = _between(start, end, index / steps) if index < steps else end
            outcome = judged(x)
            if outcome is None and last is not None:
                x, outcome = _last_valid(judged, before, x)
            if outcome and outcome.holds:
                if not index:
                    return start
                found, margin = _narrow(side, before, _margin(last), x, _margin(outcome), True)
                # A step function may sit exactly on its limit over a whole stretch.
                nearer = found + math.copysign(1e-7 * found, before - found)
                if margin == 0 and side(nearer)[0]:
                    return _narrow(lambda x: (side(x)[0], None), before, None, nearer, None, True)[0]
                return found
            before, last, any_invalid = x, outcome, any_invalid or outcome is None
        if not any_invalid:
            break
    return None


def _last_valid(judged: Judged, valid: float, invalid: float) -> tuple[float, Outcome | None]:
    """A place that holds just before the test falls into error, if there is one."""
    end = invalid
    for _ in range(24):
        x = _between(valid, invalid, 0.5)
        outcome = judged(x)
        if outcome and outcome.holds:
            return x, outcome
        valid, invalid = (x, invalid) if outcome else (valid, x)
    return end, None
