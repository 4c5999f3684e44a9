"""Trees, shrubs and rocks, as two tables in an engine's axes and units."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import BinaryIO

import numpy as np

from ..arrays import Array, blocks
from ..plants.designs import DESIGNS, design_numbers
from ..plants.grower import FOOTING
from ..plants.stands import turns
from ..scenery.ground import Ground
from ..scenery.scatter import KINDS, LAYERS, Plants, scatter, within
from ..scenery.sprouting import species_of
from ..steps import Steps
from ..terrain import Land, Terrain
from ..terrain.cover.biomes import biome_name
from ..terrain.rings.patch import POSITION
from ..terrain.stages import habitat_of
from ..terrain.window import Window
from .layout import Tile
from .meshes.catalogue import Prop
from .strip import Strip

BATCH = 2**14
"""Rows that are written in one step, between which Blender's window can redraw."""

_PLACES = "kind,x,y,z,turn,height\n", "{},{:.8g},{:.8g},{:.8g},{:.1f},{:.4g}\n"
_SPECIES = (
    "name,species,form,mesh,x,y,z,turn,scale\n",
    "{},{},{:.4f},{:.4f},{:.4f},{:.1f},{:.6f}\n",
)
"""Unreal names each row by its first column, and reads no exponent in a number."""

_PROPS = [Prop.of(design) for design in DESIGNS]
_LABELS = np.array([f"{prop.species},{prop.form},{prop.stand_in.name}" for prop in _PROPS], object)
_MESH_HEIGHTS = np.array([prop.stand_in.height for prop in _PROPS])


@dataclass(frozen=True, eq=False)
class ListedPlants(Plants):
    """Plants whose species and forms are known."""

    design: Array
    """An index into `DESIGNS`."""


class PlantTables:
    """Writes one tile's two tables, which have the same plants in the same order."""

    def __init__(self, tile: Tile, places: BinaryIO, species: BinaryIO) -> None:
        self._name, self._streams, self._count = "x{}y{}_".format(*tile), (places, species), 0
        places.write(_PLACES[0].encode())
        species.write(_SPECIES[0].encode())

    def add(
        self, strip: Strip, tile: Window, span: tuple[float, float], forest: ListedPlants | None
    ) -> Steps[None]:
        """Add the plants of a strip of the tile: from a given forest, or scattered."""
        (window, land), ground = _owned_ground(strip, tile), strip.ground()
        if forest is None:
            batches = _scattered(strip.terrain, ground, window, land)
        else:
            batches = iter([(1, within(forest, habitat_of(strip.terrain), land, window))])
        for done, plants in batches:
            for batch in blocks(len(plants.design), BATCH):
                self._write(plants.only(batch), strip, ground, span)
                yield done
            yield done

    def _write(
        self, plants: ListedPlants, strip: Strip, ground: Ground, span: tuple[float, float]
    ) -> None:
        engine, unit = strip.contents.layout.engine, strip.contents.export.unit_scale
        measures = strip.contents.measures(strip.terrain, *span)
        level = engine.from_origin(measures, plants.x * unit, plants.y * unit)
        place = [axis * engine.units for axis in engine.axes(*level, plants.z * unit)]
        rooted = engine.axes(*level, _rooted(plants, ground) * unit)
        turn = np.degrees(-plants.turn if engine.left_handed else plants.turn) % 360
        first, self._count = self._count + 1, self._count + len(plants.design)
        names = np.array([f"{self._name}{n}" for n in range(first, self._count + 1)], object)
        tables = (
            (np.take(KINDS, plants.kind), *place, turn, plants.height * unit * engine.units),
            (
                names,
                _LABELS[plants.design],
                *(axis * engine.units for axis in rooted),
                turn,
                plants.height * unit / _MESH_HEIGHTS[plants.design],
            ),
        )
        for stream, (_, row), columns in zip(
            self._streams, (_PLACES, _SPECIES), tables, strict=True
        ):
            stream.write("".join(map(row.format, *(each.tolist() for each in columns))).encode())


def _scattered(
    terrain: Terrain, ground: Ground, window: Window, land: Land
) -> Iterator[tuple[float, ListedPlants]]:
    """Batches of what the settings plant, each with about the share of the strip that is done."""
    habitat, biome = habitat_of(terrain), biome_name(terrain.forest, terrain.surface)
    # Each layer sweeps the strip from south to north.
    swept, whole = 0.0, np.ptp(window.places()[1]) * terrain.size * len(LAYERS)
    for plants in scatter(habitat, land, window):
        swept += np.ptp(plants.y) if len(plants.y) else 0
        sides = np.divide(terrain.extent, terrain.size)
        species, forms = species_of(plants, habitat, biome, ground, sides)
        designs = design_numbers(species, forms, np.zeros_like(forms), plants.shape)
        turn = turns(species, plants.turn.astype(float) / math.tau).astype(plants.turn.dtype)
        yield min(swept / whole, 1), ListedPlants(**vars(plants) | {"turn": turn}, design=designs)


def _rooted(plants: Plants, ground: Ground) -> Array:
    """Their z, lowered where their feet would hang over either way of splitting a cell in two."""
    at = ground.at(plants.x, plants.y)
    a, b, c, d = ground.terrain[POSITION][2].take(at.corners)
    splits = np.minimum(at.across, at.up), np.maximum(at.across + at.up - 1, 0)
    sag = np.maximum(*((a - b - c + d) * (at.across * at.up - split) for split in splits))
    lowered: Array = plants.z - np.maximum(sag - FOOTING / 2 * plants.height, 0)
    return lowered


def _owned_ground(strip: Strip, tile: Window) -> tuple[Window, Land]:
    """A strip owns the ground as far as the first samples of the next strip and the next tile."""
    layout, own = strip.contents.layout, strip.window
    beyond = not layout.engine.shares_edges
    columns, rows = (
        range(line.start, min(line.stop + 1, of_tile.stop + beyond, of_world.stop))
        for line, of_tile, of_world in (
            (own.columns, tile.columns, layout.world.columns),
            (own.rows, tile.rows, layout.world.rows),
        )
    )
    part = np.s_[1 : len(rows) + 1, 1 : len(columns) + 1]
    masks = {name: mask[part] for name, mask in strip.land.masks.items()}
    return replace(own, columns=columns, rows=rows), Land(strip.land.heights[part], masks)
