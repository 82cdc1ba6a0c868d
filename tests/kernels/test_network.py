import math

import pytest
from pytest import approx

from mdspec.kernels import KernelError, network


def solve(nodes, links, pinned, rollers=None, loads=None, stiffnesses=None, growths=None):
    rollers, loads = rollers or {}, loads or {}
    applied = [loads.get(number, (0, 0)) for number in range(1, len(nodes) + 1)]
    return network.solve(
        x=[x for x, _ in nodes],
        y=[y for _, y in nodes],
        starts=[start for start, _ in links],
        ends=[end for _, end in links],
        pinned=pinned,
        sliding=list(rollers),
        normals=list(rollers.values()),
        loads_x=[x for x, _ in applied],
        loads_y=[y for _, y in applied],
        stiffnesses=stiffnesses,
        growths=growths or [0] * len(links),
    )


TRIANGLE = [(0, 0), (8, 0), (4, 3)], [(1, 2), (1, 3), (2, 3)]
FAN = [(-1, 1), (0, 1), (1, 1), (0, 0)], [(1, 4), (2, 4), (3, 4)], [1, 2, 3]


def test_statics_alone_gives_the_forces_of_a_determinate_network():
    result = solve(*TRIANGLE, [1], {2: math.pi / 2}, {3: (0, -6)})
    assert result["forces"] == approx([4, -5, -5])
    assert result["reactions_y"] == approx([3, 3, 0])
    assert result["reactions_x"] == [0, 0, 0]
    assert result["moves_x"] is None


def test_an_inclined_roller_reacts_along_its_normal_and_slides_across_it():
    result = solve(*TRIANGLE, [1], {2: math.radians(135)}, {3: (0, -6)}, [1, 1, 1])
    assert (result["reactions_x"][1], result["reactions_y"][1]) == approx((-3, 3))
    assert (result["moves_x"][1], result["moves_y"][1]) == approx((1, 1))


def test_growth_moves_a_determinate_network_without_force():
    result = solve(*TRIANGLE, [1], {2: math.pi / 2}, {}, [1, 1, 1], [0.06, 0, 0])
    assert result["forces"] == [0, 0, 0]
    assert (result["moves_x"][2], result["moves_y"][2]) == approx((0.03, -0.04))


def test_three_links_of_one_section_share_a_load():
    cosine = math.sqrt(0.5)
    middle = 1 / (1 + 2 * cosine**3)
    result = solve(*FAN, loads={4: (0, -1)}, stiffnesses=[cosine, 1, cosine])
    assert result["forces"] == approx([middle / 2, middle, middle / 2])


def test_an_indeterminate_network_needs_its_stiffnesses():
    assert solve(*FAN, loads={4: (0, -1)})["forces"] is None


def test_a_link_between_two_pins_is_locked():
    result = solve([(0, 0), (1, 0)], [(1, 2)], [1, 2], stiffnesses=[50], growths=[0.1])
    assert result["forces"] == approx([-5])
    assert result["reactions_x"] == approx([5, -5])


@pytest.mark.parametrize(
    ("nodes", "links", "pinned", "loose"),
    [
        ([(0, 0), (1, 1), (2, 2)], [(1, 2), (2, 3)], [1, 3], 2),
        ([(0, 0), (1, 0), (1, 1), (0, 1)], [(2, 3), (3, 4), (4, 1)], [1, 2], 3),
        (*TRIANGLE, [1], 2),
    ],
)
def test_a_mechanism_names_a_loose_node(nodes, links, pinned, loose):
    result = solve(nodes, links, pinned)
    assert (result["loose"], result["forces"]) == (loose, None)


def test_stiffnesses_too_far_apart_are_refused():
    with pytest.raises(KernelError, match="stiffnesses differ"):
        solve(*FAN, stiffnesses=[1e20, 1, 1])
