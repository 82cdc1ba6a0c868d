"""Statements to fill in. No number is put in for the user: it could stay there unnoticed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import count

from mdspec.analysis.namespace import Namespace
from mdspec.analysis.program import Kind, Member
from mdspec.analysis.types import FLAG, Text
from mdspec.sources import Source
from mdspec.syntax import tree
from mdspec.syntax.parser import parse
from mdspec.units.measure import Measure, display_unit

STATEMENTS = {
    "let": "let ${1:name} = $0",
    "require": 'require ${1:R1} "$2": $0',
    "case": "case ${1:Name} < $0 >",
    "waive": 'waive $1 "$0"',
    "expect": "expect $1 = $0",
    "use": 'use "$1.mds"',
    "project": 'project "$1" < number "$2"; revision "$3"; units ${4|si,us|} >',
    "chapter": 'chapter "$1"',
    "note": 'note "$1"',
    "picture": 'picture "$1" "$2"',
    "tolerance": "tolerance ${1:Name} < $0 >",
    "sweep": "sweep ${1:Name} < $2 from [$3 to $4] >",
    "optimise": "optimise ${1:Name} <\n  $2 from [$3]\n  minimise $0\n>",
    "element": 'element ${1:name} "$2" <\n  $0\n>',
    "function": "function ${1:name}($2) = $0",
    "table": 'table ${1:name} "$2" <\n  | $0 |\n>',
    "series": "series ${1:name} = [$0]",
}


@lru_cache(maxsize=256)
def usual_fields(kind: Kind) -> list[str]:
    """Those of the kind's first example."""
    statements = parse(Source("example", kind.examples[0][1])).statements if kind.examples else ()
    blocks = [s.block for s in statements if isinstance(s, tree.Declaration) and s.kind.text == kind.name]
    return list(dict.fromkeys(field.path[0].text for block in blocks[:1] for field in block.fields))


def _field(kind: Kind, member: Member, system: str, stops: Iterator[int]) -> str:
    if member.role == "parts":
        return part(kind, member, system, stops)
    options = ("yes", "no") if member.type == FLAG else member.type.options if isinstance(member.type, Text) else None
    if options and all(option.isidentifier() for option in options):
        return f"{member.name} ${{{next(stops)}|{','.join(options)}|}}"
    unit = display_unit(member.type, system).text if isinstance(member.type, Measure) else ""
    return f"{member.name} ${next(stops)} {unit}".rstrip()


def part(kind: Kind, member: Member, system: str, stops: Iterator[int] | None = None) -> str:
    stops, own = stops or count(1), kind.parts.get(member.name)
    required = [m for m in own.members.values() if m.required] if own else []
    fields = "; ".join(_field(own, m, system, stops) for m in required) if own else ""
    return f"{member.name} < {fields or f'${next(stops)}'} >"


def declaration(kind: Kind, names: Namespace, system: str) -> str:
    """With the required fields; where there are none, since one of several will do, with those of the example."""
    letter = kind.name[0].upper()
    name = next(f"{letter}{number}" for number in count(1) if not names.value_key(f"{letter}{number}"))
    members = [member for member in kind.members.values() if member.required]
    members = members or [kind.members[field] for field in usual_fields(kind) if field in kind.members]
    stops = count(2)
    lines = [_field(kind, member, system, stops) for member in members] or ["$0"]
    return f"{kind.name} ${{1:{name}}} <\n" + "".join(f"  {line}\n" for line in lines) + ">"


def as_plain_text(snippet: str) -> str:
    """For an editor that has no snippets."""
    return re.sub(r"\$\{\d+:([^}]*)\}|\$\{\d+\|[^}]*\}|\$\d+", lambda match: match[1] or "", snippet)
