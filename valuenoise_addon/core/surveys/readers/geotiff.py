"""What a GeoTIFF's tags, and GDAL's, tell about its place, its units and its missing data."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import ValueNoiseError
from ..coordinates import geokeys
from . import tiff_tags as tag
from .compression import unsupported
from .headers import Header, read_header
from .raster import Blocks, MapPosition, Raster, as_floats, north_up
from .sidecars import beside, with_band_unit
from .tiff_blocks import TiffImage

_GEO_KEYS, _GEO_DOUBLES, _GEO_TEXT, _GDAL_METADATA = 34735, 34736, 34737, 42112
_PIXEL_IS_POINT = 2
_IS_MASK = 4


def georeferenced(raster: Raster, tags: tag.TiffTags, bare: bool) -> Raster:
    """The raster with all that the tags tell. A `bare` one has no system, unit or Z scale."""
    try:
        if bare:
            return _with_band(replace(raster, position=_position(tags)), tags)
        keys = _geo_keys(tags)
        system = geokeys.system_of(keys, tags.text(_GEO_TEXT)) if keys else raster.system
        raster = replace(raster, position=_position(tags), system=system)
        if not raster.position and tag.TIE_POINT in tags.values:
            raster = raster.remarking("It has only control points, so its size is unknown.")
        raster = _with_band(_with_z_scale(raster, tags, keys), tags)
        return with_band_unit(raster, _band(tags).get("unittype", ""))
    except ValueNoiseError:
        raise
    except (ValueError, IndexError, OverflowError):
        raise ValueNoiseError("its GeoTIFF tags are damaged") from None


def _with_band(raster: Raster, tags: tag.TiffTags) -> Raster:
    """The raster with GDAL's mark for no data, and its scale and offset."""
    band = _band(tags)
    if {"scale", "offset"} & set(band):
        scale, offset = float(band.get("scale", 1)), float(band.get("offset", 0))
        raster = replace(raster, scale=scale, offset=offset)
    return replace(raster, no_data=tags.no_data)


def _band(tags: tag.TiffTags) -> dict[str, str]:
    return dict(re.findall(r'sample="0" role="(\w+)">([^<]+)<', tags.text(_GDAL_METADATA)))


def _with_z_scale(raster: Raster, tags: tag.TiffTags, keys: geokeys.GeoKeys) -> Raster:
    """As in GDAL, it counts only with a vertical system, since some writers put anything there."""
    scale, tie = tags.reals(tag.PIXEL_SCALE)[2:3], tags.reals(tag.TIE_POINT) or [0] * 6
    if not any(scale):
        return raster
    if {geokeys.VERTICAL_SYSTEM, geokeys.VERTICAL_UNIT} & set(keys):
        return replace(raster, scale=scale[0], offset=tie[5] - tie[2] * scale[0])
    if scale == [1]:
        return raster
    return raster.remarking(
        f"Its Z scale of {scale[0]:g} has no vertical system, and was not used."
    )


def _position(tags: tag.TiffTags) -> MapPosition | None:
    """Where the grid lies, if the tags tell."""
    if scale := tags.reals(tag.PIXEL_SCALE):
        column, row, _, x, y = (tags.reals(tag.TIE_POINT) or [0] * 6)[:5]
        position = north_up(x, y, (scale[0], scale[1])).moved(-column, -row)
    elif m := tags.reals(tag.TRANSFORMATION):
        position = MapPosition((m[3], m[7]), (m[0], m[4]), (m[1], m[5]))
    else:
        return None
    is_point = _geo_keys(tags).get(geokeys.RASTER_TYPE) == _PIXEL_IS_POINT
    return position.moved(-0.5, -0.5) if is_point else position


def _geo_keys(tags: tag.TiffTags) -> geokeys.GeoKeys:
    """After a header, each key is a name, the tag that holds it, a count and a value."""
    table, keys = [int(number) for number in tags.reals(_GEO_KEYS)], dict[int, float]()
    for start in range(4, len(table) - 3, 4):
        name, holder, _, value = table[start : start + 4]
        if holder in (0, _GEO_DOUBLES):
            keys[name] = tags.reals(_GEO_DOUBLES)[value] if holder else value
    return keys


def masked(raster: Raster, path: Path, header: Header) -> Raster:
    """The raster without what its mask hides. That is an image in the file, or a NAME.msk."""
    images = [tags for tags in header.images if tags.whole(tag.SUBFILE_TYPE, 0) == _IS_MASK]
    if not images and (external := beside(path, f"{path.name}.msk")):
        path, images = external, list(read_header(external).images)
    if not images:
        return raster
    mask = TiffImage(path, images[0])
    if [mask.tags.whole(side, 0) for side in (tag.WIDTH, tag.HEIGHT)] != [
        raster.columns,
        raster.rows,
    ]:
        raise ValueNoiseError(f"the mask in {path.name} has another size; mend or remove it")
    if not mask.is_plain:
        raise unsupported("an unusual kind of mask")

    def blocks(rows: range, columns: range) -> Blocks:
        for row, column, values in raster.blocks(rows, columns):
            height, width = values.shape
            shown = mask.read(range(row, row + height), range(column, column + width))[..., 0]
            yield row, column, np.where(shown, as_floats(values), np.float32(np.nan))

    return replace(raster, blocks=blocks)
