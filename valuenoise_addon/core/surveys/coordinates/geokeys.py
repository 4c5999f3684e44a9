"""A coordinate system from a GeoTIFF's keys."""

import re
from dataclasses import replace

from . import epsg, wkt
from .projections import EARTH_RADIUS, Projection
from .system import CoordinateSystem, unit_named

RASTER_TYPE, VERTICAL_SYSTEM, VERTICAL_UNIT = 1025, 4096, 4099
_MODEL, _GEOGRAPHIC_SYSTEM, _ANGULAR_UNIT, _RADIUS = 1024, 2048, 2054, 2057
_PROJECTED_SYSTEM, _METHOD, _LINEAR_UNIT, _LINEAR_UNIT_SIZE = 3072, 3075, 3076, 3077
_GEOGRAPHIC, _USER_DEFINED = 2, 32767
_DEGREES_IN: dict[float, float] = {9103: 1 / 60, 9104: 1 / 3600, 9105: 0.9, 9106: 0.9}
_METHODS = {
    1: "transverse_mercator",
    7: "mercator",
    8: "conformal_conic",
    9: "conformal_conic",
    10: "azimuthal_equal_area",
    11: "albers",
    12: "azimuthal_equidistant",
    14: "stereographic",
    15: "polar_stereographic",
    16: "stereographic",
    17: "equirectangular",
    21: "orthographic",
    24: "sinusoidal",
    28: "cylindrical_equal_area",
    13: "equidistant conic",
    19: "gnomonic",
    20: "Miller",
    23: "Robinson",
    25: "Van der Grinten",
}
"""The other methods serve only where they are true to scale."""

GeoKeys = dict[int, float]


def system_of(keys: GeoKeys, citations: str) -> CoordinateSystem:
    """`citations` is the text that goes with the keys."""
    height_unit = _height_unit(keys, citations)
    radius = keys.get(_RADIUS, EARTH_RADIUS)
    only_geographic = _GEOGRAPHIC_SYSTEM in keys and not {_MODEL, _PROJECTED_SYSTEM} & set(keys)
    if keys.get(_MODEL) == _GEOGRAPHIC or only_geographic:
        unit = _DEGREES_IN.get(keys.get(_ANGULAR_UNIT, 0), 1)
        return CoordinateSystem(True, unit, height_unit, radius=radius)
    unit_stated = epsg.length_unit(int(keys.get(_LINEAR_UNIT, 0))) or keys.get(_LINEAR_UNIT_SIZE)
    if (code := int(keys.get(_PROJECTED_SYSTEM, 0))) not in (0, _USER_DEFINED):
        system = epsg.projected_system(code)
        unit = unit_stated or system.unit or _cited_unit(citations.partition(" + ")[0]) or 1
        return replace(system, unit=unit, height_unit=height_unit)
    if esri := re.search(r"ESRI PE String = ([^|]+)", citations):
        system = wkt.system_of(esri[1])
        return replace(system, height_unit=height_unit or system.height_unit)
    meridian = next((keys[key] for key in (3080, 3084, 3088, 3095) if key in keys), None)
    projection = _projection(keys, unit_stated or 1)
    return CoordinateSystem(False, unit_stated, height_unit, projection, radius, None, meridian)


def _height_unit(keys: GeoKeys, citations: str) -> float | None:
    registered = epsg.height_unit(int(keys.get(VERTICAL_SYSTEM, 0)))
    if stated := epsg.length_unit(int(keys.get(VERTICAL_UNIT, 0))):
        return -stated if registered and registered < 0 else stated
    if registered or VERTICAL_SYSTEM not in keys:
        return registered
    return _cited_unit(citations.partition(" + ")[2])


def _cited_unit(name: str) -> float | None:
    """The unit in the name of a system that is newer than our table."""
    found = re.search(r"\((ftUS|ft|m)\)", name)
    return unit_named(found[1]) if found else None


def _projection(keys: GeoKeys, unit: float) -> Projection | None:
    def first(*names: int) -> float | None:
        return next((keys[name] for name in names if name in keys), None)

    if not (method := _METHODS.get(int(keys.get(_METHOD, 0)))):
        return None
    return Projection(
        method,
        origin_latitude=first(3081, 3085, 3089) or 0,
        first_parallel=first(3078),
        second_parallel=first(3079),
        scale=first(3092, 3093) or 1,
        false_easting=(first(3082, 3086, 3090) or 0) * unit,
        false_northing=(first(3083, 3087, 3091) or 0) * unit,
    )
