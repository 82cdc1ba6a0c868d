"""What a spec probably meant by a word that is not known: engineers type the names of their trade."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from mdspec.analysis.types import Reference, Text, Type, bare
from mdspec.diagnostics import Problem, listing, nearest, problem, unknown
from mdspec.sources import Span
from mdspec.syntax import tree

if TYPE_CHECKING:
    from mdspec.analysis.namespace import Namespace
    from mdspec.analysis.shapes import Shape

_MOST_SHOWN = 3


def doc_name(kind: str) -> str:
    """What `mdspec doc` calls a kind, or a part of one."""
    return ".".join(map(bare, kind.split("/")))


def unknown_member(code: str, message: str, word: tree.Name, shape: Shape, options: list[str], hint: str) -> Problem:
    """A near spelling, or else the members whose description has the word in it."""
    typed = word.text.casefold()
    if len(typed) > 2 and not nearest(typed, options, cutoff=0.8) and not any(typed in o.split("_") for o in options):
        pattern = re.compile(rf"\b{re.escape(typed.replace('_', ' '))}s?\b", re.I)
        texts = {name: shape.description_of(name) for name in options if shape.has(name)}
        places = {name: found.start() for name, text in texts.items() if (found := pattern.search(text))}
        if best := sorted(places, key=lambda name: (places[name] > 0, len(texts[name])))[:_MOST_SHOWN]:
            meant = listing((f"`{name}` ({texts[name].partition(';')[0]})" for name in best), quote="")
            return problem(code, message, word.span, f"Did you mean {meant}? {hint}".strip())
        if not any(part in options for part in typed.split("_")) and not nearest(typed, options, cutoff=0.7):
            return problem(code, message, word.span, hint)
    return unknown(code, message, word.text, word.span, options, hint)


def unknown_declaration(names: Namespace, word: str, span: Span, wanted: Reference) -> Problem:
    kind = bare(wanted.kinds[0])
    own = f"`{kind} {word if word.isidentifier() else 'NAME'} < … >`"
    stocked = names.library is not None and names.library.value_names(wanted)
    hint = f"`mdspec doc materials` lists the library's, or declare {own}." if stocked else f"Declare it: {own}."
    message = f"No {listing(map(bare, wanted.kinds), quote='')} is named `{word}`."
    return unknown("unknown-name", message, word, span, names.value_names(wanted), hint)


def misread_designation(names: Namespace, value: tree.Expression, wanted: Type) -> Problem | None:
    """For a faulty `42CrMo4`, `fixed-free` or `3/4-10 UNC`, which was read as a quantity or as arithmetic."""
    if not isinstance(value, tree.Quantity | tree.Operation) or value.span.path not in names.sources:
        return None
    typed = names.text(value.span)
    if not re.fullmatch(r"[\w./-]{1,40}( \w{1,20})?", typed):
        return None
    if isinstance(wanted, Reference):
        return unknown_declaration(names, typed, value.span, wanted)
    if not isinstance(wanted, Text) or isinstance(value, tree.Quantity):
        return None
    if wanted.options:
        hint = f"The choices are {listing(wanted.options, 'and')}."
        return unknown(
            "unknown-choice", f"`{typed}` is not one of the choices.", typed, value.span, wanted.options, hint
        )
    return problem("wrong-type", f"`{typed}` is read as arithmetic.", value.span, f'For text, write `"{typed}"`.')
