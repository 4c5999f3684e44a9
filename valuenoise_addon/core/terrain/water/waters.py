"""The stage that finds a world's lakes and rivers. It changes no height."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Array
from ...steps import Steps, finish
from ..coast.shoreline import SHORELINE
from ..guides.paths import PlacedGuide, spaced
from ..guides.paving import Pave
from ..stage import WindowStage, World, WorldStage
from ..window import COARSEST, Window, sides
from . import courses
from .drainage import Drainage
from .lakes import DEEPEST_CUT, DRAWDOWN, Hollows, Lakes, guided_lake
from .lowland import FINEST, Lowland, read
from .rivers import RiverFitter, Rivers
from .settings import Water

GUIDES_WITH_WATER = ("lake", "valley", "canyon")

GUIDES_THAT_DRAIN = ("volcano", "canyon", "dunes")
"""Water seeps away under a crater, a sinkhole or sand, and at the end of a blind gorge."""

GUIDED_CATCHMENT = 0.02
"""A valley guide's river is as wide as if this much more of the world drained into it."""

GORGE_WALL = 8
"""A gorge's river starts so many cells downhill of its guide."""

UNBROKEN = 0.75
"""A strip of this radius, in cells, covers an unbroken line of samples."""

END_LAKE_DEPTH = 0.012
"""Seamless land has no edge to leave by, so its last river ends in a lake of this depth."""


@dataclass(frozen=True, eq=False)
class Waters:
    """A world's lakes and rivers. Lengths are in its longer side, and levels in its Height."""

    lakes: Lakes
    rivers: Rivers


@dataclass(frozen=True)
class FindWater(WorldStage):
    """Fills hollows and traces rivers.

    `reshaping` are the later stages that move whole slopes, as terraces do. They read no halo.
    `flats` are laid later too, and may cut through a shore.
    """

    water: Water
    sea_level: float
    guides: tuple[PlacedGuide, ...] = ()
    reshaping: tuple[WindowStage, ...] = ()
    flats: Pave | None = None
    finest: int = FINEST
    looping: float = 0
    reads, gives = ("heights",), ("ground", "waters")
    may_read = ("buried", "surveyed lakes", "dug", *SHORELINE)
    effort = 1

    def for_preview(self) -> "FindWater":
        return replace(self, finest=COARSEST)

    def run(self, world: World) -> Steps[Mapping[str, object]]:
        ground, cut = self._ground(world)
        lowland = Lowland.of(cut, world.grid, self.finest)
        sea = float(np.float32(self.sea_level or -np.inf))
        sinks = lowland.edge | (lowland.heights < sea)
        brim = lowland.brim(sinks)
        yield 0.25
        dug = ground - cut + np.asarray(world.fields.get("dug", 0))
        guided = self._guided_levels(lowland, brim, read(dug, world.grid, lowland.places) > 0, sea)
        if "surveyed lakes" in world:
            cells = Lowland(world.grid, ground, lowland.places).cells_at(lowland.places)
            guided = np.fmax(guided, world["surveyed lakes"].take(cells))
        closed = brim - guided.reshape(brim.shape) > DEEPEST_CUT
        if (closed := closed | self._swallow_holes(lowland, brim, guided)).any():
            sinks = sinks | closed  # too deep in its hollow to flow out, so rivers end there
            brim = lowland.brim(sinks)
        hollows = Hollows.of(lowland, brim)
        free = ~hollows.holding(np.flatnonzero(np.isfinite(guided))) & (hollows.level > sea)
        levels = np.fmax(guided, hollows.levels(hollows.best(self.water.lakes) & free))
        yield 0.4
        rivers, springs = Rivers.none(), self._springs(lowland)
        if self.water.streams or len(springs):
            drainage = lowland.drainage(brim, sinks)
            yield 0.65
            area = drainage.area + GUIDED_CATCHMENT * courses.downstream(drainage, springs)
            carrying = self._carrying(lowland, drainage, springs, levels)
            deep = hollows.damming & free
            levels = np.fmax(levels, hollows.levels(deep & hollows.holding(carrying)))
            levels = np.fmax(levels, _end_lake(lowland, drainage, carrying & ~sinks.ravel()))
            links = courses.captured(lowland, brim, drainage.receivers, carrying, area)
            traced = courses.trace(*links, area, courses.SHORTEST * lowland.grid.cells)
            yield 0.85
            lakes = Lakes.of(lowland.grid, levels)
            fitter = RiverFitter(ground, world.grid, lowland, lakes, sea, self.looping)
            rivers = fitter.rivers(traced, area)
        else:
            lakes = Lakes.of(lowland.grid, levels)
        return {"ground": ground, "waters": Waters(lakes, rivers)}

    def _ground(self, world: World) -> tuple[Array, Array]:
        """The world's heights without their fine detail, before and after the flats are cut."""
        grid, ground = world.grid, world["heights"]
        rows, columns = map(range, grid.shape)
        window = Window(columns, rows, grid.cells, grid.aspect, counts=grid.counts)
        for stage in self.reshaping:
            ground = finish(stage.run(world, window, {"heights": ground}))["heights"]
        if not self.flats:
            return ground, ground
        flats = replace(self.flats, least_radius=UNBROKEN / grid.cells)
        paved = finish(flats.run(world, window, {"heights": ground}))["heights"]
        return ground, np.minimum(ground, paved + np.float32(DRAWDOWN / 2))

    def _guided_levels(self, lowland: Lowland, brim: Array, dug: Array, sea: float) -> Array:
        """Each cell's level in a guide's lake, or NaN."""
        levels = np.full(brim.size, np.nan, np.float32)
        for guide in self.guides:
            if guide.kind == "lake" and guide.level > sea:
                own = guided_lake(lowland, brim, dug, _path(guide, lowland), guide.radius)
                levels = np.where(np.isnan(own), levels, own)
        return np.where(levels > sea, levels, np.float32(np.nan))

    def _swallow_holes(self, lowland: Lowland, brim: Array, lakes: Array) -> Array:
        """The lowest cell of each deep hollow on a guide that drains, but for a guide's lake."""
        holes = np.zeros(brim.size, bool)
        if paths := [
            _path(each, lowland) for each in self.guides if each.kind in GUIDES_THAT_DRAIN
        ]:
            hollows, on_guides = Hollows.of(lowland, brim), _cells(paths, lowland)
            dry = hollows.holding(on_guides) & ~hollows.holding(np.flatnonzero(np.isfinite(lakes)))
            depth = (brim - lowland.heights).ravel()
            for number in np.flatnonzero(dry & (hollows.greatest_depth > DEEPEST_CUT)):
                holes[np.where(hollows.numbers == number, depth, 0).argmax()] = True
        return holes.reshape(brim.shape)

    def _springs(self, lowland: Lowland) -> Array:
        """The cells along the floors of the valley guides and the gorges."""
        valleys = [_path(guide, lowland) for guide in self.guides if guide.kind == "valley"]
        gorges = (g for g in self.guides if g.kind == "canyon" and len(g.points) > 1)
        floors = _cells([_path(guide, lowland) for guide in gorges], lowland)
        for _ in range(GORGE_WALL if len(floors) else 0):  # a gorge winds away from its line
            near = np.column_stack([floors, lowland.neighbours(floors)])
            floors = np.unique(
                near[np.arange(len(near)), lowland.heights.take(near).argmin(axis=1)]
            )
        return np.concatenate([_cells(valleys, lowland), floors[~lowland.edge.take(floors)]])

    def _carrying(
        self, lowland: Lowland, drainage: Drainage, springs: Array, levels: Array
    ) -> Array:
        """Whether each cell carries a river. With Streams, every lake is fed and drained by one."""
        sources = [springs, np.flatnonzero(drainage.area > courses.source_area(self.water.streams))]
        if self.water.streams:
            sources.append(courses.inlets(drainage, lowland.components(np.isfinite(levels))))
        return courses.downstream(drainage, np.concatenate(sources))


def _path(guide: PlacedGuide, lowland: Lowland) -> Array:
    """Points along a guide, a cell apart unless it strays absurdly far beyond the land."""
    points = np.array(guide.points)
    return spaced(points, max(1, np.ptp(points[:, :2]) / 64) / lowland.grid.cells)


def _cells(paths: list[Array], lowland: Lowland) -> Array:
    """The cells under those points of some paths that lie on the land."""
    places = np.concatenate([np.empty((0, 3)), *paths])[:, :2]
    inside = ((places >= 0) & (places <= sides(lowland.grid.aspect))).all(axis=1)
    return lowland.cells_at(places[inside])


def _end_lake(lowland: Lowland, drainage: Drainage, carrying: Array) -> Array:
    """Each cell's level in the lake where a river ends on dry, seamless land, or NaN."""
    levels = np.full(carrying.size, np.nan, np.float32)
    for end in drainage.outlets[carrying[drainage.outlets]]:
        level = lowland.heights.take(end) + np.float32(END_LAKE_DEPTH)
        numbers = lowland.components(lowland.heights < level)
        levels[numbers == numbers[end]] = level
    return levels
