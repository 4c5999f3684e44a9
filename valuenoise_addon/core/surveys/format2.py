"""The heights that format 2 could have read from a file, for the recipes that name those.

It used no mask, sidecar or Z scale, often took the wrong unit, took GSI tiles for Terrain-RGB, and
got zeros from tiles of 64-bit floats. A recipe holds its spacing, so only heights are needed.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..arrays import Array
from ..errors import ValueNoiseError
from .coordinates.system import FOOT, US_FOOT
from .gathering import gathered
from .heightmap import Heightmap
from .mosaic import Mosaic
from .provenance import ElevationGrid, Provenance, ReadOptions
from .readers import open_raster
from .readers.raster import check_shape
from .recorded import MissingHeightmap

_UNITS = (1, FOOT, US_FOOT, 1000)
_REMARK = "It was misread as the recipe's release misread it. Import it anew for the true land."


def misreadings(
    path: Path, options: ReadOptions, wanted: Heightmap | MissingHeightmap
) -> Iterator[ElevationGrid]:
    """Each of them, cropped as the recipe was."""
    (column, row), (columns, rows) = wanted.corner, wanted.samples
    provenance = Provenance(options, remarks=(_REMARK,))
    for whole in _numbers(path, options):
        for unit in _UNITS:
            heights = whole[row : row + rows, column : column + columns] * np.float32(unit)
            yield ElevationGrid(heights, corner=wanted.corner, provenance=provenance)


def _numbers(path: Path, options: ReadOptions) -> Iterator[Array]:
    tried = set()
    for encoding in (options.encoding, "terrain_rgb", "grey"):
        try:
            raster = open_raster(path, encoding, options.shape, whole=True, bare=True)
            check_shape(raster.columns, raster.rows)
            if raster.encoding in tried:
                continue
            tried.add(raster.encoding)
            mosaic = Mosaic.of_one(path, replace(raster, unit=None), ReadOptions())
            heights = gathered(mosaic, range(raster.rows), range(raster.columns), step=1)[0]
        except (OSError, ValueNoiseError):
            continue
        yield heights
        if path.suffix.lower() in (".tif", ".tiff"):
            yield np.full_like(heights, raster.offset)
