"""The grids that erosion works on, and how the land is carried from each to the next."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...arrays import Array, Field, blocks, smoothstep
from ...noise import Noise
from ...raster import displaced, resample
from ...steps import Steps
from ..coarse import noise_grid, noise_on
from ..sources.source import Source
from ..water.drainage import Drainage, route
from ..window import COARSEST, Grid

STEPS = {64: 16, 128: 8, 256: 6, 512: 4, 1024: 3, 2048: 1}
"""How many steps each grid takes, by its cells along the longer side."""

MOST_TURNS = 24
"""The most times that a level routes its water. Each turn reads its own part of the jitter."""

_COARSE_DRAWS = 2 * COARSEST + 9 + MOST_TURNS

DIRECTION_JITTER = 0.38
"""How far slopes are scaled at random. With less, gullies follow diagonals; with more, axes."""

BEND = 3.8
BEND_WAVELENGTH = 17
"""How far a finer grid bends the valleys that it inherits, and how long a bend is, in its cells."""

UNBENT_MARGIN = 12
"""Cells from the edge over which bends fade, or they would push a river's mouth off the grid."""


@dataclass(frozen=True, eq=False)
class Level:
    """The source on one grid, with the noises and the rivers of that grid.

    Water vanishes at the source's own sinks, and where `hollows`, on a grid of any size, is over ½.
    """

    source: Source
    grid: Grid
    hollows: Array | None = None
    ground: Array | None = None

    @classmethod
    def of(cls, source: Source, grid: Grid, coarser: Array | None) -> Steps["Level"]:
        """A level with its bedrock read in steps, or enlarged from a `coarser` grid's."""
        if coarser is not None:
            return cls(source, grid, ground=resample(coarser, *grid.lines(), grid.wrap))
        (us, vs), bedrock = grid.lines(), np.empty(grid.shape, np.float32)
        for band in blocks(len(vs), 2**19 // len(us)):
            bedrock[band] = source.heights(us, vs[band], 1 / grid.cells)
            yield band.stop / len(vs)
        return cls(source, grid, ground=bedrock)

    @cached_property
    def bedrock(self) -> Array:
        return self.source.on(self.grid) if self.ground is None else self.ground

    @cached_property
    def sinks(self) -> Array:
        sinks = self.source.sinks(self.grid)
        return sinks if self.hollows is None else sinks | (self.inherit(self.hollows, False) > 0.5)

    @cached_property
    def _jitter(self) -> Array:
        cells = self.grid.cells
        draws = Noise("white", self.source.helper(cells, 1).seed, 1)
        height, width = (count + 8 + MOST_TURNS for count in self.grid.shape)
        # All subgrids of a coarse grid slice the same random numbers, which are then cached.
        rows, columns = (np.arange(max(side, _COARSE_DRAWS)) for side in (height, width))
        return 1 - DIRECTION_JITTER * noise_grid(draws, columns, rows)[:height, :width]

    def noise(self, salt: int, wavelength: float, layers: int = 1, gain: float = 0.5) -> Array:
        """A signed noise that no other level shares, with its `wavelength` in cells."""
        cells = self.grid.cells
        return self.shared_noise(salt + cells, cells / wavelength, layers, gain)

    def shared_noise(self, salt: int, frequency: float, layers: int, gain: float = 0.5) -> Array:
        """A signed noise that is the same on every level."""
        return noise_on(self.source.helper(salt, frequency, layers, gain), self.grid)

    def drainage(self, heights: Array, turn: int) -> Drainage:
        """Where water runs. Each `turn` has another jitter, so no groove follows the grid."""
        drainage = route(heights, self.sinks, self._jitter[turn:, turn:], self.grid.wrap)
        return replace(drainage, grid_area=self.grid.area)

    def inherit(self, coarse: Array, cubic: bool = True) -> Array:
        """A coarser level's field on this grid."""
        return resample(coarse, *self.grid.lines(), self.grid.wrap, cubic)

    def warped(
        self,
        field: Array,
        reach: Field,
        salt: int,
        frequency: float,
        layers: int,
        gain: float = 0.5,
    ) -> Array:
        """A field displaced by up to `reach` cells, by the noises of this salt and the next."""
        dx, dy = (reach * self.shared_noise(n, frequency, layers, gain) for n in (salt, salt + 1))
        return displaced(field, dx, dy, self.grid.wrap)

    def bent(self, fields: list[Array], freedom: Array | float = 1) -> list[Array]:
        """The fields through one warp, which bends the straight valleys of a coarser grid."""
        grid = self.grid
        across, up = (
            smoothstep(
                0, UNBENT_MARGIN / count, 1.0 if grid.wrap else np.minimum(line, 1 - line)
            ).astype("f")
            for line, count in zip(grid.lines(), grid.counts, strict=True)
        )
        reach = freedom * across * up.reshape(-1, 1)
        dx, dy = (BEND * self.noise(salt, BEND_WAVELENGTH, 3, 0.65) * reach for salt in (1, 2))
        return [displaced(field, dx, dy, grid.wrap) for field in fields]
