"""The combination of some vectors in three dimensions that comes nearest to a target."""

_DEPENDENT = 1e-9
_ROUNDING = 1e-12


def nearest_combination(
    x: list[float], y: list[float], z: list[float], target: list[float]
) -> dict[str, list[float] | float | bool]:
    """Solve by least squares for the weights of the vectors ``(x[i], y[i], z[i])``.

    The weights are unique only if the vectors are independent. What is mere rounding error is returned as zero, so
    that the sign of a weight can be trusted.
    """
    import numpy as np

    vectors, wanted = np.array([x, y, z], dtype=float), np.array(target, dtype=float)
    weights, _, rank, _ = np.linalg.lstsq(vectors, wanted, rcond=_DEPENDENT)
    noise = _ROUNDING * max(float(np.linalg.norm(wanted)), float(np.linalg.norm(weights)))
    residual = float(np.linalg.norm(vectors @ weights - wanted))
    return {
        "weights": [float(weight) if abs(weight) > noise else 0.0 for weight in weights],
        "residual": residual if residual > noise else 0.0,
        "independent": int(rank) == len(x),
    }
