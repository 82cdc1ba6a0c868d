"""The specs that the properties start from, and edits to their text. Nothing here knows any one kind."""

import re
from collections import defaultdict
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from mdspec.analysis.program import Member
from mdspec.analysis.types import measure_of
from mdspec.checking import check_file
from mdspec.evaluation.examining import family
from mdspec.evaluation.scope import Scope
from mdspec.evaluation.stops import Stop
from mdspec.loading.library import library
from mdspec.sources import Source
from mdspec.syntax import tree
from mdspec.syntax.parser import parse
from mdspec.units.measure import display_unit

CASES = sorted((Path(__file__).parents[1] / "cases").rglob("*.mds"))
KINDS = sorted(library().kind_names())
_BLOCK_START = re.compile(r'(?:"[^"]*"|[^<{])*[<{]')


def statements(text):
    return parse(Source("spec.mds", text)).statements


def start_of(text, statement):
    """A statement's span may leave out its keyword."""
    return text.rfind("\n", 0, statement.span.start) + 1


def _excerpts(text, kind, cases):
    """Each declaration of this kind by itself, with what it needs and nothing that pins its results."""
    dropped = (tree.Expect, tree.Require, tree.Waive, tree.Project, tree.Prose, *(() if cases else (tree.Case,)))
    found = [each for each in statements(text) if not isinstance(each, dropped)]
    lines = {each.name.text: text[start_of(text, each) : each.span.end] + "\n" for each in found}
    words = {name: set(re.findall(r"\w+", line)) & set(lines) for name, line in lines.items()}
    load_cases = [each.name.text for each in found if isinstance(each, tree.Case)]
    for each in found:
        if isinstance(each, tree.Declaration) and each.kind.text == kind:
            needed, fresh = set(), {each.name.text}
            while fresh:
                needed |= fresh
                fresh = {word for name in fresh for word in words[name]}
                fresh = fresh.union(name for name in load_cases if words[name] & needed) - needed
            yield "".join(line for name, line in lines.items() if name in needed)


@cache
def _cases_by_kind():
    found = defaultdict(list)
    for path in CASES:
        text = path.read_text(encoding="utf-8")
        for kind in set(re.findall(r"^\w+", text, re.M)):
            found[kind].append(text)
    return found


@cache
def seeds(kind, cases=True):
    """From the kind's examples and the worked cases; with their load cases, or without."""
    texts = [text for _, text in library().kind(library().kind_key(kind)).examples] + _cases_by_kind()[kind]
    return list(dict.fromkeys(excerpt for text in texts for excerpt in _excerpts(text, kind, cases)))


def spell(value, measure, system="si"):
    """A value as a spec would write it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return f'"{value}"'
    if isinstance(value, list | tuple):
        return f"[{', '.join(spell(item, measure, system) for item in value)}]"
    unit = display_unit(measure, system)
    return f"{unit.from_si(value):.15g} {unit.text}".strip()


class Slot(NamedTuple):
    """A field that a spec gives, or could give."""

    scope: Scope
    member: Member

    def __repr__(self):
        return self.path

    @property
    def name(self):
        return self.member.name

    @property
    def path(self):
        return f"{self.scope.path}.{self.name}"

    @property
    def given(self):
        return self.scope.declared.fields.get(self.name)

    @property
    def measure(self):
        return measure_of(self.member.type)

    @property
    def value(self):
        """What was given, else what the rule takes; None if there is nothing."""
        if self.given and not self.given.drawn and self.is_literal:
            return self.scope.world.written(self.given)
        value = self.scope.outcome(self.name)
        return None if isinstance(value, Stop) else value

    @property
    def is_literal(self):
        """It is given in numbers, and reads no other value."""

        def literal(node):
            return node.op == "number" or (node.op in ("neg", "list") and all(map(literal, node.args)))

        return bool(self.given) and not self.given.drawn and literal(self.given.node)

    def spell(self, value, system="si"):
        return spell(value, self.measure, system)


@lru_cache(maxsize=64)
def _check(text):
    return check_file("spec.mds", lambda path: text.encode())


class Design:
    def __init__(self, text):
        self.text = text

    def __repr__(self):
        return f'Design("""\n{self.text}""")'

    @cached_property
    def checked(self):
        return _check(self.text)

    @property
    def result(self):
        return self.checked.result

    @property
    def errors(self):
        return [d for d in self.result.diagnostics if d.severity == "error"]

    def rule_of(self, path):
        """`kind.name`, for a value or a check."""
        return f"{self.result.elements[path.partition('.')[0]].kind}.{path.rpartition('.')[2]}"

    def has_error(self, code):
        return any(d.code == code for d in self.errors)

    def elements(self, kind=None):
        names = [item.text for item in self.result.items if item.kind == "element"]
        return [self.checked.run.base[name] for name in names if kind in (None, self.result.elements[name].kind)]

    def slots(self, *elements):
        """Of these elements, or of all, with their parts and what is declared inside them."""
        return [
            Slot(scope, member)
            for element in elements or self.elements()
            for scope in family(element)
            for member in scope.kind.members.values()
            if member.givable and member.role != "parts"
        ]

    def edited(self, changes):
        """`changes` holds pairs of a slot and its new value as text, or None to leave the field out."""
        edits = []
        for slot, value in changes:
            field = "" if value is None else f"{slot.name} {value}"
            if slot.given:
                start, end = slot.given.span.start, slot.given.span.end
                edits.append((start, end + (not field and self.text[end] == ";"), field))
            elif field:
                start = _BLOCK_START.match(self.text, slot.scope.declared.span.start).end()
                edits.append((start, start, f" {field};"))
        text = self.text
        for start, end, field in sorted(edits, reverse=True):
            text = text[:start] + field + text[end:]
        return Design(text)

    def with_case(self, changes):
        fields = "; ".join(f"{slot.path} {value}" for slot, value in changes)
        return Design(f"{self.text}case Other < {fields} >\n")

    def sizes(self):
        """Those that mdspec chose or derived, each with its slot."""
        slots = {slot.path: slot for slot in self.slots()}
        return [(slots[size.path], size) for element in self.result.elements.values() for size in element.sizes]

    @property
    def is_complete(self):
        """It is free of errors, and every size could be chosen."""
        return not self.errors and not any(d.code == "no-size" for d in self.result.diagnostics)

    def with_sizes(self, sizes):
        """`sizes` holds values by path."""
        changes = [(slot, slot.spell(sizes[slot.path])) for slot in self.slots() if slot.path in sizes]
        if self.edited(changes).has_error("field-combination"):
            changes = [each for change in changes for each in self._in_place_of_rival(change)]
        built = self.edited(changes)
        # A demand that is assumed only in order to choose a size, such as a bearing's life, has to be given with it.
        values = self.result.values
        lost = [
            (slot, slot.spell(slot.value))
            for slot in self.slots()
            if slot.member.role == "derive"
            and slot.path in values
            and values[slot.path].origin == "default"
            and slot.path not in built.result.values
        ]
        return self.edited(changes + lost) if lost and not built.errors else built

    def _in_place_of_rival(self, change):
        """A size may exclude the field that it came from: a preload its torque, a spring's coils its deflection."""
        rivals = [slot for slot in self.slots() if slot.scope is change[0].scope and slot.is_literal]
        attempts = [[change], *([change, (rival, None)] for rival in rivals)]
        return next((changes for changes in attempts if not self.edited(changes).errors), [])

    def chosen(self):
        return {slot.path: size.value for slot, size in self.sizes()}
