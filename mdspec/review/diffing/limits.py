"""Whether a test was loosened or tightened, told from the limits in its working."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from mdspec.report.notation.calculator import reading
from mdspec.report.notation.equations import leaves
from mdspec.results.working import Constant, Formula, Operation, Symbol
from mdspec.review.diffing import outlines
from mdspec.review.diffing.side import Side
from mdspec.review.sameness import same
from mdspec.syntax import tree
from mdspec.units.numbers import TOLERANCE


class Bound(NamedTuple):
    """`subject <= limit`; for a lower bound, with the limit's sign turned."""

    limit: float
    inclusive: bool


def alike(a: object, b: object) -> bool:
    return same(outlines.of_syntax(a), outlines.of_syntax(b), relative=TOLERANCE)


def moved(old: Side, new: Side, path: str, a: tree.Expression, b: tree.Expression) -> str | None:
    """`loosened` or `tightened` where that is certain; else `changed`; None if it asks the same."""
    unedited = alike(a, b)
    directions: set[str] = set()
    for case in (case for case in new.cases if case in old.cases):
        before, after = _bounds(old, case, path), _bounds(new, case, path)
        if before is None or after is None:
            return None if unedited else "changed"
        for key in before.keys() & after.keys() if unedited else before.keys() | after.keys():
            x, y = before.get(key), after.get(key)
            if x is None or y is None:
                directions.add("tightened" if x is None else "loosened")
            elif not same(x.limit, y.limit, relative=TOLERANCE):
                directions.add("loosened" if y.limit > x.limit else "tightened")
            elif x.inclusive != y.inclusive:
                directions.add("loosened" if y.inclusive else "tightened")
    if not unedited and not (_is_conjunction(a) and _is_conjunction(b)):
        return "changed"
    return overall(directions)


def _is_conjunction(test: tree.Expression) -> bool:
    """The working holds only the branches that were taken, so it tells the whole of no other test."""
    if isinstance(test, tree.Operation) and test.operator == "and":
        return all(map(_is_conjunction, test.operands))
    return isinstance(test, tree.Compare) and not {"if", "otherwise"} & {*map(str, outlines.of_syntax(test))}


def _bounds(side: Side, case: str | None, path: str) -> dict[str, Bound] | None:
    """A test's limits, by what they bound and from which side. What is no such bound counts by its form."""
    step = side.step(case, path, True)
    if step is None or step.formula is None:
        return None
    bounds: dict[str, Bound] = {}
    waiting = [step.formula]
    while waiting:
        test = waiting.pop()
        if isinstance(test, Operation) and test.operator == "and":
            waiting += test.operands
            continue
        key, bound = _form(test), Bound(0.0, True)
        if isinstance(test, Operation) and test.operator in ("<", "<=", ">", ">="):
            low, high = test.operands if "<" in test.operator else test.operands[::-1]
            upper = (_fixity(side, case, high), "<" in test.operator) > (_fixity(side, case, low), ">" in test.operator)
            subject, limit = (low, high) if upper else (high, low)
            key, bound = f"{_form(low)} < {_form(high)}", Bound(0.0, "=" in test.operator)
            if _fixity(side, case, limit) and isinstance(value := reading(limit), float):
                key, bound = f"{_form(subject)} {upper}", bound._replace(limit=value if upper else -value)
        bounds[key] = min(bound, bounds.get(key, bound))
    return bounds


def _fixity(side: Side, case: str | None, formula: Formula) -> int:
    """2 for plain numbers, 1 if it rests on `let`s alone, 0 if it reads the design."""
    found = list(leaves(formula))
    if all(isinstance(leaf, Constant) for leaf in found):
        return 2
    paths = [leaf.path for leaf in found if isinstance(leaf, Symbol)]
    for path in paths:
        step = side.step(case, path) if path and "." not in path else None
        if step is None:
            return 0
        paths += [read for read in step.reads if read not in paths]
    return 1


def _form(formula: object) -> str:
    if isinstance(formula, Symbol):
        return formula.path or formula.symbol
    if isinstance(formula, Constant):
        return f"{formula.value:.9g}"
    if isinstance(formula, tuple):
        named = getattr(formula, "_fields", None) or [""] * len(formula)
        parts = (part for name, part in zip(named, formula, strict=True) if name not in ("value", "rows", "measure"))
        return f"({' '.join(map(_form, parts))})"
    return str(formula)


def overall(directions: Iterable[str | None]) -> str | None:
    found = set(directions)
    return "changed" if len(found) > 1 else next(iter(found), None)
