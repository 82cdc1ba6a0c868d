import pytest

SPEC = """\
material Steel < yield 370 MPa; ultimate 630 MPa >
let arm = 80 mm
shaft S1 <
  torque 600 N*m
  moment 2 kN * arm
  material Steel
>
let unrelated = 7 mm
case Start < S1.torque 900 N*m >
require R1: S1.diameter <= 60 mm
"""


@pytest.fixture
def explain(project):
    project.write("a.mds", SPEC)
    return lambda *arguments: project.run("explain", "a.mds", *arguments)


def test_a_value_is_followed_down_to_the_spec(explain):
    run = explain("S1.min_diameter")
    assert run.status == 0
    assert run.out.startswith("S1.min_diameter")
    for text in ("2 kN × 80 mm = 160 N·m", "a.mds:2: arm = 80 mm", "a.mds:1: Steel.yield 370 MPa", "S1.method = asme"):
        assert text in run.out
    assert "ASME" in run.out.partition("Sources")[2]
    assert "unrelated" not in run.out
    assert "900" not in run.out


@pytest.mark.parametrize("arguments", [["S1.strength"], ["S1.diameter"], ["S1.min_diameter", "--case", "Start"]])
def test_the_load_case_is_followed(explain, arguments):
    out = explain(*arguments).out
    assert "a.mds:9: S1.torque 900 N*m" in out
    assert "600 N*m" not in out


def test_an_input_a_requirement_and_a_check_that_is_not_made(explain):
    assert "a.mds:4: S1.torque 600 N*m" in explain("S1.torque").out
    assert "≤ 60 mm" in explain("R1").out
    assert "max_twist" in explain("S1.twist").out
    assert "arm = 90 mm" in explain("arm", "--set", "arm=90 mm").out


def test_a_size_that_cannot_be_chosen(explain):
    assert "comes closest" in explain("S1.diameter", "--set", "arm=1e5 m").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["S1.min_diamter"], "Did you mean `S1.min_diameter`"),
        (["S1"], "such as `S1.diameter`"),
        ([""], "no value or check"),
        (["S9.a.b"], "no value or check"),
        (["arm", "--case", "Stop"], "Its cases are `Start`"),
        (["arm", "--set", "arm=1 s"], "error["),
    ],
)
def test_bad_calls(explain, arguments, message):
    run = explain(*arguments)
    assert (run.status, run.out) == (2, "")
    assert message in run.err
