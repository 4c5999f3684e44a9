"""The rock itself: districts of rugged and worn land, and beds of hard and soft stone."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ...noise import Noise
from ...raster import blur, slope
from ...steps import Steps
from ..land import EROSION_MASKS
from ..settings import History
from ..sources.source import Source
from ..stage import Fields, World, WorldStage
from . import traces
from .levels import Level

ROCK_VARIETY = 0.5
ROCK_PATCH = 7.3
"""How much the rock's steepness varies, and over how many cells. More makes ridges differ more."""

DISTRICT_CONTRAST = 2.2
"""More makes the borders between districts sharper."""

RUGGED_ABOVE = 0.62
"""The height above which a district is more likely rugged than worn."""

DISTRICTS = 3.3
"""About how many districts lie across the world."""

DISTRICT_STEEPNESS = 0.35
"""A rugged district's rock is steeper by this share, and a worn one's gentler."""

SMOOTHEST = 0.9
"""How much of each grid's new ribs the most worn district loses."""

LUMPS = 0.8
"""The rise of the uneven ground that takes their place, over the slope across one cell."""

LEVEL_LUMPS = 0.3
"""Level ground gets the lumps of a slope of this many reliefs to the world's side."""

BED_THICKNESS = 0.2
"""A hard bed and the soft one below it, in reliefs. Each pair differs from this by up to half."""

CAPROCK = 0.42
"""The hard bed's share of that."""

HARD, SOFT = 2.2, 0.62
"""The steepness of each, over that of even rock."""

STEEPEST_DIP = 2.2
FOLDS = 0.3
FAULT_THROW = 0.25
"""With Dip at 1, in reliefs: a bed's rise across the world, its folds, and the step at a fault."""

LEAST_FOLDS = 0.02
"""The height of the folds that level beds have too."""

FAULT_WIDTH = 0.05
"""More spreads the step at a fault over a wider band."""

WIDTHS = (0.6, 0.27, 0.13)
"""How a pair's outcrop is shared, seen from above: the soft slope, the bench, and the cliff."""

BENCH = 0.07
"""The bench's share of a pair's height."""

_TABLE = 2**12
_SPAN = 12
"""The beds are tabulated over this many reliefs, and repeat beyond."""


@dataclass(frozen=True)
class Geology:
    """The settings of `History` that steer erosion. At 0 they change nothing."""

    districts: float = 0
    beds: float = 0
    dip: float = 0

    @classmethod
    def of(cls, history: History) -> "Geology":
        return cls(history.districts, history.beds, history.dip)


@dataclass(frozen=True, eq=False)
class Outcrop:
    """The geology on one grid."""

    geology: Geology
    level: Level

    @cached_property
    def ruggedness(self) -> Array:
        """From −1 in worn districts to 1 in rugged ones. High ground is more often rugged."""
        level = self.level
        chance = DISTRICT_CONTRAST * level.shared_noise(41, DISTRICTS, 3, 0.55)
        rugged: Array = portable.tanh(chance + DISTRICT_CONTRAST * (level.bedrock - RUGGED_ABOVE))
        return rugged

    @cached_property
    def tilt(self) -> Array:
        """What to add to a height to find its place among the beds."""
        level, (xs, ys) = self.level, self.level.grid.places()
        folds = level.shared_noise(42, 2.5, 4, 0.4)
        faults = smoothstep(0, FAULT_WIDTH, level.shared_noise(43, 1.7, 2, 0.2))
        tilt = FOLDS * folds + FAULT_THROW * faults
        if not level.grid.wrap:  # a plane can't tile, so seamless land has folds alone
            strike = level.source.helper(44, 1).seed % 360 * math.tau / 360
            plane = math.cos(strike) * xs + math.sin(strike) * ys[:, None]
            tilt += STEEPEST_DIP * plane.astype(np.float32)
        leaning: Array = np.float32(self.geology.dip) * tilt + np.float32(LEAST_FOLDS) * folds
        return leaning

    @cached_property
    def _tables(self) -> tuple[Array, Array]:
        return _bed_tables(self.level.source.helper(45, 1))

    def _read(self, table: Array, heights: Array) -> Array:
        place = (heights + self.tilt) * np.float32(_TABLE / _SPAN)
        whole = np.floor(place)
        index = whole.astype(np.intp) & (_TABLE - 1)
        low = table.take(index)
        values: Array = low + (table[1:].take(index) - low) * (place - whole)
        return values

    def variety(self) -> Array:
        """A random factor on the rock's steepness."""
        return 1 + ROCK_VARIETY * self.level.noise(4, ROCK_PATCH, 2, 1)

    def steepened(self, steepness: Array, heights: Array) -> Array:
        """The steepness of the rock that crops out at these heights."""
        districts, beds = np.float32(self.geology.districts), np.float32(self.geology.beds)
        if districts:
            steepness = steepness * (
                1 + np.float32(DISTRICT_STEEPNESS) * districts * self.ruggedness
            )
        if beds:
            steepness = steepness * (1 + beds * (self._read(self._tables[0], heights) - 1))
        return steepness

    def worn(self, heights: Array) -> Array:
        """The land with this grid's ribs and crests smoothed in the worn districts."""
        if not self.geology.districts:
            return heights
        level, wrap = self.level, self.level.grid.wrap
        patchy = self.ruggedness + 0.8 * level.noise(46, 22, 2)
        smoothness = np.float32(SMOOTHEST * self.geology.districts) * smoothstep(1.1, -0.5, patchy)
        smooth = blur(heights, wrap, 2)
        rise = slope(smooth, wrap) + LEVEL_LUMPS / level.grid.cells
        smooth += LUMPS * rise * level.noise(47, 4.1, 2, 0.6)
        worn: Array = heights + smoothness * (smooth - heights)
        return worn

    def weathering(self, heights: Array) -> Array:
        """What turns an even slope into cliffs, each with a bench above and a slope below."""
        return np.float32(self.geology.beds) * self._read(self._tables[1], heights)


@lru_cache(maxsize=4)
def _bed_tables(noise: Noise) -> tuple[Array, Array]:
    """For each height among the beds: the rock's steepness, and what weathering adds."""
    count = round(_SPAN / BED_THICKNESS)
    chances = noise.replace(pattern="white", period=0).sample(np.arange(count)[:, None])
    tops = np.append(0, np.cumsum(0.5 + chances))
    tops, heights = tops * (_SPAN / tops[-1]), np.arange(_TABLE + 1) * (_SPAN / _TABLE)
    pair, within = np.divmod(np.interp(heights, tops, np.arange(count + 1)), 1)
    hard = smoothstep(0.95 - CAPROCK, 1.05 - CAPROCK, within) * smoothstep(1, 0.93, within)
    soft, bench, _ = WIDTHS
    profile = np.interp(within, (0, bench, bench + soft, 1), (0, BENCH, 1 - CAPROCK, 1))
    weathered = np.interp(pair + profile, np.arange(count + 1), tops)
    return (SOFT + (HARD - SOFT) * hard).astype("f"), (weathered - heights).astype("f")


@dataclass(frozen=True)
class WeatherBeds(WorldStage):
    """Sharpens the beds that erosion has laid open into cliff bands and benches."""

    source: Source
    geology: Geology
    reads, gives = ("heights", *EROSION_MASKS), traces.ERODED
    effort = 0.3

    def run(self, world: World) -> Steps[Fields]:
        yield 0
        heights, level = world["heights"], Level(self.source, world.grid)
        # Scree hides a part of every cliff band, so none runs unbroken round the land.
        shown = smoothstep(-0.9, 0.1, level.shared_noise(48, 11, 3) + 2 * self.geology.beds - 1.5)
        floor = world["sediment"] * traces.gentle(heights, world.grid)
        shown *= smoothstep(0.5, 0, blur(floor, world.grid.wrap, world.grid.cells // 64))
        weathering = Outcrop(self.geology, level).weathering(heights)
        return traces.reshaped(world, self.source, heights + shown * weathering)
