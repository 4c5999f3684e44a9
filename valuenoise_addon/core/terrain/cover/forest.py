"""Where trees, shrubs and boulders belong.

Its numbers are thresholds on the masks and weights, and every stored plant's place depends on them.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ... import portable
from ...arrays import Array, Field, smoothstep
from ...materials.canvas import nth_noise
from ...noise import Noise
from ...steps import Steps
from ..coarse import noise_grid
from ..land import MASK, as_masks, masks_of
from ..metres import metres_per_unit
from ..stage import Fields, WindowStage, World
from ..window import Window, sides
from .biomes import Forest, biome_of
from .crops import ARABLE
from .farms import Farms
from .inputs import DEPOSITS
from .settings import Surface
from .swatches import repeats_in

PATCHES = (3, 4, 0.62)
"""The noise that separates woods from clearings: its frequency per kilometre, layers and gain."""

HIGHEST_SNOW = 1.2
"""Where a snowless land is taken to have its snow line, in shares of Height."""

STEEPEST = (0.8, 0.68)
"""The sines of the slopes on which no tree holds, and on which all do."""

HEDGED = 1 / 0.3
"""Hedges are whole at farmland's own share of shrubs, and have gaps at less."""

BARE_MASKS = ("sand", *DEPOSITS)
BARE_COVERS = (*BARE_MASKS, "painted_sand", "painted_rock", "painted_snow")

DEEP_SAND = 0.86
"""Plants still root in less sand than this, so palms stand on the top of a beach."""


@dataclass(frozen=True)
class Habitat:
    """All that a terrain's settings say about its plants. Levels are in shares of Height."""

    seed: Field
    size: Field
    height: Field
    metre: Field
    """In scene units."""
    seamless: Field
    sea_level: Field
    tree_line: Field
    woodland: Field
    closure: Field
    broadleaf: Field
    tree_height: Field
    shrubs: Field
    boulders: Field
    farmed: bool = False

    @classmethod
    def of(cls, forest: Forest, surface: Surface, sea_level: float, **measures: float) -> Self:
        """From the settings, and the terrain's `seed`, `size`, `height` and `seamless`."""
        biome = biome_of(forest, surface)
        climb = max(min(surface.snow_line, HIGHEST_SNOW) - sea_level, 0)
        return cls(
            **measures,
            metre=1 / metres_per_unit(measures["size"]),
            sea_level=sea_level,
            tree_line=sea_level + climb * biome.tree_line * forest.tree_line,
            woodland=biome.woodland * forest.trees,
            closure=biome.closure,
            broadleaf=biome.broadleaf,
            tree_height=biome.tree_height,
            shrubs=biome.shrubs * forest.shrubs,
            boulders=biome.boulders * forest.boulders,
            farmed=biome.farmed,
        )

    @property
    def kilometres(self) -> Field:
        """Along the longer side. It is whole, so that the patches of seamless land join."""
        return np.maximum(np.floor(self.size / self.metre / 1000 + 0.5), 1)

    @property
    def farms(self) -> Farms | None:
        """The fields of farmland, which then decide where the woods are."""
        rate = repeats_in(self.size / self.metre, self.seamless) / self.size
        return Farms(self.seed, rate) if self.farmed else None

    def patches(self) -> Noise:
        """The noise, in kilometres from the land's first corner."""
        period = float(self.kilometres * self.seamless)
        return nth_noise(0, *PATCHES, "fractal").replace(seed=self.seed, period=(period, period))


@dataclass(frozen=True)
class Spot:
    """What the ground is like: its masks of these names, and the value of the patches' noise."""

    height: Field
    slope: Field
    wet: Field
    paved: Field
    patch: Field

    def at(self, chosen: Array) -> "Spot":
        """Some of the places, where all fields are arrays."""
        return Spot(*(values[chosen] for values in vars(self).values()))


def bareness(masks: Fields) -> Field:
    """A `Spot`'s `paved`. Sand, and painted rock and snow, are as bare as a road."""
    covers = (
        masks[name] > (DEEP_SAND if name == "sand" else 0.5)
        for name in BARE_COVERS
        if name in masks
    )
    return sum(covers, masks.get("paved", 0))


def altitude(spot: Spot, habitat: Habitat) -> Field:
    """0 by the sea, and 1 at the tree line."""
    span = portable.plain(np.maximum(habitat.tree_line - habitat.sea_level, 1e-6))
    return (spot.height - habitat.sea_level) / span


def plantable(spot: Spot, habitat: Habitat) -> Field:
    """1 where a plant can stand at all: not in or at water, on a pad or a road, or on a cliff."""
    ashore = np.maximum(habitat.sea_level <= 0, spot.height > habitat.sea_level + 0.004)
    return smoothstep(*STEEPEST, spot.slope) * (spot.wet < 0.2) * (spot.paved < 0.01) * ashore


def favour(spot: Spot, habitat: Habitat) -> Field:
    """Above 0 in a wood. Level ground tends to be meadow, and the heights to be bare."""
    slopes = np.minimum(spot.slope, 0.4) * 0.45 - 0.12
    if habitat.farmed:  # what is too steep to farm is left to the trees
        slopes = slopes + smoothstep(ARABLE[0], ARABLE[0] + 0.06, spot.slope) * 1.2
    cold = smoothstep(0.55, 1.25, altitude(spot, habitat))
    return (spot.patch - 0.5) * 2.2 + (habitat.woodland - 0.5) * 1.1 + slopes - cold


def trees(spot: Spot, habitat: Habitat) -> Field:
    """The chance of a tree: thick in woods, with strays around them."""
    score = favour(spot, habitat)
    wood = smoothstep(-0.03, 0.12, score) + smoothstep(-0.45, 0, score) * 0.035
    hardy = (altitude(spot, habitat) < 1.2) * np.minimum(habitat.woodland * 10, 1)
    return np.minimum(wood, 1) * habitat.closure * hardy * plantable(spot, habitat)


def shrubs(spot: Spot, habitat: Habitat) -> Field:
    """The chance of a shrub: most at the edges of woods, and some way above the tree line."""
    edge = smoothstep(0.3, 0, abs(favour(spot, habitat) + 0.08))
    hardy = smoothstep(1.6, 1.1, altitude(spot, habitat))
    chance = edge * edge * 0.3 if habitat.farmed else edge * 0.6 + 0.12
    return chance * habitat.shrubs * hardy * plantable(spot, habitat)


def undergrowth(spot: Spot, habitat: Habitat) -> Field:
    """The chance of a sapling or a bush in a wood. They are thickest along its edge."""
    liking = favour(spot, habitat)
    wooded = smoothstep(-0.12, 0, liking) * (0.45 + smoothstep(0.16, 0.02, liking) * 0.55)
    hardy = (altitude(spot, habitat) < 1.1) * np.minimum(habitat.woodland * 10, 1)
    return wooded * habitat.shrubs * habitat.closure * hardy * plantable(spot, habitat)


def hedges(spot: Spot, habitat: Habitat) -> Field:
    """The chance of a bush at the edge of a field."""
    hardy = (altitude(spot, habitat) < 1.2) * np.minimum(habitat.shrubs * HEDGED, 1)
    return (spot.slope < ARABLE[0]) * hardy * plantable(spot, habitat)


def boulders(spot: Spot, habitat: Habitat) -> Field:
    """The chance of a boulder: on slopes, in fields between the woods, and along shores."""
    fallen = smoothstep(0.2, 0.55, spot.slope) * 0.2 + smoothstep(0.45, 0.3, spot.patch) * 0.2
    washed = smoothstep(0.1, 0.35, spot.wet) * 0.45
    ashore = np.maximum(habitat.sea_level <= 0, spot.height > habitat.sea_level)
    lies = smoothstep(0.72, 0.6, spot.slope) * (spot.wet < 0.48) * (spot.paved < 0.01) * ashore
    return (fallen + washed + 0.03) * habitat.boulders * lies


def forest_mask(habitat: Habitat, masks: Fields, window: Window) -> Array:
    """The trees' cover in a window, from its other masks."""
    xs, ys = window.places(wrap=bool(habitat.seamless))
    if farms := habitat.farms:
        width, depth = sides(window.aspect)
        patch = farms.woodiness(
            (xs - width / 2) * habitat.size, (ys[:, None] - depth / 2) * habitat.size
        )
    else:
        patch = noise_grid(habitat.patches(), xs * habitat.kilometres, ys * habitat.kilometres)
    spot = Spot(masks["height"], masks["slope"], masks.get("wet", 0), bareness(masks), patch)
    return np.asarray(trees(spot, habitat), np.float32)


@dataclass(frozen=True)
class MaskForest(WindowStage):
    """Adds the `forest` mask, from the masks before it."""

    habitat: Habitat
    reads, may_read = as_masks("height", "slope"), as_masks("wet", "paved", *BARE_MASKS)
    gives = as_masks("forest")

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        return {MASK + "forest": forest_mask(self.habitat, masks_of(fields), window)}
