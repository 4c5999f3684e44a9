"""Format 2's close-up was a child object over a hole, and its forest was planted by nodes."""

import dataclasses

import bpy
import numpy as np
from bpy.types import Object

from ...core.arrays import Field
from ...core.noise.lattice import fold_seed
from ...core.settings import title
from ...core.terrain.rings.close_up import GRID_PLACE, grid_places
from ...core.terrain.rings.layout import Box
from ...core.terrain.rings.patch import UV, Patch
from ...core.terrain.stages import habitat_of
from .. import parts, space
from ..grid import COLOR
from ..guards import present
from ..nodes import groups, inputs
from ..nodes.builder import interface
from ..scenery import forest
from ..scenery import ground_cover as cover
from ..scenery.forest_stock import STOCK
from ..scenery.instancing import forest_group
from ..terrain import following, joining
from ..terrain.close_up import CLOSE_UP, CloseUpPart
from ..terrain.part import Part, Site
from ..terrain.surroundings import SURROUNDINGS

_GROUNDS = ("Close-up", "Terrain", "Surroundings")


class CloseUpOverHole(CloseUpPart):
    def fits(self, obj: Object, data: Object) -> bool:
        return bool(data.parent or data.users_collection) and not parts.is_off_scene(data)

    def reads(self, site: Site) -> list[str]:
        return [*super().reads(site), *[COLOR] * (COLOR in site.mesh.attributes)]

    def fill(
        self, site: Site, boxes: list[Box], patch: Patch | None, data: Object | None
    ) -> Object:
        if patch:
            cells = [[(count - 1) * 2 ** len(boxes)] for count in site.terrain.samples]
            uvs = np.divide(grid_places(patch.fields[GRID_PLACE][0]), cells).astype("f")
            patch = dataclasses.replace(patch, fields={**patch.fields, UV: uvs})
        return super().fill(site, boxes, patch, data)

    def adjust(self, site: Site, data: Object) -> None:
        """The hole is in renders only if the close-up is."""
        modifier = joining.find(site.obj)
        if modifier and modifier.show_render == data.hide_render:
            modifier.show_render = not data.hide_render

    def update(self, site: Site, data: Object) -> None:
        if parts.is_disposable(site.obj, self.key):
            joining.remove(site.obj)
            parts.remove(site.obj, self.key)
            parts.keep(site.obj, self.key, CLOSE_UP.fill(site, [], None, None))


class ForestOfNodes(Part[Object]):
    """It follows the land and the camera by itself, and keeps the shapes that it has."""

    key = label = "forest"
    on_request = previews = True
    order = 90

    def fits(self, obj: Object, data: Object) -> bool:
        modifier = forest.modifier_of(data)
        return bool(modifier and groups.group_key(modifier.node_group) == "forest")

    def inputs(self, site: Site) -> object:
        return {
            name: bool(value) if name in _GROUNDS else value for name, value in _given(site).items()
        }

    def write(self, site: Site, data: Object | None) -> Object:
        inputs.set_values(forest.modifier_of(data), _given(site))
        return present(data)

    def update(self, site: Site, data: Object) -> None:
        """The group is built again around the inputs that stay, so they keep their keys."""
        modifier = present(forest.modifier_of(data))
        old = present(modifier.node_group)
        if groups.is_edited(old):
            return
        own = modifier.node_group = present(old.copy())
        for item in list(interface(own).items_tree):
            # "Shrubs" named a number and the artist's collection, which stays.
            is_collection = getattr(item, "socket_type", "") == "NodeSocketCollection"
            if getattr(item, "name", "") in _given(site) and not is_collection:
                interface(own).remove(item)
        groups.rebuild(own, forest_group)
        groups.remove_unused(groups.nested(old))
        own.name = forest_group.name
        _remove_shapes(data)
        parts.keep(site.obj, self.key, data, "format 2")
        cover.request(site.obj)

    def remove(self, obj: Object) -> None:
        if (data := self.of(obj)) and parts.is_disposable(obj, self.key):
            _remove_shapes(data)
        forest.FOREST.remove(obj)


def _remove_shapes(data: Object) -> None:
    """Delete format 2's 48 shapes, unless the user has worked on them or put them in a scene."""
    inputs.set_values(forest.modifier_of(data), {"Stock": None})
    shapes = parts.find(data, STOCK)
    members = [obj for obj in shapes.objects if len(obj.users_collection) == 1] if shapes else []
    if parts.remove(data, STOCK):
        bpy.data.batch_remove([*members, *(obj.data for obj in members if obj.data.users == 1)])


following.declare_earlier(CloseUpOverHole())
following.declare_earlier(ForestOfNodes())


def _given(site: Site) -> dict[str, Field]:
    """The inputs of the modifier. With no ground it is empty, and doesn't hold up a preview."""
    terrain, close_up = site.terrain, CLOSE_UP.of(site.obj)
    grounds = (
        close_up if close_up and close_up.parent else None,
        site.obj,
        SURROUNDINGS.of(site.obj),
    )
    habitat = dataclasses.asdict(habitat_of(terrain))
    del habitat["farmed"]  # that forest has no input for it
    return {
        **{title(name): float(value) for name, value in habitat.items()},
        **{
            name: None if site.previewing else each
            for name, each in zip(_GROUNDS, grounds, strict=True)
        },
        "Other Space": space.is_applied(site.mesh),
        "Seed": fold_seed(terrain.noise.seed),
        "Extent": (*terrain.extent, 0),
    }
