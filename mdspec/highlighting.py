"""The Pygments lexer. A word is a keyword only where the parser takes it for one, so `series metric` is a field."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, ClassVar

from pygments.lexer import RegexLexer, bygroups, include
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, Whitespace

_groups: Callable[..., Any] = bygroups

STATEMENTS = (
    "let", "require", "case", "waive", "expect", "use", "project", "chapter", "note", "picture",
    "element", "common", "table", "series", "function", "kernel",
)  # fmt: skip
RULES = (
    "input", "derive", "size", "let", "step", "output", "check", "valid", "warn", "note", "give", "source", "about",
    "example", "datasheet", "when", "part", "parts", "each", "include", "inner", "expose", "figure",
)  # fmt: skip
JOINERS = (
    "if", "then", "else", "otherwise", "and", "or", "not", "for", "in", "where", "when", "from", "to", "by",
    "within", "except", "as", "monotonic", "uniform", "normal",
)  # fmt: skip
KEYWORDS = frozenset((*STATEMENTS, *RULES, *JOINERS))

_GAP = r"[^\S\n]"
_NAME = r"[^\W\d][\w\u0300-\u036f\u0900-\u0dff\u0e31-\u0e4e]*"
_START = rf"(?:^|(?<=[;<{{]))({_GAP}*)"
_TITLE = rf'(?:{_GAP}*"[^"\n]*")?{_GAP}*'
_JOINER = rf"(?:{'|'.join(JOINERS)})\b"
_NO_UNIT = "|".join(word for word in (*JOINERS, "source") if word not in ("in", "as", "not", "if", "from", "except"))
_WORD = rf"(?:°{_GAP}?[CF]\b|[°%℃℉]|(?!(?:{_NO_UNIT})\b)[^\W\d]\w*(?![\w(]))"
_TERM = rf"(?:{_WORD}|\([^\W\d][\w°*/·⋅.^-]*\))(?:\^[-−]?\d+(?:\.\d+)?|\^\([-−\d./]+\)|⁻[¹²³⁴])?"
_UNIT = rf"{_TERM}(?:[-*/·⋅. ]{_TERM})*"

_FOLLOWERS = {
    "let|require|case|waive|expect|element|common|table|function|kernel|input|derive|step|output|check|each|include"
    "|inner|expose|give": rf"{_GAP}+(?!{_JOINER})[^\W\d]",
    "size|series|part|parts": rf'{_GAP}+{_NAME}{_GAP}*(?:[(:"=<{{]|from\b)',
    "use|chapter|note|picture|source|about|warn|figure": rf'{_GAP}*["“„]',
    "project|example": rf'{_GAP}*["“„<{{]',
    "valid|datasheet": r"\b",
}
"""What must follow each keyword at the start of a statement."""
_STATEMENT = "|".join(f"(?:{words})(?={follower})" for words, follower in _FOLLOWERS.items())


class MdsLexer(RegexLexer):
    name = "mdspec"
    aliases: ClassVar[list[str]] = ["mds", "mdspec"]
    filenames: ClassVar[list[str]] = ["*.mds"]
    mimetypes: ClassVar[list[str]] = ["text/x-mds"]
    flags = re.MULTILINE | re.IGNORECASE

    tokens: ClassVar[dict[str, list[Any]]] = {
        "root": [
            (rf"^({_GAP}*)(\|)", _groups(Whitespace, Punctuation), "row"),
            (rf"{_START}({_STATEMENT})", _groups(Whitespace, Keyword)),
            (
                rf"{_START}(?!{_JOINER})({_NAME})({_GAP}+)({_NAME})(?={_TITLE}(?:<(?!=)|\{{))",
                _groups(Whitespace, Name.Class, Whitespace, Name.Variable),
            ),
            (rf'{_START}(?!{_JOINER})({_NAME})(?={_GAP}+from{_GAP}*")', _groups(Whitespace, Name.Class)),
            (
                rf"{_START}((?:from|to)(?={_GAP}+-?\d)|(?!{_JOINER}){_NAME})"
                rf'(?={_GAP}*[=:](?!=)|{_GAP}+(?:(?:from|if|not)\b|(?!{_JOINER})(?:[\w"“„(\[{{]|[-−.]\S|<(?!=))))',
                _groups(Whitespace, Name.Attribute),
            ),
            include("prose"),
            (
                rf"((?:\d+/\d+(?={_GAP}*{_WORD})|\d[\d_]*(?:\.[\d_]*)?|\.\d+)(?:e[-+−]?\d+)?)"
                rf"((?:{_GAP}+1?/|{_GAP}*(?!\()){_UNIT})?",
                _groups(Number, Keyword.Type),
            ),
            (rf"(->|→)({_GAP}*)((?:1?/)?{_UNIT})", _groups(Operator, Whitespace, Keyword.Type)),
            (rf"(\.)({_NAME})", _groups(Punctuation, Name.Attribute)),
            (rf'{_JOINER}|source(?={_GAP}*")', Keyword),
            (r"(?:yes|no|true|false|auto|(?-i:pi|π|g0|rad|rev|infinity))\b", Name.Constant),
            (rf"{_NAME}(?=\()", Name.Function),
            (_NAME, Name),
            (r"[-+*/^=!−–×·⋅÷±≤≥≠†‡|]|[<>]=", Operator),
            (r"[<>{}()\[\];:,.]", Punctuation),
            (rf"{_GAP}+|\n", Whitespace),
            (r".", Text),
        ],
        "prose": [
            (r"#.*", Comment.Single),
            (r'"""(?s:.*?)"""|"(?:\\"(?=[^"\n]*")|[^"\n])*"|[“„”][^“”"\n]*[“”"]|"[^"”\n]*”?', String),
        ],
        "row": [
            include("prose"),
            (r"\|", Punctuation),
            (r"\[[^\]\n]*\]", Keyword.Type),
            (r"-?\d[\d_./]*(?:e[-+]?\d+)?\b", Number),
            (r"\n", Whitespace, "#pop"),
            (r"\w+|.", Text),
        ],
    }
