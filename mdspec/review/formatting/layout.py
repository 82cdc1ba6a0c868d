"""Sets words in lines. The author's line breaks stay; indentation, spaces and blank lines are made regular."""

from __future__ import annotations

from collections.abc import Sequence

from mdspec.review.formatting.tables import aligned
from mdspec.review.formatting.tokens import space, spelled
from mdspec.review.formatting.words import Word

STEP = "  "
_ALWAYS_TALL = ("when", "table")
_CLAUSES = (
    "let", "series", "function", "member", "formula", "candidates", "shown", "guard", "cited", "valid", "message",
)  # fmt: skip


def lay_out(words: Sequence[Word]) -> str:
    return _Page(_without_loose_signs(words)).text()


def _comments(word: Word) -> bool:
    return any(item[0] == "#" for item in word.before)


def _without_loose_signs(words: Sequence[Word]) -> list[Word]:
    """`torque = 600 N*m` becomes `torque 600 N*m`, except where the sign decides how the field is read."""
    kept = []
    for index, word in enumerate(words):
        if word.loose:
            value, after = words[index + 1 : index + 3]
            needed = value.text.lower() == "from" or (value.type == "NAME" and after.text == "<")
            if not (needed or _comments(word) or _comments(value)):
                words[index + 1].before = []
                continue
            word = Word("EQUAL", "=", word.rule, word.before)
        kept.append(word)
    return kept


def _tall_blocks(words: Sequence[Word]) -> set[int]:
    """The places of the signs that open and close a block of several lines."""
    tall: set[int] = set()
    opened: list[int] = []
    last_break = -1
    for index, word in enumerate(words):
        if _breaks(word, words[index - 1]) or "\n" in word.text:
            last_break = index
        if word.type == "OPEN":
            opened.append(index)
        elif word.type == "CLOSE":
            start = opened.pop()
            if last_break > start or word.rule in _ALWAYS_TALL:
                tall |= {start, index}
                last_break = index
    return tall


def _breaks(word: Word, previous: Word) -> bool:
    """A block opens on the line of its name, and a comma stays with what it follows."""
    joins = word.type in ("OPEN", "COMMA") and not word.separated and previous.type != "OPEN"
    return "\n" in word.before and (_comments(word) or not joins)


class _Page:
    def __init__(self, words: Sequence[Word]) -> None:
        self.words = words
        self.lines: list[list[str]] = []
        self.blocks = 0
        self.depth = 0
        """How many of the open blocks are of several lines."""
        self.margin = ""
        """Of the line that is being written."""
        self.clause = ""
        """The margin of the line where the statement, or its present clause, starts."""
        self.brackets: list[str] = []
        """For each open bracket, the margin of the line that it stands in."""
        self.rows: list[list[str]] = []

    def text(self) -> str:
        words, tall = self.words, _tall_blocks(self.words)
        for index, word in enumerate(words):
            previous = words[index - 1]
            first = index == 0 or (previous.type == "OPEN" and index - 1 in tall)
            if word.type == "END" or (word.type == "CLOSE" and index in tall):
                self._close(word, first)
                continue
            if first or (word.separated and ("\n" in word.before or self._stands_alone(index, tall))):
                self._line(word, STEP * self.depth, blank_before=not first, blanks=True)
                self.clause = self.margin
            elif _breaks(word, previous):
                self._go_on(word)
            else:
                ends_field = word.separated and word.type != "CLOSE" and previous.type != "OPEN"
                self.lines[-1].append("; " if ends_field else space(words[index - 2], previous, word))
            self._write(word)
            self.depth += word.type == "OPEN" and index in tall
        text = "\n".join("".join(line) for line in self.lines).rstrip("\n")
        return text and text + "\n"

    def _stands_alone(self, index: int, tall: set[int]) -> bool:
        """Fields may share a line; the statements of a file and the rows of a table may not."""
        word = self.words[index]
        return word.type != "CLOSE" and (word.type == "ROW" or index - 1 in tall or not self.blocks)

    def _write(self, word: Word) -> None:
        self.lines[-1].append(spelled(word, STEP * self.depth))
        if word.type in ("LPAR", "LSQB"):
            self.brackets.append(self.margin)
        elif word.type in ("RPAR", "RSQB"):
            self.brackets.pop()
        elif word.type == "ROW":
            self.rows.append(self.lines[-1])
        self.blocks += (word.type == "OPEN") - (word.type == "CLOSE")

    def _go_on(self, word: Word) -> None:
        """A formula that starts on a line of its own goes on one step further in."""
        starts_clause = word.rule in _CLAUSES and not self.brackets
        if starts_clause:
            self.clause = STEP * self.depth
        outer = self.brackets[-1] if self.brackets else self.clause
        self._line(word, outer + STEP, blank_before=False, blanks=False)
        if starts_clause and word.type != "STRING":
            self.clause = self.margin
        if word.type in ("RPAR", "RSQB"):
            self.lines[-1][0] = self.margin = outer

    def _close(self, word: Word, first: bool) -> None:
        self._line(word, STEP * self.depth, blank_before=not first, blanks=True)
        if len(self.lines) > 1 and not self.lines[-2]:
            del self.lines[-2]
        self.depth = max(self.depth - 1, 0)
        self.lines[-1][0] = self.margin = STEP * self.depth
        self._write(word)
        for line, row in zip(self.rows, aligned([line[1] for line in self.rows]), strict=True):
            line[1] = row
        self.rows.clear()

    def _line(self, word: Word, margin: str, blank_before: bool, blanks: bool) -> None:
        """Writes the comments before a word, and starts its line."""
        ends = 0 if self.lines else 1
        for item in (*word.before, ""):
            if item in ("\n", ";"):
                ends += item == "\n"
            elif item and not ends:
                self.lines[-1].append(f"  {item.rstrip()}")
            else:
                if ends > 1 and blank_before:
                    self.lines.append([])
                self.lines.append([margin, item.rstrip()] if item else [margin])
                ends, blank_before = 0, blanks
        self.margin = margin
