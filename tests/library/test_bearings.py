import pytest
from support import checks, errors, values, warnings

RUNNING = "radial 2 kN; speed 1000 rpm"
JOURNAL = "radial 3 kN; speed 600 rpm; diameter 50 mm"
STOCK = """table stock <
  | exact designation | bore [mm] | diameter [mm] | width [mm] | dynamic_rating [kN] | static_rating [kN] |
  | "A"               | 40        | 68            | 15         | {}                  | {}                 |
  | "B"               | 40        | 80            | 18         | 60                  | 50                 |
>
"""


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("bearing", "speed 1000 rpm", "needs a load"),
        ("bearing", "radial 2 kN", "speed"),
        ("bearing", "radial -2 kN; speed 1000 rpm", "radial"),
        ("bearing", "load < radial -2 kN; speed 1000 rpm >", "negative"),
        ("bearing", f"{RUNNING}; bore 42 mm", "40 mm and 45 mm"),
        ("bearing", f"{RUNNING}; bore 10 mm; series heavy", "smallest is 17 mm"),
        ("bearing", f"{RUNNING}; bore 200 mm", "largest is 150 mm"),
        ("bearing", f"{RUNNING}; min_bore 200 mm", "200 mm or more"),
        ("bearing", f"{RUNNING}; bore 30 mm; min_bore 35 mm", "min_bore"),
        ("bearing", f'{RUNNING}; designation "6223"', "has no 6223"),
        ("bearing", f'{RUNNING}; designation "6208"; bore 45 mm', "bore of 40 mm"),
        ("bearing", f"{RUNNING}; rating_basis 90e6 rev", "own rating basis"),
        ("bearing", f"{RUNNING}; reliability 50 %", "90 %"),
        ("bearing", f"{RUNNING}; reliability 100 %", "99.95 %"),
        ("bearing", f"{RUNNING}; temperature 320 degC", "300 °C"),
        ("bearing", f"{RUNNING}; life 100 h; revolutions 1e6 rev", "revolutions"),
        ("bearing", f"{RUNNING}; type tapered_roller; axial 1 kN", "ratio_limit"),
        ("bearing", f"{RUNNING}; type tapered_roller; opposite_radial 1 kN", "ratio_limit"),
        ("bearing", f"{RUNNING}; type angular_contact; contact_angle 22 deg", "contact angle"),
        ("bearing", f"{RUNNING}; opposite_radial 1 kN", "opposed pair"),
        ("bearing", f"{RUNNING}; method juvinall; type needle_roller", "`juvinall` covers"),
        ("bearing", f"{RUNNING}; method juvinall; type angular_contact; contact_angle 40 deg", "25°"),
        ("bearing", f"{RUNNING}; method juvinall; series heavy", "none of series"),
        ("bearing", "radial 2 kN; speed 0 rpm; method juvinall", "stands still"),
        ("bearing", f"{RUNNING}; duty < share 50 % >; duty < share 40 % >", "90 %"),
        ("journal_bearing", JOURNAL, "viscosity"),
        ("journal_bearing", f"{JOURNAL}; oil vg46; viscosity 20 cP", "viscosity"),
        ("journal_bearing", f"{JOURNAL}; oil vg46; length 110 mm", "0.25 to 2"),
        ("journal_bearing", f"{JOURNAL}; oil vg46; length 10 mm", "0.25 to 2"),
        ("journal_bearing", f"{JOURNAL}; oil vg46; length 30 mm; method mckee", "0.75 to 2.8"),
        ("journal_bearing", f"{JOURNAL}; oil vg46; lining nylon", "rubbing lining"),
        ("journal_bearing", f"{JOURNAL}; method boundary; lining tin_babbitt", "oil film"),
        ("journal_bearing", f"{JOURNAL}; oil vg46; friction 0.01", "works the friction out"),
        ("journal_bearing", f"{JOURNAL}; oil vg46; method petroff; inlet_temperature 40 degC", "raimondi_boyd"),
        ("journal_bearing", f"{JOURNAL}; oil sae30; temperature -71 degC", "-50 °C"),
        ("thrust_bearing", "diameter 50 mm", "axial"),
        ("thrust_bearing", "axial 1 kN; diameter 50 mm; bore 50 mm", "bore must be smaller"),
        ("thrust_bearing", "axial 1 kN; diameter 50 mm; cone_angle 120 deg", "90°"),
        ("thrust_bearing", "axial 1 kN; diameter 50 mm; lining tin_babbitt", "rubbing lining"),
    ],
)
def test_bad_input_gets_one_error_in_the_elements_words(kind, fields, words):
    (message,) = errors(f"{kind} B < {fields} >")
    assert words in message


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("bearing", 'radial 10 kN; speed 10 rpm; designation "6206"', "half of the dynamic rating"),
        ("bearing", 'radial 100 N; speed 10 rpm; designation "6206"', "balls may skid"),
        ("bearing", f"{RUNNING}; type needle_roller; dynamic_rating 110 kN", "rollers may skid"),
        ("bearing", f"{RUNNING}; temperature 130 degC", "120 °C"),
        ("bearing", f"{RUNNING}; type ribbed_roller; axial 100 N", "ribs"),
        ("bearing", f"{RUNNING}; axial 1 kN; dynamic_rating 30 kN", "no `static_rating`"),
        ("bearing", f'{RUNNING}; type tapered_roller; designation "30208"', "no built-in table"),
        ("bearing", "speed 100 rpm; load < radial_min 1 kN; radial_max 2 kN >", "larger end"),
        ("journal_bearing", f"{JOURNAL}; viscosity 2000 cP", "whirl"),
        ("journal_bearing", f"{JOURNAL}; viscosity 10 cP; method petroff", "reads low"),
        ("journal_bearing", f"{JOURNAL}; oil sae60; temperature 160 degC", "150 °C"),
    ],
)
def test_warning(kind, fields, words):
    (message,) = warnings(f"{kind} B < {fields} >")
    assert words in message


@pytest.mark.parametrize("ratings", [(60, "."), (-60, 50), (60, 0)])
def test_a_suppliers_row_without_sound_ratings_is_never_taken(ratings):
    stock = STOCK.format(*ratings)
    assert values(f"{stock}bearing B < {RUNNING}; catalogue stock >")["B.designation"] == "B"
    assert "rating" in errors(f'{stock}bearing B < {RUNNING}; catalogue stock; designation "A" >')[0]


def test_a_suppliers_row_with_no_dynamic_rating_is_an_error():
    assert "no `dynamic_rating`" in errors(f"{STOCK.format('.', 50)}bearing B < {RUNNING}; catalogue stock >")[0]


def test_a_duty_cycle_of_one_part_is_a_steady_load():
    loads = "radial 3 kN; axial 2 kN; speed 500 rpm"
    steady, cycled = (values(f"bearing B < {fields} >") for fields in (loads, f"duty < share 100 %; {loads} >"))
    assert cycled["B.designation"] == steady["B.designation"]
    assert cycled["B.rating_life"] == pytest.approx(steady["B.rating_life"])


def test_given_load_factors_reach_the_parts_of_a_duty_cycle():
    found = values(f"bearing B < {RUNNING}; ratio_limit 0.1; axial_factor 3; duty < share 100 %; axial 350 N > >")
    assert found["B.equivalent_load"] == pytest.approx(0.56 * 2000 + 3 * 350)


@pytest.mark.parametrize(
    ("case", "advice"),
    [
        ("", "would do is 45 mm"),
        ("case C < B.radial 7 kN >", "would do is 55 mm"),
        ("case C < B.radial 1 MN >", "larger"),
    ],
)
def test_a_bore_that_is_too_small_is_kept_and_a_larger_one_is_named(case, advice):
    # 6 kN needs 72.2 kN (a 6409 has 76.1 kN) and 7 kN needs 84.2 kN (a 6411 has 93 kN).
    spec = f"bearing B < radial 6 kN; speed 1450 rpm; bore 30 mm >\n{case}"
    assert checks(spec)["B.life"] == "fail"
    assert any(advice in message for message in warnings(spec))
