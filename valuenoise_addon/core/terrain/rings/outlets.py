"""What becomes of the water at a terrain's rim: its valley and its surface go on outwards."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ..terrain import Terrain
from ..water.sheets import WaterKind, WaterMesh, water_fields
from .loops import Loops, closed_quads

# Distances from the rim and widths are in sides of the terrain.
VALLEY_WIDTH = 0.09  # To each side of the water, the land is pressed down this far.
VALLEY_END, INLET_END = 0.8, 3.0  # Here nothing is left of a river's valley, and of the sea's.
VALLEY_FLATNESS = 0.93  # Less leaves more hills on a valley's floor.
INLET_FLATNESS = 0.82  # Less leaves more islands in an inlet, and more makes its shores straight.
BANK_WIDTH = 0.012  # To each side of a lake or a river, the rim's own profile is kept this far.
SILTING = (0.16, 0.32)  # Between these distances, beds rise until lakes and rivers end.
SHALLOWS = 0.003  # In shares of Height. More ends the shallows sooner, and so rounds a lake's end.
RIVER_FLOW = 0.6  # A low stream with more of the flow mask keeps its valley, though it is dry.
OPEN_SEA = (0.6, 0.9)  # Sea is open where so much of the rim nearby is under it.
NEARBY = 0.05  # As a share of the whole rim.


@dataclass(frozen=True, eq=False)
class Outlets:
    """For each spoke: the ground at its foot, any lake's or river's level there, and the sea's."""

    loops: Loops
    ground: Array
    inland: Array
    sea: float
    streams: Array
    """True where water leaves above the sea, even if only the flow mask tells of it."""

    @classmethod
    def find(cls, loops: Loops, heights: Array, water: Array, flow: Array, sea: float) -> Self:
        """From the heights, the water's levels and the flow at the rim's vertices."""
        ground, inland = loops.at_feet(heights), np.full(len(loops.feet), np.nan, np.float32)
        wet = np.flatnonzero(water > np.maximum(heights, sea + 1e-5 * loops.side))
        nearest = np.rint(np.interp(wet, loops.feet, np.arange(len(ground)))).astype(np.intp)
        np.fmin.at(inland, nearest, water[wet])
        np.minimum.at(ground, nearest, heights[wet])  # a narrow bed may lie between two spokes
        for _ in range(2):  # the surface reaches under its banks
            beside = np.fmin(np.roll(inland, 1), np.roll(inland, -1))
            inland = np.where(np.isnan(inland), beside, inland)
        flowing = (loops.at_feet(flow) > RIVER_FLOW) & (ground < np.median(ground))
        return cls(loops, ground, inland, sea, np.isfinite(inland) | flowing & (ground >= sea))

    def opened(self, heights: Array, sea_floor: float) -> Array:
        """Land with a valley along each spoke by which water leaves, and room for the sea."""
        distance = self.loops.distance
        spread = VALLEY_WIDTH / 3 / (self.loops.spacing * len(self.ground))
        # Blurred, or two streams side by side would have a fin between them.
        near = _blurred(self._beside(self.streams, VALLEY_WIDTH), spread / 2)
        near = VALLEY_FLATNESS * smoothstep(0, 0.85, near)
        weight = np.maximum(_blurred(self.streams, spread), 0) + 1e-6
        floor = (_blurred(self.streams * self.ground, spread) + 1e-6 * self.ground) / weight
        heights = heights + near * smoothstep(VALLEY_END, SILTING[1], distance) * (floor - heights)
        drowned = self.ground < self.sea
        inlets = (
            INLET_FLATNESS
            * self._beside(drowned, VALLEY_WIDTH)
            * smoothstep(INLET_END, 0, distance)
        )
        sunk = np.maximum(inlets, smoothstep(*OPEN_SEA, _blurred(drowned, NEARBY)))
        opened: Array = heights + sunk * (np.float32(sea_floor) - heights)
        return opened

    def held(self) -> Array:
        """How far each vertex keeps to its spoke's foot, so that banks hold their water."""
        banks = self._beside(np.isfinite(self.inland), BANK_WIDTH)
        weight: Array = banks * smoothstep(1.4 * SILTING[1], SILTING[1], self.loops.distance)
        return weight

    def _beside(self, chosen: Array, width: float) -> Array:
        """1 on the chosen spokes, easing to 0 within a width."""
        gap = np.where(chosen, np.float32(0), np.float32(width))
        for _ in range(int(width / self.loops.spacing)):
            gap = np.minimum(
                gap, np.minimum(np.roll(gap, 1), np.roll(gap, -1)) + self.loops.spacing
            )
        return np.asarray(smoothstep(width, 0, gap))

    def profile(self, relief: float) -> Array:
        """The rim's heights, drawn outwards along the spokes."""
        dry = np.fmax(self.ground, self.inland + np.float32(SHALLOWS * relief / 4))
        lift = (dry - self.ground + SHALLOWS * relief) * smoothstep(*SILTING, self.loops.distance)
        raised: Array = np.minimum(self.ground + lift, dry)
        return raised

    def inland_levels(self) -> Array:
        """The surface of the lakes and rivers over each vertex, or NaN."""
        return np.where(self.loops.distance < SILTING[1], self.inland, np.float32(np.nan))


def _blurred(values: Array, spread: float) -> Array:
    """A Gaussian blur around the rim, whose deviation is a share of it."""
    kernel = portable.exp(-2 * (np.pi * spread * np.arange(len(values) // 2 + 1)) ** 2)
    return portable.irfft(portable.rfft(values) * kernel, len(values))


def sheet(terrain: Terrain, ground: Array, levels: Array, body: WaterKind) -> WaterMesh:
    """Water at some levels over loops of ground, shaped (3, loops, spokes), and into its shores."""
    depth = levels - ground[2]
    corners = closed_quads(np.arange(depth.size).reshape(depth.shape)).reshape(-1, 4)
    wet = depth > 0
    for axis in (0, 1):
        wet = wet | np.roll(wet, 1, axis) | np.roll(wet, -1, axis)
    shown = np.isfinite(depth).take(corners.T).all(axis=0) & wet.take(corners.T).any(axis=0)
    faces, used = corners[shown], np.zeros(depth.size, bool)
    used[faces] = True
    points = np.column_stack([each.ravel()[used] for each in (ground[0], ground[1], levels)])
    fields = water_fields(terrain, points, depth.ravel()[used], body)
    return WaterMesh(points, (np.cumsum(used) - 1)[faces], fields)
