"""The rock, grass, snow and sand that the artist paints on a terrain."""

import numpy as np
from bpy.types import Mesh

from ...core.arrays import Array
from ...core.errors import ValueNoiseError
from ...core.terrain import Terrain
from ...core.terrain.cover.inputs import painted
from ...core.terrain.cover.masks import measure, spacings
from ...core.terrain.cover.surface import bordered_heights, color_map
from ...core.terrain.stages import window_of
from .. import colors, grid, parts
from ..grid import COLOR, Samples
from ..nodes.land import PAINT
from . import edits

FOREST_DENSITY = "Forest Density"
"""The vertex group in which the forest is painted. A weight of a half changes nothing."""

BRUSHES = {
    "rock": (1, 0, 0),
    "grass": (0, 1, 0),
    "snow": (0, 0, 1),
    "erase": (0, 0, 0),
    "sand": (1, 1, 0),
}
"""The colour that paints each cover."""


def _read(mesh: Mesh) -> Array | None:
    attribute = mesh.color_attributes.get(PAINT)
    return grid.read_attribute(attribute) if attribute and attribute.domain == "POINT" else None


def strokes(mesh: Mesh, samples: Samples) -> dict[str, Array]:
    """The paint as masks [y, x]; or none, if the mesh has no paint or is no longer its grid."""
    paint = _read(mesh)
    if paint is None or not grid.has_grid(mesh, samples):
        return {}
    channels = np.clip(np.nan_to_num(paint[:, :3]), 0, 1).T
    return painted(*channels.reshape(3, *samples[::-1]))


def may_have_sand(mesh: Mesh) -> bool:
    """Whether the paint has any sand in it, or the next stroke may bring some."""
    if mesh.color_attributes.active_color_name == PAINT:
        return True
    paint = _read(mesh)
    return paint is not None and bool(painted(*paint.T[:3])["painted_sand"].any())


def begin(mesh: Mesh) -> None:
    """Make the paint the colours that Vertex Paint works on. It starts blank."""
    if not mesh.vertices:
        raise ValueNoiseError(f"{mesh.name} has no vertices to paint on")
    if PAINT not in mesh.color_attributes:
        groups = (obj.vertex_groups for obj in parts.users(mesh))
        if PAINT in mesh.attributes or any(PAINT in each for each in groups):
            raise ValueNoiseError(
                f"{mesh.name} has an attribute or vertex group {PAINT!r} of its own; rename it"
            )
        blank = np.tile(np.array((0, 0, 0, 1), np.float32), (len(mesh.vertices), 1))
        grid.write_fields(mesh, {PAINT: blank})
    mesh.color_attributes.active_color_name = PAINT


def is_begun(mesh: Mesh) -> bool:
    """Whether Solid view shows the paint, in place of the land's colours."""
    return mesh.color_attributes.active_color_name == PAINT and COLOR in mesh.color_attributes


def end(mesh: Mesh, terrain: Terrain) -> None:
    """Have Solid view show the land's colours again, with the paint in them."""
    recolor(mesh, terrain)
    if COLOR in mesh.color_attributes:
        mesh.color_attributes.active_color_name = COLOR


def recolor(mesh: Mesh, terrain: Terrain) -> None:
    """Store the colours that the material shows: of the shape as it is now, and of the paint."""
    usable = terrain.surface.vertex_colors and not mesh.is_editmode
    if not usable or not grid.has_grid(mesh, terrain.samples):
        return
    window = window_of(terrain)
    found = {name: grid.read_field(mesh, name) for name in edits.masks(mesh)}
    masks = {name: mask.reshape(window.shape) for name, mask in found.items() if mask is not None}
    heights = np.nan_to_num(grid.read_positions(mesh)[:, 2]).reshape(window.shape)
    bordered = bordered_heights(heights, terrain.seamless)
    masks |= measure(bordered, spacings(terrain.size, window), terrain.height)
    masks |= strokes(mesh, terrain.samples)
    rgba = np.ones((*window.shape, 4), np.float32)
    rgba[..., :3] = colors.to_working(color_map(terrain, masks, window, bordered=bordered))
    edits.write(mesh, {COLOR: rgba})
