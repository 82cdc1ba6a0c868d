"""A size that mdspec chooses is the one that a user would find by trying each in turn."""

from hypothesis import note
from hypothesis import strategies as st
from properties.comparing import changed_by_giving_sizes, outcomes
from properties.strategies import designs, for_every_kind

from mdspec.evaluation.compiling import compile_node
from mdspec.evaluation.origins import source_of


def left_open(data, kind):
    """A design in which one more size may be left to mdspec."""
    design = data.draw(designs(kind))
    sizes = [slot for slot in design.slots(*design.elements(kind)) if slot.given and slot.name in slot.scope.plan.sizes]
    opened = design.edited([(data.draw(st.sampled_from(sizes)), None)]) if sizes else design
    return opened if opened.is_complete else design


def entries_before(slot, size):
    scope, name = source_of(slot.scope, slot.name)
    if slot.given:
        return [rejection.candidate for rejection in size.rejected]
    entries = compile_node(scope.taken[name].formula)(scope)
    return entries[: entries.index(size.value)]


@for_every_kind()
def test_chosen_sizes_pass_when_they_are_given_back(kind, data):
    design = left_open(data, kind)
    if design.is_complete and design.sizes():
        built = design.with_sizes(design.chosen())
        note(built)
        assert [d.message for d in built.errors] == []
        assert changed_by_giving_sizes(built, outcomes(design.result)) == {}
        for slot, size in design.sizes():
            assert not size.searched or built.result.elements[slot.path.partition(".")[0]].verdict == "pass"


@for_every_kind()
def test_the_sizes_below_a_chosen_one_fail(kind, data):
    design = left_open(data, kind)
    searched = [(slot, size) for slot, size in design.sizes() if size.searched] if design.is_complete else []
    if not searched:
        return
    slot, size = data.draw(st.sampled_from(searched))
    order = slot.scope.plan.searched
    earlier = {
        other.path: chosen.value
        for other, chosen in design.sizes()
        if other.scope is slot.scope and other.name in order[: order.index(slot.name)]
    }
    if below := entries_before(slot, size):
        for entry in dict.fromkeys([below[-1], data.draw(st.sampled_from(below))]):
            smaller = design.with_sizes({**earlier, slot.path: entry})
            note(smaller)
            assert smaller.errors or smaller.result.elements[slot.path.partition(".")[0]].verdict == "fail"
