"""What every source of land offers, and the stages that read one."""

import functools
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...noise import Noise
from ...raster import resample
from ...steps import Steps
from ..stage import Fields, WindowStage, World, WorldStage
from ..window import Grid, Window

_noise = functools.lru_cache(maxsize=128)(Noise)
"""Cached, since every preview would otherwise check the same settings many times."""


@dataclass(frozen=True)
class Source:
    """The land before anything wears it, about 0 to 1 high, at any place and in any detail."""

    seed: int
    seamless: bool

    @property
    def fast(self) -> bool:
        """Whether its helpers read the fast lattice."""
        return False

    def heights(self, us: Array, vs: Array, spacing: float) -> Array:
        """The land on the grid us × vs, with the detail that samples `spacing` apart can show."""
        raise NotImplementedError

    def on(self, grid: Grid) -> Array:
        """The land on a world's grid."""
        return self.heights(*grid.lines(), 1 / grid.cells)

    def sinks(self, grid: Grid) -> Array:
        """Where water may vanish, so that erosion keeps a hollow there."""
        return np.zeros(grid.shape, bool)

    @property
    def protection(self) -> Array | None:
        """How far each place is shielded from erosion, from 0 to 1, or None if none is."""
        return None

    def protected(self, on: Grid | Window) -> Array | None:
        """The same on a grid or a window."""
        if self.protection is None:
            return None
        return resample(self.protection, *on.lines(), wrap=False, cubic=False)

    def helper(self, salt: int, frequency: float, layers: int = 1, gain: float = 0.5) -> Noise:
        """One of many unrelated noises, which follow the user's seed and tile with the land."""
        seed = (self.seed * 31 + salt * 7919 + 1) % 2**31
        period = (1, 1) if self.seamless else 0
        offset = (0.137 * salt, 0.291 * salt)  # so that their lattices don't coincide
        placing = {"offset": offset, "period": period, "fast": self.fast}
        return _noise("fractal", seed, frequency, layers, 2, gain, **placing)


@dataclass(frozen=True, eq=False)
class ArraySource(Source):
    """An array of heights as a source, so that a stage can erode what it has computed."""

    field: Array

    def heights(self, us: Array, vs: Array, spacing: float) -> Array:
        return resample(self.field, us, vs, self.seamless)


@dataclass(frozen=True)
class SampleSource(WorldStage):
    """Puts uneroded land on the world's grid, for the stages that need it there."""

    source: Source
    gives = ("heights", "source")
    effort = 0.2

    def run(self, world: World) -> Steps[Fields]:
        yield 0
        heights = self.source.on(world.grid)
        return {"heights": heights, "source": heights}


@dataclass(frozen=True)
class ReadHeights(WindowStage):
    """The world's heights on a window.

    A world with the field "source" keeps that source's detail that is finer than its grid, except
    where its field "reshaped" rises to 1.
    """

    source: Source
    may_read_world, gives = ("heights", "source", "reshaped"), ("heights",)

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        if "heights" in world and "source" not in world:
            return {"heights": world.sample("heights", window, cubic=True)}
        lines, wrap = window.lines(wrap=world.grid.wrap), world.grid.wrap
        heights = self.source.heights(*lines, 1 / window.cells)
        if "reshaped" in world:
            detail = heights - world.sample("source", window, cubic=True)
            heights -= world.sample("reshaped", window) * detail
        if "heights" in world:
            heights += resample(world["heights"] - world["source"], *lines, wrap)
        return {"heights": heights}


@dataclass(frozen=True)
class SpareProtected(WindowStage):
    """Removes the detail that was cut into protected ground. Guides still move it."""

    source: Source
    reads = gives = ("heights",)
    may_read_world = ReadHeights.may_read_world

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        plain = (yield from ReadHeights(self.source).run(world, window, {}))["heights"]
        protected, heights = self.source.protected(window), fields["heights"]
        return {} if protected is None else {"heights": heights + protected * (plain - heights)}
