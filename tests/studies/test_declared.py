import pytest
from support import errors, sound

import mdspec as api

SPEC = """
let x = 1 +- 30 %
require R: x <= 1.2
tolerance T "Scatter" < samples 500; seed 3 >
sweep W < x from [0.5 to 1.5]; steps 4; limit x >
sweep V < x from [1, 2] >
optimize O < x from [1, 1.1, 2]; maximize x >
"""


def test_the_commands_run_what_is_declared(mdspec):
    assert "500 samples, seed 3" in mdspec("tolerance", SPEC).out
    assert "70 samples, seed 3" in mdspec("tolerance", SPEC, "--samples", "70").out
    assert [study["name"] for study in mdspec("sweep", SPEC, "--format", "json").file["studies"]] == ["W", "V"]
    assert "1 of 2 points" in mdspec("sweep", SPEC, "--study", "V").out
    assert "--study" in mdspec("sweep", SPEC, "--format", "csv").err
    assert "2 of 3 designs" in mdspec("optimise", SPEC).out


def test_the_report_shows_each_with_its_plot(mdspec, tmp_path):
    assert mdspec("report", SPEC).status == 0
    html = (tmp_path / "spec.html").read_text("utf-8")
    for words in ("Tolerance study T: Scatter", "Spread of R", "Sweep of x", "The best designs", "Figure 4"):
        assert words in html


def test_the_python_report_and_a_study_that_cannot_be_made():
    report = api.check_text("let x = 1\ntolerance T < seed 1 >").render_report("md").decode()
    assert "This study could not be made" in report


def test_no_word_is_reserved():
    text = "element sweep <\n input tolerance: length\n>\nsweep optimise < tolerance 1 mm >\nlet limit = 1"
    assert "optimise.tolerance" in sound(text + "\noptimise limit < limit from [1, 2]; minimise limit >").values


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ("tolerance T < sample 5 >", "Did you mean `samples`"),
        ("tolerance T < samples 0.5 >", "whole number"),
        ("tolerance T < x from [1] >", "values that have a `+-`"),
        ("sweep W < steps 3 >", "varies nothing"),
        ("sweep W < x [1, 2] >", "varied with `from`"),
        ("sweep W < x from [1 mm] >", "number"),
        ("sweep W < x from [] >", "no values"),
        ("sweep W < x from [1]; x from [2] >", "varied twice"),
        ("sweep W < x from [1]; sizes open >", "`held` or `chosen`"),
        ("sweep W < limit 2 * x >", "takes a field"),
        ("sweep W < limit x >\nsweep W < limit x >", "declared twice"),
        ("optimise O < x from [1] >", "one of `minimise`"),
        ("optimise O < x from [1]; minimise x > 1 >", "one number"),
    ],
)
def test_check_finds_a_faulty_study(study, words):
    (message,) = errors(f"let x = 1\n{study}")
    assert words in message
