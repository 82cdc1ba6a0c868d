"""The project's Pint registry, and what it resolves each unit name to.

Pint takes longer to import than a whole check takes, so its answers are cached.
"""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any

from mdspec import storage
from mdspec.units.dimension import BASE_NAMES, Dimension

if TYPE_CHECKING:
    import pint

_DEFINITIONS = ("stdlib", "units", "definitions.txt")

Resolved = tuple[float, Dimension, float]
"""Factor to coherent SI, dimension, and the SI value of the scale's zero."""


@cache
def pint_registry() -> pint.UnitRegistry[Any]:
    import pint

    return pint.UnitRegistry(storage.data_path(*_DEFINITIONS), cache_folder=None)


def _resolve_all() -> dict[str, Resolved]:
    registry = pint_registry()
    table = {}
    for name in registry:
        unit = registry.UnitsContainer({registry.get_name(name): 1})
        factor, root = registry.get_root_units(unit, check_nonmult=False)
        exponents = registry.get_dimensionality(unit)
        zero = registry.convert(0.0, unit, root)
        dimension = tuple(float(str(exponents.get(base, 0))) for base in BASE_NAMES)
        table[name] = (float(str(factor)), dimension, float(zero))
    return table


@cache
def unit_names() -> dict[str, Resolved]:
    key = storage.fingerprint(storage.read_data(*_DEFINITIONS).encode())
    return storage.cached(f"units-{key}.cache", _resolve_all)
