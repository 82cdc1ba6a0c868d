"""The vibration kernels against closed forms."""

from math import cos, inf, pi, sin, sqrt, tan, tau

import numpy as np
import pytest
from pytest import approx

from mdspec.kernels import KernelError
from mdspec.kernels.beam import solve_beam, values_at
from mdspec.kernels.beam_layout import lay_out
from mdspec.kernels.vibration import first_mode, lateral_modes, unbalance_response
from mdspec.kernels.vibration_torsion import torsional_modes


def test_every_mode_of_a_bare_span_up_to_the_speed():
    modes = lateral_modes(1, [0, 1], [1], [], [], line_mass=[1], reach=70 * pi**2)
    assert modes["speeds"] == approx([(n * pi) ** 2 for n in range(1, 10)], rel=1e-4)
    assert modes["bare"] == approx(pi**2, rel=1e-6)
    assert 9.80665 * modes["first_sum"] / modes["second_sum"] == approx(3024 / 31, rel=1e-5)
    shape = first_mode(modes)
    assert shape["shape"] == approx([sin(pi * x) for x in shape["x"]], abs=1e-4)


def test_two_equal_spans():
    modes = lateral_modes(2, [2, 0, 1], [1], [], [], line_mass=[1])
    assert modes["speeds"] == approx([pi**2, 3.926602**2], rel=1e-4)
    assert 9.80665 * modes["first_sum"] / modes["second_sum"] == approx(3024 / 31, rel=1e-4)


def test_two_close_supports_act_as_a_wall():
    modes = lateral_modes(1, [0, 1e-7], [1], [], [], line_mass=[1])
    assert modes["speeds"] == approx([1.875104**2, 4.694091**2], rel=1e-4)


def test_one_disc_on_springs_and_its_orbit():
    modes = lateral_modes(1, [0, 1], [100], [0.5], [3], support_stiffness=[2000, 2000])
    flexibility = 1 / 4800 + 1 / 4000
    assert modes["influence"] == approx([flexibility])
    assert (modes["first"], modes["second"], modes["bare"]) == (approx(1 / sqrt(3 * flexibility)), None, None)
    for r in [0, 0.5, 2]:
        assert unbalance_response(modes, [0.01], r * modes["first"])["radius"] == approx([0.01 * r**2 / abs(1 - r**2)])
    assert unbalance_response(modes, [0.01], modes["first"])["radius"] == [inf]


@pytest.mark.parametrize("gap", [0, 1e-12, 1e-8, 1e-6])
def test_masses_that_nearly_coincide(gap):
    modes = lateral_modes(1, [0, 1], [1, 1], [0.5, 0.5 + gap], [1, 2], segment_end=[0.5 - gap, 1])
    assert modes["first"] == approx(4, rel=1e-9)


def test_masses_on_rigid_supports_have_no_mode():
    modes = lateral_modes(1, [0.1, 0.3, 0.9], [1], [0.1, 0.1 + 0.2, 0.9], [5, 5, 5])
    assert (modes["speeds"], modes["first"], first_mode(modes)["shape"]) == ([], None, None)


def test_agrees_with_the_static_solver_on_a_stepped_beam():
    beam = {"length": 3, "support_at": [0.4, 1.1, 2, 2.6], "support_stiffness": [inf, 900, inf, 4000]}
    beam["segment_end"], rigidity = [0.7, 1.8, 3], [50, 400, 90]
    at, mass = [0, 0.8, 1.1, 1.5, 2.3, 3], np.array([1, 4, 2, 3, 5, 0.5])
    solved = [solve_beam(lay_out(force_at=[x], force=[1], **beam), rigidity) for x in at]
    flexibility = np.array([[values_at(one, x)["deflection"] for x in at] for one in solved])
    expected = sorted(np.linalg.eigvals(flexibility * mass) ** -0.5)
    assert lateral_modes(rigidity=rigidity, mass_at=at, mass=list(mass), reach=1e9, **beam)["speeds"] == approx(
        expected
    )


def test_a_speed_beyond_reach_is_an_error():
    with pytest.raises(KernelError, match="too many"):
        lateral_modes(1, [0, 1], [1], [], [], line_mass=[1], reach=1e7)


def test_two_rotors_on_a_stepped_shaft():
    modes = torsional_modes(3, [100, 300], [0.5, 2.5], [2, 5], segment_end=[1, 3], near=1e4)
    assert modes["frequencies"] == approx([sqrt(100 * 7 / 10) / tau])


def test_three_equal_rotors():
    modes = torsional_modes(2, [1], [0, 1, 2], [1, 1, 1])
    assert modes["frequencies"] == approx([1 / tau, sqrt(3) / tau])


def test_a_held_place_parts_the_shaft():
    modes = torsional_modes(3, [8], [0, 1, 3], [2, 9, 4], held_at=[1])
    assert modes["frequencies"] == approx([1 / tau, 2 / tau])
    assert torsional_modes(2, [8], [1], [4], held_at=[0, 2])["frequencies"] == approx([2 / tau])


def test_rotors_at_one_place_have_no_mode():
    assert torsional_modes(1, [1], [0.3, 0.1 + 0.2], [1, 2])["first"] is None


def test_spread_inertia_is_exact():
    free = torsional_modes(1, [1, 1], [], [], segment_end=[0.5, 1], line_inertia=[1, 1], near=10.2)
    assert free["frequencies"] == approx([0.5, 1, 10, 10.5])
    held = torsional_modes(1, [1], [1], [2], held_at=[0], line_inertia=[1])
    first, second = held["first"] * tau, held["second"] * tau
    assert 0 < first < pi / 2 < pi < second < 3 * pi / 2
    assert (first * tan(first), second * sin(second) / cos(second)) == approx((0.5, 0.5))
