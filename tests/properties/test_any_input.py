"""Any value of any input gives a result or a diagnostic: never a traceback, a NaN or an unearned pass."""

import math

from hypothesis import note
from hypothesis import strategies as st
from properties.strategies import designs, fields, for_every_kind, plausible_values, wild_values

from mdspec.units.numbers import close

ACCIDENTS = ("division-by-zero", "undefined", "overflow", "too-large")
"""Errors in the engine's words, which tell a user nothing about the design."""

MAY_BE_NEGATIVE = dict.fromkeys(["band_brake.force", "shoe_brake.force"], "It frees a brake that locks itself.")
"""Fields that must be positive where they are given, but not where they are results."""


def has_nan(value):
    return any(map(has_nan, value)) if isinstance(value, tuple) else isinstance(value, float) and math.isnan(value)


def is_earned(check):
    """A demand is within a capacity that exists."""
    if check.utilisation is not None:
        return check.utilisation <= 1 or close(check.utilisation, 1)
    found = check.comparison
    if found is None or found.operator in ("==", "!=") or found.measure.kind == "temperature":
        return True
    return (found.right if "<" in found.operator else found.left) >= 0


def assert_sound(design):
    result = design.result
    assert (result.status == "error") == bool(design.errors)
    assert [d.message for d in result.diagnostics if d.span.in_library] == []
    assert [path for path, value in result.values.items() if has_nan(value.value)] == []
    assert [path for path, check in result.checks.items() if has_nan((check.utilisation, check.comparison))] == []
    assert [path for path, check in result.checks.items() if check.status == "pass" and not is_earned(check)] == []
    if not design.errors:
        working = result.working(None)
        for name in result.elements:
            assert [step.path for step in working.calculation(name).steps if has_nan(step.value)] == []


def assert_in_own_words(design):
    assert [d.message for d in design.errors if d.code in ACCIDENTS] == []
    if design.result.status == "pass":
        # A check that is skipped with no input to name and no reason of its own has fallen through a gap in its rule.
        assert [path for path, check in design.result.checks.items() if "these inputs" in check.reason] == []
        bounded = [slot for slot in design.slots() if slot.member.bound and slot.path in design.result.values]
        negative = [slot for slot in bounded if isinstance(slot.value, float) and slot.value < 0]
        assert [slot for slot in negative if f"{slot.scope.kind.name}.{slot.name}" not in MAY_BE_NEGATIVE] == []


@for_every_kind(share=3)
def test_a_plausible_value_gives_a_result_or_an_error_in_the_elements_own_words(kind, data):
    design = data.draw(designs(kind))
    slot = data.draw(fields(design, kind))
    if values := plausible_values(slot, design.slots()):
        changed = design.edited([(slot, data.draw(st.sampled_from(values)))])
        note(changed)
        assert_sound(changed)
        assert_in_own_words(changed)


@for_every_kind()
def test_any_number_gives_a_result_or_a_diagnostic(kind, data):
    design = data.draw(designs(kind))
    slot = data.draw(fields(design, kind, numbers=True))
    changed = design.edited([(slot, data.draw(wild_values(slot)))])
    note(changed)
    assert_sound(changed)
