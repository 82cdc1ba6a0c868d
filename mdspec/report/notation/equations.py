"""A step as an equation: symbol = formula = numbers substituted = result."""

from __future__ import annotations

from typing import NamedTuple

from mdspec.report.notation import boxes
from mdspec.report.notation.boxes import GAP, Box, Equation, operator, row
from mdspec.report.notation.calculator import reading, sufficient
from mdspec.report.notation.formulas import OPPOSITES, RELATIONS, Printer, Substituter
from mdspec.report.notation.symbols import symbol
from mdspec.report.notation.values import MINUS, Style
from mdspec.results.record import Comparison
from mdspec.results.working import Call, Constant, Formula, Found, Lookup, Operation, Series, Step, Symbol, Word

EQUALS = operator("=")
_ZEROS = (boxes.number("0"), row(MINUS, boxes.number("0")))
_RADIAN = Constant("rad", "", 1.0)
_FORGIVING = frozenset({"symbol", "leaf", "*", "/", "neg", "abs", "sqrt", "cbrt", "hypot", "min", "max"})
"""What does not magnify the rounding of its operands."""
_LETTERED: dict[tuple[object, ...], Box] = {}
"""Formulas in symbols, by their shape: many elements of a kind print the same ones."""
_MOST_OPERANDS_OF_FLAG = 12
_MOST_KEPT = 4096
_COLON = (boxes.comma(":"), GAP)


class Worked(NamedTuple):
    equation: Equation
    taken: tuple[Lookup | Found, ...] = ()
    """Values in it that come from a table or a search, and want a remark."""
    conversions: tuple[Box, ...] = ()
    """Such as `240 rpm = 25.13 rad/s`, where an operand is not printed in its usual unit."""


def leaves(formula: Formula) -> list[Formula]:
    """Its constants, words, symbols, look-ups and found values, from the left."""
    if isinstance(formula, (Operation, Call, Series)):
        return [leaf for operand in formula[1] for leaf in leaves(operand)]
    return [formula]


def worked(step: Step, style: Style) -> Worked:
    """A side that would only repeat its neighbour is left out."""
    head, result, formula = symbol(step.symbol or step.name), style.box(step.value, step.measure), step.formula
    last = row(EQUALS, boxes.strong(result))
    if isinstance(formula, Lookup | Found):
        return Worked(Equation(head, (last,)), (formula,))
    nameless = isinstance(formula, Symbol) and not formula.path
    if formula is None or nameless or isinstance(formula, Word) or (isinstance(formula, Constant) and not formula.unit):
        return Worked(Equation(head, (last,)))
    if isinstance(step.value, bool | str):
        test = reduced(formula) if isinstance(step.value, bool) else None
        if test is None or len(leaves(test)) > _MOST_OPERANDS_OF_FLAG:
            return Worked(Equation(head, (last,)), tuple(x for x in leaves(formula) if isinstance(x, Lookup)))
        reason = tested(test, style)
        return reason._replace(equation=Equation(head, (row(last, *_COLON), *reason.equation.sides)))
    shape: list[object] = [style]
    found: list[Formula] = []
    _survey(formula, shape, found)
    if not found:
        return Worked(Equation(head, (last,)))
    taken = tuple([leaf for leaf in found if isinstance(leaf, (Lookup, Found))])
    key = tuple(shape)
    if len(_LETTERED) > _MOST_KEPT:
        _LETTERED.clear()
    sides = [_LETTERED.get(key) or _LETTERED.setdefault(key, Printer(style).box(formula))]
    conversions: tuple[Box, ...] = ()
    if isinstance(formula, (Operation, Call, Series)):
        exact = style if _FORGIVING.issuperset(key[1::3]) else sufficient(formula, step.value, style)
        substituter = Substituter(exact, radians=_RADIAN in found)
        sides.append(substituter.box(formula))
        conversions = tuple([row(usual, EQUALS, other) for usual, other in substituter.converted.items()])
    repeats = [result, head, *_ZEROS]
    if result.kind == "tight" and result.parts[0] is MINUS:
        repeats.append(row(MINUS, boxes.tight(*result.parts[1:])))
    kept = []
    for side in sides:
        if side not in repeats:
            kept.append(row(EQUALS, side))
            repeats.append(side)
    return Worked(Equation(head, (*kept, last)), taken, conversions)


def _survey(formula: Formula, shape: list[object], found: list[Formula]) -> None:
    """Gathers its leaves, and three entries a node that tell how it looks in symbols, an operation's name first."""
    if isinstance(formula, (Operation, Call)):
        shape += (formula[0], len(formula[1]), None)
        for operand in formula[1]:
            _survey(operand, shape, found)
    elif isinstance(formula, Symbol):
        shape += ("symbol", formula.symbol, formula.owner)
        found.append(formula)
    else:
        shape += ("list" if isinstance(formula, Series) else "leaf", type(formula), formula)
        found += leaves(formula)


def reduced(test: Formula) -> Formula | None:
    """What of a test compares numbers; None if nothing does."""
    if isinstance(test, Operation) and test.operator in ("and", "or"):
        kept = tuple(part for operand in test.operands if (part := reduced(operand)))
        return Operation(test.operator, kept) if len(kept) > 1 else kept[0] if kept else None
    numeric = (isinstance(leaf, Constant) or getattr(leaf, "measure", None) for leaf in leaves(test))
    return test if isinstance(test, Operation | Call) and any(numeric) else None


def tested(formula: Formula, style: Style, deciding: Comparison | None = None) -> Worked:
    """A test in symbols, then its numbers the way round that is true, then the two values that decide it."""
    substituter = Substituter(sufficient(formula, reading(formula), style))
    statements = [Printer(style).box(formula), substituter.box(formula)]
    if deciding and _is_plain_comparison(formula):
        statements[-1] = compared(deciding, style)
    elif deciding and not all(map(_is_plain_comparison, _joined(formula))):
        statements.append(compared(deciding, style))
    taken = tuple(leaf for leaf in leaves(formula) if isinstance(leaf, Lookup | Found))
    return Worked(Equation(None, _stated(statements)), taken)


def _is_plain_comparison(test: Formula) -> bool:
    return isinstance(test, Operation) and not any(isinstance(side, Operation | Call) for side in test.operands)


def _joined(test: Formula) -> list[Formula]:
    if isinstance(test, Operation) and test.operator == "and":
        return [each for operand in test.operands for each in _joined(operand)]
    return [test]


def condition(test: Formula, style: Style) -> Box:
    """As a textbook states it: `λ = 130 > 115`."""
    if not isinstance(test, Operation) or not all(isinstance(side, Symbol | Constant) for side in test.operands):
        return row(*tested(test, style).equation.sides)
    left, right = test.operands
    if test.operator == "==" and isinstance(left, Symbol) and isinstance(right, Constant):
        return valued(left, style)
    if isinstance(a := reading(left), float) and isinstance(b := reading(right), float):
        style = style.apart(a, b, getattr(left, "measure", None))
    if test.operator == "==":
        return row(Printer(style).box(left), EQUALS, valued(right, style))
    return row(valued(left, style), operator(RELATIONS[test.operator]), valued(right, style))


def true_relation(comparison: Comparison) -> str:
    """The comparison's sign if it holds, else the opposite one."""
    left, name, right, _ = comparison
    sides = Constant("", "", left), Constant("", "", right)
    if name in ("==", "!="):
        return "=" if all(reading(Operation(test, sides)) for test in ("<=", ">=")) else "≠"
    return RELATIONS[name if reading(Operation(name, sides)) else OPPOSITES[name]]


def compared(comparison: Comparison, style: Style) -> Box:
    left, _, right, measure = comparison
    style = style.apart(left, right, measure)
    return row(style.box(left, measure), operator(true_relation(comparison)), style.box(right, measure))


def valued(formula: Formula, style: Style) -> Box:
    """`d = 43 mm` for a symbol; any other formula in symbols and then in numbers."""
    if isinstance(formula, Symbol) and isinstance(formula.value, str):
        return boxes.word(formula.value)
    sides = dict.fromkeys((Printer(style).box(formula), Substituter(style).box(formula)))
    return boxes.joined(list(sides), EQUALS)


def _stated(statements: list[Box]) -> tuple[Box, ...]:
    *before, last = dict.fromkeys(statements)
    return (*(row(statement, *_COLON) for statement in before), last)
