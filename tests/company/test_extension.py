"""A project extends the library's kinds, and gives them its own series and catalogues."""

import re

import pytest
from support import checks, errors, sound, values, warnings

from mdspec.analysis.types import bare
from mdspec.loading.library import library
from mdspec.manual.shelf import Shelf

HEADER = "designation,bore [mm],diameter [mm],width [mm],dynamic_rating [kN],static_rating [kN]"
BEARING = 'table t from "t.csv"\nbearing B < radial 2 kN; speed 1000 rpm; life 10000 h; catalogue t >'


@pytest.mark.parametrize("key", Shelf().kinds(), ids=bare)
def test_an_extended_kind_gives_the_same_results(key):
    name, example = bare(key), library().kind(key).examples[0][1]
    extended = f'element own < include {name}; check extra "Extra": 1 <= 2 >\n'
    found = sound(extended + re.sub(rf"(?m)^{name} ", "own ", example))
    assert {path: value.value for path, value in found.values.items()} == values(example)
    statuses = {path: check.status for path, check in found.checks.items()}
    assert statuses.items() > checks(example).items()


def test_a_further_check_takes_part_in_sizing():
    rule = 'element shaft < include shaft; check stout "Stout": d >= 60 mm >\n'
    found = values(rule + "shaft S < torque 600 N*m; keyway yes >\nkey K < shaft S; material C45_QT >")
    assert found["S.diameter"] == found["K.shaft_diameter"] == pytest.approx(0.06)


def test_a_faulty_extension_does_not_harm_the_next_spec():
    assert errors('element own < include shaft; step area = "text" >\nown S < torque 600 N*m >')
    assert values("shaft S < torque 600 N*m; keyway yes >")["S.diameter"] == pytest.approx(0.043)


def test_a_series_from_a_column_in_any_order_and_with_gaps():
    spec = 'table t from "t.csv"\nseries s = present(t.bar)\nshaft S < torque 600 N*m; keyway yes; diameter from s >'
    found = values(spec, **{"t.csv": "bar [mm],tube [mm]\n60,1\n45,2\n,3\n40,4\n"})
    assert found["S.diameter"] == pytest.approx(0.045)  # 42.43 mm is needed.


def test_a_gap_in_a_series_is_named():
    [message] = errors('table t from "t.csv"\nseries s = t.b\nlet n = count(s)', **{"t.csv": "a,b\n1,2\n3,\n"})
    assert "The column `b` has an empty cell" in message


def test_a_series_without_from():
    [message] = errors("series s = [50 mm]\nshaft S < torque 600 N*m; diameter s >")
    assert "write `diameter from s`" in message


def test_a_catalogue_in_any_order():
    # 2 kN for 600e6 turns needs a rating of 2 * 600^(1/3) = 16.9 kN.
    rows = "\n6310,50,110,27,62,38\n6208 N,40,80,18,29,18\n6000,10,26,8,4.5,2\n"
    assert values(BEARING, **{"t.csv": HEADER + rows})["B.designation"] == "6208 N"


def test_a_catalogue_with_a_gap_in_a_needed_column():
    rows = "\n6310,50,110,27,62,38\n6208,,80,18,29,18\n"
    assert errors(BEARING, **{"t.csv": HEADER + rows}) == ["In `t`, a row has no `bore`."]


@pytest.mark.parametrize("name", ["Limiting speed", "max_sped"])
def test_a_misnamed_optional_column_is_not_passed_over_in_silence(name):
    [message] = warnings(BEARING, **{"t.csv": f"{HEADER},{name} [rpm]\n6208,40,80,18,29,18,500\n"})
    assert "name it `max_speed`" in message
