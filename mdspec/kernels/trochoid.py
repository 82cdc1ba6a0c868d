"""The envelope of a circle that is carried by a straight line as the line rolls on another circle."""

import math
from functools import lru_cache

_STEEPEST_DEGREES = 80
_TOLERANCE = 1e-13


@lru_cache(maxsize=1024)
def _touching_angle(radius: float, depth: float, offset: float, rounding: float, vertex: float) -> float | None:
    def misfit(alpha: float) -> float:
        """Zero where the parabola through this point of the envelope has the envelope's slope."""
        roll = (offset + depth / math.tan(alpha)) / radius
        slope = alpha - roll
        reach = depth / math.sin(alpha) + rounding
        half_width = radius * math.sin(roll) - reach * math.cos(slope)
        drop = vertex - radius * math.cos(roll) + reach * math.sin(slope)
        # Multiplied through by cos(slope), so that no pole of the tangent is taken for a root.
        return 2 * drop * math.sin(slope) - half_width * math.cos(slope)

    # The envelope winds round the circle at small angles and gives false roots there, so search from the top.
    high = math.radians(_STEEPEST_DEGREES)
    positive = misfit(high) > 0
    for degrees in range(_STEEPEST_DEGREES - 1, 0, -1):
        low = math.radians(degrees)
        if (misfit(low) > 0) != positive:
            break
        high = low
    else:
        return None
    while high - low > _TOLERANCE:
        middle = (low + high) / 2
        if (misfit(middle) > 0) == positive:
            high = middle
        else:
            low = middle
    return (low + high) / 2


def inscribed_parabola(
    *, radius: float, depth: float, offset: float, rounding: float, vertex: float
) -> dict[str, float | None]:
    """Find where a parabola about the axis of symmetry touches the envelope.

    The line rolls on a circle of `radius`. When it touches that circle on the axis, the carried circle, of radius
    `rounding`, has its centre `depth` inside the line and `offset` from the axis. The parabola opens towards the
    fixed circle's centre, and its vertex lies at `vertex` from it. The result is the angle between the line and the
    envelope's normal at the touching point: the largest such angle below 80 degrees, or None.
    """
    return {"angle": _touching_angle(radius, depth, offset, rounding, vertex)}
