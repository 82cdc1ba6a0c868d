"""Says in an engineer's words what the parser stumbled over."""

from __future__ import annotations

import re
import unicodedata

import lark

from mdspec.diagnostics import Diagnostic, Fix
from mdspec.sources import Span

_FORMS = {
    "let": "let overhang = 80 mm",
    "require": 'require R1 "It fits": S1.diameter <= 60 mm',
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
    if found[:1] in tuple("\"”″'’′") and re.search(r"(?<![\w.])[\d.]*\d$", before):
        return fault("syntax", "Feet are written `ft`, and inches `in`.", "For example `6 ft`, or `6 ft + 3 in`.")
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
    if hint := _habit(line, text[at:].partition("\n")[0], keyword, bool(opening)):
        return fault("syntax", what, hint)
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


def _habit(before: str, rest: str, keyword: str, in_block: bool) -> str:
    """The fix for what is usual on a drawing or in handwriting. The fault lies between the two halves of its line."""
    before = before[-200:]
    number = re.match(r"\d[\w./]*", rest)
    if number and re.search(r"\d\s*ft\s+$", before):
        return "Add feet and inches: `6 ft + 3 in`."
    if re.search(r"[Øø]\d[\d.]*\s*$", before):
        return "Leave out the sign for a diameter."
    if not in_block and (halves := re.fullmatch(r"\s*(\w+)\s+(\w+)\s+", before)) and (third := re.match(r"\w+", rest)):
        if keyword in ("let", "case"):
            return f"A name is one word: `{halves[2]}_{third[0]}`."
        if keyword not in _FORMS and re.match(r"\w+\s*[<{]", rest):
            return f"A kind and a name are one word each: `{halves[1]}_{halves[2]}`, or `{halves[2]}_{third[0]}`."
    if not in_block and re.fullmatch(r"\s*(\w+\s+)?\w+", before) and (second := re.match(r"-(\w+)", rest)):
        return f"A kind or a name holds no `-`. Write `{before.split()[-1]}_{second[1]}`."
    if in_block and number and (words := re.search(r"(?:^|[;<{])\s*([^\W\d]\w*)\s+([^\W\d]+)\s+$", before)):
        if words[2].isupper() and len(words[2]) > 1:
            return f'Text with a space needs quotes, `"{words[2]} {number[0]}"`, and a name has `_` in its place.'
        return f"A field's name is one word, as in `{words[1]}_{words[2]}`. Or is a `;` or an operator missing?"
    return ""


COMMA_HINT = "Write decimals with a point (`12.5`), and thousands plain or with `_` (`1_200`)."
