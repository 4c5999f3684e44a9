"""The forest around a focus: every plant nearby, and fewer and larger ones further away.

Whether a plant grows, and all about it, comes from its cell and the terrain's own grid. The focus
only decides whether it is left out, so a plant is the same from wherever it is seen.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from .. import portable
from ..arrays import Array, blocks
from ..noise.lattice import Hash
from ..steps import Steps
from ..terrain.cover.forest import Habitat
from .focus import UNSEEN, Focus
from .ground import HEIGHTS, Ground
from .infill import Infill
from .scatter import HEDGES, TREES, Draw, PlantLayer, dice_of, occupied, places
from .settings import Planting
from .sprouting import SHOWN_LAYERS, shown_layers, sprouts

REACH = 3.4
"""How many times the distance of full detail a layer goes on for, ever thinner."""

SMALL_THINGS = 0.2
"""That distance for shrubs and boulders, beside the trees'."""

SWELLING = 0.3
"""How those that are left grow to fill the gaps. At 0.5 they would cover as much ground."""

MOST_CELLS = 2**23
"""In one layer, so that a slip of a slider doesn't take all the memory."""

_FEWEST = 1 / 32
"""The smallest share of the plants that is kept."""

_BLOCK = 32
"""Cells are tried in square blocks of this side, each in the same shuffled order."""

_BATCH = 2**17


@dataclass(frozen=True, eq=False)
class PlacedPlants:
    """The plants that are shown, as attributes with one value for each."""

    position: Array
    kind: Array
    height: Array
    turn: Array
    shape: Array
    """A random number that picks a variant."""
    id: Array
    distance: Array
    """Its remoteness from the focus, which decides its level of detail."""
    species: Array
    """An index into `SPECIES`, or −1 for a boulder."""
    form: Array
    altitude: Array
    """0 by the sea, and 1 at the tree line."""
    shelter: Array
    """0 in the open, and 1 deep in a wood."""


def plant(
    habitat: Habitat, biome: str, ground: Ground, focus: Focus, planting: Planting
) -> Steps[PlacedPlants]:
    """All the plants that the focus needs."""
    batches, coarse = [], ground.coarse()
    for number, layer in enumerate(layers := shown_layers(habitat)):
        detail = _full_detail(layer, planting) * habitat.metre
        margin = planting.past_the_edge * habitat.metre * bool(ground.surroundings)
        columns, rows, rank, detail = _cells(layer, habitat, coarse, focus, detail, margin)
        for batch in blocks(len(rank), _BATCH) if len(rank) else [slice(0, 0)]:
            cells = columns[batch], rows[batch], rank[batch]
            batches.append(_grown(number, habitat, biome, (coarse, ground), focus, detail, *cells))
            yield (number + min(batch.stop / max(len(rank), 1), 1)) / len(layers)
    return PlacedPlants(*(np.concatenate(values) for values in zip(*batches, strict=True)))


def _full_detail(layer: PlantLayer, planting: Planting) -> float:
    """The metres within which none of a layer is left out."""
    if isinstance(layer, Infill):
        return min(planting.full_detail, layer.detail * planting.quality)
    return planting.full_detail * (1 if layer in (TREES, HEDGES) else SMALL_THINGS)


@cache
def _order() -> Array:
    """A block's cells, in the order in which they are kept."""
    cells = np.arange(_BLOCK**2)
    return portable.argsort(Hash(0).at([cells, *[np.zeros(1, int)] * 3]))


def _kept_share(remoteness: Array, detail: float) -> Array:
    return np.asarray(np.maximum((detail / np.maximum(remoteness, detail + 1e-30)) ** 2, _FEWEST))


def _cells(
    layer: PlantLayer, habitat: Habitat, ground: Ground, focus: Focus, detail: float, margin: float
) -> tuple[Array, Array, Array, float]:
    """The column, row and rank of each cell that may be kept, and the detail that they allow."""
    cell, half = layer.spacing * habitat.metre, np.divide(ground.extent, 2)
    side, reach = cell * _BLOCK, min(REACH * detail, cell * math.sqrt(MOST_CELLS / _FEWEST) / 4)
    # From a camera that is off the land, the nearest part of it is planted.
    inner = np.maximum(half - reach / 2, 0)
    centres, reach = np.clip(focus.eyes[:, :2], -inner, inner), reach + 3 * focus.radius
    low = np.maximum(centres.min(axis=0) - reach, -half - margin) // side
    high = np.minimum(centres.max(axis=0) + reach, half + margin) // side
    across, up = (each.ravel() for each in np.meshgrid(*map(np.arange, low, high + 1)))
    x, y = (across + 0.5) * side, (up + 0.5) * side
    z = ground.read(HEIGHTS, np.clip(x, -half[0], half[0]), np.clip(y, -half[1], half[1]))
    stretch = np.where(focus.sees(x, y, z, 2 * side), 1, UNSEEN)
    nearest = np.maximum(focus.distance(x, y, z) - side, 0) * stretch
    while (counts := np.ceil(_kept_share(nearest, detail) * _BLOCK**2).astype(int)).sum() > (
        MOST_CELLS
    ) and detail > cell:
        detail *= 0.7
    block = np.repeat(np.arange(len(counts)), counts)
    rank = np.arange(len(block)) - (np.cumsum(counts) - counts)[block]
    row, column = np.divmod(_order()[rank], _BLOCK)
    columns, rows = across[block] * _BLOCK + column, up[block] * _BLOCK + row
    inside = (np.abs([columns + 0.5, rows + 0.5]) * cell < (half + margin + cell)[:, None]).all(0)
    return columns[inside], rows[inside], rank[inside] / _BLOCK**2, detail


def _grown(
    number: int,
    habitat: Habitat,
    biome: str,
    grounds: tuple[Ground, Ground],
    focus: Focus,
    detail: float,
    columns: Array,
    rows: Array,
    rank: Array,
) -> tuple[Array, ...]:
    """The fields of `PlacedPlants` for some cells of one layer."""
    layer, (coarse, fine) = SHOWN_LAYERS[number], grounds
    kept = occupied(layer, habitat, columns, rows)
    columns, rows, rank = columns[kept], rows[kept], rank[kept]
    x, y = places(layer, habitat, columns, rows)
    under = coarse.at(x, y)
    z = under.read(HEIGHTS)
    remoteness = focus.remoteness(x, y, z, 2 * habitat.tree_height * habitat.metre)
    share = _kept_share(remoteness, detail)
    # Most of the cost is in the noise, so what can't grow or is thinned out goes first.
    tried = np.flatnonzero(under.holds & (rank < share))
    cells = columns[tried], rows[tried]
    found = sprouts(layer, habitat, biome, under.at(tried), lambda x, y: fine.at(x, y).read, *cells)
    columns, rows, share, remoteness = (
        values[tried[found.cell]] for values in (columns, rows, share, remoteness)
    )
    height, shown = found.height, np.ones(len(share), bool)
    if isinstance(layer, Infill):
        shown = (remoteness > layer.room * height) & (remoteness < detail * REACH)
    else:
        # Sizes go in steps, each plant's at another distance, so a small move resizes few of them.
        halvings = np.frexp((1 + dice_of(layer, habitat, columns, rows)(Draw.RANK)) / share)[1] - 1
        height = height * np.array([2 ** (SWELLING * n) for n in range(8)])[halvings]
    cell = (columns.astype(np.int32) & 0x3FFF) << 16 | (rows.astype(np.int32) & 0x3FFF) << 2
    # The layer's number takes the two lowest bits, and the highest.
    ids = cell | number & 3 | number >> 2 << 30
    fields = (found.position, found.kind, height, found.turn, found.shape, ids, remoteness)
    more = (found.species, found.form, found.altitude, found.shelter)
    return tuple(values[shown] for values in (*fields, *more))
