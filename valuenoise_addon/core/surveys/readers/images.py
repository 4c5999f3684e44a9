"""Heights from a picture: its grey, or the metres that map tiles spread over three colours."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from ...arrays import Array
from ...errors import ValueNoiseError
from ..coordinates.projections import EARTH_RADIUS
from ..coordinates.system import WEB_MERCATOR
from . import compression, encodings, tiff_tags
from .decoding import PixelBlocks, decode
from .headers import Header
from .raster import Blocks, Raster, as_floats, full_scale, north_up
from .tiff_blocks import TiffImage

_JUDGED_ROWS, _JUDGED_PIXELS = 512, 2**22
"""An encoding is told from at most so many rows, and about so many pixels."""
_TILE_ADDRESS = re.compile(r"(?:^|[^\d])(\d\d?)[/_-](\d+)[/_-](\d+)(?:@\dx)?$")
_TILE_SIDES = (256, 512, 1024)
_GSI_NAMES = re.compile(r"(?i)(?:\b|_)(gsi|dem(\d+[abc]|gm)?_png)(?:\b|_)")

PixelSource = Callable[[range, range], PixelBlocks]


@dataclass(frozen=True, eq=False)
class ColorSurvey:
    """What holds for all of a picture's pixels, and `some` of its rows."""

    some: Array
    red_alone: bool = True
    """Whether green and blue are black, or the same as red."""
    uses_alpha: bool = False

    @classmethod
    def of(cls, source: PixelSource, header: Header) -> "ColorSurvey":
        first = list(source(range(1), range(1)))[0][2]  # noqa: RUF015
        if first.alpha is None and first.colors.shape[-1] == 1:
            return cls(first.colors)
        pixels = header.rows * header.columns
        step = max(header.rows // _JUDGED_ROWS, pixels // _JUDGED_PIXELS) + 1
        black, grey, uses_alpha = True, True, False
        kept: list[tuple[Array, Array | None]] = []
        for row, _, block in source(range(header.rows), range(header.columns)):
            colors, alpha = block.colors, block.alpha
            black = black and not colors[..., 1:].any()
            grey = grey and np.array_equal(colors[..., 1:], colors[..., :-1], equal_nan=True)
            uses_alpha = uses_alpha or (alpha is not None and bool(alpha.any()))
            rows = slice((header.rows - 1 - row) % step, None, step)
            if not kept or colors.shape[1] == kept[0][0].shape[1]:
                kept.append((colors[rows].copy(), None if alpha is None else alpha[rows] != 0))
        shown = [a * b[..., None] if uses_alpha and b is not None else a for a, b in kept]
        return cls(np.concatenate(shown), black or grey, uses_alpha)


def open_image(path: Path, header: Header, encoding: str, bare: bool) -> Raster:
    """A PNG, JPEG, WebP, EXR or TIFF. Wholly transparent pixels have no data."""
    source = _pixel_source(path, header, bare)
    survey, guessed = ColorSurvey.of(source, header), encoding == "auto"
    if guessed:
        named_gsi = bool(_GSI_NAMES.search("/".join(path.absolute().parts[-4:])))
        encoding = encodings.recognized(survey.some, not header.is_lossy, named_gsi)
    coded = encodings.ENCODED.get(encoding)
    if coded and not encodings.could_be_encoded(survey.some):
        raise ValueNoiseError(f"{coded.label} needs three channels of 8 bits, which it lacks")

    def blocks(rows: range, columns: range) -> Blocks:
        for row, column, pixels in source(rows, columns):
            values = coded.heights(pixels.colors) if coded else _grey(pixels.colors, survey)
            if survey.uses_alpha and pixels.alpha is not None:
                values = np.where(pixels.alpha != 0, as_floats(values), np.float32(np.nan))
            yield row, column, values

    raster = Raster(header.columns, header.rows, blocks, encoding=encoding)
    if not coded:
        return replace(raster, full_scale=full_scale(survey.some.dtype))
    raster = replace(raster, unit=1).remarking(f"Its colours were read as {coded.label}.")
    if guessed and encoding == "terrain_rgb" and encodings.may_be_gsi(survey.some):
        raster = raster.remarking("If it comes from Japan's GSI, set the encoding to gsi.")
    if header.is_lossy:
        raster = raster.remarking(f"Its {header.format} compression has blurred those numbers.")
    return raster


def _pixel_source(path: Path, header: Header, bare: bool) -> PixelSource:
    if not header.images:
        return partial(decode, path, header)
    tags = header.images[0]
    if bare and (tags.whole(tiff_tags.CHANNELS, 1), tags.whole(tiff_tags.PHOTOMETRIC, 1)) != (1, 1):
        return partial(decode, path, header)  # as format 2 did, with its own choice of channels
    if (image := TiffImage(path, tags)).is_plain:
        return image.pixels
    if name := compression.RARE.get(tags.whole(tiff_tags.COMPRESSION, 1)):
        raise compression.unsupported(f"{name} compression")
    bits, is_placed = tags.whole(tiff_tags.BITS, 1), tags.is_georeferenced
    # A decoder stretches numbers of an odd width, which would change a survey's heights.
    if not header.sample.startswith("uint") or bits > 16 or (bits % 8 and is_placed):
        raise compression.unsupported(f"an unusual layout of {bits}-bit samples")
    return partial(decode, path, header)


def _grey(colors: Array, survey: ColorSurvey) -> Array:
    if survey.red_alone:
        return colors[..., 0]
    grey: Array = colors.mean(axis=-1, dtype=np.float32)
    return grey if colors.dtype.kind == "f" else np.rint(grey)


def addressed(raster: Raster, path: Path) -> Raster:
    """A web map's tile at the place that its path gives, such as 12/2148/1434.png."""
    found = _TILE_ADDRESS.search(path.absolute().with_suffix("").as_posix())
    if not found or raster.columns != raster.rows or raster.columns not in _TILE_SIDES:
        return raster
    zoom, x, y = map(int, found.groups())
    if max(x, y) >= 2**zoom or zoom > 24:
        return raster
    half = math.pi * EARTH_RADIUS
    side = 2 * half / 2**zoom
    position = north_up(x * side - half, half - y * side, (side / raster.columns,) * 2)
    raster = raster.remarking("Its size was taken from the zoom, x and y in its path.")
    return replace(raster, position=position, system=WEB_MERCATOR)
