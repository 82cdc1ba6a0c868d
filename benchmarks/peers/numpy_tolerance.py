"""The probability that one shaft fails, with a torque and a moment that scatter, written directly in NumPy."""

import sys

import numpy as np

samples, random = int(sys.argv[1]), np.random.default_rng(0)
torque, moment = random.normal(600, 600 * 0.15 / 3, samples), random.normal(400, 400 * 0.2 / 3, samples)
equivalent_torque = np.sqrt((1.5 * moment) ** 2 + torque**2)
stress = 16 * equivalent_torque / (np.pi * 0.049**3)
least = np.cbrt(16 * equivalent_torque / (np.pi * 40e6))
print(np.mean(stress > 40e6), least.max())
