"""Heightmap files inside Blender, which may lack OpenImageIO but has an image loader of its own."""

from pathlib import Path

import bpy
import numpy as np

from ...core.arrays import Array
from ...core.errors import ValueNoiseError
from ...core.surveys.readers import decoding
from ...core.surveys.readers.decoding import PixelBlocks, Pixels
from ...core.surveys.readers.headers import Header
from ...core.surveys.readers.raster import within
from ...core.surveys.recorded import MissingHeightmap
from ...core.terrain import Terrain
from .. import compat, heights, stored
from ..guards import present

_FULL_SCALE = {"uint8": 255, "uint16": 65535, "int16": 32767, "float32": 1, "float64": 1}
"""The sample types that Blender's loader reads exactly, and the value that it maps to 1."""
_MOST_PIXELS = 8193**2
"""Blender's image and our copy of it take 32 bytes for each pixel."""
_REMEDY = "use a Blender from blender.org, which has it, or save the heights as .r16 or .npy"


def decode(path: Path, header: Header, rows: range, columns: range) -> PixelBlocks:
    """Read an image with Blender's own OpenImageIO if it has one, or else with its image loader."""
    compat.expose_bundled_modules()
    if decoding.has_openimageio():
        yield from decoding.with_openimageio(path, rows, columns)
        return
    if header.sample not in _FULL_SCALE:
        raise ValueNoiseError(f"its {header.sample} samples need OpenImageIO; {_REMEDY}")
    if header.columns * header.rows > _MOST_PIXELS:
        raise ValueNoiseError(f"an image of over 8193 a side needs OpenImageIO; {_REMEDY}")
    rgba = _loaded(path, header)[::-1][within(rows, 0), within(columns, 0)]
    alpha = rgba[..., 3] if rgba.shape[-1] == 4 else None
    colors = rgba[..., :3]
    if not header.sample.startswith("float"):
        colors = np.rint(colors * _FULL_SCALE[header.sample]).astype(header.sample)
    yield rows.start, columns.start, Pixels(colors, alpha)


def _loaded(path: Path, header: Header) -> Array:
    try:
        image = bpy.data.images.load(str(path.absolute()))
    except RuntimeError:
        raise decoding.damaged() from None
    try:
        present(image.colorspace_settings).is_data = True
        image.alpha_mode = "CHANNEL_PACKED"
        if not np.array_equal(np.array(image.size), (header.columns, header.rows)):
            raise decoding.damaged()
        if header.sample != "uint8" and not image.is_float:
            raise ValueNoiseError(f"its {header.sample} samples need OpenImageIO; {_REMEDY}")
        rgba = np.empty((header.rows, header.columns, image.channels), np.float32)
        image.pixels.foreach_get(rgba.ravel())
        return rgba
    finally:
        bpy.data.images.remove(image)


def with_known_heightmap(terrain: Terrain) -> Terrain:
    """A recipe's terrain, with the heightmap that it names if a mesh in this file has it."""
    wanted: object = terrain.heightmap
    if isinstance(wanted, MissingHeightmap):
        for mesh in bpy.data.meshes:
            if stored.state(mesh) and heights.checksum(mesh) == wanted.checksum:
                return terrain.replace(heightmap=heights.load(mesh))
    return terrain
