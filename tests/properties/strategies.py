"""Hypothesis strategies for designs and for values, from what a kind declares about its inputs.

`MDSPEC_EXAMPLES=100 pytest tests/properties` is a long run; add `--hypothesis-seed=N` for other examples.
"""

import math
import os

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from properties.designs import KINDS, Design, seeds

from mdspec.analysis.types import FLAG, ListOf, Reference, Text
from mdspec.units import dimension as dims
from mdspec.units.measure import Measure, display_unit

_LONG_RUN = int(os.environ.get("MDSPEC_EXAMPLES", 0))
_ANGLES = [math.radians(degrees) for degrees in (45, 90, 180, 360)]


def for_every_kind(share=1):
    """Runs `test(kind, data)` on each kind of the library."""
    chosen = settings(
        max_examples=share * (_LONG_RUN or 4),
        derandomize=not _LONG_RUN,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate, Phase.shrink],
    )
    return lambda test: pytest.mark.parametrize("kind", KINDS)(chosen(given(data=st.data())(test)))


def _options(slot):
    type_ = slot.member.type
    return [True, False] if type_ == FLAG else list(type_.options or ()) if isinstance(type_, Text) else []


def _reference(slot):
    """The field's present size, or else one of the unit that it is shown in."""
    value = slot.value
    return value if isinstance(value, float) and 0 < abs(value) < math.inf else display_unit(slot.measure).factor


def nearby_values(slot):
    """Another design of the same sort: a field is left out, a choice is switched, or a number is scaled."""
    found = [None] if slot.given and not isinstance(slot.member.type, Reference) else []
    if isinstance(slot.member.type, Measure) and isinstance(slot.value, float) and math.isfinite(slot.value):
        scaled = [slot.value * factor for factor in (0.3, 0.8, 1.25, 3)]
        found += [slot.spell(round(x) if slot.measure.kind == "count" else x) for x in scaled]
    return found + [slot.spell(option) for option in _options(slot)]


def plausible_values(slot, others):
    """What someone might type. Formulas break at zero, at round angles, and where two values are equal."""
    found, type_ = nearby_values(slot), slot.member.type
    if isinstance(type_, Measure):
        x = _reference(slot)
        alike = [
            other.value for other in others if other.given and other.measure and other.measure[0] == type_.dimension
        ]
        numbers = [0, -x, x / 10, 10 * x, *(v * k for v in alike if isinstance(v, float) for k in (1, 0.5, 2))]
        numbers += {dims.NONE: [0.5, 1, 2, -1], dims.ANGLE: _ANGLES}.get(type_.dimension, [])
        found += map(slot.spell, numbers)
    elif isinstance(type_, ListOf) and slot.measure:
        x = slot.value or [display_unit(slot.measure).factor]
        lists = [x[:1], x[:-1], x[::-1], x + x[-1:], x[:1] * len(x), [0, *x[1:]], [0] * len(x), [-v for v in x]]
        found += map(slot.spell, lists)
    elif isinstance(type_, Text) and not type_.options:
        found += ['""', '"0"', '"M0"', '"H0"', '"no such thing"']
    elif isinstance(type_, Reference):
        found += [None] if slot.given else []
        found += [] if "/" in type_.kinds[0] else ["< >"]
    return list(dict.fromkeys(found))


def wild_values(slot):
    powers = st.sampled_from([-300, -150, -30, -9, -4, 4, 9, 30, 150, 290])
    numbers = st.builds(lambda sign, power: sign * 10.0**power, st.sampled_from([1, -1]), powers)
    numbers |= st.floats(-1e3, 1e3).map(lambda factor: factor * _reference(slot))
    return (st.lists(numbers, max_size=4) if isinstance(slot.member.type, ListOf) else numbers).map(slot.spell)


def fields(design, kind, numbers=False):
    """Any that is given, there or in what it names, as often as any that the kind declares."""
    own, written = design.slots(*design.elements(kind)), [slot for slot in design.slots() if slot.given]
    groups = [[slot for slot in slots if slot.measure or not numbers] for slots in (written, own)]
    return st.one_of([st.sampled_from(slots) for slots in groups if slots])


@st.composite
def designs(draw, kind, cases=True):
    """An example or a worked case with up to three fields changed, as far as it stays free of errors."""
    design = Design(draw(st.sampled_from(seeds(kind, cases))))
    assert not design.errors, f"{design} is in error: {design.errors[0].message}"
    for _ in range(draw(st.integers(0, 3))):
        slot = draw(fields(design, kind))
        if values := nearby_values(slot):
            changed = design.edited([(slot, draw(st.sampled_from(values)))])
            design = design if changed.errors else changed
    return design
