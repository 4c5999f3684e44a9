"""A TIFF's tags, and what those of a GeoTIFF tell. OpenImageIO reads the pixels, but not these."""

import math
import re
import struct
from dataclasses import replace
from typing import BinaryIO

import numpy as np

from ...errors import ValueNoiseError
from .survey import EARTH_RADIUS, FEET_REMARK, FOOT, ElevationGrid, Pair, as_heights, in_metres

WIDTH, HEIGHT, BITS, SAMPLE_FORMAT = 256, 257, 258, 339
_PIXEL_SCALE, _TIE_POINT, _TRANSFORMATION = 33550, 33922, 34264
_GEO_KEYS, _GEO_DOUBLES, _GDAL_METADATA, _GDAL_NO_DATA = 34735, 34736, 42112, 42113
_WANTED = (
    *(WIDTH, HEIGHT, BITS, SAMPLE_FORMAT, _PIXEL_SCALE, _TIE_POINT, _TRANSFORMATION),
    *(_GEO_KEYS, _GEO_DOUBLES, _GDAL_METADATA, _GDAL_NO_DATA),
)
_TYPES = {1: "B", 2: "B", 3: "H", 4: "I", 11: "f", 12: "d", 16: "Q"}
_LONGEST_TAG = 2**16

_MODEL, _RADIUS, _PROJECTION, _LINEAR_UNIT, _VERTICAL_UNIT = 1024, 2057, 3072, 3076, 4099
_GEOGRAPHIC = 2
_WEB_MERCATOR = (3857, 3785)
_METRES_IN: dict[float | None, float] = {9001: 1, 9002: FOOT, 9003: 1200 / 3937, 9036: 1000}

Tags = dict[int, tuple[float, ...]]


def unpack(stream: BinaryIO, layout: str) -> tuple[int, ...]:
    """Read the next numbers, in a layout of the `struct` module."""
    return struct.unpack(layout, stream.read(struct.calcsize(layout)))


def read_tags(stream: BinaryIO) -> Tags:
    """The tags that we use, from the first image of a TIFF or a BigTIFF."""
    stream.seek(0)
    order = "<" if stream.read(2) == b"II" else ">"

    def take(layout: str) -> tuple[int, ...]:
        return unpack(stream, order + layout)

    big = take("H") == (43,)
    offset, width = ("Q", 8) if big else ("I", 4)
    stream.seek(take("4xQ" if big else "I")[0])
    count, first = take("Q" if big else "H")[0], stream.tell()
    tags: Tags = {}
    for index in range(min(count, 4096)):
        stream.seek(first + index * (4 + 2 * width))
        tag, kind, length = take("HH" + offset)
        if tag in _WANTED and kind in _TYPES and length:
            layout = f"{min(length, _LONGEST_TAG)}{_TYPES[kind]}"
            if struct.calcsize(order + layout) > width:
                stream.seek(take(offset)[0])
            tags[tag] = take(layout)
    return tags


def georeferenced(survey: ElevationGrid, tags: Tags) -> ElevationGrid:
    """The survey with its gaps, in metres and north up, as far as the tags tell."""
    try:
        survey = _with_true_values(survey, tags)
        return _placed(survey, tags) if {_PIXEL_SCALE, _TRANSFORMATION} & set(tags) else survey
    except ValueNoiseError:
        raise
    except (ValueError, IndexError, OverflowError):
        raise ValueNoiseError("its GeoTIFF tags are damaged") from None


def _with_true_values(survey: ElevationGrid, tags: Tags) -> ElevationGrid:
    no_data, metadata = (
        bytes(map(int, tags.get(tag, ()))).decode("latin-1").strip("\0 ")
        for tag in (_GDAL_NO_DATA, _GDAL_METADATA)
    )
    heights = as_heights(survey.heights, float(no_data)) if no_data else survey.heights
    band = dict(re.findall(r'sample="0" role="(scale|offset)">([^<]+)<', metadata))
    if band:
        heights = heights * np.float32(band.get("scale", 1)) + np.float32(band.get("offset", 0))
    return replace(survey, heights=heights)


def _placed(survey: ElevationGrid, tags: Tags) -> ElevationGrid:
    heights, remarks, keys = survey.heights, survey.remarks, _geo_keys(tags)
    across, down, top = _axes(tags)
    if across[1] or down[0]:
        remarks += ("Its grid is turned, so north is not straight up.",)
    heights = heights[:: -1 if down[1] > 0 else 1, :: -1 if across[0] < 0 else 1]
    cell, middle = (math.hypot(*across), math.hypot(*down)), top + down[1] * len(heights) / 2
    unit = _METRES_IN.get(keys.get(_LINEAR_UNIT), 1)
    if keys.get(_MODEL) == _GEOGRAPHIC:
        spacing = in_metres(cell, middle, keys.get(_RADIUS, EARTH_RADIUS))
    else:
        # Web Mercator stretches all lengths, by more towards the poles.
        stretch = math.cosh(middle / EARTH_RADIUS) if keys.get(_PROJECTION) in _WEB_MERCATOR else 1
        spacing = cell[0] * unit / stretch, cell[1] * unit / stretch
    feet = unit if unit < 1 else 1
    if feet != 1 and _VERTICAL_UNIT not in keys:
        remarks += (FEET_REMARK,)
    if (rise := _METRES_IN.get(keys.get(_VERTICAL_UNIT), feet)) != 1:
        heights = heights * np.float32(rise)
    return ElevationGrid(heights, spacing, remarks=remarks)


def _axes(tags: Tags) -> tuple[Pair, Pair, float]:
    """The steps on the map from column to column and from row to row, and the first row's y."""
    if _PIXEL_SCALE not in tags:
        matrix = tags[_TRANSFORMATION]
        return (matrix[0], matrix[4]), (matrix[1], matrix[5]), matrix[7]
    (dx, dy), tie = tags[_PIXEL_SCALE][:2], tags.get(_TIE_POINT, (0,) * 6)
    return (dx, 0), (0, -dy), tie[4] + tie[1] * dy


def _geo_keys(tags: Tags) -> dict[int, float]:
    """After a header, each key is a name, the tag that holds it, a count and a value."""
    table, keys = [int(number) for number in tags.get(_GEO_KEYS, ())], dict[int, float]()
    for start in range(4, len(table) - 3, 4):
        name, holder, _, value = table[start : start + 4]
        if holder in (0, _GEO_DOUBLES):
            keys[name] = tags.get(_GEO_DOUBLES, ())[value] if holder else value
    return keys
