"""One formula as it was evaluated: the branches that were taken, with their operands."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from mdspec.analysis.program import CHECK, Clause, Function, Given, Kernel, Node
from mdspec.analysis.types import LIBRARY, ListOf, is_plain, measure_of
from mdspec.diagnostics import listing
from mdspec.evaluation.compiling import above, frame_for
from mdspec.evaluation.lookup import Row
from mdspec.evaluation.origins import plain, source_of
from mdspec.evaluation.scope import Frame, Scope
from mdspec.evaluation.stops import Absent, Stop
from mdspec.results.working import Call, Constant, Formula, Found, Lookup, Operation, Series, Symbol, Word
from mdspec.units.measure import Measure
from mdspec.units.numbers import show

if TYPE_CHECKING:
    from mdspec.evaluation.tracing import Tracer

_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_TRANSPARENT = ("mark", "need", "conform")
_ARITHMETIC = ("+", "-", "*", "/", "^", "neg", "and", "or", "not", "in")
_READS_NOTHING = frozenset({"number", "constant", "given", "assumed", "used", "unsized", "known", "text", "declared", "sibling"})
_MOST_TERMS = 60

Bound = dict[str, Formula]
"""What the running variables and a function's arguments stand for."""


class Trace:
    def __init__(self, tracer: Tracer, scope: Scope) -> None:
        self.tracer = tracer
        self.scope = scope
        self.reads: dict[str, None] = {}
        self.conditions: list[Formula] = []
        self._general = False
        """Whether this is the general term of a series, which has no numbers."""

    def value(self, node: Node, frame: Frame) -> Any:
        return self.tracer.compiled(node)(frame)

    def member(self, scope: Scope, name: str) -> Formula | None:
        taken = scope.taken.get(name)
        if isinstance(taken, Given):
            host = scope.hosts.get(name, scope.host)
            return (
                None
                if taken.node.op in ("number", "constant", "declared", "sibling")
                else self.formula(taken.node, host)
            )
        if not isinstance(taken, Clause) or taken.formula is None:
            return None
        for guard in taken.guards:
            self._condition(guard, scope, {}, True)
        if taken.role == "size" and scope.world is not scope.run.design and scope.twin(scope.run.design):
            return None
        if taken.search:
            # A chosen size is a starting point of the working: what rules out the others is shown with the checks.
            self._aside(taken.formula, scope, {})
            return None
        return self.test(taken.formula, scope) if taken.role == "check" else self.formula(taken.formula, scope)

    def test(self, node: Node, frame: Frame) -> Formula:
        """A check. Parts of it that only switch it on or off are left out."""
        if node.op == "or" and not _compares(node.args[0]):
            self._aside(node.args[0], frame, {})
            return Word("yes") if self.value(node.args[0], frame) else self.test(node.args[1], frame)
        if node.op == "and":
            sides = []
            for arg in node.args:
                try:
                    sides.append(self.test(arg, frame))
                except Stop:
                    continue
            sides = [side for side in sides if side != Word("yes")] or [Word("yes")]
            return Operation("and", tuple(sides)) if len(sides) > 1 else sides[0]
        if node.op == "if":
            holds = self.value(node.args[0], frame)
            self._condition(node.args[0], frame, {}, holds)
            return self.test(node.args[1 if holds else 2], frame)
        return self.formula(node, frame)

    def formula(self, node: Node, frame: Frame, bound: Bound | None = None) -> Formula:
        op, args, bound = node.op, node.args, bound or {}
        if op == "number":
            return Constant(node.data[1], node.data[2], node.data[0])
        if op in ("member", "attribute", "global"):
            return self._named(node, frame, bound)
        if op in _TRANSPARENT:
            return self.formula(args[0], frame, bound)
        if op == "nominal":
            return Found("in the base design", (), plain(self.value(node, frame)), measure_of(node.type))
        if op in ("and", "or") and self.value(args[0], frame) == (op == "or"):
            return self.formula(args[0], frame, bound)
        if op in _ARITHMETIC or op == "compare":
            return Operation(
                node.data[0] if op == "compare" else op, tuple([self.formula(arg, frame, bound) for arg in args])
            )
        if op == "if":
            holds = self.value(args[0], frame)
            self._condition(args[0], frame, bound, holds)
            return self.formula(args[1 if holds else 2], frame, bound)
        if op == "otherwise":
            return self.formula(args[0 if self._exists(args[0], frame) else 1], frame, bound)
        if op == "local":
            return bound.get(node.data) or self._variable(node, frame)
        if op == "call":
            function: Function = frame.run.definition(node.data)
            arguments = {
                name: self.formula(arg, frame, bound) for (name, _), arg in zip(function.parameters, args, strict=True)
            }
            return self.formula(
                function.body, frame_for(frame, function, [self.value(arg, frame) for arg in args]), arguments
            )
        if op == "builtin" and is_plain(node.type) and all(is_plain(arg.type) for arg in args):
            return Call(node.data, tuple(self.formula(arg, frame, bound) for arg in args))
        if op in ("list", "each", "zip", "present", "flatten") and is_plain(node.type):
            return self._series(node, frame, bound)
        if op == "subscript" and is_plain(node.type):
            return self._entry(node, frame, bound)
        if op == "cell":
            return self._lookup(node, frame, bound)
        if op == "output":
            return self._output(node, frame, bound)
        if op in ("root", "least", "greatest", "what_if"):
            return self._search(node, frame, bound)
        return self._opaque(node, frame, bound)

    def _exists(self, node: Node, frame: Frame) -> bool:
        try:
            self.value(node, frame)
        except Absent:
            return False
        return True

    def _aside(self, node: Node, frame: Frame, bound: Bound) -> None:
        """Notes what a node reads, without printing it."""
        if node.op in _READS_NOTHING:
            return
        kept = len(self.conditions)
        try:
            if node.op in ("and", "or"):
                self._aside(node.args[0], frame, bound)
                if self.value(node.args[0], frame) != (node.op == "or"):
                    self._aside(node.args[1], frame, bound)
            elif node.op in ("not", "compare"):
                for arg in node.args:
                    self._aside(arg, frame, bound)
            elif node.op == "member" and self._is_silent(*(place := self._owner(node, frame, bound))):
                place[0].outcome(place[1])
                self._follow(*place)
            else:
                self.formula(node, frame, bound)
        except Stop:
            pass
        finally:
            del self.conditions[kept:]

    @staticmethod
    def _is_silent(scope: Scope, name: str) -> bool:
        """A guard, or a rule's own flag, word, list or row that has no text: it gets no step."""
        member = scope.kind.members[name]
        return member.role == "guard" or (
            member.role == "step" and not member.description and not isinstance(member.type, Measure)
        )

    def _condition(self, node: Node, frame: Frame, bound: Bound, holds: bool) -> None:
        if node.op == "not":
            self._condition(node.args[0], frame, bound, not holds)
        elif node.op in ("and", "or"):
            first = self.value(node.args[0], frame)
            if first == holds:
                self._condition(node.args[0], frame, bound, holds)
            if first != (node.op == "or"):
                self._condition(node.args[1], frame, bound, holds)
        elif node.op == "compare" and node.data[1] is not None and not self._general:
            operands = tuple(self.formula(arg, frame, bound) for arg in node.args)
            condition = Operation(node.data[0] if holds else _OPPOSITES[node.data[0]], operands)
            self.conditions += [] if condition in self.conditions else [condition]
        else:
            self._aside(node, frame, bound)

    def _variable(self, node: Node, frame: Frame) -> Formula:
        value = None if self._general else plain(frame[node.data])
        return Symbol(node.data.partition("%")[0] or "x", "", "", value, measure_of(node.type))

    def _owner(self, node: Node, frame: Frame, bound: Bound) -> tuple[Scope, str]:
        if node.op == "global":
            return frame.world, node.data
        if node.op == "member":
            assert isinstance(frame, Scope)
            return above(frame, node.data[1]), node.data[0]
        if node.args[0].op not in ("member", "global", "local", "scope", "part"):
            self._aside(node.args[0], frame, bound)
        elif node.args[0].op == "member":
            self._follow(*self._owner(node.args[0], frame, bound))
        return self.value(node.args[0], frame), node.data

    def _follow(self, scope: Scope, name: str) -> None:
        """A member that is not printed lends what it reads to its reader."""
        if name in scope.pins:
            return
        followed = self.tracer.followed
        if (scope, name) not in followed:
            trace = Trace(self.tracer, scope)
            followed[scope, name] = trace.reads
            trace.note(*source_of(scope, name))
        self.reads.update(followed[scope, name])

    def note(self, scope: Scope, name: str) -> None:
        """Notes what a member reads."""
        taken = scope.taken.get(name)
        if isinstance(taken, Clause) and taken.formula is not None and taken.role in ("step", "guard"):
            for node in (*taken.guards, taken.formula):
                self._aside(node, scope, {})
        else:
            with suppress(Stop):
                self.member(scope, name)

    def _named(self, node: Node, frame: Frame, bound: Bound) -> Formula:
        scope, name = self._owner(node, frame, bound)
        value = scope[name]
        member = None if scope is scope.world else scope.kind.members[name]
        if member and isinstance(member.type, Measure) and member.role != "each" and not scope.exposed:
            return self._symbol(scope, name, value, node)
        type_ = member.type if member else node.type
        if member is None and name.startswith(LIBRARY) and isinstance(value, list):
            return Word(scope.run.definition(name).title or scope.path_of(name))
        if not is_plain(type_) or (member and self._is_silent(scope, name)):
            self._follow(scope, name)
            if member and measure_of(type_):
                return Symbol(member.symbol or name, "", "", None if self._general else plain(value), measure_of(type_))
            return Word(show(plain(value), None) or scope.path_of(name).rpartition(".")[2])
        if member and member.role == "each":
            self._follow(scope, name)
            return Symbol(name, "", "", plain(value), measure_of(type_))
        if name in scope.exposed and scope.owner is not None:
            outer = (
                scope.owner.taken.get(scope.exposed[name])
                if not isinstance(scope.owner.outcome(scope.exposed[name]), Stop)
                else None
            )
            if isinstance(outer, Clause) and outer.role == "alias" and outer.detail == (scope.member, name):
                return self._symbol(scope.owner, scope.exposed[name], value, node)
        return self._symbol(scope, name, value, node)

    def _symbol(self, scope: Scope, name: str, value: Any, node: Node) -> Symbol:
        member = None if scope is scope.world else scope.kind.members[name]
        path = scope.path_of(name)
        if scope.base is None and scope.world is self.tracer.world:
            self.tracer.places.setdefault(path, (scope, name))
            self.reads[path] = None
        else:
            path = ""
        near: Scope | None = self.scope
        while near is not None and near.path != scope.path:
            near = near.owner
        owner = "" if near is not None or member is None else str(plain(scope)).rpartition(".")[2]
        if self._general and node.op == "attribute" and node.args[0].op == "local":
            owner = "j" if member and member.symbol.endswith("_i") else "i"
        symbol = (member.symbol or name) if member else scope.path_of(name)
        return Symbol(
            symbol,
            owner,
            path,
            None if self._general else plain(value),
            measure_of(member.type if member else node.type),
        )

    def _series(self, node: Node, frame: Frame, bound: Bound) -> Formula:
        values = self.value(node, frame)
        if node.op in ("list", "present") and not node.data and all(arg.op != "range" for arg in node.args):
            return Series(None, tuple(self.formula(arg, frame, bound) for arg in node.args if self._exists(arg, frame)))
        loop = node.args[0] if node.op == "present" and len(node.args) == 1 else node
        if loop.op not in ("each", "zip") or len(values) > _MOST_TERMS:
            return self._opaque(node, frame, bound)
        sources, term = (loop.args[:1], loop.args[1]) if loop.op == "each" else (loop.args[1:], loop.args[0])
        keys = (loop.data,) if loop.op == "each" else loop.data
        if not all(self._exists(source, frame) for source in sources):
            return Series(None, ())
        lists = [self.formula(source, frame, bound) for source in sources]
        general, terms, kept = None, [], len(self.conditions)
        for index, entries in enumerate(zip(*(self.value(source, frame) for source in sources), strict=True)):
            frame.update(zip(keys, entries, strict=True))
            try:
                if loop.op == "each" and loop.args[2:] and not self.value(loop.args[2], frame):
                    continue
                self.value(term, frame)
            except Absent:
                continue
            own = {
                key: s.terms[index]
                for key, s in zip(keys, lists, strict=True)
                if isinstance(s, Series) and index < len(s.terms)
            }
            terms.append(self.formula(term, frame, {**bound, **own}))
            if general is None:
                was, self._general = self._general, True
                names = {
                    key: s.general
                    if isinstance(s, Series)
                    else s._replace(value=None)
                    if isinstance(s, Symbol) and loop.op == "zip"
                    else None
                    for key, s in zip(keys, lists, strict=True)
                }
                general = self.formula(term, frame, {**bound, **{key: name for key, name in names.items() if name}})
                self._general = was
        del self.conditions[kept:]
        return Series(None if general and _has_number(general) else general, tuple(terms))

    def _entry(self, node: Node, frame: Frame, bound: Bound) -> Formula:
        """One entry of a list."""
        whole, place = self.formula(node.args[0], frame, bound), round(self.value(node.args[1], frame))
        value, measure = plain(self.value(node, frame)), measure_of(node.type)
        if isinstance(whole, Symbol):
            index = "i" if self._general and node.args[1].op != "number" else str(place)
            owner = ",".join(filter(None, (whole.owner, index)))
            return whole._replace(owner=owner, value=None if self._general else value, measure=measure)
        if isinstance(whole, Series) and not self._general and 0 < place <= len(whole.terms):
            return whole.terms[place - 1]
        if isinstance(whole, Found):
            return whole._replace(value=value, measure=measure)
        return Found("an entry of a list", (), value, measure)

    def _behind(self, node: Node, frame: Frame, bound: Bound) -> tuple[Node, Frame, Bound]:
        """The look-up or the kernel call that a name or a branch stands for."""
        while True:
            if node.op in ("member", "attribute"):
                scope, name = source_of(*self._owner(node, frame, bound))
                taken = scope.taken.get(name)
                if not isinstance(taken, Clause) or taken.formula is None:
                    return node, frame, bound
                self._follow(scope, name)
                node, frame, bound = taken.formula, scope, {}
            elif node.op == "if":
                self._aside(node.args[0], frame, bound)
                node = node.args[1 if self.value(node.args[0], frame) else 2]
            elif node.op == "otherwise" or node.op in _TRANSPARENT:
                node = node.args[0 if self._exists(node.args[0], frame) else -1]
            else:
                return node, frame, bound

    def _lookup(self, node: Node, frame: Frame, bound: Bound) -> Formula:
        row: Row = self.value(node.args[0], frame)
        call, where, known = self._behind(node.args[0], frame, bound)
        table = row.table
        keys: tuple[tuple[str, Formula], ...] = ()
        if call.op == "lookup":
            keys = tuple(
                (c.name, self.formula(arg, where, known)) for c, arg in zip(table.keys, call.args[1:], strict=True)
            )
        else:
            self._aside(call, where, known)
        places = [*(i for i, column in enumerate(table.columns) if column.mode and i != node.data), node.data]
        columns = [table.columns[place] for place in places]
        headings = tuple(
            (f"{c.name} {c.mode}" if c.mode in ("up to", "below", "from") else c.name, measure_of(c.type))
            for c in columns
        )
        rows = tuple(tuple(table.rows[index][place] for place in places) for index, _ in row.shares)
        return Lookup(
            table.title,
            table.source,
            keys,
            columns[-1].name,
            headings,
            rows,
            self.value(node, frame),
            measure_of(node.type),
        )

    def _output(self, node: Node, frame: Frame, bound: Bound) -> Formula:
        call, where, known = self._behind(node.args[0], frame, bound)
        kernel: Kernel = frame.run.definition(node.args[0].type.key)  # type: ignore[union-attr]
        arguments = []
        for member, arg in zip(kernel.inputs, call.args, strict=True) if call.op == "kernel" else ():
            if is_plain(arg.type) and not isinstance(arg.type, ListOf) and self._exists(arg, where):
                arguments.append((member.name, self.formula(arg, where, known)))
            else:
                self._aside(arg, where, known)
        return Found(f"{kernel.title} (numerical solution)", tuple(arguments), plain(self.value(node, frame)), measure_of(node.type))

    def _search(self, node: Node, frame: Frame, bound: Bound) -> Formula:
        from mdspec.evaluation.searching import probe

        value, measure = self.value(node, frame), measure_of(node.type)
        if node.op == "what_if":
            assert isinstance(frame, Scope)
            names, owner = node.data[0], above(frame, node.data[1])
            self._aside(node.args[0], owner, bound)
            values = tuple(
                (owner.kind.members[n].symbol or n, self.formula(arg, frame, bound))
                for n, arg in zip(names, node.args[1:], strict=True)
            )
            subject = node.args[0].data[0].replace("_", " ") if node.args[0].op == "member" else "the same calculation"
            return Found(f"{subject}, with other values", values, plain(value), measure)
        (key, is_member), test = node.data, node.args[2]
        symbol = (
            (frame.kind.members[key].symbol or key) if is_member and isinstance(frame, Scope) else key.partition("%")[0]
        )
        lead = f"the {symbol}" if node.op == "root" else f"the {node.op} {symbol}"
        if test.op == "passes":
            checks = [
                name.removeprefix(CHECK).replace("_", " ")
                for name in test.data
                if isinstance(frame, Scope) and frame.outcome(name) is not None
            ]
            self._aside(test, frame, bound)
            return Found(f"{lead} that passes {listing(checks, 'and', '') or 'every check'}", (), value, measure)
        if is_member and isinstance(frame, Scope):
            self._aside(test, frame, bound)
            frame = probe(frame, {key: value})
        else:
            frame[key] = value
        kept = len(self.conditions)
        equation = self.formula(test, frame, {**bound, key: Symbol(symbol, "", "", None, measure)})
        del self.conditions[kept:]
        return Found(f"{lead} at which", (("", equation),), value, measure)

    def _opaque(self, node: Node, frame: Frame, bound: Bound) -> Formula:
        """Only its value is printed."""
        value = self.value(node, frame)
        if node.op in ("passes", "utilisation") and isinstance(frame, Scope):
            for name in node.data:
                if not isinstance(frame.outcome(name), Stop):
                    self._follow(frame, name)
        elif node.op in ("each", "zip"):
            sources, rest = (node.args[:1], node.args[1:]) if node.op == "each" else (node.args[1:], node.args[:1])
            for source in sources:
                self._aside(source, frame, bound)
            # The terms of a long list, or of one that only serves to pick an entry, would swamp the working.
            entries = list(zip(*(self.value(source, frame) for source in sources), strict=True))
            for each in entries if len(entries) <= _MOST_TERMS else entries[:1]:
                if not any(isinstance(entry, Scope) and entry.generated for entry in each):
                    frame.update(zip((node.data,) if node.op == "each" else node.data, each, strict=True))
                    for arg in rest:
                        self._aside(arg, frame, bound)
        elif node.op not in _READS_NOTHING:
            for arg in node.args:
                self._aside(arg, frame, bound)
        if isinstance(value, bool | str) or not is_plain(node.type):
            return Word(show(plain(value), None))
        method = "utilisation of the check" if node.op == "utilisation" else "from a list"
        return Found(method, (), plain(value), measure_of(node.type))


def _has_number(formula: Formula) -> bool:
    """Whether it holds a value that was found for one term, and so cannot stand for them all."""
    if isinstance(formula, Operation | Call):
        return any(map(_has_number, formula[1]))
    if isinstance(formula, Series):
        return any(map(_has_number, [formula.general] if formula.general else formula.terms))
    return isinstance(formula, Found)


def _compares(node: Node) -> bool:
    return (node.op == "compare" and node.data[1] is not None) or any(map(_compares, node.args))
