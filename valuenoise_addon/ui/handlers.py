"""What happens around undo, saving and loading. None of it is needed to render a file."""

from typing import Any

import bpy
from bpy.app.handlers import persistent

from . import live


def _before_saving(*_: Any) -> None:
    live.settle_all()


def _before_replacing(*_: Any) -> None:
    live.forget()


def _after_undo(*_: Any) -> None:
    live.catch_up()


def _after_loading(*_: Any) -> None:
    live.resume()  # an auto-save doesn't wait for a build


_HANDLERS = {
    "save_pre": _before_saving,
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


def unregister() -> None:
    """Finish what is under way, and remove the handlers."""
    if hasattr(bpy.data, "meshes"):  # Blender hides its data while it starts and stops add-ons
        live.settle_all()
    live.forget()
    for name, handler in _HANDLERS.items():
        getattr(bpy.app.handlers, name).remove(handler)
