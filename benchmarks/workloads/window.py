"""Workloads for a real window. Each yields to let Blender's event loop take a turn.

The viewport draws no objects, so the times are those of the add-on and of Blender's evaluation of
the scene, whatever the graphics card.
"""

import itertools
import statistics
import time
from collections.abc import Callable, Generator
from contextlib import AbstractContextManager
from typing import TypeVar

import bpy

T = TypeVar("T")
Turns = Generator[None, None, T]

QUIET_SECONDS = 2
"""Work is taken to have ended once no modal operator has run for this long."""
PREVIEW_TIMEOUT = 30
DRAG_STEPS = 6


def _window() -> bpy.types.Window:
    return bpy.context.window_manager.windows[0]


def _in_viewport() -> AbstractContextManager[object]:
    area = next(area for area in _window().screen.areas if area.type == "VIEW_3D")
    region = next(region for region in area.regions if region.type == "WINDOW")
    return bpy.context.temp_override(window=_window(), area=area, region=region)


def _longest_pause(has_ended: Callable[[], object] = lambda: True) -> Turns[float]:
    """Wait until the background work has ended, and give the longest turn meanwhile."""
    times = [time.perf_counter()]
    last_busy = times[0]
    while times[-1] < last_busy + QUIET_SECONDS:
        yield
        times.append(time.perf_counter())
        if _window().modal_operators or not has_ended():
            last_busy = times[-1]
            # A modal operator can only end when it gets an event.
            _window().event_simulate("MOUSEMOVE", "NOTHING", x=len(times) % 2, y=0)
    return max(after - before for before, after in itertools.pairwise(times))


def _add_lakeland(seed: int, side: int) -> Turns[bpy.types.Object]:
    bpy.data.batch_remove(list(bpy.data.objects))
    with _in_viewport():
        space = bpy.context.space_data
        space.overlay.show_overlays = space.show_gizmo = False
        for name in dir(space):
            if name.startswith("show_object_viewport_") and not name.endswith(("camera", "empty")):
                setattr(space, name, False)
        bpy.ops.valuenoise.add_terrain(preset="LAKELAND", seed=seed, resolution=side)
    yield from _longest_pause()
    return _window().view_layer.objects.active


def preview(seed: int, side: int) -> Turns[dict[str, float]]:
    """From a new seed until its preview is on the mesh."""
    settings, times = (yield from _add_lakeland(seed, side)).data.valuenoise, []
    for new_seed in range(100 * seed, 100 * seed + 5):
        start = time.perf_counter()
        settings.noise.seed = new_seed
        while not settings.previewing:
            if time.perf_counter() > start + PREVIEW_TIMEOUT:
                raise RuntimeError("the new seed showed no preview")
            yield
        times.append(time.perf_counter() - start)
        yield from _longest_pause(lambda: not settings.previewing)
    return {"preview": statistics.median(times)}


def _drag_step(obj: bpy.types.Object) -> Turns[float]:
    """Grab an object, and give the median time from one move of the mouse to the next."""
    with _in_viewport():
        bpy.ops.object.select_all(action="DESELECT")
        obj.select_set(True)
        bpy.context.view_layer.objects.active = obj
        bpy.context.region_data.view_perspective = "PERSP"
        region = bpy.context.region
    x, y, start = region.x + region.width // 2, region.y + region.height // 2, obj.location.copy()
    _window().event_simulate("MOUSEMOVE", "NOTHING", x=x, y=y)
    yield from _longest_pause()
    with _in_viewport():
        bpy.ops.transform.translate("INVOKE_DEFAULT")
    times = []
    for step in range(1, DRAG_STEPS + 1):
        _window().event_simulate("MOUSEMOVE", "NOTHING", x=x + step, y=y)
        yield
        times.append(time.perf_counter())
    if obj.location == start:
        raise RuntimeError(f"the drag did not move {obj.name}")
    _window().event_simulate("ESC", "PRESS", x=x, y=y)
    yield from _longest_pause()
    return statistics.median(after - before for before, after in itertools.pairwise(times))


def scenery(seed: int, side: int) -> Turns[dict[str, float]]:
    """A click on Add Scenery, and then a drag of its camera and one of an Empty."""
    yield from _add_lakeland(seed, side)
    scene, start = _window().scene, time.perf_counter()
    with _in_viewport():
        bpy.ops.valuenoise.add_scenery("INVOKE_DEFAULT", True)
    click = time.perf_counter() - start
    pause = yield from _longest_pause(lambda: scene.camera)
    camera = yield from _drag_step(scene.camera)
    empty = bpy.data.objects.new("Empty", None)
    scene.collection.objects.link(empty)
    return {"pause": max(click, pause), "camera": camera, "empty": (yield from _drag_step(empty))}
