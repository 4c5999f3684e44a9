"""Makes core/surveys/coordinates/epsg.json from the EPSG registry that rasterio carries.

Run it from the project's folder: `python -m tests.core.epsg_table`.
"""

import json
import math
import sqlite3
from collections import defaultdict
from dataclasses import astuple
from pathlib import Path

import numpy as np
import rasterio
from rasterio._err import CPLE_BaseError
from rasterio.crs import CRS
from rasterio.warp import transform

from valuenoise_addon.core.surveys.coordinates import epsg, wkt
from valuenoise_addon.core.surveys.coordinates.projections import INVERSES
from valuenoise_addon.core.surveys.coordinates.system import LEAST_STRETCH

REGISTRY = Path(rasterio.__file__).parent / "proj_data" / "proj.db"
UNITS = """select s.code, u.conv_factor, a.orientation from {} s
    join axis a on a.coordinate_system_auth_name = s.coordinate_system_auth_name
        and a.coordinate_system_code = s.coordinate_system_code and a.coordinate_system_order = 1
    join unit_of_measure u on u.auth_name = a.uom_auth_name and u.code = a.uom_code
    where s.auth_name = 'EPSG'"""
AREAS = """select p.code, c.method_name, e.west_lon, e.south_lat, e.east_lon, e.north_lat
    from projected_crs p
    join conversion c on c.auth_name = p.conversion_auth_name and c.code = p.conversion_code
    join usage u on u.object_table_name = 'projected_crs' and u.object_auth_name = p.auth_name
        and u.object_code = p.code
    join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
    where p.auth_name = 'EPSG' and e.west_lon is not null and c.method_name not like '%Zoned%'"""
SMALL_AREA = 7
"""In degrees. No cone or transverse cylinder stretches much over less."""


def grouped(pairs):
    groups = defaultdict(set)
    for value, code in pairs:
        groups[value].add(int(code))
    return [[value, sorted(codes)] for value, codes in groups.items()]


def stretching(registry):
    """Each projection that is not true to scale somewhere in its area of use, with its code."""
    for code, method, west, south, east, north in registry.execute(AREAS).fetchall():
        east += 360 * (east < west)
        width = (east - west) * math.cos(math.radians(min(abs(south), abs(north))))
        if method.startswith("Transverse") and width < SMALL_AREA:
            continue
        if "Conic" in method and north - south < SMALL_AREA:
            continue
        crs = CRS.from_epsg(code)
        system = wkt.system_of(crs.to_wkt(version="WKT2_2019"))
        if (projection := system.projection) is None:
            continue
        if projection.method in INVERSES and projection.method != "mercator":
            lines = np.linspace(west, east, 7)[1:-1], np.linspace(south, north, 9).clip(-85, 85)
            if stretch(system, crs, *np.reshape(np.meshgrid(*lines), (2, -1))) < LEAST_STRETCH:
                continue
        yield astuple(projection), code


def stretch(system, crs, longitudes, latitudes):
    """The most by which the scale differs from 1 at these places."""
    try:
        places = np.transpose(transform(4326, crs, longitudes, latitudes)) * system.unit
        scales = [system.projection.measure(x, y, system.radius)[0] for x, y in places.tolist()]
    except (ValueError, ArithmeticError, CPLE_BaseError):
        return math.inf
    return np.abs(np.subtract(scales, 1)).max()


def make():
    registry = sqlite3.connect(REGISTRY)
    lengths = "select code, conv_factor from unit_of_measure where auth_name = 'EPSG' and type = ?"
    projected = registry.execute(UNITS.format("projected_crs")).fetchall()
    vertical = registry.execute(UNITS.format("vertical_crs")).fetchall()
    lists = {
        "projected": grouped((unit, code) for code, unit, _ in projected if unit != 1),
        "vertical": grouped((-unit if to == "down" else unit, code) for code, unit, to in vertical),
        "stretching": grouped(stretching(registry)),
    }
    (version,) = registry.execute(
        "select value from metadata where key = 'EPSG.VERSION'"
    ).fetchone()
    parts = [
        f'"source": "Derived from the EPSG Dataset {version}, which IOGP owns: epsg.org"',
        f'"lengths": {json.dumps(dict(registry.execute(lengths, ["length"])))}',
        *(
            f'"{name}": [\n' + ",\n".join(map(json.dumps, rows)) + "\n]"
            for name, rows in lists.items()
        ),
    ]
    epsg.TABLE.write_text("{\n" + ",\n".join(parts) + "\n}\n", "utf-8")


if __name__ == "__main__":
    with rasterio.Env():
        make()
