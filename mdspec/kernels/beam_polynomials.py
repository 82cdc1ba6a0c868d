"""Polynomials on 0 ≤ t ≤ 1, as coefficients from the constant upwards.

They are short, so plain Python is quicker than NumPy, and a beam costs no import.
"""

from collections.abc import Sequence
from itertools import pairwise, zip_longest

Polynomial = Sequence[float]


def value(p: Polynomial, t: float) -> float:
    total = 0.0
    for c in reversed(p):
        total = total * t + c
    return total


def add(p: Polynomial, q: Polynomial, factor: float = 1.0) -> Polynomial:
    """p + factor·q."""
    return [a + factor * b for a, b in zip_longest(p, q, fillvalue=0.0)]


def multiply(p: Polynomial, q: Polynomial) -> Polynomial:
    if len(q) == 1:
        return [a * q[0] for a in p]
    product = [0.0] * (len(p) + len(q) - 1)
    for i, a in enumerate(p):
        for j, b in enumerate(q, i):
            product[j] += a * b
    return product


def integral(p: Polynomial, start: float, length: float) -> Polynomial:
    """start + ∫p dx, where x = t·length."""
    return [start, *[c * length / n for n, c in enumerate(p, 1)]]


def derivative(p: Polynomial) -> Polynomial:
    return [n * c for n, c in enumerate(p[1:], 1)]


def power_series(factor: float, growth: float, exponent: int) -> Polynomial:
    """factor·(1 + growth·t)^exponent to the precision of a float. A negative exponent needs a small growth."""
    series, term = [factor], 1.0
    while True:
        term *= growth * (exponent - len(series) + 1) / len(series)
        if abs(term) < 1e-17:
            return series
        series.append(factor * term)


def roots(p: Polynomial) -> list[float]:
    """The places inside (0, 1) where p changes sign, in order."""
    if len(p) < 2 or abs(p[0]) >= sum(map(abs, p[1:])):
        return []
    slope = derivative(p)
    ends = [(t, value(p, t)) for t in (0.0, *roots(slope), 1.0)]
    signed = [(t, y > 0) for t, y in ends if y]
    return [_refine(p, slope, a, b, up) for (a, was_up), (b, up) in pairwise(signed) if up != was_up]


def turning_points(p: Polynomial) -> list[float]:
    """Every place where p may be greatest or least, with both ends, in order."""
    return [0.0, *roots(derivative(p)), 1.0]


def _refine(p: Polynomial, slope: Polynomial, low: float, high: float, rising: bool) -> float:
    """Newton's method, with bisection wherever it would leave the bracket."""
    t = (low + high) / 2
    for _ in range(100):
        y, gradient = value(p, t), value(slope, t)
        if abs(y) <= 1e-14 * abs(gradient) or high - low < 1e-14:
            break
        low, high = (low, t) if (y > 0) == rising else (t, high)
        guess = t - y / gradient if gradient else low
        t = guess if low < guess < high else (low + high) / 2
    return t
