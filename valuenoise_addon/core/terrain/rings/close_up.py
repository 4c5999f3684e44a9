"""Rings of finer land, as one mesh whose rim is made of the terrain's own vertices.

A ring is the surface around it, interpolated, plus the detail that its finer grid has and the
coarser one lacks. So whatever was done to the terrain's mesh, such as sculpting or painting,
carries into every ring, and where nothing was, a ring is the very land that a region would build.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Array, smoothstep
from ...raster import blur
from ...steps import Steps, part
from ..build import Prepared
from ..erosion.stencils import doubled
from ..stages import pipeline_of, window_of
from ..terrain import Terrain
from .layout import Box, Ring, surrounded
from .patch import POSITION, Patch, Planes, quads

FADE = 6
"""A ring's own detail fades in over about twice so many cells, so that its rim doesn't show."""

GRID_PLACE = "grid_place"
"""The field with each vertex's row and column on the innermost ring's grid, in 16 bits each."""

_HEIGHTS = "heights"


def with_gullies(terrain: Terrain) -> Terrain:
    """The terrain with gullies, if it is natural land that has none."""
    natural = terrain.erosion.amount or terrain.heightmap is not None
    return terrain.replace(gullies=1) if natural and not terrain.erosion.gullies else terrain


def close_up(
    terrain: Terrain, mesh: Planes, rings: list[Ring], up: ArrayLike = (0, 0, 1)
) -> Steps[Patch]:
    """These rings, which fill the first one's box, on a mesh that has these attributes.

    `up` is the way that a unit of the land's height goes in the mesh.
    """
    prepared = yield from part(pipeline_of(terrain).prepare(), 0, 0.05)
    first, whole = rings[0].box, Box(*map(range, terrain.samples))
    outer = Box(*(range(span[0] - 1, span[-1] + 2) for span in (first.columns, first.rows)))
    surface = {name: planes[:, *first.within(whole, 1)] for name, planes in mesh.items()}
    known = yield from part(_land(prepared, terrain, outer, 0), 0.05, 0.1)
    levels = [{name: planes[:, 1:-1, 1:-1] for name, planes in surface.items()}]
    for level, ring in enumerate(rings, 1):
        start, end = (0.1 + 0.8 * done / len(rings) for done in (level - 1, level))
        land = yield from part(_land(prepared, terrain, ring.box.doubled(), level), start, end)
        piece, finer, weight = ring.box.within(outer, 1), {}, _fade(ring)
        for name, planes in surface.items():
            smooth = doubled if name == POSITION else _doubled_linearly
            finer[name] = np.stack([smooth(plane[piece]) for plane in planes])
            if (own := _HEIGHTS if name == POSITION else name) in land:
                detail = weight * (land[own] - smooth(known[own][piece]))
                if name == POSITION:
                    faces = np.stack([_on_faces(plane[piece]) for plane in planes])
                    finer[name] = faces + weight * (finer[name] - faces)
                    finer[name] += detail * np.array(up, np.float32)[:, None, None]
                else:
                    np.clip(finer[name] + detail, 0, 1, out=finer[name])
            yield end
        levels.append(finer)
        surface, known, outer = finer, land, ring.box.doubled()
    return (yield from part(_stitched(levels, rings), 0.9, 1))


def grid_places(packed: Array) -> tuple[Array, Array]:
    """The columns and the rows that `GRID_PLACE` holds."""
    return packed & 0xFFFF, packed >> 16 & 0xFFFF


def _land(prepared: Prepared, terrain: Terrain, box: Box, level: int) -> Steps[Mapping[str, Array]]:
    """The heights and masks in a box, on a grid that doubles the terrain's so often."""
    whole, times = window_of(terrain), 2**level
    counts = (whole.counts[0] * times, whole.counts[1] * times)
    window = replace(
        whole, columns=box.columns, rows=box.rows, cells=whole.cells * times, counts=counts
    )
    land = yield from prepared.land(window)
    return {**land.masks, _HEIGHTS: land.heights}


def _doubled_linearly(field: Array) -> Array:
    """As `doubled`, but with no overshoot, which a mask or a colour must not have."""
    inner = field[1:-1, 1:-1]
    fine = np.empty((2 * inner.shape[0] - 1, 2 * inner.shape[1] - 1), np.float32)
    fine[::2, ::2], fine[::2, 1::2] = inner, (inner[:, 1:] + inner[:, :-1]) / 2
    fine[1::2] = (fine[2::2] + fine[:-2:2]) / 2
    return fine


def _on_faces(field: Array) -> Array:
    """The same, on the two triangles of each cell, which a ring starts from at its rim."""
    fine = _doubled_linearly(field)
    fine[1::2, 1::2] = (field[1:-2, 1:-2] + field[2:-1, 2:-1]) / 2
    return fine


def _fade(ring: Ring) -> Array:
    """For the ring's vertices: 0 on its rim, and 1 within."""
    reach = max(min(FADE, min(ring.split.shape) // 8), 1)
    inside = surrounded(np.pad(ring.split, 1))
    clear_of_rim = surrounded(surrounded(np.pad(inside, 2)))
    near = blur(np.pad(inside.astype(np.float32), reach + 1), False, reach)[
        reach:-reach, reach:-reach
    ]
    return _doubled_linearly((smoothstep(0.5, 0.95, near) * clear_of_rim).astype(np.float32))


def _stitched(levels: list[dict[str, Array]], rings: list[Ring]) -> Steps[Patch]:
    """One mesh, in which each ring takes its rim's vertices from the level around it."""
    faces, owned, places, count = [], [], [], 0
    box, present, coarse = rings[0].box, np.ones_like(rings[0].split), None
    for level, inner in enumerate([*rings, None]):
        split = np.zeros_like(present)
        if inner:
            split[inner.box.cells_within(box)] = inner.split
        interior = surrounded(np.pad(present, 1, constant_values=coarse is None))
        own = interior & ~surrounded(np.pad(split, 1))
        numbers = (np.cumsum(own, dtype=np.int32) + np.int32(count - 1)).reshape(own.shape)
        if coarse is not None:
            _join_rim(numbers, coarse, interior)
        shown = quads(numbers)[present & ~split]
        faces.append(shown[(shown[:, 0] != shown[:, 1]) | (shown[:, 0] != shown[:, 3])])
        owned.append(np.flatnonzero(own))
        row, column = np.divmod(owned[-1], own.shape[1])
        places.append(((row + box.rows[0]) << 16 | column + box.columns[0]) << len(rings) - level)
        count += len(owned[-1])
        if inner:
            box, present, coarse = (
                inner.box.doubled(),
                inner.cells(),
                numbers[inner.box.within(box)],
            )
        yield 0.5 * level / len(rings)
    fields = {GRID_PLACE: np.concatenate(places).astype(np.uint32).view(np.int32)[None]}
    for name in levels[0]:
        flat = (level[name].reshape(len(level[name]), -1) for level in levels)
        fields[name] = np.hstack([f.take(own, 1) for f, own in zip(flat, owned, strict=True)])
        yield 0.5 + 0.5 * (len(fields) - 1) / len(levels[0])
    return Patch(fields, np.concatenate(faces))


def _join_rim(numbers: Array, coarse: Array, interior: Array) -> None:
    """Leave only the coarser grid's vertices on a rim, by merging the others into them."""
    before = coarse.repeat(2, axis=0).repeat(2, axis=1)[:-1, :-1]
    np.copyto(numbers, before, where=~interior)
