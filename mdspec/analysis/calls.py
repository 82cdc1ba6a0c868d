"""Calls: of the built-in functions, and of a rule's functions, tables and kernels."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from mdspec.analysis import queries
from mdspec.analysis.arithmetic import as_factor, entrywise, measured
from mdspec.analysis.mismatch import do_not_agree, does_not_fit
from mdspec.analysis.program import Function, Kernel, Node, Table
from mdspec.analysis.queries import arguments
from mdspec.analysis.types import ABSOLUTE, ANY, FLAG, TEXT, ListOf, Named, Reference, Text, Type, unify
from mdspec.diagnostics import listing, problem, unknown
from mdspec.syntax import tree
from mdspec.units import dimension as dims
from mdspec.units.measure import NUMBER, Measure

if TYPE_CHECKING:
    from mdspec.analysis.expressions import Checker

Builtin = Callable[["Checker", tree.Call, Type | None], Node]

_ANGLE = Measure(dims.ANGLE)
_FIXED: dict[str, tuple[Measure, Measure]] = {
    **dict.fromkeys(("sin", "cos", "tan"), (_ANGLE, NUMBER)),
    **dict.fromkeys(("asin", "acos", "atan"), (NUMBER, _ANGLE)),
    **dict.fromkeys(("exp", "ln", "log10", "sinh", "cosh", "tanh", "floor", "ceil", "round"), (NUMBER, NUMBER)),
}
_ALIKE = {
    "abs": (1, 1),
    "sign": (1, 1),
    "atan2": (2, 2),
    "mod": (2, 2),
    "clamp": (3, 3),
    "hypot": (2, 99),
    "min": (2, 999),
    "max": (2, 999),
}


def _builtin(call: tree.Call, type_: Type, nodes: list[Node]) -> Node:
    return Node("builtin", type_, tuple(nodes), call.function.text.lower())


def _fixed(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    takes, gives = _FIXED[call.function.text.lower()]
    (argument,) = arguments(call, 1)
    what = f"The argument of `{call.function.text}`"
    return entrywise(
        checker, [checker.check(argument)], lambda n: _builtin(call, gives, [checker.fit(n[0], argument, takes, what)])
    )


def _root(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    (argument,) = arguments(call, 1)
    exponent = 1 / 2 if call.function.text.lower() == "sqrt" else 1 / 3

    def build(nodes: list[Node]) -> Node:
        return _builtin(call, Measure(dims.power(as_factor(checker, nodes[0], argument).dimension, exponent)), nodes)

    return entrywise(checker, [checker.check(argument)], build)


def _common(checker: Checker, call: tree.Call, types: list[Type]) -> Type:
    common = types[0]
    for type_, argument in zip(types, call.arguments, strict=False):
        both = unify(common, type_)
        if both is None:
            action = f"`{call.function.text}` cannot take both {{}} and {{}}."
            raise do_not_agree(action, (common, call.arguments[0]), (type_, argument), checker.is_name)
        common = both
    return common


def _alike(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    name = call.function.text.lower()
    if name in ("min", "max") and len(call.arguments) == 1:
        return _of_list(checker, call, wanted)
    first, *others = arguments(call, *_ALIKE[name])
    nodes = [checker.check(first, wanted if isinstance(wanted, Measure) and name != "atan2" else None)]
    nodes += [checker.check(other, nodes[0].type if isinstance(nodes[0].type, Measure) else wanted) for other in others]

    def build(entries: list[Node]) -> Node:
        common = _common(checker, call, [entry.type for entry in entries])
        measured(checker, Node("", common), first)
        return _builtin(call, {"sign": NUMBER, "atan2": _ANGLE}.get(name, common), entries)

    return entrywise(checker, nodes, build)


def _rounding(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    value, step = arguments(call, 2)
    to = checker.check(step)
    to_type = to.type.item if isinstance(to.type, ListOf) else to.type

    def build(nodes: list[Node]) -> Node:
        common = _common(checker, call, [nodes[0].type, to_type])
        if not isinstance(to.type, ListOf) and measured(checker, Node("", common), value).kind == ABSOLUTE:
            raise problem("temperature", "A temperature can only be rounded to the entries of a list.", call.span)
        measured(checker, Node("", common), value)
        return _builtin(call, common, [nodes[0], to])

    return entrywise(checker, [checker.check(value)], build)


def _of_list(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    name = call.function.text.lower()
    (argument,) = arguments(call, 1)
    items, item = checker.items(argument, wanted if name in ("first", "last") else None)
    if name in ("any", "all", "product"):
        checker.fit(Node("", item), argument, NUMBER if name == "product" else FLAG, f"Each entry for `{name}`")
    elif name in ("sum", "mean", "min", "max", "cumulative"):
        measure = measured(checker, Node("", item), argument)
        item = Measure(measure.dimension) if measure.kind == ABSOLUTE and name in ("sum", "cumulative") else item
    return _builtin(
        call,
        NUMBER if name == "count" else ListOf(item) if name in ("unique", "reverse", "cumulative") else item,
        [items],
    )


def _keyed(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    name = call.function.text.lower()
    given = arguments(call, 1 if name == "sort" else 2, 2)
    lists = [checker.items(argument) for argument in given]
    if not isinstance(lists[-1][1], Text):
        measured(checker, Node("", lists[-1][1]), given[-1])
    return _builtin(call, lists[0][0].type if name == "sort" else lists[0][1], [node for node, _ in lists])


def _join(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    lists = []
    for argument in arguments(call, 1, 999):
        is_list = isinstance(argument, tree.Operation) and argument.operator == "list"
        node = checker.check(argument, wanted if is_list or not isinstance(wanted, ListOf) else wanted.item)
        if isinstance(node.type, ListOf) or (isinstance(node.type, Named) and node.type.category == "table"):
            lists.append(checker.as_list(node, argument))
        else:
            lists.append(Node("list", ListOf(node.type), (node,)))
    return _builtin(call, _common(checker, call, [node.type for node in lists]), lists)


def _spaced(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    *ends, steps = arguments(call, 3)
    nodes, type_ = checker.agreeing(ends, None, "`spaced` cannot run from {} to {}.")
    measure = measured(checker, Node("", type_), ends[0])
    return _builtin(call, ListOf(measure), [*nodes, checker.expect(steps, NUMBER, "The number of steps")])


def _interpolate(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    at, xs, ys = arguments(call, 3)
    (x_list, x), (y_list, y) = checker.items(xs), checker.items(ys)
    x, y = measured(checker, Node("", x), xs), measured(checker, Node("", y), ys)
    return entrywise(
        checker,
        [checker.check(at, x)],
        lambda n: _builtin(call, y, [checker.fit(n[0], at, x, "The place"), x_list, y_list]),
    )


def _of_part(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    (argument,) = arguments(call, 1)

    def build(nodes: list[Node]) -> Node:
        if not isinstance(nodes[0].type, Reference):
            raise problem("wrong-type", f"`{call.function.text}` takes a part or a declaration.", argument.span)
        return _builtin(call, TEXT if call.function.text.lower() == "name" else NUMBER, nodes)

    return entrywise(checker, [checker.check(argument)], build)


def _suggest(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    word, options = arguments(call, 2)
    return _builtin(
        call, TEXT, [checker.expect(word, TEXT, "The word"), checker.expect(options, ListOf(TEXT), "The options")]
    )


BUILTINS: dict[str, Builtin] = {
    **dict.fromkeys(_FIXED, _fixed),
    **dict.fromkeys(_ALIKE, _alike),
    **dict.fromkeys(("sqrt", "cbrt"), _root),
    **dict.fromkeys(("round_up", "round_down", "nearest"), _rounding),
    **dict.fromkeys(
        ("sum", "product", "mean", "count", "any", "all", "first", "last", "unique", "reverse", "cumulative"), _of_list
    ),
    **dict.fromkeys(("sort", "at_max", "at_min"), _keyed),
    **dict.fromkeys(("position", "name"), _of_part),
    "join": _join,
    "spaced": _spaced,
    "interpolate": _interpolate,
    "suggest": _suggest,
    **queries.QUERIES,
}


def call(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    name = call.function
    place = checker.kind.locate(name.text) if checker.kind else None
    if place and place[0].holds_table(place[1], name.text in BUILTINS or bool(checker.names.value_key(name.text))):
        return _lookup(checker, call, checker.check(name))
    if name.text in checker.locals and isinstance(checker.locals[name.text].type, Named):
        return _lookup(checker, call, checker.locals[name.text])
    key = checker.names.callable_key(name.text, prefer_builtin=name.text.lower() in BUILTINS)
    if key is None:
        if builtin := BUILTINS.get(name.text.lower()):
            return builtin(checker, call, wanted)
        if checker.is_name(name.text) or name.text == "pi":
            raise problem(
                "wrong-call",
                f"`{name.text}` is not a function.",
                name.span,
                f"A product needs its `*`: `{name.text} * (…)`.",
            )
        checker.names.fail_if_incomplete()
        if name.text == "log":
            raise problem("unknown-name", "`log` could be to either base.", name.span, "Write `ln` or `log10`.")
        raise unknown(
            "unknown-name",
            f"There is no function `{name.text}`.",
            name.text,
            name.span,
            [*BUILTINS, *checker.names.value_names(None)],
        )
    definition = checker.names.definition(key, name.span)
    if isinstance(definition, Table):
        return _lookup(checker, call, Node("global", Named("table", key), (), key))
    if isinstance(definition, Function):
        given = _by_name(call, [parameter for parameter, _ in definition.parameters], set())
        return _with_entries(
            checker,
            [(given[p], type_, f"`{p}`") for p, type_ in definition.parameters],
            lambda nodes: Node("call", definition.type, tuple(nodes), key),
        )
    assert isinstance(definition, Kernel)
    spare = {member.name for member in definition.inputs if not member.required}
    given = _by_name(call, [member.name for member in definition.inputs], spare)
    nodes = [
        (
            checker.expect(given[m.name], m.type, f"`{m.name}`")
            if m.name in given
            else m.clauses[0].formula or Node("absent", ANY)
        )
        for m in definition.inputs
    ]
    return Node("kernel", Named("solution", key), tuple(nodes), key)


def _with_entries(
    checker: Checker, slots: list[tuple[tree.Expression, Type, str]], build: Callable[[list[Node]], Node]
) -> Node:
    """A call that works entry by entry where a list is given for a single value."""
    nodes = [checker.check(argument, type_) for argument, type_, _ in slots]
    single = [i for i, (_, type_, _) in enumerate(slots) if not isinstance(type_, ListOf)]

    def fitted(entries: list[Node]) -> Node:
        chosen = {**dict(enumerate(nodes)), **dict(zip(single, entries, strict=True))}
        return build([checker.fit(chosen[i], *slot) for i, slot in enumerate(slots)])

    return entrywise(checker, [nodes[i] for i in single], fitted)


def _by_name(call: tree.Call, names: list[str], spare: set[str]) -> dict[str, tree.Expression]:
    given = dict(zip(names, call.arguments, strict=False))
    for name, value in call.keywords:
        if name.text not in names or name.text in given:
            message = f"`{call.function.text}` has no further argument `{name.text}`."
            raise unknown("wrong-call", message, name.text, name.span, set(names) - set(given))
        given[name.text] = value
    if len(call.arguments) > len(names) or set(names) - set(given) - spare:
        raise problem(
            "wrong-call", f"`{call.function.text}` takes {listing(names, 'and') or 'no argument'}.", call.span
        )
    return given


def _lookup(checker: Checker, call: tree.Call, table_node: Node) -> Node:
    if not (isinstance(table_node.type, Named) and table_node.type.category == "table"):
        raise does_not_fit("What is called", table_node.type, Named("table", "…"), call.function, checker.is_name)
    key = table_node.type.key
    table = checker.names.definition(key, call.span)
    assert isinstance(table, Table)
    if not table.keys:
        hint = "Mark a column of its header with `exact`, `up to`, `below`, `from` or `linear`."
        raise problem("wrong-call", f"`{call.function.text}` has no key to look up.", call.span, hint)
    given = _by_name(call, [column.name for column in table.keys], set())

    def build(nodes: list[Node]) -> Node:
        row = Node("lookup", Named("row", key), (table_node, *nodes))
        return Node("cell", table.columns[-1].type, (row,), len(table.columns) - 1) if table.grid else row

    return _with_entries(checker, [(given[c.name], c.type, f"The key `{c.name}`") for c in table.keys], build)
