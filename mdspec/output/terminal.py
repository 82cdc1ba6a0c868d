"""The summary of a result, to be read at a glance."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from mdspec.output.console import Console
from mdspec.output.excerpts import excerpt
from mdspec.results.record import Check, Element, FileResult, Size, Value
from mdspec.units.numbers import show, show_pair, utilisation_text

MAX_DIAGNOSTICS = 100

_COLOURS = {
    "pass": "green",
    "fail": "red",
    "error": "red",
    "waived": "yellow",
    "not_checked": "yellow",
    "calculated": "blue",
}
_HOLDS = {"<=": "≤", ">=": "≥", "<": "<", ">": ">", "==": "=", "!=": "≠"}
_FAILS = {"<=": ">", ">=": "<", "<": "≥", ">": "≤", "==": "≠", "!=": "="}
_SIGNS = {"typical": "†", "house": "‡"}


def compared(check: Check, system: str) -> str:
    """Both sides, with the relation that is true of them."""
    if check.comparison is None:
        return ""
    left, operator, right, measure = check.comparison
    a, b = show_pair(left, right, measure, system)
    return f"{a} {(_HOLDS if check.status == 'pass' else _FAILS)[operator]} {b}"


def _fails_only_in_a_case(check: Check) -> bool:
    return check.status == "fail" and any(case is None and status == "pass" for case, status, _ in check.by_case)


def _claim(check: Check) -> str:
    """A check's text says what should hold."""
    return f"not met: {check.description}" if check.description and check.status != "pass" else check.description


def _plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


class _Summary:
    def __init__(self, result: FileResult, console: Console, all_values: bool) -> None:
        self.result = result
        self.console = console
        self.paint = console.paint
        self.system = result.project.units
        self.all_values = all_values
        self.signs: dict[str, str] = {}

    def lines(self) -> Iterator[str]:
        result = self.result
        lets = [result.values[item.text] for item in result.items if item.kind == "let" and item.text in result.values]
        if shown := [value for value in lets if self.all_values or value.origin != "given"]:
            width = max(len(value.path) for value in shown)
            yield from (
                self.paint(f"{v.path:<{width}} = {self._shown(v)}  ") + self.paint(v.description, "dim") for v in shown
            )
            yield ""
        only_data = all(element.datasheet for element in result.elements.values())
        for element in result.elements.values():
            if not element.datasheet or element.assumptions or element.checks or only_data or self.all_values:
                yield from self._element(
                    element, self.all_values or only_data or (element.verdict == "calculated" and not element.datasheet)
                )
                yield ""
        if result.requirements:
            yield self.paint("Requirements", "bold")
            width = max(len(check.path) for check in result.requirements)
            for check in result.requirements:
                yield self._check(check, check.path, width)
                yield f"  {'':<{width}}  {self.paint(check.description, 'dim')}"
            yield ""
        if missed := [check for check in result.expectations if check.status == "fail"]:
            yield self.paint("Expectations", "bold")
            for check in missed:
                actual = check.reason or (
                    check.comparison
                    and f"it is {show(check.comparison.left, check.comparison.measure, self.system, 6)}"
                )
                yield (
                    f"  {self.paint('FAIL', 'red')} "
                    f" {self.paint(f'line {result.place(check.span)[0]}: {check.description}, but {actual}')}"
                )
            yield ""
        if self.signs:
            yield self.paint("   ".join(f"{sign} {text}" for sign, text in sorted(self.signs.items())), "dim")

    def _element(self, element: Element, with_values: bool) -> Iterator[str]:
        title = f' "{element.title}"' if element.title else ""
        own = "" if element.library_rule else " (the project's own rule)"
        verdict = "" if element.datasheet and not element.checks else "  " + self._status(element.verdict)
        yield f"{self.paint(element.name, 'bold')} {self.paint(f'{element.kind}{title}{own}')}{verdict}"

        def short(path: str) -> str:
            return path.removeprefix(f"{element.name}.")

        searched = [size for size in element.sizes if size.searched]
        made = [check for check in element.checks if check.status != "not_checked"]
        width = max(map(len, ["not checked", *(short(s.path) for s in searched), *(short(c.path) for c in made)]))
        for size in searched:
            yield f"  {self.paint(f'{short(size.path):<{width}}')}  {self._size(size)}"
        yield from self._wrapped(
            "derived",
            width,
            (f"{short(s.path)} {show(s.value, s.measure, self.system)}" for s in element.sizes if not s.searched),
        )
        yield from (self._check(check, short(check.path), width) for check in made)
        if len(searched) < len(element.sizes) and any(map(_fails_only_in_a_case, made)):
            advice = "derived sizes follow the base design, not a load case; give them if they are too small"
            yield from self._wrapped("note", width, advice.split(" "), " ")
        gaps: dict[str, list[str]] = {}
        for check in element.checks:
            if check.status == "not_checked":
                gaps.setdefault(check.reason, []).append(short(check.path))
        for index, (reason, names) in enumerate(gaps.items()):
            yield from self._wrapped(
                "" if index else "not checked", width, f"{', '.join(names)}: {reason}".split(" "), " ", "yellow"
            )
        if with_values:
            values = (
                v for v in element.values if v.origin == "computed" or (v.origin == "default" and element.datasheet)
            )
            yield from self._wrapped(
                "results", width, (f"{short(value.path)} {self._shown(value)}" for value in values)
            )
        elif words := element.findings:
            yield from self._wrapped("results", width, (f"{short(v.path)} {self._shown(v)}" for v in words))
        yield from self._wrapped(
            "assumed",
            width,
            (f"{short(value.path)} {self._shown(value)}" for value in element.assumptions),
            colour="dim",
        )

    def _shown(self, value: Value) -> str:
        marks = {_SIGNS[mark.kind]: mark.text for mark in value.marks if mark.kind in _SIGNS}
        self.signs |= marks
        return show(value.value, value.measure, self.system) + "".join(marks)

    def _status(self, status: str, width: int = 0) -> str:
        word = status.upper() if status in ("fail", "error") else status.replace("_", " ")
        return self.paint(word, _COLOURS[status]) + " " * (width - len(word))

    def _size(self, size: Size) -> str:
        chosen = "none passes" if size.value is None else show(size.value, size.measure, self.system)
        text = self.paint(chosen, "red") if size.value is None else f"{self.paint(chosen, 'bold')} chosen"
        if size.needed and isinstance(size.needed.value, float) and size.measure:
            needed = show_pair(
                size.needed.value, size.value if isinstance(size.value, float) else 0.0, size.measure, self.system
            )[0]
            text += self.paint(f", {needed} needed" + (f" in case {size.needed_case}" if size.needed_case else ""))
        return text

    def _check(self, check: Check, name: str, width: int) -> str:
        usage = " " * 16
        if check.utilisation is not None:
            filled = 10 if check.utilisation >= 1 else min(round(check.utilisation * 10), 9)
            usage = (
                f"{self.paint('█' * filled + '░' * (10 - filled), _COLOURS[check.status])}"
                f" {utilisation_text(check.utilisation):>5}"
            )
        case = f"case {check.case}" if check.case else "base design" if self.result.cases else ""
        detail = compared(check, self.system) or (_claim(check) if "." in check.path else "")
        remarks = ", ".join(filter(None, (check.reason or detail, case)))
        return f"  {self.paint(name.ljust(width))}  {self._status(check.status, 6)} {usage}  {self.paint(remarks)}"

    def _wrapped(
        self, label: str, width: int, entries: Iterable[str], joint: str = "; ", colour: str = ""
    ) -> Iterator[str]:
        lines: list[str] = []
        for entry in entries:
            if lines and len(lines[-1]) + len(entry) + width + 6 < self.console.width:
                lines[-1] += joint + entry
            else:
                lines.append(entry)
        for index, line in enumerate(lines):
            yield "  " + self.paint(f"{'' if index else label:<{width}}  {line}", colour)


def diagnostics_text(result: FileResult, console: Console) -> str:
    shown = [excerpt(diagnostic, result.sources, console) + "\n" for diagnostic in result.diagnostics[:MAX_DIAGNOSTICS]]
    more = len(result.diagnostics) - MAX_DIAGNOSTICS
    return "".join(shown) + (f"… and {more} more.\n" if more > 0 else "")


def verdict_line(result: FileResult, console: Console) -> str:
    severities = Counter(diagnostic.severity for diagnostic in result.diagnostics)
    counts = Counter(check.status for check in result.checks.values())
    if result.status == "error":
        word, colour, parts = "ERROR", "red", [_plural(severities["error"], "error")]
    else:
        words = {"fail": "failed", "pass": "passed", "waived": "waived", "not_checked": "not checked"}
        parts = [f"{counts[status]} {text}" for status, text in words.items() if counts[status]]  # type: ignore[index]
        parts[:1] = [
            part.replace(" ", " check " if part.startswith("1 ") else " checks ", 1) for part in parts[:1]
        ] or ["nothing to check"]
        if result.expectations:
            met = sum(check.status == "pass" for check in result.expectations)
            parts.append(f"{met} of {_plural(len(result.expectations), 'expectation')} met")
        word, colour = (
            ("FAILED", "red") if result.status == "fail"
            else ("PASSED WITH WAIVERS", "yellow") if counts["waived"]
            else ("PASSED", "green") if counts["pass"]
            else ("CALCULATED", "blue")
        )  # fmt: skip
    parts += ["moved from its lock"] if any(d.code == "lock-moved" for d in result.diagnostics) else []
    parts += [_plural(severities["warning"], "warning")] if severities["warning"] else []
    return f"{console.paint(word, colour)} {console.paint(result.path)}: {', '.join(parts)}\n"


def summary(result: FileResult, console: Console, all_values: bool = False) -> str:
    """A spec in error shows no numbers, since none of them can be relied on."""
    lines = [] if result.status == "error" else _Summary(result, console, all_values).lines()
    return (
        "".join(line.rstrip() + "\n" for line in lines)
        + diagnostics_text(result, console)
        + verdict_line(result, console)
    )


def total_line(statuses: Sequence[str]) -> str:
    counts = Counter(statuses)
    words = {"pass": "passed", "fail": "failed", "error": "in error"}
    return (
        f"{_plural(len(statuses), 'file')}:"
        f" {', '.join(f'{counts[s]} {word}' for s, word in words.items() if counts[s])}\n"
    )
