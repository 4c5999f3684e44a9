"""The land just around an eye, with its true ground and shore and every single plant."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..raster import resample
from ..steps import Steps, part
from ..terrain.cover.forest import Habitat
from ..terrain.land import Land
from ..terrain.rings.layout import FINEST
from ..terrain.window import Window
from .scatter import KINDS, scatter
from .sight import Topography

Finer = Callable[[Window], Steps[Land]]
"""Builds any window on the land as a close-up shows it, before the artist's sculpting."""

SPACING = 1.4
"""Metres between the samples, at most."""

CROWNS = {"conifer": 0.27, "broadleaf": 0.46, "shrub": 0.8, "rock": 0.9}
"""How far each kind may reach from its middle, as a share of its height."""

DOME = 0.7
"""The share of its height that a crown has lost at its rim."""

BEACH = 6
"""Metres above the sea to which its beach reaches."""

BARREN_WET, BARREN_SLOPE = 0.25, 0.55
"""Ground with more of either mask shows shingle or rock."""


@dataclass(frozen=True, eq=False)
class WholeLand:
    """A terrain's whole land on a window, and the way to finer land if there is one."""

    habitat: Habitat
    land: Land
    window: Window
    finer: Finer | None = None


@dataclass(frozen=True, eq=False)
class Nearby:
    """Some land without its plants, and those plants."""

    ground: Topography
    barren: Array
    """1 on the ground's shingle and rock, where little grows."""
    plants: Array
    """A column for each: x, y, z, height and reach in metres, and its kind."""

    def wooded(self) -> Topography:
        """The ground, with a canopy of single trees."""
        ground, canopy = self.ground, np.zeros_like(self.ground.surface)
        x, y, _, height, reach, _ = self.plants[:, self.plants[5] < KINDS.index("shrub")]
        steps = np.arange(-(most := math.ceil(reach.max(initial=0) / ground.spacing)), most + 1)
        dx, dy = (offsets.ravel() * ground.spacing for offsets in np.meshgrid(steps, steps))
        tree, offset = np.nonzero(np.hypot(dx, dy) < reach[:, None])
        outwards = np.hypot(dx, dy)[offset] / reach[tree]
        index = ground.index(x[tree] + dx[offset], y[tree] + dy[offset])
        np.maximum.at(canopy.ravel(), index, height[tree] * (1 - DOME * outwards * outwards))
        return replace(ground, canopy=canopy)


def nearby(whole: WholeLand, place: Array, reach: float) -> Steps[Nearby]:
    """All that lies within `reach` metres of a place."""
    habitat = whole.habitat
    window = _around(whole, place, reach, SPACING if whole.finer else reach / 16)
    land = yield from _land(whole, window)
    ground, wet = Topography.of(habitat, land, window), land.masks.get("wet", 0)
    barren = (land.masks["slope"] > BARREN_SLOPE) | (wet > BARREN_WET)
    if habitat.sea_level:
        barren |= ground.surface < habitat.sea_level * habitat.height / habitat.metre + BEACH
    # The mesh's own masks decide where plants grow, and the finer land only where they stand.
    plants = [np.empty((6, 0))]
    for some in scatter(habitat, Land(land.heights, _masks(whole, window)), window):
        crown = np.array([CROWNS[kind] for kind in KINDS])[some.kind] * some.height
        lengths = np.stack([some.x, some.y, some.z, some.height, crown]) / habitat.metre
        dry = ~ground.flooded.take(ground.index(lengths[0], lengths[1]))
        plants.append(np.vstack([lengths, some.kind])[:, dry])
    ground = replace(ground, canopy=0 * ground.canopy)
    return Nearby(ground, barren.astype(np.float32), np.hstack(plants))


def underfoot(whole: WholeLand, place: Array) -> Steps[float]:
    """The height in metres of the ground at a place, on a close-up's finest ring."""
    spacing = whole.habitat.size / whole.habitat.metre / FINEST
    window = _around(whole, place, spacing, spacing)
    land = yield from _land(whole, window)
    return float(Topography.of(whole.habitat, land, window).level(place[:1], place[1:2])[0])


def _masks(whole: WholeLand, window: Window) -> dict[str, Array]:
    masks = whole.land.masks.items()
    return {name: resample(mask, *window.lines(), wrap=False, cubic=False) for name, mask in masks}


def _around(whole: WholeLand, place: Array, reach: float, spacing: float) -> Window:
    """A window whose samples are those of a close-up's ring."""
    window, side = whole.window, whole.habitat.size / whole.habitat.metre
    times = 2 ** max(math.ceil(math.log2(side / window.cells / spacing) - 1e-9), 0)
    counts, per_metre = [count * times for count in window.counts], window.cells * times / side
    columns, rows = (
        range(
            math.floor(count / 2 + (at - reach) * per_metre),
            math.ceil(count / 2 + (at + reach) * per_metre) + 1,
        )
        for at, count in zip(place.tolist(), counts, strict=False)
    )
    return Window(columns, rows, window.cells * times, window.aspect, counts=(counts[0], counts[1]))


def _land(whole: WholeLand, window: Window) -> Steps[Land]:
    """The mesh's own heights, plus the detail that finer land has. A close-up is made so too."""
    heights = resample(whole.land.heights, *window.lines(), wrap=False)
    if whole.finer is None:
        return Land(heights, _masks(whole, window))
    spans = zip(window.lines(), whole.window.counts, strict=True)
    us, vs = (line * count for line, count in spans)
    columns, rows = (range(math.floor(at[0]) - 1, math.ceil(at[-1]) + 2) for at in (us, vs))
    coarse = yield from part(whole.finer(replace(whole.window, columns=columns, rows=rows)), 0, 0.2)
    fine = yield from part(whole.finer(window), 0.2, 1)
    us, vs = ((at - span.start) / (len(span) - 1) for at, span in ((us, columns), (vs, rows)))
    detail = fine.heights - resample(coarse.heights, us, vs, wrap=False)
    return replace(fine, heights=heights + detail)
