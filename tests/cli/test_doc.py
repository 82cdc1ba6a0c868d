import pytest
from markdown_it import MarkdownIt

from mdspec.cli import main

RULES = """
series stock "Pins in stock" = [4, 6†, 8] * 1 mm
material Mild "Our mild steel" < yield 240 MPa >
element _helper "Helper" < input x: length "A length"; let twice "Twice that" = 2 * x >
element dowel "Dowel <b>pin</b>" <
  about "Holds *two* plates."
  source "Standard DS-1"
  input force (F): positive force "Force"
  input method: quick | full "Method" = quick
  input safety (S): number "Safety" = 2‡
  size diameter (d): length "Diameter" from stock
  derive allowable (tau_a): stress "Allowable" = typical(80 MPa)
  when method == full <
    source "Standard DS-2"
    let stress (tau) "Stress" = 16 * F  # parabolic
      / (3 * pi * d^2)
  >
  let stress = 4 * F / (pi * d^2)
  inner _helper H < x d >
  parts hole "A hole" < input depth: length "Depth" >
  valid S >= 1 "The safety is at least 1"
  check shear "It holds": S * tau <= tau_a
  example < dowel D < force 1 kN > >
>
"""


@pytest.fixture
def doc(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rules.mds").write_text(RULES, encoding="utf-8")

    def run(*arguments, status=0):
        assert main(["doc", *arguments]) == status
        return "".join(capsys.readouterr())

    return run


def test_kinds_are_listed_by_family_without_the_private_ones(doc):
    text = doc()
    assert text.index("Shafts\n") < text.index("\n  shaft_line ") < text.index("Springs\n")
    assert "\n  _" not in text
    assert "shaft_line" in doc("shafts") and "v_belt" not in doc("shafts")


def test_a_library_kind_in_any_letter_case(doc):
    text = doc("KEY")
    assert "key K1 <" in text and "`parallel`, `feather`" in text and "metric_key_sections" in text


def test_a_projects_kinds_and_data(doc):
    assert "dowel" in doc("rules.mds") and "_helper" not in doc("rules.mds")
    assert doc("dowel", "rules.mds") == doc("rules.mds", "dowel")
    assert "Our mild steel" in doc("materials", "rules.mds")
    assert "240 MPa" in doc("Mild", "rules.mds")
    assert "`[4, 6†, 8] * 1 mm` († typical value, confirm)" in doc("stock", "rules.mds")


@pytest.mark.parametrize(
    "line",
    [
        "force (F)  Force. Positive force [N], required.",
        "method  Method. `quick` or `full`.\n      Default: `quick`",
        "Default: `2‡` (‡ mdspec's default)\n",
        "If not given: `typical(80 MPa)` († typical value, confirm)\n",
        "If not given: the first of `stock` with which every check passes [1]",
        "`tau = 16 * F / (3 * pi * d^2)` when `method == full` [2]\n      Else `tau = 4 * F / (pi * d^2)` [1]",
        "shear  It holds.\n      `S * tau <= tau_a` [1]",
        "Error  The safety is at least 1.\n      Unless `S >= 1`",
        "Write `hole < … >`, as often as needed.",
        "`twice = 2 * x`",
        "[2]  Standard DS-2",
        "dowel D < force 1 kN >",
    ],
)
def test_what_a_page_shows(doc, line):
    assert line in doc("dowel", "rules.mds")


def test_a_users_text_stays_text_in_markdown(doc):
    html = MarkdownIt().render(doc("dowel", "rules.mds", "--format", "markdown"))
    assert "&lt;b&gt;pin" in html and "Holds *two* plates." in html


def test_library_data(doc):
    assert "C45_QT" in doc("materials")
    assert "metric_key_sections" in doc("tables")
    assert "bar_diameters" in doc("series")
    assert "110†" in doc("metric_key_sections") and "† typical value, confirm" in doc("metric_key_sections")
    assert "370 MPa" in doc("c45_qt")


def test_bad_calls(doc, tmp_path):
    assert "Did you mean `shaft`" in doc("shaf", status=2)
    assert "mdspec doc dowel FILE" in doc("dowel", status=2)
    assert "one name" in doc("key", "shaft", status=2)
    assert "There is no file" in doc("none.mds", status=2)
