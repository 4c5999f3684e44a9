"""The stages that cut the shore into any window's land, and lay its sand."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Array, smoothstep
from ...steps import Steps
from ..coarse import noise_grid
from ..cover.sand import SAND
from ..sources.source import Source
from ..stage import Fields, WindowStage, World
from ..window import Window
from . import profiles
from .settings import Seaside
from .shoreline import REACH, SHORELINE

COVES, BUTTRESSES = 42, 11  # The metres by which wide and narrow bends move the foot of a cliff.
WORN = (5, 210)  # Between these metres from that foot, the land regains its own height.
CLIFF_HEIGHT = 1.1  # At most, as a share of the height of the land behind.
CLIFF_TOP = 420  # The land is raised to meet the cliffs from this far inland.
STACKS = (-70, 70)  # The middle of the belt in which stacks stand, and half its width.
STACK_RARITY, STACK_GIRTH = 0.6, 90  # A stack stands where a noise passes the first.
LAGOON_WIDTH = (110, 230)  # Off rock, and how much wider it is off sand.
BAR_HEIGHT = 0.35  # Rivers have no bars above this share of Height.


@dataclass(frozen=True)
class _Grain:
    """A wavelength in metres, with the layers and the gain of the noise that starts from it."""

    salt: int
    wavelength: float
    layers: int = 1
    gain: float = 0.5


_BROAD, _JOINTS, _SLABS = _Grain(82, 170, 2), _Grain(83, 37, 6, 0.52), _Grain(84, 17, 5, 0.6)
_STACKS, _CORAL, _BARS = _Grain(85, 52), _Grain(86, 55, 5, 0.65), _Grain(87, 90, 2)

Noises = Callable[[_Grain], Array]


def _noises(source: Source, side: float, window: Window, wrap: bool, chosen: Array) -> Noises:
    """Gives any grain's signed noise, on some of a window's samples."""

    def noise(grain: _Grain) -> Array:
        helper = source.helper(grain.salt, side / grain.wavelength, grain.layers, grain.gain)
        values = noise_grid(helper, *window.places(wrap), signed=True, footprint=1 / window.cells)
        return np.asarray(values[chosen])

    return noise


@dataclass(frozen=True)
class CutCoast(WindowStage):
    """Gives the shore its profiles. Far inland nothing changes, and the open sea gets deep."""

    source: Source
    seaside: Seaside
    reads, reads_world, gives = ("heights",), SHORELINE, ("heights", SAND)
    may_read = (SAND,)
    effort = 0.3

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        sea, relief = np.float32(self.seaside.sea_level), np.float32(max(self.seaside.relief, 1e-9))
        inland, sand = world.sample("inland", window, True), np.zeros(window.shape, np.float32)
        seabed = np.where(inland < 0, sea + profiles.seabed(inland) / relief, np.float32(np.inf))
        heights = np.minimum(fields["heights"], seabed)
        if (near := np.abs(inland) < REACH).any():
            sandy, behind = (world.sample(name, window, True)[near] for name in SHORELINE[1:])
            noise = _noises(self.source, self.seaside.side, window, world.grid.wrap, near)
            before = (fields["heights"][near] - sea) * relief
            after, sand[near] = self._shore(before, inland[near], sandy.clip(0, 1), behind, noise)
            share = smoothstep(REACH, 0.75 * REACH, np.abs(inland[near]))
            heights[near] += share * (sea + after / relief - heights[near])
        sand = np.maximum(sand, fields.get(SAND, 0))
        return {"heights": np.maximum(heights, np.minimum(fields["heights"], 0)), SAND: sand}

    def _shore(
        self, before: Array, inland: Array, sandy: Array, behind: Array, noise: Noises
    ) -> tuple[Array, Array]:
        """The heights in metres above the sea, and the sand."""
        coast, rocky = self.seaside.coast, 1 - sandy
        broad, joints, slabs = noise(_BROAD), noise(_JOINTS), noise(_SLABS)
        foot = inland - profiles.BEACH_WIDTH * sandy + rocky * COVES * broad
        top = np.maximum(before, profiles.BERM * smoothstep(-30, 30, inland))
        if coast.sea_cliffs:
            astray = np.square((inland - STACKS[0]) / STACKS[1])
            luck = noise(_STACKS) - STACK_RARITY - 0.3 * astray - sandy
            foot = np.maximum(foot, STACK_GIRTH * (luck - 0.4 * (1 - coast.sea_cliffs)))
            rise = smoothstep(CLIFF_TOP, 0, inland)
            rise *= 1 + smoothstep(10, -40, inland) * (0.45 * joints - 0.2)  # stacks are jagged
            top = top + CLIFF_HEIGHT * coast.sea_cliffs * behind * rise
        foot = foot + BUTTRESSES * (joints - 0.4 * np.abs(slabs))
        wall = profiles.wall(foot, sandy, 14 * broad + 5 * joints, coast.sea_cliffs)
        land = profiles.lower(top, wall)
        land += smoothstep(*WORN, foot) * (top - land)
        rock = np.maximum(land, profiles.shelf(foot, broad, slabs, coast.sea_cliffs) - 7 * sandy)

        seabed = np.minimum(before, profiles.seabed(inland))
        beach = profiles.beach(inland)
        loose = beach + np.maximum(rocky, smoothstep(-150, -500, inland)) * (
            np.minimum(seabed, beach) - 2 - beach
        )
        sand = np.maximum(smoothstep(0.3, 0.6, sandy), smoothstep(-50, -110, inland))
        if coast.reef:
            crest = (LAGOON_WIDTH[0] + LAGOON_WIDTH[1] * sandy) * (1 + 0.25 * broad) * coast.reef
            lagoon, coral = profiles.reef(inland, crest, noise(_CORAL))
            loose, sand = np.maximum(loose, lagoon), sand * (1 - coral)
        back = profiles.BEACH_WIDTH * (1 + 0.2 * broad + 0.25 * joints)
        sand = sand * smoothstep(30, -10, inland - back) * smoothstep(1.2, 0, rock - loose)
        return np.maximum(rock, loose), sand * smoothstep(-0.7 * REACH, -0.5 * REACH, inland)


@dataclass(frozen=True)
class LayBars(WindowStage):
    """Lays sand on a share of the beds and banks of lowland rivers and lakes."""

    source: Source
    seaside: Seaside
    reads, gives = ("heights", "inland wet", SAND), (SAND,)
    effort = 0.03

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        wet, sand = fields["inland wet"], np.zeros(window.shape, np.float32)
        if (banks := wet > 0).any():
            luck = _noises(self.source, self.seaside.side, window, world.grid.wrap, banks)(_BARS)
            above = fields["heights"][banks] - np.float32(self.seaside.sea_level)
            lowland = smoothstep(BAR_HEIGHT, BAR_HEIGHT / 2, above)
            chosen = smoothstep(-0.1, 0.1, luck + 1.6 * (self.seaside.coast.beaches - 0.5))
            sand[banks] = smoothstep(0.05, 0.3, wet[banks]) * chosen * lowland
        return {SAND: np.maximum(sand, fields[SAND])}
