"""From the formula that was evaluated to boxes: once in symbols, once with the numbers put in."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache

from mdspec.report.notation import boxes
from mdspec.report.notation.boxes import SPACE, TIMES, Box, fence, number, operator, row, tight, word
from mdspec.report.notation.calculator import reading
from mdspec.report.notation.symbols import symbol
from mdspec.report.notation.values import ELLIPSIS, LONGEST_LIST, MINUS, Style
from mdspec.results.working import Call, Constant, Formula, Found, Lookup, Operation, Series, Symbol, Word
from mdspec.units.measure import Measure, coherent_unit, display_unit, named

# How tightly a printed formula holds together.
EITHER, BOTH, RELATION, SUM, PRODUCT, FACTOR, ATOM = range(7)
Printed = tuple[Box, int]

RELATIONS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "=", "!=": "≠", "in": "∈"}
OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_SPOKEN = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "sign": "sgn"}
_GATHERED = {"sum": ("+", "∑", "0"), "product": ("*", "∏", "1"), "all": ("and", "", ""), "any": ("or", "", "")}
_CONSTANTS = {"pi": boxes.letter("π"), "infinity": number("∞"), "g0": symbol("g_0")}
_EMPTY_SUM = Call("sum", (Series(None, ()),))
_CROSS, _SLASH = operator("×"), word("/")


class Printer:
    """Prints in symbols. `Substituter` differs only in its leaves."""

    def __init__(self, style: Style) -> None:
        self.style = style
        self._raised = False

    def box(self, formula: Formula) -> Box:
        return self._print(formula)[0]

    def _print(self, formula: Formula) -> Printed:
        if isinstance(formula, Symbol):
            return self._symbol(formula)
        if isinstance(formula, Operation):
            return self._operation(formula.operator, formula.operands)
        if isinstance(formula, Constant):
            return self._constant(formula)
        if isinstance(formula, Call):
            return self._call(formula.function, formula.arguments)
        if isinstance(formula, Word):
            return word(formula.text), ATOM
        if isinstance(formula, Series):
            return self.style.listed([self.box(term) for term in self._terms(formula)], "[]"), ATOM
        return self._taken(formula)

    def _symbol(self, formula: Symbol) -> Printed:
        return symbol(formula.symbol, formula.owner), ATOM

    def _constant(self, formula: Constant) -> Printed:
        return _literal(formula.text, formula.unit, self.style)

    def _taken(self, formula: Lookup | Found) -> Printed:
        """A remark under the step says where it is from."""
        if isinstance(formula, Lookup) and formula.column:
            return symbol(formula.column, "table"), ATOM
        return _level(self.style.box(formula.value, formula.measure))

    def _terms(self, series: Series) -> tuple[Formula, ...]:
        return series.terms if series.general is None or len(series.terms) == 1 else (series.general, Word("…"))

    def _operand(self, formula: Formula, level: int, first: bool = True) -> Box:
        box, own = self._print(formula)
        return fence(box) if own < level or (not first and _edge(box, 0) is MINUS) else box

    def _operation(self, name: str, operands: tuple[Formula, ...]) -> Printed:
        if name == "*":
            return self._product(operands)
        if name == "/":
            return self._quotient(*operands)
        if name == "^":
            return boxes.power(self._operand(operands[0], ATOM), self._exponent(operands[1])), FACTOR
        if name == "+" and _EMPTY_SUM in operands and (terms := tuple(x for x in operands if x != _EMPTY_SUM)):
            return self._operation(name, terms) if len(terms) > 1 else self._print(terms[0])
        if name in ("+", "-"):
            between, level = (operator("+"), SUM) if name == "+" else (operator("−"), PRODUCT)
            rest = [self._operand(operand, level, False) for operand in operands[1:]]
            return boxes.joined([self._operand(operands[0], SUM), *rest], between), SUM
        if name == "neg":
            body = self._operand(operands[0], PRODUCT, False)
            squared = body.kind == "power" and body.parts[0].kind == "number"
            return row(MINUS, fence(body) if squared else body), PRODUCT
        if name == "not":
            return row(word("not"), SPACE, self._operand(operands[0], ATOM)), RELATION
        if name in ("and", "or"):
            tests = [self._operand(operand, BOTH if name == "and" else EITHER) for operand in operands]
            return boxes.joined(tests, operator(name)), BOTH if name == "and" else EITHER
        return self._relation(name, operands)

    def _relation(self, name: str, operands: tuple[Formula, ...]) -> Printed:
        return boxes.joined([self._operand(side, SUM) for side in operands], operator(RELATIONS[name])), RELATION

    def _product(self, operands: tuple[Formula, ...]) -> Printed:
        if len(operands) == 1:
            return self._print(operands[0])
        parts = [self._operand(operands[0], PRODUCT)]
        for operand in operands[1:]:
            factor = self._operand(operand, PRODUCT, False)
            parts += [self._times(parts[-1], factor), factor]
        return row(*parts), PRODUCT

    def _times(self, left: Box, right: Box) -> Box:
        """Side by side only where that cannot be read as one name, one number, a unit or a function."""
        before, after = _edge(left, -1), _edge(right, 0)
        if self._raised or (before.kind == "word" and before.text[-1:] not in "′*") or after.kind == "number":
            return _CROSS
        if after.kind == "word" and not _is_function(right):
            return _CROSS
        return _CROSS if after.kind == "fraction" and before.kind in ("number", "fraction") else TIMES

    def _quotient(self, above: Formula, below: Formula) -> Printed:
        if self._raised:
            return row(self._operand(above, PRODUCT), _SLASH, self._operand(below, ATOM)), SUM
        factors, divisors = _chain(above)
        if divisors:
            above, below = Operation("*", tuple(factors)), Operation("*", (*divisors, below))
        return boxes.fraction(self.box(above), self.box(below)), FACTOR

    def _exponent(self, formula: Formula) -> Box:
        outer, self._raised = self._raised, True
        box = self.box(formula)
        self._raised = outer
        return box

    def _call(self, name: str, arguments: tuple[Formula, ...]) -> Printed:
        first = arguments[0] if len(arguments) == 1 else None
        if first is not None and name in ("sqrt", "cbrt"):
            return boxes.root(self.box(first), "3" if name == "cbrt" else ""), FACTOR
        if first is not None and name in _FENCES:
            return fence(self.box(first), _FENCES[name]), ATOM
        if name == "hypot" and first is None:
            squares = tuple(Operation("^", (argument, Constant("2", "", 2.0))) for argument in arguments)
            return boxes.root(self._operation("+", squares)[0]), FACTOR
        if first is not None and name in _GATHERED and (gathered := self._gathered(name, first)):
            return gathered
        if isinstance(first, Series):
            arguments = self._terms(first)
            if name in ("first", "last") and arguments == first.terms:
                return self._print(arguments[0 if name == "first" else -1])
            if name in ("min", "max") and len(first.terms) == 1:
                return self._print(first.terms[0])
        title = boxes.index(word("log"), number("10")) if name == "log10" else word(_spoken(name))
        return row(title, self.style.listed([self.box(argument) for argument in arguments], "()")), FACTOR

    def _gathered(self, name: str, over: Formula) -> Printed | None:
        """A sum, a product, or tests that are joined."""
        if isinstance(over, Series) and (over.general is None or len(over.terms) == 1):
            return self._written_out(name, over.terms)
        general = over.general if isinstance(over, Series) and over.general is not None else over
        if large := _GATHERED[name][1]:
            return row(boxes.sign(large), self._operand(general, PRODUCT, False)), SUM
        return row(self._operand(general, RELATION), boxes.GAP, word(f"for {name}")), EITHER

    def _written_out(self, name: str, terms: tuple[Formula, ...]) -> Printed | None:
        between, _, empty = _GATHERED[name]
        if len(terms) > 2 * LONGEST_LIST:
            terms = (*terms[:3], Word(ELLIPSIS.text), terms[-1])
        if len(terms) > 1:
            return self._operation(between, terms)
        return self._print(terms[0]) if terms else (number(empty), ATOM) if empty else None


class Substituter(Printer):
    """Prints with each symbol's value. A comparison is printed the way round that is true."""

    def __init__(self, style: Style, radians: bool = False) -> None:
        super().__init__(style)
        self._radians = radians
        self.converted: dict[Box, Box] = {}
        """Values that were put in another unit than their usual one, so that the units cancel."""

    def _symbol(self, formula: Symbol) -> Printed:
        if formula.value is None:
            return super()._symbol(formula)
        if self._radians and (measure := _in_radians(formula.measure)):
            return self._converted(formula, measure)
        return _level(self.style.box(formula.value, formula.measure))

    def _converted(self, formula: Symbol, measure: Measure) -> Printed:
        usual, box = self.style.box(formula.value, formula.measure), self.style.box(formula.value, measure)
        if usual != box and formula.value != 0:
            self.converted[usual] = box
        return _level(box)

    def _constant(self, formula: Constant) -> Printed:
        if formula.text == "g0":
            return _level(self.style.box(formula.value, named("acceleration")))
        if formula.text in ("rad", "rev"):
            return _literal("1", formula.text, self.style)
        return super()._constant(formula)

    def _taken(self, formula: Lookup | Found) -> Printed:
        return _level(self.style.box(formula.value, formula.measure))

    def _terms(self, series: Series) -> tuple[Formula, ...]:
        return series.terms

    def _times(self, left: Box, right: Box) -> Box:
        return _CROSS

    def _call(self, name: str, arguments: tuple[Formula, ...]) -> Printed:
        whole = arguments[0] if len(arguments) == 1 else None
        if isinstance(whole, Symbol | Found) and isinstance(whole.value, tuple):
            arguments = (Series(None, tuple(whole._replace(value=entry) for entry in whole.value)),)
        if name == "count" and isinstance(arguments[0], Series):
            return number(str(len(arguments[0].terms))), ATOM
        return super()._call(name, arguments)

    def _absolute(self, formula: Formula) -> Formula:
        """A temperature in a product counts from absolute zero."""
        if isinstance(formula, Symbol) and formula.measure and formula.measure.kind == "temperature":
            kelvin = formula.measure._replace(unit="K")
            self._converted(formula, kelvin)
            return formula._replace(measure=kelvin)
        return formula

    def _operation(self, name: str, operands: tuple[Formula, ...]) -> Printed:
        if name in "*/^":
            operands = tuple(map(self._absolute, operands))
        elif name == "not" and isinstance(operands[0], Operation) and operands[0].operator in OPPOSITES:
            return self._print(operands[0])
        return super()._operation(name, operands)

    def _exponent(self, formula: Formula) -> Box:
        if isinstance(formula, Symbol) and isinstance(formula.value, float) and abs(formula.value) < 100:
            exact = Fraction(formula.value).limit_denominator(12)
            if 1000 % exact.denominator and abs(exact - formula.value) < 1e-12:
                return tight(self.style.written(str(exact.numerator), ""), _SLASH, number(str(exact.denominator)))
        return super()._exponent(formula)

    def _relation(self, name: str, operands: tuple[Formula, ...]) -> Printed:
        if reading(Operation(name, operands)) is False:
            name = OPPOSITES[name]
        left, right, outer = reading(operands[0]), reading(operands[-1]), self.style
        if isinstance(left, float) and isinstance(right, float):
            measure = next((side.measure for side in operands if isinstance(side, Symbol)), None)
            operands = tuple(side._replace(measure=measure) if isinstance(side, Symbol) else side for side in operands)
            self.style = outer.apart(left, right, measure)
        printed = super()._relation(name, operands)
        self.style = outer
        return printed

    def _gathered(self, name: str, over: Formula) -> Printed | None:
        return self._written_out(name, over.terms) if isinstance(over, Series) else None


def _chain(formula: Formula) -> tuple[list[Formula], list[Formula]]:
    """What multiplies and what divides in `a / b * c`, so that a further division gives one fraction and not two."""
    if not isinstance(formula, Operation) or formula.operator not in "*/" or len(formula.operands) != 2:
        return [formula], []
    (factors, divisors), last = _chain(formula.operands[0]), formula.operands[1]
    return ([*factors, last], divisors) if formula.operator == "*" else (factors, [*divisors, last])


def _spoken(name: str) -> str:
    return _SPOKEN.get(name) or name.replace("_", " ")


def _is_function(box: Box) -> bool:
    return box.kind == "row" and box.parts[1].kind == "fence"


def _edge(box: Box, end: int) -> Box:
    """What stands on the line at its start (0) or its end (-1)."""
    while True:
        if box.kind in ("row", "tight"):
            box = box.parts[end]
        elif box.kind in ("power", "index", "accent"):
            box = box.parts[0]
        else:
            return box


def _level(box: Box) -> Printed:
    return box, PRODUCT if box.kind == "tight" else FACTOR if box.kind == "power" else ATOM


@lru_cache(maxsize=2048)
def _literal(text: str, unit: str, style: Style) -> Printed:
    """With the figures that it was written with."""
    if text in _CONSTANTS:
        return _CONSTANTS[text], ATOM
    text = text.replace("_", "").replace("−", "-")
    if mixed := re.fullmatch(r"(?:(\d+)[ -])?(\d+)/(\d+)", text):
        text = f"{int(mixed[1] or 0) + int(mixed[2]) / int(mixed[3]):.12g}"
    if not re.fullmatch(r"-?[\d.]+([eE][-+]?\d+)?", text):
        return word(text), ATOM
    return _level(style.written(re.sub(r"^\.", "0.", text.lower()).removesuffix("."), unit))


@lru_cache(maxsize=256)
def _in_radians(measure: Measure | None) -> Measure | None:
    """Of an angle, a speed or a rate of twist that is usually shown in degrees or in turns."""
    if measure and re.search(r"\b(deg|rpm|rev|mrad)\b", display_unit(measure).text):
        return measure._replace(unit=coherent_unit(measure))
    return None
