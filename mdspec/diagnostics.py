"""The one record for every error and warning."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Literal, NamedTuple

from mdspec.sources import Span


class Label(NamedTuple):
    """A remark on a further place."""

    span: Span
    text: str


class Fix(NamedTuple):
    """An edit that mends the fault: `text` in place of `span`."""

    span: Span
    text: str


class Diagnostic(NamedTuple):
    code: str
    message: str
    span: Span
    hint: str = ""
    labels: tuple[Label, ...] = ()
    fix: Fix | None = None
    severity: Literal["error", "warning"] = "error"


class Problem(Exception):
    """Ends the work on one statement or field. With no diagnostic, the cause has been reported already."""

    def __init__(self, diagnostic: Diagnostic | None = None) -> None:
        self.diagnostic = diagnostic


def problem(
    code: str, message: str, span: Span, hint: str = "", labels: tuple[Label, ...] = (), fix: Fix | None = None
) -> Problem:
    return Problem(Diagnostic(code, message, span, hint, labels, fix))


def nearest(word: str, options: Iterable[str], most: int = 1, cutoff: float = 0.65) -> list[str]:
    """The options that `word` could be a slip for, best first."""
    from difflib import get_close_matches

    similar = (option for option in options if abs(len(option) - len(word)) < 24 and len(word) < 100)
    folded = {option.casefold(): option for option in islice(similar, 1500)}
    close = get_close_matches(word.casefold(), folded, most, cutoff)
    if not close and len(word) > 2:
        close = sorted((option for option in folded if word.casefold() in option), key=len)[:most]
    return [folded[option] for option in close]


def unknown(code: str, message: str, word: str, span: Span, options: Iterable[str], hint: str = "") -> Problem:
    """An error for a word that is not among `options`, with "did you mean" where one is near."""
    options = list(options)
    pieces = f"_{word.casefold()}_"
    # Of `C45_N` and `C45_QT`, neither is the nearer to `C45`, so an editor is offered no fix.
    if 1 < len(longer := [option for option in options if pieces in f"_{option.casefold()}_"]) <= 6:
        return problem(code, message, span, f"Did you mean {listing(dict.fromkeys(longer))}? {hint}".strip())
    for option in nearest(word, options):
        typed = f'"{option}"' if " " in option else option
        return problem(code, message, span, f"Did you mean `{typed}`? {hint}".strip(), fix=Fix(span, typed))
    return problem(code, message, span, hint)


def listing(words: Iterable[str], joint: str = "or", quote: str = "`", most: int = 24) -> str:
    """`a`, `b` or `c`."""
    quoted = [f"{quote}{word}{quote}" for word in words]
    if len(quoted) > most:
        return f"{', '.join(quoted[:most])} {joint} {len(quoted) - most} more"
    return f"{', '.join(quoted[:-1])} {joint} {quoted[-1]}" if len(quoted) > 1 else "".join(quoted)
