import pytest

from mdspec.kernels import KernelError
from mdspec.kernels.patterns import read

PIPE = "DN<number>[x<number>][-<digit>(a|b)]"


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("DN50", [50]),
        (" dn 50 X 2,5 ", [50, 2.5]),
        ("DN50\u00d72.5\u20133B", [50, 2.5]),
        ("DN\u00a050x.5", [50, 0.5]),
        ("DN3/4", [0.75]),
        ("DN1 1/4x2", [1.25, 2]),
        ("DN1-1/4-2a", [1.25]),
        ("DN1\u00bc", [1.25]),
    ],
)
def test_numbers_are_read_as_people_type_them(text, numbers):
    assert read(text, PIPE) == {"found": True, "numbers": numbers}


@pytest.mark.parametrize(
    "text", ["", "DN", "DN5 0", "DN50x", "DN50-3", "DN50-3c", "aDN50", "DN1/0", "DN11/4", "DN1.2.3", "DN" + "9" * 400]
)
def test_the_whole_text_must_match(text):
    assert read(text, PIPE) == {"found": False, "numbers": []}


def test_a_number_is_never_split():
    assert not read("123", "<number><digit>")["found"]


def test_any_stands_for_any_text():
    assert read("big red box", "<any>red<any>")["found"]
    assert read("red", "<any>red<any>")["found"]
    assert not read("big box", "<any>red<any>")["found"]


@pytest.mark.parametrize("mark", ['"', "''", "\u2033", "\u201d"])
def test_inch_marks_are_alike(mark):
    assert read(f"1/2{mark}", "<number>''")["numbers"] == [0.5]


def test_signs_of_regular_expressions_stand_for_themselves():
    assert read("a.*+", "a.*+")["found"]
    assert not read("abc", "a.*")["found"]


def test_a_pattern_with_very_many_ways_through_it_ends():
    assert not read("a" * 99, "[a]<any>" * 35 + "b")["found"]
    assert read("a", "(" * 149 + "a" + ")" * 149)["found"]


@pytest.mark.parametrize(
    ("pattern", "message"),
    [("(a", "brackets"), ("a]", "brackets"), ("(a]", "brackets"), ("<word>", "no slot"), ("a" * 301, "at most")],
)
def test_a_faulty_pattern_is_an_error(pattern, message):
    with pytest.raises(KernelError, match=message):
        read("a", pattern)
