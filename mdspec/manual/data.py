"""The pages of tables, series, functions and datasheets."""

from __future__ import annotations

from mdspec.analysis.program import Constant, Function, Kernel
from mdspec.analysis.types import LIBRARY, bare
from mdspec.manual.blocks import SIGNS, Block, Entry, Grid, Heading, Link, Paragraph, meaning
from mdspec.manual.formulas import code, signs_in, type_words
from mdspec.manual.shelf import DATA, Shelf
from mdspec.results.record import Value
from mdspec.syntax import rules
from mdspec.units.numbers import show


def data_link(shelf: Shelf, key: str) -> Link:
    page = f"data/{shelf.family(key, False)}.md" if shelf.keyword(key) in DATA else "materials.md"
    target = f"{page}#{bare(key).lower()}" if key.startswith(LIBRARY) and bare(key)[0] != "_" else ""
    return Link(bare(key), getattr(shelf.names.statement(key), "title", ""), target)


def data_page(shelf: Shelf, key: str, level: int = 1) -> list[Block]:
    syntax, definition = shelf.names.statement(key), shelf.names.definition(key)
    title, source = getattr(syntax, "title", ""), getattr(syntax, "source", "")
    what = shelf.keyword(key).capitalize()
    blocks: list[Block] = [Heading(level, f"`{bare(key)}`"), Paragraph(f"{what}: {title}." if title else f"{what}.")]
    if isinstance(syntax, rules.Table):
        header, *rows = ([cell.text for cell in row] for row in syntax.rows)
        blocks.append(Grid(header, [["" if cell == "." else cell.replace('"', "") for cell in row] for row in rows]))
        blocks += [Paragraph(f"The cells are in `{syntax.shown.text}`.")] if syntax.shown else []
    elif isinstance(syntax, rules.Series) and isinstance(definition, Constant):
        blocks.append(_formula(shelf.text(syntax.value.span), signs_in(definition.given.node)))
    elif isinstance(syntax, rules.Function) and isinstance(definition, Function):
        head = f"{bare(key)}({', '.join(name for name, _ in definition.parameters)})"
        blocks.append(_formula(f"{head} = {shelf.text(syntax.value.span)}", signs_in(definition.body)))
        blocks += [Entry(f"`{name}`", type_words(type_)) for name, type_ in definition.parameters]
    elif isinstance(syntax, rules.Element) and isinstance(definition, Kernel):
        remarks = [rule for rule in syntax.rules if isinstance(rule, rules.Remark)]
        source = "; ".join(remark.text for remark in remarks if remark.role == "source")
        blocks += [Paragraph(" ".join(remark.text.split())) for remark in remarks if remark.role == "about"]
        for member in (*definition.inputs, *definition.outputs.values()):
            text = f"{member.description.rstrip('.')} ({type_words(member.type)})".strip()
            blocks.append(Entry(f"{member.role.capitalize()} `{member.name}`", text))
    else:
        blocks.append(Grid(["Property", "Value", "Origin"], [_row(value) for value in shelf.calculated(key).values]))
    return blocks + ([Paragraph(f"Source: {source.rstrip('.')}.")] if source else [])


def _formula(text: str, signs: list[str]) -> Paragraph:
    return Paragraph(code(text) + (f" ({'; '.join(map(meaning, signs))})" if signs else ""))


def _row(value: Value) -> list[str]:
    signs = "".join(dict.fromkeys(SIGNS[mark.kind] for mark in value.marks if mark.kind in SIGNS))
    origin = {"default": "assumed", "computed": "derived"}.get(value.origin, value.origin)
    reasons = dict.fromkeys(mark.text for mark in value.marks if mark.text)
    name = value.path.partition(".")[2]
    return [f"`{name}`", show(value.value, value.measure) + signs, "; ".join([origin, *reasons])]
