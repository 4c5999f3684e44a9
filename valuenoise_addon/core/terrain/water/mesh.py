"""All of a terrain's water as one mesh. It reaches under the banks, so finer land fits it too."""

import numpy as np

from ...arrays import Array
from ...raster import resample
from ...steps import Steps
from ..metres import metres_per_unit
from ..terrain import Terrain
from ..window import Window
from .lakes import RIM, Lakes, spread
from .ribbons import ribbons
from .sheets import LAKE, SEA, WaterKind, WaterMesh, water_fields
from .surf import surf
from .waters import Waters

MOST_SAMPLES = 513
"""The finest grid on which lakes and the sea are laid out."""

OPEN_SEA_SAMPLES = 257
"""The sea's grid, which can be coarser, since nothing has to hold the sea."""


def water_mesh(terrain: Terrain, heights: Array, waters: Waters | None) -> Steps[WaterMesh | None]:
    """The water on a terrain with these heights, or None if all of it is dry."""
    sheets = []
    if terrain.sea_level:
        bed = _at_most(heights, OPEN_SEA_SAMPLES, terrain.aspect)
        level = np.float32(terrain.sea_level) * np.float32(terrain.height)
        under = _pooled(heights, bed.shape) < level
        sheets += _still(terrain, bed, np.where(under, level, np.float32(np.nan)), SEA)
        yield 0.4
    if waters and waters.lakes.nearness.any():
        bed = _at_most(heights, MOST_SAMPLES, terrain.aspect)
        levels = _lake_levels(waters.lakes, bed.shape, terrain) * np.float32(terrain.height)
        sheets += _still(terrain, bed, np.where(levels > bed, levels, np.float32(np.nan)), LAKE)
        yield 0.7
    if waters:
        sheets.append(ribbons(terrain, waters.rivers, 1 / (max(heights.shape) - 1)))
    sheets = [sheet for sheet in sheets if len(sheet.faces)]
    return _without_loose_points(WaterMesh.joined(sheets)) if sheets else None


def _lines(shape: tuple[int, ...]) -> tuple[Array, Array]:
    return np.linspace(0, 1, shape[1]), np.linspace(0, 1, shape[0])


def _at_most(heights: Array, samples: int, aspect: float) -> Array:
    if max(heights.shape) <= samples:
        return heights
    return resample(heights, *Window.whole(samples, aspect).lines(), wrap=False, cubic=False)


def _pooled(heights: Array, shape: tuple[int, ...]) -> Array:
    """The lowest height near each sample of a coarser grid, so that no creek is missed."""
    for axis, count in enumerate(shape):
        starts = (np.arange(count) - 0.5) * (heights.shape[axis] - 1) / (count - 1)
        heights = np.minimum.reduceat(heights, np.ceil(starts.clip(0)).astype(np.intp), axis)
    return heights


def _lake_levels(lakes: Lakes, shape: tuple[int, ...], terrain: Terrain) -> Array:
    """The level of the lake that may cover each sample of a grid, or NaN."""
    us, vs = _lines(shape)
    rows, columns = np.nonzero(resample(lakes.nearness, us, vs, lakes.grid.wrap, False) > RIM)
    places = np.column_stack([us[columns], vs[rows]]) * np.divide(terrain.extent, terrain.size)
    level, nearness = lakes.at(places)
    levels = np.full(shape, np.nan, np.float32)
    levels[rows, columns] = np.where(nearness > RIM, level, np.nan)
    return levels


def _still(terrain: Terrain, bed: Array, levels: Array, body: WaterKind) -> list[WaterMesh]:
    """Level water over the samples that have `levels`, and one or two samples on into the shore."""
    shore = spread(levels, wrap=False)
    further = spread(shore, wrap=False)
    level = np.where(further < bed, further, shore)
    corners = level[:-1, :-1], level[:-1, 1:], level[1:, 1:], level[1:, :-1]
    even = (corners[0] == corners[1]) & (corners[1] == corners[2]) & (corners[2] == corners[3])
    used, width = np.flatnonzero(np.isfinite(level)), bed.shape[1]
    slot = np.zeros(bed.size, np.int32)
    slot[used] = np.arange(len(used))
    cells = np.flatnonzero(even)
    faces = slot[(cells + cells // (width - 1))[:, None] + [0, 1, width + 1, width]]

    row, column = np.divmod(used, width)
    xs, ys = (
        (line - 0.5) * side for line, side in zip(_lines(bed.shape), terrain.extent, strict=True)
    )
    points = np.column_stack([xs[column], ys[row], level.take(used)])
    depth = level.take(used) - bed.take(used)
    fields = water_fields(terrain, points, depth, body)
    if body.is_sea:
        _add_surf(terrain, fields, np.float32(terrain.sea_level * terrain.height) - bed, used)
    # Where a river breaks the shore, and under the land's edge, the sheet's end would show.
    on_edge = (row % (len(bed) - 1) == 0) | (column % (width - 1) == 0)
    hidden = np.isnan(levels.take(used)) & ((depth > 0) | on_edge)
    fields["fade"][hidden], fields["Color"][hidden, 3] = 1, 0
    surface = WaterMesh(points, faces, fields)
    if terrain.seamless:
        return [surface]
    index = np.where(bed < levels, slot.reshape(bed.shape), -1)
    shores = np.where(np.isfinite(level), slot.reshape(bed.shape), -1)
    sides = np.s_[0, :], np.s_[:, -1], np.s_[-1, ::-1], np.s_[::-1, 0]
    return [surface, *(_wall(surface, shores[s], index[s] >= 0, bed[s]) for s in sides)]


def _add_surf(terrain: Terrain, fields: dict[str, Array], depth: Array, used: Array) -> None:
    """Give the used samples of the sea's grid all that the material needs for its surf."""
    metres = metres_per_unit(terrain.size)
    depth = depth * np.float32(metres)
    found = surf(depth, terrain.size * metres / (max(depth.shape) - 1), terrain.seamless)
    fields["ripples"][:, 2] = found.seconds.take(used)
    fields["surf"] = np.column_stack([found.seaward.reshape(-1, 2)[used], depth.take(used)])


def _wall(surface: WaterMesh, tops: Array, wet: Array, bed: Array) -> WaterMesh:
    """The water's cut face along one of the land's edges, from its surface down to its bed."""
    pieces = np.flatnonzero((wet[:-1] | wet[1:]) & (tops[:-1] >= 0) & (tops[1:] >= 0))
    if not len(pieces):
        tops, bed = tops[:0], bed[:0]
    both = np.tile(tops, 2)
    points, count = surface.points[both], len(tops)
    points[count:, 2] = np.minimum(points[count:, 2], bed)
    faces = pieces[:, None] + [count, count + 1, 1, 0]
    return WaterMesh(points, faces, {name: values[both] for name, values in surface.fields.items()})


def _without_loose_points(sheet: WaterMesh) -> WaterMesh:
    used = np.zeros(len(sheet.points), bool)
    used[sheet.faces] = True
    kept, renumbered = np.flatnonzero(used), np.cumsum(used, dtype=np.int32) - 1
    fields = {name: values.take(kept, axis=0) for name, values in sheet.fields.items()}
    return WaterMesh(sheet.points.take(kept, axis=0), renumbered[sheet.faces], fields)
