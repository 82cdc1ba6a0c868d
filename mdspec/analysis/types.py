"""The types of values. A number's type is its `Measure`."""

from __future__ import annotations

from typing import NamedTuple

from mdspec.units import dimension as dims
from mdspec.units.measure import NUMBER, Measure
from mdspec.units.measure import describe as describe_measure

LIBRARY = "std:"
"""Keys of the library's definitions start with this; a project's keys are bare names."""


class Named(NamedTuple):
    """`flag`, `zero`, `any`; or the `table`, `row` or `solution` of the definition with this key."""

    category: str
    key: str = ""


class Text(NamedTuple):
    options: tuple[str, ...] | None = None
    """The words of a choice."""


class ListOf(NamedTuple):
    item: Type


class Reference(NamedTuple):
    """A declaration or a part of one of these kinds."""

    kinds: tuple[str, ...]


Type = Measure | Named | Text | ListOf | Reference

FLAG = Named("flag")
ZERO = Named("zero")
"""A bare 0, which fits any dimension but a temperature."""
ANY = Named("any")
"""Of `absent`, `error(…)` and `infinity`."""
TEXT = Text()

ABSOLUTE, DIFFERENCE = "temperature", "temperature_difference"


def bare(key: str) -> str:
    """The name that a key stands for."""
    return key.removeprefix(LIBRARY).rpartition("/")[2]


def plain_word(text: str) -> str:
    """Choices match in any letter case and spacing."""
    return "".join(text.casefold().split()).replace("_", "").replace("-", "")


def option_for(text: str, options: tuple[str, ...]) -> str | None:
    if text in options:
        return text
    matches = [option for option in options if plain_word(option) == plain_word(text)]
    return matches[0] if len(matches) == 1 else None


def measure_of(type_: Type) -> Measure | None:
    """Of a number, or of the numbers in a list."""
    while isinstance(type_, ListOf):
        type_ = type_.item
    return type_ if isinstance(type_, Measure) else NUMBER if type_ == ZERO else None


def is_plain(type_: Type) -> bool:
    """Whether its values can be printed as they are."""
    while isinstance(type_, ListOf):
        type_ = type_.item
    return isinstance(type_, (Measure, Text)) or type_ in (FLAG, ZERO, ANY)


def settled(type_: Type) -> Type:
    """The type of a name whose formula has this type."""
    if isinstance(type_, ListOf):
        return ListOf(settled(type_.item))
    return NUMBER if type_ == ZERO else type_


def unify(a: Type, b: Type) -> Type | None:
    """The type of a value that may be either; None if there is none."""
    if type(a) is type(b) and a == b:
        return a
    if ANY in (a, b):
        return b if a == ANY else a
    if ZERO in (a, b):
        other = b if a == ZERO else a
        return other if isinstance(other, Measure) and other.kind != ABSOLUTE else None
    if isinstance(a, Measure) and isinstance(b, Measure):
        if a.dimension != b.dimension or (
            a.dimension == dims.TEMPERATURE and {a.kind, b.kind} == {ABSOLUTE, DIFFERENCE}
        ):
            return None
        return a if a.kind or a.unit else b
    if isinstance(a, Text) and isinstance(b, Text):
        return Text(tuple(dict.fromkeys(a.options + b.options))) if a.options and b.options else TEXT
    if isinstance(a, ListOf) and isinstance(b, ListOf):
        item = unify(a.item, b.item)
        return None if item is None else ListOf(item)
    if isinstance(a, Reference) and isinstance(b, Reference):
        return Reference(tuple(dict.fromkeys(a.kinds + b.kinds)))
    return None


def describe(type_: Type) -> str:
    if isinstance(type_, Measure):
        return describe_measure(type_)
    if isinstance(type_, Text):
        return "a choice" if type_.options else "text"
    if isinstance(type_, ListOf):
        return "a list" if type_.item == ANY else f"a list, each entry {describe(type_.item)}"
    if isinstance(type_, Reference):
        return "a " + " or ".join(f"`{bare(key)}`" for key in type_.kinds)
    return {
        "flag": "yes or no",
        "zero": "a plain number",
        "any": "any value",
        "table": f"a table like `{bare(type_.key)}`",
        "row": f"a row of `{bare(type_.key)}`",
        "solution": f"the result of `{bare(type_.key)}`",
    }[type_.category]
