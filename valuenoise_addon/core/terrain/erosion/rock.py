"""Detail cut into the land sample by sample, so that it works on any window at any resolution."""

import functools
from dataclasses import dataclass

import numpy as np

from ...arrays import Array, smoothstep
from ...noise import Noise
from ...raster import resample
from ...steps import Steps
from ..coarse import noise_grid
from ..settings import Rock
from ..sources.source import Source
from ..stage import Fields, WindowStage, World
from ..window import Grid, Window
from .grain import rounded, white

CRAG_HEIGHT = 0.028  # As a share of the relief.
CRAG_GRID = 512  # Cells that hold the crags of land with gullies, which add all finer ones.
ROUND_CRAGS = {4: 0.2, 2: 0.1, 1: 0.04}  # The weight of each layer of those, by its reach.
MEAN_FOLD = 0.8  # The mean of |x|, where x is normal with a deviation of 1.
MEAN_TURBULENCE = 0.45  # What brings the mean of signed turbulence to 0.

STRATA = 23  # Beds from the lowest ground to the highest.
DIP = 0.12  # How far they rise and fall across the land, as a share of the relief.
STRATA_PATCHES = (-0.5, 0.3)  # The values of a noise between which they fade in.
UNEVEN = 0.7  # How much steps differ in height.
RISER = (0.55, 0.9)  # The part of a step that is cliff.
TREAD = 0.2  # The share of the slope that its ledge keeps.
LEVELS = 2048  # Entries in the table of steps to a relief.


@dataclass(frozen=True)
class CutRock(WindowStage):
    """Terraces everywhere, and strata and crags where the rock is bare.

    With `gullied`, the crags come from round blobs, so that no lattice shows from close by.
    """

    source: Source
    rock: Rock
    gullied: bool = False
    reads = gives = ("heights",)
    may_read_world = ("bare",)

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        heights, rock, source = fields["heights"], self.rock, self.source
        places = window.places(world.grid.wrap)
        bare = np.ones(1, np.float32)
        if "bare" in world and (rock.crags or rock.strata):
            bare = world.sample("bare", window, cubic=self.gullied)

        def noise(helper: Noise) -> Array:
            return noise_grid(helper, *places, signed=True, footprint=1 / window.cells)

        yield 0
        if rock.crags:
            if self.gullied:
                grid = world.grid.with_cells(CRAG_GRID)
                everywhere = _round_crags(source.helper(11, 1).seed, grid)
                crags = resample(everywhere, *window.lines(wrap=grid.wrap), grid.wrap)
            else:
                crags = (
                    noise(source.helper(11, 37, 9, 0.62).replace(pattern="turbulence"))
                    + MEAN_TURBULENCE
                )
            heights = heights - np.float32(CRAG_HEIGHT * rock.crags) * bare * crags
            yield 0.4
        if rock.terraces:
            steps = _steps(heights, rock.terraces, source)
            heights = heights + np.float32(rock.terrace_strength) * steps
            yield 0.6
        if rock.strata:
            steps = _steps(heights + DIP * noise(source.helper(12, 3, 5, 0.45)), STRATA, source)
            patches = smoothstep(*STRATA_PATCHES, noise(source.helper(13, 9, 3)))
            heights = heights + np.float32(rock.strata) * bare * patches * steps
        return {"heights": heights}


@functools.lru_cache(maxsize=2)
def _round_crags(seed: int, grid: Grid) -> Array:
    """Turbulence of round blobs, whose creases run in no particular direction."""
    values, crags = white(seed, *grid.shape), np.zeros(grid.shape, np.float32)
    for reach, weight in ROUND_CRAGS.items():
        blobs = rounded(np.roll(values, 37 * reach, 1), reach)
        crags += np.float32(weight) * (np.abs(blobs) - np.float32(MEAN_FOLD))
    return crags


def _steps(heights: Array, count: int, source: Source) -> Array:
    """What turns an even slope into `count` uneven steps, each a ledge below a cliff."""
    table = _step_table(count, source.helper(count, 1).seed)
    position = np.clip((heights + 1) * LEVELS, 0, len(table) - 2)
    index = position.astype(np.intp)
    change: Array = table.take(index) + np.diff(table).take(index) * (position - np.floor(position))
    return change


@functools.lru_cache(maxsize=4)
def _step_table(count: int, seed: int) -> Array:
    """That change by height, since np.interp on every sample would cost five times as much."""
    beds = np.linspace(-1, 2, 3 * count + 1)
    uneven = Noise("white", seed, 1).sample(np.arange(len(beds))[:, None])
    beds += (uneven - 0.5) * (UNEVEN / count) * (np.arange(len(beds)) % count > 0)
    levels = np.linspace(-1, 2, 3 * LEVELS + 1)
    bed, within = np.divmod(np.interp(levels, beds, np.arange(len(beds))), 1)
    climbed = bed + TREAD * within + (1 - TREAD) * smoothstep(*RISER, within)
    table: Array = (np.interp(climbed, np.arange(len(beds)), beds) - levels).astype(np.float32)
    return table
