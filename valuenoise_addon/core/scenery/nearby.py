"""The land just around an eye, with its true ground and shore and every single plant."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..arrays import Array
from ..raster import resample
from ..steps import Steps, part
from ..terrain.cover.forest import Habitat
from ..terrain.land import Land
from ..terrain.rings.layout import FINEST
from ..terrain.rings.patch import POSITION
from ..terrain.window import Window, sides
from .ground import HEIGHTS, Ground
from .infill import GROVES, STONES, UNDERGROWTH
from .scatter import BOULDERS, HEDGES, SPOT_MASKS, TREES, occupied, places
from .sight import Topography, bilinear
from .silhouettes import Silhouettes
from .sprouting import shown_layers, sprouts

Finer = Callable[[Window], Steps[Land]]
"""Builds any window on the land as a close-up shows it, before the artist's sculpting."""

SPACING = 2.3
"""Metres between the samples, at most."""

SMALL_WITHIN = 80
"""Metres within which shrubs, stones and saplings are looked for."""

_LOW = (BOULDERS, STONES, UNDERGROWTH)
_TALL = (TREES, GROVES, HEDGES)

BEACH = 6
"""Metres above the sea to which its beach reaches."""

BARREN_WET, BARREN_SLOPE = 0.25, 0.55
"""Ground with more of either mask shows shingle or rock."""


@dataclass(frozen=True, eq=False)
class Plantation:
    """What a terrain's forest grows from."""

    ground: Ground
    """The terrain's mesh at its own resolution, with the artist's sculpting and paint."""
    biome: str = "mountain"
    is_cleared: Callable[[Array, Array], Array] | None = None
    """Whether Keep Clear's objects keep plants from some places."""

    @classmethod
    def of(cls, habitat: Habitat, land: Land, window: Window) -> Self:
        """That of a whole land on which the artist has not worked."""
        width, depth = (side * habitat.size for side in sides(window.aspect))
        rows, columns = land.heights.shape
        x, y = np.meshgrid(*(np.linspace(-0.5, 0.5, n, dtype=np.float32) for n in (columns, rows)))
        fields: dict[str, Array] = {name: mask.ravel() for name, mask in land.masks.items()}
        fields[POSITION] = np.stack([x * width, y * depth, land.heights]).reshape(3, -1)
        return cls(Ground((columns, rows), (width, depth), fields))

    def field(self, name: str) -> Array:
        """The heights or a mask, indexed [y, x]."""
        values, shape = self.ground.values(name), self.ground.samples[::-1]
        return np.zeros(shape, np.float32) if values is None else values.reshape(shape)


@dataclass(frozen=True, eq=False)
class WholeLand:
    """A terrain's whole land, and the way to finer land if there is one."""

    habitat: Habitat
    plantation: Plantation
    window: Window
    """That of the plantation's ground."""
    finer: Finer | None = None

    def is_cleared(self, x: Array, y: Array) -> Array:
        """Whether Keep Clear's objects keep plants from some places, which are in metres."""
        test, metre = self.plantation.is_cleared, self.habitat.metre
        return test(x * metre, y * metre) if test else np.zeros(len(x), bool)


@dataclass(frozen=True, eq=False)
class Nearby:
    """Some land without its plants, and those plants."""

    ground: Topography
    barren: Array
    """1 on the ground's shingle and rock, where little grows."""
    plants: Silhouettes


def nearby(whole: WholeLand, place: Array, reach: float, low: bool = True) -> Steps[Nearby]:
    """All that lies within `reach` metres of a place. Without `low`, it has no stone or sapling."""
    habitat = whole.habitat
    window = _around(whole, place, reach, SPACING if whole.finer else reach / 16)
    land = yield from _land(whole, window)
    ground, wet = Topography.of(habitat, land, window), land.masks.get("wet", 0)
    barren = (land.masks["slope"] > BARREN_SLOPE) | (wet > BARREN_WET)
    if ground.shore is not None:  # sand is a fine foreground, and the rock around it is not
        beach = ground.surface < habitat.sea_level * habitat.height / habitat.metre + BEACH
        barren = (barren | beach) & (land.masks["sand"] < 0.5)
    elif habitat.sea_level:
        barren |= ground.surface < habitat.sea_level * habitat.height / habitat.metre + BEACH
    ground = replace(ground, canopy=0 * ground.canopy)
    return Nearby(
        ground, barren.astype(np.float32), _plants(whole, land, ground, place, reach, low)
    )


def _plants(
    whole: WholeLand, land: Land, ground: Topography, place: Array, reach: float, low: bool
) -> Silhouettes:
    """Those that the forest would show on some finer land, about a place."""
    habitat, plantation, found = whole.habitat, whole.plantation, []
    fields = {"wet": 0 * land.heights, "paved": 0 * land.heights, **land.masks}
    fields[HEIGHTS] = land.heights

    def fine(x: Array, y: Array) -> Callable[[str], Array]:
        cells = ground.cells(x / habitat.metre, y / habitat.metre)
        return lambda name: bilinear(fields[name], *cells)

    for layer in shown_layers(habitat):
        if layer in _LOW and not low:
            continue
        far = reach if layer in _TALL else min(reach, SMALL_WITHIN)
        spans = ((at + np.array([-far, far])) // layer.spacing for at in place[:2])
        columns, rows = (each.ravel() for each in np.meshgrid(*(np.arange(*s) for s in spans)))
        kept = occupied(layer, habitat, columns, rows)
        columns, rows = columns[kept], rows[kept]
        under = plantation.ground.at(*places(layer, habitat, columns, rows))
        on = np.flatnonzero(under.holds)
        some = sprouts(layer, habitat, plantation.biome, under.at(on), fine, columns[on], rows[on])
        lengths = (values / habitat.metre for values in (*some.position.T, some.height))
        found.append((*lengths, some.kind, some.species, some.form))
    plants = Silhouettes(*map(np.concatenate, zip(*found, strict=True)))
    return plants.only(~whole.is_cleared(plants.x, plants.y))


def underfoot(whole: WholeLand, place: Array) -> Steps[float]:
    """The height in metres of the ground at a place, on a close-up's finest ring."""
    spacing = whole.habitat.size / whole.habitat.metre / FINEST
    window = _around(whole, place, spacing, spacing)
    land = yield from _land(whole, window)
    return float(Topography.of(whole.habitat, land, window).level(place[:1], place[1:2])[0])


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
    own = whole.plantation.field
    heights = resample(own(HEIGHTS), *window.lines(), wrap=False)
    if whole.finer is None:
        masks = {n: resample(own(n), *window.lines(), wrap=False, cubic=False) for n in SPOT_MASKS}
        return Land(heights, masks)
    spans = zip(window.lines(), whole.window.counts, strict=True)
    us, vs = (line * count for line, count in spans)
    columns, rows = (range(math.floor(at[0]) - 1, math.ceil(at[-1]) + 2) for at in (us, vs))
    coarse = yield from part(whole.finer(replace(whole.window, columns=columns, rows=rows)), 0, 0.2)
    fine = yield from part(whole.finer(window), 0.2, 1)
    us, vs = ((at - span.start) / (len(span) - 1) for at, span in ((us, columns), (vs, rows)))
    detail = fine.heights - resample(coarse.heights, us, vs, wrap=False)
    return replace(fine, heights=heights + detail)
