"""More load on the same parts: it improves no check, and a load case does not redesign them."""

import re

from hypothesis import note
from hypothesis import strategies as st
from properties.comparing import TOLERANCE, changed_by_giving_sizes, differences, made, outcomes, outcomes_in, same
from properties.designs import Slot
from properties.strategies import designs, for_every_kind

from mdspec.units.measure import named

LOAD_NAMES = re.compile(
    r"(force|axial|radial|moment|torque|power|pressure|weight|magnitude|thrust|pull|x|y|z|end_y|starting_load|load_torque"
    r"|(shear|radial)_force|opposite_radial|external_pressure|(tight|slack)_tension|(\w+_)?stress)(_min|_max|_[xyz]+)?"
)
LOAD_DIMENSIONS = {named(kind).dimension for kind in ("force", "torque", "power", "pressure", "force_per_length")}
FACTORS = st.sampled_from([1.02, 1.3, 2, 5])

MAY_IMPROVE = {
    **{
        f"{kind}.{check}": "Its `force` applies it, so a greater one gives more friction torque."
        for kind in ("band_brake", "clutch", "disc_brake", "shoe_brake")
        for check in ("torque", "overcomes")
    },
    "compound_cylinder.liner": "The pressure first takes off the compression that the shrink has left in the liner.",
    "extension_spring.opens": "It asks for enough force to overcome the initial tension.",
    "motion.distance": "Its force drives or brakes, so a greater one needs less distance.",
    "motion.time": "Its force drives or brakes, so a greater one needs less time.",
}
"""By kind and check, the physical reason why more load can lower its utilisation."""

FOLLOWS_THE_LOAD = ("deflection", "stroke", "distance")
"""Lengths that a spec may give, but which are movements and no dimensions of a part."""


def loads(design):
    return [
        slot
        for slot in design.slots()
        if slot.is_literal
        and slot.measure
        and slot.measure.dimension in LOAD_DIMENSIONS
        and LOAD_NAMES.fullmatch(slot.name)
    ]


def scaled(slots, factor):
    return [(slot, slot.spell(slot.value * factor)) for slot in slots]


@for_every_kind()
def test_more_load_improves_no_check(kind, data):
    """All loads grow together, since one alone may well relieve another."""
    design = data.draw(designs(kind, cases=False))
    if not design.is_complete:
        return
    built = design.with_sizes(design.chosen())
    heavier = built.edited(scaled(loads(built), data.draw(FACTORS)))
    note(heavier)
    if heavier.errors:
        return
    after, improved = made(outcomes(heavier.result)), {}
    for path, (status, usage) in made(outcomes(built.result)).items():
        # A check may drop out, but then not from a design that passes.
        new_status, new_usage = after.get(path, (heavier.result.status, None))
        lower = None not in (usage, new_usage) and new_usage < usage * (1 - TOLERANCE) - 1e-9
        if (lower or (status, new_status) == ("fail", "pass")) and built.rule_of(path) not in MAY_IMPROVE:
            improved[built.rule_of(path)] = (status, usage, new_status, new_usage)
    assert improved == {}


@for_every_kind()
def test_a_case_that_changes_nothing_gives_the_same_utilisations(kind, data):
    design = data.draw(designs(kind, cases=False))
    literals = [slot for slot in design.slots() if slot.is_literal and slot.name not in slot.scope.plan.sizes]
    if not design.is_complete or not literals:
        return
    slot = data.draw(st.sampled_from(literals))
    both = design.with_case([(slot, slot.spell(slot.value))])
    note(both)
    assert [d.message for d in both.errors] == []
    for case in (None, "Other"):
        assert differences(outcomes(design.result), outcomes_in(both.result, case)) == {}


def dimensions(design, world):
    """The lengths and counts that a spec could give, as they are in one load case."""
    found = {}
    for slot in design.slots():
        is_dimension = slot.measure and (slot.measure.kind == "count" or slot.measure[0] == named("length")[0])
        if is_dimension and slot.name in slot.scope and slot.name not in FOLLOWS_THE_LOAD:
            found[slot.path] = Slot(slot.scope.twin(world), slot.member).value
    return found


@for_every_kind()
def test_a_heavier_case_is_checked_on_the_same_parts(kind, data):
    design = data.draw(designs(kind, cases=False))
    if not loads(design):
        return
    paths = data.draw(st.sets(st.sampled_from([slot.path for slot in loads(design)]), min_size=1))
    factor = data.draw(FACTORS)

    def heavier(spec):
        return scaled([slot for slot in loads(spec) if slot.path in paths], factor)

    both = design.with_case(heavier(design))
    note(both)
    if not both.is_complete:
        return
    built = design.with_sizes(both.chosen())
    alone = built.edited(heavier(built))
    note(alone)
    assert [d.message for d in alone.errors] == []
    assert changed_by_giving_sizes(alone, outcomes_in(both.result, "Other")) == {}
    base, case = (dimensions(both, world) for world in both.checked.run.worlds)
    assert {both.rule_of(path): (base[path], case[path]) for path in base if not same(base[path], case[path])} == {}
