"""The outline of a file, and the colours that only the analysis can tell."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from lsprotocol import types
from lsprotocol.types import DocumentSymbol, SymbolKind

from mdspec.analysis.namespace import Named, keyword_of
from mdspec.lsp.meanings import Meanings, flattened
from mdspec.lsp.occurrences import occurrences
from mdspec.lsp.places import Places
from mdspec.lsp.sheet import Sheet
from mdspec.sources import Span
from mdspec.syntax import rules, tree

_SYMBOLS = {
    "let": SymbolKind.Variable,
    "element": SymbolKind.Class,
    "common": SymbolKind.Interface,
    "function": SymbolKind.Function,
    "kernel": SymbolKind.Function,
    "series": SymbolKind.Array,
    "table": SymbolKind.Array,
    "require": SymbolKind.Boolean,
    "check": SymbolKind.Boolean,
    "case": SymbolKind.Event,
    "chapter": SymbolKind.Namespace,
    **dict.fromkeys(("input", "derive", "size", "step", "output"), SymbolKind.Field),
}
_TOKENS = {
    "kind": "type",
    "declaration": "variable",
    "part": "variable",
    "let": "variable",
    "requirement": "variable",
    "case": "variable",
    "function": "function",
    "table": "function",
    "member": "property",
    "column": "property",
    "check": "property",
    "symbol": "parameter",
    "local": "parameter",
    "choice": "enumMember",
}
LEGEND = types.SemanticTokensLegend(list(dict.fromkeys(_TOKENS.values())), ["declaration", "defaultLibrary"])


class _Outline:
    def __init__(self, sheet: Sheet, places: Places) -> None:
        self.range = partial(places.range, sheet.source)

    def symbol(
        self, keyword: str, name: tree.Name, title: str, span: Span, children: Iterable[DocumentSymbol] = ()
    ) -> DocumentSymbol:
        return DocumentSymbol(
            name=name.text.strip() or keyword,
            kind=_SYMBOLS.get(keyword, SymbolKind.Object),
            range=self.range(span._replace(end=max(span.end, name.span.end))),
            selection_range=self.range(name.span),
            detail=f"{keyword} {title}".strip(),
            children=list(children),
        )

    def parts(self, block: tree.Block) -> Iterator[DocumentSymbol]:
        for field in block.fields:
            if isinstance(field.value, tree.Block):
                word = field.path[0]
                yield self.symbol(word.text, field.label or word, field.title, field.span, self.parts(field.value))

    def members(self, body: Iterable[rules.Rule]) -> Iterator[DocumentSymbol]:
        for rule in flattened(body):
            if isinstance(rule, rules.Member | rules.Check):
                yield self.symbol(getattr(rule, "role", "check"), rule.name, rule.description, rule.span)
            elif isinstance(rule, rules.Part):
                yield self.symbol("part", rule.name, rule.title, rule.span, self.members(rule.rules))

    def statement(self, statement: tree.Statement) -> DocumentSymbol | None:
        name = getattr(statement, "name", None)
        if not isinstance(name, tree.Name):
            return None
        keyword = keyword_of(statement) if isinstance(statement, Named) else type(statement).__name__.lower()
        children = self.parts(statement.block) if isinstance(statement, tree.Declaration) else ()
        members = self.members(statement.rules) if isinstance(statement, rules.Element) else ()
        return self.symbol(keyword, name, getattr(statement, "title", ""), statement.span, (*children, *members))


def outline(sheet: Sheet, places: Places) -> list[DocumentSymbol]:
    """A chapter holds the statements up to the next one."""
    writer = _Outline(sheet, places)
    top: list[DocumentSymbol] = []
    chapter = None
    for statement in sheet.statements:
        if isinstance(statement, tree.Prose) and statement.kind == "chapter":
            chapter = writer.symbol("chapter", tree.Name(statement.text, statement.span), "", statement.span)
            top.append(chapter)
        elif symbol := writer.statement(statement):
            if chapter:
                chapter.children = [*(chapter.children or ()), symbol]
                chapter.range = types.Range(chapter.range.start, symbol.range.end)
            else:
                top.append(symbol)
    return top


def semantic_tokens(sheet: Sheet, places: Places) -> list[int]:
    """Only names: the editor's own grammar colours the rest."""
    data: list[int] = []
    last = types.Position(0, 0)
    for span, meaning in occurrences(Meanings(sheet), sheet.statements):
        if token := _TOKENS.get(meaning.category):
            at, home = places.position(sheet.source, span.start), meaning.home
            modifiers = (home == span) | (bool(home and home.in_library and meaning.category != "member") << 1)
            column = at.character - last.character if at.line == last.line else at.character
            width = places.width(sheet.text(span))
            data += (at.line - last.line, column, width, LEGEND.token_types.index(token), modifiers)
            last = at
    return data
