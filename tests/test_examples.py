"""The examples pass, and the gearbox agrees with a derivation from its given data alone."""

from math import cos, hypot, pi, radians, tan
from pathlib import Path

import numpy as np
import pytest

from mdspec.checking import check_file

EXAMPLES = Path(__file__).parent.parent / "examples"
GEARBOX = str(EXAMPLES / "gearbox" / "gearbox.mds")

HELIX, PRESSURE = radians(15), radians(20)
RATIOS = (315 / 160, 88 / 25, 79 / 22)
MOTOR_SPEED = 1455 * pi / 30
SPEEDS = MOTOR_SPEED * 0.99 / np.cumprod(RATIOS)
TORQUES = 5500 / MOTOR_SPEED * np.cumprod(RATIOS)
PINION_1, WHEEL_1, PINION_2, WHEEL_2 = np.array([25 * 2, 88 * 2, 22 * 3, 79 * 3]) / 2000 / cos(HELIX)  # pitch radii
FIRST_AT, SECOND_AT, SPAN, PULLEY_AT, COUPLING_AT = 0.050, 0.111, 0.170, -0.071, 0.276  # from the left bearings


def mesh(tangential, up, right_hand):
    """The force on a driving pinion whose mate lies at +z and which pushes it along `up` (1 or -1).

    At that point a right-hand tooth runs along (cos, -sin) in x and y, and the force is normal to the tooth.
    """
    along_y = up * tangential
    along_x = along_y * tan(HELIX) * (1 if right_hand else -1)
    return np.array([along_x, along_y, -tangential * tan(PRESSURE) / cos(HELIX)])


# Turning right-handed about x, the input pinion's teeth move down at +z, so its wheel pushes them up.
FIRST_MESH = mesh(TORQUES[0] / PINION_1, up=1, right_hand=True)
SECOND_MESH = mesh(TORQUES[1] / PINION_2, up=-1, right_hand=False)


def values(found):
    return {path: value.value for path, value in found.values.items()}


@pytest.fixture(scope="module")
def gearbox():
    return values(check_file(GEARBOX).result)


@pytest.mark.parametrize("path", sorted(EXAMPLES.rglob("*.mds")), ids=lambda path: path.stem)
def test_an_example_passes_without_a_warning(path):
    found = check_file(str(path)).result
    assert [diagnostic.message for diagnostic in found.diagnostics] == []
    assert found.status == "pass"


def test_speeds_and_torques_follow_the_ratios(gearbox):
    shafts = ("Input", "Intermediate", "Output")
    assert [gearbox[f"{shaft}.speed"] for shaft in shafts] == pytest.approx(SPEEDS)
    assert [gearbox[f"{shaft}.peak_torque"] for shaft in shafts] == pytest.approx(TORQUES)
    assert gearbox["Coupling.design_torque"] == pytest.approx(1.25 * TORQUES[2])


@pytest.mark.parametrize(
    ("stage", "pinion", "wheel", "force"),
    [
        ("Stage1", "Input.Pinion", "Intermediate.Wheel", FIRST_MESH),
        ("Stage2", "Intermediate.Pinion", "Output.Wheel", SECOND_MESH),
    ],
)
def test_both_gears_of_a_mesh_carry_its_force(gearbox, stage, pinion, wheel, force):
    for owner in (stage, pinion, wheel):
        found = [gearbox[f"{owner}.{direction}_force"] for direction in ("axial", "tangential", "radial")]
        assert found == pytest.approx(abs(force))
    assert (gearbox[f"{pinion}.thrust"], gearbox[f"{wheel}.thrust"]) == pytest.approx((force[0], -force[0]))


def weight(mass, at):
    return (at, 0, 0), (0, -9.80665 * mass, 0)


def shaft_weights(start, *segments):
    """Segments are (length, diameter) in millimetres."""
    for length, diameter in np.array(segments) / 1000:
        yield weight(7850 * pi * diameter**2 / 4 * length, start + length / 2)
        start += length


@pytest.mark.parametrize(
    ("left", "right", "loads"),
    [
        (
            "Input.A",
            "Input.B",
            [
                ((FIRST_AT, 0, PINION_1), FIRST_MESH),
                weight(7, PULLEY_AT),
                *shaft_weights(-0.096, (50, 30), (62, 35), (138, 42), (32, 35)),
            ],
        ),
        (
            "Intermediate.C",
            "Intermediate.D",
            [
                ((FIRST_AT, 0, -WHEEL_1), -FIRST_MESH),
                ((SECOND_AT, 0, PINION_2), SECOND_MESH),
                weight(6, FIRST_AT),
                *shaft_weights(-0.016, (32, 50), (60, 53), (78, 59), (32, 50)),
            ],
        ),
        (
            "Output.E",
            "Output.F",
            [
                ((SECOND_AT, 0, -WHEEL_2), -SECOND_MESH),
                weight(20, SECOND_AT),
                weight(9, COUPLING_AT),
                *shaft_weights(-0.016, (32, 60), (52, 72), (86, 65), (67, 60), (110, 55)),
            ],
        ),
    ],
    ids=["input", "intermediate", "output"],
)
def test_the_bearings_hold_each_shaft_in_equilibrium(gearbox, left, right, loads):
    loads = loads + [((at, 0, 0), [gearbox[f"{name}.{a}"] for a in "xyz"]) for name, at in ((left, 0), (right, SPAN))]
    if left == "Input.A":
        loads.append(((PULLEY_AT, 0, 0), (0, 0, -gearbox["Belt.shaft_force"])))
    places, forces = (np.array(column) for column in zip(*loads, strict=True))
    outside_torque = {"Input.A": TORQUES[0], "Intermediate.C": 0, "Output.E": -TORQUES[2]}[left]
    assert forces.sum(axis=0) == pytest.approx([0, 0, 0], abs=1e-6)
    assert np.cross(places, forces).sum(axis=0) == pytest.approx([-outside_torque, 0, 0], abs=1e-6)


def test_the_life_of_the_most_loaded_bearing(gearbox):
    """D is a 6310 with a dynamic rating of 62 kN, and takes no thrust."""
    load = 1.25 * hypot(gearbox["Intermediate.D.y"], gearbox["Intermediate.D.z"])
    assert gearbox["D.designation"] == "6310"
    assert gearbox["D.rating_life"] == pytest.approx(1e6 * (62e3 / load) ** 3 * 2 * pi / SPEEDS[1])


def test_the_start_governs_static_strength_and_running_governs_life():
    checks = check_file(GEARBOX).result.checks
    assert [checks[path].case for path in ("Output.strength", "D.static", "CouplingKey.crushing")] == ["Start"] * 3
    assert [checks[path].case for path in ("D.life", "Stage2.pinion_pitting")] == [None] * 2
    assert checks["Coupling.rating"].utilisation == pytest.approx(2 * TORQUES[2] / 1920)


def test_a_larger_motor_enlarges_the_open_sizes_and_fails_the_given_ones(gearbox):
    found = check_file(GEARBOX, overrides={"Motor.power": "11 kW"}).result
    larger = values(found)
    assert larger["Output.torque"] == pytest.approx(2 * TORQUES[2])
    for size in ("Belt.count", "Stage1.module", "Stage2.module", "B.dynamic_rating", "PulleyKey.length"):
        assert larger[size] > gearbox[size], size
    assert larger["Output.F.shaft_diameter"] == gearbox["Output.F.shaft_diameter"]
    assert found.status == "fail"
    for path in ("Output.strength", "Output.fatigue", "Coupling.rating", "CouplingKey.crushing"):
        assert found.checks[path].status == "fail", path
