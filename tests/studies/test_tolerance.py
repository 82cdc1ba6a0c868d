import io
import itertools
import tracemalloc
from statistics import NormalDist

import pytest

from mdspec.studies.progress import Progress
from mdspec.studies.tolerance import Probability

ROD = """
element rod <
  input force (F): force "Force"
  input strength (S): positive stress "Strength" = 100 MPa
  size area (A): positive area "Area" from [10, 20, 30] * 1 mm^2
  valid F <= 5 kN "The rule ends at 5 kN"
  warn "It is heavily loaded" when F > 2.5 kN
  check tension "It holds": F / A <= S
>
"""
JSON = ("--format", "json")


def above(sigmas):
    return 1 - NormalDist().cdf(sigmas)


def test_probability_worst_case_and_held_size(mdspec):
    ran = mdspec("tolerance", ROD + "rod R < force 1900 N +- 300 N >", *JSON)
    check = ran.file["checks"]["R.tension"]
    assert (check["status"], check["utilisation"]) == ("pass", pytest.approx(0.95))
    assert check["worst_utilisation"] == pytest.approx(1.1)
    assert (check["worst_status"], check["worst_only_found"]) == ("fail", False)
    assert check["worst_inputs"] == {"R.force": pytest.approx(2200)}
    assert check["failure_probability"] == pytest.approx(above(1), abs=0.004)
    assert check["failure_interval"][0] < check["failure_probability"] < check["failure_interval"][1]
    assert ran.status == 1


def test_json_is_that_of_check_with_more_keys(mdspec):
    spec = "shaft S1 < torque 600 N*m +- 5 %; diameter 50 mm >"
    plain, ran = mdspec("check", spec, *JSON).file, mdspec("tolerance", spec, *JSON)
    for path, check in plain.pop("checks").items():
        assert ran.file["checks"][path].items() >= check.items()
        assert {"worst_utilisation", "failure_probability"} <= ran.file["checks"][path].keys()
    assert ran.file.items() >= plain.items()
    assert ran.status == 0


def test_uniform(mdspec):
    ran = mdspec("tolerance", ROD + "rod R < force 1900 N +- 400 N uniform >", *JSON)
    assert ran.study["failure_probability"] == pytest.approx(3 / 8, abs=0.005)


def test_influence_is_the_share_of_variance(mdspec):
    spec = "let a = 10 +- 3\nlet b = 10 +- 6\nlet c = 1 +- 1\nrequire R: a + b <= 100"
    influence = mdspec("tolerance", spec, *JSON).file["checks"]["R"]["influence"]
    assert list(influence.items()) == [("b", pytest.approx(0.8)), ("a", pytest.approx(0.2))]


def test_a_seed_repeats(mdspec):
    spec = ROD + "rod R < force 1900 N +- 300 N >"
    first, again, other = (mdspec("tolerance", spec, "--samples", "1e3", "--seed", s, *JSON).out for s in "778")
    assert first == again != other


def test_every_load_case_counts(mdspec):
    spec = ROD + "rod R < force 950 N +- 150 N >\ncase Start < R.force 2 * R.force >"
    check = mdspec("tolerance", spec, *JSON).file["checks"]["R.tension"]
    assert check["worst_utilisation"] == pytest.approx(1.1)
    assert check["failure_probability"] == pytest.approx(above(1), abs=0.004)


def test_a_tolerance_in_a_case_a_part_and_a_material_in_place(mdspec):
    spec = """
    shaft S1 < torque 100 N*m; material < yield 300 MPa +- 10 %; ultimate 600 MPa >; diameter 40 mm >
    beam B1 < length 1 m; support A < at 0 m; type fixed >; force F < at 1 m; y -1 kN +- 10 % > >
    case Start < S1.torque 200 N*m +- 1 % >
    require R: B1.peak_moment <= 2 kN*m
    """
    checks = mdspec("tolerance", spec, "--samples", "20", *JSON).file["checks"]
    assert list(checks["S1.strength"]["influence"]) == ["S1.material.yield", "S1.torque in case Start"]
    assert checks["R"]["worst_utilisation"] == pytest.approx(0.55)


def test_invalid_samples_are_counted_and_never_pass(mdspec):
    spec = ROD + "rod R < force 4900 N +- 300 N; area 100 mm^2 >"
    ran = mdspec("tolerance", spec, *JSON)
    check = ran.file["checks"]["R.tension"]
    assert check["failure_probability"] == pytest.approx(above(1), abs=0.004)
    assert check["unjudged_samples"] == ran.study["invalid_samples"] == ran.study["unjudged"][0]["samples"]
    assert (check["worst_status"], check["worst_only_found"], ran.status) == ("not_checked", True, 1)
    assert "The rule ends at 5 kN" in mdspec("tolerance", spec).out


def test_a_sample_must_fit_its_field(mdspec):
    ran = mdspec("tolerance", ROD + "rod R < force 0 N; strength 1 MPa +- 2 MPa uniform >", *JSON)
    assert ran.study["invalid_samples"] == pytest.approx(25_000, rel=0.03)
    assert "greater than zero" in ran.study["unjudged"][0]["reason"]


@pytest.mark.parametrize("nominal", ["check c: y <= 9", "check c: y <= 9 when known(y)", "check c: absent when x >= 1"])
def test_a_check_that_cannot_be_made_is_no_pass(mdspec, nominal):
    rule = f"element e <\n input x: number\n step y = x when x < 1\n {nominal}\n>\n"
    ran = mdspec("tolerance", rule + "e E < x 0.5 +- 1 uniform >", *JSON)
    assert ran.file["checks"]["E.c"]["failure_probability"] == pytest.approx(0.25, abs=0.005)
    assert ran.status == 1


def test_a_worst_case_inside_the_range_is_only_the_worst_found(mdspec):
    spec = "let x = 0 +- 1\nlet y = 0 +- 1\nrequire R: 1 - (x - 0.37)^2 / 4 + y / 10 <= 2"
    check = mdspec("tolerance", spec, "--samples", "10", *JSON).file["checks"]["R"]
    assert check["worst_utilisation"] == pytest.approx(0.55, abs=1e-5)
    assert check["worst_only_found"]
    assert "Only the worst that was found" in mdspec("tolerance", spec, "--samples", "10").out


def test_many_inputs(mdspec):
    lets = "".join(f"let x{i} = 1 +- 0.1\n" for i in range(20))
    total = " ".join(f"{'+-'[i % 4 == 0]} x{i}" for i in range(20))
    check = mdspec("tolerance", f"{lets}require R: 0 {total} <= 20", "--samples", "10", *JSON).file["checks"]["R"]
    assert (check["worst_utilisation"], check["worst_only_found"]) == (pytest.approx(0.6), True)


def test_a_waived_check_is_shown_and_does_not_count(mdspec):
    ran = mdspec("tolerance", ROD + 'rod R < force 2100 N +- 3 %; area 20 mm^2 >\nwaive R.tension "Tested"', *JSON)
    assert (ran.file["checks"]["R.tension"]["worst_status"], ran.study["failure_probability"]) == ("waived", 0)
    assert ran.status == 0


def test_a_new_warning_is_shown(mdspec):
    assert "heavily loaded" in mdspec("tolerance", ROD + "rod R < force 2400 N +- 300 N >").out


def test_a_search_falls_back_to_a_loop(mdspec):
    spec = "let a = 4 +- 2 uniform\nrequire R: least(x from 1 to 9 where x^2 >= a) <= 2"
    ran = mdspec("tolerance", spec, *JSON)
    assert ran.study["samples"] == 2000
    assert ran.study["failure_probability"] == pytest.approx(0.5, abs=0.04)


def test_memory_does_not_grow_with_the_samples(mdspec):
    peaks = []
    for samples in ("1", "1e5", "1e6"):
        tracemalloc.start()
        mdspec("tolerance", ROD + "rod R < force 1900 N +- 300 N >", "--samples", samples)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]


@pytest.mark.parametrize(
    ("spec", "flags", "words"),
    [
        ("rod R < force 1 kN >", (), "No value has a tolerance"),
        ("rod R < force 4 kN +- 1 % >", (), "no size to hold"),
        ("rod R < force 1 kN +- 1 % >", ("--samples", "0"), "--samples is a whole number"),
        ("rod R < force 1 kN +- 1 % >", ("--seed", "-1"), "--seed is a whole number"),
        ("rod R < force 1 kN +- 1 % >", ("--study", "T"), "declares no `tolerance T`"),
        ("rod R < force 1 kg +- 1 % >", (), "error["),
    ],
)
def test_what_cannot_be_studied(mdspec, spec, flags, words):
    ran = mdspec("tolerance", ROD + spec, *flags)
    assert (ran.status, ran.out) == (2, "")
    assert words in ran.err


def test_wilson_interval():
    assert Probability(10, 100).interval == pytest.approx((0.05523, 0.17437), abs=1e-5)
    assert Probability(0, 1000).interval == pytest.approx((0, 0.003827), abs=1e-6)


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_is_drawn_only_on_a_terminal(terminal):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    with Progress(stream, itertools.count().__next__).stage("samples", 4) as advance:
        advance(2)
    assert ("2 of 4" in stream.getvalue()) == terminal
