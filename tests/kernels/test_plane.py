import math

import pytest
from pytest import approx

from mdspec.kernels import plane


def polygon(*corners, sign=1):
    return list(corners), 0.0, sign


def rectangle(z, y, width, height, sign=1):
    return polygon((z, y), (z + width, y), (z + width, y + height), (z, y + height), sign=sign)


def circle(z, y, diameter, sign=1):
    return [(z, y)], diameter, sign


def region(*loops):
    points = [point for corners, _, _ in loops for point in corners]
    return plane.region(
        z=[z for z, _ in points],
        y=[y for _, y in points],
        corners=[len(loop[0]) for loop in loops],
        diameters=[loop[1] for loop in loops],
        signs=[loop[2] for loop in loops],
    )


def shear_area(shape):
    neck = plane.neck(shape)
    return shape["second_moment"] * neck["width"] / neck["first_moment"]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("origin", [0, 1e6])
def test_right_triangle_either_way_round_and_anywhere(order, origin):
    shape = region(polygon(*[(origin, origin), (origin + 6, origin), (origin, origin + 9)][::order]))
    assert shape["area"] == approx(27)
    assert (shape["centroid_z"] - origin, shape["centroid_y"] - origin) == approx((2, 3))
    assert (shape["second_moment"], shape["second_moment_y"]) == approx((6 * 9**3 / 36, 9 * 6**3 / 36))
    assert shape["product_moment"] == approx(-(6**2) * 9**2 / 72)
    assert not shape["symmetric"]


def test_tube():
    shape = region(circle(5, 5, 10), circle(5, 5, 6, -1))
    second = math.pi * (10**4 - 6**4) / 64
    assert shape["second_moment"] == approx(second)
    assert shear_area(shape) == approx(12 * second * 4 / (10**3 - 6**3))
    assert shape["symmetric"]


def test_greatest_shear_is_not_always_at_the_centroid():
    triangle = region(polygon((0, 0), (6, 0), (3, 9)))
    assert plane.neck(triangle)["height"] == approx(1.5, abs=1e-4)
    assert shear_area(triangle) == approx(18)
    diamond = region(polygon((1, 0), (2, 1), (1, 2), (0, 1)))
    assert shear_area(diamond) == approx(2 * 8 / 9)


def test_a_cut_at_a_step_takes_the_narrower_side():
    tee = region(rectangle(4, 0, 2, 8), rectangle(0, 8, 10, 2))
    centroid = (16 * 4 + 20 * 9) / 36
    moment = 20 * (9 - centroid)
    assert plane.cut(tee, 8 - centroid) == approx({"width": 2, "first_moment": moment, "ratio": moment / 2})


@pytest.mark.parametrize("height", [-7, -5, 5, 7])
def test_nothing_lies_beyond_the_outermost_fibre(height):
    assert plane.cut(region(circle(0, 0, 10)), height)["ratio"] == 0


@pytest.mark.parametrize("upper", [rectangle(0, 3, 4, 1), circle(2, 2, 2)])
def test_a_gap_or_a_point_of_contact_has_no_neck(upper):
    shape = region(rectangle(0, 0, 4, 1), upper)
    assert plane.neck(shape)["width"] is None
    assert not shape["overlaps"]


def test_a_hole_along_an_edge_shrinks_the_extent():
    shape = region(rectangle(0, 0, 4, 4), rectangle(0, 3, 4, 1, -1), rectangle(0, 0, 1, 3, -1))
    assert [shape[side] for side in ("left", "right", "low", "high")] == approx([1, 4, 0, 3])
    assert shear_area(shape) == approx(6)


@pytest.mark.parametrize(
    ("loops", "overlaps", "overcut"),
    [
        ([rectangle(0, 0, 2, 2), rectangle(2, 0, 2, 2)], False, False),
        ([rectangle(0, 0, 2, 2), rectangle(1.9, 1.9, 2, 2)], True, False),
        ([circle(0, 0, 2), circle(1.4, 1.4, 2)], True, False),
        ([circle(0, 0, 2), circle(1.2, 1.6, 2)], False, False),
        ([rectangle(0, 0, 2, 2), circle(1, 1, 2, -1)], False, False),
        ([rectangle(0, 0, 4, 4), circle(3.05, 2, 2, -1)], False, True),
        ([rectangle(0, 0, 4, 4), circle(2, 2, 2, -1), circle(2.5, 2, 2, -1)], False, True),
        ([rectangle(0, 0, 4, 4), circle(2, 2, 3, -1), circle(2, 2, 1)], False, False),
        ([polygon((0, 0), (2, 2), (2, 0), (0, 2))], False, True),
        ([polygon((0, 0), (3, 0), (0, 3), (2, 3))], False, True),
    ],
)
def test_area_counted_twice_or_cut_from_nothing(loops, overlaps, overcut):
    shape = region(*loops)
    assert (shape["overlaps"], shape["overcut"]) == (overlaps, overcut)


@pytest.mark.parametrize("corners", [[(0, 0), (1, 1), (2, 2)], [(0, 0), (1, 0), (2, 0)], [(1, 1)] * 3])
def test_a_polygon_without_area(corners):
    shape = region(polygon(*corners))
    assert shape["area"] == 0
    assert shape["centroid_y"] is plane.neck(shape)["width"] is plane.reciprocal(shape, 1)["integral"] is None


def test_reciprocal_integral():
    assert plane.reciprocal(region(circle(0, 0, 4)), 3)["integral"] == approx(2 * math.pi * (5 - math.sqrt(21)))
    trapezoid = region(polygon((0, 0), (6, 0), (4, 9), (2, 9)))
    assert plane.reciprocal(trapezoid, 5)["integral"] == approx((6 * 14 - 2 * 5) / 9 * math.log(14 / 5) - 4)
