"""All that exists only for files from earlier releases, with a module for each format.

`migrate` runs by itself, and changes nothing that shows. `update` runs when the user asks.
"""

import bpy
from bpy.types import ID, Material, Mesh, Object, Scene

from .. import parts, stored
from ..guards import is_editable
from ..nodes import groups
from ..terrain import following
from ..terrain.part import Site
from . import format1, format2
from . import format2_scenery as format2_scenery  # it declares its kinds of part

_SPARED = "valuenoise_not_updated"
"""On a scene: the names of what the last Update left as it was, and is not offered again."""


def migrate(data: ID) -> None:
    """Give a terrain's mesh or a material the records that this release keeps."""
    if not is_editable(data):
        return
    if isinstance(data, Material):
        format1.adopt_maps(data)
        format2.restamp(data)
    elif isinstance(data, Mesh):
        format2.add_landmarks(data)
        format1.adopt_terrain(data)
        format2.restamp_terrain(data)


def migrate_materials() -> None:
    """Migrate every material, after a file was opened or something was appended."""
    for material in filter(is_editable, bpy.data.materials):
        format1.add_stand_in(material)
        if stored.state(material):
            migrate(material)


def has_updates(scene: Scene, obj: Object | None) -> bool:
    """Whether the file has an older group, or this terrain an older part, that Update can mend."""
    older = [kind.of(obj) for kind in following.earlier(obj)] if obj else []
    spared = scene.get(_SPARED, ())
    return any(data and data.name not in spared for data in (*groups.outdated(), *older))


def update(scene: Scene, terrains: list[Object]) -> list[str]:
    """Give the file today's groups, and these terrains today's parts when they next follow.

    Gives the names of what the user has edited, which stays as it is.
    """
    format2.stamp_groups()
    groups.update()  # or a new part would build its own copies of the outdated groups
    edited = []
    for obj in terrains:
        for kind in following.earlier(obj):
            data, standing = kind.of(obj), parts.standing(kind.owner(obj), kind.key)
            if standing in (parts.Standing.OURS, parts.Standing.SHARED) or kind.keeps_edits:
                kind.update(Site.of(obj), data)
        edited += [data.name for kind in following.earlier(obj) if (data := kind.of(obj))]
    edited += groups.update()
    scene[_SPARED] = [*edited, *(group.name for group in groups.outdated())]
    return edited
