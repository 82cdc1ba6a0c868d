"""An HTML report of the same check of N shafts, by efficalc."""

import sys
from pathlib import Path

from efficalc import PI, Calculation, Comparison, Heading, Input, brackets, sqrt
from efficalc.report_builder import ReportBuilder


def shafts():
    for index in range(int(sys.argv[1])):
        Heading(f"S{index}")
        torque = Input("T", (500 + index % 200) * 1000, "Nmm", "Torque")
        moment = Input("M", (200 + index % 97) * 1000, "Nmm", "Bending moment")
        diameter, allowable = Input("d", 60, "mm", "Diameter"), Input(r"\tau_a", 40, "MPa", "Allowable shear stress")
        equivalent = Calculation("T_e", sqrt(brackets(1.5 * moment) ** 2 + torque**2), "Nmm", "Equivalent torque")
        stress = Calculation(r"\tau", 16 * equivalent / (PI * diameter**3), "MPa", "Shear stress")
        Calculation("d_{min}", brackets(16 * equivalent / (PI * allowable)) ** (1 / 3), "mm", "Least diameter")
        Comparison(stress, "<=", allowable)


Path(sys.argv[2]).write_text(ReportBuilder(shafts).get_html_as_str(), encoding="utf-8")
