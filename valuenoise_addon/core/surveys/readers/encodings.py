"""How map tiles spread metres over red, green and blue, and how to tell the ways apart."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...errors import ValueNoiseError
from .raster import as_floats

_EARTH_HEIGHTS = (-11500, 9000)
"""The range of heights, in metres, within which a guessed encoding is believed."""
_LOWEST_LAND, _HIGHEST_IN_JAPAN = -500, 3800
_WIDEST_RELIEF = 8000
"""No small tile spans more metres than this."""
_GSI_SIDE = 256
_MAX_OUTLIERS = 0.002
"""The share of a map tile that may lie outside the believed heights."""
_WRAP = 32
"""The least median drop in a digit where the one before it counts up by one."""
_GREY_TOLERANCE = 3 / 255
"""How far the channels of a grey picture may differ, as they do after JPEG or dithering."""


@dataclass(frozen=True)
class Encoding:
    """Red, green and blue are the digits of one number, which counts `steps` to a metre.

    The number `blank` marks no data. If that is not 0, those above it are negative.
    """

    label: str
    zero: int
    steps: int
    blank: int = 0

    def heights(self, colors: Array) -> Array:
        red, green, blue = (colors[..., channel].astype(np.int32) for channel in range(3))
        number = red << 16 | green << 8 | blue
        signed = np.where(number > self.blank, number - 2**24, number) if self.blank else number
        heights = (signed - self.zero * self.steps).astype(np.float32) / np.float32(self.steps)
        return np.where(number != self.blank, heights, np.float32(np.nan))


ENCODED = {
    "terrain_rgb": Encoding("Terrain-RGB", zero=10000, steps=10),
    "terrarium": Encoding("Terrarium", zero=32768, steps=256),
    "gsi": Encoding("GSI", zero=0, steps=100, blank=2**23),
}
ENCODINGS = ("auto", "grey", *ENCODED)


def could_be_encoded(colors: Array) -> bool:
    """Whether the pixels have three channels of 8 bits."""
    return bool(colors.dtype == np.uint8 and colors.shape[-1] == 3)


def recognized(some: Array, lossless: bool, named_gsi: bool) -> str:
    """The one encoding that fits some whole rows. `named_gsi` tells that its path suggests that."""
    values = as_floats(some)
    tint = np.nan_to_num(np.ptp(values, axis=-1))
    if not tint.any():
        return "grey"
    if lossless and could_be_encoded(some):
        as_gsi = _fits_gsi(some)
        if as_gsi and named_gsi:
            return "gsi"
        for name in ("terrain_rgb", "terrarium"):
            if _fits(some, ENCODED[name]):
                return _gsi_or_terrain_rgb(some) if as_gsi and name == "terrain_rgb" else name
        if as_gsi:
            return "gsi"
    red_alone = not some[..., 1:].any()
    if red_alone or tint.mean() <= _GREY_TOLERANCE * np.nanmax(np.abs(values)):
        return "grey"
    raise ValueNoiseError(
        "it is in colour, and not clearly Terrain-RGB, Terrarium or GSI; set the encoding to "
        "terrain_rgb, terrarium or gsi, or to grey to use its brightness"
    )


def may_be_gsi(some: Array) -> bool:
    """Whether a picture has the width and the numbers of one of Japan's tiles."""
    return some.shape[1] == _GSI_SIDE and _fits_gsi(some)


def _fits_gsi(colors: Array) -> bool:
    """Its blue counts centimetres, so it wraps or is noise. In a painted picture it is neither."""
    heights = ENCODED["gsi"].heights(colors)
    if not _is_within(heights, (_LOWEST_LAND, _HIGHEST_IN_JAPAN)):
        return False
    known = np.isfinite(heights[:, 1:] + heights[:, :-1])
    steps = np.diff(colors[..., 1:].astype(np.int16), axis=1)[known]
    blue = np.abs(steps[steps[:, 0] != 0, 1])
    return bool(len(blue) and blue.mean() > _WRAP)


def _gsi_or_terrain_rgb(colors: Array) -> str:
    """GSI's 655 to 1900 m have the same colours as Terrain-RGB's −3446 to 9000 m."""
    heights = ENCODED["terrain_rgb"].heights(colors)
    low, high = np.nanmin(heights), np.nanmax(heights)
    if np.isnan(ENCODED["gsi"].heights(colors)).any():
        return "gsi"
    if low >= _LOWEST_LAND or colors.shape[1] > _GSI_SIDE:
        return "terrain_rgb"
    if high - low > _WIDEST_RELIEF:
        return "gsi"
    raise ValueNoiseError(
        "its colours fit both a seabed in Terrain-RGB and mountains in Japan's GSI tiles; "
        "set the encoding to terrain_rgb or gsi"
    )


def _is_within(heights: Array, believed: tuple[int, int]) -> bool:
    outside = (heights < believed[0]) | (heights > believed[1])
    return bool(outside.sum() <= _MAX_OUTLIERS * np.isfinite(heights).sum())


def _fits(colors: Array, encoding: Encoding) -> bool:
    """Whether it gives heights on Earth, and green wraps round where red counts up by one."""
    heights = encoding.heights(colors)
    if not colors[..., 0].any() or not _is_within(heights, _EARTH_HEIGHTS):
        return False
    steps = np.diff(colors[..., :2].astype(np.int16), axis=1)
    known = np.isfinite(heights[:, 1:] + heights[:, :-1])
    carries = steps[(np.abs(steps[..., 0]) == 1) & known]
    if not len(carries):
        return bool(np.median(np.abs(steps[..., 0])) == 0)
    return bool(np.median(carries[:, 0] * carries[:, 1]) < -_WRAP)
