"""Functions that ask about an element rather than calculate: absence, marks, searches and what-ifs."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from mdspec.analysis import attributes
from mdspec.analysis.arithmetic import measured
from mdspec.analysis.program import CHECK, Node
from mdspec.analysis.types import ANY, FLAG, ListOf, Reference, Type, settled
from mdspec.diagnostics import problem, unknown
from mdspec.syntax import tree
from mdspec.units.measure import NUMBER

if TYPE_CHECKING:
    from mdspec.analysis.expressions import Checker
    from mdspec.analysis.kinds import KindBuilder


def arguments(call: tree.Call, fewest: int, most: int = 0) -> tuple[tree.Expression, ...]:
    most = most or fewest
    if call.keywords or not fewest <= len(call.arguments) <= most:
        number = str(fewest) if most == fewest else f"at least {fewest}" if most > 9 else f"{fewest} to {most}"
        raise problem("wrong-call", f"`{call.function.text}` takes {number} argument{'s' * (most != 1)}.", call.span)
    return call.arguments


def _about_member(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    """`given`, `assumed`, `used` and `unsized`."""
    op = call.function.text.lower()
    (argument,) = arguments(call, 1)
    if place := attributes.own_member(checker, argument):
        if op == "given":
            # Whether a field is given never changes within a design, so this is no dependency: the `?` keeps it apart.
            depth = attributes.note_read(checker, place[0], f"?{place[1]}")
        else:
            depth = attributes.note_read(checker, *place)
        return Node(op, FLAG, (Node("scope", Reference((place[0].key,)), (), depth),), place[1])
    if isinstance(argument, tree.Attribute):
        owner = checker.check(argument.owner)
        if isinstance(owner.type, Reference):
            return Node(op, FLAG, (owner,), attributes.member_of(checker, owner.type, argument, typed=False)[0])
        if isinstance(owner.type, ListOf) and isinstance(owner.type.item, Reference):
            name, key = attributes.member_of(checker, owner.type.item, argument, typed=False)[0], checker.new_key("")
            term = Node(op, FLAG, (Node("local", owner.type.item, (), key),), name)
            return Node("builtin", FLAG, (Node("each", ListOf(FLAG), (owner, term), key),), "any")
    checker.check(argument)
    raise problem("wrong-call", f"`{op}` takes the name of a field.", argument.span)


def _known(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    (argument,) = arguments(call, 1)
    if place := attributes.own_member(checker, argument):
        # Its type is not asked for, since that may be waiting on this very formula.
        return Node("known", FLAG, (Node("member", ANY, (), (place[1], attributes.note_read(checker, *place))),))
    return Node("known", FLAG, (checker.check(argument),))


def _listed(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    node = checker.check(arguments(call, 1)[0])
    node = node.args[0] if node.op == "cell" else node
    if node.op != "lookup":
        raise problem("wrong-call", "`listed` takes a look-up in a table.", call.span)
    return Node("listed", FLAG, (node,))


def _present(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    item = wanted.item if isinstance(wanted, ListOf) else None
    nodes, type_ = checker.agreeing(arguments(call, 1, 999), item, "`present` cannot take both {} and {}.")
    return Node(
        "present", type_ if isinstance(type_, ListOf) else ListOf(type_), tuple(nodes), isinstance(type_, ListOf)
    )


def _need(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    node = checker.check(arguments(call, 1)[0], wanted)
    return Node("need", node.type, (node,))


def _worded(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    """`absent`, `error` and `text`."""
    op = call.function.text.lower()
    (argument,) = arguments(call, 1)
    if not isinstance(argument, tree.String):
        raise problem("wrong-call", f"`{op}` takes a string, which may hold `{{name}}`.", argument.span)
    message = checker.message(argument, strict=op == "text")
    return message if op == "text" else Node(op, ANY, (message,))


def _mark(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    value, *why = arguments(call, 1, 2)
    if why and not isinstance(why[0], tree.String):
        raise problem("wrong-call", "The reason is a string.", why[0].span)
    node = checker.check(value, wanted)
    kind = call.function.text.lower().replace("assume", "assumed")
    return Node("mark", node.type, (node,), (kind, "".join(w.text for w in why if isinstance(w, tree.String))))


def _own_value(checker: Checker, name: tree.Name) -> str | None:
    place = attributes.own_member(checker, name)
    if place and place[0] is not checker.kind:
        raise problem("wrong-call", f"A part cannot vary `{name.text}`, which is its element's.", name.span)
    return place[1] if place else None


def _search(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    op = call.function.text.lower()
    bracket = call.arguments[0] if len(call.arguments) == 1 else None
    if not isinstance(bracket, tree.Bracket):
        raise problem("wrong-call", f"The form is `{op}(x from low to high where test)`.", call.span)
    varied = _own_value(checker, bracket.unknown)
    if varied and checker.kind:
        type_ = checker.kind.type_of(varied, bracket.unknown.span)
        ends = [checker.expect(end, type_, "An end of the bracket") for end in (bracket.low, bracket.high)]
        key, test = varied, checker.expect(bracket.test, FLAG, "The test after `where`")
    else:
        ends, type_ = checker.agreeing((bracket.low, bracket.high), None, "A bracket cannot run from {} to {}.")
        with checker.bound(bracket.unknown.text, settled(type_)) as key:
            test = checker.expect(bracket.test, FLAG, "The test after `where`")
    measure = measured(checker, Node("", type_), bracket.low)
    if op == "root" and not (test.op == "compare" and test.data[0] == "==" and test.data[1]):
        raise problem("wrong-call", "`root` solves an equation: `… where left == right`.", bracket.test.span)
    return Node(op, measure, (*ends, test), (key, bool(varied)))


def _what_if(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    if len(call.arguments) != 1 or not call.keywords or not checker.kind:
        raise problem("wrong-call", "The form, in a rule, is `what_if(formula, name = value)`.", call.span)
    names, values = [], []
    owners: list[KindBuilder] = []
    for name, value in call.keywords:
        place = attributes.own_member(checker, name)
        if place is None or place[0] not in (owners or place):
            raise unknown(
                "unknown-name",
                f"The element has no value `{name.text}`.",
                name.text,
                name.span,
                checker.kind.visible_names(),
            )
        owners.append(place[0])
        names.append(place[1])
        values.append(checker.expect(value, place[0].type_of(place[1], name.span), f"`{name.text}`"))
    # From a part, the formula is one of the element whose values are replaced.
    inside = checker if owners[0] is checker.kind else type(checker)(checker.names, owners[0])
    node = inside.check(call.arguments[0], wanted)
    depth = attributes.note_read(checker, owners[0], f"?{names[0]}")
    for read in inside.reads if depth else ():
        attributes.note_read(checker, owners[0], read)
    return Node("what_if", node.type, (node, *values), (tuple(names), depth))


def _over_cases(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    (argument,) = arguments(call, 1)
    node = checker.check(argument)
    if not checker.in_size or node.op != "member" or node.data[1]:
        message = "`greatest_in_cases` stands in the formula of a `size`, and takes a value of the same element."
        raise problem("wrong-call", message, call.span)
    return Node("greatest_in_cases", measured(checker, node, argument), (node,))


def _of_checks(checker: Checker, call: tree.Call, wanted: Type | None) -> Node:
    """`passes` and `utilisation`."""
    op, kind = call.function.text.lower(), checker.kind
    if kind is None:
        raise problem("wrong-call", f"`{op}` can only stand in a rule.", call.span)
    checks = [name.removeprefix(CHECK) for name in kind.drafts if name.startswith(CHECK)]
    names = []
    for argument in arguments(call, 0, 999) if op == "passes" else arguments(call, 1):
        word = attributes.path_text(argument)
        if word not in checks:
            raise unknown("unknown-name", f"The element has no check `{word}`.", word, argument.span, checks)
        names.append(CHECK + word)
    checker.reads += names or [CHECK + name for name in checks]
    if op == "passes":
        checker.reads += [name for name, draft in kind.drafts.items() if draft.role in ("valid", "inner", "parts")]
    return Node(op, FLAG if op == "passes" else NUMBER, (), tuple(names))


QUERIES: dict[str, Callable[[Checker, tree.Call, Type | None], Node]] = {
    **dict.fromkeys(("given", "assumed", "unsized", "used"), _about_member),
    **dict.fromkeys(("absent", "error", "text"), _worded),
    **dict.fromkeys(("assume", "typical", "house"), _mark),
    **dict.fromkeys(("root", "least", "greatest"), _search),
    **dict.fromkeys(("passes", "utilisation"), _of_checks),
    "greatest_in_cases": _over_cases,
    "known": _known,
    "listed": _listed,
    "present": _present,
    "need": _need,
    "what_if": _what_if,
}
