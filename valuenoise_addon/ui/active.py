"""The active scene, object, terrain, image and material, read from a context."""

from typing import Any

import bpy
from bpy.types import ID, Context, Image, Object, Scene, SpaceImageEditor, SpaceView3D, ViewLayer

from ..blender import stored
from ..blender.guards import present
from ..core.errors import ValueNoiseError

KINDS = ("terrain", "image", "material")


def scene(context: Context) -> Scene:
    """The scene, which even a script with no window has."""
    return present(context.scene)


def view_layer(context: Context) -> ViewLayer:
    """The view layer, which even a script with no window has."""
    return present(context.view_layer)


def sidebar(context: Context) -> stored.Properties:
    """The choices beside the Add buttons."""
    return stored.properties(present(context.window_manager))


def viewport(context: Context) -> SpaceView3D | None:
    """The 3D Viewport, if the user is in one. A script may be in no editor at all."""
    return context.space_data if isinstance(context.space_data, SpaceView3D) else None


def obj(context: Context) -> Object | None:
    """The active object."""
    return view_layer(context).objects.active


def selected(context: Context) -> list[Object]:
    """The selected objects."""
    return list(view_layer(context).objects.selected)


def is_terrain(found: Object) -> bool:
    """Whether an object is a terrain that this add-on made."""
    return found.type == "MESH" and bool(stored.state(found.data))


def terrain(context: Context) -> Object | None:
    """The active object if it is a terrain, or else the terrain that it is a child of."""
    found = obj(context)
    while found and not is_terrain(found):
        found = found.parent
    return found


def nearest_terrain(context: Context) -> Object | None:
    """The same; or else a selected terrain, or the scene's only one."""
    found = [obj for obj in scene(context).objects if obj.type == "MESH" and stored.state(obj.data)]
    chosen = [obj for obj in found if obj in selected(context)] or found * (len(found) == 1)
    return terrain(context) or next(iter(chosen), None)


def required_terrain(context: Context) -> Object:
    """The active terrain, or an error that says what to select."""
    required(context, "terrain")
    return present(terrain(context))


def data(context: Context, kind: str) -> Any:
    """The active mesh, image or material, if this add-on made it; otherwise None."""
    if kind == "terrain":
        found = getattr(terrain(context), "data", None)
    elif kind == "material":
        found = getattr(obj(context), "active_material", None)
    elif isinstance(context.space_data, SpaceImageEditor):
        found = context.space_data.image
    else:
        found = bpy.data.images.get(sidebar(context).image)
        found = found or next((image for image in bpy.data.images if stored.state(image)), None)
    return found if stored.state(found) else None


def required(context: Context, kind: str) -> Any:
    """The active data of this kind, or an error that says what to select."""
    if found := data(context, kind):
        return found
    raise ValueNoiseError(f"no Value Noise {kind} is active; select or add one")


def owners(context: Context, active_data: ID) -> list[ID]:
    """The active data, and for a terrain its object too, since both have parts."""
    found = terrain(context)
    return [active_data, found] if found and found.data == active_data else [active_data]


def select(context: Context, chosen: Object) -> None:
    """Make an object the active one and the only selection."""
    layer = view_layer(context)
    layer.update()
    for other in selected(context):
        other.select_set(False)
    if chosen.name in layer.objects:
        chosen.select_set(True)
        layer.objects.active = chosen
    if (space := viewport(context)) and space.local_view:
        chosen.local_view_set(space, True)


def place(context: Context, new: Object) -> None:
    """Put a new object at the 3D cursor, as the only selection."""
    new.location = scene(context).cursor.location
    select(context, new)


def show_image(context: Context, image: Image) -> None:
    """Make a new image the one that the sidebar edits."""
    sidebar(context).image = image.name
    if isinstance(context.space_data, SpaceImageEditor):
        context.space_data.image = image
