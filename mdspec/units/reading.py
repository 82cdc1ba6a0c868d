"""From a unit as it was typed to its factor and dimension."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from itertools import islice, product
from typing import NamedTuple

from mdspec.units import dimension as dims
from mdspec.units.dimension import Dimension
from mdspec.units.registry import unit_names

_SPELLINGS = str.maketrans(
    {"·": "*", "⋅": "*", "−": "-", "℃": "degC", "℉": "degF", "¹": "^1", "²": "^2", "³": "^3", "⁴": "^4"}
)
_POUNDS = ("lb", "lbs", "pound", "pounds")
_LARGEST_EXPONENT = 12
_MOST_FACTORS = 12


class Unit(NamedTuple):
    text: str
    """The plain spelling, such as `N*m`."""
    factor: float
    dimension: Dimension
    zero: float = 0.0
    """The SI value of 0 on this scale: 273.15 for degC."""

    def to_si(self, value: float) -> float:
        return value * self.factor + self.zero

    def from_si(self, value: float) -> float:
        return (value - self.zero) / self.factor


ONE = Unit("", 1.0, dims.NONE)


class UnitError(ValueError):
    """The text is no unit. `word` is the part at fault, if it is one word."""

    def __init__(self, message: str, word: str = "") -> None:
        super().__init__(message)
        self.word = word


class Factor(NamedTuple):
    word: str
    exponent: float


@lru_cache(maxsize=4096)
def factors(text: str) -> tuple[Factor, ...]:
    """The words of a unit, with their signed exponents."""
    if text.isascii() and text.isalpha():
        return (Factor(text, 1),)
    plain = re.sub(r"⁻([¹²³⁴])", lambda match: f"^-{'¹²³⁴'.index(match[1]) + 1}", text)
    plain = re.sub(r"[°º]\s?([CF]\b)?", lambda match: "deg" + (match[1] or ""), plain).translate(_SPELLINGS)
    plain = re.sub(r"\bdeg(?:rees?)?\s([CF])\b", r"deg\1", plain)
    found: list[Factor] = []
    sign, group_sign, group_start, last, loose = 1, 1, None, 0, False
    for piece in re.finditer(r"%|[^\W\d]+|\^\(-?\d+(?:[./]\d+)?\)|\^-?\d+(?:\.\d+)?|\d+|.", plain.removeprefix("1")):
        token = piece[0]
        if token[0] == "^" or token.isdigit():
            above, _, below = token.strip("^()").partition("/")
            exponent = float(above or "inf") / (float(below or 1) or 1e-9)
            if not found or not 0 < abs(exponent) <= _LARGEST_EXPONENT:
                raise UnitError(f"`{text}` is not a unit.")
            found[last:] = [Factor(word, power * exponent) for word, power in found[last:]]
        elif token == "(":
            group_sign, group_start, sign = sign, len(found), 1
        elif token == ")":
            last, group_sign, group_start = group_start or 0, 1, None
        elif token in "*/-." or token.isspace():
            if token != "/" and sign < 0 and group_start is None and token != "*":
                raise UnitError(f"`{text}` can be read in two ways. Put what divides in brackets, as in `W/(m*K)`.")
            sign, loose = -1 if token == "/" else 1, loose or token not in "*/"
        else:
            last = len(found)
            found.append(Factor(token, sign * group_sign))
    if loose and not any(_is_forceful(word) for word, _ in found):
        for word, _ in found:
            if not _spellings(word):
                raise UnitError(f"`{word}` is not a unit.", word)
        raise UnitError(f"`{text}` is not a unit. Join units with `*`, and put spaces around arithmetic.")
    return tuple(found)


def _is_forceful(word: str) -> bool:
    """Only products with a force, a mass or a pressure are also written `N m`, `N.m` or `ft-lb`."""
    return any(unit_names()[name][1][0] == 1 for name in _spellings(word) if name not in ("g", "t"))


@cache
def _by_folded_name() -> dict[str, list[str]]:
    table: dict[str, list[str]] = {}
    for name in unit_names():
        table.setdefault(name.casefold(), []).append(name)
    return table


def _spellings(word: str) -> list[str]:
    return _by_folded_name().get(word.casefold(), [])


def _combine(parts: tuple[Factor, ...]) -> Unit:
    names = unit_names()
    factor, dimension = 1.0, dims.NONE
    for word, exponent in parts:
        if word not in names:
            raise UnitError(f"`{word}` is not a unit.", word)
        factor *= names[word][0] ** exponent
        dimension = dims.times(dimension, dims.power(names[word][1], exponent))
    if any(word == "mPa" for word, _ in parts) and not any(word in ("s", "sec") for word, _ in parts):
        raise UnitError("`mPa` is a thousandth of a pascal, and is only used in `mPa*s`.", "mPa")
    above = [word if e == 1 else f"{word}^{e:.12g}" for word, e in parts if e > 0]
    below = [word if e == -1 else f"{word}^{-e:.12g}" for word, e in parts if e < 0]
    text = "*".join(above) or "1"
    if below:
        text += "/" + (below[0] if len(below) == 1 else f"({'*'.join(below)})")
    return Unit(text, factor, dimension, names[parts[0].word][2] if len(parts) == 1 and parts[0].exponent == 1 else 0.0)


@lru_cache(maxsize=4096)
def unit(text: str, pound_force: bool = False) -> Unit:
    """The unit, exactly as it is spelled."""
    if text in ("", "1"):
        return ONE
    parts = factors(text)
    if not parts or len(parts) > _MOST_FACTORS:
        raise UnitError(f"`{text[:40]}` is not a unit.")
    if pound_force:
        parts = tuple(Factor("lbf" if word.casefold() in _POUNDS else word, e) for word, e in parts)
    try:
        return _combine(parts)
    except OverflowError:
        raise UnitError(f"`{text}` is not a unit.") from None


@lru_cache(maxsize=1024)
def other_readings(text: str) -> tuple[Unit, ...]:
    """What the text could mean if its letter case is wrong, or if its `lb` is a force."""
    try:
        parts = factors(text)
    except UnitError:
        return ()
    if len(parts) > _MOST_FACTORS:
        return ()
    choices = []
    for word, _ in parts:
        # A millipascal alone is never meant, but `mPa` is no slip of the shift key: it gets an error, not a guess.
        names = [word] if word in ("mPa", "mN", "MN", "mW", "MW", "mNm", "MNm") else _spellings(word)
        choices.append([*names, "lbf"] if word.casefold() in _POUNDS else names)
    readings: dict[tuple[str, Dimension], Unit] = {}
    for words in islice(product(*choices), 64):
        try:
            reading = _combine(tuple(Factor(word, part.exponent) for word, part in zip(words, parts, strict=True)))
        except (UnitError, OverflowError, IndexError):
            continue
        readings.setdefault((f"{reading.factor:.12g}", reading.dimension), reading)
    return tuple(readings.values())


@lru_cache(maxsize=1024)
def pretty(text: str) -> str:
    """A plain spelling as it is printed: `N·m`, `mm⁴`, `°C`."""
    text = "Δ" + text if re.fullmatch(r"delta_deg[CF]", text) else text
    for plain, printed in (("delta_", ""), ("degC", "°C"), ("degF", "°F"), ("deg", "°"), ("*", "·")):
        text = text.replace(plain, printed)
    text = re.sub(r"\bu(m|in|reyn)\b", r"µ\1", text)
    return re.sub(r"\^(\d)(?![\d.])", lambda match: "⁰¹²³⁴⁵⁶⁷⁸⁹"[int(match[1])], text)
