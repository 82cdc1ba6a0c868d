"""Numbers with units, as they were typed."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

from mdspec.analysis.program import Node
from mdspec.analysis.types import ABSOLUTE, DIFFERENCE, ZERO, Type
from mdspec.diagnostics import Diagnostic, Fix, Problem, listing, nearest, problem
from mdspec.sources import Span
from mdspec.syntax import tree
from mdspec.units import dimension as dims
from mdspec.units.measure import NUMBER, Measure, quantity_kinds
from mdspec.units.reading import Unit, UnitError, factors, other_readings, unit
from mdspec.units.registry import unit_names

_LARGEST = 1e100


def number(text: str, span: Span) -> float:
    """`12.5`, `1_200`, `3/4` or `1 1/4`."""
    try:
        value = float(text)
    except ValueError:
        if "," in text:
            from mdspec.syntax.faults import COMMA_HINT

            hint = f"{COMMA_HINT} Between the entries of a list, put a space after it."
            raise problem("comma-in-number", f"The number `{text}` holds a comma.", span, hint) from None
        whole, _, fraction = text.lstrip("-").replace("-", " ").rpartition(" ")
        above, _, below = fraction.partition("/")
        if not float(below):
            raise problem("division-by-zero", f"The fraction `{text}` divides by zero.", span) from None
        value = (float(whole or 0) + float(above) / float(below)) * (-1 if text.startswith("-") else 1)
    vanished = value == 0 and text.lower().partition("e")[0].partition("/")[0].strip("-0._ ")
    if vanished or not (value == 0 or 1 / _LARGEST <= abs(value) <= _LARGEST):
        raise problem("overflow", f"The number `{text[:40]}` is too far from 1 to calculate with.", span)
    return value


def read_unit(
    text: str,
    span: Span,
    wanted: dims.Dimension | None = None,
    is_name: Callable[[str], bool] = lambda _: False,
    pounds: bool = False,
) -> Unit:
    """The unit as it is spelled; or the one other reading that has the wanted dimension."""
    try:
        exact = unit(text, pounds)
    except UnitError as error:
        fitting = [u for u in other_readings(text) if wanted in (None, u.dimension) and u.text != "nm"]
        fitting = fitting or [u for u in other_readings(text) if u.text != "nm"]
        if len(fitting) == 1 and not is_name(error.word) and (wanted is not None or len(text) > 1):
            return fitting[0]
        raise _unknown_unit(text, span, error, fitting, is_name, wanted) from None
    if wanted is not None and exact.dimension != wanted:
        fitting = [u for u in other_readings(text) if u.dimension == wanted and u.text != "nm"]
        if len(fitting) == 1:
            return fitting[0]
    return exact


def _unknown_unit(
    text: str,
    span: Span,
    error: UnitError,
    readings: list[Unit],
    is_name: Callable[[str], bool],
    wanted: dims.Dimension | None,
) -> Problem:
    word, fix = error.word, None
    at = Span(span.path, max(span.start, span.end - len(text)), span.end)
    if word and is_name(word):
        hint = f"To calculate with your `{word}`, put spaces around the operator: `… * {word}`."
    elif word.lower() in ("ton", "tons"):
        hint = "There are several tons. Write `t` or `tf` for the metric one, or give `lb`, `lbf` or `kip`."
    elif word in ("x", "X"):
        hint = "A product is written with `*`."
    elif readings:
        hint = f"Did you mean {listing(reading.text for reading in readings)}?"
    elif word and f" {word}" in text and not text.startswith(word):
        hint = f"If `{word}` starts another field, put a `;` before it."
    elif word and (near := _respelled(text, word, wanted)):
        hint, fix = f"Did you mean `{near}`?", Fix(at, near)
    else:
        hint = "docs/units.md lists the units." if word else ""
    return problem("unknown-unit", str(error), at, hint, fix=fix)


def _respelled(text: str, word: str, wanted: dims.Dimension | None) -> str:
    """The unit with a slip in `word` mended: `kg*m^2` for `kgm2`. It has the wanted dimension, if there is one."""
    names = unit_names()
    halves = [f"{word[:i]}*{word[i:]}" for i in range(1, min(len(word), 9)) if word[:i] in names and word[i:] in names]
    similar = nearest(word, names, 5, cutoff=0.6)
    for guess in ["MPa"] if word == "mPa" else [*similar, *halves]:
        with suppress(UnitError):
            found = unit(text.replace(word, guess))
            if wanted in (None, found.dimension):
                return found.text
    return ""


def words_of(quantity: tree.Quantity) -> list[str]:
    try:
        return [factor.word for factor in factors(quantity.unit)] if quantity.unit else []
    except UnitError:
        return []


_RARE_UNITS = {"d": "day", "t": "tonne", "g": "gram", "l": "litre", "L": "litre", "r": "rev"}


def likelier_a_name(quantity: tree.Quantity, is_name: Callable[[str], bool]) -> Problem | None:
    """A warning for `2 d` or `5 kg*g` where the spec has a `d` or a `g`: the dimensions may happen to fit."""
    for word in words_of(quantity):
        if word in _RARE_UNITS and is_name(word) and "/min" not in quantity.unit:
            message = f"`{word}` is read as the unit {_RARE_UNITS[word]} here, not as your `{word}`."
            hint = f"For your value, write ` * {word}` with spaces. For the unit, write `{_RARE_UNITS[word]}`."
            return Problem(Diagnostic("unit-or-name", message, quantity.span, hint, severity="warning"))
    return None


@lru_cache(maxsize=1024)
def _kind_typed_in(typed: Unit) -> str:
    """A spec's `2 kJ` is an energy and its `8 h` a life, and they are shown so."""
    if typed.text in ("kJ", "MJ", "kWh", "Btu", "kcal"):
        return "energy"
    return next((k.name for k in quantity_kinds().values() if typed.text == k.si and typed.text != "K"), "")


def literal(
    quantity: tree.Quantity, wanted: Type | None, is_name: Callable[[str], bool], pounds: bool, in_spec: bool
) -> Node:
    value = number(quantity.number, quantity.span)
    if not quantity.unit:
        return Node("number", NUMBER if value else ZERO, (), (value, quantity.number, ""))
    measure = wanted if isinstance(wanted, Measure) else None
    typed = read_unit(quantity.unit, quantity.span, measure and measure.dimension, is_name, pounds)
    if typed.zero and measure and measure.kind == DIFFERENCE:
        spelled = "K" if typed.factor == 1 else "delta_degF"
        return Node("number", measure, (), (value * typed.factor, quantity.number, spelled))
    kind = ABSOLUTE if typed.zero else _kind_typed_in(typed) if in_spec else ""
    if typed.text.startswith("delta_") and typed.dimension == dims.TEMPERATURE:
        kind = DIFFERENCE
    if typed.zero and typed.to_si(value) < 0:
        raise problem("out-of-range", "This temperature is below absolute zero.", quantity.span)
    return Node("number", Measure(typed.dimension, kind), (), (typed.to_si(value), quantity.number, typed.text))
