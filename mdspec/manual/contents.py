"""The lists of what there is, and the page for a name."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from mdspec.analysis.types import bare
from mdspec.manual.blocks import Block, Heading, Link, Links, Paragraph, legend
from mdspec.manual.data import data_link, data_page
from mdspec.manual.kinds import kind_link, kind_page, member_page
from mdspec.manual.shelf import DATA, Shelf

LISTS: dict[str, Callable[[Shelf], list[str]]] = {
    "materials": Shelf.datasheets,
    "tables": lambda shelf: shelf.data("table"),
    "series": lambda shelf: shelf.data("series"),
    "functions": lambda shelf: shelf.data("function", "kernel"),
}


def by_family(shelf: Shelf, keys: Iterable[str], is_kind: bool) -> dict[str, list[str]]:
    families: dict[str, list[str]] = {}
    for key in sorted(keys, key=lambda key: (shelf.family(key, is_kind), bare(key).lower())):
        families.setdefault(shelf.family(key, is_kind), []).append(key)
    return families


def _listed(shelf: Shelf, keys: Iterable[str], is_kind: bool) -> list[Block]:
    link: Callable[[Shelf, str], Link] = kind_link if is_kind else data_link
    blocks: list[Block] = []
    for family, members in by_family(shelf, keys, is_kind).items():
        blocks += [Heading(2, family.capitalize()), Links([link(shelf, key) for key in members])]
    return blocks


def kind_list(shelf: Shelf) -> list[Block]:
    return _listed(shelf, shelf.kinds(), True) or [Paragraph("This project defines no kind of element.")]


def page_for(shelf: Shelf, name: str) -> list[Block] | None:
    """Of a kind, a list, or a table, series, function or datasheet: in that order, and in any letter case."""
    if key := shelf.names.kind_key(name):
        return kind_page(shelf, key)
    first, *path = name.split(".")
    if path and (key := shelf.names.kind_key(first)):
        return member_page(shelf, key, [word.lower() for word in path])
    if keys := LISTS.get(name.lower()):
        return _listed(shelf, keys(shelf), False) or [Paragraph(f"This project defines no {name.lower()}.")]
    found = {bare(key): key for key in _data(shelf)}
    if key := found.get(name) or {word.lower(): key for word, key in found.items()}.get(name.lower()):
        blocks = data_page(shelf, key)
        return blocks + legend(blocks)
    whole = Shelf()
    return _listed(whole, [key for key in whole.kinds() if whole.family(key, True) == name.lower()], True) or None


def _data(shelf: Shelf) -> list[str]:
    return [key for own in (Shelf(), shelf) for key in (*own.data(*DATA), *own.datasheets())]


def page_names(shelf: Shelf) -> list[str]:
    return [*shelf.names.kind_names(), *LISTS, *map(bare, _data(shelf))]
