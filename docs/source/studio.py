"""The scenes that presets are rendered in."""

import math
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import bpy
from mathutils import Matrix, Vector
from PIL import Image

import valuenoise_addon
from valuenoise_addon import api
from valuenoise_addon.blender.textures.assign import assign
from valuenoise_addon.core import Material, Terrain
from valuenoise_addon.core.materials.looks import LOOKS

valuenoise_addon.register()

Place = Sequence[float]

BLOCKS = {
    "pine": 0.4,
    "travertine": 0.45,
    "concrete": 0.5,
    "plaster": 0.5,
    "slate": 0.7,
    "sandstone": 0.7,
    "wood": 0.9,
    "walnut": 0.9,
    "marble_tiles": 0.8,
    "bookmatched_marble": 1.6,
}
"""The side of the block that shows a preset best, in metres."""


def begin() -> Any:
    """An empty file with a world. Gives its scene."""
    bpy.ops.wm.read_homefile(use_empty=True)
    scene = bpy.context.scene
    scene.cycles.max_bounces = 6
    scene.view_settings.view_transform = "AgX"
    scene.view_settings.look = "AgX - Medium High Contrast"
    scene.world = bpy.data.worlds.new("World")
    scene.world.use_nodes = True
    scene.world.cycles.sampling_method = "NONE"
    return scene


def _aim(obj: Any, place: Place, target: Place) -> Any:
    obj.location = place
    obj.rotation_euler = (Vector(target) - Vector(place)).to_track_quat("-Z", "Y").to_euler()
    bpy.context.scene.collection.objects.link(obj)
    return obj


def light(kind: str, place: Place, target: Place = (0, 0, 0), **settings: Any) -> Any:
    """Add a lamp, and give its object."""
    lamp = bpy.data.lights.new("Light", kind)
    for name, value in settings.items():
        setattr(lamp, name, value)
    return _aim(bpy.data.objects.new("Light", lamp), place, target)


def _sky(low: tuple[float, ...], high: tuple[float, ...]) -> None:
    tree = bpy.context.scene.world.node_tree
    place, split, ramp = (
        tree.nodes.new(f"ShaderNode{n}") for n in ("TexCoord", "SeparateXYZ", "ValToRGB")
    )
    for stop, position, color in zip(ramp.color_ramp.elements, (0, 0.35), (low, high), strict=True):
        stop.position, stop.color = position, (*color, 1)
    tree.links.new(place.outputs["Generated"], split.inputs[0])
    tree.links.new(split.outputs["Z"], ramp.inputs[0])
    tree.links.new(ramp.outputs[0], tree.nodes["Background"].inputs[0])


def render(size: tuple[int, int], samples: int, engine: str = "CYCLES") -> Image.Image:
    """The scene through its camera."""
    scene = bpy.context.scene
    scene.render.engine = engine
    scene.cycles.samples = scene.eevee.taa_render_samples = samples
    scene.render.resolution_x, scene.render.resolution_y = size
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = str(Path(folder, "render.png"))
        bpy.ops.render.render(write_still=True)
        return Image.open(scene.render.filepath).convert("RGB")


def look(place: Place, target: Place, lens: float) -> None:
    """Give the scene a camera."""
    camera, distance = bpy.data.cameras.new("Camera"), math.dist(place, target)
    camera.lens, camera.clip_start, camera.clip_end = lens, distance / 1000, distance * 200
    bpy.context.scene.camera = _aim(bpy.data.objects.new("Camera", camera), place, target)


def start(settings: Terrain) -> bpy.types.Object:
    """An empty file with one terrain, which is active."""
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.context.view_layer.objects.active = land = api.add_terrain(settings)
    return land


def scenic(
    name: str, seed: int, size: tuple[int, int], samples: int, view: str = "VISTA"
) -> Image.Image:
    """Add Terrain, Add Scenery and a render, with nothing else."""
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.valuenoise.add_terrain(preset=name.upper(), seed=seed)
    bpy.ops.valuenoise.add_scenery(view=view)
    return render(size, samples)


def _floor(tiled: bool) -> Any:
    """Plain grey, or pool tiles that give water something to bend."""
    floor = bpy.data.materials.new("Floor")
    floor.use_nodes = True
    tree = floor.node_tree
    color = tree.nodes["Principled BSDF"].inputs["Base Color"]
    color.default_value = (0.2, 0.2, 0.21, 1)
    if tiled:
        tiles = tree.nodes.new("ShaderNodeTexChecker")
        tiles.inputs["Scale"].default_value = 260
        tiles.inputs["Color1"].default_value = (0.5, 0.5, 0.5, 1)
        tiles.inputs["Color2"].default_value = (0.28, 0.3, 0.32, 1)
        tree.links.new(tiles.outputs[0], color)
        tree.links.new(tiles.outputs[0], tree.nodes["Principled BSDF"].inputs["Emission Color"])
        tree.nodes["Principled BSDF"].inputs["Emission Strength"].default_value = 0.5
    return floor


def outdoors() -> None:
    """An empty file in late sun."""
    begin().cycles.max_bounces = 2
    _sky((0.5, 0.6, 0.74), (0.16, 0.28, 0.55))
    light("SUN", (-9, -2.5, 4.6), energy=4.4, color=(1, 0.93, 0.82))


def terrain(settings: Terrain, size: tuple[int, int], samples: int = 12) -> Image.Image:
    """A whole terrain from afar."""
    outdoors()
    api.add_terrain(settings)
    unit = settings.size / 10
    place, target = (
        (5.2 * unit, -9.8 * unit, 6.2 * unit),
        (0.3 * unit, -0.7 * unit, settings.height / 10),
    )
    look(place, target, 35 if size[0] > size[1] else 62)
    return render(size, samples)


def _sample(name: str, settings: Material) -> None:
    """A ball, or a block for what has a grain or is laid in pieces, or the bounds of a cloud."""
    kind = LOOKS[settings.look]
    if side := BLOCKS.get(name, 0.9 if settings.layout != "none" else 0.3 * kind.grained):
        bpy.ops.mesh.primitive_cube_add(size=side, location=(0, 0, 0.42), rotation=(0, 0, 0.9))
        block = bpy.context.object
        block.modifiers.new("Edges", "BEVEL").width = side / 80
        block.scale = (0.84 / side,) * 3
        return
    bpy.ops.mesh.primitive_uv_sphere_add(
        radius=0.6, location=(0, 0, 0.6), segments=96, ring_count=48
    )
    bpy.ops.object.shade_smooth()
    if kind.volume:
        bpy.context.object.data.transform(Matrix.Diagonal((1.4, 1.4, 1.3, 1)))


def material(name: str, size: tuple[int, int], samples: int = 16) -> Image.Image:
    """A sample of a preset, on a grey floor or in the sky."""
    begin().cycles.volume_bounces = 6
    settings = Material.preset(name, true_size=False, fast=True)
    _sample(name, settings)
    sample = bpy.context.object
    assign(sample, api.add_material(settings))
    if LOOKS[settings.look].volume:
        _sky((0.2, 0.36, 0.7), (0.5, 0.6, 0.8))
        light("SUN", (-3, -2, 4), energy=7)
        look((0.55, -3.1, 0.7), sample.location, 74)
        return render(size, samples)
    bpy.ops.mesh.primitive_plane_add(size=60, location=(0, 0, -0.002))
    bpy.context.object.data.materials.append(_floor(tiled=name == "water"))
    _sky((0.16, 0.16, 0.16), (0.4, 0.41, 0.43))
    light("AREA", (-3.5, -2.5, 4), energy=290, size=2.2, spread=math.pi)
    light("AREA", (3.5, 1.5, 2.5), energy=90, size=1.5)
    look((0.55, -2.8, sample.location.z + 1.5), sample.location, 84)
    return render(size, samples)
