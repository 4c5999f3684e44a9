"""The installed add-on, and ways to set it up and look at it in a window."""

import bpy
import numpy as np
from bl_ext.user_default.valuenoise import api, core
from bl_ext.user_default.valuenoise.ui import draw, jobs, panels
from bpy_extras.view3d_utils import location_3d_to_region_2d
from hands import (
    open_sidebar,
    over,
    region,
    turns,
    until,
    window,
)

__all__ = ["api", "core", "draw", "jobs", "panels"]
ops = bpy.ops.valuenoise


def active():
    return window().view_layer.objects.active


def land():
    """The active terrain, also while one of its guides is the active object."""
    return active().parent or active()


def settings():
    return land().data.valuenoise


def heights():
    places = np.empty((len(land().data.vertices), 3), "f")
    land().data.attributes["position"].data.foreach_get("vector", places.ravel())
    return places[:, 2]


def top(kind):
    return region(kind).y + region(kind).height


def on_screen(place):
    """Where a place in the scene shows, in the window's pixels."""
    view = region("WINDOW")
    x, y = location_3d_to_region_2d(view, view.data, place)
    return round(view.x + x), round(view.y + y)


def in_view(place):
    view, (x, y) = region("WINDOW"), on_screen(place)
    return 0 < x - view.x < view.width and 0 < y - view.y < view.height


def idle():
    yield from turns()
    yield from until(lambda: not jobs.under_way())


def assert_built():
    assert not settings().previewing and not settings().error
    assert np.array_equal(heights(), api.settings(land()).build().heights.ravel())


def start(preset="ALPINE"):
    bpy.data.objects.remove(bpy.data.objects["Cube"])
    yield from open_sidebar()
    with over():
        ops.add_terrain("EXEC_DEFAULT", True, preset=preset, resolution=129)
    yield from turns()


def show_only(*names):
    """Show the panels of these labels alone and open, and the named sections or else all."""
    keys = [name for name in names if name.islower()]

    def section(layout, key, label):
        layout.label(text=label)
        return draw.form(layout) if not keys or key in keys else None

    def poll(cls, context):
        return cls.bl_label in names and (not cls.usual_poll or cls.usual_poll(context))

    draw.section = section
    shown = [cls for cls in panels.CLASSES if issubclass(cls, bpy.types.Panel)]
    for cls in reversed(shown):
        bpy.utils.unregister_class(cls)
    for cls in shown:
        # Blender remembers by its name whether a panel is open.
        cls.bl_options, cls.bl_idname = set(), f"{cls.__name__}_open"
        cls.usual_poll = getattr(cls, "usual_poll", getattr(cls, "poll", None))
        cls.poll = classmethod(poll)
        if hasattr(cls, "bl_parent_id"):
            cls.bl_parent_id = cls.bl_parent_id.removesuffix("_open") + "_open"
        bpy.utils.register_class(cls)
    yield from turns()
