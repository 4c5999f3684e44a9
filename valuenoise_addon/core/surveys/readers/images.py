"""Heights from a picture: its grey, or the metres that map tiles spread over three colours."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...arrays import Array
from ...errors import ValueNoiseError
from .decoding import decode
from .headers import read_header
from .survey import ElevationGrid, as_heights, check_shape, full_scale
from .tiff import georeferenced

_EARTH_HEIGHTS = (-11500, 9000)
"""The range of heights, in metres, within which a guessed encoding is believed."""
_MAX_OUTLIERS = 0.002
"""The share of a map tile that may lie outside them."""
_GREEN_WRAP = 32
"""The least median drop in green where red counts up by one, in an encoded picture."""
_GREY_TOLERANCE = 3 / 255
"""How far the channels of a grey picture may differ, as they do after JPEG or dithering."""


@dataclass(frozen=True)
class Encoding:
    """Red, green and blue are the digits of one number, which counts `steps` to a metre."""

    label: str
    zero: int
    steps: int

    def heights(self, colors: Array) -> Array:
        red, green, blue = (colors[..., channel].astype(np.int32) for channel in range(3))
        number = red << 16 | green << 8 | blue
        heights = (number - self.zero * self.steps).astype(np.float32) / np.float32(self.steps)
        return np.where(number, heights, np.float32(np.nan))  # black marks no data


_ENCODED = {
    "terrain_rgb": Encoding("Terrain-RGB", zero=10000, steps=10),
    "terrarium": Encoding("Terrarium", zero=32768, steps=256),
}
ENCODINGS = ("auto", "grey", *_ENCODED)


def read_image(path: Path, encoding: str) -> ElevationGrid:
    """Read a PNG, JPEG, EXR or TIFF. Wholly transparent pixels have no data."""
    header = read_header(path)
    check_shape(header.columns, header.rows)
    pixels = decode(path, header)
    colors = pixels.colors
    shown = pixels.alpha != 0 if pixels.alpha is not None and pixels.alpha.any() else None
    if encoding == "auto":
        encoding = _recognized(colors, shown, lossless=header.format != "JPEG")
    survey = _grey(colors) if encoding == "grey" else _decoded(colors, _ENCODED[encoding])
    if shown is not None:
        survey.heights[~shown] = np.nan
    return georeferenced(survey, header.tags)


def _grey(colors: Array) -> ElevationGrid:
    red = colors[..., 0]
    alone = not colors[..., 1:].any() or np.array_equal(red, colors[..., -1], equal_nan=True)
    alone = alone and np.array_equal(colors[..., 1:2], colors[..., 2:], equal_nan=True)
    grey = red if alone else colors.mean(axis=-1, dtype=np.float32)
    if not alone and colors.dtype.kind != "f":
        grey = np.rint(grey)
    return ElevationGrid(as_heights(grey), full_scale=full_scale(colors))


def _decoded(colors: Array, encoding: Encoding) -> ElevationGrid:
    if not _could_be_encoded(colors):
        raise ValueNoiseError(f"{encoding.label} needs three channels of 8 bits, which it lacks")
    remark = f"Its colours were read as {encoding.label}."
    return ElevationGrid(encoding.heights(colors), metres=True, remarks=(remark,))


def _could_be_encoded(colors: Array) -> bool:
    return bool(colors.dtype == np.uint8 and colors.shape[-1] == 3)


def _recognized(colors: Array, shown: Array | None, lossless: bool) -> str:
    """The one encoding that fits, judged on some whole rows."""
    rows = slice(None, None, len(colors) // 512 + 1)
    some = colors[rows] if shown is None else colors[rows] * shown[rows, :, None]
    values = as_heights(some)
    tint = np.nan_to_num(np.ptp(values, axis=-1))
    if not tint.any():
        return "grey"
    if lossless and _could_be_encoded(some):
        for name, encoding in _ENCODED.items():
            if _fits(some, encoding):
                return name
    red_alone = not some[..., 1:].any()
    if red_alone or tint.mean() <= _GREY_TOLERANCE * np.nanmax(np.abs(values)):
        return "grey"
    raise ValueNoiseError(
        "it is in colour, and not clearly Terrain-RGB or Terrarium; set the encoding to "
        "terrain_rgb or terrarium, or to grey to use its brightness"
    )


def _fits(colors: Array, encoding: Encoding) -> bool:
    """Whether it gives heights on Earth, and green wraps round where red counts up by one."""
    heights, red = encoding.heights(colors), colors[..., 0]
    outside = (heights < _EARTH_HEIGHTS[0]) | (heights > _EARTH_HEIGHTS[1])
    if not red.any() or outside.sum() > _MAX_OUTLIERS * np.isfinite(heights).sum():
        return False
    steps = np.diff(colors[..., :2].astype(np.int16), axis=1)
    known = np.isfinite(heights[:, 1:] + heights[:, :-1])
    carries = steps[(np.abs(steps[..., 0]) == 1) & known]
    if not len(carries):
        return bool(np.median(np.abs(steps[..., 0])) == 0)
    return bool(np.median(carries[:, 0] * carries[:, 1]) < -_GREEN_WRAP)
