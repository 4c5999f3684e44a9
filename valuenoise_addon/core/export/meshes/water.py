"""The sea, the lakes and the rivers in few triangles. All reach in under their banks."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...arrays import Array, smoothstep
from ...colors import quantized, srgb
from ...files.glb import GltfMaterial, Meshes, Primitive
from ...plants.stems import UP
from ...terrain import Terrain
from ...terrain.water.beds import APRON, span
from ...terrain.water.lakes import RIM, Lakes, spread
from ...terrain.water.ribbons import CALM_SLOPE, WHITE_SLOPE
from ...terrain.water.rivers import MOUTH, Rivers, depth_of
from ...terrain.water.sheets import LAKE, RIVER, SEA, water_color
from ...terrain.water.waters import Waters
from .faces import facing, loose_quads

CellBox = tuple[int, int, int, int]
"""The west, south, east and north of some cells, in samples."""

ROUGHNESS = 0.08
BURIED = 0.02
"""A lake may go on under ground that is this many cells' widths above it."""
STRAY, SAG = 0.2, 0.3
"""How far a river may stray from its course in half-widths, and from its level in depths."""
FOAM, FOAM_COLOR = 0.6, (0.75, 0.8, 0.8, 1)
"""How much of the steepest river is white, and that white."""
RIVER_PIXELS = 64
RIVER_EDGE = (1, 0.45)
"""The shares of the way to a ribbon's side at which it starts to show, and shows in full."""


@dataclass(frozen=True, eq=False)
class WaterSource:
    """The terrain that the water was found on, and the matrix from its space to the export's."""

    terrain: Terrain
    matrix: Array = field(default_factory=lambda: np.eye(4))

    def level(self, share: Array | float) -> Array:
        """The height of water that stands at a share of the terrain's Height."""
        return np.asarray(share * self.terrain.height * self.matrix[2, 2] + self.matrix[2, 3])

    def placed(self, places: Array) -> Array:
        """From the places that `Waters` has to the export's x and y."""
        built = places * self.terrain.size - np.divide(self.terrain.extent, 2)
        moved: Array = np.einsum("...j,ij->...i", built, self.matrix[:2, :2]) + self.matrix[:2, 3]
        return moved

    def places(self, x: Array, y: Array) -> Array:
        """The other way."""
        (a, b), (c, d) = self.matrix[:2, :2]
        x, y = x - self.matrix[0, 3], y - self.matrix[1, 3]
        built = np.column_stack([d * x - b * y, a * y - c * x]) / (a * d - b * c or 1)
        places: Array = (built + np.divide(self.terrain.extent, 2)) / self.terrain.size
        return places


@dataclass(frozen=True, eq=False)
class WaterBed:
    """The exported land: the x of each column, the y of each row, and the heights."""

    xs: Array
    ys: Array
    heights: Array


def water_meshes(
    source: WaterSource, waters: Waters | None, bed: WaterBed, spacing: float
) -> Meshes:
    """Each kind of water that there is. The land's samples are `spacing` of its Size apart."""
    found = {"Sea": _sea(source, bed)}
    if waters:
        found["Lakes"] = _lakes(source, waters.lakes, bed)
        found["Rivers"] = _rivers(source, waters.rivers, bed, spacing)
    return {name: [part] for name, part in found.items() if part}


def _sea(source: WaterSource, bed: WaterBed) -> Primitive | None:
    level = source.level(source.terrain.sea_level)
    if not source.terrain.sea_level or bed.heights.min() >= level:
        return None
    colors = water_color(source.terrain, level - bed.heights, SEA)
    return _sheets("sea", bed, [((0, 0, len(bed.xs) - 1, len(bed.ys) - 1), float(level))], colors)


def _lakes(source: WaterSource, lakes: Lakes, bed: WaterBed) -> Primitive | None:
    places = source.places(*(each.ravel() for each in np.meshgrid(bed.xs, bed.ys)))
    shares, nearness = (each.reshape(bed.heights.shape) for each in lakes.at(places))
    levels = np.where(nearness > RIM, source.level(shares), np.nan)
    sheets: list[tuple[CellBox, float]] = []
    for level in np.unique(levels[levels > bed.heights]):
        needed = ~_all_corners(levels != level)
        hidden = _all_corners(bed.heights > level + BURIED * (bed.xs[1] - bed.xs[0]))
        sheets += [(box, level) for box in _covering(needed, needed | hidden, 0, 0)]
    if not sheets:
        return None
    depth = np.nan_to_num(spread(levels, wrap=False) - bed.heights).clip(0)
    colors = water_color(source.terrain, depth, LAKE)
    colors[np.isnan(levels) & (depth > 0), 3] = 0  # where a river leaves, the sheet's end shows
    return _sheets("lakes", bed, sheets, colors)


def _all_corners(marked: Array) -> Array:
    """Whether all four samples round each cell are marked."""
    cells: Array = marked[:-1, :-1] & marked[:-1, 1:] & marked[1:, 1:] & marked[1:, :-1]
    return cells


def _covering(needed: Array, allowed: Array, x: int, y: int) -> Iterator[CellBox]:
    """Boxes of `allowed` cells that cover the `needed` ones."""
    rows, columns = (np.flatnonzero(needed.any(axis=axis)).tolist() for axis in (1, 0))
    if not rows:
        return
    box = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    needed, allowed, x, y = needed[box], allowed[box], x + columns[0], y + rows[0]
    depth, width = needed.shape
    if allowed.all():
        yield x, y, x + width, y + depth
    elif width > depth:
        yield from _covering(needed[:, : width // 2], allowed[:, : width // 2], x, y)
        yield from _covering(needed[:, width // 2 :], allowed[:, width // 2 :], x + width // 2, y)
    else:
        yield from _covering(needed[: depth // 2], allowed[: depth // 2], x, y)
        yield from _covering(needed[depth // 2 :], allowed[depth // 2 :], x, y + depth // 2)


def _sheets(
    name: str, bed: WaterBed, sheets: list[tuple[CellBox, float]], colors: Array
) -> Primitive:
    """Level rectangles. Their picture has a pixel for each of the bed's samples."""
    boxes, levels = map(np.array, zip(*sheets, strict=True))
    columns, rows = boxes[:, [0, 2, 2, 0]], boxes[:, [1, 1, 3, 3]]
    corners = np.dstack([bed.xs[columns], bed.ys[rows], levels[:, None].repeat(4, axis=1)])
    uvs = np.dstack([(columns + 0.5) / len(bed.xs), 1 - (rows + 0.5) / len(bed.ys)])
    return loose_quads(corners, UP, uvs, _material(name, colors[::-1]))


def _material(name: str, colors: Array) -> GltfMaterial:
    pixels = np.dstack([srgb(colors[..., :3]), quantized(colors[..., 3], 8)])
    return GltfMaterial(name, pixels, ROUGHNESS, "BLEND")


def _rivers(source: WaterSource, rivers: Rivers, bed: WaterBed, spacing: float) -> Primitive | None:
    """Ribbons one quad wide. Their picture's u runs across them, and its v from calm to white."""
    terrain, (before, after) = source.terrain, rivers.around
    along = rivers.places[after] - rivers.places[before]
    length = np.maximum(np.hypot(*along.T), 1e-12)
    reach = APRON * span(rivers.half_width, spacing)
    left = along[:, ::-1] * (-1, 1) * (reach / length)[:, None]
    banks = source.placed(rivers.places[:, None] + left[:, None] * [[1], [-1]])
    banks = np.dstack([banks, source.level(rivers.level)[:, None].repeat(2, axis=1)])
    fall = (rivers.level[before] - rivers.level[after]) * terrain.height / (length * terrain.size)
    white = np.sqrt(smoothstep(CALM_SLOPE, WHITE_SLOPE, fall))
    uvs = np.dstack(np.broadcast_arrays([0, 1], white[:, None]))

    ends = np.array(list(_reaches(rivers, reach)), int).reshape(-1, 2)
    rows, sides = ends[:, [0, 0, 1, 1]], [0, 1, 1, 0]
    corners, uvs = banks[rows, sides], uvs[rows, sides]
    corners[..., :2] = corners[..., :2].clip((bed.xs[0], bed.ys[0]), (bed.xs[-1], bed.ys[-1]))
    shown = np.ptp(corners[..., :2], axis=1).all(axis=1)
    if not shown.any():
        return None
    upside_down = facing(corners)[:, 2] < 0
    for values in (corners, uvs):
        values[upside_down] = values[upside_down, ::-1]
    return loose_quads(
        corners[shown], UP, uvs[shown], _material("rivers", _river_colors(source, rivers))
    )


def _reaches(rivers: Rivers, half_width: Array) -> Iterator[tuple[int, int]]:
    """The first and last point of straight stretches, by Douglas and Peucker's method."""
    flows = np.concatenate([[False], rivers.goes_on & (rivers.presence > MOUTH / 2), [False]])
    waiting = np.flatnonzero(flows[1:] != flows[:-1]).reshape(-1, 2).tolist()
    while waiting:
        first, last = waiting.pop()
        stretch = slice(first, last + 1)
        offsets = rivers.places[stretch] - rivers.places[first]
        chord = offsets[-1]
        share = (offsets * chord).sum(axis=1) / max((chord * chord).sum(), 1e-24)
        aside = np.hypot(*(offsets - share[:, None] * chord).T) / (STRAY * half_width[stretch])
        drop = rivers.level[stretch] - rivers.level[first]
        off_level = abs(drop - share * drop[-1]) / (SAG * depth_of(rivers.half_width[stretch]))
        errors = np.maximum(aside, off_level)[1:-1]
        if (errors > 1).any():
            middle = first + 1 + int(errors.argmax())
            waiting += [[first, middle], [middle, last]]
        else:
            yield first, last


def _river_colors(source: WaterSource, rivers: Rivers) -> Array:
    line = np.linspace(0, 1, RIVER_PIXELS)
    across, deepest = abs(2 * line - 1), depth_of(rivers.half_width).max() * source.terrain.height
    calm = water_color(source.terrain, (1 - across**2) * deepest, RIVER)
    foam = np.outer(line, smoothstep(0.7, 0, across))[..., None] * FOAM
    colors: Array = calm + (FOAM_COLOR - calm) * foam
    colors[..., 3] *= smoothstep(*RIVER_EDGE, across)
    return colors
