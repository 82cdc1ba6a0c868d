"""The ASME check of N keyed shafts on Pint quantities: three formulas and one comparison each."""

import math
import sys

import pint

u = pint.UnitRegistry()
for index in range(int(sys.argv[1])):
    torque, moment, diameter = (500 + index % 200) * u("N*m"), (200 + index % 97) * u("N*m"), 60 * u.mm
    equivalent_torque = ((1.5 * moment) ** 2 + torque**2) ** 0.5
    stress = (16 * equivalent_torque / (math.pi * diameter**3)).to("MPa")
    least = ((16 * equivalent_torque / (math.pi * 40 * u.MPa)) ** (1 / 3)).to("mm")
    print(f"S{index} {stress:~.4g} {least:~.4g} {'pass' if stress <= 40 * u.MPa else 'fail'}")
