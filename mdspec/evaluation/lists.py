"""Lists: building them, and the functions on them."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable
from itertools import accumulate, chain, pairwise
from typing import Any

from mdspec.analysis.program import Node
from mdspec.diagnostics import listing, nearest
from mdspec.evaluation.mathematics import ROUNDING, unbounded
from mdspec.evaluation.scope import Formula, Frame, Scope
from mdspec.evaluation.stops import Absent, Fault, absent
from mdspec.units.numbers import close

MAX_ENTRIES = 200_000


def paid(s: Frame, items: list[Any]) -> list[Any]:
    s.run.spend(len(items))
    return items


def _not_too_long(entries: float) -> int:
    if not entries <= MAX_ENTRIES:
        raise Fault("too-large", f"A list may have {MAX_ENTRIES} entries at most")
    return int(entries)


def contains(items: list[Any], value: Any) -> bool:
    return any(close(value, item) for item in items) if type(value) is float else value in items


def _filled(items: list[Any]) -> list[Any]:
    if not items:
        raise absent()
    return items


def _same_length(*lists: list[Any]) -> None:
    if len(set(map(len, lists))) > 1:
        raise Fault(
            "undefined",
            f"Lists of {listing((str(len(items)) for items in lists), 'and', '')} entries are used together",
        )


def _sum(items: list[float]) -> float:
    total = sum(items, 0.0)
    if total - total:
        return unbounded(total, *items)
    total = math.fsum(items)
    return total if items and abs(total) > ROUNDING * max(map(abs, items)) else 0.0


def _product(items: list[float]) -> float:
    result = math.prod(items, start=1.0)
    return unbounded(result, *items) if result - result else result


def _unique(items: list[Any]) -> list[Any]:
    if not items or type(items[0]) is not float:
        return list({tuple(item) if isinstance(item, list) else item: item for item in items}.values())
    groups = sorted(set(items))
    leader = {groups[0]: groups[0]}
    for before, value in pairwise(groups):
        leader[value] = leader[before] if close(value, leader[before]) else value
    first: dict[float, float] = {}
    for item in items:
        first.setdefault(leader[item], item)
    return list(first.values())


def _sort(items: list[Any], keys: list[Any] | None = None) -> list[Any]:
    by = items if keys is None else keys
    _same_length(items, by)
    return [items[index] for index in sorted(range(len(items)), key=by.__getitem__)]


def _at(extreme: Callable[[list[Any]], Any]) -> Callable[..., Any]:
    def at(items: list[Any], keys: list[Any]) -> Any:
        _same_length(items, keys)
        best = extreme(_filled(keys))
        return next(item for item, key in zip(items, keys, strict=True) if contains([best], key))

    return at


def _spaced(low: float, high: float, steps: float) -> list[float]:
    count = max(_not_too_long(steps + 0.5), 1)
    if math.isinf(low) or math.isinf(high):
        raise Fault("undefined", "A list cannot run to infinity")
    return [*(low + (high - low) * index / count for index in range(count)), high]


def _interpolate(x: float, xs: list[float], ys: list[float]) -> float:
    _same_length(xs, ys)
    if len(_filled(xs)) > 1 and xs[0] > xs[-1]:
        xs, ys = xs[::-1], ys[::-1]
    if any(a > b and not close(a, b) for a, b in pairwise(xs)):
        raise Fault("undefined", "The places to interpolate between are not in order")
    index = bisect_left(xs, x)
    for near in (index - 1, index):
        if 0 <= near < len(xs) and close(xs[near], x):
            return ys[near]
    if not 0 < index < len(xs):
        raise Fault("outside-table", "A value is outside the range that it is interpolated in")
    share = (x - xs[index - 1]) / (xs[index] - xs[index - 1])
    return _sum([ys[index - 1] * (1 - share), ys[index] * share])


def _name(scope: Scope) -> str:
    return scope.declared.name


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sum": _sum,
    "product": _product,
    "mean": lambda items: _sum(_filled(items)) / len(items),
    "count": lambda items: float(len(items)),
    "min": lambda items: min(_filled(items)),
    "max": lambda items: max(_filled(items)),
    "any": any,
    "all": all,
    "first": lambda items: _filled(items)[0],
    "last": lambda items: _filled(items)[-1],
    "unique": _unique,
    "reverse": lambda items: items[::-1],
    "cumulative": lambda items: list(accumulate(items, lambda a, b: _sum([a, b]))),
    "sort": _sort,
    "at_max": _at(max),
    "at_min": _at(min),
    "join": lambda *lists: list(chain(*lists)),
    "spaced": _spaced,
    "interpolate": _interpolate,
    "position": lambda part: float((part.place or 0) + 1),
    "name": _name,
    "suggest": lambda word, options: listing(nearest(word, options, 3, 0.0), quote='"'),
}


def _range(node: Node, first: Formula, last: Formula, step: Formula = lambda s: 1.0) -> Formula:
    def entries(s: Frame) -> list[float]:
        low, high, by = first(s), last(s), step(s)
        if not by or math.isinf(by):
            raise Fault("division-by-zero", "A range has no proper step")
        count = _not_too_long(max((high - low) / by + 1 + 1e-9, 0))
        return paid(s, [float(f"{_sum([low, index * by]):.14g}") for index in range(count)])

    return entries


def _list(node: Node, *items: Formula) -> Formula:
    if all(arg.op == "constant" for arg in node.args):
        words = [arg.data for arg in node.args]
        return lambda s: words
    ranges = [arg.op == "range" for arg in node.args]
    if not any(ranges):
        return lambda s: [item(s) for item in items]
    return lambda s: [
        entry for item, many in zip(items, ranges, strict=True) for entry in (item(s) if many else [item(s)])
    ]


def _each(node: Node, source: Formula, term: Formula, test: Formula | None = None, lenient: bool = False) -> Formula:
    """The running variable lives in the frame, under a key that is its own."""
    key = node.data

    def each(s: Frame) -> list[Any]:
        found = []
        for s[key] in paid(s, source(s)):  # noqa: B020
            try:
                if test is None or test(s):
                    found.append(term(s))
            except Absent:
                if not lenient:
                    raise
        return found

    return each


def _zip(node: Node, term: Formula, *sources: Formula) -> Formula:
    keys = node.data

    def entrywise(s: Frame) -> list[Any]:
        lists = [paid(s, source(s)) for source in sources]
        _same_length(*lists)
        found = []
        for entries in zip(*lists, strict=True):
            s.update(zip(keys, entries, strict=True))
            found.append(term(s))
        return found

    return entrywise


def _present(node: Node, *items: Formula) -> Formula:
    from mdspec.evaluation.compiling import compile_node

    def lenient(arg: Node) -> Formula:
        if arg.op == "flatten":
            outer = arg.args[0]
            return _flatten(arg, _each(outer, compile_node(outer.args[0]), lenient(outer.args[1])))
        if arg.op != "each":
            return compile_node(arg)
        source, term, *test = map(compile_node, arg.args)
        return _each(arg, source, term, test[0] if test else None, lenient=True)

    formulas = [lenient(arg) for arg in node.args] if node.data else items

    def present(s: Frame) -> list[Any]:
        found: list[Any] = []
        for formula in formulas:
            try:
                found += formula(s) if node.data else [formula(s)]
            except Absent:
                continue
        return found

    return present


def _flatten(node: Node, lists: Formula) -> Formula:
    return lambda s: list(chain.from_iterable(lists(s)))


def _subscript(node: Node, items: Formula, place: Formula) -> Formula:
    def entry(s: Frame) -> Any:
        entries, index = items(s), place(s)
        if not (0.5 < index < len(entries) + 0.5 and close(index, round(index))):
            raise Fault("undefined", f"A list of {len(entries)} has no entry {index:g}")
        return entries[round(index) - 1]

    return entry


COMPILERS: dict[str, Callable[..., Formula]] = {
    "range": _range,
    "list": _list,
    "each": _each,
    "zip": _zip,
    "present": _present,
    "flatten": _flatten,
    "subscript": _subscript,
}
