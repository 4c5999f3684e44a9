"""Properties, operators and panels. They are thin, and the only readers of the context."""

import bpy

from ..core.terrain import world
from . import handlers, jobs, menus, operators, panels, presets, state


def register() -> None:
    """Add everything to Blender."""
    state.register()
    for cls in (*operators.CLASSES, *panels.CLASSES):
        bpy.utils.register_class(cls)
    menus.register()
    handlers.register()


def unregister() -> None:
    """Finish any rebuilds, and leave nothing behind."""
    handlers.unregister()
    jobs.shut_down()
    menus.unregister()
    for cls in reversed((*operators.CLASSES, *panels.CLASSES)):
        bpy.utils.unregister_class(cls)
    state.unregister()
    presets.forget()
    world.forget()
