"""A material as a seamless set of PNG images."""

import io
import math
from collections.abc import Mapping
from functools import cache, partial
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ..arrays import Array, blocks, gradient
from ..colors import normal_colors, quantized, srgb
from ..files.atomic import AtomicFiles
from ..files.png import Png
from ..noise.layers import lerp
from ..steps import Steps
from .channels import Substrate, channels, numbers
from .grid_canvas import GridCanvas
from .layouts import LAYOUTS
from .looks import LOOKS, check_surface
from .settings import MaterialSettings

COLOR_MAPS = ("base_color", "emission")

_LAID_SPAN = 1.8
"""About how much of a floor its images show. More repeats less, but is less sharp."""

_STRIP = 2**18
"""About how many pixels are painted at once. Each strip sets up all its noises anew."""

_SURVEY = 128
"""Samples along the side of the coarse height that tells what lies in a hollow."""

_HOLLOW_REACH = 2
"""How many of those samples to each side shade a point."""

_FAINTEST_HORIZON = 0.044
"""A horizon with a lower slope takes less than half a level from an 8-bit image."""


def map_names(material: MaterialSettings) -> list[str]:
    """The images in the material's set."""
    look = LOOKS[material.look]
    names = ["base_color", "roughness", "normal", "height", *["emission"] * look.glows]
    return [*names, "ambient_occlusion", *["metallic"] * look.metal]


def _repeat(material: MaterialSettings) -> tuple[tuple[int, int] | None, tuple[float, float]]:
    """The columns and rows of pieces in the images, if they have any, and the lengths they span."""
    tile = LOOKS[material.look].tile
    if not (layout := LAYOUTS.get(material.layout)):
        return None, (tile, tile)
    given = numbers(material)
    pitch = layout.pitch(given["piece_length"], given["piece_width"])
    # Even counts, since rows and slabs alternate.
    columns, rows = (2 * max(round(_LAID_SPAN / 2 / step), 1) for step in pitch)
    return (columns, rows), (columns * pitch[0], rows * pitch[1])


def _is_turned(material: MaterialSettings) -> bool:
    """Whether the grain runs up the images."""
    return material.grain in ("y", "z")


def span(material: MaterialSettings) -> tuple[float, float]:
    """The width and height of the surface that the images show."""
    along, across = _repeat(material)[1]
    return (across, along) if _is_turned(material) else (along, across)


def _sampled(material: MaterialSettings, xs: Array, ys: Array, side: int) -> dict[str, Array]:
    """The channels at some pixels of images with this side. Their numbers may lie outside."""
    repeat, (length, width) = _repeat(material)
    if _is_turned(material):
        xs, ys = ys, xs
    us, vs = (xs + 0.5) * (length / side), (ys + 0.5) * (width / side)
    # Pieces keep their size, so their pattern is scaled here. Any other is scaled by its UVs.
    scale, spacing = material.scale if repeat else 1, max(length, width) / side
    tile = length * scale, width * scale
    at = GridCanvas(material.seed, us * scale, vs * scale, spacing * scale, tile, material.fast)
    on = Substrate((us, vs[:, None]), repeat=repeat, blur=spacing)
    given = {**numbers(material.replace(form="images")), "scale": scale}
    made = {"ambient_occlusion": 1, **channels(at, material, given, material.colors, on)}
    for name, values in made.items():
        shape = (len(vs), len(us), 3)[: 2 + (name in COLOR_MAPS)]
        values = np.broadcast_to(np.asarray(values, np.float32), shape)
        made[name] = values.swapaxes(0, 1) if _is_turned(material) else values
    return made


def _surroundings(material: MaterialSettings) -> Array:
    """The mean height around each sample of a coarse grid."""
    line, steps = np.arange(_SURVEY), range(-_HOLLOW_REACH, _HOLLOW_REACH + 1)
    height = _sampled(material, line, line, _SURVEY)["height"]
    for axis in (0, 1):
        height = np.mean([np.roll(height, step, axis) for step in steps], axis=0)
    return height


def _enlarged(coarse: Array, rows: slice, side: int) -> Array:
    """Some rows of a tiling grid, interpolated to a finer one."""
    for axis, pixels in enumerate((np.arange(side)[rows], np.arange(side))):
        place = (pixels + 0.5) * (_SURVEY / side) - 0.5
        low = np.floor(place).astype(np.intp)
        below, above = (coarse.take(low + step, axis, mode="wrap") for step in (0, 1))
        coarse = lerp(below, above, np.expand_dims((place - low).astype(np.float32), 1 - axis))
    return coarse


def _once_if_even(values: Array) -> Array:
    """One pixel of a channel that is a broadcast constant, or else the whole channel."""
    return values if any(values.strides[:2]) else values[:1, :1]


def _write(material: MaterialSettings, streams: Mapping[str, BinaryIO]) -> Steps[None]:
    side, (width, height) = material.resolution, span(material)
    writers = {name: Png(stream, side, side) for name, stream in streams.items()}
    line = np.arange(-1, side + 1)  # a border of one, for the normals
    reach = _HOLLOW_REACH / 2 * width / _SURVEY
    surroundings = cache(partial(_surroundings, material))
    strips = max(round(side * side / _STRIP), 1)
    for rows in reversed(list(blocks(side, math.ceil(side / strips)))):
        made = _sampled(material, line, line[rows.start : rows.stop + 2], side)
        inner = {name: _once_if_even(values[1:-1, 1:-1]) for name, values in made.items()}
        deepest = float(made["depth"][0, 0] * material.bump)
        depth = inner["relief"] * deepest
        if deepest / reach > _FAINTEST_HORIZON:
            sunk = np.maximum(_enlarged(surroundings(), rows, side) - inner["height"], 0)
            horizon = sunk * depth / reach
            # The share of an even sky's light that comes from above a horizon with this slope.
            inner["ambient_occlusion"] = inner["ambient_occlusion"] / (1 + horizon * horizon)
        # Slopes are per unit of length, not per pixel, so the image's size doesn't change them.
        dx, dy = gradient(made["height"], width / side)
        for name, writer in writers.items():
            if name == "normal":
                strip = normal_colors(dx * depth, dy * (depth * (width / height)))
            elif name in COLOR_MAPS:
                strip = srgb(inner[name])
            else:
                strip = quantized(inner[name], 16 if name == "height" else 8)
            writer.write(np.broadcast_to(strip, (*dx.shape, *strip.shape[2:]))[::-1])
        yield 1 - rows.start / side


def as_pngs(material: MaterialSettings) -> Steps[dict[str, bytes]]:
    """The set, by the name of each map."""
    streams = {name: io.BytesIO() for name in map_names(material)}
    yield from _write(material, streams)
    return {name: stream.getvalue() for name, stream in streams.items()}


def save(material: MaterialSettings, folder: Path) -> Steps[list[Path]]:
    """Write the set into a folder, whole or not at all."""
    check_surface(material.look)
    paths = {name: folder / f"{name}.png" for name in map_names(material)}
    with AtomicFiles() as files:
        yield from _write(material, {name: files.open(path) for name, path in paths.items()})
    return list(paths.values())


def averages(material: MaterialSettings) -> dict[str, Array]:
    """The mean of each channel, which is what the material shows from afar."""
    spots = np.arange(64) * 0.381966  # an irrational step never lines up with the stripes
    at = GridCanvas(material.seed, spots, spots, spacing=0, fast=material.fast)
    on = Substrate((spots, spots[:, None]))
    made = channels(at, material, numbers(material), material.colors, on)
    return {name: np.mean(np.atleast_2d(values), axis=(0, 1)) for name, values in made.items()}
