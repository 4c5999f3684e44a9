"""The true size of a cell on a map that stretches.

The inverse projections are those of a sphere, which gives lengths to 0.7% on the Earth.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

EARTH_RADIUS = 6378137
_ECCENTRICITY_SQUARED = 0.00669438  # of WGS 84
_MEAN_RADIUS = 1 - _ECCENTRICITY_SQUARED / 6
"""The radius of a sphere with the Earth's area, as a share of the equator's."""
_WIDEST_ZONE = 0.25
"""In radii from a transverse Mercator's meridian. A larger easting begins with a zone's number."""
_PROBE = 1e-5
"""Half of the step, in radii, over which a stretch is measured."""

Pair = tuple[float, float]


def is_earth(radius: float) -> bool:
    """Whether a body's radius is that of one of the Earth's ellipsoids."""
    return abs(radius / EARTH_RADIUS - 1) < 0.01


def degrees_in_metres(degrees: Pair, latitude: float, radius: float) -> Pair:
    """The true lengths of a cell that is measured in degrees, which are seldom equal."""
    angle = math.radians(latitude)
    eccentric = _ECCENTRICITY_SQUARED if is_earth(radius) else 0
    bulge = 1 - eccentric * math.sin(angle) ** 2
    parallel = radius * math.cos(angle) / math.sqrt(bulge)
    meridian = radius * (1 - eccentric) / bulge**1.5
    return math.radians(degrees[0]) * parallel, math.radians(degrees[1]) * meridian


@dataclass(frozen=True)
class Projection:
    """A `method` of `INVERSES` and its parameters. Latitudes are in degrees, lengths in metres."""

    method: str
    origin_latitude: float = 0
    first_parallel: float | None = None
    second_parallel: float | None = None
    scale: float = 1
    false_easting: float = 0
    false_northing: float = 0

    def measure(self, x: float, y: float, radius: float) -> tuple[Pair, float, float]:
        """At a place: the true lengths of a unit along x and y, the skew, and the latitude.

        The last two are in degrees. Raises ValueError where the place is not on the map.
        """
        if is_earth(radius) and self.method not in ("mercator", "equirectangular"):
            radius *= _MEAN_RADIUS
        x, y = (x - self.false_easting) / radius, (y - self.false_northing) / radius
        if self.method == "transverse_mercator" and abs(x) > _WIDEST_ZONE:
            x = 0

        def point(dx: float, dy: float) -> tuple[float, float, float]:
            longitude, latitude = INVERSES[self.method](self, x + dx, y + dy)
            ring = math.cos(latitude)
            return ring * math.cos(longitude), ring * math.sin(longitude), math.sin(latitude)

        def step(dx: float, dy: float) -> list[float]:
            ends = zip(point(dx, dy), point(-dx, -dy), strict=True)
            return [(ahead - behind) / (2 * _PROBE) for ahead, behind in ends]

        east, north = step(_PROBE, 0), step(0, _PROBE)
        lengths = math.hypot(*east), math.hypot(*north)
        lean = sum(a * b for a, b in zip(east, north, strict=True)) / math.prod(lengths)
        return lengths, math.degrees(math.asin(lean)), math.degrees(math.asin(point(0, 0)[2]))

    @property
    def origin(self) -> float:
        """The latitude of the origin, in radians."""
        return math.radians(self.origin_latitude)

    @property
    def parallels(self) -> Pair:
        """The latitudes at which the scale is true, in radians."""
        first = self.origin_latitude if self.first_parallel is None else self.first_parallel
        second = first if self.second_parallel is None else self.second_parallel
        return math.radians(first), math.radians(second)


def _mercator(p: Projection, x: float, y: float) -> Pair:
    scale = p.scale * math.cos(p.parallels[0])
    return x / scale, math.atan(math.sinh(y / scale))


def _transverse_mercator(p: Projection, x: float, y: float) -> Pair:
    x, foot = x / p.scale, y / p.scale + p.origin
    return math.atan2(math.sinh(x), math.cos(foot)), math.asin(math.sin(foot) / math.cosh(x))


def _equirectangular(p: Projection, x: float, y: float) -> Pair:
    return x / math.cos(math.radians(p.first_parallel or 0)), y + p.origin


def _cylindrical_equal_area(p: Projection, x: float, y: float) -> Pair:
    scale = math.cos(p.parallels[0])
    return x / scale, math.asin(y * scale)


def _mollweide(p: Projection, x: float, y: float) -> Pair:
    angle = math.asin(y / math.sqrt(2))
    longitude = math.pi * x / (math.sqrt(8) * math.cos(angle))
    return longitude, math.asin((2 * angle + math.sin(2 * angle)) / math.pi)


def _azimuthal(origin: float, x: float, y: float, arc: Callable[[float], float]) -> Pair:
    """`arc` gives the angle from the centre for a distance on the map."""
    angle, bearing = arc(math.hypot(x, y)), math.atan2(x, y)
    north, up = math.sin(angle) * math.cos(bearing), math.cos(angle)
    east = math.sin(angle) * math.sin(bearing)
    outward = up * math.cos(origin) - north * math.sin(origin)
    polar = up * math.sin(origin) + north * math.cos(origin)
    return math.atan2(east, outward), math.atan2(polar, math.hypot(east, outward))


def _stereographic(p: Projection, x: float, y: float) -> Pair:
    return _azimuthal(p.origin, x, y, lambda r: 2 * math.atan(r / (2 * p.scale)))


def _polar_stereographic(p: Projection, x: float, y: float) -> Pair:
    true = p.parallels[0]
    scale = p.scale * (1 + math.sin(abs(true))) / 2
    pole = math.copysign(math.pi / 2, true)
    return _azimuthal(pole, x, y, lambda r: 2 * math.atan(r / (2 * scale)))


def _on_cone(x: float, y: float, apex: float, cone: float) -> Pair:
    """The longitude, and the distance from the apex, which has the sign of the `cone` constant."""
    sign = math.copysign(1, cone)
    return math.atan2(sign * x, sign * (apex - y)) / cone, sign * math.hypot(x, apex - y)


def _conformal_conic(p: Projection, x: float, y: float) -> Pair:
    first, second = p.parallels
    at_first, at_second, at_origin = (math.asinh(math.tan(a)) for a in (first, second, p.origin))
    cone = math.sin(first)
    if first != second:
        cone = math.log(math.cos(first) / math.cos(second)) / (at_second - at_first)
    equator = p.scale * math.cos(first) * math.exp(cone * at_first) / cone
    longitude, distance = _on_cone(x, y, equator * math.exp(-cone * at_origin), cone)
    return longitude, math.atan(math.sinh(math.log(equator / distance) / cone))


def _albers(p: Projection, x: float, y: float) -> Pair:
    first, second = p.parallels
    cone = (math.sin(first) + math.sin(second)) / 2
    constant = math.cos(first) ** 2 + 2 * cone * math.sin(first)
    apex = math.sqrt(constant - 2 * cone * math.sin(p.origin)) / cone
    longitude, distance = _on_cone(x, y, apex, cone)
    return longitude, math.asin((constant - (distance * cone) ** 2) / (2 * cone))


INVERSES: dict[str, Callable[[Projection, float, float], Pair]] = {
    "mercator": _mercator,
    "transverse_mercator": _transverse_mercator,
    "equirectangular": _equirectangular,
    "cylindrical_equal_area": _cylindrical_equal_area,
    "sinusoidal": lambda p, x, y: (x / math.cos(y), y),
    "mollweide": _mollweide,
    "stereographic": _stereographic,
    "polar_stereographic": _polar_stereographic,
    "azimuthal_equal_area": lambda p, x, y: _azimuthal(
        p.origin, x, y, lambda r: 2 * math.asin(r / 2)
    ),
    "azimuthal_equidistant": lambda p, x, y: _azimuthal(p.origin, x, y, lambda r: r),
    "orthographic": lambda p, x, y: _azimuthal(p.origin, x, y, math.asin),
    "conformal_conic": _conformal_conic,
    "albers": _albers,
}
"""The longitude and latitude, in radians, of a place that is given in radii from the origin."""
