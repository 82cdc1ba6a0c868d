"""How a design is written down changes none of its results."""

from hypothesis import note
from hypothesis import strategies as st
from properties.comparing import assert_same_results
from properties.designs import Design, start_of, statements
from properties.strategies import designs, for_every_kind

from mdspec.syntax import tree


def in_units(design, system):
    slots = [slot for slot in design.slots() if slot.measure and slot.is_literal]
    text = design.edited((slot, slot.spell(slot.value, system)) for slot in slots).text
    return Design(f'project "Trial" < units {system} >\n{text}')


@for_every_kind()
def test_si_and_us_units_give_the_same_results(kind, data):
    design = data.draw(designs(kind))
    for system in ("si", "us"):
        converted = in_units(design, system)
        note(converted)
        assert_same_results(design, converted)


def shuffled(text, node, start, random):
    """Parts of one name keep their order, which says what follows what."""
    block = getattr(node, "block", None) or getattr(node, "value", None)
    if not isinstance(block, tree.Block):
        return text[start : node.span.end]
    fields = {}
    for field in block.fields:
        fields.setdefault(field.path[0].text, []).append(shuffled(text, field, field.span.start, random))
    names = [field.path[0].text for field in block.fields]
    random.shuffle(names)
    return f"{text[start : block.span.start]}< {'; '.join(fields[name].pop(0) for name in names)} >"


@for_every_kind()
def test_the_order_of_declarations_and_fields_changes_nothing(kind, data):
    design, random = data.draw(designs(kind)), data.draw(st.randoms(use_true_random=True))
    text = design.text
    lines = [shuffled(text, each, start_of(text, each), random) for each in statements(text)]
    random.shuffle(lines)
    reordered = Design("\n".join(lines) + "\n")
    note(reordered)
    assert_same_results(design, reordered)
    first, second = (sorted(d.code for d in each.result.diagnostics) for each in (design, reordered))
    assert first == second
