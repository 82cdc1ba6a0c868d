"""Places along a straight member, of which those that differ only by rounding are one."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence, Sized

from mdspec.kernels import KernelError

COINCIDENT = 1e-9  # of the length


class Stations:
    """Both ends and the given places, in order."""

    def __init__(self, length: float, *groups: Iterable[float]) -> None:
        if not length > 0:
            raise KernelError("The length must be more than zero")
        self.length = length
        self.tolerance = COINCIDENT * length
        self.x = [0.0]
        for x in sorted(self.inside(x) for group in groups for x in group):
            if self.x[-1] + self.tolerance < x < length - self.tolerance:
                self.x.append(x)
        self.x.append(length)

    def inside(self, x: float) -> float:
        if not -self.tolerance <= x <= self.length + self.tolerance:
            raise KernelError("A position lies outside the length")
        return x

    def index(self, x: float) -> int:
        """That of the station at x, or else of the first one beyond it."""
        return min(bisect_left(self.x, self.inside(x) - self.tolerance), len(self.x) - 1)

    def totals(self, places: Sequence[float], amounts: Sequence[float]) -> list[float]:
        """The sum of the amounts at each station."""
        matching(places, amounts)
        totals = [0.0] * len(self.x)
        for x, amount in zip(places, amounts, strict=True):
            totals[self.index(x)] += amount
        return totals

    def segments(self, ends: Sequence[float]) -> list[int]:
        """For the stretch after each station but the last, the segment that it lies in. Their ends are stations."""
        last = [self.index(x) for x in ends]
        if not last or last != sorted(last) or last[-1] != len(self.x) - 1:
            raise KernelError("The segments must follow each other and add up to the length")
        return [bisect_left(last, i) for i in range(1, len(self.x))]


def matching(*lists: Sized | None) -> None:
    if len({len(entries) for entries in lists if entries is not None}) > 1:
        raise KernelError("Lists that belong together differ in length")


def positive(what: str, values: Iterable[float] | None) -> None:
    if values is not None and not all(value > 0 for value in values):
        raise KernelError(f"Every {what} must be more than zero")
