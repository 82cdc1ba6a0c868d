"""Looks rows up in tables: exactly, in bands, and between neighbours."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from typing import Any, NamedTuple

from mdspec.analysis.program import Column, Node, Table
from mdspec.analysis.types import Text, measure_of, option_for
from mdspec.diagnostics import listing, nearest
from mdspec.evaluation.scope import Formula, Frame
from mdspec.evaluation.stops import Fault, absent
from mdspec.results.record import Mark
from mdspec.units.numbers import close, show, show_pair

Shares = tuple[tuple[int, float], ...]


class Row(NamedTuple):
    table: Table
    shares: Shares
    """Rows with their weights: more than one only between the rows of a `linear` key."""


class _Level(NamedTuple):
    """The rows that agree in the earlier keys, by the next one."""

    keys: list[Any]
    below: dict[Any, Any]


class _Miss(Exception):
    def __init__(self, column: Column, value: Any, keys: list[Any]) -> None:
        self.column, self.value, self.keys = column, value, keys


class _Index:
    def __init__(self, table: Table) -> None:
        self.columns = table.keys
        self.rows = [Row(table, ((index, 1.0),)) for index in range(len(table.rows))]
        self.conformed: dict[str, Table] = {}
        self._places = [place for place, column in enumerate(table.columns) if column.mode]
        self._table = table
        self.top = self._level(list(range(len(table.rows))), 0)

    def _level(self, rows: list[int], depth: int) -> _Level | int:
        if depth == len(self._places):
            return rows[0]
        groups: dict[Any, list[int]] = {}
        for row in rows:
            groups.setdefault(self._table.rows[row][self._places[depth]], []).append(row)
        return _Level(sorted(groups), {key: self._level(group, depth + 1) for key, group in groups.items()})

    def find(self, level: _Level | int, values: list[Any], depth: int = 0) -> Shares:
        if isinstance(level, int):
            return ((level, 1.0),)
        column, value = self.columns[depth], values[depth]
        picked = _pick(column.mode, level, value)
        if not picked:
            raise _Miss(column, value, level.keys)
        if len(picked) == 1:
            return self.find(level.below[picked[0][0]], values, depth + 1)
        return tuple(
            (row, weight * share)
            for key, weight in picked
            for row, share in self.find(level.below[key], values, depth + 1)
        )


def _pick(mode: str, level: _Level, value: Any) -> list[tuple[Any, float]]:
    keys = level.keys
    if type(value) is not float:
        if value not in level.below and isinstance(value, str):
            value = option_for(value, tuple(keys))
        return [(value, 1.0)] if value in level.below else []
    index = bisect_left(keys, value)
    index -= index > 0 and close(keys[index - 1], value)
    equal = index < len(keys) and close(keys[index], value)
    if mode == "linear" and not equal:
        if not 0 < index < len(keys):
            return []
        share = (value - keys[index - 1]) / (keys[index] - keys[index - 1])
        return [(keys[index - 1], 1 - share), (keys[index], share)]
    index += {"below": equal and value < float("inf"), "from": equal - 1}.get(mode, 0)
    return [(keys[index], 1.0)] if 0 <= index < len(keys) and (equal or mode != "exact") else []


def _index(table: Table) -> _Index:
    if table.compiled is None:
        table.compiled = _Index(table)
    index: _Index = table.compiled
    return index


def _outside(table: Table, miss: _Miss, system: str) -> Fault:
    measure, name = measure_of(miss.column.type), miss.column.name.replace("_", " ")
    text = show(miss.value, measure, system)
    if miss.column.mode == "exact":
        near = (
            nearest(miss.value, miss.keys, 3, 0.0)
            if isinstance(miss.value, str)
            else sorted(sorted(miss.keys, key=lambda key: abs(key - miss.value))[:2])
        )
        hint = f"The nearest are {listing((show(key, measure, system) for key in near), 'and')}."
        return Fault("outside-table", f'The table "{table.title}" has no {name} `{text}`', hint)
    assert measure
    end = miss.keys[0] if miss.value < miss.keys[0] else miss.keys[-1]
    text, limit = show_pair(miss.value, end, measure, system)
    return Fault(
        "outside-table",
        f'The table "{table.title}" {"starts" if miss.value < miss.keys[0] else "ends"} at a {name} of {limit}, and'
        f" this is {text}",
    )


def _lookup(node: Node, table: Formula, *keys: Formula) -> Formula:
    def lookup(s: Frame) -> Row:
        found: Table = table(s)
        index = _index(found)
        try:
            return Row(found, index.find(index.top, [key(s) for key in keys]))
        except _Miss as miss:
            raise _outside(found, miss, s.run.system) from None

    return lookup


def _listed(node: Node, _: Formula) -> Formula:
    from mdspec.evaluation.compiling import compile_node

    table, *keys = map(compile_node, node.args[0].args)

    def listed(s: Frame) -> bool:
        index = _index(table(s))
        try:
            return bool(index.find(index.top, [key(s) for key in keys]))
        except _Miss:
            return False

    return listed


def _cell(node: Node, row: Formula) -> Formula:
    column = node.data

    def cell(s: Frame) -> Any:
        table, shares = row(s)
        value = table.rows[shares[0][0]][column]
        if len(shares) > 1:
            values = [table.rows[index][column] for index, _ in shares]
            if None in values:
                value = None
            elif len(set(values)) > 1:
                if type(value) is not float or sum(values) - sum(values):
                    raise Fault(
                        "outside-table", f'`{table.columns[column].name}` of "{table.title}" cannot be interpolated'
                    )
                value = sum(cell * share for cell, (_, share) in zip(values, shares, strict=True))
        if value is None:
            empty = absent()
            empty.column = table.columns[column].name
            raise empty
        if table.marks and s.run.stack:
            for index, _ in shares:
                if (index, column) in table.marks:
                    s.run.stack[-1][0].mark(s.run.stack[-1][1], Mark(table.marks[index, column]))
        return value

    return cell


def _conform(node: Node, table: Formula) -> Formula:
    key, places = node.data

    def conformed(s: Frame) -> Table:
        own: Table = table(s)
        known = _index(own).conformed
        if key not in known:
            model: Table = s.run.definition(key)
            made = known[key] = Table(key, own.title, own.source, own.span)
            cells = [
                [None] * len(own.rows) if place is None
                else own.spelled[place] if isinstance(column.type, Text) and place in own.spelled
                else [row[place] for row in own.rows]
                for place, column in zip(places, model.columns, strict=True)
            ]  # fmt: skip
            made.columns, made.grid, made.rows = model.columns, model.grid, tuple(zip(*cells, strict=True))
            made.marks = {
                (row, places.index(place)): mark for (row, place), mark in own.marks.items() if place in places
            }
        return known[key]

    return conformed


COMPILERS: dict[str, Callable[..., Formula]] = {
    "lookup": _lookup,
    "listed": _listed,
    "cell": _cell,
    "conform": _conform,
    "rows": lambda node, table: lambda s: _index(table(s)).rows,
}
