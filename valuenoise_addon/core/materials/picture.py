"""`Picture`: a noise as an image."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ..arrays import Array, blocks
from ..colors import quantized, srgb
from ..files.atomic import AtomicFiles
from ..files.formats import Format, format_for
from ..files.png import Png
from ..noise import Noise
from ..noise.noise import layers_of, tiling
from ..noise.patterns import PATTERNS
from ..settings import Settings, group, setting
from ..settings.kinds import Flag, Number, Ramp, Whole
from ..steps import Steps, finish
from .canvas import NOISE_GAP

LARGEST_IN_BLENDER = 8192
"""Pixels on a side. Blender loses a packed float image that is much larger."""

SIDE = Whole(1, 16384, (16, 4096), f" in a file, or {LARGEST_IN_BLENDER} in Blender")

_WARP_REACH = 0.6
"""The farthest that a Warp of 1 moves a point, in cells of the first layer. More makes swirls."""

_WARP_LAYERS = 5


@dataclass(frozen=True)
class Picture(Settings):
    """An image that is one unit of noise wide."""

    noise: Noise = group(Noise(), "Describe the noise that the image shows")
    width: int = setting(1024, SIDE, "Set the number of pixels across")
    height: int = setting(1024, SIDE, "Set the number of pixels down")
    seamless: bool = setting(False, Flag(), "Make opposite edges match, so that the image tiles")
    normalize: bool = setting(False, Flag(), "Stretch the values to the full range")
    antialias: bool = setting(
        True, Flag(), "Fade out layers that are too fine to show. Turn off to match nodes exactly"
    )
    colored: bool = setting(False, Flag(), "Colour the values through the ramp", label="Color Ramp")
    ramp: Any = setting(
        ((0.2, "#14304f"), (0.5, "#5f9ea8"), (0.8, "#f5ecd7")),
        Ramp(),
        "Set the colours from low values to high",
        applies=lambda picture: picture.colored,
    )
    warp: float = setting(
        0,
        Number(0, 10, soft=(0, 2)),
        "Bend the noise, to hide the rows and columns of its lattice",
    )

    def build(self) -> Array:
        """The pixels, as float32 indexed [y, x]: values, or linear RGB if coloured."""
        out = np.empty((self.height, self.width, 3)[: 2 + self.colored], np.float32)
        for rows, pixels in _bands(self, top_first=False):
            out[rows] = pixels
        return out

    def save(self, path: str | Path) -> None:
        """Write the image in the format that the path's ending names."""
        finish(save(self, Path(path)))


def _bands(picture: Picture, top_first: bool) -> Iterator[tuple[slice, Array]]:
    """The pixels in strips, so that memory doesn't grow with the image's size."""
    width, height = picture.width, picture.height
    noise = tiling(picture.noise, 1, height / width) if picture.seamless else picture.noise
    xs, ys = ((np.arange(count) + 0.5) / width for count in (width, height))
    strips = list(blocks(height, 2**20 // width))

    def values(rows: slice) -> Array:
        footprint = picture.antialias / width
        if picture.warp and PATTERNS[noise.pattern].interpolated:
            return noise.sample(_warped(noise, xs, ys[rows], picture.warp), footprint=footprint)
        return noise.grid(xs, ys[rows], footprint=footprint)

    low, high = 0, 1
    if picture.normalize:
        extremes = [(strip.min(), strip.max()) for strip in map(values, strips)]
        low, high = np.min(extremes), np.max(extremes)
    for rows in reversed(strips) if top_first else strips:
        pixels = values(rows)
        if picture.normalize and high > low:
            pixels = (pixels - low) / (high - low)
        yield rows, _through(picture.ramp, pixels) if picture.colored else pixels


def _warped(noise: Noise, xs: Array, ys: Array, amount: float) -> Array:
    """The grid's points, each moved by two more noises that have the same period."""
    points = np.stack(np.meshgrid(xs, ys), axis=-1)
    cells = [axis.frequency for axis in layers_of(noise)[0].axes[:2]]
    layers = min(len(layers_of(noise)), _WARP_LAYERS)
    stretch = np.clip(cells, 1e-6, 1e6).tolist()
    bend = Noise(seed=noise.seed, frequency=1, layers=layers, stretch=stretch, fast=noise.fast)
    for axis, frequency in enumerate(cells):
        # Half a cell aside, so that the bend is steepest where the noise is flat.
        aside = [start + 0.5 / rate for start, rate in zip(noise.offset, stretch, strict=False)]
        offset = (*np.clip(aside, -1e9, 1e9).tolist(), NOISE_GAP * (axis + 1))
        moves = bend.replace(offset=offset, period=noise.period[:2]).grid(xs, ys, signed=True)
        points[..., axis] += moves * (amount * _WARP_REACH / frequency)
    return points


def _through(ramp: Any, values: Array) -> Array:
    stops, colors = zip(*ramp, strict=True)
    channels = [np.interp(values, stops, channel) for channel in zip(*colors, strict=True)]
    return np.stack(channels, axis=-1, dtype=np.float32)


def _write(picture: Picture, stream: BinaryIO, form: type[Format]) -> Steps[None]:
    writer = form(stream, picture.width, picture.height)
    for _, pixels in _bands(picture, form.top_first):
        if not form.floats:
            pixels = srgb(pixels) if picture.colored else quantized(pixels, 16)
        writer.write(pixels[::-1] if form.top_first else pixels)
        yield writer.rows / picture.height


def save(picture: Picture, path: Path) -> Steps[None]:
    """Write the image whole, or not at all."""
    form = format_for(path, color=picture.colored)
    with AtomicFiles() as files:
        yield from _write(picture, files.open(path), form)


def as_png(picture: Picture) -> Steps[bytes]:
    """The image as a PNG: 16-bit grey, or 8-bit sRGB if coloured."""
    stream = io.BytesIO()
    yield from _write(picture, stream, Png)
    return stream.getvalue()
