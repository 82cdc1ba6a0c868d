"""The columns of a CSV file: their names and units, and their numbers as a spec would write them."""

from __future__ import annotations

import re
from typing import NamedTuple

from mdspec.diagnostics import Label, problem
from mdspec.loading.cells import Sheet
from mdspec.sources import Span
from mdspec.syntax.tree import String
from mdspec.units.measure import quantity_kinds
from mdspec.units.reading import UnitError, other_readings, unit

_HEADING = re.compile(r"(?:(exact|up to|below|from|linear) (?=\w))?(.*?) ?(?:\[ ?([^\[\]]*?) ?\]|\((.+)\))?", re.I)
_NUMBER = re.compile(
    r"([-+]?) ?((?:\d+ )?\d+/\d+|(?:\d(?:[\d.,_]|[ '’](?=\d{3}))*|[.,]\d+)(?:[eE][-+]?\d+)?) ?(.*)", re.A
)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
"""1.234 and 1,234: a decimal mark in one locale, and a thousands separator in another."""
_LONGEST_NUMBER = 100


class Cell(NamedTuple):
    text: str
    """Without its mark. Empty if the cell is."""
    span: Span
    number: str = ""
    """With a decimal point and no separators, if the column holds numbers."""
    unit: str = ""
    """The cell's own."""
    mark: str = ""


class Column(NamedTuple):
    name: str
    mode: str
    """The word that makes it a key."""
    unit: str
    span: Span
    cells: list[Cell]


def is_unit(text: str) -> bool:
    try:
        unit(text)
    except UnitError:
        return bool(other_readings(text))
    return True


def read_columns(sheet: Sheet) -> list[Column]:
    columns = [_column(heading, [row[i] for row in sheet.rows]) for i, heading in enumerate(sheet.header)]
    first: dict[str, Column] = {}
    for column in columns:
        if first.setdefault(column.name, column) is not column:
            labels = (Label(first[column.name].span, "first here"),)
            raise problem("duplicate", f"There are two columns `{column.name}`.", column.span, labels=labels)
    # Only measurements vouch for other columns: a code such as 1.4301 says nothing of the decimal mark.
    shown = {mark for column in columns if column.unit for mark in _decimal_marks(column)}
    return [_with_plain_numbers(column, shown | _decimal_marks(column), sheet.separator) for column in columns]


def _column(heading: String, cells: list[String]) -> Column:
    match = _HEADING.fullmatch(heading.text[:200])
    assert match
    mode, name, typed = (match[1] or "").lower(), match[2], match[3] or ""
    if match[4]:
        name, typed = (name, match[4].strip()) if is_unit(match[4].strip()) else (f"{name} {match[4]}", "")
    typed = "" if typed in ("-", "–", "1") else typed
    if typed and typed not in quantity_kinds() and not is_unit(typed):
        hint = "docs/units.md lists the units. Start the heading with `#` if the column is not to be read."
        raise problem("unknown-unit", f"`{typed}` is not a unit.", heading.span, hint)
    # Words lose their capitals, but symbols keep them: `d` and `D` differ.
    name = re.sub(r"[^\W\d_]{3,}", lambda word: word[0].lower(), "_".join(re.findall(r"\w+", name)))
    if not name.isidentifier():
        hint = "Write a name with its unit: `torque [N*m]`."
        raise problem("csv", f"`{heading.text[:60]}` is not a column's heading.", heading.span, hint)
    found = [_cell(cell) for cell in cells]
    filled = [cell for cell in found if cell.text]
    if typed:
        for cell in filled:
            if not cell.number:
                message = f"`{cell.text[:60]}` is not a number, as the column `{name}` needs."
                raise problem("csv", message, cell.span, "Leave the cell empty if there is no value.")
    elif not all(cell.number for cell in filled) or len({bool(cell.unit) for cell in filled if cell.text != "0"}) > 1:
        # Such as 6205, 6205 N and 6205-2RS.
        found = [cell._replace(number="", unit="") for cell in found]
    return Column(name, mode, typed, heading.span, found)


def _cell(cell: String) -> Cell:
    text = cell.text.rstrip("†‡ ")
    mark = cell.text[len(text) :][-1:]
    match = (
        _NUMBER.fullmatch("-" + text[1:] if text.startswith(("−", "–")) else text)
        if len(text) < _LONGEST_NUMBER
        else None
    )
    if match and (not match[3] or (not match[3][0].isdigit() and is_unit(match[3]))):
        return Cell(text, cell.span, match[1].strip("+") + match[2], match[3], mark)
    return Cell("" if text == "." else text, cell.span, mark=mark)


def _digits(cell: Cell) -> str:
    return cell.number.lstrip("-").lower().partition("e")[0]


def _decimal_mark(cell: Cell) -> str:
    """The one that this number shows by itself, if it does."""
    digits = _digits(cell)
    marks = [letter for letter in digits if letter in ".,"]
    if not marks or (_EITHER.fullmatch(digits) and "e" not in cell.number.lower()):
        return ""
    last: str = marks[-1]
    return last if marks.count(last) == 1 else ".,".replace(last, "")


def _decimal_marks(column: Column) -> set[str]:
    return {_decimal_mark(cell) for cell in column.cells if cell.number} - {""}


def _with_plain_numbers(column: Column, shown: set[str], separator: str) -> Column:
    """`shown` holds the decimal marks that the file's unambiguous numbers have."""
    cells = []
    for cell in column.cells:
        if cell.number and "/" not in cell.number and not cell.number.isdigit():
            digits, mark = _digits(cell), _decimal_mark(cell)
            if not mark and _EITHER.fullmatch(digits):
                mark = _settled(cell, shown, separator)
            if mark == "." and digits.replace(".", "", 1).isdigit():
                cells.append(cell)
                continue
            whole, _, fraction = digits.partition(mark) if mark else (digits, "", "")
            if not re.fullmatch(r"\d*|\d{1,3}(?:(\D)\d{2,3}(?=\1))*\D\d{3}", whole) or not (fraction or "0").isdigit():
                if column.unit:
                    raise problem("csv", f"`{cell.text}` is not a number.", cell.span)
                # Such as a date, or a part number.
                return column._replace(cells=[other._replace(number="", unit="") for other in column.cells])
            plain = re.sub(r"\D", "", whole) + f".{fraction}" * bool(fraction)
            cell = cell._replace(number=cell.number.replace(digits, plain, 1))
        cells.append(cell)
    return column._replace(cells=cells)


def _settled(cell: Cell, shown: set[str], separator: str) -> str:
    """The decimal mark of 1.234 or 1,234."""
    digits = _digits(cell)
    if len(shown) == 1:
        return next(iter(shown))
    if not shown and separator == "," and "." in digits:
        return "."
    whole, fraction = re.split("[.,]", digits)
    cause = (
        "the file has both decimal points and decimal commas" if shown else "no other number in the file tells which"
    )
    raise problem(
        "ambiguous-number",
        f"`{digits}` may be {whole}{fraction}, or have three decimals; {cause}.",
        cell.span,
        f"Write `{whole}{fraction}` or `{digits}0`.",
    )
