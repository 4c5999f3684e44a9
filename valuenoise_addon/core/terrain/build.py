"""From a list of stages to land: the whole of it, any window on it, or a preview."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..steps import Steps, finish, part
from .land import Land, land_of, results
from .pipeline import cached_count, run_window, run_world
from .scale import Scale
from .stage import Stage, WindowStage, World, WorldStage, origins
from .window import COARSEST, Grid, Window

PREVIEW_GRID = 2 * COARSEST
"""A preview has this many cells, and erodes on half as many."""


@dataclass(frozen=True, eq=False)
class Prepared:
    """A world whose stages have run. It can be read through any window, in any process."""

    world: World
    stages: tuple[WindowStage, ...]

    def heights(self, window: Window) -> Steps[Array]:
        """The heights alone, without the stages that only measure them."""
        last = next(n for n, stage in enumerate(self.stages, 1) if isinstance(stage, Scale))
        return (yield from run_window(self.stages[:last], self.world, window))["heights"]

    def land(self, window: Window) -> Steps[Land]:
        """The land, built in tiles so that little memory is needed beyond the result's own."""
        tiles = window.tiles()
        if len(tiles) == 1:
            return land_of((yield from run_window(self.stages, self.world, window)))
        whole: dict[str, Array] = {}
        for index, tile in enumerate(tiles):
            steps = run_window(self.stages, self.world, tile)
            fields = yield from part(steps, index / len(tiles), (index + 1) / len(tiles))
            for name, values in results(fields).items():
                if name not in whole:
                    whole[name] = np.empty(window.shape, np.float32)
                whole[name][tile.within(window)] = values
        return land_of(whole)


@dataclass(frozen=True)
class Pipeline:
    """Stages in order, and the grid on which those that need the whole world work."""

    stages: tuple[Stage, ...]
    grid: Grid

    def __post_init__(self) -> None:
        origins(self.world_stages + self.window_stages, {})

    @property
    def world_stages(self) -> tuple[WorldStage, ...]:
        return tuple(stage for stage in self.stages if isinstance(stage, WorldStage))

    @property
    def window_stages(self) -> tuple[WindowStage, ...]:
        return tuple(stage for stage in self.stages if isinstance(stage, WindowStage))

    def prepare(self) -> Steps[Prepared]:
        """Run the world's stages, or take their results from the cache."""
        world = yield from run_world(self.world_stages, World(self.grid))
        return Prepared(world, self.window_stages)

    def build(self, window: Window) -> Steps[Land]:
        """The land in a window."""
        waiting = self.world_stages[cached_count(self.world_stages, self.grid) :]
        first = sum(stage.effort for stage in waiting) * self.grid.cells**2
        second = sum(stage.effort for stage in self.window_stages) * np.prod(window.shape, 0, float)
        share = float(first / (first + second))
        prepared = yield from part(self.prepare(), 0, share)
        return (yield from part(prepared.land(window), share, 1))

    def preview(self) -> Prepared:
        """A coarse world, fast enough to follow a slider. It starts from the cached stages."""
        stages = self.world_stages
        known = cached_count(stages, self.grid)
        world = finish(run_world(stages[:known], World(self.grid)))
        if known < len(stages):
            coarse = world.coarsened(PREVIEW_GRID if known else COARSEST)
            rest = [stage.for_preview() for stage in stages[known:]]
            world = finish(run_world(rest, coarse, origin=(self.grid, stages[:known])))
        return Prepared(world, self.window_stages)
