"""What an object must hold for a solid material to fit it."""

from collections.abc import Iterable

import bpy
import numpy as np
from bpy.types import Mesh, Object

from ...core.materials import Material, islands
from ...core.materials.looks import LOOKS
from ...core.settings import declared
from .. import grid
from ..guards import is_editable
from ..nodes.fit import PIECE_CHANCE, PIECE_SIZE

_DEFORMERS = {
    *("ARMATURE", "CLOTH", "CURVE", "HOOK", "LATTICE", "MESH_DEFORM"),
    *("SIMPLE_DEFORM", "SOFT_BODY", "SURFACE_DEFORM", "WAVE"),
}


def fitted(settings: Material, objects: Iterable[Object]) -> Material:
    """The settings, with what suits these objects turned on."""
    follows = LOOKS[settings.look].grained and settings.layout == "none"
    return settings.replace(
        grain="longest" if follows else settings.grain,
        variation=settings.variation or 1,
        true_size=True,
        pinned=any(map(_deforms, objects)),
        speed=settings.speed or int(declared(Material)["speed"].applies(settings)),
    )


def _deforms(obj: Object) -> bool:
    keyed = getattr(obj.data, "shape_keys", None)
    return bool(keyed) or any(modifier.type in _DEFORMERS for modifier in obj.modifiers)


def needs(settings: Material) -> tuple[bool, bool]:
    """Whether a material reads a mesh's rest position, and whether it reads its pieces."""
    solid = settings.form == "solid" and not LOOKS[settings.look].volume
    by_piece = bool(settings.variation) or settings.grain == "longest"
    return solid and settings.pinned, solid and by_piece


def users(material: bpy.types.Material) -> list[Object]:
    """The objects that show a material."""
    return [o for o in bpy.data.objects if any(s.material == material for s in o.material_slots)]


def prepare(obj: Object, settings: Material) -> None:
    """Give a mesh object the attributes that the material reads, if it can be changed."""
    mesh, (pinned, by_piece) = obj.data, needs(settings)
    if not isinstance(mesh, Mesh):
        return
    if pinned and is_editable(obj):
        obj.add_rest_position_attribute = True
    if by_piece and is_editable(mesh) and mesh.vertices and not mesh.is_editmode:
        _mark_pieces(mesh, pinned)


def _mark_pieces(mesh: Mesh, pinned: bool) -> None:
    """One piece needs no marks, unless it deforms, which changes the object's own dimensions."""
    edges = np.empty((len(mesh.edges), 2), np.int32)
    mesh.edges.foreach_get("vertices", edges.ravel())
    pieces = islands.islands(len(mesh.vertices), edges)
    if pinned or pieces.any():
        sizes = islands.sizes(pieces, grid.read_positions(mesh))
        grid.write_fields(mesh, {PIECE_CHANCE: islands.chances(pieces), PIECE_SIZE: sizes})
    elif PIECE_SIZE in mesh.attributes:
        grid.write_fields(mesh, {PIECE_CHANCE: None, PIECE_SIZE: None})
