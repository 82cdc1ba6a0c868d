from math import cos, pi

from pytest import approx

from mdspec.kernels.span import nearest_combination


def test_three_independent_vectors_match_exactly():
    found = nearest_combination([1, 0, 1], [0, 1, 1], [0, 0, 2], [4, 1, 6])
    assert found == {"weights": approx([1, -2, 3]), "residual": 0, "independent": True}


def test_fewer_vectors_leave_the_perpendicular_part():
    found = nearest_combination([1], [1], [0], [2, 0, 1])
    assert found == {"weights": approx([1]), "residual": approx(3**0.5), "independent": True}


def test_parallel_vectors_are_dependent():
    assert not nearest_combination([cos(pi / 2), 0], [1, -1], [0, 0], [0, 1, 0])["independent"]


def test_rounding_error_has_no_sign():
    assert nearest_combination([cos(pi / 2), 1], [1, 0], [0, 0], [0, 5, 0])["weights"][1] == 0
