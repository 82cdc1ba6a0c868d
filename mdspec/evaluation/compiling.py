"""Turns nodes into closures. No text of a spec is ever run as code."""

from __future__ import annotations

from collections.abc import Callable
from operator import itemgetter
from typing import Any

from mdspec.analysis.program import Function, Kernel, Node
from mdspec.analysis.types import ListOf, measure_of
from mdspec.evaluation import lists, lookup, mathematics
from mdspec.evaluation.scope import Formula, Frame, Scope
from mdspec.evaluation.stops import Absent, Fault, Unsized, absent
from mdspec.kernels import KernelError
from mdspec.results.record import Mark
from mdspec.units.numbers import figures, show

Compiler = Callable[..., Formula]
"""Takes the node, then its compiled arguments."""

_COMPILERS: dict[str, Compiler] = {}


def compile_node(node: Node) -> Formula:
    if node.op not in _COMPILERS:
        from mdspec.evaluation.searching import compile_query

        return compile_query(node)
    return _COMPILERS[node.op](node, *map(compile_node, node.args))


def _op(*names: str) -> Callable[[Compiler], Compiler]:
    def register(compiler: Compiler) -> Compiler:
        _COMPILERS.update(dict.fromkeys(names, compiler))
        return compiler

    return register


# Values and names


@_op("number", "constant")
def _constant(node: Node) -> Formula:
    """A number's data are its SI value, its digits and its unit."""
    value = node.data[0] if node.op == "number" else node.data
    return lambda s: value


@_op("compiled")
def _compiled(node: Node) -> Formula:
    """Its data is a closure from another compiler: that of the studies."""
    formula: Formula = node.data
    return formula


@_op("local")
def _local(node: Node) -> Formula:
    return itemgetter(node.data)


def above(scope: Scope, depth: int) -> Scope:
    for _ in range(depth):
        assert scope.parent is not None
        scope = scope.parent
    return scope


@_op("member")
def _member(node: Node) -> Formula:
    name, depth = node.data
    return (lambda s: above(s, depth)[name]) if depth else itemgetter(name)


@_op("scope")
def _scope(node: Node) -> Formula:
    depth = node.data
    return (lambda s: above(s, depth)) if depth else lambda s: s


@_op("global")
def _global(node: Node) -> Formula:
    key = node.data
    return lambda s: s.world[key]


@_op("nominal")
def _nominal(node: Node, value: Formula) -> Formula:
    return lambda s: value(s.run.base)


@_op("attribute")
def _attribute(node: Node, owner: Formula) -> Formula:
    name = node.data
    return lambda s: owner(s)[name]


def _pick(parts: Scope | list[Scope], place: int) -> Scope:
    return parts[place] if isinstance(parts, list) else parts


@_op("part")
def _part(node: Node, owner: Formula) -> Formula:
    name, place = node.data
    return lambda s: _pick(owner(s)[name], place)


@_op("sibling")
def _sibling(node: Node) -> Formula:
    depth, name, place = node.data

    def sibling(s: Frame) -> Scope:
        reader = s.run.stack[-1][0]
        return _pick(above(reader, depth)[name], place)

    return sibling


@_op("declared")
def _declared(node: Node) -> Formula:
    declared, key = node.data, f"declared%{id(node.data)}"

    def instance(s: Scope) -> Scope:
        from mdspec.evaluation.members import plan_of

        if s is s.world:
            return s.world.instance(declared)
        if key not in s or s[key].host is not s:
            s[key] = Scope(plan_of(s.run, declared.kind), declared, declared.fields, s, f"{s.path}.{declared.path}")
        made: Scope = s[key]
        return made

    return instance


# Arithmetic and logic


@_op("+", "-", "*", "/", "^")
def _arithmetic(node: Node, a: Formula, b: Formula) -> Formula:
    return mathematics.OPERATORS[node.op](a, b)


@_op("neg")
def _negative(node: Node, a: Formula) -> Formula:
    return lambda s: 0.0 - a(s)


@_op("compare")
def _compare(node: Node, a: Formula, b: Formula) -> Formula:
    symbol, measure = node.data
    if measure is None:
        if symbol == "==" and node.args[1].op == "constant":
            word = node.args[1].data
            return lambda s: a(s) == word
        return (lambda s: a(s) == b(s)) if symbol == "==" else lambda s: a(s) != b(s)
    test = mathematics.COMPARISONS[symbol]
    return lambda s: test(a(s), b(s))


@_op("in")
def _among(node: Node, value: Formula, items: Formula) -> Formula:
    return lambda s: lists.contains(lists.paid(s, items(s)), value(s))


@_op("and", "or")
def _logic(node: Node, a: Formula, b: Formula) -> Formula:
    return (lambda s: a(s) and b(s)) if node.op == "and" else lambda s: a(s) or b(s)


@_op("not")
def _not(node: Node, a: Formula) -> Formula:
    return lambda s: not a(s)


@_op("if")
def _if(node: Node, test: Formula, a: Formula, b: Formula) -> Formula:
    return lambda s: a(s) if test(s) else b(s)


@_op("how_many")
def _how_many(node: Node, *tests: Formula) -> Formula:
    fewest, most = node.data
    allowed = (0, len(tests)) if fewest < 0 else range(fewest, most + 1)
    return lambda s: sum([test(s) for test in tests]) in allowed


@_op("builtin")
def _builtin(node: Node, *args: Formula) -> Formula:
    function = mathematics.FUNCTIONS.get(node.data) or lists.FUNCTIONS[node.data]
    if node.data in ("min", "max") and len(args) == 1:
        function = lists.FUNCTIONS[node.data]
    if node.data in ("spaced", "join"):
        return lambda s: lists.paid(s, function(*[arg(s) for arg in args]))
    # Reading a list costs too.
    args = tuple(
        (lambda s, arg=arg: lists.paid(s, arg(s))) if isinstance(source.type, ListOf) else arg  # type: ignore[misc]
        for arg, source in zip(args, node.args, strict=True)
    )
    if len(args) == 1:
        (a,) = args
        return lambda s: function(a(s))
    return lambda s: function(*[arg(s) for arg in args])


# Absence and marks


@_op("otherwise")
def _otherwise(node: Node, a: Formula, b: Formula) -> Formula:
    def otherwise(s: Frame) -> Any:
        try:
            return a(s)
        except Absent:
            pass
        return b(s)

    return otherwise


@_op("known")
def _known(node: Node, a: Formula) -> Formula:
    def known(s: Frame) -> bool:
        try:
            a(s)
        except Absent:
            return False
        return True

    return known


@_op("need")
def _need(node: Node, a: Formula) -> Formula:
    def need(s: Frame) -> Any:
        from mdspec.evaluation.reasons import why_absent

        try:
            return a(s)
        except Absent as stop:
            reader = s.run.stack[-1][0] if s.run.stack else None
            raise Fault("missing-field", f"A value is missing: {why_absent(stop, reader)}") from None

    return need


@_op("absent", "error")
def _stop(node: Node, text: Formula = lambda s: "") -> Formula:
    def stop(s: Frame) -> None:
        raise absent(text(s)) if node.op == "absent" else Fault("invalid", text(s))

    return stop


@_op("given")
def _given(node: Node, owner: Formula) -> Formula:
    from mdspec.evaluation.members import is_given

    name = node.data
    if node.args[0].op == "scope" and not node.args[0].data:
        return lambda s: name in s.fields and is_given(s, name)

    def given(s: Frame) -> bool:
        try:
            scope = owner(s)
        except Absent:
            return False
        return name in scope.fields and is_given(scope, name)

    return given


@_op("assumed", "unsized", "used")
def _how_found(node: Node, owner: Formula) -> Formula:
    name = node.data

    def how_found(s: Frame) -> bool:
        from mdspec.evaluation.origins import origin_of

        try:
            scope = owner(s)
        except Absent:
            return False
        if node.op == "used":
            return name in (scope if scope.read_by_others is None else scope.read_by_others)
        value = scope.outcome(name)
        if node.op == "unsized" and isinstance(value, Unsized) and value.name == name:
            return True
        if isinstance(value, Absent):
            return False
        scope[name]  # Any other stop is passed on.
        return node.op == "assumed" and origin_of(scope, name) == "default"

    return how_found


@_op("mark")
def _mark(node: Node, a: Formula) -> Formula:
    mark = Mark(*node.data)

    def marked(s: Frame) -> Any:
        value = a(s)
        if s.run.stack:
            scope, name = s.run.stack[-1]
            scope.mark(name, mark)
        return value

    return marked


@_op("text")
def _text(node: Node, *args: Formula) -> Formula:
    pieces, strict = node.data
    measures = [measure_of(arg.type) for arg in node.args]

    def shown(s: Frame, index: int) -> str:
        try:
            value = args[index](s)
        except (Absent, Unsized, Fault) as stop:
            if strict or (isinstance(stop, Fault) and stop.code == "too-large"):
                raise
            return "?"
        exact = strict and type(value) is float and len(figures(value, 12)) < 10
        return show(value, measures[index], s.run.system, 8 if exact else 4)

    def text(s: Frame) -> str:
        whole: str = pieces[0] + "".join(shown(s, index) + piece for index, piece in enumerate(pieces[1:]))
        s.run.spend(len(whole) // 10)
        return whole

    return text


# Lists, tables, functions and kernels

for _name, _compiler in {**lists.COMPILERS, **lookup.COMPILERS}.items():
    _COMPILERS[_name] = _compiler


def frame_for(s: Frame, function: Function, values: list[Any]) -> Frame:
    frame = Frame(zip([name for name, _ in function.parameters], values, strict=True))
    frame.run, frame.world = s.run, s.world
    return frame


@_op("call")
def _call(node: Node, *args: Formula) -> Formula:
    found: list[Any] = []

    def call(s: Frame) -> Any:
        if not found:
            function = s.run.definition(node.data)
            found[:] = function, compile_node(function.body)
        s.run.spend(15)
        return found[1](frame_for(s, found[0], [arg(s) for arg in args]))

    return call


@_op("kernel")
def _kernel(node: Node, *args: Formula) -> Formula:
    def call(s: Frame) -> Any:
        from importlib import import_module

        kernel: Kernel = s.run.definition(node.data)
        values = {}
        for member, arg in zip(kernel.inputs, args, strict=True):
            try:
                values[member.name] = arg(s)
            except Absent:
                if not member.optional:
                    raise
                values[member.name] = None
        s.run.spend(50 + sum(len(value) for value in values.values() if isinstance(value, list)))
        module, _, name = kernel.function.partition(".")
        function = getattr(import_module(f"mdspec.kernels.{module}"), name)
        try:
            return function(**values)
        except KernelError as error:
            raise Fault("no-solution", str(error)) from None
        except (ArithmeticError, ValueError, IndexError, MemoryError):
            raise Fault("no-solution", f"{kernel.title}: there is no solution for these inputs") from None

    return call


@_op("output")
def _output(node: Node, solution: Formula) -> Formula:
    name = node.data

    def plain(value: Any) -> Any:
        if value is None:
            raise absent()
        if isinstance(value, list | tuple):
            return [plain(item) for item in value]
        if isinstance(value, int | float) and not isinstance(value, bool):
            if value != value:
                raise Fault("undefined", f"`{name}` is not defined for these inputs")
            return float(value)
        return value

    return lambda s: plain(solution(s)[name])
