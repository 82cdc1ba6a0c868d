"""A checker can follow every number to where it is from."""

from report.samples import RULE, words
from support import sound

CHAIN = """
element lever "Lever" <
  input effort (E): force "Effort"
  input arm (a): length "Arm" = 1 m
  let output (R): force "Force at the short end" = 3 * E
  let swing (s): length "Swing" = a * E / 7 kN
>
lever L < effort 1 kN >
let pull "Pull on the pin" = L.output + 500 N
shear_pin P < force pull >
case Jam < L.effort 2 kN >
"""


def calculations(spec):
    return words(sound(spec)).rpartition("Calculations")[2].rpartition("Provenance")[0]


def test_a_load_case_is_worked_in_the_declarations_that_a_governing_check_reads():
    text = calculations(RULE + CHAIN)
    lever = text.partition("What differs in load case Jam")[2].partition("Pull on the pin")[0]
    assert "6000" in lever
    assert "Swing" not in lever
    assert "6500" in text.partition("Pull on the pin, in load case Jam")[2].partition("Pin in shear")[0]


def test_a_step_that_only_a_load_case_needs_is_shown_there():
    text = calculations("""
    element hook "Hook" <
      input force (F): force "Force"
      step factor (k) "Factor for heavy loads" = sqrt(2)
      let design (F_d): force "Design force" = if F > 1 kN then k * F else F
      check holds "It holds": F_d <= 9 kN
    >
    hook H < force 1 kN >
    case Heavy < H.force 2 kN >
    """)
    assert "Factor for heavy loads" in text.partition("What differs")[2]


STACK = """
element stack "Stack" <
  input finish: rough | smooth "State of the faces" = rough
  parts plate "Plate" < input side (a): length "Side" >
  parts shim "Shim" < input side (a): length "Side" >
  let total (L): length "Total" = sum(shim.side) + sum(plate.side)
  let shimmed (s): length "Shimmed" = abs(sum(shim.side))
  let code: text "Code" = "S-2"
>
stack S < plate Top "Lid" < side 1 mm >; plate Foot "Sole" < side 2 mm > >
"""


def test_a_table_of_titled_parts_is_headed_by_their_kind():
    text = calculations(STACK)
    assert "Plate Part" in text
    assert "Top: Lid; Foot: Sole." in text


def test_an_empty_sum_is_not_printed():
    text = calculations(STACK)
    assert "0+" not in text
    assert "|0|" not in text


def test_an_assumption_names_its_field_and_the_summary_has_results_that_are_words():
    text = words(sound(STACK.replace('"S-2"', 'if finish == rough then "S-2" else "S-1"')), summary=True)
    assert "State of the faces (finish) rough" in text
    assert "code S-2" in text


def test_limits_of_size_keep_their_last_figures():
    text = calculations('fit F < diameter 250 mm; hole_class "H7"; shaft_class "js6" >')
    assert "250.046mm" in text.replace(" ", "")
    assert "249.9855mm" in text.replace(" ", "")
