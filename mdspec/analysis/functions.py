"""Checks functions, kernels and tables."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from mdspec.analysis.expressions import Checker
from mdspec.analysis.program import Clause, Definition, Function, Kernel, Member, Node
from mdspec.analysis.tables import build_table
from mdspec.analysis.typenames import stated_type, with_unit
from mdspec.analysis.types import settled
from mdspec.diagnostics import problem
from mdspec.syntax import rules

if TYPE_CHECKING:
    from mdspec.analysis.namespace import Namespace


def check_definition(names: Namespace, syntax: rules.Element | rules.Function | rules.Table, key: str) -> Definition:
    if isinstance(syntax, rules.Table):
        return build_table(syntax, key)
    return _function(names, syntax, key) if isinstance(syntax, rules.Function) else _kernel(names, syntax, key)


def _function(names: Namespace, syntax: rules.Function, key: str) -> Function:
    checker = Checker(names)
    for name, type_name in syntax.parameters:
        if name.text in checker.locals:
            raise problem("duplicate", f"There are two arguments `{name.text}`.", name.span)
        checker.locals[name.text] = Node("local", stated_type(type_name, names).type, (), name.text)
    if syntax.type:
        type_ = stated_type(syntax.type, names).type
        body = checker.expect(syntax.value, type_, f"The result of `{syntax.name.text}`")
    else:
        body = checker.check(syntax.value)
        type_ = settled(body.type)
    parameters = tuple((name, node.type) for name, node in checker.locals.items())
    return Function(
        key, syntax.title, parameters, with_unit(type_, syntax.shown), body, syntax.source, syntax.name.span
    )


def _kernel(names: Namespace, syntax: rules.Element, key: str) -> Kernel:
    if names.library or not syntax.function or not re.fullmatch(r"\w+\.\w+", syntax.function.text):
        message = "A kernel is Python code, so only the library can declare one. Any rule can call it."
        raise problem("wrong-rule", message, syntax.name.span)
    members = []
    for rule in syntax.rules:
        if isinstance(rule, rules.Remark):
            continue
        if not (isinstance(rule, rules.Member) and rule.role in ("input", "output") and rule.type):
            raise problem("wrong-rule", "A kernel holds only `input` and `output`, each with its type.", rule.span)
        stated = stated_type(rule.type, names)
        default = Checker(names).expect(rule.formula, stated.type, "The default") if rule.formula else None
        clause = Clause(rule.role, (), default, rule.span)
        symbol = rule.symbol.text if rule.symbol else ""
        members.append(
            Member(
                rule.name.text,
                rule.role,
                stated.type,
                (clause,),
                rule.span,
                symbol,
                rule.description,
                optional=stated.optional,
            )
        )
    outputs = {member.name: member for member in members if member.role == "output"}
    inputs = tuple(member for member in members if member.role == "input")
    return Kernel(key, syntax.title or syntax.name.text, syntax.function.text, inputs, outputs, syntax.name.span)
