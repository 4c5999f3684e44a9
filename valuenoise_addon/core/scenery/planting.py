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
from ..terrain.cover import forest
from ..terrain.cover.forest import Habitat
from .focus import UNSEEN, Focus
from .ground import HEIGHTS, Ground, GroundPoints
from .scatter import LAYERS, TREES, Draw, PlantLayer, dice_of, places, spot_at
from .settings import Planting

DENSITY = "density"
"""The ground's field for the artist's brush: -1 clears, 0 changes nothing, and 1 plants trees."""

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


def plant(
    habitat: Habitat, ground: Ground, focus: Focus, planting: Planting
) -> Steps[PlacedPlants]:
    """All the plants that the focus needs."""
    batches, coarse = [], ground.coarse()
    for number, layer in enumerate(LAYERS):
        detail = planting.full_detail * habitat.metre * (1 if layer is TREES else SMALL_THINGS)
        margin = planting.past_the_edge * habitat.metre * bool(ground.surroundings)
        columns, rows, rank, detail = _cells(layer, habitat, coarse, focus, detail, margin)
        for batch in blocks(len(rank), _BATCH) if len(rank) else [slice(0, 0)]:
            cells = columns[batch], rows[batch], rank[batch]
            batches.append(_grown(number, habitat, (coarse, ground), focus, detail, *cells))
            yield (number + min(batch.stop / max(len(rank), 1), 1)) / len(LAYERS)
    return PlacedPlants(*(np.concatenate(values) for values in zip(*batches, strict=True)))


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
    nearest = np.maximum(focus.remoteness(x, y, z, 2 * side) - UNSEEN * side, 0)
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
    grounds: tuple[Ground, Ground],
    focus: Focus,
    detail: float,
    columns: Array,
    rows: Array,
    rank: Array,
) -> tuple[Array, ...]:
    """The fields of `PlacedPlants` for some cells of one layer."""
    layer, (coarse, fine) = LAYERS[number], grounds
    x, y = places(layer, habitat, columns, rows)
    under = coarse.at(x, y)
    z = under.read(HEIGHTS)
    remoteness = focus.remoteness(x, y, z, 2 * habitat.tree_height * habitat.metre)
    share = _kept_share(remoteness, detail)
    spot = spot_at(habitat, np.divide(coarse.extent, habitat.size), x, y, _masks(habitat, under, z))
    brush = under.read(DENSITY)
    chance = layer.chance(spot, habitat) * np.minimum(brush + 1, 1)
    if layer is TREES:
        chance = np.maximum(chance, brush * forest.plantable(spot, habitat))
    lucky = dice_of(layer, habitat, columns, rows)(Draw.CHANCE) < chance
    grows = np.flatnonzero(under.holds & (rank < share) & lucky)
    # Only the close-up shows narrow rivers, trails and small cliffs.
    close = fine.at(x[grows], y[grows])
    fits = (close.read("paved") < 0.3) & (close.read("slope") < forest.STEEPEST[0])
    fits &= close.read("wet") < (0.5 if layer.name == "Boulders" else 0.4)
    grows, z = grows[fits], close.read(HEIGHTS)[fits]
    columns, rows, spot = columns[grows], rows[grows], spot.at(grows)
    dice = dice_of(layer, habitat, columns, rows)
    kind, metres = layer.form(spot, habitat, dice)
    # Sizes go in steps, each plant's at another distance, so a small move resizes few of them.
    halvings = np.frexp((1 + dice(Draw.RANK)) / share[grows])[1] - 1
    swelling = np.array([2 ** (SWELLING * n) for n in range(8)])[halvings]
    cell = (columns.astype(np.int32) & 0x3FFF) << 16 | (rows.astype(np.int32) & 0x3FFF) << 2
    return (
        np.column_stack([x[grows], y[grows], z]),
        np.broadcast_to(kind, z.shape),
        metres * habitat.metre * swelling,
        dice(Draw.TURN) * math.tau,
        dice(Draw.SHAPE),
        cell | number,
        remoteness[grows],
    )


def _masks(habitat: Habitat, under: GroundPoints, z: Array) -> dict[str, Array]:
    """What decides where plants grow. Painted rock and snow are as bare as a road."""
    painted = np.maximum(under.read("painted_rock"), under.read("painted_snow")) > 0.5
    masks = {name: under.read(name) for name in ("slope", "wet", "paved")}
    height = np.clip(z / max(habitat.height, 1e-30), 0, 1)
    return masks | {"height": height, "paved": masks["paved"] + painted}
