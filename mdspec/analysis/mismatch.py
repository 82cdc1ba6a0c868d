"""Messages for values that do not fit together, with the likely cause."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from mdspec.analysis.literals import words_of
from mdspec.analysis.types import ABSOLUTE, DIFFERENCE, FLAG, ZERO, ListOf, Reference, Text, Type, bare, describe
from mdspec.diagnostics import Fix, Label, Problem, listing, problem
from mdspec.sources import Span
from mdspec.syntax import tree
from mdspec.units import dimension as dims
from mdspec.units.measure import NUMBER, Measure, display_unit


def walk(expression: object) -> Iterator[tree.Expression]:
    """The expression and all that it holds."""
    if isinstance(expression, tree.Expression):
        yield expression
    if isinstance(expression, tuple) and not isinstance(expression, tree.Name | tree.Quantity | tree.String | Span):
        for child in expression:
            yield from walk(child)


def _cause(
    got: Type, wanted: Type, expression: tree.Expression, is_name: Callable[[str], bool]
) -> tuple[str, Fix | None]:
    while isinstance(got, ListOf) and isinstance(wanted, ListOf):
        got, wanted = got.item, wanted.item
    if isinstance(wanted, Text) and wanted.options:
        return f"Choose {listing(wanted.options)}.", None
    if isinstance(wanted, ListOf) and not isinstance(got, ListOf):
        return "A list is written `[a, b]`.", None
    if wanted == FLAG or not isinstance(wanted, Measure):
        return "", None
    if got == ZERO:
        return "Write `0 degC` or `0 K`.", None
    if isinstance(got, Reference) and isinstance(expression, tree.Name):
        return f"Name one of its values, as `{expression.text}.…`. `mdspec doc {bare(got.kinds[0])}` lists them.", None
    if not isinstance(got, Measure):
        return "", None
    if {got.kind, wanted.kind} == {ABSOLUTE, DIFFERENCE}:
        return "Write a temperature in `degC`, and a difference of temperatures in `K`.", None
    quantities = [part for part in walk(expression) if isinstance(part, tree.Quantity)]
    for quantity in quantities:
        for word in filter(is_name, words_of(quantity)):
            spaced = quantity.unit.replace("*", " * ").replace("/", " / ").strip()
            better = f"{quantity.number} {'* ' if spaced.startswith(word) else ''}{spaced}"
            hint = (
                f"In `{quantity.number} {quantity.unit}`, `{word}` was read as a unit. For your `{word}`, write"
                f" `{better}`."
            )
            return hint, Fix(quantity.span, better)
    if dims.over(wanted.dimension, got.dimension) == dims.ACCELERATION:
        for quantity in quantities:
            for mass, force in (("kg", "kgf"), ("lb", "lbf"), ("t", "tf")):
                if mass in words_of(quantity):
                    better = f"{quantity.number} {quantity.unit.replace(mass, force, 1)}"
                    return f"`{mass}` is a mass. For its weight, write `{better}`.", Fix(quantity.span, better)
        return "For the weight of a mass, multiply by `g0`, or write it in `kgf` or `lbf`.", None
    if isinstance(expression, tree.Quantity) and expression.unit == "%":
        return f"Say what it is a share of: `{expression.number} % * …`.", None
    if isinstance(expression, tree.Quantity) and not expression.unit:
        usual = display_unit(wanted._replace(kind=ABSOLUTE) if wanted == Measure(dims.TEMPERATURE) else wanted).text
        return f"No unit is ever assumed. Write it, as in `{expression.number} {usual}`.", None
    if dims.without_angle(got.dimension) == dims.without_angle(wanted.dimension):
        if got.dimension[4] > wanted.dimension[4]:
            return (
                (
                    "An angle is left over. Divide by `rev` to count turns (`pi * d * n / rev`), or by `rad` (`T * n /"
                    " rad`)."
                ),
                None,
            )
        return "An angle is missing. Multiply by `rev` for turns (`f * rev`), or by `rad` (`P * rad / n`).", None
    return "", None


def _code(a: Type, b: Type) -> str:
    return "dimension" if all(isinstance(t, Measure) or t == ZERO for t in (a, b)) else "wrong-type"


def does_not_fit(
    what: str, got: Type, wanted: Type, expression: tree.Expression, is_name: Callable[[str], bool]
) -> Problem:
    hint, fix = _cause(got, wanted, expression, is_name)
    code = _code(got, wanted)
    if code == "dimension" and isinstance(expression, tree.Quantity) and not expression.unit:
        return problem(
            "missing-unit", f"{what} is {describe(wanted)}, and this number has no unit.", expression.span, hint
        )
    return problem(
        code, f"{what} must be {describe(wanted)}, but this is {describe(got)}.", expression.span, hint, fix=fix
    )


def do_not_agree(
    action: str, left: tuple[Type, tree.Expression], right: tuple[Type, tree.Expression], is_name: Callable[[str], bool]
) -> Problem:
    """`action` is a sentence with a `{}` for each side."""
    if left[0] in (NUMBER, ZERO) or (
        isinstance(left[0], Measure) and isinstance(right[0], Measure) and left[0].dimension[4] > right[0].dimension[4]
    ):
        suspects = [(left, right), (right, left)]
    else:
        suspects = [(right, left), (left, right)]
    causes = [_cause(got, wanted, expression, is_name) for (got, expression), (wanted, _) in suspects]
    hint, fix = next((cause for cause in causes if cause[1]), None) or next(
        (cause for cause in causes if cause[0]), ("", None)
    )
    message = action.format(describe(left[0]), describe(right[0]))
    labels = tuple(Label(expression.span, describe(type_)) for type_, expression in (left, right))
    span = (
        left[1].span.to(right[1].span)
        if left[1].span.path == right[1].span.path and left[1].span < right[1].span
        else right[1].span
    )
    return problem(_code(left[0], right[0]), message[0].upper() + message[1:], span, hint, labels, fix)
