"""Workloads of the weather and the seasons. They give CPU seconds."""

import time
from collections.abc import Callable
from functools import partial

import bpy


def _cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    bpy.context.view_layer.update()
    return time.process_time() - start


def _dress(seed: int, side: int) -> float:
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.valuenoise.add_terrain(preset="LAKELAND", seed=seed, resolution=side)
    return _cpu_seconds(bpy.ops.valuenoise.add_scenery)


def renders(seed: int, side: int, cycles: bool, weathers: list[str]) -> dict[str, float]:
    """The quicker of two renders in each weather. Cycles keeps the scene, and so only samples."""
    _dress(seed, side)
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = side // 2, side * 9 // 32
    scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False
    scene.cycles.samples, scene.eevee.taa_render_samples = 4, 1
    scene.render.use_persistent_data = True
    if cycles:
        scene.render.engine = "CYCLES"
    measures: dict[str, list[float]] = {name: [] for name in weathers}
    bpy.ops.render.render()  # the first one also compiles shaders
    for name in weathers * 2:
        bpy.ops.valuenoise.set_weather(preset=name)
        measures[name].append(_cpu_seconds(bpy.ops.render.render))
    return {name: min(times) for name, times in measures.items()}


def changes(seed: int, side: int) -> dict[str, float]:
    """Add Scenery, the slowest change of season, and a change of weather."""
    add, surface = _dress(seed, side), bpy.context.object.data.valuenoise.surface
    seasons = ("AUTUMN", "WINTER", "SPRING", "SUMMER")
    return {
        "add": add,
        "season": max(_cpu_seconds(partial(setattr, surface, "season", name)) for name in seasons),
        "weather": _cpu_seconds(partial(bpy.ops.valuenoise.set_weather, preset="STORM")),
    }
