"""From the bytes of a file, as people save them, to its text."""

from __future__ import annotations

import codecs
import re

from mdspec.diagnostics import problem
from mdspec.sources import Source, Span

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def encoding_of(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:400]
    for zeros, others, encoding in ((head[1::2], head[::2], "utf-16-le"), (head[::2], head[1::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 4 and others.count(0) < len(others) / 20:
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def _foreign_word(text: str) -> re.Match[str] | None:
    """No Western word has such a run of accented letters and signs: it is another script, or two encodings mixed."""
    runs = re.finditer(r"[^\x00-\x7f\xa0„“”«»…]{4,}", text)
    found = next((run for run in runs if re.search("[À-ÖØ-öø-ÿ]", run[0])), None)
    return found or re.search(r"[ÂÃ][\x80-¿]", text)


def decode(path: str, content: bytes) -> Source:
    """Raises `Problem` if the bytes are not text."""
    start = Span(path, 0, 0)
    encoding = encoding_of(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode(encoding, "replace")
        if "\0" not in text:
            line = text.count("\n", 0, text.find("\ufffd")) + 1
            message = f"Line {line} of this file is in an encoding that cannot be told."
            raise problem("encoding", message, start, "Save the file as UTF-8.") from None
    if "\0" in text or text.startswith(("%PDF-", "{\\rtf")):
        raise problem("binary-file", "This is not a plain text file.", start, "Save it as plain text, in UTF-8.")
    if encoding == "cp1252" and (word := _foreign_word(text)):
        line = text.count("\n", 0, word.start()) + 1
        message = f"Line {line} of this file is neither in UTF-8 nor in Windows-1252."
        raise problem("encoding", message, start, "Save the file as UTF-8.")
    return Source(path, text.rstrip("\x1a"))
