"""Makes a tile, a strip at a time, so that memory doesn't grow with the world or the file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from ..arrays import Array
from ..files.formats import FORMATS
from ..scenery.scatter import Plants
from ..steps import Steps, part
from ..terrain import Land
from ..terrain.window import Window
from .contents import Contents
from .ground import ExportedGround
from .layout import Tile
from .maps import Strip
from .plants import HEADER, plant_rows

CACHED_BYTES = 2**28
"""How much land may be cached between measuring a file and writing it, and so not built twice."""


@dataclass(frozen=True, eq=False)
class ExportJob:
    """All that is needed to make any tile, in this process or another."""

    contents: Contents
    ground: ExportedGround
    span: tuple[float, float]
    """The heights that the files span, in the terrain's units."""
    forest: Plants | None
    cached: Mapping[Window, Strip]

    def stream(self, tile: Tile, streams: Sequence[BinaryIO]) -> Steps[None]:
        """Write each of a tile's files."""
        contents, window = self.contents, self.contents.window(tile)
        shape, names = contents.layout.samples, contents.images
        heights = contents.format(streams[0], *shape, upside_down=contents.south_first)
        images = {
            name: FORMATS[suffix](stream, *shape)
            for (name, suffix), stream in zip(names.items(), streams[1:], strict=False)
        }
        if contents.export.plants:
            streams[-1].write(HEADER)
        bands = window.bands()[::-1]
        for index, band in enumerate(bands):
            steps = _read(contents, self.ground, band)
            share = (index / len(bands), (index + 1) / len(bands))
            strip = self.cached.get(band) or (yield from part(steps, *share))
            heights.write(self._rows(strip.stored(strip.heights, self.span), band, window))
            for name, image in images.items():
                yield share[1]
                image.write(self._rows(strip.image(name, self.span), band, window))
            if contents.export.plants:
                for rows in plant_rows(strip, window, self.span, self.forest):
                    yield share[1]
                    streams[-1].write(rows)
            yield share[1]

    def _rows(self, pixels: Array, band: Window, tile: Window) -> Array:
        """A band's rows as a file gets them, from the north."""
        if self.contents.layout.engine.doubles_edge:
            # The engine repeats the last sample. That must equal the next tile's first, or there
            # is a crack, so the sample before it is the one that is dropped.
            pixels = np.delete(pixels, -2, axis=1)[np.array(band.rows) != tile.rows[-2]]
        return pixels[::-1]


def make_job(contents: Contents, ground: ExportedGround, forest: Plants | None) -> Steps[ExportJob]:
    """Find the heights that the files span: a lone file's own, or the world's limits for tiles."""
    low, high = ground.limits
    with_water, cached = "water_height" in contents.export.maps, {}
    if contents.layout.counts == (1, 1):
        bands, extremes, budget = contents.window((0, 0)).bands(), [], CACHED_BYTES
        for index, band in enumerate(bands):
            steps = _read(contents, ground, band)
            strip = yield from part(steps, index / len(bands), (index + 1) / len(bands))
            top = strip.water_height if with_water else strip.heights
            extremes += [float(strip.heights.min()), float(top.max())]
            if (budget := budget - strip.land.heights.nbytes * (1 + len(strip.land.masks))) >= 0:
                cached[band] = strip
        low, high = min(extremes), max(extremes)
    elif with_water:
        high = max(high, ground.terrain.sea_level * ground.terrain.height)
    return ExportJob(contents, ground, (low, high if high > low else low + 1), forest, cached)


def _read(contents: Contents, ground: ExportedGround, band: Window) -> Steps[Strip]:
    if len(contents.files) > 1:
        land = yield from ground.land_in(band.grown(1))
    else:
        land = Land((yield from ground.heights_in(band.grown(1))), {})
    return Strip(contents, ground.terrain, band, land)
