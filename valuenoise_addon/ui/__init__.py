"""Properties, operators and panels. They are thin, and the only readers of the context."""

import bpy

from ..core.terrain import pipeline
from . import discovery, handlers, jobs, menus, operators, panels, presets, state, view


def _call_hooks(name: str) -> None:
    """An operator's module may have more to register, such as an entry in a menu."""
    for module in discovery.modules(operators.__name__):
        if hook := getattr(module, name, None):
            hook()


def register() -> None:
    """Add everything to Blender."""
    state.register()
    for cls in (*operators.CLASSES, *panels.CLASSES):
        bpy.utils.register_class(cls)
    menus.register()
    view.register()
    handlers.register()
    _call_hooks("register")


def unregister() -> None:
    """Finish any rebuilds, and leave nothing behind."""
    handlers.unregister()  # first, since the jobs that it finishes need every property
    jobs.shut_down()
    _call_hooks("unregister")
    view.unregister()
    menus.unregister()
    for cls in reversed((*operators.CLASSES, *panels.CLASSES)):
        bpy.utils.unregister_class(cls)
    state.unregister()
    presets.forget()
    pipeline.forget()
