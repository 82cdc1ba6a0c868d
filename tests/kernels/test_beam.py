"""The beam kernels against closed forms, and against the stiffness method in exact fractions."""

import random
from fractions import Fraction
from itertools import pairwise
from math import inf, sqrt

import numpy as np
import pytest
from pytest import approx

from mdspec.kernels import KernelError
from mdspec.kernels.beam import diagram, solve_beam, values_at
from mdspec.kernels.beam_layout import lay_out
from mdspec.kernels.beam_peaks import (
    deflection_peaks,
    force_peaks,
    normal_peak,
    resultant_deflection,
    resultant_moment,
    shear_peak,
)
from mdspec.kernels.beam_torsion import torsion


def solved(*places, rigidity=None, shear_rigidity=None, factor=1.0, **loads):
    return solve_beam(lay_out(*places, **loads), rigidity, shear_rigidity, factor)


def spread(start, end, first, last=None):
    last = first if last is None else last
    return {"spread_from": [start], "spread_to": [end], "spread_start": [first], "spread_end": [last]}


def stiffness_method(x, rigidity, shear_rigidity, loads, forces, couples, supports, hinges):
    """Deflections, slopes and reactions from two-node Timoshenko elements, which are exact at their nodes."""
    size = 2 * len(x) + len(hinges)
    k = [[Fraction(0)] * size for _ in range(size)]
    f = [Fraction(v) for pair in zip(forces, couples, strict=True) for v in pair] + [Fraction(0)] * len(hinges)
    for i, (a, b) in enumerate(pairwise(x)):
        h, ei, q = Fraction(b) - Fraction(a), Fraction(rigidity[i]), Fraction(loads[i])
        phi = 12 * ei / (Fraction(shear_rigidity[i]) * h * h) if shear_rigidity else 0
        near, far = (4 + phi) * h * h, (2 - phi) * h * h
        element = [[12, 6 * h, -12, 6 * h], [6 * h, near, -6 * h, far], [-12, -6 * h, 12, -6 * h]]
        element.append([6 * h, far, -6 * h, near])
        dofs = [2 * i, 2 * i + 1, 2 * i + 2, 2 * len(x) + hinges.index(i + 1) if i + 1 in hinges else 2 * i + 3]
        for r, row, load in zip(dofs, element, [q * h / 2, q * h * h / 12, q * h / 2, -q * h * h / 12], strict=True):
            f[r] += load
            for c, entry in zip(dofs, row, strict=True):
                k[r][c] += entry * ei / (h**3 * (1 + phi))
    rows = [[*row, load] for row, load in zip(k, f, strict=True)]
    for i, (stiffness, clamped, offset) in supports.items():
        if stiffness == inf:
            rows[2 * i] = [Fraction(c == 2 * i) for c in range(size)] + [Fraction(offset)]
        else:
            rows[2 * i][2 * i] += Fraction(stiffness)
            rows[2 * i][-1] += Fraction(stiffness) * Fraction(offset)
        if clamped:
            rows[2 * i + 1] = [Fraction(c == 2 * i + 1) for c in range(size + 1)]
    for n in range(size):
        pivot = next((r for r in range(n, size) if rows[r][n]), None)
        if pivot is None:
            return None
        rows[n], rows[pivot] = rows[pivot], rows[n]
        rows[n] = [v / rows[n][n] for v in rows[n]]
        for r in range(size):
            if r != n and rows[r][n]:
                rows[r] = [v - rows[r][n] * w if w else v for v, w in zip(rows[r], rows[n], strict=True)]
    u = [row[-1] for row in rows]
    reactions = [float(sum(a * b for a, b in zip(row, u, strict=True)) - load) for row, load in zip(k, f, strict=True)]
    return [float(v) for v in u], reactions


@pytest.mark.parametrize("seed", range(60))
def test_agrees_with_the_stiffness_method(seed):
    rng = random.Random(seed)
    x = [0.0]
    for _ in range(5):
        x.append(x[-1] + rng.choice([0.25, 0.5, 1.0, 2.0**-20]))
    rigidity = [rng.choice([1e3, 4e4, 2e6]) for _ in x[1:]]
    shear_rigidity = [rng.choice([1e6, 3e7]) for _ in x[1:]] if seed % 2 else None
    hinges = rng.sample(range(1, 5), rng.choice([0, 0, 1, 2]))
    loads, forces = [rng.randint(-900, 900) for _ in x[1:]], [rng.randint(-900, 900) for _ in x]
    couples = [0 if i in hinges else rng.randint(-90, 90) for i in range(6)]
    supports = {}
    for i in rng.sample(range(6), rng.randint(2, 4)):
        stiffness = rng.choice([inf, inf, 5e4, 0.0])
        supports[i] = (stiffness, i not in hinges and (not stiffness or rng.random() < 0.3), rng.choice([0, 0, 2**-10]))
    arguments = {
        "length": x[-1],
        "support_at": [x[i] for i in supports],
        "support_stiffness": [stiffness for stiffness, _, _ in supports.values()],
        "support_clamped": [clamped for _, clamped, _ in supports.values()],
        "support_offset": [offset for _, _, offset in supports.values()],
        "hinge_at": [x[i] for i in hinges],
        "force_at": x,
        "force": forces,
        "couple_at": x,
        "couple": couples,
        "spread_from": x[:-1],
        "spread_to": x[1:],
        "spread_start": loads,
        "spread_end": loads,
        "segment_end": x[1:],
        "rigidity": rigidity,
        "shear_rigidity": shear_rigidity,
    }
    exact = stiffness_method(x, rigidity, shear_rigidity, loads, forces, couples, supports, hinges)
    if exact is None:
        with pytest.raises(KernelError, match="mechanism"):
            solved(**arguments)
        return
    u, reactions = exact
    beam = solved(**arguments)
    for found, expected in [
        ([values_at(beam, at)["deflection"] for at in x], u[:12:2]),
        ([values_at(beam, at)["slope"] for at in x], u[1:12:2]),
        (beam["reaction"], [reactions[2 * i] for i in supports]),
        (beam["reaction_moment"], [reactions[2 * i + 1] for i in supports]),
    ]:
        assert found == approx(expected, abs=1e-7 * max(map(abs, expected)))


def test_triangular_load_peaks_between_stations():
    beam = solved(3, [0, 3], rigidity=[2e5], **spread(0, 3, 0, -600))
    forces, sag = force_peaks(beam), deflection_peaks(beam)
    assert beam["reaction"] == approx([300, 600])
    assert (forces["moment"], forces["moment_at"]) == approx((600 * 9 / (9 * sqrt(3)), 3 / sqrt(3)))
    assert (forces["hogging"], forces["contraflexure_at"]) == (0, None)
    t = sqrt(1 - sqrt(8 / 15))
    assert sag["deflection_at"] == approx(3 * t)
    assert sag["deflection"] == approx(600 * 81 * t * (7 - 10 * t**2 + 3 * t**4) / (360 * 2e5))


def test_built_in_beam():
    beam = solved(6, [0, 6], support_clamped=[True, True], rigidity=[4e6], **spread(0, 6, -1000))
    peaks = force_peaks(beam)
    assert (peaks["hogging"], peaks["sagging"], peaks["moment_at"]) == approx((3000, 1500, 0))
    assert peaks["contraflexure_at"] == approx(3 - sqrt(3))
    assert deflection_peaks(beam)["energy"] == approx(1000**2 * 6**5 / (1440 * 4e6))


@pytest.mark.parametrize("ratio", [1 + 1e-9, 1.01, 2, 30, 0.1])
def test_cone_loaded_at_its_tip(ratio):
    cone = {"taper": [ratio], "rigidity": [1e3], "shear_rigidity": [1e5]}
    beam = solved(2, [2], support_clamped=[True], force_at=[0], force=[-50], **cone)
    sag = 50 * 8 / (3e3 * ratio**3) + 50 * 2 / (1e5 * ratio)
    assert values_at(beam, 0)["deflection"] == approx(-sag, rel=1e-10)
    assert deflection_peaks(beam)["energy"] == approx(50 * sag / 2, rel=1e-10)
    assert normal_peak(beam, [1e-6], [1e-6])["at"] == approx(2 / (2 * (ratio - 1)) if ratio > 1.5 else 2)
    assert shear_peak(beam, [1e-4])["area"] == approx(1e-4 * min(1, ratio) ** 2)


def test_cone_under_its_own_weight():
    beam = solved(1, [0], support_clamped=[True], taper=[0.5], weight=[120], rigidity=[1.0])
    assert beam["reaction"] == approx([120 * 1.75 / 3])
    assert beam["reaction_moment"] == approx([120 * (1 / 2 - 1 / 3 + 1 / 16)])
    # With s = 1 − x/2, M = −40 (s⁴ − s/2 + 3/16) and the slope is 2·∫M/s⁴ ds.
    assert values_at(beam, 1)["slope"] == approx(-80 * (0.5 - 0.75 + 7 / 16))


def test_axial_force_moves_the_peak_of_a_cone():
    beam = solved(1, [1], support_clamped=[True], force_at=[0], force=[-1], taper=[3], rigidity=[1])
    peak = normal_peak(beam, [5], [2], axial=0.05, area=[1])
    x = np.linspace(0, 1, 100001)
    stress = 0.05 / (1 + 2 * x) ** 2 + x / (2 * (1 + 2 * x) ** 3)
    assert peak["at"] == approx(x[stress.argmax()], abs=1e-4)
    assert 0.05 / peak["area"] + peak["moment"] / peak["modulus"] == approx(stress.max())
    assert normal_peak(beam, [5], [2], axial=0.05)["moment"] is None


def test_the_thin_side_of_a_step_governs():
    beam = solved(1, [0, 1], force_at=[0.5], force=[-100], segment_end=[0.6, 1])
    peak = normal_peak(beam, [2, 1], [2, 1])
    assert (peak["at"], peak["moment"], peak["modulus"]) == approx((0.6, 20, 1))


def test_many_spans_stay_accurate():
    beam = solved(80, list(range(81)), **spread(0, 80, -12))
    assert values_at(beam, 40)["moment"] == approx(-1, rel=1e-12)
    assert values_at(beam, 79)["moment"] == approx(sqrt(3) - 3, rel=1e-12)


def test_places_that_differ_by_rounding_are_one():
    beam = solved(0.1 + 0.2, [0, 0.3], force_at=[0.7 - 0.6], force=[-3])
    at = values_at(beam, 0.1)
    assert (at["shear_left"], at["shear"], at["deflection"]) == (approx(2), approx(-1), None)
    assert values_at(beam, 0.3)["moment"] == 0


def test_a_load_on_a_support_or_a_rigid_movement_bends_nothing():
    for beam in [
        solved(1, [0.1, 0.7], force_at=[0.7], force=[-3.3], rigidity=[7.0]),
        solved(1, [0.1, 0.4, 0.7], support_offset=[0.001, 0.004, 0.007], rigidity=[7e6]),
    ]:
        assert (force_peaks(beam)["moment"], force_peaks(beam)["contraflexure_at"]) == (0, None)


def test_a_couple_changes_the_sign_of_the_moment():
    beam = solved(4, [0, 4], couple_at=[1], couple=[8])
    assert (values_at(beam, 1)["moment_left"], values_at(beam, 1)["moment"]) == approx((2, -6))
    assert force_peaks(beam)["contraflexure_at"] == approx(1)
    curves = diagram(beam)
    assert (max(curves["moment"]), min(curves["moment"]), curves["deflection"]) == (approx(2), approx(-6), None)


def test_resultants_of_two_planes():
    common = {"length": 1, "support_at": [0, 1], "couple_at": [1], "rigidity": [1.0]}
    first, second = solved(couple=[0], weight=[8], **common), solved(couple=[0.8], **common)
    x = np.linspace(0, 1, 200001)
    moment = np.hypot(4 * x * (1 - x), 0.8 * x)
    sag = np.hypot(x * (1 - 2 * x**2 + x**3) / 3, 0.8 * x * (1 - x**2) / 6)
    found = resultant_moment(first, second)
    assert found["peak"] == approx(moment.max())
    assert found["crests"] == approx([x[moment.argmax()]], abs=1e-5)
    assert resultant_deflection(first, second)["peak"] == approx(sag.max())


def test_determinate_springs_need_no_rigidity():
    beam = solved(2, [0, 2], support_stiffness=[1e-3, 5], force_at=[0.5], force=[-4])
    assert beam["reaction"] == approx([3, 1])


def test_a_factor_multiplies_the_loads_on_supports_too():
    beam = solved(2, [0], support_clamped=[True], force_at=[0, 2], force=[-1, -3], couple_at=[0], couple=[2], factor=10)
    assert (*beam["reaction"], *beam["reaction_moment"]) == approx((40, 40))


def test_twist_between_the_furthest_sections():
    found = torsion(4, [0, 1, 3], [10, -30, 20], segment_end=[2, 4], rigidity=[100, 50])
    assert (found["peak"], found["twist"], found["twist_rate"]) == approx((20, 0.6, 0.4))
    assert torsion(4, [], [])["twist"] is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"support_at": []}, "mechanism"),
        ({"support_at": [0, 1], "hinge_at": [0.5]}, "mechanism"),
        ({"support_at": [0.5, 0.8, 1], "hinge_at": [0.5]}, "mechanism"),
        ({"support_at": [0.3, 0.1 + 0.2]}, "one place"),
        ({"support_at": [0, 1.001]}, "outside"),
        ({"support_at": [0, 1], "hinge_at": [1]}, "between the ends"),
        ({"support_at": [0, 0.2, 1], "hinge_at": [0.5], "couple_at": [0.5], "couple": [1]}, "cannot take a couple"),
        ({"support_at": [0, 1], "segment_end": [0.9]}, "add up"),
        ({"support_at": [0, 1], "force_at": [0.5]}, "differ in length"),
        ({"support_at": [0, 1], "rigidity": [0]}, "more than zero"),
        ({"support_at": [0, 1], **spread(0.6, 0.4, 1)}, "beyond its start"),
        ({"support_at": [0, 0.5, 1], "support_offset": [0, 0.1, 0]}, "depends on the rigidity"),
    ],
)
def test_errors(arguments, message):
    with pytest.raises(KernelError, match=message):
        solved(1, **arguments)
