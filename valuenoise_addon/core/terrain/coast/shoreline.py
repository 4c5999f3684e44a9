"""The stage that measures the shoreline: how far away it is, and what kind each stretch is."""

from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ...raster import blur, lowest_bowls, resample
from ...steps import Steps
from ..coarse import noise_on
from ..sources.source import Source
from ..stage import Fields, World, WorldStage
from ..window import Grid
from .settings import Seaside

SHORELINE = ("inland", "sandy", "headland")
"""Metres from the shore, negative at sea; 1 by a beach; and the height of the land behind rock."""

REACH = 700
"""The metres from the shore beyond which the sea changes nothing, and `inland` levels off."""

FINEST = 256  # The cells of the grid on which it is measured. Waves leave no finer bends.
HINTERLAND = (60, 260)  # The land between these distances from the shore counts as behind it.
BAY, STRETCH = 260, 70  # The metres over which a bay is told from a headland, and a kind lasts.
LOWNESS, WHIM = 0.8, 0.35  # How much low land and chance favour a beach, beside shelter.
BEACH_END = 0.3  # In deviations of that favour. More lets a beach give way to rock more slowly.
SAND_REACH = 560  # Beyond so many metres from the shore, its kind no longer counts.


@dataclass(frozen=True)
class TraceShoreline(WorldStage):
    """Sand gathers where the shore is sheltered and the land behind it is low."""

    source: Source
    seaside: Seaside
    reads, gives = ("heights",), SHORELINE
    effort = 0.4

    def run(self, world: World) -> Steps[Fields]:
        seaside, grid = self.seaside, world.grid.with_cells(min(world.grid.cells, FINEST))
        cell, wrap = seaside.side / grid.cells, grid.wrap
        heights = resample(world["heights"], *grid.lines(), wrap, cubic=False)
        metres = (heights - np.float32(seaside.sea_level)) * np.float32(seaside.relief)
        land = blur((metres > 0).astype(np.float32), wrap, 2) > 0.5
        inland = blur(_signed_distance(land, REACH / cell, wrap), wrap, 2) * np.float32(cell)
        yield 0.5
        shore, stretch = np.abs(inland) < cell, _cells(STRETCH, cell, grid)
        behind = (inland > HINTERLAND[0]) & (inland < HINTERLAND[1] + cell)
        hinterland = _spread(np.maximum(metres, 0), behind, stretch, wrap)
        sandy = np.zeros_like(inland)
        if seaside.coast.beaches and shore.any():
            shelter = blur(land.astype(np.float32), wrap, _cells(BAY, cell, grid))
            whim = noise_on(self.source.helper(81, 9), grid)
            terms = (1, shelter), (-LOWNESS, hinterland), (WHIM, whim)
            favour = sum(weight * _deviations(values, shore) for weight, values in terms)
            favour = _spread(np.asarray(favour), shore, max(stretch // 2, 1), wrap)
            ranked = np.sort(favour[shore])
            least = float(ranked[round((1 - seaside.coast.beaches) * (len(ranked) - 1))])
            sandy = smoothstep(-BEACH_END, BEACH_END, favour - np.float32(least))
            sandy *= smoothstep(SAND_REACH, SAND_REACH / 2, np.abs(inland))
        headland = blur(_spread(hinterland * (1 - sandy), shore, stretch, wrap), wrap, stretch // 2)
        made = zip(SHORELINE, (inland, sandy, headland), strict=True)
        return {name: resample(field, *world.grid.lines(), wrap) for name, field in made}


def _cells(metres: float, cell: float, grid: Grid) -> int:
    return min(max(round(metres / cell), 1), grid.cells // 8)


def _signed_distance(land: Array, reach: float, wrap: bool) -> Array:
    """The cells to the shore, up to `reach`: positive on land, and negative at sea."""
    reach = min(reach + 2, max(land.shape))
    to_sea, to_land = (
        np.sqrt(lowest_bowls(far * np.float32(reach**2), reach**2, reach, wrap))
        for far in (land, ~land)
    )
    return np.where(land, to_sea - np.float32(0.5), np.float32(0.5) - to_land)


def _spread(values: Array, known: Array, reach: int, wrap: bool) -> Array:
    """Everywhere, the mean of the nearest of the `known` values; and 0 far from them all."""

    def gathered(field: Array) -> Array:
        near = blur(field, wrap, reach)
        both: Array = near + np.float32(0.02) * blur(near, wrap, 4 * reach)
        return both

    weight = known.astype(np.float32)
    mean: Array = gathered(values * weight) / (gathered(weight) + np.float32(1e-6))
    return mean


def _deviations(values: Array, among: Array) -> Array:
    """The values in standard deviations from the mean of some of them."""
    mean, deviation = portable.mean(values[among]), max(portable.std(values[among]), 1e-6)
    return (values - np.float32(mean)) / np.float32(deviation)
