"""What a reader's pocket calculator makes of the printed numbers.

No printed result comes from here. It only decides how many figures the operands need, so that `100.02 − 99.98`
is not printed as `100.0 − 99.98`, and which way round a comparison is true.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any

from mdspec.report.notation.values import Style
from mdspec.results.record import Plain
from mdspec.results.working import Call, Constant, Formula, Operation, Series, Word
from mdspec.units.numbers import close

_MOST_DIGITS = 10
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "neg": operator.neg,
    "<": lambda a, b: a < b and not close(a, b),
    ">": lambda a, b: a > b and not close(a, b),
    "<=": lambda a, b: a < b or close(a, b),
    ">=": lambda a, b: a > b or close(a, b),
    "and": lambda *tests: all(tests),
    "or": lambda *tests: any(tests),
    "not": operator.not_,
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(math, name) for name in ("sqrt", "cbrt", "exp", "log10", "hypot", "sinh", "cosh", "tanh")},
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "atan2")},
    "abs": abs,
    "ln": math.log,
    "min": min,
    "max": max,
    "sum": sum,
    "all": all,
    "any": any,
    "product": math.prod,
    "mod": operator.mod,
    "mean": lambda values: sum(values) / len(values),
    "clamp": lambda value, low, high: min(max(value, low), high),
    "floor": lambda value: math.floor(value + 1e-10 * abs(value)),
    "ceil": lambda value: math.ceil(value - 1e-10 * abs(value)),
    "round_up": lambda value, step: math.ceil(value / step - 1e-9) * step,
    "round_down": lambda value, step: math.floor(value / step + 1e-9) * step,
}


def reading(formula: Formula, style: Style | None = None) -> Any:
    """Its value from operands rounded in that style, or unrounded. None where a calculator would not tell."""
    try:
        return _read(formula, style)
    except (ArithmeticError, LookupError, TypeError, ValueError):
        return None


def sufficient(formula: Formula, value: Plain, style: Style) -> Style:
    """The style with the fewest figures at which the printed operands give this value."""
    tolerance = 1.5 * 10.0 ** (1 - style.digits)
    trial = style
    while trial.digits <= _MOST_DIGITS:
        found = reading(formula, trial)
        if found == value or (type(found) is type(value) is float and abs(found - value) <= tolerance * abs(value)):
            return trial
        if found is None and reading(formula) is None:
            break
        trial = trial._replace(digits=trial.digits + 1)
    return style


def _read(formula: Formula, style: Style | None) -> Any:
    if type(formula) is Operation:
        return _OPERATIONS[formula.operator](*[_read(operand, style) for operand in formula.operands])
    if isinstance(formula, Constant):
        return formula.value
    if isinstance(formula, Call):
        return _FUNCTIONS[formula.function](*[_read(argument, style) for argument in formula.arguments])
    if isinstance(formula, Series):
        return tuple(_read(term, style) for term in formula.terms)
    if isinstance(formula, Word | Operation) or formula.value is None:
        raise ValueError
    return formula.value if style is None else _rounded(formula.value, style, formula)


def _rounded(value: Any, style: Style, formula: Any) -> Any:
    if type(value) is tuple:
        return tuple(_rounded(entry, style, formula) for entry in value)
    if type(value) is not float:
        return value
    unit = style.unit(formula.measure)
    return unit.to_si(float(f"{unit.from_si(value):.{style.digits - 1}e}"))
