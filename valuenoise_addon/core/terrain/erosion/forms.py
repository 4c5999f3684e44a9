"""Erosion that keeps the source's forms: summits, plains and hollows stay where they are.

It takes the same steps as free erosion, under three more rules. The rock's steepness follows the
source's own slope, so plains stay plains. After each step, what the land has lost over a wide area
is given back. And no place ends above the source's highest ground nearby, or below its lowest.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...raster import blur, resample, slope
from ...steps import Steps, part
from ..settings import Erosion, between
from ..sources.source import ArraySource, Source
from ..stage import Fields, World, WorldStage
from ..window import COARSEST, Grid
from . import sediment, talus, traces
from .erode import INHERITED_SCREE, ROUGHNESS_WAVELENGTH, SCALE_GRID, Erode
from .geology import Geology, Outcrop
from .levels import Level
from .limits import LEEWAY, LEVEL_SLOPE, ErosionLimits, limited
from .rivers import graded_slope, incise, trunk_flattening

STEPS = {32: 10, 64: 8, 128: 5, 256: 4, 512: 3, 1024: 2, 2048: 1}
"""How many steps each grid takes."""

FORM_WIDTHS = (1 / 10, 1 / 4)
"""Forms wider than this share of the world are kept, with Valley Size at 0 and at 1."""

CONCAVITY = 0.15
VALLEY_AREA = 8e-4
"""θ, and the drainage area at which a river is as steep as the rock. A larger one cuts a valley."""

TRUNK_AREA = 0.03
"""The drainage area from which a river lies flat."""

RUGGEDNESS = (0.9, 1.25)
"""The rock's steepness over the source's slope, with Hardness at 0 and at 1."""

SPUR_HEIGHT = 2.2
SPUR_WAVELENGTH = 4
"""The bumps from which spurs and valleys start, in cells of the first grid: rise and width."""

ROUGHNESS = 1.4
"""The same for the gullies of each finer grid, in its cells."""

REPOSE = 0.55
"""A factor on the slope of repose. Less planes off the ribs between gullies."""

HOLLOW_DEPTH = 0.02
"""A hollow that is deeper than this share of the relief is kept, and a shallower one is drained."""

HOLLOW_BOTTOM = 0.75
"""Rivers end where a hollow has this share of its depth, so a lake floods their valleys."""

MOST_GIVEN_BACK = 1.3
"""What is lost goes back to the steep ground that lost it, but at most so many times over."""

WARP = 0.02
APRON = 0.2
MOST_IRREGULARITY = 0.1
"""Before it is eroded, a form's outline strays this far, and this share of its foot is filled in,
so that rivers run away from it. The RMS of both is held to the last share of the source's."""

MOUTH_DEPTH, WIDEST_MOUTH = 0.15, 0.15
"""A river leaves this deep for each unit of slope and of √A, which counts up to the second."""

CREST_LEEWAY = 0.03
"""How far the finest ribs and gullies may pass the limits of `ErosionLimits`."""

MOST_CHANGE = 0.19
"""The most that erosion changes the land: the change's RMS over the source's."""


@dataclass(frozen=True)
class Carved:
    """The land after erosion, before its masks are drawn."""

    heights: Array
    floor: Array
    flow: Array
    scree: Array

    def fields(self, protected: Array | None, grid: Grid) -> Fields:
        """The heights and the masks."""
        wear = traces.wear(self.heights, 1, grid) * (1 if protected is None else 1 - protected)
        masks = traces.masks(self.heights, grid, self.flow, wear, self.floor, self.scree)
        return {"heights": self.heights, **masks}


@dataclass(frozen=True)
class ErodeForms(WorldStage):
    """Gives what `Erode` gives, at the source's own heights, and with the source's finer detail."""

    source: Source
    erosion: Erosion
    geology: Geology = Geology()
    gullied: bool = False
    gives = (*traces.ERODED, "source")
    effort = 10

    def run(self, world: World) -> Steps[Fields]:
        grid, source, erosion = world.grid, self.source, self.erosion
        original = source.on(grid)
        form = original + np.float32(erosion.amount) * _irregularity(Level(source, grid), original)
        if erosion.keep_forms < 1:  # free erosion on a coarse grid shows where the forms would go
            coarse = grid.with_cells(min(SCALE_GRID, grid.cells))
            erode = Erode(source, erosion, self.geology, self.gullied)
            free = yield from part(erode.run(World(coarse)), 0, 0.1)
            drift = resample(free["heights"] - source.on(coarse), *grid.lines(), grid.wrap)
            form += np.float32(1 - erosion.keep_forms) * drift
        formed = ArraySource(source.seed, source.seamless, form)
        protected = source.protected(grid)
        carved = yield from part(carve(formed, grid, erosion, self.geology, protected), 0.1, 1)
        if protected is not None:
            free_share = 1 - protected
            masks = (mask * free_share for mask in (carved.floor, carved.flow, carved.scree))
            carved = Carved(original + free_share * (carved.heights - original), *masks)
        return {**carved.fields(protected, grid), "source": original}


def _irregularity(level: Level, form: Array) -> Array:
    """Warp a sculpt and widen its foot, to hide perfect circles and straight lines."""
    cells, wrap = level.grid.cells, level.grid.wrap
    warped = level.warped(form, np.float32(WARP * cells), 22, 11, 3)
    foot = np.maximum(blur(warped, wrap, cells // 16) - warped, 0)
    return limited(warped - form + APRON * blur(foot, wrap, cells // 128), MOST_IRREGULARITY, form)


def carve(
    source: Source,
    grid: Grid,
    erosion: Erosion,
    geology: Geology,
    held: Array | None = None,
    first: int = min(STEPS),
) -> Steps[Carved]:
    """Erode the source from a grid of `first` cells up to `grid`, and less where it is `held`."""
    plan = {
        cells: steps
        for cells, steps in STEPS.items()
        if min(first, grid.cells) <= cells <= grid.cells
    }
    total, done = sum(cells**2 * steps for cells, steps in plan.items()) + 2 * grid.cells**2, 0
    coarse = Level(source, grid.with_cells(min(SCALE_GRID, grid.cells)))
    hollows, change = _hollows(coarse), None
    width = between(*FORM_WIDTHS, erosion.valley_size)
    ruggedness = between(*RUGGEDNESS, erosion.hardness)
    rise = blur(slope(coarse.bedrock, grid.wrap), grid.wrap, 1) * coarse.grid.cells + LEVEL_SLOPE
    limits = ErosionLimits.of(coarse)
    for cells, steps in plan.items():
        level = Level(source, grid.with_cells(cells), hollows)
        steepness = ruggedness * level.inherit(rise, cubic=False)
        if change is None:
            change = steepness * level.noise(3, SPUR_WAVELENGTH, 3, 0.55) * (SPUR_HEIGHT / cells)
            scree: Array = np.zeros_like(change)
        else:
            scree = INHERITED_SCREE * level.inherit(scree, cubic=False)
            change, scree = level.bent([level.inherit(change), scree])
            if cells <= 2 * SCALE_GRID:  # finer grids add little height, and keep crests sharp
                change = limits.eased(level, change)
            change += steepness * level.noise(3, ROUGHNESS_WAVELENGTH) * (ROUGHNESS / cells)
        free = np.float32(1) if held is None else 1 - level.inherit(held, cubic=False)
        outcrop, reach = Outcrop(geology, level), int(cells * width / 2)
        steepness *= outcrop.variety()
        shares = np.minimum(steepness / blur(steepness, grid.wrap, reach), MOST_GIVEN_BACK)
        for turn in range(1, steps + 1):
            heights = level.bedrock + free * change
            rock = outcrop.steepened(steepness, heights)
            heights, slid = _step(level, heights, rock, erosion, turn)
            change, scree = heights - level.bedrock, scree + slid
            change -= shares * blur(change, grid.wrap, reach)
            done += cells**2
            yield done / total
        if cells > COARSEST:
            change = outcrop.worn(change)
    assert change is not None
    hilly = limits.hilly(level)
    change = limits.eased(level, free * hilly * change, CREST_LEEWAY * hilly)
    change = limited(change, MOST_CHANGE, level.bedrock)
    heights = level.bedrock + np.float32(erosion.amount) * change
    drainage = level.drainage(heights, steps + 1)
    yield (done + grid.cells**2) / total
    settled = sediment.settle(level, heights, drainage, erosion, level.bedrock + LEEWAY / 2)
    return Carved(settled.heights, settled.floor, settled.flow, scree)


def _step(
    level: Level, heights: Array, steepness: Array, erosion: Erosion, turn: int
) -> tuple[Array, Array]:
    """The heights after one step of rivers and hillslopes, and the scree that it laid down."""
    cells, drainage = level.grid.cells, level.drainage(heights, turn)
    outlets, flattening = drainage.outlets, trunk_flattening(drainage.area, TRUNK_AREA)
    # A river leaves below the source, in a valley as deep as those inland.
    depth = (
        steepness.take(outlets)
        * np.minimum(np.sqrt(drainage.area[outlets]), WIDEST_MOUTH)
        * MOUTH_DEPTH
    )
    base_level = np.minimum(heights.take(outlets), level.bedrock.take(outlets) - depth)
    graded = graded_slope(steepness.ravel() * flattening, drainage.area / VALLEY_AREA, CONCAVITY)
    heights = incise(heights.ravel(), drainage, graded, base_level, cells).reshape(heights.shape)
    repose_slope = steepness * np.float32(REPOSE * erosion.repose / cells)
    return talus.hillslopes(heights, repose_slope, level.grid, erosion)


def _hollows(level: Level) -> Array:
    """1 at the bottom of each hollow that is deep enough to keep."""
    ground = level.bedrock.ravel()
    brim = level.drainage(level.bedrock, 0).flood(ground, np.zeros_like(ground))
    levels, lake = np.unique(brim, return_inverse=True)
    deepest = np.zeros(len(levels), np.float32)
    np.maximum.at(deepest, lake, brim - ground)
    bottom = (deepest[lake] > HOLLOW_DEPTH) & (brim - ground > HOLLOW_BOTTOM * deepest[lake])
    return np.asarray(bottom, np.float32).reshape(level.grid.shape)
