import csv
import io

import pytest

ROD = """
element rod <
  input force (F): positive force "Force"
  input material: material "Material"
  input strands (n): positive count "Strands" = 1
  input label: optional text "Label"
  size area (A): positive area "Area" from [10, 20, 30] * 1 mm^2
  valid F <= 5 kN "The rule ends at 5 kN"
  check tension "It holds": F / (n * A) <= material.yield
>
material Soft < yield 100 MPa; density 2000 kg/m^3 >
material Hard < yield 200 MPa; density 7000 kg/m^3 >
material Vague < density 1 kg/m^3 >
rod R < force 1500 N; material Soft >
"""
JSON = ("--format", "json")
FORCES = ("--vary", "R.force=1 kN to 6 kN by 1 kN")


def column(ran, name):
    return [point[name] if name in point else point["values"][name] for point in ran.study["points"]]


def test_sizes_are_held(mdspec):
    ran = mdspec("sweep", ROD, *FORCES, *JSON)
    assert column(ran, "status") == ["pass", "pass", "fail", "fail", "fail", "invalid"]
    assert column(ran, "utilisation")[:3] == pytest.approx([0.5, 1, 1.5])
    assert "Sizes are held" in mdspec("sweep", ROD, *FORCES).out


def test_sizes_are_chosen_on_request(mdspec):
    ran = mdspec("sweep", ROD, *FORCES, "--sizes", "chosen", *JSON)
    assert column(ran, "status") == ["pass", "pass", "pass", "fail", "fail", "invalid"]
    assert column(ran, "R.area")[:4] == [pytest.approx(1e-5), pytest.approx(2e-5), pytest.approx(3e-5), None]
    assert "chosen anew" in mdspec("sweep", ROD, *FORCES, "--sizes", "chosen").out


def test_a_range_is_divided_and_formulas_are_shown(mdspec):
    ran = mdspec("sweep", ROD, "--vary", "R.force=1 kN to 2 kN", "--steps", "4", "--show", "R.force / R.area", *JSON)
    assert column(ran, "R.force / R.area") == pytest.approx([50e6, 62.5e6, 75e6, 87.5e6, 100e6])


def test_two_inputs_and_a_material_that_lacks_a_value(mdspec):
    ran = mdspec("sweep", ROD, "--vary", "R.material=Soft, Hard, Vague", "--vary", "R.force=1 kN, 3 kN", *JSON)
    assert column(ran, "status") == ["pass", "fail", "pass", "pass", "invalid", "invalid"]
    assert column(ran, "R.material")[::2] == ["Soft", "Hard", "Vague"]


def test_remarks_on_an_input_with_no_effect(mdspec):
    ran = mdspec("sweep", ROD + "case C < R.force 1 kN >", *FORCES, "--vary", "R.label=a, b")
    assert "Case C gives its own R.force" in ran.out
    assert "Nothing that was calculated reads R.label" in ran.out


def test_csv_holds_numbers_and_no_formulas(mdspec):
    flags = ("--vary", 'R.label="=1+1", "@x", " -2", "a;=b"', "--show=-R.force", "--format", "csv")
    head, *rows = csv.reader(io.StringIO(mdspec("sweep", ROD, *flags).out))
    assert head[:3] == ["R.label", "'-R.force [N]", "status"]
    assert [row[0] for row in rows] == ["'=1+1", "'@x", "'-2", "a,=b"]
    assert rows[0][1:4] == ["-1500", "pass", "0.75"]


def limit(mdspec, spec, path):
    return mdspec("sweep", spec, "--limit", path, *JSON).study["limits"][path]


def test_limit_holds_the_sizes_and_counts_every_case(mdspec):
    found = limit(mdspec, ROD, "R.force")
    assert (found["largest"]["value"], found["largest"]["check"]) == (pytest.approx(2000), "R.tension")
    assert (found["smallest"]["value"], found["smallest"]["excluded"]) == (0, True)
    assert limit(mdspec, ROD + "case C < R.force 1.25 * R.force >", "R.force")["largest"]["value"] == pytest.approx(
        1600
    )


def test_limit_of_a_count_and_with_no_end(mdspec):
    found = limit(mdspec, ROD.replace("force 1500 N", "force 4500 N; area 10 mm^2; strands 9"), "R.strands")
    assert (found["smallest"]["value"], found["largest"]) == (5, None)


def test_limit_stops_at_the_first_gap_and_is_rounded_inward(mdspec):
    spec = "let n = 1000 rpm\nrequire R: n <= 1234.56 rpm or n >= 1400 rpm"
    assert "1234 rpm" in mdspec("sweep", spec, "--limit", "n").out


def test_no_temperature_is_tried_below_absolute_zero(mdspec):
    out = mdspec("sweep", "let T = 80 degC\nrequire R: T <= 85 degC", "--limit", "T").out
    assert "85 °C" in out
    assert "as far as -273.1 °C" in out


def test_limit_of_a_failing_design(mdspec):
    assert limit(mdspec, "let x = 900\nrequire R: 2 <= x <= 5", "x")["largest"]["value"] == pytest.approx(5)
    ran = mdspec("sweep", "let x = 9\nrequire R: x * 0 > 1", "--limit", "x")
    assert (ran.status, "No value was found" in ran.out) == (1, True)


@pytest.mark.parametrize(
    "flags",
    [
        FORCES,
        (*FORCES, "--sizes", "chosen"),
        (*FORCES, "--vary", "R.strands=1 to 3"),
        (*FORCES, "--vary", "R.material=Soft, Hard"),
        ("--vary", "R.material=Soft, Hard"),
        ("--limit", "R.force"),
    ],
)
def test_plots(mdspec, tmp_path, flags):
    assert mdspec("sweep", ROD, *flags, "--plot", "out.svg").status == 0
    assert "tilisation" in (svg := (tmp_path / "out.svg").read_text("utf-8")) or "passes" in svg


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ((), "declares no `sweep`"),
        (("--vary", "R.force"), "--vary takes"),
        (("--vary", "R.forse=1 N, 2 N"), "Did you mean `force`"),
        (("--vary", "R.force=1 mm to 2 mm"), "force"),
        (("--vary", "R.force=1 N to"), "error[syntax]"),
        (("--vary", "R.force=2 N to 1 N by 1 N"), "no values"),
        (("--vary", "R.force=1 N to 1 kN by 1 N", "--vary", "R.strands=1 to 1000"), "combinations"),
        (("--limit", "R.material"), "Only a number"),
        ((*FORCES, "--plot", "spec.mds"), "--plot takes"),
    ],
)
def test_bad_calls(mdspec, flags, words):
    ran = mdspec("sweep", ROD, *flags)
    assert (ran.status, words in ran.err) == (2, True), ran.err


MASS = ("--minimise", "R.strands * R.area * R.material.density")


def test_optimise_ranks_only_what_passes(mdspec):
    ran = mdspec("optimise", ROD, "--vary", "R.material=Soft, Hard, Vague", "--vary", "R.strands=1 to 3", *MASS, *JSON)
    designs = list(zip(column(ran, "R.material"), column(ran, "R.strands"), strict=True))
    assert designs == [("Soft", 1), ("Soft", 2), ("Soft", 3), ("Hard", 1), ("Hard", 2), ("Hard", 3)]
    assert column(ran, MASS[1])[:3] == pytest.approx([0.04, 0.04, 0.06])
    assert (ran.study["tried"], ran.study["passing"]) == (9, 6)


def test_no_design_wins_by_escaping_a_check(mdspec):
    spec = ROD.replace("material Soft >", "material Vague; area 20 mm^2 >")
    assert column(mdspec("optimise", spec, "--vary", "R.material=Soft, Vague", *MASS, *JSON), "R.material") == ["Soft"]


def test_maximise_and_nothing_passing(mdspec):
    assert column(mdspec("optimise", ROD, *FORCES, "--maximise", "R.force", "--top", "1", *JSON), "R.force") == [3000]
    ran = mdspec("optimise", ROD, "--vary", "R.force=4 kN", *MASS)
    assert (ran.status, "no R.area passes R.tension" in ran.out) == (1, True)
