"""Kinds of quantity, and the unit in which each value is shown."""

from __future__ import annotations

from functools import cache, lru_cache
from typing import NamedTuple

from mdspec import storage
from mdspec.units import dimension as dims
from mdspec.units.dimension import Dimension
from mdspec.units.reading import Unit, unit

SYSTEMS = ("si", "us")


class Measure(NamedTuple):
    """The type of a number."""

    dimension: Dimension
    kind: str = ""
    """A row of `quantities.txt`, where it is known."""
    unit: str = ""
    """A unit that was asked for, whatever the project's system."""


class QuantityKind(NamedTuple):
    name: str
    dimension: Dimension
    coherent: str
    si: str
    us: str


NUMBER = Measure(dims.NONE)


@cache
def quantity_kinds() -> dict[str, QuantityKind]:
    lines = storage.read_data("stdlib", "units", "quantities.txt").splitlines()
    rows = [line.split() for line in lines if line and not line.startswith("#")]
    return {name: QuantityKind(name, unit(base).dimension, base, si, us) for name, base, si, us in rows}


@cache
def _usual_kinds() -> dict[Dimension, QuantityKind]:
    return {kind.dimension: kind for kind in reversed(quantity_kinds().values())}


def named(kind: str) -> Measure:
    return Measure(quantity_kinds()[kind].dimension, kind)


def kind_of(measure: Measure) -> QuantityKind | None:
    return quantity_kinds()[measure.kind] if measure.kind else _usual_kinds().get(measure.dimension)


@lru_cache(maxsize=1024)
def shown_in(shown: Unit) -> Measure:
    """The kind that is shown in this unit, so that it can follow the project's system; else the unit itself."""
    for kind in quantity_kinds().values():
        if kind.dimension == shown.dimension and unit(kind.si).text == shown.text:
            return Measure(kind.dimension, kind.name)
    return Measure(shown.dimension, "temperature" if shown.zero else "", shown.text)


@lru_cache(maxsize=1024)
def display_unit(measure: Measure, system: str = "si") -> Unit:
    if measure.unit:
        asked = unit(measure.unit)
        return asked._replace(zero=0.0) if measure.kind == "temperature_difference" else asked
    if kind := kind_of(measure):
        return unit(kind.us if system == "us" else kind.si)
    text = dims.spell(measure.dimension)
    if system == "us":
        import re

        text = re.sub(r"\b(N|m|kg)\b", lambda match: {"N": "lbf", "m": "in", "kg": "lb"}[match[1]], text)
    return unit(text)


@lru_cache(maxsize=1024)
def coherent_unit(measure: Measure) -> str:
    """The unit of the value as it is stored and as JSON gives it."""
    kind = kind_of(measure)
    text = kind.coherent if kind else dims.spell(measure.dimension)
    return "" if text == "1" else text


def describe(measure: Measure) -> str:
    """For messages: `a torque`, `a plain number`, `a quantity in m*rad/s`."""
    if measure.dimension == dims.NONE:
        return "a plain number"
    kind = kind_of(measure)
    if kind is None:
        return f"a quantity in {dims.spell(measure.dimension)}"
    name = _SPOKEN.get(kind.name, kind.name.replace("_", " "))
    if kind.name == "temperature_difference" and not measure.kind:
        name = "temperature"
    return f"{'an' if name[0] in 'aeiou' else 'a'} {name}"


_SPOKEN = {
    "speed": "rotational speed",
    "small_length": "length",
    "precise_length": "length",
    "life": "time",
    "per_length": "reciprocal length",
}
