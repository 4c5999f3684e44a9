"""What the user is working on."""

from typing import Any

import bpy

from ..blender import stored
from ..core.errors import ValueNoiseError

KINDS = ("terrain", "image", "material")


def editor(context: Any, kind: str) -> Any:
    """The editor that the user is in, if it is of this kind. A script may be in none."""
    return context.space_data if getattr(context.space_data, "type", "") == kind else None


def data(context: Any, kind: str) -> Any:
    """The active mesh, image or material, if this add-on made it; otherwise None."""
    obj = context.view_layer.objects.active
    if kind == "terrain":
        found = obj.data if obj and obj.type == "MESH" else None
    elif kind == "material":
        found = obj and obj.active_material
    elif space := editor(context, "IMAGE_EDITOR"):
        found = space.image
    else:
        found = bpy.data.images.get(context.window_manager.valuenoise.image)
        found = found or next((image for image in bpy.data.images if stored.state(image)), None)
    return found if stored.state(found) else None


def required(context: Any, kind: str) -> Any:
    """The same, or an error that says what to select."""
    if found := data(context, kind):
        return found
    raise ValueNoiseError(f"no Value Noise {kind} is active; select or add one")


def place(context: Any, obj: Any) -> None:
    """Put a new object at the 3D cursor, as the only selection."""
    obj.location = context.scene.cursor.location
    context.view_layer.update()
    for other in context.view_layer.objects.selected[:]:
        other.select_set(False)
    if obj.name in context.view_layer.objects:
        obj.select_set(True)
        context.view_layer.objects.active = obj
    if (space := editor(context, "VIEW_3D")) and space.local_view:
        obj.local_view_set(space, True)


def show_image(context: Any, image: Any) -> None:
    """Make a new image the one that the sidebar edits."""
    context.window_manager.valuenoise.image = image.name
    if space := editor(context, "IMAGE_EDITOR"):
        space.image = image
