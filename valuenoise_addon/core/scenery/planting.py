"""The forest around a focus: every plant nearby, and fewer and larger ones further away.

Whether a plant grows, and all about it, comes from its cell and the terrain's own grid. The focus
only decides whether it is left out, so a plant is the same from wherever it is seen.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from .. import portable
from ..arrays import Array, blocks, smoothstep
from ..noise.lattice import Hash
from ..plants.stands import Places, species_and_forms
from ..steps import Steps
from ..terrain.cover import forest
from ..terrain.cover.forest import Habitat
from .focus import UNSEEN, Focus
from .ground import HEIGHTS, Ground, GroundPoints
from .scatter import KINDS, LAYERS, TREES, UNDERGROWTH, Draw, PlantLayer, dice_of, places, spot_at
from .settings import Planting

DENSITY = "density"
"""The ground's field for the artist's brush: -1 clears, 0 changes nothing, and 1 plants trees."""

REACH = 3.4
"""How many times the distance of full detail a layer goes on for, ever thinner."""

SMALL_THINGS = 0.2
"""That distance for shrubs and boulders, beside the trees'."""

UNDERGROWTH_DETAIL = 90
"""That distance for undergrowth, in metres, at a Quality of 1."""

ELBOW_ROOM = 3
"""No undergrowth stands within so many of its own heights of a camera, where it would block it."""

BANK_WIDTH = 14
"""How far from water, in metres, a broadleaf tree counts as standing on its bank."""

EDGE = (0.04, 0.17)
"""The favour at which the edge of a wood starts, and at which it is passed."""

SWELLING = 0.3
"""How those that are left grow to fill the gaps. At 0.5 they would cover as much ground."""

MOST_CELLS = 2**23
"""In one layer, so that a slip of a slider doesn't take all the memory."""

_FEWEST = 1 / 32
"""The smallest share of the plants that is kept."""

_BLOCK = 32
"""Cells are tried in square blocks of this side, each in the same shuffled order."""

_BATCH = 2**17

_LAYERS = (*LAYERS, UNDERGROWTH)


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
    for number, layer in enumerate(_LAYERS):
        detail = _full_detail(layer, planting) * habitat.metre
        margin = planting.past_the_edge * habitat.metre * bool(ground.surroundings)
        columns, rows, rank, detail = _cells(layer, habitat, coarse, focus, detail, margin)
        for batch in blocks(len(rank), _BATCH) if len(rank) else [slice(0, 0)]:
            cells = columns[batch], rows[batch], rank[batch]
            batches.append(_grown(number, habitat, biome, (coarse, ground), focus, detail, *cells))
            yield (number + min(batch.stop / max(len(rank), 1), 1)) / len(_LAYERS)
    return PlacedPlants(*(np.concatenate(values) for values in zip(*batches, strict=True)))


def _full_detail(layer: PlantLayer, planting: Planting) -> float:
    """The metres within which none of a layer is left out."""
    small = planting.full_detail * SMALL_THINGS
    if layer is UNDERGROWTH:
        return min(small, UNDERGROWTH_DETAIL * planting.quality)
    return planting.full_detail if layer is TREES else small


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
    layer, (coarse, fine) = _LAYERS[number], grounds
    x, y = places(layer, habitat, columns, rows)
    under = coarse.at(x, y)
    z = under.read(HEIGHTS)
    remoteness = focus.remoteness(x, y, z, 2 * habitat.tree_height * habitat.metre)
    share = _kept_share(remoteness, detail)
    # Most of the cost is in the noise, so what can't grow or is thinned out goes first.
    tried = np.flatnonzero(under.holds & (rank < share))
    columns, rows, x, y, z = (values[tried] for values in (columns, rows, x, y, z))
    under, share, remoteness = under.at(tried), share[tried], remoteness[tried]
    spot = spot_at(habitat, np.divide(coarse.extent, habitat.size), x, y, _masks(habitat, under, z))
    brush = under.read(DENSITY)
    chance = layer.chance(spot, habitat) * np.minimum(brush + 1, 1)
    if layer is TREES:
        chance = np.maximum(chance, brush * forest.plantable(spot, habitat))
    lucky = dice_of(layer, habitat, columns, rows)(Draw.CHANCE) < chance
    grows = np.flatnonzero(lucky)
    # Only the close-up shows narrow rivers, trails and small cliffs.
    close = fine.at(x[grows], y[grows])
    fits = (close.read("paved") < 0.3) & (close.read("slope") < forest.STEEPEST[0])
    fits &= close.read("wet") < (0.5 if layer.name == "Boulders" else 0.4)
    if layer is UNDERGROWTH:
        dice = dice_of(layer, habitat, columns[grows], rows[grows])
        room = layer.form(spot.at(grows), habitat, dice)[1] * habitat.metre * ELBOW_ROOM
        fits &= (remoteness[grows] > room) & (remoteness[grows] < detail * REACH)
    grows, z = grows[fits], close.read(HEIGHTS)[fits]
    columns, rows, spot = columns[grows], rows[grows], spot.at(grows)
    dice = dice_of(layer, habitat, columns, rows)
    kind, metres = layer.form(spot, habitat, dice)
    # Sizes go in steps, each plant's at another distance, so a small move resizes few of them.
    halvings = np.frexp((1 + dice(Draw.RANK)) / share[grows])[1] - 1
    swelling = np.array([2 ** (SWELLING * n) for n in range(8)])[halvings]
    cell = (columns.astype(np.int32) & 0x3FFF) << 16 | (rows.astype(np.int32) & 0x3FFF) << 2
    x, y, kind = x[grows], y[grows], np.broadcast_to(kind, z.shape)
    altitude = forest.altitude(spot, habitat)
    shelter = smoothstep(*EDGE, forest.favour(spot, habitat)) * min(habitat.closure / 0.85, 1)
    banks = _wetness(coarse, x, y, kind == KINDS.index("broadleaf"), BANK_WIDTH * habitat.metre)
    east, north = x / habitat.metre, y / habitat.metre
    site = Places(kind, east, north, metres, altitude, spot.slope, banks, shelter, dice(Draw.SHAPE))
    return (
        np.column_stack([x, y, z]),
        kind,
        metres * habitat.metre * swelling,
        dice(Draw.TURN) * math.tau,
        dice(Draw.SHAPE),
        cell | number,
        remoteness[grows],
        *species_and_forms(site, biome, habitat.seed),
        altitude,
        shelter,
    )


def _wetness(ground: Ground, x: Array, y: Array, asked: Array, width: float) -> Array:
    """For the places that are `asked`, 1 where there is water so far to any side, or else 0."""
    east, north = np.array([[1, -1, 0, 0], [0, 0, 1, -1]])[..., None] * width
    wet = ground.read("wet", (x[asked] + east).ravel(), (y[asked] + north).ravel())
    wetness = np.zeros(len(x))
    wetness[asked] = smoothstep(0.2, 0.5, wet.reshape(4, -1).max(axis=0))
    return wetness


def _masks(habitat: Habitat, under: GroundPoints, z: Array) -> dict[str, Array]:
    """What decides where plants grow."""
    masks = {name: under.read(name) for name in ("slope", "wet", "paved", *forest.BARE_COVERS)}
    return masks | {"height": np.clip(z / max(habitat.height, 1e-30), 0, 1)}
