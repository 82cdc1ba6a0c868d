"""Whether two results are the same but for rounding."""

import math
from collections import defaultdict

TOLERANCE = 1e-6

STRICTER_WHEN_GIVEN = {
    "compression_spring.clash": "A given free length must keep its reserve of travel; a case may use a derived one's.",
    "flat_belt.capacity": "A belt is rated at a tension that is given, and else at the best that it could be set to.",
}
"""Checks that ask more of a size that the spec gives than of the same one derived."""


def _flat(value):
    return [x for item in value for x in _flat(item)] if isinstance(value, tuple) else [value]


def same(a, b, noise=1e-9):
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=TOLERANCE, abs_tol=noise)
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(same(x, y, noise) for x, y in zip(a, b, strict=True))
    return a == b


def differences(first, second, noise=lambda path: 1e-9):
    pairs = {path: (first.get(path), second.get(path)) for path in {**first, **second}}
    return {path: pair for path, pair in pairs.items() if not same(*pair, noise(path))}


def outcomes(result):
    return {path: (check.status, check.utilisation) for path, check in result.checks.items()}


def outcomes_in(result, case):
    return {
        path: (status, utilisation)
        for path, check in result.checks.items()
        for name, status, utilisation in check.by_case
        if name == case
    }


def made(found):
    """Without the checks that were not made."""
    return {path: outcome for path, outcome in found.items() if outcome[0] != "not_checked"}


def changed_by_giving_sizes(built, derived):
    """`derived` holds the outcomes with the sizes left to mdspec."""
    earlier = made(derived)
    # A size that is given may be put to a check which its formula meets by construction.
    later = {
        path: found for path, found in made(outcomes(built.result)).items() if path in earlier or found[0] != "pass"
    }
    changed = differences(earlier, later)
    return {
        path: (before, after)
        for path, (before, after) in changed.items()
        if built.rule_of(path) not in STRICTER_WHEN_GIVEN or (before and after and before[0] == "fail" != after[0])
    }


def changed_values(first, second):
    """A value that is zero but for rounding is judged against the largest of its dimension."""
    largest = defaultdict(float)
    dimensions = {path: value.measure.dimension for path, value in first.values.items() if value.measure}
    for path, dimension in dimensions.items():
        finite = [abs(x) for x in _flat(first.values[path].value) if isinstance(x, float) and math.isfinite(x)]
        largest[dimension] = max([largest[dimension], *finite])
    a, b = ({path: value.value for path, value in result.values.items()} for result in (first, second))
    return differences(a, b, lambda path: 1e-12 * max(largest[dimensions.get(path)], 1e-3))


def assert_same_results(first, second):
    assert [d.message for d in second.errors] == []
    assert differences(outcomes(first.result), outcomes(second.result)) == {}
    assert changed_values(first.result, second.result) == {}
    assert first.result.status == second.result.status
