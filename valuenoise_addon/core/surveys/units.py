"""Settles the units that a file leaves open, from the user's word or from its numbers."""

import math
from dataclasses import replace

import numpy as np

from .coordinates.system import DEGREES, FOOT, unit_label
from .readers.raster import Raster, as_floats

_CHOSEN = {"metres": 1, "feet": FOOT}
_STEEPEST_LAND = 20
"""A mean rise per unit that no land has. A grid that would be steeper is measured in degrees."""
_FINEST_SURVEY = 0.01
"""No survey has cells of fewer metres than this."""
_JUDGED_ROWS, _JUDGED_COLUMNS = 64, 4096


def with_units(raster: Raster, units: str) -> Raster:
    """The raster with a `unit` if its heights are lengths, and its system's if it is placed."""
    chosen, system = _CHOSEN.get(units), raster.system
    stated = raster.unit or system.height_unit
    if raster.position and system.unit is None:
        if _is_in_degrees(raster):
            system, raster = DEGREES, raster.remarking("Its cell size was read as degrees.")
        else:
            system = replace(system, unit=chosen or 1)
    if stated and chosen and not math.isclose(abs(stated), chosen, rel_tol=1e-4):
        own = unit_label(abs(stated))
        raster = raster.remarking(
            f"It says that its heights are in {own}, so {units} was not used."
        )
    if stated and stated < 0:
        raster = raster.remarking("It holds depths, which were turned into heights.")
    if stated or chosen or not raster.position:
        return replace(raster, system=system, unit=stated or chosen)
    in_feet = not system.geographic and abs((system.unit or 1) / FOOT - 1) < 1e-3
    if in_feet:
        raster = raster.remarking("Its cells are in feet, and its heights were taken to be too.")
    return replace(raster, system=system, unit=system.unit if in_feet else 1)


def _is_in_degrees(raster: Raster) -> bool:
    """Whether it lies within the globe's degrees, and would be absurd in metres."""
    assert raster.position
    (west, south), cell = raster.position.corner, raster.position.cell[0]
    east, north = raster.position.at(raster.columns, raster.rows)
    if not (-91 < south < north < 91 and -181 < west < east < 361 and cell < 1):
        return False
    is_whole_seconds = abs(cell * 3600 - round(cell * 3600)) < 1e-3 and round(cell, 4) != cell
    is_local = min(math.hypot(west, y) for y in (south, north)) < cell
    if (cell < _FINEST_SURVEY and not is_local) or (is_whole_seconds and cell > 1e-4):
        return True
    first = max(raster.rows - _JUDGED_ROWS, 0) // 2
    rows = range(first, min(first + _JUDGED_ROWS, raster.rows))
    total, count = 0.0, 0
    for _, _, block in raster.blocks(rows, range(min(raster.columns, _JUDGED_COLUMNS))):
        values = as_floats(block)
        values[values == raster.no_data] = np.nan
        rises = np.abs(np.diff(values)) * abs(raster.scale)
        total += float(np.nansum(rises, dtype=np.float64))
        count += int(np.isfinite(rises).sum())
    return total > _STEEPEST_LAND * cell * count
