"""The rule language."""

import math

import pytest
from support import checks, errors, result, sound, values, warnings


def element(body, fields="", before=""):
    return f"{before}\nelement e <\n{body}\n>\ne E < {fields} >"


def evaluated(formula, before=""):
    return values(f"{before}\nlet x = {formula}")["x"]


@pytest.mark.parametrize(
    ("formula", "wanted"),
    [
        ("-2^2", -4), ("2^3^2", 512), ("2^-1", 0.5), ("8 / 4 / 2", 1), ("3 - -5", 8), ("1 < 2 < 2", False),
        ("not 1 > 2 and yes", True), ("cos(90 deg)", 0), ("mod(370 deg, 1 rev) / 1 deg", 10), ("round(2.5)", 3),
        ("ceil(0.1 * 3 / 0.1)", 3), ("nearest(7, [5, 10])", 5), ("round_down(7, 2)", 6), ("clamp(5, 1, 2)", 2),
        ("sum([1 to 4] * 2)", 20), ("sum(a * b for a in [1, 2] for b in [3, 4] where b > 3)", 12),
        ("at_max([1, 2, 3], [5, 9, 9])", 2), ("cumulative([1, 2, 3])[3]", 6), ("sort([3, 1, 2])[1]", 1),
        ("count(unique([0.1 + 0.2, 0.3]))", 1), ("interpolate(1.5, [1, 2], [10, 30])", 20),
        ("last(spaced(0, 1, 4))", 1), ("max(present(absent, 2, 1))", 2), ("absent otherwise 3", 3),
        ("root(x from 0 to 2 where x^2 == 2)", math.sqrt(2)), ("least(x from 1 to 1000 where x^3 >= 1000)", 10),
        ("greatest(x from 0 to 9 where floor(x) <= 3)", 4), ("known(root(x from 1 to 2 where x == 3))", False),
        ("least(x from 1 to 100 where sqrt((x - 40) * (42 - x)) >= 0.6)", 40.2), ("1 / infinity", 0),
    ],
)  # fmt: skip
def test_formulas(formula, wanted):
    assert evaluated(formula) == pytest.approx(wanted)


TABLES = """
table bands <
  | exact grade | up to size [mm] | strength [MPa] | spare |
  | soft        | 10              | 100            | .     |
  | soft        | 1 in            | 90†            | 2     |
  | hard        | infinity        | 300            | 3     |
>
table grid -> N <
  | linear a \\ linear b | 0 | 10 |
  | 0                    | 0 | 10 |
  | 2                    | 20 | 50 |
>
table steps <
  | from x | below y | v |
  | 0      | 1       | 1 |
  | 0      | 2       | 2 |
  | 5      | 2       | 3 |
>
"""


@pytest.mark.parametrize(
    ("formula", "wanted"),
    [
        ("bands(soft, 10 mm).strength", 100e6), ("bands(soft, 10.01 mm).strength", 90e6),
        ("bands(soft, 25.4 mm).strength", 90e6), ("bands(hard, 1 km).strength", 300e6),
        ("bands(soft, 1 mm).spare otherwise 7", 7), ("listed(bands(soft, 26 mm))", False), ("grid(1, 5)", 20),
        ("grid(2, 10)", 50), ("steps(4.9, 1).v", 2), ("steps(5, 0).v", 3), ("sum(present(bands.spare))", 5),
    ],
)  # fmt: skip
def test_tables(formula, wanted):
    assert evaluated(formula, TABLES) == pytest.approx(wanted)


@pytest.mark.parametrize("formula", ["bands(soft, 26 mm).strength", "grid(2.1, 5)", "grid(1, -1)", "steps(-1, 0).v"])
def test_a_table_never_extrapolates(formula):
    assert "The table" in errors(f"{TABLES}let x = {formula}")[0]


def test_a_marked_cell_reaches_the_user():
    found = sound(element('let s "Strength" = bands(soft, 20 mm).strength', before=TABLES))
    assert [mark.text for mark in found.elements["E"].assumptions[0].marks] == ["typical value, confirm"]


def test_a_table_in_place_of_another():
    mine = "table mine <\n| strength [ksi] | size [in] | grade |\n| 10 | 1 | soft |\n>"
    body = "input t: table bands = bands\nlet s = t(soft, 5 mm).strength\nlet n = t(soft, 5 mm).spare"
    found = values(element(body, "t mine", TABLES + mine))
    assert (found["E.s"], "E.n" in found) == (pytest.approx(68.94757e6), False)


METHODS = """
input method: a | b = a
input k: number when method == b
derive f: number "Factor" = 2 when method == a
when method == b <
  derive f = k
  check only_b: f <= 1
>
let r = 10 * f
"""


def test_choices_switch_steps_and_checks():
    assert (values(element(METHODS))["E.r"], checks(element(METHODS))) == (20, {})
    assert checks(element(METHODS, "method B; k 3")) == {"E.only_b": "fail"}
    assert values(element(METHODS, "f 7"))["E.r"] == 70
    assert "`k` is needed" in errors(element(METHODS, "method b"))[0]
    assert "nothing uses it" in warnings(element(METHODS, "k 3"))[0]


def test_origins():
    body = (
        'input a: number "A" = 1\nderive b: number "B" = a\nderive c: number "C" = assume(2)\ninput d: number\nlet e ='
        " b + c + d"
    )
    found = sound(element(body, "d 1")).values
    assert [found[f"E.{name}"].origin for name in "abcd"] == ["default", "computed", "default", "given"]


@pytest.mark.parametrize(
    ("amount", "allowed"), [("one", {1}), ("at most one", {0, 1}), ("at least two", {2, 3}), ("all or none", {0, 3})]
)
def test_give(amount, allowed):
    body = "".join(f"input {name}: optional number\n" for name in "abc") + f"give {amount} of a, b, c"
    fields = ["; ".join(f"{name} 1" for name in "abc"[:count]) for count in range(4)]
    assert {count for count in range(4) if not errors(element(body, fields[count]))} == allowed


PARTS = """
input limit: length = 1 m
parts joint <
  input x: length
  let before = sum(j.x for j in joint where position(j) < position(this))
  check near: x <= parent.limit
>
parts link <
  input from: joint
  input to: joint
  let span = to.x - from.x
>
parts station <
  each s in joint.x
  step square = s^2
>
let total = sum(link.span)
let largest = at_max(station, station.square).s
"""


def test_parts():
    text = element(PARTS, "joint A < x 1 m >; joint B < x 3 m >; link < from A; to B >") + "\nlet y = E.B.before"
    found = values(text)
    assert [found[path] for path in ("E.link_1.span", "E.total", "E.largest", "y")] == [2, 2, 3, 1]
    assert checks(text) == {"E.A.near": "pass", "E.B.near": "fail"}
    assert checks(text + "\ncase C < E.A.x 2 m >")["E.A.near"] == "fail"


TOOTH = """
element tooth <
  input load: force
  input factor (k): number "Factor" = 1
  size width: length from [1 to 9] * 1 mm
  check bending: k * load / width <= 100 N/mm
  valid k < 5 "The factor {k} is too large"
>
element pair <
  input load: force
  inner tooth P < load load >
  inner tooth G < load 2 * load >
  expose P as pinion
  expose G as gear
>
"""


def test_one_element_twice_inside_another():
    found = sound(TOOTH + "pair X < load 150 N; gear_factor 2 >\ncase C < X.load 250 N >")
    assert found.values["X.pinion_width"].value == 0.003
    assert (found.checks["X.pinion_bending"].status, found.checks["X.gear_bending"].status) == ("pass", "fail")
    assert [value.path for value in found.elements["X"].assumptions] == ["X.pinion_factor"]


def test_an_inner_elements_error_is_at_the_users_field():
    text = TOOTH + "pair X < load 150 N; gear_factor 7 >"
    (diagnostic,) = result(text).diagnostics
    assert text[diagnostic.span.start : diagnostic.span.end] == "gear_factor 7"


def test_a_waiver_reaches_an_inner_elements_sizing():
    assert "No check decides `gear_width`" in errors(TOOTH + 'pair X < load 150 N >\nwaive X.gear_bending "x"')[0]


def test_two_sizes_in_their_order():
    body = "size a: number from [1, 2, 3]\nsize b: number from [a to 2 * a]\ncheck enough: a * b >= 7"
    found = values(element(body))
    assert (found["E.a"], found["E.b"]) == (2, 4)


def test_an_earlier_size_stays_while_a_later_one_is_tried():
    body = "size a: number from [x for x in [1, 2, 9] where not given(b) or x > b]\n"
    found = values(element(body + "size b: number from [1 to 4]\ncheck enough: a * b >= 7"))
    assert (found["E.a"], found["E.b"]) == (2, 4)


def test_a_size_is_sought_only_where_the_rule_is_valid():
    body = 'size a: number from [1 to 9] monotonic\nvalid 2 < a < 5 "Out of range"\ncheck enough: a >= 2'
    assert values(element(body))["E.a"] == 3
    assert "Out of range" in errors(element(body.replace("a < 5", "a < 1")))[0]


def test_a_what_if_holds_the_sizes():
    body = (
        "input F: number\nsize a: number from [1 to 99]\ncheck ok: F <= 10 * a\nlet most = greatest(F from 1 to 999"
        " where passes(ok))"
    )
    assert values(element(body, "F 25"))["E.most"] == pytest.approx(30)


def test_an_extension_stands_wherever_its_kind_does():
    text = """
element shaft <
  include shaft
  input max_diameter: length "Largest bar in stock" = 40 mm
  check stock "It is in stock": diameter <= max_diameter
>
shaft S < torque 600 N*m; keyway yes; max_diameter 50 mm >
key K < shaft S; material C45_QT >
"""
    assert (checks(text)["S.stock"], values(text)["K.width"]) == ("pass", pytest.approx(0.012))


def test_own_definitions_go_before_included_ones():
    before = "common c <\ninput a: number\nlet x = 1\nlet y = 1\n>"
    found = values(element("include c\nlet x = 2\nlet y = 2 when a > 5", "a 1", before))
    assert (found["E.x"], found["E.y"]) == (2, 1)


@pytest.mark.parametrize(
    "text",
    [
        "function f(x: number) = g(x)\nfunction g(x: number) = f(x)",
        "common c < include c >\nelement e < include c >",
        "element a < inner b B < > >\nelement b < inner a A < > >",
        "element a <\nlet x = y\nlet y = x\n>",
    ],
)
def test_nothing_recurs(text):
    assert "itself" in errors(text)[0]


def test_a_yes_no_check_has_no_utilisation_and_infinity_passes():
    found = sound(element("check flag: yes\ncheck safe: infinity >= 2\ncheck never: infinity <= infinity")).checks
    assert [(c.status, c.utilisation) for c in found.values()] == [("pass", None), ("pass", 0), ("fail", math.inf)]


def test_a_check_that_one_case_cannot_make_has_not_passed():
    text = element('input a: number\nlet x = if a < 2 then a else absent("it locks")\ncheck ok: x <= 5', "a 1")
    check = sound(text + "\ncase C < E.a 3 >").checks["E.ok"]
    assert (check.status, check.reason) == ("not_checked", "it locks, in case C")


def test_the_closest_entry_is_judged_by_its_worst_check_in_any_case():
    found = result("""
        element peg <
          input demand: number "Demand"
          size grip: number "Grip" from [1, 2, 3, 4]
          check light "Light duty": demand <= grip
          check heavy "Heavy duty": 2 * demand <= grip
        >
        peg P < demand 2.1 >
        case Start < P.demand 3 >
        """)
    blocker = found.checks["P.heavy"]
    assert (blocker.status, blocker.utilisation, blocker.case) == ("fail", 1.5, "Start")
    assert "4 comes closest" in blocker.reason
