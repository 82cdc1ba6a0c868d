"""The printed formula is the computed one, in every markup and however it is broken into lines."""

import math

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from report import readback

from mdspec.report.notation.boxes import Equation, row
from mdspec.report.notation.breaking import lines, pieces
from mdspec.report.notation.equations import compared, worked
from mdspec.report.notation.equations import tested as stated
from mdspec.report.notation.formulas import Printer, Substituter
from mdspec.report.notation.mathml import mathml
from mdspec.report.notation.omml import omml
from mdspec.report.notation.plain import plain
from mdspec.report.notation.symbols import symbol
from mdspec.report.notation.tex import tex
from mdspec.report.notation.typst import typst
from mdspec.report.notation.values import Style
from mdspec.results.record import Comparison
from mdspec.results.working import Call, Constant, Operation, Series, Step, Symbol
from mdspec.sources import Span
from mdspec.units.measure import named

MARKUPS = {
    "mathml": (mathml, readback.from_mathml),
    "omml": (omml, readback.from_omml),
    "tex": (tex, readback.from_tex),
    "typst": (typst, readback.from_typst),
    "plain": (plain, readback.from_plain),
}


def value(name, number, kind="number"):
    return Symbol(name, "", name, number, named(kind))


def constant(text, unit="", factor=1.0):
    return Constant(text, unit, float(text) * factor)


def op(name, *operands):
    return Operation(name, operands)


def step(formula, result, kind="number"):
    return Step(
        "y", "", "", "y", "y", "", result, named(kind), "computed", formula, (), "", (), (), Span("", 0, 0), False
    )


def numbers(formula, **style):
    return plain(Substituter(Style(**style)).box(formula))


SYMBOLS = [
    value("x_1", 3.0), value("x_2", -5.0), value("x_3", 0.043, "length"), value("x_4", -1.5e7), value("x_5", 2.5e-7),
    value("x_6", 1.25e-5, "second_moment"), value("x_7", -600.0, "torque"), value("x_8", 1e6), value("x_9", 0.5),
]  # fmt: skip
CONSTANTS = [constant("2"), constant("0.265"), constant("2e3"), constant("3", "mm", 1e-3), Constant("pi", "", math.pi)]
WORK = {
    "+": lambda a, b: a + b, "-": lambda a, b: a - b, "*": lambda a, b: a * b, "/": lambda a, b: a / b, "^": math.pow,
    "neg": lambda a: -a, "sqrt": math.sqrt, "cbrt": math.cbrt, "abs": abs, "atan": math.atan, "max": max,
    "hypot": math.hypot, "log10": math.log10, "sum": sum,
}  # fmt: skip
FORMULAS = st.recursive(
    st.sampled_from(SYMBOLS + CONSTANTS),
    lambda inner: st.one_of(
        st.builds(op, st.sampled_from("+-*/^"), inner, inner),
        st.builds(op, st.sampled_from("-*/"), inner, inner),
        st.builds(op, st.just("neg"), inner),
        st.builds(Call, st.sampled_from(["sqrt", "cbrt", "abs", "atan", "log10"]), st.tuples(inner)),
        st.builds(Call, st.sampled_from(["max", "hypot"]), st.tuples(inner, inner)),
        st.builds(Call, st.just("sum"), st.tuples(st.builds(Series, st.none(), st.tuples(inner, inner)))),
    ),
    max_leaves=12,
)


def computed(formula, nudge=1.0):
    if isinstance(formula, Operation):
        return WORK[formula.operator](*(computed(operand, nudge) for operand in formula.operands)) * nudge
    if isinstance(formula, Call):
        return WORK[formula.function](*(computed(argument, nudge) for argument in formula.arguments)) * nudge
    return [computed(term, nudge) for term in formula.terms] if isinstance(formula, Series) else formula.value


@pytest.mark.parametrize("markup", MARKUPS)
@settings(max_examples=300, deadline=None, derandomize=True, database=None)
@given(FORMULAS, st.sampled_from([Printer, Substituter]), st.sampled_from([1000, 20, 11]))
def test_any_formula_reads_back(markup, formula, printer, width):
    try:
        expected = computed(formula)
        steady = math.isclose(computed(formula, 1 + 1e-13), expected, rel_tol=1e-8)
    except (ArithmeticError, ValueError):
        steady = False
    assume(steady and 1e-60 < abs(expected) < 1e60)
    write, read = MARKUPS[markup]
    broken = pieces(printer(Style()).box(formula), width)
    tokens = read(write(row(*broken))) if markup == "plain" else [x for piece in broken for x in read(write(piece))]
    try:
        found = readback.evaluate(tokens, {entry.symbol: entry.value for entry in SYMBOLS})
    except ValueError:
        # The cube root of a negative number, unfolded into a power.
        assume("cbrt" not in repr(formula) or width == 1000)
        raise
    assert found == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        (op("-", value("a", 3.0), value("b", -5.0)), "3 − (−5)"),
        (op("^", value("a", -5.0), constant("2")), "(−5)²"),
        (op("neg", op("^", value("a", 5.0), constant("2"))), "−(5²)"),
        (op("^", value("d", 0.012, "length"), constant("3")), "(12 mm)³"),
        (op("^", value("a", 2.0), op("neg", constant("0.265"))), "2^(−0.265)"),
        (op("^", value("a", 2.0), op("/", constant("1"), constant("3"))), "2^(1/3)"),
        (op("^", value("a", 2.0), value("p", 10 / 3)), "2^(10/3)"),
        (op("/", value("T", 353.15, "temperature"), constant("1", "K")), "353.1 K / (1 K)"),
        (op("-", value("T", 353.15, "temperature"), value("T_0", 293.15, "temperature")), "80 °C − 20 °C"),
        (op("<=", value("a", 1.00004), value("b", 1.0)), "1.00004 > 1"),
    ],
)
def test_numbers_substituted(formula, printed):
    assert numbers(formula) == printed


@pytest.mark.parametrize(
    ("name", "printed"),
    [("tau_a", "τ_a"), ("S_e_prime", "S′_e"), ("F_a_min", "F_a,min"), ("L10", "L_10"), ("Delta_T", "ΔT"),
     ("min_diameter", "min diameter"), ("HB", "HB"), ("y_bar", "y\u0304"), ("_", "_")],
)  # fmt: skip
def test_symbols(name, printed):
    assert plain(symbol(name)) == printed


def test_a_step_is_symbol_formula_numbers_result():
    force, diameter = value("F", 12e3, "force"), value("d", 0.012, "length")
    formula = op("/", op("*", constant("4"), force), op("*", CONSTANTS[-1], op("^", diameter, constant("2"))))
    printed = plain(worked(step(formula, computed(formula), "stress"), Style()).equation)
    assert printed == "y = 4 F / (π d²) = 4 × 12000 N / (π × (12 mm)²) = 106.1 MPa"


def test_operands_get_the_figures_that_a_difference_needs():
    formula = op("-", value("D", 0.1000213, "length"), value("d", 0.0999787, "length"))
    printed = plain(worked(step(formula, computed(formula), "small_length"), Style()).equation)
    assert printed == "y = D − d = 100.0213 mm − 99.9787 mm = 42.6 µm"


def test_a_speed_is_put_in_radians_where_the_formula_divides_them_out():
    formula = op("/", op("*", value("P", 15e3, "power"), Constant("rad", "", 1.0)), value("n", 8 * math.pi, "speed"))
    printed = worked(step(formula, computed(formula), "torque"), Style())
    assert "(25.13 rad/s) = 596.8 N·m" in plain(printed.equation)
    assert list(map(plain, printed.conversions)) == ["240 rpm = 25.13 rad/s"]


def test_rounding_never_hides_the_side_of_a_limit():
    assert plain(compared(Comparison(40.0004e6, "<=", 40e6, named("stress")), Style())) == "40.0004 MPa > 40 MPa"
    assert plain(compared(Comparison(39.9996e6, "<=", 40e6, named("stress")), Style())) == "39.9996 MPa ≤ 40 MPa"
    test = op("<", value("a", 0.99996), constant("1"))
    assert plain(stated(test, Style()).equation).endswith("0.99996 < 1")


def test_a_decimal_comma_takes_a_semicolon_between_arguments():
    assert numbers(Call("max", (value("a", 1.5), constant("2.25"))), decimal_comma=True) == "max(1,5; 2,25)"


def test_a_long_equation_breaks_into_lines_that_fit():
    term = op("^", op("/", SYMBOLS[6], SYMBOLS[5]), constant("2"))
    formula = op("/", Call("sqrt", (Call("sum", (Series(None, (term,) * 9),)),)), SYMBOLS[2])
    head, sides = worked(step(formula, 1.0), Style()).equation
    broken = lines(Equation(head, sides), 24)
    assert len(broken) > 4
    assert all(head.width + box.width <= 24 for _, box in broken)
