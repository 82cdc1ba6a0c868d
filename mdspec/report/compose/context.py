"""What every part of a report shares: the result, the style of numbers, the anchors and the list of references."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, lru_cache

from mdspec.report.compose.cases import needed_in_cases
from mdspec.report.document import Badge, Bar, Inline, Link, Styled
from mdspec.report.notation.values import Style
from mdspec.results.record import Check, Element, FileResult, Mark


class Context:
    def __init__(self, result: FileResult, style: Style, warnings: list[str]) -> None:
        assert result.working is not None
        self.result, self.style, self.warnings = result, style, warnings
        self.working = cache(result.working)
        self.references: dict[str, int] = {}
        self.cases = {case.name: case for case in result.cases}
        self.cautions = _cautions(result)

    @cached_property
    def _needed(self) -> dict[str, dict[str, set[str]]]:
        return needed_in_cases(self.result, self.working)

    def needed_in_cases(self, name: str) -> dict[str, set[str]]:
        """The load cases in which a declaration must be worked again, each with the paths that matter."""
        found = self._needed.get(name, {})
        return {case: found[case] for case in self.cases if case in found}

    def cite(self, source: str) -> Link:
        number = self.references.setdefault(source, len(self.references) + 1)
        return Link(f"[{number}]", f"reference-{number}")

    def element_of(self, path: str) -> Element | None:
        return self.result.elements.get(path.partition(".")[0])

    def case_title(self, name: str | None) -> str:
        if name is None:
            return "Base design"
        title = self.cases[name].title if name in self.cases else ""
        return f"{name} ({title})" if title else name

    def bar(self, utilisation: float | None, status: str) -> list[Inline]:
        if utilisation is None:
            return []
        return [Bar(max(0.0, min(utilisation, 1.0)), self.style.utilisation(utilisation), status)]

    def outcome(self, check: Check) -> list[Inline]:
        return separated([*self.bar(check.utilisation, check.status), Badge(check.status)], "\n")


def _cautions(result: FileResult) -> dict[str, list[str]]:
    """The warnings, by the element that they are about; "" for the rest."""
    placed = sorted((element.span, name) for name, element in result.elements.items())
    found: dict[str, list[str]] = {}
    for diagnostic in result.diagnostics:
        path, start, _ = diagnostic.span
        before = bisect_right(placed, (path, start), key=lambda entry: entry[0][:2])
        span, name = placed[before - 1] if before else (None, "")
        owner = name if span and span.path == path and start < span.end else ""
        found.setdefault(owner, []).append(f"{sentence(diagnostic.message)} {diagnostic.hint}".strip())
    return found


def anchor(kind: str, path: str) -> str:
    """In small ASCII letters, as Markdown hosts want; names that differ only in case stay apart."""
    return f"{kind}-" + "-".join(map(_spelled_name, path.split(".")))


@lru_cache(maxsize=4096)
def _spelled_name(name: str) -> str:
    return re.sub(r"[^a-z0-9]", lambda match: _spelled(match[0]), name)


def _spelled(character: str) -> str:
    if "A" <= character <= "Z":
        return f"_{character.lower()}"
    return "__" if character == "_" else f"_{ord(character)}_"


def element_link(name: str) -> Link:
    return Link(name, anchor("element", name))


def value_link(text: str, path: str) -> Link:
    return Link(text, anchor("value", path), anchor("element", path.partition(".")[0]))


def prose(text: str) -> list[Inline]:
    """A message of the program or of a rule, where backticks hold what one would type."""
    if "`" not in text or text.count("`") % 2:
        return [text]
    return [Styled("code", part) if count % 2 else part for count, part in enumerate(text.split("`")) if part]


@lru_cache(maxsize=1024)
def sentence(text: str) -> str:
    """With a full stop, and a capital unless it starts with a symbol."""
    first = text.partition(" ")[0]
    if first.isascii() and first.isalpha() and first.islower() and (len(first) > 1 or first == "a"):
        text = text[0].upper() + text[1:]
    return text if text.endswith((".", "!", "?")) or not text else f"{text}."


def why_not(reason: str) -> str:
    """To a reader who has no spec to edit, `give x` is "It needs x"."""
    return sentence(re.sub(r"^give ", "it needs ", reason))


@lru_cache(maxsize=4096)
def brief(description: str) -> str:
    """Without the advice after a semicolon or a colon, which is for whoever writes a spec. A sign convention stays."""
    head, *rest = re.split("[;:] ", description, maxsplit=1)
    tail = "".join(rest)
    if re.search(r"\b(give|given|unless|default|leave|may|if|else|without)\b|[`_]", tail):
        return head
    return description if len(description) <= (72 if "positive" in tail else 48) else head


def with_field(title: str, name: str) -> list[Inline]:
    """With the name that a spec gives it by, unless the title says just that."""
    return [title] if title.casefold() == spoken(name).casefold() else [f"{title} (", Styled("code", name), ")"]


def spoken(name: str) -> str:
    return name.replace("_", " ")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def separated(parts: Iterable[Inline | list[Inline]], between: str) -> list[Inline]:
    joined: list[Inline] = []
    for part in parts:
        joined += [between, *part] if isinstance(part, list) else [between, part]
    return joined[1:]


def marked(marks: Sequence[Mark]) -> str:
    return "; ".join(dict.fromkeys(mark.text for mark in marks if mark.text)) if marks else ""
