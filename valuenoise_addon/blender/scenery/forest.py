"""The forest as a part of a terrain: a mesh with a vertex for each plant, and their modifier."""

import functools
from typing import cast

import bpy
import numpy as np
from bpy.types import Collection, Mesh, NodesModifier, Object, VertexGroup

from ...core.arrays import Array
from ...core.errors import ValueNoiseError
from ...core.export.plants import ListedPlants
from ...core.plants.designs import design_numbers
from ...core.scenery.planting import MOST_CELLS, PlacedPlants, plant
from ...core.scenery.scatter import KINDS, LAYERS
from ...core.scenery.settings import Planting
from ...core.steps import Steps, finish, part
from ...core.terrain import Terrain
from ...core.terrain.cover.biomes import biome_name
from ...core.terrain.cover.forest import Habitat
from ...core.terrain.cover.seasons import season_of
from ...core.terrain.stages import habitat_of
from .. import compat, fingerprints, grid, parts, space, stock
from ..guards import check_editable, is_editable, mesh_of, present
from ..nodes import inputs
from ..nodes.groups import group_key, inputs_of
from ..terrain import focus
from ..terrain.following import declare
from ..terrain.painting import FOREST_DENSITY
from ..terrain.part import Part, Site, Write
from . import ground, own_plants
from .forest_stock import STOCK, prepare, renew, stock_for
from .instancing import KEY, OWN, SORTED, forest_group

_TREELESS = "valuenoise_treeless"


class ForestPart(Part[Object]):
    """While a slider is dragged it is empty, so that no tree floats over the preview."""

    key = label = "forest"
    on_request = previews = True
    order = 90

    def reads(self, site: Site) -> list[str]:
        return [] if site.previewing else ground.reads(site)

    def inputs(self, site: Site) -> object:
        if site.previewing:
            return "empty"
        planting = planting_of(site.obj)
        reach = planting.full_detail, planting.past_the_edge, planting.quality
        return _growth(site.terrain), reach, focus.of(site.obj), ground.inputs(site)

    def plan(self, site: Site) -> Steps[Write[Object]]:
        if site.previewing:
            return functools.partial(_write, site, None)
        where = ground.ground_of(site), focus.of(site.obj)
        planting = planting_of(site.obj)
        placed = yield from part(plant(*_growth(site.terrain), *where, planting), 0, 0.7)
        yield from part(prepare(site.terrain, placed, planting.quality), 0.7, 1)
        return functools.partial(_write, site, placed)

    def adjust(self, site: Site, data: Object) -> None:
        if (modifier := modifier_of(data)) and not site.previewing:
            values = inputs.values(modifier)
            given, renewed = values.get("Stock"), renew(data, site.terrain)
            if renewed and renewed != given and (not given or fingerprints.is_marked(given)):
                inputs.set_values(modifier, {"Stock": renewed})
            if values.get("Snow") != (snow := season_of(site.terrain).snowfall):
                inputs.set_values(modifier, {"Snow": snow})
            for own, name in zip(OWN, SORTED, strict=True):
                if (found := own_plants.sorted_for(data, name, values.get(own))) != values.get(
                    name
                ):
                    inputs.set_values(modifier, {name: found})

    def remark(self, site: Site, data: Object) -> str:
        if not modifier_of(data):
            return f"{data.name} has lost the modifier that plants it"
        habitat = habitat_of(site.terrain)
        if data.get(_TREELESS) and habitat.woodland > 0 and not site.previewing:
            if habitat.tree_line - habitat.sea_level < 0.05:
                return (
                    "No trees grow, since the tree line lies under the Snow Line. For trees in "
                    "snow, leave the Snow Line up and set Season to Winter"
                )
            return "No trees grow: the land is too steep, too wet, too high or painted bare"
        return ""

    def is_renewable(self, data: Object) -> bool:
        return not modifier_of(data)

    def remove(self, obj: Object) -> None:
        """Its stock goes too. The artist's collections stay in the file."""
        forest = self.of(obj)
        given = inputs.values(modifier_of(forest))
        if forest and parts.is_disposable(obj, self.key):
            stock.remove(forest, STOCK)
            for name in SORTED:
                own_plants.discard(forest, name)
        parts.remove(obj, self.key)
        for collection in map(given.get, ("Keep Clear", *OWN)):
            if (
                isinstance(collection, Collection)
                and not collection.users
                and is_editable(collection)
            ):
                collection.use_fake_user = True


FOREST = declare(ForestPart())


def modifier_of(forest: Object | None) -> NodesModifier | None:
    """The modifier that plants a forest, unless the user has removed it."""
    modifiers = (m for m in (forest.modifiers if forest else ()) if isinstance(m, NodesModifier))
    return next((m for m in modifiers if group_key(m.node_group) in (KEY, "forest")), None)


def planting_of(terrain: Object) -> Planting:
    """The settings on the modifier of a terrain's forest, or the usual ones."""
    return inputs.read(Planting, modifier_of(FOREST.of(terrain)))


def keep_clear_of(terrain: Object) -> Collection | None:
    """The objects that a terrain's plants keep away from."""
    return cast(
        "Collection | None", inputs.values(modifier_of(FOREST.of(terrain))).get("Keep Clear")
    )


def density_group(terrain: Object) -> VertexGroup:
    """The vertex group in which the forest is painted. A new one leaves the forest as it is."""
    if group := terrain.vertex_groups.get(FOREST_DENSITY):
        return group
    check_editable(mesh_of(terrain))
    group = terrain.vertex_groups.new(name=FOREST_DENSITY)
    group.add(range(len(mesh_of(terrain).vertices)), 0.5, "REPLACE")
    return group


def plants(terrain: Object, settings: Terrain) -> ListedPlants | None:
    """All that the forest puts on the terrain itself, with none thinned out; or None."""
    forest, habitat = FOREST.of(terrain), habitat_of(settings)
    if not forest or not modifier_of(forest):
        return None
    cell = min(layer.spacing for layer in LAYERS) * habitat.metre
    if np.prod(np.array(settings.extent) / cell + 64) > MOST_CELLS:
        widest = f"{(MOST_CELLS**0.5 - 64) * cell:.0f}"
        raise ValueNoiseError(f"a forest can be listed only up to a Size of {widest}")
    whole = Planting(viewport_share=1, full_detail=1e7, past_the_edge=0, quality=0)
    under = ground.ground_of(Site.of(terrain))
    placed = finish(plant(*_growth(settings), under, focus.of(terrain), whole))
    # Keep Clear is the modifier's work, so a forest is made to ask it.
    twin = _new_forest(terrain)
    try:
        space.seat(twin, space.home(forest))
        designs = design_numbers(placed.species, placed.form, placed.form * 0, placed.shape)
        _fill(mesh_of(twin), placed, {"design": designs})
        inputs.write(whole.replace(clearance=planting_of(terrain).clearance), modifier_of(twin))
        given = {"Keep Clear": keep_clear_of(terrain), "Metre": habitat.metre, "Points Only": True}
        inputs.set_values(modifier_of(twin), given)
        present(bpy.context.scene).collection.objects.link(twin)
        points = mesh_of(twin.evaluated_get(bpy.context.evaluated_depsgraph_get()))
        found = (
            grid.read_field(points, name) for name in ("kind", "turn", "height", "shape", "design")
        )
        kind, turn, height, shape, design = (
            np.empty(0) if values is None else values for values in found
        )
        x, y, z = grid.read_positions(points).T
        return ListedPlants(kind.astype(int), x, y, z, turn, height, shape, design.astype(int))
    finally:
        bpy.data.batch_remove([twin, mesh_of(twin)])


def _growth(terrain: Terrain) -> tuple[Habitat, str]:
    return habitat_of(terrain), biome_name(terrain.forest, terrain.surface)


def _new_forest(terrain: Object) -> Object:
    forest = bpy.data.objects.new("Forest", bpy.data.meshes.new("Forest"))
    forest.parent = terrain
    cast(NodesModifier, forest.modifiers.new("Forest", "NODES")).node_group = forest_group()
    return forest


def _write(site: Site, placed: PlacedPlants | None, data: Object | None) -> Object:
    forest = data or parts.attach(_new_forest(site.obj), site.obj)
    quality = inputs.read(Planting, modifier_of(forest)).quality
    more = stock_for(forest, site.terrain, placed, quality) if placed else {}
    _fill(mesh_of(forest), placed, more)
    if modifier := modifier_of(forest):
        for name in inputs_of(modifier).keys() & {"Keep Clear", *OWN}:
            compat.take_collections(modifier, inputs_of(modifier)[name])
    inputs.set_values(modifier_of(forest), {"Metre": habitat_of(site.terrain).metre})
    forest[_TREELESS] = bool(placed and not (placed.kind < KINDS.index("shrub")).any())
    FOREST.adjust(site, forest)
    return forest


def _fill(mesh: Mesh, placed: PlacedPlants | None, more: dict[str, Array]) -> None:
    mesh.clear_geometry()
    if placed and len(placed.id):
        mesh.vertices.add(len(placed.id))
        own = {n: getattr(placed, n) for n in ("position", "kind", "height", "turn", "shape")}
        fields = {name: values.astype(np.float32) for name, values in (own | more).items()}
        grid.write_fields(mesh, fields | {"id": placed.id})
