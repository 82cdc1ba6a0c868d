"""Turns the columns of a CSV file into what a spec could have written: a table, parts or declarations."""

from __future__ import annotations

from collections.abc import Iterator

from mdspec.diagnostics import problem
from mdspec.loading.spreadsheet import Cell, Column
from mdspec.sources import Span
from mdspec.syntax import tree
from mdspec.units.measure import display_unit, named, quantity_kinds

_FLAGS = {"yes": "yes", "no": "no", "true": "yes", "false": "no"}


def _is_flags(column: Column) -> bool:
    return all(cell.text.lower() in _FLAGS for cell in column.cells if cell.text)


def table_rows(columns: list[Column]) -> tuple[tuple[tree.String, ...], ...]:
    def written(column: Column) -> list[tree.String]:
        heading = f"{column.mode} {column.name}".strip() + f" [{column.unit}]" * bool(column.unit)
        flags, words = _is_flags(column), all(cell.text.isidentifier() for cell in column.cells if cell.text)
        cells = [tree.String(heading, column.span)]
        for cell in column.cells:
            if cell.number or not cell.text:
                text = f"{cell.number} {cell.unit}".strip()
            else:
                text = _FLAGS[cell.text.lower()] if flags else cell.text if words else f'"{cell.text}"'
            cells.append(tree.String(text + cell.mark, cell.span))
        return cells

    return tuple(zip(*map(written, columns), strict=True))


def _value(column: Column, cell: Cell) -> tree.Expression:
    value: tree.Expression
    if cell.number:
        unit = display_unit(named(column.unit)).text if column.unit in quantity_kinds() else column.unit
        value = tree.Quantity(cell.number, cell.unit or unit, cell.span)
    elif cell.text.isidentifier():
        value = tree.Name(_FLAGS.get(cell.text.lower(), cell.text), cell.span)
    else:
        value = tree.String(cell.text, cell.span)
    return tree.Operation(cell.mark, (value,), cell.span) if cell.mark else value


def _records(columns: list[Column]) -> Iterator[tuple[tree.Name | None, str, tree.Block]]:
    """Each row's name, title and fields. An empty cell is a field that is not given."""
    for cells in zip(*(column.cells for column in columns), strict=True):
        name, title, fields = None, "", []
        for column, cell in zip(columns, cells, strict=True):
            if not cell.text:
                continue
            if column.name == "title":
                title = cell.text
            elif column.name != "name":
                word = f"{column.mode} {column.name}".strip().replace(" ", "_")
                fields.append(tree.Field((tree.Name(word, column.span),), _value(column, cell), cell.span))
            elif cell.text.isidentifier():
                name = tree.Name(cell.text, cell.span)
            else:
                hint = "A name has letters, digits and `_`, and starts with a letter. Other text goes under `title`."
                raise problem("csv", f"`{cell.text[:60]}` cannot be a name.", cell.span, hint)
        yield name, title, tree.Block(tuple(fields), cells[0].span.to(cells[-1].span))


def parts(field: tree.Field, columns: list[Column]) -> list[tree.Field]:
    """Of `duty from "spectrum.csv"`. Each part's place is its row."""
    *owner, word = field.path
    return [
        tree.Field((*owner, word._replace(span=block.span)), block, field.span, None, name, title, drawn=True)
        for name, title, block in _records(columns)
    ]


def declarations(kind: tree.Name, columns: list[Column]) -> list[tree.Declaration]:
    """Of `material from "steels.csv"`."""
    if not any(column.name == "name" for column in columns):
        header: Span = columns[0].span.to(columns[-1].span)
        raise problem("csv", f"Each `{kind.text}` needs its name, in a column `name`.", header)
    found = []
    for name, title, block in _records(columns):
        if name is None:
            raise problem("csv", "This row has no `name`.", block.span)
        found.append(tree.Declaration(kind, name, title, block, block.span))
    return found
