"""What happens around edits, undo, saving and rendering. None of it is needed to render a file."""

from collections.abc import Callable

import bpy
from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Scene

from ..blender import migrations
from ..blender.terrain import cameras
from . import live, watch


def _after_update(scene: Scene, depsgraph: Depsgraph) -> None:
    watch.updated(depsgraph)


def _before_saving(*_: object) -> None:
    cameras.forget()  # an edit that a change of frame has evaluated is never reported
    watch.look()
    watch.look_around()
    live.finish_all()


def _before_rendering(*_: object) -> None:
    # A render with a progress bar calls this from its own thread, where data must not change.
    if not bpy.app.is_job_running("RENDER"):
        _before_saving()


def _before_replacing(*_: object) -> None:
    live.forget()


def _after_undo(*_: object) -> None:
    watch.start_afresh()
    live.catch_up()


def _after_loading(*_: object) -> None:
    migrations.migrate_materials()
    watch.start_afresh()
    watch.look()
    live.resume()  # an auto-save doesn't wait for a build


_HANDLERS: dict[str, Callable[..., None]] = {
    "depsgraph_update_post": _after_update,
    "save_pre": _before_saving,
    "render_init": _before_rendering,
    "undo_pre": _before_replacing,
    "redo_pre": _before_replacing,
    "load_pre": _before_replacing,
    "undo_post": _after_undo,
    "redo_post": _after_undo,
    "load_post": _after_loading,
}


def register() -> None:
    """Add the handlers."""
    for name, handler in _HANDLERS.items():
        getattr(bpy.app.handlers, name).append(persistent(handler))
    bpy.app.timers.register(_after_loading)  # for the file that is open, once it may be read


def unregister() -> None:
    """Finish what is under way, and remove the handlers."""
    if hasattr(bpy.data, "meshes"):  # Blender hides its data while it starts and stops add-ons
        live.finish_all()
    live.forget()
    if bpy.app.timers.is_registered(_after_loading):
        bpy.app.timers.unregister(_after_loading)
    for name, handler in _HANDLERS.items():
        getattr(bpy.app.handlers, name).remove(handler)
