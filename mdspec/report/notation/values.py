"""Values in a report's units and figures, as text and as boxes."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from mdspec.report.notation import boxes
from mdspec.report.notation.boxes import SPACE, Box, number, power, tight, word
from mdspec.results.record import Plain
from mdspec.units import numbers
from mdspec.units.measure import NUMBER, Measure, display_unit
from mdspec.units.reading import Unit, pretty

LONGEST_LIST = 16
"""A longer list is printed by its ends."""
MINUS = boxes.sign("−")
ELLIPSIS = word("…")
SUPERSCRIPTS = str.maketrans("0123456789-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")


class Style(NamedTuple):
    system: str = "si"
    digits: int = 4
    decimal_comma: bool = False

    def decimal(self, text: str) -> str:
        return text.replace(".", ",") if self.decimal_comma else text

    @property
    def separator(self) -> str:
        """Between the entries of a list."""
        return ";" if self.decimal_comma else ","

    def unit(self, measure: Measure | None) -> Unit:
        return display_unit(measure or NUMBER, self.system)

    def apart(self, a: float, b: float, measure: Measure | None) -> Style:
        """With enough figures to tell two values apart."""
        shown = self.unit(measure)
        return self._replace(digits=numbers.digits_apart(shown.from_si(a), shown.from_si(b), self.digits))

    def utilisation(self, value: float) -> str:
        return self.typeset(numbers.utilisation_text(value))

    def text(self, value: Plain | None, measure: Measure | None) -> str:
        """For prose and tables: `1.25 × 10⁶ mm⁴`."""
        if value is None:
            return "none"
        if isinstance(value, tuple):
            entries = [self.text(entry, measure) for entry in value]
            if len(entries) > LONGEST_LIST:
                entries = [*entries[:3], "…", f"{entries[-1]} ({len(entries)} values)"]
            return f"{self.separator} ".join(entries) or "none"
        return numbers.show(value, None) if isinstance(value, (bool, str)) else _quantity_text(value, measure, self)

    def unit_name(self, measure: Measure | None) -> str:
        return pretty(self.unit(measure).text)

    def bare(self, value: Plain, measure: Measure | None) -> str:
        """Without its unit, for a table whose heading has it."""
        if isinstance(value, tuple):
            return self.text(tuple(self.bare(entry, measure) for entry in value), None)
        if isinstance(value, bool | str):
            return self.text(value, None)
        digits = numbers.digits_for(measure, self.digits)
        return self.typeset(shown_digits(value, self.unit(measure), digits)).replace("\u00a0×", " ×")

    def typeset(self, text: str) -> str:
        if "e" in text:
            text = re.sub(r"(?<=\d)e(-?\d+)", lambda match: "\u00a0×\u00a010" + match[1].translate(SUPERSCRIPTS), text)
        return self.decimal(text.replace("-", "−"))

    def box(self, value: Plain | None, measure: Measure | None) -> Box:
        if type(value) is float:
            return _quantity(value, measure, self)
        if isinstance(value, tuple):
            return self.listed([self.box(entry, measure) for entry in value], "[]")
        if value is None or isinstance(value, bool | str):
            return word(self.text(value, None))
        return _quantity(value, measure, self)

    def listed(self, entries: list[Box], brackets: str) -> Box:
        if len(entries) > LONGEST_LIST:
            entries = [*entries[:3], ELLIPSIS, entries[-1]]
        return boxes.fence(boxes.joined(entries, boxes.comma(self.separator)), brackets)

    def written(self, digits: str, unit: str) -> Box:
        """A number that is already text, such as `-1.5e6`, with its unit."""
        mantissa, _, exponent = digits.lstrip("-").partition("e")
        parts = [MINUS] if digits.startswith("-") else []
        if not exponent or mantissa != "1":
            parts.append(number(self.decimal(mantissa)))
        if exponent:
            if mantissa != "1":
                parts.append(boxes.operator("×"))
            parts.append(power(number("10"), self.written(str(int(exponent)), "")))
        return tight(*parts, *_unit(unit, self.decimal_comma))


def shown_digits(value: float, unit: Unit, digits: int) -> str:
    shown = unit.from_si(value)
    return numbers.figures(round(shown, 9) if unit.zero else shown, digits)


@lru_cache(maxsize=4096)
def _quantity(value: float, measure: Measure | None, style: Style) -> Box:
    unit = style.unit(measure)
    return style.written(shown_digits(value, unit, numbers.digits_for(measure, style.digits)), unit.text)


@lru_cache(maxsize=4096)
def _quantity_text(value: float, measure: Measure | None, style: Style) -> str:
    return style.typeset(numbers.show(value, measure, style.system, style.digits).replace(" ", "\u00a0"))


@lru_cache(maxsize=512)
def _unit(text: str, decimal_comma: bool) -> tuple[Box, ...]:
    if not text:
        return ()
    parts: list[Box] = [] if pretty(text) == "°" else [SPACE]
    for base, exponent in re.findall(r"([^^]+)(?:\^(-?[\d.]+|\([^)]*\)))?", text):
        name = word(pretty(base))
        raised = Style(decimal_comma=decimal_comma).written(exponent.strip("()"), "") if exponent else None
        parts.append(power(name, raised) if raised else name)
    return tuple(parts)
