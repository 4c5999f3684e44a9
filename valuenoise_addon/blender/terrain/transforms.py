"""Keeps a terrain's guides and parts on its land when a transform is applied, or discarded."""

from bpy.types import Mesh, Object

from .. import grid, parts, space, stored
from ..guards import is_editable, mesh_of
from . import following, guides


def notice(mesh: Mesh) -> bool:
    """Look for a transform that was applied to a terrain, or to its parts. Tells of any."""
    if mesh.is_editmode:
        return False
    before, built = space.of(mesh), stored.built(mesh)
    if not grid.has_grid(mesh, built.samples):
        space.forget(mesh)
        return False
    placed = guides.are_as_built(mesh)
    if change := space.notice(mesh):
        # Blender carries the children along, unless all vertices were moved by other means.
        for child in _children(mesh):
            if space.is_at_home(child, before) and not space.was_applied_along(child):
                space.seat(child, space.home(child))
        for guide in filter(is_editable, guides.objects(mesh) if placed else ()):
            space.carry(guide, change)
    return any([change, *(_reclaim(obj) for obj in filter(is_editable, parts.users(mesh)))])


def _children(mesh: Mesh) -> list[Object]:
    found = ((obj, child) for obj in parts.users(mesh) for child in following.objects(obj))
    return [child for obj, child in found if child.parent == obj and is_editable(child)]


def _reclaim(owner: Object) -> bool:
    """A part whose transform was applied along with its terrain's is not edited, only stale."""
    found = False
    for entry in parts.records(owner):
        child = entry.data
        if entry.contents and isinstance(child, Object) and child.parent == owner:
            if is_editable(child) and space.was_applied_along(child):
                space.seat(child, space.home(child))
                parts.keep(owner, entry.name, child, "transformed")
                found = True
            found |= _reclaim(child)
    return found


def note_edits(owner: Object, changed: set[Mesh]) -> None:
    """A part's mesh that was edited stays the user's, even if a transform is applied to it."""
    for entry in parts.records(owner):
        mesh = getattr(entry.data, "data", None)
        if mesh in changed and is_editable(mesh) and not parts.is_as_made(owner, entry.name):
            space.forget(mesh_of(entry.data))


def take_back(mesh: Mesh) -> None:
    """Put the guides and parts where they lie in the built space, for land that is built anew."""
    if space.is_applied(mesh):
        back, children = space.of(mesh).inverted_safe(), _children(mesh)
        unmoved = [child for child in children if space.is_at_home(child)]
        space.reset(mesh)
        for child in (*children, *filter(is_editable, guides.objects(mesh))):
            space.seat(child, space.home(child)) if child in unmoved else space.carry(child, back)
