"""Says in an engineer's words what the parser stumbled over."""

from __future__ import annotations

import re
import unicodedata

import lark

from mdspec.diagnostics import Diagnostic, Fix
from mdspec.sources import Span

_FORMS = {
    "let": "let overhang = 80 mm",
    "require": 'require R1 "The shaft fits": S1.diameter <= 60 mm',
    "case": "case Start < Drive.power 30 kW >",
    "waive": 'waive K1.crushing "the reason"',
    "expect": "expect S1.torque = 600 N*m within 1 %",
    "use": 'use "materials.mds"',
    "project": 'project "Title" < number "C-1042" >',
    "chapter": 'chapter "Title"',
    "note": 'note "Text"',
    "picture": 'picture "sketch.png" "Caption"',
}
_TOKEN = re.compile(r'[\w.]+|"[^"\n]*"|[<>=!]=|.', re.S)


def explain(error: lark.UnexpectedInput, text: str, where: Span) -> tuple[Diagnostic, int]:
    """The diagnostic, and the fault's offset in `text`, which starts at `where`."""
    ended = isinstance(error, lark.UnexpectedToken) and error.token.type == "$END"
    at = len(text.rstrip()) if ended else error.pos_in_stream or 0
    expected = set(getattr(error, "expected", None) or getattr(error, "allowed", None) or ())
    # A formula that was left open runs on into the next line, and takes its first word for a value.
    if left_open := re.search(r"[-+*/^=(,]([^\S\n]*\n\s*\w*[^\S\n]*)\Z", text[max(at - 200, 0) : at]):
        at, ended, expected = at - len(left_open[1]), False, {"QUANTITY"}
    token = _TOKEN.match(text, at)
    found = token[0] if token and not token[0].isspace() else ""
    before = text[text.rfind("\n", 0, at) + 1 : at]

    def place(start: int, end: int) -> Span:
        return Span(where.path, min(where.start + start, where.end), min(where.start + end, where.end))

    span = place(at, at + len(found)) if found else place(max(at - 1, 0), at)

    def fault(code: str, message: str, hint: str = "", fix: str | None = None) -> tuple[Diagnostic, int]:
        return Diagnostic(code, message, span, hint, fix=None if fix is None else Fix(span, fix)), at

    if re.match(r"(<{7}|={7}|>{7})", text[at - len(before) :]):
        return fault("merge-conflict", "This is a marker of a git merge conflict.", "Resolve the conflict first.")
    if found == "," and before[-1:].isdigit() and text[at + 1 : at + 2].isdigit():
        return fault("comma-in-number", "A number cannot hold a comma.", COMMA_HINT)
    if found in ('"', "“", "”", "„"):
        return fault("unclosed-string", "This text has no closing quote.", 'End it with `"` on the same line.')
    if found in ("'", "‘", "’"):
        return fault("syntax", "Text is written in double quotes.", 'Write `"like this"`.')
    if (before.endswith("/") and found in "/*" and found) or text.startswith("//", at):
        return fault("syntax", "A comment starts with `#`.")
    plain = re.sub(r'"[^"\n]*"|#.*', lambda match: " " * len(match[0]), text[:at])
    line = plain[len(plain) - len(before) :] if before else plain[plain.rfind("\n") + 1 :]
    if line.count("(") + line.count("[") > line.count(")") + line.count("]") and found in ("", ";", ">"):
        return fault("syntax", "A bracket on this line is never closed.")
    keyword = (re.findall(r"\w+", plain) or [""])[0].lower()
    opening = re.search(r"[<{](?!=)", plain) if keyword not in ("let", "require", "expect") else None
    if ended and opening and ("CLOSE" in expected or "QUANTITY" not in expected):
        span = place(opening.start(), opening.end())
        return fault("unclosed-block", "This block is never closed.", "End it with `>`, after its last field.")
    if opening and re.search(r">\s*\w+\s*$", line):
        return fault("syntax", "Only `;`, a comment or the line's end may follow the `>` that closes a block.")
    if found == "," and opening:
        return fault("syntax", "Fields are separated by `;` or a new line, not by a comma.", fix=";")
    if found == "=" and "COMPARE" in expected:
        return fault("syntax", "A test for equality is written `==`, and the others `<=` and `>=`.", fix="==")
    if found[:1].isdigit() and re.search(r"\d\s$", before):
        return fault("syntax", "A number cannot hold a space.", "Write `1200` or `1_200`.")
    if len(found) == 1 and not found.isascii() and not found.isalpha() and found not in "≤≥≠−–×·⋅÷±†‡→":
        name = unicodedata.name(found, "unnamed").lower()
        return fault("syntax", f"The character U+{ord(found):04X} ({name}) has no meaning here.")
    what = f"`{found}` was not expected here." if found.isprintable() and found else "This line ends too early."
    if "TIMES" in expected and (found[:1].isalnum() or found == "("):
        missing = "Is a `;` missing between two fields, or" if opening else "Is there"
        return fault(
            "syntax",
            what,
            f"{missing} an operator? A product needs its `*`.".replace("there an operator", "an operator missing"),
        )
    if "QUANTITY" in expected:
        return fault("syntax", what, "A value belongs here, such as `600 N*m` or a name.")
    if keyword in _FORMS and not opening:
        return fault("syntax", what, f"The form is `{_FORMS[keyword]}`.")
    if keyword in ("element", "common", "table", "series", "function", "kernel"):
        return fault("syntax", what, "docs/rules.md lists the statements of a rule.")
    if opening:
        return fault("syntax", what, "A field is a name and a value, such as `torque 600 N*m`.")
    if found == "=" and len(line.split()) == 1:
        return fault("syntax", what, f"A named value starts with `let`: `let {line.strip()} = …`.")
    return fault("syntax", what, "An element is a kind, a name and its fields: `KIND NAME < field value; … >`.")


COMMA_HINT = "Write decimals with a point (`12.5`), and thousands plain or with `_` (`1_200`)."
