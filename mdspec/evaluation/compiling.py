"""Turns nodes into closures. No text of a spec is ever run as code."""

from __future__ import annotations

from collections.abc import Callable
from operator import itemgetter

from mdspec.analysis.program import Node
from mdspec.analysis.types import ListOf
from mdspec.evaluation import calling, lists, lookup, mathematics, presence
from mdspec.evaluation.scope import Formula, Frame, Scope

Compiler = Callable[..., Formula]
"""Takes the node, then its compiled arguments."""

_COMPILERS: dict[str, Compiler] = {**calling.COMPILERS, **lists.COMPILERS, **lookup.COMPILERS, **presence.COMPILERS}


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
        (lambda s, arg=arg: lists.paid(s, arg(s))) if isinstance(source.type, ListOf) else arg
        for arg, source in zip(args, node.args, strict=True)
    )
    if len(args) == 1:
        (a,) = args
        return lambda s: function(a(s))
    return lambda s: function(*[arg(s) for arg in args])
