"""The stage that lays pads, roads and trails on the finished land, at any resolution."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Array, smoothstep
from ...steps import Steps
from ..land import MASK
from ..sources.source import Source
from ..stage import Fields, WindowStage, World
from ..window import Window
from .paths import PlacedGuide, near, nearest

VERGE = 0.6  # The width over which an eroded flat meets the fine detail around it, in its radii.
PAVED = 0.85  # Ground that it levels by more than this share starts to be paved.

SHOULDER = 0.15  # The width over which a banked flat's edge is rounded, in its radii.
TOE = 0.6  # Land that is within this share of a bank's height is left as it is.
STEEPENING = (10, 30)  # A bank steepens over so many radii plus metres, so it ends on any slope.
GENTLEST = 0.01  # A gentler bank counts as this.
BANK_VARIETY = 0.25  # How much a bank's slope varies, so that it is no perfect cone.

WORN, DEEPEST_WORN = 0.1, 0.09  # A trail's depth in its radii, and at most in metres.
FRINGE = 0.5  # How far its edge fades to each side, in radii.
RAGGED, RAGGED_LENGTH = 0.45, 5  # How far its edges wander, and over what length, in radii.

Laid = tuple[Array, Array]
"""The heights after one guide, and what it has paved."""


@dataclass(frozen=True)
class Pave(WindowStage):
    """Makes flats exact and wears trails in, each in turn, and gives the mask "paved".

    `steepness` is Height over Size, and `metre` is in the world's side. No flat is made narrower
    than `least_radius`.
    """

    source: Source
    guides: tuple[PlacedGuide, ...]
    steepness: float
    metre: float
    least_radius: float = 0
    reads, may_read_world, gives = ("heights",), ("buried",), ("heights", MASK + "paved")

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        heights, paved = fields["heights"], np.zeros(window.shape, "f")
        copies = (-1, 0, 1) if world.grid.wrap else (0,)
        for index, guide in enumerate(self.guides):
            yield index / len(self.guides)
            lay = self._trail if guide.kind == "trail" else self._banked if guide.bank else _eroded
            for shift in ((x, y, 0) for x in copies for y in copies):
                points = tuple(map(tuple, np.add(guide.points, shift).tolist()))
                line = replace(guide, points=points, radius=max(guide.radius, self.least_radius))
                heights, covered = lay(line, heights, world, window)
                paved = np.maximum(paved, covered)
        return {"heights": heights, MASK + "paved": paved}

    def _banked(self, line: PlacedGuide, heights: Array, world: World, window: Window) -> Laid:
        """Cut and fill only the ground that lies outside the banks' slope."""
        radius, slope = line.radius, max(line.bank, GENTLEST) / self.steepness
        run = STEEPENING[0] * radius + STEEPENING[1] * self.metre
        levels = np.array(line.points)[:, 2]
        rise = float(max(heights.max() - levels.min(), levels.max() - heights.min()))
        widest = rise / (TOE * slope * (1 - BANK_VARIETY))
        reach = radius + run * (math.sqrt(0.25 + widest / run) - 0.5)
        slopes = slope * (1 + BANK_VARIETY * self._noise(33, run / 4, 5, world, window))
        fill, cut = np.zeros((2, *heights.shape), "f")
        for piece in near([line.reaching(reach)], *window.places()):
            beyond = np.maximum(piece.distance - radius, 0)
            bank = slopes[piece.box] * beyond * (1 + beyond / run)
            above = heights[piece.box] - piece.z
            excess = np.maximum(abs(above) - TOE * bank, 0)
            change = -np.sign(above) * excess * excess / (excess + (1 - TOE) * bank + 1e-20)
            np.maximum(fill[piece.box], change, out=fill[piece.box])
            np.minimum(cut[piece.box], change, out=cut[piece.box])
        distance, z = nearest(line.reaching(2 * radius + 1 / window.cells), *window.places())
        level = smoothstep((1 + SHOULDER) * radius, radius, distance)
        edge = max(SHOULDER * radius, 1 / window.cells)
        paved = _coverage(distance - edge / 2, radius, edge)
        return _levelled(heights + fill + cut, z, level), paved

    def _trail(self, line: PlacedGuide, heights: Array, world: World, window: Window) -> Laid:
        """A shallow groove with soft, uneven edges."""
        radius = line.radius
        edge = max(2 * FRINGE * radius, 1 / window.cells)
        distance, _ = nearest(line.reaching(2 * radius + edge), *window.places())
        if distance.min() < 2 * radius + edge:
            distance += RAGGED * radius * self._noise(34, RAGGED_LENGTH * radius, 3, world, window)
        worn = _coverage(distance, radius, edge)
        depth = min(WORN * radius, DEEPEST_WORN * self.metre) / max(self.steepness, 1e-3)
        return heights - depth * worn * worn, worn

    def _noise(self, salt: int, length: float, layers: int, world: World, window: Window) -> Array:
        noise = self.source.helper(salt, min(max(1 / length, 1), 1e6), layers, 0.6)
        return noise.grid(*window.places(world.grid.wrap), signed=True, footprint=1 / window.cells)


def _eroded(line: PlacedGuide, heights: Array, world: World, window: Window) -> Laid:
    """Level a flat whose banks the world already has, except where a later guide has buried it."""
    reach = line.radius + max(VERGE * line.radius, 1 / world.grid.cells)
    distance, z = nearest(line.reaching(reach), *window.places())
    if distance.min() >= reach:
        return heights, np.zeros(1, "f")
    level = (1 - world.sample("buried", window)) * smoothstep(reach, line.radius, distance)
    return _levelled(heights, z, level), smoothstep(PAVED, 1, level)


def _levelled(heights: Array, z: Array, share: Array) -> Array:
    return np.where(share == 1, z, heights + share * (z - heights))


def _coverage(distance: Array, radius: float, blur: float) -> Array:
    """A strip with edges `blur` wide. A narrower one fades out, or it would clear a wide swath."""
    strip: Array = np.clip((radius - distance) / blur + 0.5, 0, 1)
    strip *= math.pow(smoothstep(0, 1, 2 * radius / blur), 3)
    return strip
