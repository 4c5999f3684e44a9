"""Makes a tile, a strip at a time, so that memory doesn't grow with the world or the file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from ..arrays import Array
from ..files.formats import FORMATS
from ..steps import Steps, part
from ..terrain.window import Window
from .contents import Contents
from .ground import ExportedGround
from .layout import Tile
from .maps import StripMaps
from .plants import ListedPlants, PlantTables
from .strip import Strip, read_strip

CACHED_BYTES = 2**28
"""How much land may be cached between measuring a file and writing it, and so not built twice."""

PLANTING_SHARE = 0.8
"""About how much of a strip's time goes into its plants, for the progress bar."""


@dataclass(frozen=True, eq=False)
class ExportJob:
    """All that is needed to make any tile, in this process or another."""

    contents: Contents
    ground: ExportedGround
    span: tuple[float, float]
    """The heights that the files span, in the terrain's units."""
    forest: ListedPlants | None
    cached: Mapping[Window, Strip]

    def stream(self, tile: Tile, streams: Sequence[BinaryIO]) -> Steps[None]:
        """Write each of a tile's files."""
        contents, window = self.contents, self.contents.window(tile)
        samples = contents.layout.samples
        heights = contents.format(streams[0], *samples, upside_down=contents.south_first)
        images = {
            name: FORMATS[suffix](stream, *contents.samples_of(name))
            for (name, suffix), stream in zip(contents.images.items(), streams[1:], strict=False)
        }
        tables = PlantTables(tile, *streams[-2:]) if contents.export.plants else None
        bands = window.bands()[::-1]
        for index, band in enumerate(bands):
            start, end = index / len(bands), (index + 1) / len(bands)
            building = (1 - PLANTING_SHARE * bool(tables)) * (band not in self.cached)
            built = start + (end - start) * building
            steps = read_strip(contents, self.ground, band)
            strip = self.cached.get(band) or (yield from part(steps, start, built))
            maps = StripMaps(strip, window, self.span)
            heights.write(self._rows(maps.stored(strip.heights), band, window))
            for name, image in images.items():
                pixels = yield from part(maps.image(name), built, built)
                image.write(self._rows(pixels, band, window))
            if tables:
                yield from part(tables.add(strip, window, self.span, self.forest), built, end)
            yield end

    def _rows(self, pixels: Array, band: Window, tile: Window) -> Array:
        """A band's rows as a file gets them, from the north."""
        if self.contents.layout.engine.doubles_edge:
            # The engine repeats the last sample. That must equal the next tile's first, or there
            # is a crack, so the sample before it is the one that is dropped.
            pixels = np.delete(pixels, -2, axis=1)[np.array(band.rows) != tile.rows[-2]]
        return pixels[::-1]


def make_job(
    contents: Contents, ground: ExportedGround, forest: ListedPlants | None
) -> Steps[ExportJob]:
    """Find the heights that the files span: a lone file's own, or the world's limits for tiles."""
    low, high = ground.limits
    with_water, cached = "water_height" in contents.export.maps, {}
    if contents.layout.counts == (1, 1):
        bands, extremes, budget = contents.window((0, 0)).bands(), [], CACHED_BYTES
        for index, band in enumerate(bands):
            steps = read_strip(contents, ground, band)
            strip = yield from part(steps, index / len(bands), (index + 1) / len(bands))
            top = strip.water_height if with_water else strip.heights
            extremes += [float(strip.heights.min()), float(top.max())]
            if (budget := budget - strip.around.heights.nbytes * (1 + len(strip.land.masks))) >= 0:
                cached[band] = strip
        low, high = min(extremes), max(extremes)
    elif with_water:
        high = max(high, ground.terrain.sea_level * ground.terrain.height)
    return ExportJob(contents, ground, (low, high if high > low else low + 1), forest, cached)
