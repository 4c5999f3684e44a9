"""Eroded detail at every scale, on any window: the land's grid is doubled until it is fine enough.

A doubling reads `HALO` finer samples around what it gives, and the one before it as many of its
own. So the halo of the whole chain, ½ + ¼ + … of that, stays near `HALO` cells of the first grid.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Array, slope_of, smoothstep
from ...raster import resample
from ...steps import Steps, part
from ..land import EROSION_MASKS, MASK, as_masks
from ..pipeline import run_window
from ..settings import Rock
from ..sources.heightmap import HeightmapSource
from ..sources.source import ReadHeights, Source
from ..stage import Fields, WindowStage, World
from ..window import Window
from . import pyramid
from .doubling import CLIFF_SLOPES, Doubling
from .erode import STRETCH
from .grain import PATTERNS, Grain, tiled
from .rock import CutRock
from .stencils import centre, smoothed
from .traces import ERODED, ReadErosionMasks

FINEST = 2**20
"""No grid has more cells along the world. Float32 heights could not tell its samples apart."""

ROCK_SLOPES = (0.5, 1.05)  # Rock starts to show at the first slope, and is bare at the second.
RUGGEDNESS = (0.1, 1.0)  # That of level ground, and the most that a cliff gets.
RIVER_FLOWS = (0.4, 0.7)  # Detail fades out between these values of the flow mask.
BURIED_SMOOTHING = 0.5  # The share of its ruggedness that buried ground loses.

SURVEYED = {1: 0.45, 2: 0.8}
"""These doublings are gentler on a heightmap, which already has forms of their size."""

SLOPE_REACH = 3
"""Samples that the first grid's slope loses: one to measure it, and two to blur it."""


def gullied(
    source: Source, rock: Rock, cells: int, amount: float, steepness: float
) -> Iterator[WindowStage]:
    """The stages that give land with gullies, whose own detail ends on a grid of `cells`.

    Crags and terraces come first, so that their cliffs get gullies. Strata are too thin for that.
    """
    coarse = (ReadHeights(source), CutRock(source, rock.replace(strata=0), gullied=True))
    yield Gullies(coarse, cells, source, amount, rock.crags, steepness)
    if rock.strata:
        yield CutRock(source, Rock(strata=rock.strata), gullied=True)


@dataclass(frozen=True)
class Gullies(WindowStage):
    """The land that `coarse` gives on a grid of `cells`, with the detail that a window can show.

    `steepness` is Height over Size, which turns the heights into true slopes.
    """

    coarse: tuple[WindowStage, ...]
    cells: int
    source: Source
    amount: float
    crags: float
    steepness: float
    reads_world = ERODED
    may_read_world = ReadHeights.may_read_world
    gives = ("heights", *as_masks(*EROSION_MASKS))
    effort = 1

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        levels = self.doublings(window)
        if not levels:
            stages = (*self.coarse, ReadErosionMasks())
            return (yield from run_window(stages, world, window))
        for pattern in PATTERNS:  # slow the first time only
            tiled(pattern)
            yield 0
        first = Window.whole(self.cells + 1, window.aspect)
        chain = [pyramid.covering(window, first, levels)]
        while len(chain) <= levels:
            chain.insert(0, pyramid.parent(chain[0]))
        done = np.cumsum([math.prod(grid.shape) for grid in chain], dtype=float)
        shares = (done / done[-1]).tolist()
        land = yield from part(self._start(world, chain[0]), 0, shares[0])
        for level, grid in enumerate(chain[1:], 1):
            steps = self._double(land, grid, level)
            land = yield from part(steps, shares[level - 1], shares[level])
        made = {}
        for name in ("heights", *EROSION_MASKS):
            made[name] = pyramid.read(land.pop(name), chain[-1], window)
            yield 1
        heights = made.pop("heights") / np.float32(self.steepness * chain[-1].cells)
        return {"heights": heights} | {MASK + name: mask.clip(0, 1) for name, mask in made.items()}

    def doublings(self, window: Window) -> int:
        """How often the grid is doubled for a window. Its spacing alone decides."""
        wanted = math.ceil(math.log2(window.cells / (STRETCH * self.cells)))
        most = math.floor(math.log2(FINEST / self.cells))
        return max(min(wanted, most), 0) if self.steepness > 1e-9 else 0

    def _start(self, world: World, window: Window) -> Steps[dict[str, Array]]:
        """The fields that the first doubling needs, with heights in samples."""
        wide = window.grown(SLOPE_REACH)
        heights = yield from _continued(self.coarse, world, wide)
        heights = heights * np.float32(self.steepness * self.cells)
        slope = smoothed(smoothed(slope_of(heights)))
        yield 1
        land = {name: world.sample(name, window) for name in EROSION_MASKS}
        resting = smoothstep(*CLIFF_SLOPES[::-1], slope)
        sediment = resting * land["sediment"]
        free = 1 - resting * smoothstep(*RIVER_FLOWS, land["flow"])
        if (protected := self.source.protected(world.grid)) is not None:
            free *= 1 - resample(protected, *window.lines(), wrap=False, cubic=False)
        level, most = RUGGEDNESS
        ruggedness = np.minimum(slope + level, most) * (1 - BURIED_SMOOTHING * sediment)
        return land | {
            "heights": centre(heights, slope),
            "ruggedness": np.float32(self.amount) * free * ruggedness,
            "rock": smoothstep(*ROCK_SLOPES, slope) * (1 - sediment) * free,
        }

    def _double(self, coarse: Fields, window: Window, level: int) -> Steps[dict[str, Array]]:
        """One doubling, a block at a time. `coarse` covers the window's parent."""
        strength = SURVEYED.get(level, 1) if isinstance(self.source, HeightmapSource) else 1
        doubling, origin = Doubling(level, self.crags, strength), pyramid.parent(window)
        fine = {name: np.empty(window.shape, np.float32) for name in coarse}
        pieces = list(pyramid.in_blocks(window))
        for done, block in enumerate(pieces, 1):
            parent = pyramid.parent(block)
            grain = Grain(self.source.seed * 32 + level, pyramid.child(parent))
            piece = parent.within(origin)
            made = doubling({name: field[piece] for name, field in coarse.items()}, grain)
            wanted = block.within(pyramid.child(parent))
            for name, field in made.items():
                fine[name][block.within(window)] = field[wanted]
            yield done / len(pieces)
        return fine


def _continued(stages: tuple[WindowStage, ...], world: World, window: Window) -> Steps[Array]:
    """The heights that some stages give. Past the world's edge, each slope carries on."""
    if world.grid.wrap:
        return (yield from run_window(stages, world, window))["heights"]
    spans, mirrors = [], []
    for span, count in zip((window.rows, window.columns), window.counts[::-1], strict=True):
        edge = np.clip(span, 0, int(count))
        mirror = np.clip(2 * edge - span, 0, int(count))
        start, last = min(edge.min(), mirror.min()), max(edge.max(), mirror.max())
        spans.append(range(start, last + 1))
        mirrors.append((edge - start, mirror - start))
    inside = replace(window, rows=spans[0], columns=spans[1])
    heights = (yield from run_window(stages, world, inside))["heights"]
    for axis, (edge, mirror) in enumerate(mirrors):
        heights = 2 * heights.take(edge, axis) - heights.take(mirror, axis)
    return heights
