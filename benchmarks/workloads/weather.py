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


def _dress(seed: int, side: int, forest: bool) -> float:
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.valuenoise.add_terrain(preset="LAKELAND", seed=seed, resolution=side)
    return _cpu_seconds(partial(bpy.ops.valuenoise.add_scenery, forest=forest))


def renders(seed: int, side: int, cycles: bool, weathers: list[str]) -> dict[str, float]:
    """A render in each weather, or in the one sky of a release that has no weathers.

    There is no forest, so that releases differ mostly in their skies, which then count for more.
    """
    _dress(seed, side, forest=False)
    scene, known = bpy.context.scene, "set_weather" in dir(bpy.ops.valuenoise)
    scene.render.resolution_x, scene.render.resolution_y = side, side * 9 // 16
    scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False
    scene.cycles.samples = scene.eevee.taa_render_samples = 1
    if cycles:
        scene.render.engine = "CYCLES"
    bpy.ops.render.render()  # the first one also compiles shaders
    scene.cycles.samples, scene.eevee.taa_render_samples = 8, 2
    if not known:
        return dict.fromkeys(weathers, _cpu_seconds(bpy.ops.render.render))
    measures = {}
    for name in weathers:
        bpy.ops.valuenoise.set_weather(preset=name)
        measures[name] = _cpu_seconds(bpy.ops.render.render)
    return measures


def changes(seed: int, side: int) -> dict[str, float]:
    """Add Scenery, the slowest change of season, and a change of weather."""
    add, surface = _dress(seed, side, forest=True), bpy.context.object.data.valuenoise.surface
    seasons = ("AUTUMN", "WINTER", "SPRING", "SUMMER")
    return {
        "add": add,
        "season": max(_cpu_seconds(partial(setattr, surface, "season", name)) for name in seasons),
        "weather": _cpu_seconds(partial(bpy.ops.valuenoise.set_weather, preset="STORM")),
    }
