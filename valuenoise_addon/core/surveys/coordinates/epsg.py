"""Coordinate systems by their numbers in the EPSG registry, which is all that many GeoTIFFs give.

epsg.json lists those that aren't in metres or that stretch. tests/core/epsg_table.py makes it.
"""

import functools
import json
from pathlib import Path
from typing import TypedDict

from .projections import Projection
from .system import WEB_MERCATOR, CoordinateSystem

TABLE = Path(__file__).with_name("epsg.json")
_OLD_WEB_MERCATORS = (3785, 900913, 102100, 102113)
_UTM_NORTH = (range(32601, 32661), range(26901, 26924), range(25828, 25839), range(6330, 6349))
_UTM_SOUTH = (range(32701, 32761), range(28348, 28359), range(7846, 7860), range(31977, 31986))


class EpsgTable(TypedDict):
    """Each list pairs a value with its codes. Units are in metres, and negative for depths."""

    lengths: dict[str, float]
    projected: list[tuple[float, list[int]]]
    vertical: list[tuple[float, list[int]]]
    stretching: list[tuple[tuple[str, float, float, float, float, float, float], list[int]]]


@functools.cache
def _table() -> EpsgTable:
    table: EpsgTable = json.loads(TABLE.read_text("utf-8"))
    return table


def length_unit(code: int) -> float | None:
    """The metres in a unit of length."""
    return _table()["lengths"].get(str(code))


def height_unit(code: int) -> float | None:
    """The metres in a vertical system's unit, if the system is known."""
    return next((unit for unit, codes in _table()["vertical"] if code in codes), None)


def projected_system(code: int) -> CoordinateSystem:
    """One that the table lacks is true to scale. Its unit is None, though most likely the metre."""
    if code in _OLD_WEB_MERCATORS:
        return WEB_MERCATOR
    unit = next((unit for unit, codes in _table()["projected"] if code in codes), None)
    stretching = (Projection(*row) for row, codes in _table()["stretching"] if code in codes)
    return CoordinateSystem(unit=unit, projection=next(stretching, _utm(code)), code=code)


def _utm(code: int) -> Projection | None:
    """The common UTM zones, which tell a survey's latitude."""
    for zones, northing in ((_UTM_NORTH, 0), (_UTM_SOUTH, 1e7)):
        if any(code in codes for codes in zones):
            return Projection("transverse_mercator", 0, None, None, 0.9996, 5e5, northing)
    return None
