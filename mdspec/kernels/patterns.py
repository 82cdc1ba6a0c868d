"""Read the numbers out of a short text by a simple pattern.

| In a pattern | Matches |
|---|---|
| `<number>` | `12`, `1.5`, `1,5`, `.5`, `3/4`, `1 1/4` or `1-1/4`, and keeps its value |
| `<digit>` | one digit |
| `<any>` | any text, or none |
| `(a|b)` | one of the alternatives |
| `[a|b]` | one of them, or nothing |
| any other character | itself |

Letter case, spaces outside a number and typographic variants of a sign make no difference. Every way through the
pattern is followed at once, so the time is polynomial whatever the pattern is.
"""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from mdspec.kernels import KernelError

LONGEST_TEXT = 100
LONGEST_PATTERN = 300

_SLOTS = ("<number>", "<digit>", "<any>")
_CLOSERS = {"(": ")", "[": "]"}
_TOKEN = re.compile(r"<[a-z]*>|\S")
_FRACTION = re.compile(r"(?:([0-9]+)(?: +|-))?([0-9]+)/([0-9]+)")
_DECIMAL = re.compile(r"[0-9]+(?:[.,][0-9]+)?|\.[0-9]+")
_VULGAR_FRACTION = re.compile("(?=[\u00bc-\u00be\u2150-\u215e])")
_LOOKALIKES = str.maketrans(
    {
        **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"),
        **dict.fromkeys("\u00d7\u2715\u0445", "x"),
        **dict.fromkeys('"\u201d', "''"),
        "\u2032": "'",
        "\u2044": "/",
        "\u043c": "m",
    }
)

# The numbers read so far, for each place in the text that the pattern can have reached.
Reached = dict[int, tuple[float, ...]]


@dataclass(frozen=True)
class _Group:
    alternatives: tuple[tuple["str | _Group", ...], ...]


def read(text: str, pattern: str) -> dict[str, object]:
    """Whether the whole text matches, and the values of the number slots that took part, in their order."""
    group = _parse(pattern)
    folded = _fold(text) if len(text) <= LONGEST_TEXT else None
    numbers = None if folded is None else _advance(group, folded, {0: ()}).get(len(folded))
    return {"found": numbers is not None, "numbers": list(numbers or ())}


def _fold(text: str) -> str:
    plain = unicodedata.normalize("NFKC", _VULGAR_FRACTION.sub(" ", text))
    return " ".join(plain.casefold().translate(_LOOKALIKES).split())


@lru_cache(maxsize=64)
def _parse(pattern: str) -> _Group:
    if len(pattern) > LONGEST_PATTERN:
        raise KernelError(f"A pattern has at most {LONGEST_PATTERN} characters")
    return _parse_group(_TOKEN.findall(_fold(pattern))[::-1], closer=None)


def _parse_group(tokens: list[str], closer: str | None) -> _Group:
    """Take tokens from the end of the list, up to the bracket that closes this group."""
    alternatives: list[list[str | _Group]] = [[]]
    while (token := tokens.pop() if tokens else None) != closer:
        if token is None or token in _CLOSERS.values():
            raise KernelError("The pattern's brackets do not pair up")
        if token == "|":
            alternatives.append([])
        elif token in _CLOSERS:
            alternatives[-1].append(_parse_group(tokens, _CLOSERS[token]))
        elif len(token) > 1 and token not in _SLOTS:
            raise KernelError(f"A pattern has no slot {token}: write one of {', '.join(_SLOTS)}")
        else:
            alternatives[-1].append(token)
    if closer == "]":
        alternatives.append([])
    return _Group(tuple(map(tuple, alternatives)))


def _advance(item: str | _Group, text: str, reached: Reached) -> Reached:
    """Where the item can end. Of two ways to one place, the earlier alternative is kept."""
    after: Reached = {}
    if isinstance(item, _Group):
        for alternative in item.alternatives:
            ends = reached
            for step in alternative:
                ends = _advance(step, text, ends)
            after = ends | after
        return after
    for place, numbers in reached.items():
        for end, values in _match(item, text, place + text.startswith(" ", place)).items():
            after.setdefault(end, numbers + values)
    return after


def _match(token: str, text: str, start: int) -> Reached:
    if token == "<number>":
        return _number(text, start)
    if token == "<any>":
        return dict.fromkeys(range(start, len(text) + 1), ())
    accepted = tuple("0123456789") if token == "<digit>" else token
    return {start + 1: ()} if text.startswith(accepted, start) else {}


def _number(text: str, start: int) -> Reached:
    """The longest number at this place. `11/4` is refused: it is more likely `1 1/4` without its space."""
    if fraction := _FRACTION.match(text, start):
        whole, above, below = (int(part or 0) for part in fraction.groups())
        return {fraction.end(): (whole + above / below,)} if above < below else {}
    if decimal := _DECIMAL.match(text, start):
        return {decimal.end(): (float(decimal[0].replace(",", ".")),)}
    return {}
