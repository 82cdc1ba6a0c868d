"""Values that differ from sample to sample, and how a batch is divided."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdspec.evaluation.stops import Fault, Stop

Array = NDArray[Any]


class Split(Exception):
    """The samples part ways here. Those with the same label stay together."""

    def __init__(self, labels: Array) -> None:
        self.labels = labels


class TooMany(Exception):
    """A kernel is to be called for each sample, and its results for so many would fill the memory."""


class Loop(Exception):
    """Each sample needs a plain run of its own."""


class Each:
    """A kernel's result, or the like, for each sample."""

    def __init__(self, entries: Sequence[Any]) -> None:
        self.entries = entries


class Blend:
    """A place between a table's rows: plain rows, with the weight that each has in every sample."""

    def __init__(self, rows: list[tuple[Any, Any]]) -> None:
        self.rows = rows


def size_of(value: Any) -> int:
    """The number of samples; 0 for a value that is the same in all."""
    kind = type(value)
    if kind is np.ndarray:
        return len(value)
    if kind is list:
        return next(filter(None, map(size_of, value)), 0)
    if kind is Blend:
        return len(value.rows[0][1])
    return len(value.entries) if kind is Each else 0


def decide(flags: Any) -> bool:
    if type(flags) is bool:
        return flags
    count = np.count_nonzero(flags)
    if 0 < count < flags.size:
        raise Split(flags)
    return bool(count)


def agree(labels: Array) -> None:
    if (labels != labels[0]).any():
        raise Split(labels)


def first(value: Any) -> Any:
    """As the batch's first sample has it."""
    if type(value) is list:
        return [first(entry) for entry in value]
    return float(value[0]) if type(value) is np.ndarray else _samples(value, 1)[0]


def _samples(value: Any, size: int) -> Sequence[Any]:
    if not size_of(value):
        return [value] * size
    if type(value) is Blend:
        raise Loop
    if type(value) is list:
        return list(map(list, zip(*(_samples(entry, size) for entry in value), strict=True)))
    entries: Sequence[Any] = value.entries if type(value) is Each else value.tolist()
    return entries


def each_sample(function: Callable[[Sequence[Any]], Any], values: list[Any]) -> Any:
    results = []
    for sample in _samples(values, size_of(values)):
        try:
            results.append(function(sample))
        except Stop as stop:
            results.append(stop.with_traceback(None))
    return _gathered(results)


def _way(value: Any) -> object:
    """What the samples of one batch must share."""
    if type(value) is float or type(value) is dict or isinstance(value, tuple):
        return type(value)
    if isinstance(value, Stop):
        return type(value), value.code if isinstance(value, Fault) else "", value.scope, value.name
    return tuple(map(_way, value)) if type(value) is list else value


def _gathered(results: Sequence[Any]) -> Any:
    ways: dict[object, int] = {}
    labels = [ways.setdefault(_way(result), len(ways)) for result in results]
    if len(ways) > 1:
        raise Split(np.array(labels))
    return _joined(results)


def _joined(results: Sequence[Any]) -> Any:
    one = results[0]
    if isinstance(one, Stop):
        raise one
    if type(one) is float:
        numbers = np.array(results)
        return one if (numbers == one).all() else numbers
    if type(one) is list:
        return [_joined(entries) for entries in zip(*results, strict=True)]
    return Each(results) if type(one) is dict or isinstance(one, tuple) else one
