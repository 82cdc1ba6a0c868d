"""Compiles a formula for batches. What only passes values along is left to the plain compiler."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mdspec.analysis.program import Declared, Given, Node
from mdspec.analysis.types import ListOf
from mdspec.evaluation.compiling import compile_node
from mdspec.evaluation.scope import Formula, Frame
from mdspec.evaluation.stops import Fault, Stop
from mdspec.studies.arrays import mathematics, picking
from mdspec.studies.arrays.batches import Loop, TooMany, decide, each_sample, first, size_of
from mdspec.studies.arrays.picking import Plain

KERNEL_BATCH = 64

_STRUCTURAL = frozenset(
    """number constant compiled local member scope global nominal attribute part sibling and or not if how_many
    otherwise known need absent error given assumed unsized used mark each zip present flatten conform rows call
    what_if""".split()  # noqa: SIM905
)
_STRICT = frozenset(
    (*mathematics.OPERATORS, "compare", "in", "builtin", "range", "subscript", "lookup", "cell", "output")
)
"""These read each of their arguments, once."""

Fast = Callable[..., Any]
"""Takes the plain form, then the arguments."""


def compiled(node: Node, formula: Formula) -> Node:
    return Node("compiled", node.type, (), formula)


def lazily(node: Node, compiler: Callable[[Node], Formula]) -> Node:
    """Most of a rule is never reached."""
    made: list[Formula] = []

    def formula(s: Frame) -> Any:
        if not made:
            made.append(compiler(node))
        return made[0](s)

    return compiled(node, formula)


def compile_array(node: Node) -> Formula:
    return compile_node(rewritten(node))


def rewritten(node: Node) -> Node:
    """A node that the plain compiler turns into a formula for batches."""
    if node.op == "list" and any(arg.op == "range" for arg in node.args):
        pieces = tuple(rewritten(arg if arg.op == "range" else node._replace(args=(arg,))) for arg in node.args)
        return Node("flatten", node.type, (Node("list", ListOf(node.type), pieces),))
    if node.op in _STRUCTURAL or node.op == "list":
        return node._replace(args=tuple(map(rewritten, node.args)))
    if node.op == "declared":
        in_rule = any(given.soft for given in node.data.fields.values())
        return node._replace(data=rewritten_declaration(node.data)) if in_rule else node
    if node.op in _STRICT:
        return compiled(node, _strict(node))
    if node.op in _SPECIAL:
        return compiled(node, _SPECIAL[node.op](node))
    from mdspec.studies.arrays.judging import compile_query

    return compiled(node, compile_query(node))


def with_node(given: Given, node: Node) -> Given:
    made = Given(given.name, node, given.span)
    made.parts, made.drawn, made.soft, made.reads = given.parts, given.drawn, given.soft, given.reads
    return made


def rewritten_declaration(declared: Declared) -> Declared:
    """Of one that a rule writes."""
    made = Declared(declared.kind, declared.name, declared.path, declared.title, declared.span)
    for name, given in declared.fields.items():
        made.fields[name] = with_node(given, rewritten(given.node))
        made.fields[name].parts = tuple(map(rewritten_declaration, given.parts))
    return made


def unvaried(formula: Formula) -> Formula:
    """For where only a plain value will do."""

    def plain(s: Frame) -> Any:
        value = formula(s)
        if size_of(list(value) if isinstance(value, tuple) else value):
            raise Loop
        return value

    return plain


# Operations on values


class _Operands:
    """Stands in for the frame, when the plain form of an operation is given its arguments' values."""

    __slots__ = ("run", "values", "world")

    def __init__(self, s: Frame, values: Sequence[Any]) -> None:
        self.run, self.world, self.values = s.run, s.world, values


def _operand(place: int) -> Formula:
    def operand(s: _Operands) -> Any:
        value = s.values[place]
        if isinstance(value, Stop):
            raise value.with_traceback(None)
        return value

    return operand


def plain_form(node: Node, compiler: Callable[[Node], Formula] = compile_node) -> Callable[[Frame], Plain]:
    formula = compiler(node._replace(args=tuple(compiled(arg, _operand(i)) for i, arg in enumerate(node.args))))

    def bound(s: Frame) -> Plain:
        work = s.run.work

        def plain(values: Sequence[Any]) -> Any:
            # Each sample has the whole budget.
            s.run.work = work
            return formula(_Operands(s, values))

        return plain

    return bound


def _numeric(function: Callable[..., Any]) -> Fast:
    def numeric(plain: Plain, *values: Any) -> Any:
        result = function(*values)
        return result if decide(np.isfinite(result)) else NotImplemented

    return numeric


_FAST: dict[str, Fast] = {
    **{name: _numeric(function) for name, function in (mathematics.OPERATORS | mathematics.FUNCTIONS).items()},
    **dict.fromkeys(("count", "first", "last", "reverse", "join"), picking.rearranged),
    "at_max": picking.at_extreme(np.maximum),
    "at_min": picking.at_extreme(np.minimum),
    "in": picking.by_band,
    "interpolate": picking.interpolate,
    "lookup": picking.lookup,
    "cell": picking.cell,
    "subscript": picking.subscript,
}


def _fast(node: Node) -> Fast | None:
    name = node.data if node.op == "builtin" else node.op
    if name == "compare" and node.data[1] is not None:
        test = mathematics.COMPARISONS[node.data[0]]
        return lambda plain, a, b: decide(test(a, b))
    if name in mathematics.TO_STEP:
        if isinstance(node.args[1].type, ListOf):
            return None if name == "nearest" else picking.by_band
        return _numeric(mathematics.TO_STEP[name])
    return _FAST.get(name)


def _applied(node: Node) -> Callable[[Frame, list[Any]], Any]:
    form, fast = plain_form(node), _fast(node)

    def apply(s: Frame, values: list[Any]) -> Any:
        plain = form(s)
        if not size_of(values):
            return plain(values)
        result = fast(plain, *values) if fast else NotImplemented
        return each_sample(plain, values) if result is NotImplemented else result

    return apply


def _strict(node: Node) -> Formula:
    args, apply = list(map(compile_array, node.args)), _applied(node)
    return lambda s: apply(s, [arg(s) for arg in args])


def _listed(node: Node) -> Formula:
    args, look_up = list(map(compile_array, node.args[0].args)), _applied(node.args[0])

    def listed(s: Frame) -> bool:
        values = [arg(s) for arg in args]
        try:
            look_up(s, values)
        except Fault:
            return False
        return True

    return listed


def _outcomes(s: Frame, args: list[Formula]) -> list[Any]:
    """For an operation that may do without an argument."""
    values = []
    for arg in args:
        try:
            values.append(arg(s))
        except Stop as stop:
            values.append(stop.with_traceback(None))
    return values


def _text(node: Node) -> Formula:
    args, form, strict = list(map(compile_array, node.args)), plain_form(node), node.data[1]

    def text(s: Frame) -> Any:
        values = _outcomes(s, args)
        # A message is worded for one sample; a text that is calculated with is each sample's own.
        return each_sample(form(s), values) if strict and size_of(values) else form(s)(first(values))

    return text


def _key(value: Any) -> object:
    if isinstance(value, list):
        return tuple(map(_key, value))
    return id(value) if type(value) is dict else type(value) if isinstance(value, Stop) else value


def _kernel(node: Node) -> Formula:
    args, form = list(map(compile_array, node.args)), plain_form(node)

    def kernel(s: Any) -> Any:
        values, plain, known = _outcomes(s, args), form(s), s.run.solutions

        def remembered(sample: Sequence[Any]) -> Any:
            """A batch that is split comes here again. The arguments are kept, since their ids are in the key."""
            key = node.data, _key(sample)
            if key not in known:
                known[key] = plain(sample), sample
            return known[key][0]

        size = size_of(values)
        if size > KERNEL_BATCH:
            raise TooMany
        s.run.pace.slow |= size > 0
        return each_sample(remembered, values) if size else remembered(values)

    return kernel


_SPECIAL: dict[str, Callable[[Node], Formula]] = {"listed": _listed, "text": _text, "kernel": _kernel}
