"""Coordinate systems as text: WKT 1 and 2, ESRI's dialect, and ArcInfo's older lines of keys."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...errors import ValueNoiseError
from .projections import EARTH_RADIUS, Projection
from .system import REPROJECT, US_FOOT, CoordinateSystem, unit_named

_TOKEN = re.compile(r'"((?:[^"]|"")*)"|(\w+)\s*[\[(]|([\])])|([^\s,\[\]()"]+)')
_METHODS = {
    "orient": "local",
    "transverse mercator|gauss": "transverse_mercator",
    "oblique mercator|hotine|skew|swiss|laborde|krovak|cassini|polyconic|zealand": "local",
    "bonne|urban|igac|guam|tunisia|local|modified": "local",
    "mercator": "mercator",
    "polar stereo|stereographic .* pole": "polar_stereographic",
    "stereographic": "stereographic",
    "equirect|equidistant cyl|plate carr": "equirectangular",
    "cylindrical equal|behrmann": "cylindrical_equal_area",
    "azimuthal equal": "azimuthal_equal_area",
    "azimuthal equidistant": "azimuthal_equidistant",
    "lambert.*conformal": "conformal_conic",
    **{name: name for name in ("albers", "sinusoidal", "mollweide", "orthographic")},
}
"""The first pattern that a method's name matches. Local ones serve only where they are true."""
_PARAMETERS = {
    "standard parallel 2|2nd standard parallel": "second_parallel",
    "standard parallel": "first_parallel",
    "latitude of .*(origin|cent)": "origin_latitude",
    "central meridian|longitude of .*(origin|cent)": "meridian",
    "scale factor": "scale",
    "easting": "false_easting",
    "northing": "false_northing",
}
_ARCINFO_LOCAL = ("utm", "stateplane", "transverse", "greatbritain_grid", "newzealand_grid")


@dataclass
class WktNode:
    """KEYWORD[values..., children...]"""

    keyword: str
    values: list[str] = field(default_factory=list)
    children: list["WktNode"] = field(default_factory=list)

    def all(self, keywords: str) -> Iterator["WktNode"]:
        """The nodes below this one whose keywords match a pattern, in the order of the text."""
        for child in self.children:
            if re.fullmatch(keywords, child.keyword):
                yield child
            yield from child.all(keywords)

    def first(self, keywords: str) -> "WktNode | None":
        return next(self.all(keywords), None)

    @property
    def unit(self) -> float | None:
        """Its own unit, or that of its axes, in metres or radians."""
        for owner in (self, *(child for child in self.children if child.keyword == "AXIS")):
            for child in owner.children:
                if child.keyword.endswith("UNIT"):
                    return float(child.values[1])
        return None


def system_of(text: str) -> CoordinateSystem:
    """Parse any of the forms. Raises ValueError for a text that is none of them."""
    try:
        return _from_wkt(_tree(text)) if "[" in text else _from_arcinfo(text)
    except (LookupError, RecursionError):
        raise ValueError from None


def _tree(text: str) -> WktNode:
    open_nodes = [WktNode("")]
    for quoted, keyword, closing, word in _TOKEN.findall(text):
        if keyword:
            open_nodes[-1].children.append(node := WktNode(keyword.upper()))
            open_nodes.append(node)
        elif closing:
            open_nodes.pop()
        else:
            open_nodes[-1].values.append(quoted or word)
    (root,) = open_nodes
    return root


def _matching(table: dict[str, str], name: str) -> str | None:
    plain = name.lower().replace("_", " ")
    return next((value for pattern, value in table.items() if re.search(pattern, plain)), None)


def _from_wkt(root: WktNode) -> CoordinateSystem:
    projected = root.first("PROJC(R?)S")
    geographic = None if projected else root.first("GEOGC(R?)S|GEODCRS")
    vertical = root.first("VERT_?CS|VERTCRS")
    flat = projected or geographic or root.first("LOCAL_CS|ENGCRS")
    if not (flat or vertical):
        raise ValueError
    unit = flat.unit if flat else None
    if unit is not None and not 0 < unit < math.inf:
        raise ValueError
    ellipsoid = root.first("SPHEROID|ELLIPSOID")
    ids = [n.values for n in (flat.children if flat else ()) if n.keyword in ("AUTHORITY", "ID")]
    system = CoordinateSystem(
        geographic=bool(geographic),
        unit=_in_degrees(unit) if geographic else unit,
        height_unit=_height_unit(vertical) if vertical else None,
        radius=float(ellipsoid.values[1]) * (ellipsoid.unit or 1) if ellipsoid else EARTH_RADIUS,
        code=next((int(values[1]) for values in ids if values[0].upper() == "EPSG"), None),
    )
    return _with_projection(system, projected) if projected else system


def _in_degrees(radians: float | None) -> float:
    """An angular unit. Files round the degree itself to any number of digits."""
    degrees = math.degrees(radians) if radians else 1
    return 1 if abs(degrees - 1) < 0.01 else degrees


def _height_unit(vertical: WktNode) -> float | None:
    words = [[value.lower() for value in node.values] for node in vertical.all("AXIS|PARAMETER")]
    down = any(w[1] == "down" or (w[0] == "direction" and float(w[1]) < 0) for w in words)
    return vertical.unit and vertical.unit * (-1 if down else 1)


def _with_projection(system: CoordinateSystem, projected: WktNode) -> CoordinateSystem:
    if not (named := projected.first("PROJECTION|METHOD")):
        return system
    base = projected.first("GEOGCS")
    angle = (base.unit if base else None) or math.radians(1)
    numbers: dict[str, float] = {}
    for parameter in projected.all("PARAMETER"):
        if name := _matching(_PARAMETERS, parameter.values[0]):
            value = float(parameter.values[1])
            if name.startswith("false"):
                value *= parameter.unit or system.unit or 1
            elif name != "scale":
                value = round(math.degrees(value * (parameter.unit or angle)), 9)
            numbers[name] = value
    method, meridian = _matching(_METHODS, named.values[0]), numbers.pop("meridian", None)
    projection = None if method == "local" else Projection(method or named.values[0], **numbers)
    return replace(system, projection=projection, meridian=meridian)


def _from_arcinfo(text: str) -> CoordinateSystem:
    """Lines such as "Projection UTM" and "Units FEET". Its feet are those of the US survey."""
    keys = dict(re.findall(r"^\s*([a-z]+)[ \t]+(\S+)", text.lower(), re.MULTILINE))

    def length(word: str) -> float | None:
        if re.fullmatch(r"[\d.]+", word):  # a number counts the units in a metre
            return 1 / float(word) if float(word) else None
        return US_FOOT if word == "feet" else unit_named(word)

    name, units, heights = keys["projection"], keys.get("units", ""), keys.get("zunits", "")
    if name == "geographic":
        return CoordinateSystem(True, 1 / 3600 if units == "ds" else 1, length(heights))
    system = CoordinateSystem(False, length(units), length(heights))
    if name in _ARCINFO_LOCAL:
        zone = keys.get("zone", "") if name == "utm" else ""
        return replace(system, meridian=6 * abs(int(zone)) - 183 if zone else None)
    return replace(system, projection=_arcinfo_projection(name, text))


def _arcinfo_projection(name: str, text: str) -> Projection:
    """Each parameter has a line: a length, or degrees, minutes and seconds, and a comment."""
    numbers = []
    for line in text.lower().partition("parameters")[2].splitlines():
        if parts := line.partition("/*")[0].split():
            size = sum(abs(float(part)) / 60**place for place, part in enumerate(parts))
            numbers.append(-size if parts[0].startswith("-") else size)
    match name, numbers:
        case "albers" | "lambert", [first, second, _, origin, east, north]:
            method = "albers" if name == "albers" else "conformal_conic"
            return Projection(method, origin, first, second, 1, east, north)
        case "mercator", [_, true, east, north]:
            return Projection("mercator", 0, true, None, 1, east, north)
        case "polar", [_, true, east, north]:
            return Projection("polar_stereographic", true, None, None, 1, east, north)
    raise ValueNoiseError(f"its projection, {name}, stretches by an unknown amount; {REPROJECT}")
