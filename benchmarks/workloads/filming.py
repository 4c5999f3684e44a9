"""Workloads of moving scenery. They give CPU seconds."""

import time
from collections.abc import Callable
from functools import partial

import bpy
from bpy.types import Depsgraph, Object, RenderEngine, Scene

from ..timing import peak_megabytes

FRAMES = range(2, 10)


def _cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _mean_step(go_to: Callable[[int], object]) -> float:
    return sum(_cpu_seconds(partial(go_to, frame)) for frame in FRAMES) / len(FRAMES)


def _in_viewport(scene: Scene) -> dict[str, float]:
    fresh = scene.view_layers.new("Fresh")
    first = _cpu_seconds(fresh.update)
    scene.view_layers.remove(fresh)
    replayed: set[str] = set()

    def note(_: Scene, depsgraph: Depsgraph) -> None:
        changed = (update.id for update in depsgraph.updates if update.is_updated_geometry)
        replayed.update(obj.name for obj in changed if isinstance(obj, Object))

    scene.frame_set(1)
    bpy.app.handlers.frame_change_post.append(note)
    step = _mean_step(scene.frame_set)
    bpy.app.handlers.frame_change_post.remove(note)
    return {"first in viewport": first, "next in viewport": step, "replayed": len(replayed)}


def _in_render(scene: Scene) -> dict[str, float]:
    measures = {}

    class Stepper(RenderEngine):
        """Draws nothing, so that only Blender's evaluation is timed."""

        bl_idname = bl_label = "STEPPER"

        def render(self, depsgraph: Depsgraph) -> None:
            measures["first in render"] = time.process_time() - start
            measures["next in render"] = _mean_step(lambda frame: self.frame_set(frame, 0))

    bpy.utils.register_class(Stepper)
    scene.render.engine, start = Stepper.bl_idname, time.process_time()
    bpy.ops.render.render()
    return measures


def wind(seed: int, side: int, quick: bool) -> dict[str, float]:
    """A still camera on the ground: the first evaluation and the next, and two frames in Cycles."""
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.valuenoise.add_terrain(preset="LAKELAND", seed=seed, resolution=side)
    bpy.ops.valuenoise.add_scenery(view="GROUND", forest=not quick)
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = side, side * 9 // 16
    measures = _in_viewport(scene) | _in_render(scene)
    scene.render.engine, scene.render.use_persistent_data = "CYCLES", True
    scene.cycles.samples, scene.cycles.use_denoising = 2, False
    for frame, name in enumerate(("still", "later"), 1):
        scene.frame_set(frame)
        measures[name] = _cpu_seconds(bpy.ops.render.render)
    return measures


def flight(side: int, view: str, kind: str) -> dict[str, float]:
    """Two frames of a flight of 10 s with Persistent Data, or with no `kind`, one still."""
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.valuenoise.add_terrain(preset="LAKELAND", seed=1, resolution=side)
    bpy.ops.valuenoise.add_flight(kind=kind) if kind else bpy.ops.valuenoise.add_scenery(view=view)
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = side, side * 9 // 16
    scene.render.engine, scene.render.use_persistent_data = "CYCLES", bool(kind)
    scene.cycles.samples, scene.cycles.use_denoising = 2, False
    for frame in (scene.frame_end - 1, scene.frame_end) if kind else (1,):
        scene.frame_set(frame)
        seconds = _cpu_seconds(bpy.ops.render.render)
    return {"last": seconds, "memory": peak_megabytes()}
