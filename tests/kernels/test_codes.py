import pytest

from mdspec.kernels.codes import split


def test_letters_number_and_case():
    assert split("H7") == {"letters": "h", "number": 7, "capitals": True, "small": False}
    assert split(" zc11 ") == {"letters": "zc", "number": 11, "capitals": False, "small": True}
    assert split("Js6") == {"letters": "js", "number": 6, "capitals": False, "small": False}


@pytest.mark.parametrize("code", ["", "7", "H", "H01", "H0", "H7/g6", "7H", "H" + "9" * 5000])
def test_other_text_has_no_letters(code):
    assert split(code) == {"letters": "", "number": 0, "capitals": False, "small": False}
