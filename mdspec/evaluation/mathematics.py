"""Arithmetic that never yields NaN, and that forgives conversion error."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from mdspec.evaluation.scope import Formula, Frame
from mdspec.evaluation.stops import Fault, absent
from mdspec.units.numbers import close

ROUNDING = 4e-15
"""A difference this small against its terms is rounding error, and counts as zero: `12 in - 1 ft`."""


def unbounded(result: float, *operands: float) -> float:
    """An infinite result is kept only if an operand was `infinity`."""
    if result != result:
        raise Fault("undefined", "An infinite value is used in a way that has no result")
    if not any(map(math.isinf, operands)):
        raise Fault("overflow", "A number is too large to calculate with")
    return result


def _add(a: Formula, b: Formula) -> Formula:
    def add(s: Frame) -> float:
        x, y = a(s), b(s)
        r: float = x + y
        return unbounded(r, x, y) if r - r else r if abs(r) > ROUNDING * abs(x) else 0.0

    return add


def _subtract(a: Formula, b: Formula) -> Formula:
    def subtract(s: Frame) -> float:
        x, y = a(s), b(s)
        r: float = x - y
        return unbounded(r, x, y) if r - r else r if abs(r) > ROUNDING * abs(x) else 0.0

    return subtract


def _multiply(a: Formula, b: Formula) -> Formula:
    def multiply(s: Frame) -> float:
        x, y = a(s), b(s)
        r: float = x * y
        return unbounded(r, x, y) if r - r else r or 0.0

    return multiply


def _divide(a: Formula, b: Formula) -> Formula:
    def divide(s: Frame) -> float:
        x, y = a(s), b(s)
        if not y:
            raise Fault("division-by-zero", "There is a division by zero")
        r: float = x / y
        return unbounded(r, x) if r - r else r or 0.0

    return divide


def _power(a: Formula, b: Formula) -> Formula:
    def power(s: Frame) -> float:
        x, y = a(s), b(s)
        try:
            return math.pow(x, y)
        except OverflowError:
            raise Fault("overflow", "A power is too large to calculate with") from None
        except ValueError:
            if not x:
                raise Fault("division-by-zero", "Zero is raised to a negative power") from None
            raise Fault("undefined", "A negative number is raised to a fractional power") from None

    return power


OPERATORS = {"+": _add, "-": _subtract, "*": _multiply, "/": _divide, "^": _power}

COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<=": lambda a, b: a <= b or close(a, b),
    ">=": lambda a, b: a >= b or close(a, b),
    "<": lambda a, b: a < b and not close(a, b),
    ">": lambda a, b: a > b and not close(a, b),
    "==": close,
    "!=": lambda a, b: not close(a, b),
}


def _guarded(function: Callable[..., float], undefined: str) -> Callable[..., float]:
    def guarded(*values: float) -> float:
        try:
            return float(function(*values))
        except OverflowError:
            raise Fault("overflow", "A number is too large to calculate with") from None
        except (ValueError, ZeroDivisionError):
            raise Fault("undefined", undefined) from None

    return guarded


def _exact_at_zeros(function: Callable[[float], float]) -> Callable[[float], float]:
    """cos(90 deg) is 0, not 6e-17."""
    return lambda x: r if abs(r := function(x)) > ROUNDING * min(abs(x), 100) else 0.0


_sin, _cos = _exact_at_zeros(math.sin), _exact_at_zeros(math.cos)


def _within_one(x: float) -> float:
    return math.copysign(1, x) if close(abs(x), 1) else x


def _whole(rounding: Callable[[float], int]) -> Callable[[float], float]:
    return lambda x: float(round(x) if close(x, round(x)) else rounding(x))


_floor, _ceil = _whole(math.floor), _whole(math.ceil)


def _round(x: float) -> float:
    """Halves go away from zero."""
    return math.copysign(_floor(abs(x) + 0.5), x) or 0.0


def _mod(x: float, y: float) -> float:
    return 0.0 if close(x / y, round(x / y)) else x % y


def _rounder(
    whole: Callable[[float], float], pick: Callable[[float, list[float]], float | None]
) -> Callable[..., float]:
    def rounded(x: float, step: float | list[float]) -> float:
        if isinstance(step, list):
            if (entry := pick(x, step)) is None:
                raise absent("the value is beyond its series")
            return entry
        return float(f"{whole(x / abs(step)) * abs(step):.14g}")

    return _guarded(rounded, "A value is rounded to a step of zero")


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": _guarded(math.sqrt, "The square root of a negative number is taken"),
    "cbrt": math.cbrt,
    "abs": abs,
    "sign": lambda x: float((x > 0) - (x < 0)),
    "exp": _guarded(math.exp, ""),
    "ln": _guarded(math.log, "The logarithm of a number that is not positive is taken"),
    "log10": _guarded(math.log10, "The logarithm of a number that is not positive is taken"),
    "sin": _guarded(_sin, "An angle is infinite"),
    "cos": _guarded(_cos, "An angle is infinite"),
    "tan": _guarded(lambda x: _sin(x) / _cos(x), "The tangent of a right angle is taken"),
    "asin": _guarded(lambda x: math.asin(_within_one(x)), "No angle has a sine beyond 1"),
    "acos": _guarded(lambda x: math.acos(_within_one(x)), "No angle has a cosine beyond 1"),
    "atan": math.atan,
    "atan2": math.atan2,
    "sinh": _guarded(math.sinh, ""),
    "cosh": _guarded(math.cosh, ""),
    "tanh": math.tanh,
    "hypot": lambda *values: r if (r := math.hypot(*values)) < math.inf else unbounded(r, *values),
    "mod": _guarded(_mod, "There is a division by zero"),
    "min": min,
    "max": max,
    "clamp": lambda x, low, high: min(max(x, low), high),
    "floor": _guarded(_floor, ""),
    "ceil": _guarded(_ceil, ""),
    "round": _guarded(_round, ""),
    "round_up": _rounder(_ceil, lambda x, s: min((e for e in s if e >= x or close(e, x)), default=None)),
    "round_down": _rounder(_floor, lambda x, s: max((e for e in s if e <= x or close(e, x)), default=None)),
    "nearest": _rounder(_round, lambda x, s: min(s, key=lambda e: float(f"{abs(e - x):.10g}"), default=None)),
}
