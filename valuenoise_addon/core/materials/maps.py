"""A material as a seamless set of PNG images."""

import io
from collections.abc import Mapping
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ..arrays import Array, blocks, gradient, shifted
from ..colors import normal_colors, quantized, srgb
from ..files.atomic import AtomicFiles
from ..files.png import Png
from ..steps import Steps
from .canvas import GridCanvas
from .looks import LOOKS, channels, check_surface
from .settings import MaterialSettings

COLOR_MAPS = ("base_color", "emission")


def map_names(material: MaterialSettings) -> list[str]:
    """The images in the material's set."""
    names = ["base_color", "roughness", "normal", "height"]
    return [*names, "emission"] if LOOKS[material.look].glows else names


def _write(material: MaterialSettings, streams: Mapping[str, BinaryIO]) -> Steps[None]:
    look, side = LOOKS[material.look], material.resolution
    writers = {name: Png(stream, side, side) for name, stream in streams.items()}
    spacing = look.tile / side
    line = (np.arange(-1, side + 1) + 0.5) * spacing  # a border of one, for the normals
    for rows in reversed(list(blocks(side, 2**18 // side))):
        at = GridCanvas(
            material.seed, line, line[rows.start : rows.stop + 2], spacing, look.tile, material.fast
        )
        made = channels(at, look, material.colors, material.roughness)
        height = made["height"]
        strips = {name: srgb(made[name][1:-1, 1:-1]) for name in COLOR_MAPS if name in made}
        strips["roughness"] = quantized(
            shifted(np.broadcast_to(made["roughness"], height.shape)), 8
        )
        strips["height"] = quantized(shifted(height), 16)
        # Slopes are per unit of length, not per pixel, so the image's size doesn't change them.
        strips["normal"] = normal_colors(*gradient(height * (look.depth * material.bump), spacing))
        for name, writer in writers.items():
            writer.write(strips[name][::-1])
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
    made = channels(at, LOOKS[material.look], material.colors, material.roughness)
    return {name: np.mean(np.atleast_2d(values), axis=(0, 1)) for name, values in made.items()}
