"""The places of single trees, shrubs and boulders.

Each layer has a grid with one chance in every cell, and the noise's hash decides all about it. So
windows of any size agree with each other, and with the forest that is shown around a focus.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, Field, blocks, smoothstep
from ..noise.lattice import Hash, fold_seed
from ..terrain.cover import forest
from ..terrain.cover.forest import Habitat, Spot
from ..terrain.land import Land
from ..terrain.window import Window, sides
from .sight import bilinear

KINDS = ("conifer", "broadleaf", "shrub", "rock")

SPOT_MASKS = ("height", "slope", "wet", "paved", *forest.BARE_MASKS)

HEDGE_TREES = 0.025
"""The share of a hedge's plants that are trees."""

IN_HEDGE = 2.5
"""A hedge's plants stand within so many metres of their field's edge."""

_BATCH = 2**17
"""Cells that are tried at a time."""


class Draw(IntEnum):
    """The random numbers that a cell has."""

    X = 0
    Y = 1
    CHANCE = 2
    KIND = 3
    SIZE = 4
    TURN = 5
    RANK = 6
    """Decides at what distances a plant grows to fill the gaps of a thinned forest."""
    SHAPE = 7


Dice = Callable[[Draw], Field]


@dataclass(frozen=True)
class PlantLayer:
    """Things of about one size. `form` gives an index into `KINDS`, and a height in metres."""

    name: str
    spacing: float
    """The side of a cell, in metres."""
    salt: int
    chance: Callable[[Spot, Habitat], Field]
    form: Callable[[Spot, Habitat, Dice], tuple[Field, Field]]
    snap: float = field(default=0, kw_only=True)
    """If above 0, only cells within so many metres of a hedge have a plant, and it stands there."""


def _tree(spot: Spot, habitat: Habitat, dice: Dice) -> tuple[Field, Field]:
    """Broadleaf trees keep low down and to the edges of woods. All are stunted by height."""
    altitude, depth = forest.altitude(spot, habitat), forest.favour(spot, habitat)
    edge = smoothstep(0.4, 0, depth)
    broadleaf = dice(Draw.KIND) < habitat.broadleaf * (edge + 0.6) * smoothstep(1, 0.1, altitude)
    vigour = (1 - smoothstep(0.5, 1.2, altitude) * 0.5) * (1 - edge * 0.2) * (1 - broadleaf * 0.25)
    return broadleaf * 1, habitat.tree_height * vigour * (dice(Draw.SIZE) * 0.7 + 0.6)


def _shrub(spot: Spot, habitat: Habitat, dice: Dice) -> tuple[Field, Field]:
    return KINDS.index("shrub"), dice(Draw.SIZE) ** 2 * 1.8 + 0.7


def _hedge(spot: Spot, habitat: Habitat, dice: Dice) -> tuple[Field, Field]:
    """Bushes, and here and there a tree that was left to grow."""
    is_tree, size = dice(Draw.KIND) < HEDGE_TREES, dice(Draw.SIZE)
    kind = np.where(is_tree, KINDS.index("broadleaf"), KINDS.index("shrub"))
    return kind, np.where(is_tree, habitat.tree_height * (size * 0.6 + 0.4), size * 1.3 + 2.3)


def _boulder(spot: Spot, habitat: Habitat, dice: Dice) -> tuple[Field, Field]:
    """Many are small, and a few are very large."""
    return KINDS.index("rock"), 0.4 / (dice(Draw.SIZE) * 0.9 + 0.1)


TREES = PlantLayer("Trees", 7, 1000, forest.trees, _tree)
BOULDERS = PlantLayer("Boulders", 5.5, 1020, forest.boulders, _boulder)
LAYERS = (TREES, PlantLayer("Shrubs", 4.5, 1010, forest.shrubs, _shrub), BOULDERS)

HEDGES = PlantLayer("Hedges", 7, 1060, forest.hedges, _hedge, snap=16)


def layers_of(habitat: Habitat) -> tuple[PlantLayer, ...]:
    """The layers that are listed for a habitat."""
    return (*LAYERS, HEDGES) if habitat.farmed else LAYERS


@dataclass(frozen=True, eq=False)
class Plants:
    """One entry in each array for every plant or boulder, in the terrain's own space and units."""

    kind: Array
    """An index into `KINDS`."""
    x: Array
    y: Array
    z: Array
    turn: Array
    """About z, in radians."""
    height: Array
    shape: Array
    """A random number that picks its species and its form."""

    def only(self, chosen: Array | slice) -> Self:
        """Some of them."""
        return replace(self, **{name: values[chosen] for name, values in vars(self).items()})


P = TypeVar("P", bound=Plants)


def scatter(
    habitat: Habitat, land: Land, window: Window, layers: tuple[PlantLayer, ...] = ()
) -> Iterator[Plants]:
    """All that stands in a window, in batches. Windows that share an edge share no plant."""
    xs, ys = _lines(habitat, window)
    for layer in (layers or layers_of(habitat)) if min(window.shape) > 1 else ():
        cell, spare = layer.spacing * habitat.metre, 2 * layer.snap * habitat.metre
        ends = (((line[0] - spare) // cell, (line[-1] + spare) // cell) for line in (xs, ys))
        columns, rows = (np.arange(first, last + 1) for first, last in ends)
        for band in blocks(len(rows), _BATCH // len(columns)):
            cells = [each.ravel() for each in np.meshgrid(columns, rows[band])]
            yield _planted(layer, habitat, land, (xs, ys), sides(window.aspect), *cells)


def within(plants: P, habitat: Habitat, land: Land, window: Window) -> P:
    """Those of some plants that `scatter` would leave to a window, stood on that window's land."""
    xs, ys = _lines(habitat, window)
    inside = _holds(xs, plants.x) & _holds(ys, plants.y)
    x, y = plants.x[inside], plants.y[inside]
    z = _read(land.heights, xs, ys, x, y) if inside.any() else x
    return replace(plants.only(inside), z=z)


def _lines(habitat: Habitat, window: Window) -> tuple[Array, Array]:
    """The x of each column and the y of each row."""
    (xs, ys), (width, depth) = window.places(), sides(window.aspect)
    return (xs - width / 2) * habitat.size, (ys - depth / 2) * habitat.size


def _holds(line: Array, places: Array) -> Array:
    inside: Array = (places >= line[0]) & (places < line[-1])
    return inside


def _read(values: Array, xs: Array, ys: Array, x: Array, y: Array) -> Array:
    return bilinear(values, (x - xs[0]) / (xs[1] - xs[0]), (y - ys[0]) / (ys[1] - ys[0]))


def dice_of(layer: PlantLayer, habitat: Habitat, columns: Array, rows: Array) -> Dice:
    """The random numbers of some cells."""
    lattice = Hash(fold_seed(habitat.seed))
    return lambda draw: lattice.at([columns, rows, np.array([layer.salt + draw]), np.zeros(1, int)])


def occupied(layer: PlantLayer, habitat: Habitat, columns: Array, rows: Array) -> Array | slice:
    """Which of some cells may have a plant. Only a hedge leaves any out."""
    if not (layer.snap and (farms := habitat.farms)):
        return slice(None)
    x, y = _strewn(layer, habitat, columns, rows)
    near = np.flatnonzero(farms.parcel(x, y).inside < layer.snap)
    return np.asarray(near[farms.parcel(*farms.onto_hedge(x[near], y[near])).inside < IN_HEDGE])


def places(layer: PlantLayer, habitat: Habitat, columns: Array, rows: Array) -> tuple[Array, Array]:
    """The x and y at which the plant of each cell would stand."""
    x, y = _strewn(layer, habitat, columns, rows)
    return farms.onto_hedge(x, y) if layer.snap and (farms := habitat.farms) else (x, y)


def _strewn(
    layer: PlantLayer, habitat: Habitat, columns: Array, rows: Array
) -> tuple[Array, Array]:
    dice, cell = dice_of(layer, habitat, columns, rows), layer.spacing * habitat.metre
    return (columns + dice(Draw.X)) * cell, (rows + dice(Draw.Y)) * cell


def spot_at(
    habitat: Habitat, shape: ArrayLike, x: Array, y: Array, masks: dict[str, Array]
) -> Spot:
    """The ground at some places with these masks, on land whose sides are `shape` times Size."""
    if farms := habitat.farms:
        patch = farms.woodiness(x, y)
    else:
        place = np.stack([x, y], axis=-1) / habitat.size + np.array(shape) / 2
        patch = habitat.patches().sample(place * habitat.kilometres)
    height, slope, wet = (masks.get(name, 0) for name in ("height", "slope", "wet"))
    return Spot(height, slope, wet, forest.bareness(masks), patch)


def _planted(
    layer: PlantLayer,
    habitat: Habitat,
    land: Land,
    lines: tuple[Array, Array],
    shape: tuple[float, float],
    columns: Array,
    rows: Array,
) -> Plants:
    cells = occupied(layer, habitat, columns, rows)
    columns, rows = columns[cells], rows[cells]
    (xs, ys), (x, y) = lines, places(layer, habitat, columns, rows)
    inside = _holds(xs, x) & _holds(ys, y)
    x, y, dice = x[inside], y[inside], dice_of(layer, habitat, columns[inside], rows[inside])
    masks = {n: _read(land.masks[n], xs, ys, x, y) for n in SPOT_MASKS if n in land.masks}
    spot, z = spot_at(habitat, shape, x, y, masks), _read(land.heights, xs, ys, x, y)
    kind, metres = layer.form(spot, habitat, dice)
    fields = (kind, x, y, z, dice(Draw.TURN) * math.tau, metres * habitat.metre, dice(Draw.SHAPE))
    grows = dice(Draw.CHANCE) < layer.chance(spot, habitat)
    return Plants(*(np.broadcast_to(values, x.shape)[grows] for values in fields))
