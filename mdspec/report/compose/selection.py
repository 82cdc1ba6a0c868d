"""Which of an element's steps a checker needs. A rule's own bookkeeping, its flags and working lists, is left out."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from mdspec.report.notation.equations import leaves
from mdspec.results.working import Calculation, Constant, Formula, Found, Lookup, Operation, Step, Symbol, Word


class Selection(NamedTuple):
    inputs: list[Step]
    """Values that need no equation: given, assumed, or taken over from another declaration."""
    borrowed: list[Symbol]
    """What the formulas read directly from other declarations."""
    working: list[Step]


def select(element: str, calculation: Calculation) -> Selection:
    named: dict[str, Symbol] = {}
    for check in reversed(calculation.checks):
        _note_symbols(check, named)
    inputs, working = [], []
    steps = (*calculation.inputs, *calculation.steps)
    for step in reversed(steps):
        if _is_plain(step, element) and (step.is_input or step.description or not isinstance(step.value, tuple)):
            inputs.append(step)
        elif _is_handed_on(step):
            _note_symbols(step, named)
        elif step.value == ():
            continue
        elif step.description or (step.path in named and not isinstance(step.value, tuple)):
            working.append(step)
            _note_symbols(step, named)
    inputs = [step for step in reversed(inputs) if step.description or step.is_input or step.path in named]
    borrowed = [read for path, read in reversed(named.items()) if path.partition(".")[0] != element]
    return Selection(inputs, borrowed, working[::-1])


def _is_plain(step: Step, element: str) -> bool:
    formula = step.formula
    if isinstance(formula, Symbol):
        return step.is_input or (bool(formula.path) and formula.path.partition(".")[0] != element)
    return step.is_input and (formula is None or isinstance(formula, Constant | Word))


def _is_handed_on(step: Step) -> bool:
    """From an element to one inside it, under the same symbol or as a mere word."""
    formula = step.formula
    if not isinstance(formula, Symbol) or not formula.path or formula.path.rpartition(".")[0] == step.owner:
        return False
    return not formula.owner and (formula.symbol == step.symbol or step.measure is None)


def _note_symbols(step: Step, named: dict[str, Symbol]) -> None:
    waiting = [*([step.formula] if step.formula else []), *telling(step.conditions)]
    for formula in waiting:
        for leaf in leaves(formula):
            if isinstance(leaf, Symbol):
                if leaf.path and not isinstance(leaf.value, bool | str):
                    named[leaf.path] = leaf
            elif isinstance(leaf, Lookup):
                waiting += [key for _, key in leaf.keys]
            elif isinstance(leaf, Found):
                waiting += [argument for name, argument in leaf.arguments if not name]


def telling(conditions: Iterable[Formula]) -> list[Formula]:
    """Without those that only guard against a zero."""
    return [test for test in conditions if not _is_guard(test)]


def _is_guard(test: Formula) -> bool:
    if not isinstance(test, Operation) or len(test.operands) != 2:
        return False
    limit = test.operands[1]
    unbounded = isinstance(limit, Constant) and limit.text == "infinity"
    zero = isinstance(limit, Constant) and limit.value == 0
    if not any(isinstance(leaf, Symbol) for leaf in leaves(test)):
        return True
    return test.operator == "!=" or (zero and test.operator not in ("==", "<")) or (unbounded and test.operator == "<")
