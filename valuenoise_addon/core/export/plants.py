"""The places of trees, shrubs and rocks, as a table in an engine's axes and units."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arrays import blocks
from ..scenery.scatter import KINDS, Plants, scatter, within
from ..terrain import Land
from ..terrain.stages import habitat_of
from ..terrain.window import Window
from .maps import Strip

HEADER = b"kind,x,y,z,turn,height\n"
BATCH = 2**15
"""Rows that are written in one step, between which Blender's window can redraw."""
_ROW = "{},{:.8g},{:.8g},{:.8g},{:.1f},{:.4g}\n"


def plant_rows(
    strip: Strip, tile: Window, span: tuple[float, float], forest: Plants | None
) -> Iterator[bytes]:
    """The table's rows for a strip of a tile, in batches: from a given forest, or scattered."""
    window, land = _owned_ground(strip, tile)
    where = (habitat_of(strip.terrain), land, window)
    for plants in scatter(*where) if forest is None else _batches(within(forest, *where)):
        yield _rows(plants, strip, span)


def _batches(plants: Plants) -> Iterator[Plants]:
    for batch in blocks(len(plants.kind), BATCH):
        yield Plants(**{name: values[batch] for name, values in vars(plants).items()})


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


def _rows(plants: Plants, strip: Strip, span: tuple[float, float]) -> bytes:
    engine, unit = strip.contents.layout.engine, strip.contents.export.unit_scale
    measures = strip.contents.measures(strip.terrain, *span)
    east, north = plants.x * unit - measures.corner[0], plants.y * unit - measures.corner[1]
    place = [axis * engine.units for axis in engine.place(measures, east, north, plants.z * unit)]
    turn = np.degrees(-plants.turn if engine.left_handed else plants.turn) % 360
    columns = (np.take(KINDS, plants.kind), *place, turn, plants.height * unit * engine.units)
    return "".join(map(_ROW.format, *(column.tolist() for column in columns))).encode()
