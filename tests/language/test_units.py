"""Units as engineers type them. Factors are those of NIST SP 811, appendix B."""

import math

import pytest
from support import errors, values

RPM = math.tau / 60
TYPES = "torque force stress length area second_moment angle temperature temperature_difference number speed time "
TYPES += "power viscosity expansion fracture_toughness stiffness mass heat_transfer"
HOLDER = "element holder <\ndatasheet\n" + "".join(f"input {name}: optional {name}\n" for name in TYPES.split()) + ">\n"


def read(field, text):
    return values(f"{HOLDER}holder H < {field} {text} >")[f"H.{field}"]


@pytest.mark.parametrize(
    ("field", "text", "si"),
    [
        *(("torque", f"6 {unit}", 6) for unit in ("N*m", "N·m", "N.m", "N-m", "N m", "Nm", "nm", "NM")),
        ("torque", "6 kNm", 6e3), ("torque", "6Nmm", 6e-3), ("torque", "1 lbf*in", 0.1129848),
        ("torque", "1 ft-lbf", 1.355818), ("torque", "1 ft-lb", 1.355818), ("torque", "1 in-lb", 0.1129848),
        ("torque", "600 lb * 2 in", 135.5818), ("torque", "1 KN*m", 1e3),
        *(("stress", f"2 {unit}", 2e6) for unit in ("N/mm²", "N/mm2", "N/mm^2", "Mpa", "mpa", "MPA")),
        ("stress", "1 psi", 6894.757), ("stress", "1 ksi", 6.894757e6), ("stress", "1 kpsi", 6.894757e6),
        ("stress", "1 bar", 1e5), ("stress", "1 lb/in^2", 6894.757),
        ("force", "1 kip", 4448.222), ("force", "1 kgf", 9.80665), ("force", "1 lb", 4.448222), ("force", "2 KN", 2e3),
        ("force", "1_200 N", 1200), ("force", "−5 N", -5), ("force", "2 × 3 N", 6), ("force", "10 lb * g0", 44.48222),
        ("mass", "1 lb", 0.4535924), ("stiffness", "1 lb/in", 175.1268),
        ("length", "3 µm", 3e-6), ("length", "3 μm", 3e-6), ("length", "3 um", 3e-6), ("length", "1 mil", 2.54e-5),
        ("length", "1 thou", 2.54e-5), ("length", "3/4 in", 0.01905), ("length", "1 1/4 in", 0.03175),
        ("length", "1-1/4 in", 0.03175), ("length", "40 MM", 0.04), ("length", "0", 0), ("length", ".5 m", 0.5),
        ("length", "40\u00a0mm", 0.04), ("second_moment", "1 mm^4", 1e-12), ("second_moment", "1 cm⁴", 1e-8),
        ("angle", "180°", math.pi), ("angle", "180 deg", math.pi), ("number", "5 %", 0.05), ("number", "2 cycles", 2),
        ("temperature", "80 °C", 353.15), ("temperature", "-30 degC", 243.15), ("temperature", "212 degF", 373.15),
        ("temperature", "20 degC + 10 K", 303.15), ("temperature_difference", "80 degC", 80),
        ("temperature_difference", "18 °F", 10), ("temperature_difference", "80 degC - 20 degC", 60),
        *(("speed", f"1500 {unit}", 1500 * RPM) for unit in ("rpm", "RPM", "r/min", "rev/min", "1/min", "min^-1")),
        ("speed", "25 Hz", 1500 * RPM), ("time", "2 hrs", 7200),
        ("power", "1 hp", 745.6999), ("power", "1 PS", 735.4988), ("power", "2 KW", 2e3),
        ("viscosity", "1 reyn", 6894.757), ("viscosity", "1 cP", 1e-3), ("viscosity", "1 mPa*s", 1e-3),
        ("expansion", "12e-6 /K", 12e-6), ("expansion", "12e-6/K", 12e-6), ("expansion", "1 /degF", 1.8),
        ("fracture_toughness", "1 MPa*m^0.5", 1e6), ("heat_transfer", "2 W/(m^2*K)", 2),
    ],
)  # fmt: skip
def test_reading(field, text, si):
    assert read(field, text) == pytest.approx(si, rel=1e-6)


@pytest.mark.parametrize(
    ("field", "text", "advice"),
    [
        ("torque", "600", "No unit is ever assumed"),
        ("force", "500 kg", "`500 kgf`"),
        ("length", "12,5 mm", "comma"),
        ("force", "1,200 N", "comma"),
        ("force", "5 mn", "`MN` or `mN`"),
        ("stress", "250 mPa", "`MPa`"),
        ("length", "5 Nm", "must be a length"),
        ("temperature", "0", "`0 degC`"),
        ("temperature", "80 degC - 20 degC", "difference"),
        ("temperature", "20 degC + 10 degC", "`10 K`"),
        ("number", "12e-6 /K * 80 degC", "`10 K`"),
        ("speed", "2 * 25 Hz", "`f * rev`"),
        ("power", "2 * pi * 1500 rpm * 5 N*m", "`T * n / rad`"),
        ("number", "sin(30)", "an angle"),
        ("heat_transfer", "2 W/m^2 K", "two ways"),
    ],
)
def test_refusal(field, text, advice):
    (message,) = errors(f"{HOLDER}holder H < {field} {text} >")
    assert advice in message


@pytest.mark.parametrize(("formula", "better"), [("2 d", "2 * d"), ("10 mm/h", "10 mm / h")])
def test_a_variable_that_was_read_as_a_unit(formula, better):
    (message,) = errors(f"let d = 4 mm\nlet h = 2\nlet x = {formula} + 1 mm")
    assert f"`{better}`" in message


def test_a_fraction_after_a_division_needs_brackets():
    assert "two ways" in errors("let a = (6 N)/2/3 mm")[0]
    assert values("let a = (6 N)/(2/3 mm)")["a"] == pytest.approx(9000)


def test_unit_letters_stay_free_as_names():
    assert values("let m = 3 kg\nlet g = 2\nlet N = 4\nlet x = 2 m * g / N")["x"] == 1


def test_a_named_temperature_is_no_difference():
    assert "difference" in errors(f"{HOLDER}let rise = 30 degC\nholder H < temperature_difference rise >")[0]


def test_conversion_error_is_forgiven():
    found = values("let a = 12 in == 1 ft\nlet b = 12 in < 1 ft\nlet c = 12 in - 1 ft\nlet d = round_up(3 in, 0.2 mm)")
    assert (found["a"], found["b"], found["c"], found["d"]) == (True, False, 0, 0.0762)


def test_hertz_does_not_compare_with_rpm():
    assert "cannot be compared" in errors("let n = 1500 rpm\nlet a = n <= 25 Hz")[0]
    assert values("let n = 1500 rpm\nlet a = n == 25 Hz * rev")["a"] is True


def test_both_branches_are_checked():
    assert "branch" in errors("let a = if yes then 1 mm else 1 N")[0]


def test_fractional_exponents_add_up():
    assert values("let a = cbrt(8 mm)^3 + (2 mm)^(1/3) * (2 mm)^(2/3)")["a"] == pytest.approx(0.01)
