"""The lock: a spec's results as text beside it, and what has moved since. docs/review.md describes the format."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from mdspec.diagnostics import Diagnostic
from mdspec.loading.loader import Reader, read_disk
from mdspec.results.record import FileResult, Plain
from mdspec.review.sameness import noise_floors, same
from mdspec.sources import Span
from mdspec.units.measure import NUMBER, Measure, coherent_unit
from mdspec.units.numbers import show, show_pair

VERSION = 1
_HEAD = f"mdspec-lock {VERSION}\n# Written by `mdspec lock`. Values are in coherent SI; a check has its utilisation.\n"
_DIGITS = 10
_MOST_MOVES = 6
_STATUS = re.compile(r"(pass|fail|waived|not_checked)(?: (\S+))?")


class LockError(Exception):
    """The message is for the user."""


class NewerLock(LockError):
    pass


class Key(NamedTuple):
    path: str
    what: str
    """`value`, `check`, or `check in CASE`; the base design beside load cases is `check in (base)`."""

    def __str__(self) -> str:
        kind, _, case = self.what.partition(" ")
        return f"{kind} {self.path} {case}".strip()


class Entry(NamedTuple):
    value: Plain
    """Of a check: its status, and its utilisation if it has one."""
    unit: str = ""


def lock_path(spec: str) -> str:
    return f"{spec}.lock"


def entries_of(result: FileResult) -> dict[Key, Entry]:
    """Which case governs is left out, since between equal ones the last bit decides."""
    entries = {
        Key(path, "value"): Entry(value.value, coherent_unit(value.measure) if value.measure else "")
        for path, value in result.values.items()
    }
    for path, check in result.checks.items():
        outcomes = [("check", check.status, check.utilisation)]
        if result.cases:
            outcomes += [(f"check in {case or '(base)'}", status, used) for case, status, used in check.by_case]
        for what, status, utilisation in outcomes:
            entries[Key(path, what)] = Entry((status,) if utilisation is None else (status, float(utilisation)))
    return entries


def lock_text(result: FileResult, earlier: Mapping[Key, Entry]) -> str:
    """An entry that has not moved keeps its earlier digits, so that a new lock differs only where results do."""
    entries = entries_of(result)
    moved = set(_moved(earlier, entries))
    return _HEAD + "".join(
        f"{key} = {_spelled(key, entries[key] if key in moved else earlier[key])}\n" for key in sorted(entries)
    )


def _spelled(key: Key, entry: Entry) -> str:
    if key.what != "value" and isinstance(entry.value, tuple):
        return " ".join(part if isinstance(part, str) else _json(part) for part in entry.value)
    return f"{_json(entry.value)} {entry.unit}".rstrip()


def _json(value: Plain) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_json, value))}]"
    if isinstance(value, float):
        return f"{value + 0.0:.{_DIGITS}g}".replace("inf", "Infinity")
    return json.dumps(value, ensure_ascii=False)


def read_lock(path: str, read: Reader = read_disk) -> dict[Key, Entry]:
    """Raises `FileNotFoundError` or `LockError`."""
    try:
        lines = read(path).decode("utf-8-sig").replace("\r\n", "\n").split("\n")
    except FileNotFoundError:
        raise
    except (OSError, ValueError) as error:
        raise LockError(f"`{path}` cannot be read. {getattr(error, 'strerror', 'It is not UTF-8 text')}.") from None
    head = re.fullmatch(r"mdspec-lock ([1-9][0-9]{0,8})", lines[0].strip())
    if not head:
        raise LockError(f"`{path}` does not start as a lock does.")
    if int(head[1]) > VERSION:
        raise NewerLock(f"`{path}` is in format {head[1]}, and this mdspec knows {VERSION}. Update mdspec.")
    entries: dict[Key, Entry] = {}
    for number, line in enumerate(lines[1:], 2):
        if line.strip() and not line.startswith("#"):
            try:
                key, entry = _entry(line.strip())
            except (ValueError, RecursionError):
                raise LockError(f"Line {number} of `{path}` is not an entry of a lock.") from None
            if entries.setdefault(key, entry) is not entry:
                raise LockError(f"Line {number} of `{path}` repeats `{key}`.")
    return entries


def _entry(line: str) -> tuple[Key, Entry]:
    match = re.fullmatch(r"(value|check) (\S+)( in \S+)? = (.+)", line)
    if not match:
        raise ValueError
    key = Key(match[2], match[1] + (match[3] or ""))
    if match[1] == "value":
        value, end = json.JSONDecoder(parse_int=float).raw_decode(match[4])
        return key, Entry(_plain(value), match[4][end:].strip())
    status = _STATUS.fullmatch(match[4])
    if not status:
        raise ValueError
    return key, Entry((status[1], float(status[2])) if status[2] else (status[1],))


def _plain(value: object) -> Plain:
    if isinstance(value, list):
        return tuple(map(_plain, value))
    if isinstance(value, float | bool | str):
        return value
    raise ValueError


def _moved(locked: Mapping[Key, Entry], now: Mapping[Key, Entry]) -> Iterator[Key]:
    floors = noise_floors(now.values())
    for key in sorted({*locked, *now}):
        a, b = locked.get(key), now.get(key)
        if a is None or b is None or a.unit != b.unit or not same(a.value, b.value, floors.get(b.unit, 0.0)):
            yield key


def against_lock(result: FileResult, read: Reader = read_disk) -> FileResult:
    """The result, failed where it has moved from its lock, and in error if there is no lock to go by."""
    if result.status == "error":
        return result
    path, start, now = lock_path(result.path), Span(result.path, 0, 0), entries_of(result)
    again = f"run `mdspec lock {result.path}`."
    try:
        locked = read_lock(path, read)
    except FileNotFoundError:
        fault = Diagnostic("no-lock", f"There is no lock `{path}`.", start, f"To write it, {again}")
        return result._replace(status="error", diagnostics=(*result.diagnostics, fault)) if now else result
    except LockError as error:
        fault = Diagnostic("bad-lock", str(error), start, "" if type(error) is NewerLock else f"To renew it, {again}")
        return result._replace(status="error", diagnostics=(*result.diagnostics, fault))
    by_owner: dict[str, list[Key]] = {}
    moved = dict.fromkeys(_moved(locked, now))
    for key in moved:
        by_owner.setdefault(key.path.partition(".")[0], []).append(key)
    faults = []
    sizes = {size.path for element in result.elements.values() for size in element.sizes}
    for owner, owned in by_owner.items():
        keys = [key for key in owned if " " not in key.what or Key(key.path, "check") not in moved]
        # Sizes, then checks, then the rest.
        keys.sort(key=lambda key: (key.what != "value" or key.path not in sizes, key.what != "check", " " in key.what))
        moves = [_move(result, key, locked.get(key), now.get(key)) for key in keys[:_MOST_MOVES]]
        more = f"; and {len(keys) - _MOST_MOVES} more" if len(keys) > _MOST_MOVES else ""
        message = f"{owner} has moved from the lock: {'; '.join(moves)}{more}."
        faults.append(Diagnostic("lock-moved", message, _place(result, owner) or start, f"If that is meant, {again}"))
    faults.sort(key=lambda fault: fault.span)
    return result._replace(status="fail", diagnostics=(*result.diagnostics, *faults)) if faults else result


def _place(result: FileResult, owner: str) -> Span | None:
    found = result.elements.get(owner) or result.values.get(owner) or result.checks.get(owner)
    return found.span if found else None


def _move(result: FileResult, key: Key, a: Entry | None, b: Entry | None) -> str:
    name = re.sub(r"^value ", "", str(key._replace(path=key.path.partition(".")[2] or key.path)))
    if a is None or b is None:
        return f"{name} is {'new' if b else 'gone'}"
    measure = result.values[key.path].measure if key.what == "value" else None
    texts = _texts(a.value, b.value, measure, result.project.units) if a.unit == b.unit else None
    return "{} {} → {}".format(name, *(texts or (_spelled(key, a), _spelled(key, b))))


def _texts(a: Plain, b: Plain, measure: Measure | None, system: str) -> tuple[str, str] | None:
    if isinstance(a, float) and isinstance(b, float) and measure:
        return show_pair(a, b, measure, system)
    match a, b:
        case (str(before), float(x)), (str(after), float(y)):
            first, second = show_pair(x, y, NUMBER, system, 3)
            return f"{before} {first}", f"{after} {second}"
    return None if isinstance(a, tuple) else (show(a, measure, system), show(b, measure, system))
