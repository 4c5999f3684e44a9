"""River erosion, coarse to fine: coarse grids place the valleys, and fine ones add gullies.

Each step is an implicit stream-power step. Uplift pushes every slope towards the steepness that
its catchment can hold, but never above the bedrock, so hard rock keeps plateaus between gorges.
Lengths are in widths of the terrain, and heights in reliefs of the bedrock.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, smoothstep
from ..noise import Noise
from ..steps import Steps
from .bedrock import Bedrock, unit_scale
from .drainage import AROUND, Drainage, route
from .land import gradient
from .raster import blur, displaced, padded, positions, resample, shifted
from .stages import Erosion

STEPS = {64: 16, 128: 8, 256: 6, 512: 4, 1024: 3, 2048: 1}
"""How many steps each grid takes, by its cells across."""

SCALE_GRID = 128
"""The grid whose relief every finer one shares."""

JITTER = 0.38  # Less lets gullies follow the diagonals, and more the axes.
CONCAVITY = 0.125  # More cuts ribs of one size; less leaves plain faces.


@dataclass(frozen=True)
class Eroded:
    """Heights of about 0 to 1, how much of the rock is bare, and the masks that erosion leaves."""

    heights: Array
    bare: Array
    masks: dict[str, Array]


@dataclass
class _Grid:
    """The land at one resolution, while it erodes."""

    bedrock: Bedrock
    erosion: Erosion
    cells: int
    cap: Array
    heights: Array
    uplift: Array
    scree: Array

    def __post_init__(self) -> None:
        self.wrap = self.bedrock.seamless
        self.line = positions(self.cells, self.wrap)
        self.sinks = self.bedrock.sinks(self.cells)
        self.trunk = 0.004 * 80**self.erosion.valley_size
        seed = self.bedrock.helper(self.cells, 1).seed
        draws = np.arange(len(self.line) + 8 + STEPS[self.cells] + 2)
        self.luck = 1 - JITTER * Noise("white", seed, 1).grid(draws, draws)
        self.turn = 0

    def noise(self, salt: int, frequency: float, layers: int = 1, gain: float = 0.5) -> Array:
        helper = self.bedrock.helper(salt + self.cells, frequency, layers, gain)
        return helper.grid(self.line, self.line, signed=True)

    def rivers(self) -> Drainage:
        self.turn += 1
        return route(self.heights, self.sinks, self.luck[self.turn :, self.turn :], self.wrap)


def grid_for(resolution: float) -> int:
    """The erosion grid that serves a resolution, stretched by a quarter at most."""
    enough = (cells for cells in STEPS if cells >= max(0.8 * (resolution - 1), SCALE_GRID))
    return next(enough, max(STEPS))


def erode(bedrock: Bedrock, erosion: Erosion, finest: int) -> Steps[Eroded]:
    """Erode up to a grid of `finest` cells across."""
    plan = {cells: steps for cells, steps in STEPS.items() if cells <= finest}
    total, done = sum(cells**2 * steps for cells, steps in plan.items()) + 3 * finest**2, 0
    grid = _coarsest(bedrock, erosion)
    scale = None
    for cells, steps in plan.items():
        if cells > grid.cells:
            grid = _refined(grid)
            yield done / total
        steepness = _steepness(grid)
        for _ in range(steps):
            _cut(grid, steepness)
            _slide(grid, steepness)
            done += cells**2
            yield done / total
        if cells == SCALE_GRID < finest:
            scale = unit_scale(_settled(replace(grid))[0])
    heights, depth, flow = _settled(grid)
    yield (done + 2 * finest**2) / total
    low, factor = scale or unit_scale(heights)
    grid.heights = heights
    heights = _drained(grid)
    masks = {
        "flow": flow,
        "wear": _wear(grid, heights * np.float32(factor)) * (1 - depth),
        "sediment": np.clip(np.maximum(depth, grid.scree), 0, 1),
    }
    heights = (heights - np.float32(low)) * np.float32(factor)
    dx, dy = gradient(padded(heights, grid.wrap), 1 / finest)
    steep = smoothstep(1.5, 5, blur(np.sqrt(dx * dx + dy * dy), grid.wrap, finest // 256))
    bare = steep * (1 - masks["sediment"]) * smoothstep(0.5, 0.1, flow)
    return Eroded(heights, bare, masks)


def _coarsest(bedrock: Bedrock, erosion: Erosion) -> _Grid:
    cells = min(STEPS)
    line = positions(cells, bedrock.seamless)
    cap = bedrock.heights(line, line, 1 / cells)
    uplift = 0.3 + np.clip(blur(cap, bedrock.seamless, 2), 0, 1)
    return _Grid(bedrock, erosion, cells, cap, cap.copy(), uplift, np.zeros_like(cap))


def _refined(coarse: _Grid) -> _Grid:
    """Double the grid through a warp, which bends the coarse grid's straight valleys."""
    cells, wrap = 2 * coarse.cells, coarse.wrap
    line = positions(cells, wrap)
    cap = coarse.bedrock.heights(line, line, 1 / cells)
    heights, old_cap = (resample(field, line, line, wrap) for field in (coarse.heights, coarse.cap))
    uplift, scree = (resample(f, line, line, wrap, False) for f in (coarse.uplift, coarse.scree))
    grid = _Grid(coarse.bedrock, coarse.erosion, cells, cap, heights, uplift, scree)
    dx, dy = (3.8 * grid.noise(salt, cells / 17, 3, 0.65) for salt in (1, 2))
    carved = smoothstep(0, 1 / cells, old_cap - heights)
    # At the edge, a warp would push a river's mouth out of the grid and so dam it.
    inland = smoothstep(0, 12 / cells, 1.0 if wrap else np.minimum(line, 1 - line)).astype("f")
    reach = carved * inland * inland.reshape(-1, 1)
    bent = displaced(heights, dx * reach, dy * reach, wrap)
    grid.scree = 0.35 * displaced(scree, dx * reach, dy * reach, wrap)
    bent += _slope_scale(grid) * uplift * grid.noise(3, cells / 3.3) * (3 / cells)
    grid.heights = np.minimum(cap + carved * (bent - cap), cap)
    return grid


def _slope_scale(grid: _Grid) -> float:
    return float(0.9 * 12**grid.erosion.hardness)


def _steepness(grid: _Grid) -> Array:
    """The slope that the rock holds with no river on it. It varies, so ridges do."""
    variety = 1 + 0.5 * grid.noise(4, grid.cells / 7.3, 2, 1)
    steepness: Array = _slope_scale(grid) * grid.uplift * variety
    return steepness


def _cut(grid: _Grid, steepness: Array) -> None:
    """One step of the rivers."""
    rivers = grid.rivers()
    heights = grid.heights.ravel()
    levelling = 1 / (1 + rivers.area / np.float32(grid.trunk)) ** 2
    slope = steepness.ravel() * levelling * rivers.area ** np.float32(-CONCAVITY)
    pull = np.float32(0.4 * grid.cells) * np.sqrt(rivers.area)
    own = (heights * rivers.length + pull * slope * rivers.length / grid.cells) / (
        rivers.length + pull
    )
    share = pull / (rivers.length + pull)
    # Beyond the edge a river runs on downhill, and the larger it is, the deeper it leaves.
    mouths = rivers.outlets
    deepened = grid.cap.ravel()[mouths] * levelling[mouths] ** 2
    kept = grid.sinks.ravel()[mouths]
    own[mouths] = np.where(kept, heights[mouths], np.minimum(heights[mouths], deepened))
    share[mouths] = 0
    heights = rivers.follow(own, share)
    # A river jumps the dam that closes a hollow, so it has to be cut through separately.
    cells, pits = rivers.crossings()
    heights[cells] = np.minimum(heights[cells], heights[pits])
    grid.heights = np.minimum(heights.reshape(grid.cap.shape), grid.cap)


def _slide(grid: _Grid, steepness: Array) -> None:
    """Move stone off the faces that are too steep to hold it, and let soil creep."""
    heights, erosion = grid.heights, grid.erosion
    rest = steepness * np.float32(6 * 0.35**erosion.talus / grid.cells)
    bordered, change = padded(heights, grid.wrap), np.zeros_like(heights)
    for dy, dx in AROUND:
        step = shifted(bordered, dy, dx) - heights
        limit = rest * np.float32(np.hypot(dy, dx))
        change += step - np.minimum(np.maximum(step, -limit), limit)
    change *= np.float32(0.13 * min(4 * erosion.talus, 1))
    grid.scree += np.maximum(change, 0) / rest
    heights = heights + change
    if erosion.soil and grid.cells > min(STEPS):
        reach = 1.5 * (1 - erosion.soil) / max(float(heights.max()), 1e-6)
        cover = np.float32(erosion.soil) * np.clip(1 - np.float32(reach) * heights, 0, 1)
        heights += cover * (blur(heights, grid.wrap) - heights)
    grid.heights = heights


def _settled(grid: _Grid) -> tuple[Array, Array, Array]:
    """Bury the valley floors and cut their channels. Gives heights, sediment and flow."""
    erosion, wrap, shape = grid.erosion, grid.wrap, grid.cap.shape
    heights = grid.cap + np.float32(erosion.amount) * (grid.heights - grid.cap)
    grid.heights = heights
    rivers = grid.rivers()
    relief, area = np.float32(max(np.ptp(heights), 1e-6)), rivers.area
    load = np.float32(0.11 * erosion.sediment * erosion.amount) * relief
    fill = load * area / (area + np.float32(grid.trunk / 2))
    rise = 0.27 * relief / grid.cells * rivers.length / (1 + 300 * area) ** np.float32(0.6)
    top = rivers.flood(heights.ravel() + fill, rise).reshape(shape)

    # Side streams leave steps in the fill, so it is smoothed among the buried cells alone.
    buried = smoothstep(0.001, 0.006, (top - heights) / relief)
    reach = max(grid.cells // 100, 1)
    near = blur(buried, wrap, reach)
    smooth = blur(top * buried, wrap, reach) / np.maximum(near, 1e-6)
    floor = smoothstep(0.15, 0.5, near) * blur(buried, wrap)
    top += floor * (smooth - top)

    flow = _flow(grid, rivers.unbroken_area().reshape(shape), floor)
    top -= np.float32(0.012 * erosion.rivers * erosion.amount) * relief * smoothstep(0.45, 1, flow)
    return top, floor, flow


def _flow(grid: _Grid, area: Array, floor: Array) -> Array:
    """Catchments on a log scale, with rivers that widen downstream and meander on flat floors."""
    flow = np.clip(np.log(area * np.float32(1e5)) / np.float32(np.log(2e4)), 0, 1)
    width = np.float32(grid.cells / 170)
    for _ in range(int(np.ceil(width))):
        bordered = padded(flow, grid.wrap)
        for further, ways in ((1, AROUND[::2]), (2**0.5 - 1, AROUND[1::2])):
            bordered -= np.float32(0.55 * further) / width
            for way in ways:
                np.maximum(flow, shifted(bordered, *way), out=flow)
    swing = floor * np.float32(grid.cells / 75)
    across, along = (
        swing * grid.bedrock.helper(salt, 22, 2).grid(grid.line, grid.line, signed=True)
        for salt in (5, 6)
    )
    return displaced(flow, across, along, grid.wrap)


def _wear(grid: _Grid, heights: Array) -> Array:
    """How far water has cut each spot below the land around it, where it has cut at all."""
    around = blur(heights, grid.wrap, max(grid.cells // 128, 1))
    cut = smoothstep(0, 0.05, grid.cap - grid.heights)
    wear: Array = cut * (0.5 + 0.5 * np.tanh(70 * (around - heights) - 0.5))
    return wear


def _drained(grid: _Grid) -> Array:
    """Fill the last hollows to their brims."""
    flat = grid.heights.ravel()
    return grid.rivers().flood(flat, np.zeros_like(flat)).reshape(grid.cap.shape)
