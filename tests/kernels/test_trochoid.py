from math import cos, degrees, hypot, sin

import pytest

from mdspec.kernels.trochoid import inscribed_parabola


def envelope(roll, radius, depth, offset, rounding):
    """A point of the envelope, from the rolling motion alone: the normal passes through the point of rolling."""
    contact = (radius * sin(roll), radius * cos(roll))
    along = offset - radius * roll
    centre = (
        contact[0] + along * cos(roll) - depth * sin(roll),
        contact[1] - along * sin(roll) - depth * cos(roll),
    )
    stretch = 1 + rounding / hypot(along, depth)
    return tuple(a + (b - a) * stretch for a, b in zip(contact, centre, strict=True))


@pytest.mark.parametrize(("radius", "vertex"), [(6, 6.8), (10.5, 10.6), (27.5, 28.4), (200, 200.1)])
@pytest.mark.parametrize("rounding", [0, 0.25])
def test_it_finds_the_narrowest_parabola_that_meets_the_envelope(radius, vertex, rounding):
    depth, offset = 1.03, 1.42

    def opening(angle):
        x, y = envelope((offset + depth * cos(angle) / sin(angle)) / radius, radius, depth, offset, rounding)
        return x * x / (vertex - y)

    narrowest = min((step / 5000 for step in range(1500, 6900)), key=opening)
    found = inscribed_parabola(radius=radius, depth=depth, offset=offset, rounding=rounding, vertex=vertex)["angle"]
    assert degrees(found) == pytest.approx(degrees(narrowest), abs=0.02)


def test_there_is_no_angle_if_the_vertex_lies_below_the_fillet():
    assert inscribed_parabola(radius=1e6, depth=1, offset=1.4, rounding=0.25, vertex=1e6 - 100) == {"angle": None}
