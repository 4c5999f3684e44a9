"""Dressed terrains, and ways to look at their parts."""

import bpy
import numpy as np
from bl_ext.user_default.valuenoise.blender.nodes import inputs
from bl_ext.user_default.valuenoise.blender.scenery import forest
from helpers import add, api, census, column, core, evaluated, ops, select, vertices
from mathutils import Vector

HILLS = core.Terrain.preset("hills", size=1000, height=120, resolution=129, biome="temperate")
PARTS = ("sky", "camera", "surroundings", "forest")


def dressed(*parts, settings=HILLS, **changes):
    land = api.add_terrain(settings.replace(**changes))
    select(land)
    ops.add_scenery(**{name: name in (parts or PARTS) for name in PARTS})
    return land


def lightly_dressed(**changes):
    """A small land with a forest, and a small close-up around the scenery's camera."""
    land = api.add_terrain(HILLS.replace(resolution=33, **changes))
    select(land)
    ops.add_close_up(vertices=20_000)
    ops.add_scenery(sky=False, surroundings=False)
    land.valuenoise_close_up.target = part(land, "camera")
    return land


def part(land, key):
    entry = land.valuenoise_parts.get(key)
    return entry and entry.data


def everything():
    kinds = ("worlds", "cameras", "lights", "collections")
    return census() | {kind: sorted(getattr(bpy.data, kind).keys()) for kind in kinds}


def plants(land):
    return forest.plants(land, api.settings(land))


def set_forest(land, **given):
    values = {name.replace("_", " "): value for name, value in given.items()}
    inputs.set_values(forest.modifier_of(part(land, "forest")), values)
    bpy.context.view_layer.update()


def instances():
    """The name of each instanced object's mesh."""
    found = bpy.context.evaluated_depsgraph_get().object_instances
    return [each.object.data.name for each in found if each.is_instance]


def sky_inputs():
    return bpy.context.scene.world.node_tree.nodes["Value Noise Sky"].inputs


def own_camera(location, rotation=(1.5, 0, 0)):
    obj = bpy.context.scene.camera = add(bpy.data.cameras.new("Mine"), "Mine")
    obj.location, obj.rotation_euler = location, rotation
    return obj


def planted(land):
    """The attributes of the plants that a render shows, by their ids."""
    bpy.context.view_layer.update()
    found = part(land, "forest")
    names = ("height", "turn", "kind")
    values = [column(found.data.attributes[name].data, "value") for name in names]
    ids = [entry.value for entry in found.data.attributes["id"].data]
    return dict(zip(ids, np.column_stack([vertices(found), *values]), strict=True))


def gaps(land, count=60):
    """How far some plants stand above the ground that shows, as shares of the land's side."""
    bpy.context.view_layer.update()
    found, ground = part(land, "forest"), evaluated(land)
    to_land = land.matrix_world.inverted() @ found.matrix_world
    side, feet = max(np.ptp(vertices(land), axis=0)), vertices(found)
    up = (to_land.to_3x3() @ Vector((0, 0, 1))).normalized()
    places = (to_land @ Vector(foot) for foot in feet[:: max(len(feet) // count, 1)])
    hits = ((place, ground.ray_cast(place + up * side, -up)) for place in places)
    return np.array([(place - hit[1]).length / side for place, hit in hits if hit[0]])


def has_hole(land):
    """Whether, from above, the evaluated terrain covers less or more than its own mesh."""
    bpy.context.view_layer.update()
    own, shown = (
        np.dot(column(mesh.polygons, "area"), column(mesh.polygons, "normal", 3)[:, 2])
        for mesh in (land.data, evaluated(land).data)
    )
    return abs(shown - own) > 1e-3 * abs(own)
