"""What a file says of its coordinates and of the unit of its heights."""

import math
import re
from dataclasses import dataclass

from ...errors import ValueNoiseError
from .projections import EARTH_RADIUS, INVERSES, Pair, Projection, degrees_in_metres

FOOT, US_FOOT = 0.3048, 1200 / 3937
_UNIT_NAMES = {
    r"m|met(er|re)s?": 1,
    r"ft|foot|feet|international ?(foot|feet)": FOOT,
    r"us ?(survey ?)?(ft|foot|feet)|(ft|foot|feet) ?us": US_FOOT,
    r"dm|decimet(er|re)s?": 0.1,
    r"cm|centimet(er|re)s?": 0.01,
    r"mm|millimet(er|re)s?": 0.001,
    r"km|kilomet(er|re)s?": 1000,
    r"fathoms?": 6 * FOOT,
}
LEAST_STRETCH = 0.005
"""A map that is truer than this is taken as it is, as its surveyors take it."""
REPROJECT = "reproject it to UTM, with gdalwarp or QGIS"


def unit_named(name: str) -> float | None:
    """The metres in a unit of length, under any of its usual names."""
    plain = re.sub(r"[^a-z]+", " ", name.lower()).strip()
    return next((unit for names, unit in _UNIT_NAMES.items() if re.fullmatch(names, plain)), None)


def unit_label(unit: float) -> str:
    """A unit's name for the user."""
    names = {1: "metres", FOOT: "feet", US_FOOT: "US survey feet", 0.01: "centimetres"}
    near = (name for length, name in names.items() if math.isclose(length, unit, rel_tol=1e-7))
    return next(near, f"units of {unit:.6g} m")


@dataclass(frozen=True)
class TrueCell:
    """A cell on the ground: its sides in metres, and its skew and latitude in degrees."""

    sides: Pair
    skew: float = 0
    latitude: float | None = None


@dataclass(frozen=True)
class CoordinateSystem:
    """Whatever the file leaves open is None."""

    geographic: bool = False
    unit: float | None = None
    """The metres in a unit of the coordinates, or the degrees if they are geographic."""
    height_unit: float | None = None
    """The metres in a unit of height. It is negative for depths."""
    projection: Projection | None = None
    """None for a map that is true to scale."""
    radius: float = EARTH_RADIUS
    code: int | None = None
    """The horizontal system's number in the EPSG registry."""
    meridian: float | None = None

    def agrees_with(self, other: "CoordinateSystem") -> bool:
        """Whether the same coordinates are the same place in both, as far as they tell."""
        if self.geographic or other.geographic:  # their datums differ by a few metres
            return (self.geographic, self.unit) == (other.geographic, other.unit)
        if self.code and other.code:
            return self.code == other.code
        numbers = (self.unit, other.unit), (self.meridian, other.meridian)
        if any(a is not None and b is not None and abs(a - b) > 1e-7 for a, b in numbers):
            return False
        methods = {each.method for each in (self.projection, other.projection) if each}
        return len(methods) < 2

    def true_cell(self, cell: Pair, place: Pair) -> TrueCell:
        """The cell at a place. Both are in the system's own unit."""
        unit = self.unit or 1
        (dx, dy), (x, y) = ((a * unit, b * unit) for a, b in (cell, place))
        if self.geographic:
            if not abs(y) < 90:
                raise ValueNoiseError(f"its cells are in degrees, but its latitude is {y:g}")
            return TrueCell(degrees_in_metres((dx, dy), y, self.radius), 0, y)
        if not (projection := self.projection):
            return TrueCell((dx, dy))
        if projection.method not in INVERSES:
            raise ValueNoiseError(
                f"its projection, {projection.method}, stretches by an unknown amount; {REPROJECT}"
            )
        try:
            scales, skew, latitude = projection.measure(x, y, self.radius)
        except (ValueError, ArithmeticError):
            raise ValueNoiseError(
                f"its coordinates lie outside its projection; crop it, or {REPROJECT}"
            ) from None
        is_true = max(abs(scale - 1) for scale in scales) < LEAST_STRETCH
        if is_true and projection.method != "mercator":
            return TrueCell((dx, dy), skew, latitude)
        return TrueCell((dx * scales[0], dy * scales[1]), skew, latitude)


UNSTATED = CoordinateSystem()
DEGREES = CoordinateSystem(geographic=True, unit=1)
WEB_MERCATOR = CoordinateSystem(unit=1, projection=Projection("mercator"), code=3857)
