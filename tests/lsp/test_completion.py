import pytest

pytestmark = pytest.mark.asyncio(loop_scope="module")

ABOVE = "material Own < yield 300 MPa >\nlet arm = 80 mm\nshaft S1 < torque 600 N*m; keyway yes >\n"
BELOW = "\nlet later = 1\n"


@pytest.mark.parametrize(
    ("text", "offered", "not_offered"),
    [
        ("sh¦", "shaft let require", "torque"),
        ("shaft S2 <\n  torque 1 N*m\n  ¦", "moment keyway", "torque shaft min_diameter"),
        ("shaft S2 < ¦; keyway yes >", "torque", "keyway"),
        ("shaft S2 <\n  torque 1 N*m\n>\n¦", "shaft", "moment"),
        ("shaft S2 <\n  torque 1 N*m\nkey K < ¦", "hub_material", "keyway"),
        ('SHAFT S2 "a < b; c" { Shock = ¦', "light heavy", "arm"),
        ("shaft S2 < keyway ¦ >", "yes no", "arm"),
        ("shaft S2 < material ¦", "Own S235JR", "arm S1"),
        ("shaft S2 < material < ¦", "yield ultimate", "torque"),
        ("shaft S2 < material < yield 3 ¦ > >", "MPa ksi N/mm^2", "mm"),
        ("shaft S2 < torque 600 ¦", "N*m kN*m lbf*in", "mm MPa J"),
        ("shaft S2 < speed 600 r¦", "rpm rad/s", "Hz"),
        ("shaft S2 < moment arm * 5 ¦", "kN mm", "arm"),
        ("shaft S2 < moment if arm < 1 m then ¦", "arm", "torque"),
        ("shaft S2 < diameter ¦", "auto arm", "torque"),
        ("require R: S1.diameter <= 60 ¦", "mm in", "N*m"),
        ("let d = S1.¦", "diameter min_diameter", "strength is_bent"),
        ("key K <\n  length 2 * S1.dia¦", "diameter", "strength"),
        ("waive S1.¦", "strength", "diameter"),
        ("case C < S1.¦", "torque", "min_diameter"),
        ("case C < S1.torque 9 ¦", "N*m", "mm"),
        ("beam B <\n  support A < at 0 m; type ¦", "pin roller", "arm"),
        ("beam B < support A < at 0 m > >\nlet r = B.¦", "A", "S1"),
        ("beam B < support A < at 0 m > >\nlet r = B.A.¦", "reaction", "A"),
        ("sweep W < ¦", "limit S1 arm", "samples"),
        ("sweep W < S1.torque from [1 N*m to 9 ¦", "N*m", "mm"),
        ("optimise W < S1.material from [Own, ¦", "S235JR", "arm"),
        ("project < ¦", "revision units", "shaft"),
        ("element e <\n  input force (F): force\n  let twice = 2 * ¦\n>", "F force sqrt given", "shaft"),
        ("element e <\n  input m: material\n  let s = m.¦\n>", "yield", "F"),
        ("element e <\n  input f: ¦\n>", "force material", "arm"),
        ("# sh¦", "", "shaft"),
        ('note "S1.¦"', "", "diameter"),
    ],
)
async def test_offers(open_file, text, offered, not_offered):
    labels = (await open_file(ABOVE + text + BELOW).offers()).keys()
    assert set(offered.split()) - labels == set()
    assert set(not_offered.split()) & labels == set()


async def test_a_kind_comes_with_its_required_fields(open_file):
    rule = "element peg < input force: force; input end: flat | round; input count: number = 1 >\n"
    spec = open_file(rule + "pe¦")
    edit = (await spec.offers())["peg"].text_edit
    assert spec.after([edit]) == rule + "peg ${1:P1} <\n  force $2 N\n  end ${3|flat,round|}\n>"


async def test_a_unit_replaces_all_that_was_typed_of_it(open_file):
    spec = open_file("shaft S < torque 6 kN*¦ >")
    assert spec.after([(await spec.offers())["kN*m"].text_edit]) == "shaft S < torque 6 kN*m >"


async def test_a_result_is_offered_with_its_value(open_file):
    spec = open_file(ABOVE)
    await spec.hints()
    spec.edit(ABOVE + "let d = S1.¦")
    assert (await spec.offers())["diameter"].detail == "Diameter (43 mm)"
