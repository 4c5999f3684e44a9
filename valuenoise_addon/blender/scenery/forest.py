"""The forest as a part of a terrain: an empty mesh, whose modifier plants the land around it."""

import dataclasses
from typing import cast

import bpy
import numpy as np
from bpy.types import NodesModifier, Object, VertexGroup

from ...core.arrays import Field
from ...core.errors import ValueNoiseError
from ...core.noise.lattice import fold_seed
from ...core.scenery.scatter import LAYERS, Plants
from ...core.settings import title
from ...core.settings.kinds import RGB
from ...core.terrain import Terrain
from ...core.terrain.cover.biomes import Biome, biome_of
from ...core.terrain.stages import habitat_of
from .. import grid, parts, space
from ..guards import check_editable, checksum, mesh_of, present
from ..nodes.groups import group_key
from ..nodes.inputs import set_values
from ..parts import Standing
from ..terrain.close_up import CLOSE_UP
from ..terrain.following import declare
from ..terrain.part import Part, Site
from ..terrain.surroundings import SURROUNDINGS
from . import prototypes
from .instancing import forest_group
from .planting import GROUNDS, MOST_CELLS, PAINT

_STOCK = "plants"


class ForestPart(Part[Object]):
    key = label = "forest"
    on_request = previews = True
    order = 90

    def inputs(self, site: Site) -> object:
        if site.previewing:
            return "resting"
        grounds = [bool(ground) for ground in _grounds(site)]
        return _inputs(site), _look(site.terrain), grounds

    def write(self, site: Site, data: Object | None) -> Object:
        forest = data or _new_forest(site.obj)
        if modifier := modifier_of(forest):
            # With no ground it is empty, and doesn't hold up a slider by planting every preview.
            grounds = [None] * len(GROUNDS) if site.previewing else _grounds(site)
            set_values(modifier, dict(zip(GROUNDS, grounds, strict=True)))
            if not site.previewing:
                set_values(modifier, _inputs(site))
                _restock(forest, modifier, *_look(site.terrain))
        return forest

    def remark(self, site: Site, data: Object) -> str:
        return "" if modifier_of(data) else f"{data.name} has lost the modifier that plants it"


FOREST = declare(ForestPart())


def modifier_of(forest: Object | None) -> NodesModifier | None:
    """The modifier that plants a forest, unless the user has removed it."""
    modifiers = (m for m in (forest.modifiers if forest else ()) if isinstance(m, NodesModifier))
    return next((m for m in modifiers if group_key(m.node_group) == "forest"), None)


def remove_forest(terrain: Object) -> None:
    """Take a terrain's forest away, with its stock of plants."""
    forest = FOREST.of(terrain)
    if forest and parts.is_disposable(terrain, FOREST.key):
        _remove_stock(forest)
    parts.remove(terrain, FOREST.key)


def density_group(terrain: Object) -> VertexGroup:
    """The vertex group in which the forest is painted. A new one leaves the forest as it is."""
    if group := terrain.vertex_groups.get(PAINT):
        return group
    check_editable(mesh_of(terrain))
    group = terrain.vertex_groups.new(name=PAINT)
    group.add(range(len(mesh_of(terrain).vertices)), 0.5, "REPLACE")
    return group


def plants(terrain: Object, settings: Terrain) -> Plants | None:
    """All that the forest puts on the terrain itself, with none thinned out; or None."""
    forest = FOREST.of(terrain)
    if not forest or not modifier_of(forest):
        return None
    cell = min(layer.spacing for layer in LAYERS) * habitat_of(settings).metre
    if np.prod(np.array(settings.extent) / cell + 2) > MOST_CELLS:
        widest = f"{MOST_CELLS**0.5 * cell:.0f}"
        raise ValueNoiseError(f"a forest can be listed only up to a Size of {widest}")
    twin = present(forest.copy())
    try:
        twin.hide_viewport, twin.modifiers.active = False, None
        present(bpy.context.scene).collection.objects.link(twin)
        modifier = present(modifier_of(twin))
        modifier.show_viewport = True
        whole = {"Viewport Share": 1, "Full Detail": 1e7, "Past the Edge": 0, "Points Only": True}
        set_values(modifier, whole)
        points = mesh_of(twin.evaluated_get(bpy.context.evaluated_depsgraph_get()))
        found = (grid.read_field(points, name) for name in ("kind", "turn", "height"))
        kind, turn, height = (np.empty(0) if values is None else values for values in found)
        x, y, z = grid.read_positions(points).T
        return Plants(kind.astype(int), x, y, z, turn, height)
    finally:
        bpy.data.objects.remove(twin)


def _new_forest(terrain: Object) -> Object:
    forest = parts.attach(bpy.data.objects.new("Forest", bpy.data.meshes.new("Forest")), terrain)
    cast(NodesModifier, forest.modifiers.new("Forest", "NODES")).node_group = forest_group()
    return forest


def _grounds(site: Site) -> list[Object | None]:
    return [CLOSE_UP.of(site.obj), site.obj, SURROUNDINGS.of(site.obj)]


def _inputs(site: Site) -> dict[str, Field]:
    terrain = site.terrain
    habitat = dataclasses.asdict(habitat_of(terrain))
    values = {title(name): float(value) for name, value in habitat.items()}
    values["Other Space"] = space.is_applied(site.mesh)
    return {**values, "Seed": fold_seed(terrain.noise.seed), "Extent": (*terrain.extent, 0)}


def _look(terrain: Terrain) -> tuple[Biome, RGB]:
    surface = terrain.surface
    red, green, blue = np.mean([surface.rock_color, surface.scree_color], axis=0).tolist()
    return biome_of(terrain.forest, surface), (red, green, blue)


def _restock(forest: Object, modifier: NodesModifier, biome: Biome, stone: RGB) -> None:
    """Give the modifier plants of these colours, unless the user has worked on those it has."""
    source = checksum(repr((biome, stone)).encode())
    if parts.source(forest, _STOCK) == source:
        return
    if parts.standing(forest, _STOCK) not in (Standing.EDITED, Standing.LINKED):
        _remove_stock(forest)
        stock = prototypes.new_prototypes(biome, stone)
        parts.keep(forest, _STOCK, stock, source)
        set_values(modifier, {"Stock": stock})


def _remove_stock(forest: Object) -> None:
    stock = parts.find(forest, _STOCK)
    if parts.is_disposable(forest, _STOCK):
        parts.release(forest, _STOCK)
        prototypes.discard(stock)
