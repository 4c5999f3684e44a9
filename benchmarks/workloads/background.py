"""Workloads for Blender with no window."""

import statistics
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import bpy
import numpy as np
from mathutils import Matrix

from valuenoise_addon.core import Material, Noise, Terrain

from ..timing import peak_megabytes

RENDER_SAMPLES = 4


def _seconds(work: Callable[[], object]) -> float:
    """The time until the scene is ready to draw."""
    start = time.perf_counter()
    work()
    bpy.context.view_layer.update()
    return time.perf_counter() - start


def _median(work: Callable[..., object], values: Iterable[object]) -> float:
    return statistics.median(_seconds(partial(work, value)) for value in values)


def _add_lakeland(seed: int, side: int) -> float:
    bpy.ops.wm.read_homefile(use_empty=True)
    add = bpy.ops.valuenoise.add_terrain
    return _seconds(partial(add, preset="LAKELAND", seed=seed, resolution=side))


def everyday(seed: int, side: int) -> dict[str, float]:
    """The work that is done most often. No seed is used twice, so no cache can answer."""
    seeds, line = range(100 * seed, 100 * seed + 3), np.linspace(0, 1, 4 * side)
    measures = {"add": _add_lakeland(seed, side)}
    measures["reseed"] = _median(
        partial(setattr, bpy.context.object.data.valuenoise.noise, "seed"), seeds
    )
    measures["build"] = _median(lambda n: Terrain.preset(seed=n, resolution=side).build(), seeds)
    measures["grid"] = _median(lambda n: Noise(seed=n, layers=8).grid(line, line), range(15))
    bpy.ops.mesh.primitive_cube_add()
    measures["solid"] = _seconds(partial(bpy.ops.valuenoise.add_material, preset="MARBLE"))
    with tempfile.TemporaryDirectory() as folder:
        marble = partial(Material.preset, "marble", resolution=side)
        measures["images"] = _median(lambda n: marble(seed=n).save(folder), seeds)
    return measures


def _render(samples: int, share_of_sides: float) -> float:
    """Render a corner of a 1080p frame in Cycles. The scene is still prepared for all of it."""
    scene = bpy.context.scene
    render, cycles = scene.render, scene.cycles
    render.engine, render.resolution_x, render.resolution_y = "CYCLES", 1920, 1080
    render.use_border, render.border_max_x, render.border_max_y = True, *[share_of_sides] * 2
    cycles.samples, cycles.use_denoising, cycles.use_adaptive_sampling = samples, False, False
    return _seconds(bpy.ops.render.render)


def scenery(seed: int, side: int) -> dict[str, float]:
    """Add Scenery, and what the dressed terrain costs to save, to change and to start rendering."""
    measures = {"terrain": _add_lakeland(seed, side)}
    surface = bpy.context.object.data.valuenoise.surface
    measures["add"] = _seconds(bpy.ops.valuenoise.add_scenery)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scenery.blend")
        bpy.ops.wm.save_as_mainfile(filepath=str(path), compress=False, copy=True)
        measures["file"] = path.stat().st_size / 1e6
    measures["preparing"] = _render(samples=1, share_of_sides=0.01)
    measures["roughness"] = _median(partial(setattr, surface, "roughness"), (0.8, 0.7, 0.6))
    greys = [(level,) * 3 for level in (0.1, 0.15, 0.2)]
    measures["color"] = _median(partial(setattr, surface, "rock_color"), greys)
    return measures


def _add_scenery_from_the_ground(seed: int, side: int) -> bool:
    """Tells whether the release has that view. One that doesn't gets its usual view."""
    _add_lakeland(seed, side)
    add = bpy.ops.valuenoise.add_scenery
    has_view = "view" in add.get_rna_type().properties
    add(view="GROUND") if has_view else add()
    bpy.context.view_layer.update()
    return has_view


def ground_camera(seed: int, side: int) -> dict[str, object]:
    """The camera of the view from the ground, as `ground_render` takes it."""
    has_view, camera = _add_scenery_from_the_ground(seed, side), bpy.context.scene.camera
    optics = {name: getattr(camera.data, name) for name in ("lens", "clip_start")}
    return {"has_view": has_view, "matrix": np.array(camera.matrix_world).tolist(), **optics}


def ground_render(
    seed: int, side: int, matrix: list[list[float]], **optics: float
) -> dict[str, float]:
    """A whole 1080p render from that camera, and the most memory that the process held."""
    if not _add_scenery_from_the_ground(seed, side):
        camera = bpy.context.scene.camera
        camera.matrix_world = Matrix(matrix)
        for name, value in optics.items():
            setattr(camera.data, name, value)
        bpy.ops.valuenoise.add_close_up(target=camera.name)
    preparing = _render(samples=1, share_of_sides=0.01)
    whole = _render(RENDER_SAMPLES, share_of_sides=1)
    return {"render": whole, "sampling": whole - preparing, "memory": peak_megabytes()}
