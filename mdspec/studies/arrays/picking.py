"""The array forms of look-ups and of picks from lists.

Each divides the batch until all its samples lie between the same two keys, and leaves the rest to the plain form.
Each gives `NotImplemented` where it cannot help.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import product
from typing import Any

import numpy as np

from mdspec.studies.arrays.batches import Array, Blend, agree, decide, first, size_of
from mdspec.studies.arrays.mathematics import close

Plain = Callable[[Sequence[Any]], Any]
"""The operation on the values of one sample."""


def _between_keys(x: Array, keys: Iterable[float]) -> bool:
    """False if the samples all lie on a key."""
    ordered = np.array([-np.inf, *sorted(set(keys)), np.inf])
    above = np.clip(np.searchsorted(ordered, x), 1, len(ordered) - 1)
    labels = 2 * above + close(x, ordered[above]) - close(x, ordered[above - 1])
    agree(labels)
    return bool(labels[0] % 2 == 0)


def _ends(x: Array) -> list[tuple[float, Any]]:
    """The least and the greatest sample, with the weight that each has in every sample."""
    low, high = float(x.min()), float(x.max())
    share = (x - low) / (high - low) if high > low else np.zeros_like(x)
    return [(low, 1 - share), (high, share)]


def lookup(plain: Plain, table: Any, *keys: Any) -> Any:
    places = [place for place, column in enumerate(table.columns) if column.mode]
    choices, blended = [], False
    for place, key in zip(places, keys, strict=True):
        inside = size_of(key) and _between_keys(key, (row[place] for row in table.rows))
        linear = bool(inside) and table.columns[place].mode == "linear"
        choices.append(_ends(key) if linear else [(first(key), 1.0)])
        blended |= linear
    rows = [
        (plain([table, *(key for key, _ in corner)]), reduce(np.multiply, (weight for _, weight in corner)))
        for corner in product(*choices)
    ]
    return Blend(rows) if blended else rows[0][0]


def _weighted(values: list[tuple[Any, Any]]) -> Any:
    if all(value == values[0][0] for value, _ in values):
        return values[0][0]
    return sum(value * weight for value, weight in values)


def cell(plain: Plain, row: Any) -> Any:
    return _weighted([(plain([one]), weight) for one, weight in row.rows]) if type(row) is Blend else NotImplemented


def interpolate(plain: Plain, x: Any, xs: list[Any], ys: list[Any]) -> Any:
    if size_of([xs, ys]):
        return NotImplemented
    if not _between_keys(x, xs):
        return plain([first(x), xs, ys])
    return _weighted([(plain([end, xs, ys]), weight) for end, weight in _ends(x)])


def by_band(plain: Plain, x: Any, entries: list[Any]) -> Any:
    """For what is the same all the way between two entries of a list."""
    if size_of(entries) or type(x) is not np.ndarray:
        return NotImplemented
    _between_keys(x, entries)
    return plain([first(x), entries])


def at_extreme(extreme: Any) -> Callable[[Plain, list[Any], list[Any]], Any]:
    def at(plain: Plain, items: list[Any], keys: list[Any]) -> Any:
        if len(items) != len(keys):
            return NotImplemented
        if not size_of(keys):
            return plain([items, keys])
        best = reduce(extreme, keys)
        return next(item for item, key in zip(items, keys, strict=True) if decide(close(best, key)))

    return at


def subscript(plain: Plain, items: list[Any], place: Any) -> Any:
    return NotImplemented if size_of(place) else plain([items, place])


def rearranged(plain: Plain, *lists: Any) -> Any:
    """For what never looks at a list's entries."""
    return plain(lists)
