"""One formula as it was evaluated: the branches that were taken, with their operands."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mdspec.analysis.program import CHECK, Clause, Function, Given, Kernel, Node
from mdspec.analysis.types import ListOf, is_plain, measure_of
from mdspec.diagnostics import listing
from mdspec.evaluation.calling import frame_for
from mdspec.evaluation.compiling import above
from mdspec.evaluation.lookup import Row
from mdspec.evaluation.origins import plain, source_of
from mdspec.evaluation.scope import Frame, Scope
from mdspec.evaluation.stops import Stop
from mdspec.evaluation.tracing_lists import ListTrace
from mdspec.evaluation.tracing_reads import Bound
from mdspec.results.working import Constant, Formula, Found, Lookup, Operation, Symbol, Word

if TYPE_CHECKING:
    pass

_TRANSPARENT = ("mark", "need", "conform")
_ARITHMETIC = ("+", "-", "*", "/", "^", "neg", "and", "or", "not", "in")


class Trace(ListTrace):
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
        if op == "greatest_in_cases":
            own, greatest = self.formula(args[0], frame, bound), self.value(node, frame)
            if greatest == self.value(args[0], frame):
                return own
            return Found("its greatest value in any load case", (), greatest, measure_of(node.type))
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
            return self._builtin(node, frame, bound)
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
        return Found(
            f"{kernel.title} (numerical solution)",
            tuple(arguments),
            plain(self.value(node, frame)),
            measure_of(node.type),
        )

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
            return Found(subject, values, plain(value), measure)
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


def _compares(node: Node) -> bool:
    return (node.op == "compare" and node.data[1] is not None) or any(map(_compares, node.args))
