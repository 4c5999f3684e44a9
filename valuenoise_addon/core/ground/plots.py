"""What the land is like at the places where cover may lie, as its material shows it there."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from ..arrays import Array, smoothstep
from ..scenery.ground import Ground
from ..scenery.sight import bilinear
from ..terrain import Surface, Terrain
from ..terrain.cover.crops import HEADLAND, TILLED, farmed, is_crop
from ..terrain.cover.farms import Farms
from ..terrain.cover.inputs import MASKS, Style, SurfacePoint, SwatchValues
from ..terrain.cover.layers import cover
from ..terrain.cover.surface import ArrayBrush, repeats, style_of
from ..terrain.cover.swatches import PATCH_REPEATS, PATCHES, SIDE, WANDER, patches, seed_shift
from ..terrain.stages import habitat_of
from ..terrain.water.shores import WET_HEIGHT

EDGE = 0.03
"""Half the width, in scores, of the edge over which cover gives way to another layer's."""

DRIFT_REPEATS = (19, 53)
"""How often the patches swatch repeats in its widest reading, to give drifts of 2 to 50 m."""


@dataclass(frozen=True, eq=False)
class Plots:
    """Each array has one value for every place."""

    point: SurfacePoint
    swatches: SwatchValues
    layers: Mapping[str, Array]
    """The opacities of the material's layers, in summer."""
    snows: tuple[Array, Array]
    """The opacity of snow after a full fall, and when old snow lies."""
    depth: Array
    """Metres under the nearest water, and negative above it. It levels off a few metres away."""
    above_sea: Array
    """In metres, and very great where there is no sea."""
    altitude: Array
    """0 by the sea, and 1 at the tree line."""
    drifts: Array
    """Six unrelated noises, each with a spread of about 1. The later ones are finer."""
    crop: Array | None = None
    """On farmland, the value of the `Parcel` whose crop stands here, or -1 where none does."""

    @cached_property
    def salt(self) -> Array:
        """1 beside the sea."""
        salt: Array = smoothstep(6, 3, self.above_sea)
        return salt

    @cached_property
    def free(self) -> Array:
        """1 where there is no snow, sand or road."""
        uncovered = (1 - self.layers["snow"]) * (1 - self.layers["sand"])
        free: Array = uncovered * smoothstep(0.35, 0.05, self.point.paved)
        return free

    @cached_property
    def sand(self) -> Array:
        """1 on sand that is not under water."""
        sand: Array = self.layers["sand"] * (1 - self.layers["snow"]) * (self.depth < 0)
        return sand

    @cached_property
    def soil(self) -> Array:
        """1 where plants can take root on dry land."""
        soil: Array = self.free * smoothstep(0, -0.08, self.depth)
        for name in ("scree", "rock", "gravel", "river"):
            soil = soil * (1 - self.layers[name])
        return soil

    @cached_property
    def wood(self) -> Array:
        """1 on the floor of a forest."""
        wood: Array = self.soil * self.layers["forest"]
        return wood

    @cached_property
    def field(self) -> Array:
        """1 on open soil."""
        field: Array = (self.soil - self.wood) * (1 - self.sown(*TILLED))
        return field

    def sown(self, *crops: str) -> Array | float:
        """1 in the fields that have one of these crops."""
        return 0 if self.crop is None else is_crop(self.crop, *crops)

    def drift(self, number: int, share: Array | float) -> Array:
        """1 in patches that cover about a share of the ground. Each number has its own."""
        first, second = self.drifts[number % 3], self.drifts[3 + number // 3 % 3]
        noise = (first if number % 2 else -first) * 0.8 + second * 0.6
        threshold = np.interp(share, (0.02, 0.16, 0.84, 0.98), (2, 1, -1, -2))
        inside: Array = smoothstep(threshold - 0.45, threshold + 0.45, noise)
        return inside


def survey(terrain: Terrain, ground: Ground, x: Array, y: Array) -> Plots:
    """The plots at these places."""
    habitat, read = habitat_of(terrain), ground.at(x, y).read
    z, slope, step = read("heights"), read("slope"), habitat.metre
    southward = (z - ground.read("heights", x, y + step)) / step
    point = SurfacePoint(
        z / max(terrain.height, 1e-30),
        slope,
        north=southward * np.sqrt(np.maximum(1 - slope * slope, 0)),
        convex=np.where(read("curvature") > 0, read("curvature") - 0.5, 0),
        **{name: read(name) for name in MASKS},
    )
    shift, rate = seed_shift(terrain.noise.seed), repeats(terrain) / terrain.size
    u, v = x * rate + shift[0], y * rate + shift[1]
    smooth, broad, ragged = _summed_patches(u, v)
    swatches = SwatchValues(smooth, broad, ragged, EDGE)
    style = placing_style(terrain)
    layers, winter, spring = (
        cover(ArrayBrush(), point, swatches, each)
        for each in (style, replace(style, snowfall=1), replace(style, old_snow=1))
    )

    relief = terrain.height / habitat.metre
    above_sea = point.height - terrain.sea_level
    climb = max(habitat.tree_line - terrain.sea_level, 1e-6)
    drifts = np.concatenate([_patches(v * times, u * times) for times in DRIFT_REPEATS])
    return Plots(
        point,
        swatches,
        layers,
        snows=(winter["snow"], spring["snow"]),
        depth=(point.wet - 0.5) * 2 * max(WET_HEIGHT * relief, 0.2),
        above_sea=above_sea * relief + (0 if terrain.sea_level else 1e6),
        altitude=above_sea / climb,
        drifts=drifts / np.tile(_swatch()[1], len(DRIFT_REPEATS))[:, None],
        crop=_crop(habitat.farms, point, x, y),
    )


def _crop(farms: Farms | None, point: SurfacePoint, x: Array, y: Array) -> Array | None:
    if not farms:
        return None
    parcel, arable = farms.parcel(x, y), farmed(ArrayBrush(), point.slope, point.wet)
    return np.where((parcel.inside > HEADLAND[1]) & (arable > 0.5), parcel.crop, -1)


def placing_style(terrain: Terrain) -> Style:
    """The terrain's style, less its season and what only shades it. Those need no new cover."""
    usual = {name: getattr(Surface(), name) for name in ("season", "detail", "roughness")}
    return style_of(terrain.replace(**usual))


@cache
def _swatch() -> tuple[Array, Array]:
    """The patches about 0, with their first row and column repeated; and the spread of each."""
    planes = np.pad(np.moveaxis(patches(), -1, 0) - 0.5, ((0, 0), (0, 1), (0, 1)), "wrap")
    return planes, planes.std(axis=(1, 2), dtype=float).round(3)


def _patches(u: Array, v: Array) -> Array:
    """The three patches at places that are measured in widths of the swatch."""
    columns, rows = (u * SIDE - 0.5) % SIDE, (v * SIDE - 0.5) % SIDE
    return np.stack([bilinear(plane, columns, rows) for plane in _swatch()[0]])


def _summed_patches(u: Array, v: Array) -> Array:
    """The smooth, the broad and the ragged noise, as the land's material reads them from above."""
    wide, fine = np.transpose([patch.weights for patch in PATCHES])[..., None]
    widest, times = _patches(u, v), PATCH_REPEATS[1]
    push = widest[0] * WANDER
    summed: Array = widest * wide + _patches((u + push) * times, (v - push) * times) * fine
    return summed
