"""Exported meshes, as Blender's glTF importer reads them."""

import tempfile
from pathlib import Path

import bpy
from PIL import Image

from valuenoise_addon.core import Terrain, export_terrain

from . import studio
from .sheets import save_sheet

SIZE, SAMPLES = (500, 300), 8


def imported(path: Path) -> list[bpy.types.Object]:
    """A file's levels of detail, from the nearest."""
    bpy.ops.import_scene.gltf(filepath=str(path))
    return sorted(bpy.context.selected_objects, key=lambda obj: obj.name)


def meadow() -> None:
    """An empty file with level ground."""
    studio.outdoors()
    bpy.context.scene.cycles.transparent_max_bounces = 64
    bpy.ops.mesh.primitive_plane_add(size=4000)
    ground = bpy.data.materials.new("Ground")
    ground.diffuse_color = (0.2, 0.19, 0.13, 1)
    bpy.context.object.data.materials.append(ground)


def levels(path: Path) -> Image.Image:
    """One plant at each level, side by side."""
    meadow()
    found = imported(path)
    width, _, height = found[0].dimensions
    for step, obj in enumerate(found, -1):
        obj.location.x = step * width * 0.95
    frame = max(height, 1.75 * width)
    studio.look((0, -3.8 * frame, 0.12 * frame), (0, 0, 0.46 * height), 80)
    return studio.render(SIZE, SAMPLES)


def glade(folder: Path) -> Image.Image:
    """The nearest level, from eye height."""
    meadow()
    places = {"birch": (-2.5, 9), "spruce": (5, 13), "oak": (-7, 24), "pine": (2, 28)}
    places |= {"hazel": (-4, 6.5), "rock_1": (0.3, 4.2), "rock_3": (1.6, 5), "pine_dead": (0, 15)}
    for name, place in places.items():
        nearest, *others = imported(folder / f"a_{name}.glb")
        nearest.location.xy = place
        bpy.data.batch_remove(others)
    studio.look((0, 0, 1.6), (0, 30, 6.5), 20)
    return studio.render(SIZE, SAMPLES)


def make() -> None:
    """Render the sheet."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        export_terrain(Terrain(resolution=3).replace(biome="temperate"), folder / "a", meshes=True)
        pictures = {
            f"{n.title()}, LOD 0 to 2": levels(folder / f"a_{n}.glb")
            for n in ("spruce", "oak", "birch")
        }
        save_sheet("meshes", pictures | {"LOD 0": glade(folder)}, 2)
