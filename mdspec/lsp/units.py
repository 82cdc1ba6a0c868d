"""The units to offer for a quantity."""

from __future__ import annotations

import re
from functools import cache

from mdspec import storage
from mdspec.analysis.types import ABSOLUTE
from mdspec.units import dimension as dims
from mdspec.units.measure import Measure, coherent_unit, display_unit, quantity_kinds
from mdspec.units.reading import unit

_COMPOUNDS = ("kN*m", "N*mm", "lbf*ft", "N/mm^2", "kN/m", "kN/mm", "m/min", "mm/s", "ft/s", "g/cm^3", "cm^2", "cm^4")
_HEAT = re.compile("J|Wh|cal|Btu")
"""Units of energy, which a torque shares its dimension with but is never given in."""


@cache
def _known() -> list[str]:
    """The usual units first, then the first name of each definition."""
    usual = [text for kind in quantity_kinds().values() for text in (kind.si, kind.us, kind.coherent)]
    defined = re.findall(r"^(\w+) =", storage.read_data("stdlib", "units", "definitions.txt"), re.M)
    return [text for text in (*usual, *_COMPOUNDS, *defined) if text not in ("1", "mPa")]


def units_for(measure: Measure | None, system: str) -> list[str]:
    """The usual one comes first. With no measure, those of every dimension."""
    if measure is None:
        found = _known()
    elif measure.dimension == dims.NONE:
        found = [display_unit(measure, system).text]
    else:
        alike = [text for text in _known() if unit(text).dimension == measure.dimension]
        found = [display_unit(measure, system).text, *alike, coherent_unit(measure)]
        if not _HEAT.search(found[0]):
            found = [text for text in found if not _HEAT.search(text)]
        if measure.kind == ABSOLUTE:
            found = [text for text in found if not text.startswith("delta")]
    # One spelling of each, but `N/mm^2` beside `MPa`, and `J` beside `N*m`.
    spellings: dict[object, str] = {}
    for text in filter(None, found):
        _, factor, dimension, zero = unit(text)
        spellings.setdefault((f"{factor:.9g}", dimension, zero, text in ("N/mm^2", "J")), text)
    return list(spellings.values())
