"""Painting a terrain, putting the artist's textures on it, and renewing an old material."""

from pathlib import Path

import bpy
from bpy import props
from bpy.types import Context, Event, Image, Material, Mesh

from ...blender import guards, rebuild, shading, stored
from ...blender.guards import present
from ...blender.migrations.format1 import LAND_MATERIAL
from ...blender.nodes.land import KEY
from ...blender.terrain import following, material, own_textures, painting
from ...blender.terrain.part import Site
from ...core.errors import ValueNoiseError
from ...core.settings.kinds import Choice
from .. import active, live
from ..properties import items
from .base import OnTerrain, Outcome
from .files import FILE_PATH, browse

_LAYER = props.EnumProperty(name="Layer", items=items(Choice(("grass", "rock", "snow", "sand"))))
_PAINTING_MODES = ("OBJECT", "PAINT_VERTEX")


def land_material(context: Context) -> Material | None:
    """The active terrain's material."""
    obj = active.terrain(context)
    return material.MATERIAL.of(obj) if obj else None


def _has_older_material(context: Context) -> bool:
    obj = active.terrain(context)
    return bool(obj and LAND_MATERIAL in following.earlier(obj))


def _editable_mesh(context: Context) -> Mesh:
    obj = active.required_terrain(context)
    for data in (obj, guards.mesh_of(obj)):
        guards.check_editable(data)
    rebuild.take_stock(guards.mesh_of(obj))
    return guards.mesh_of(obj)


class _OnSurface(OnTerrain):
    """Works on a terrain that has the current Land material."""

    @classmethod
    def obstacle(cls, context: Context) -> str:
        if reason := super().obstacle(context):
            return reason
        found = land_material(context)
        if _has_older_material(context):
            return "The terrain has an older material; click Update first"
        return "" if shading.group_node(found, KEY) else "The terrain has lost its Land material"


class VALUENOISE_OT_update_material(OnTerrain):
    """Give the terrain today's material. The older one stays in the file"""

    bl_idname = "valuenoise.update_material"
    bl_label = "Update Material"

    @classmethod
    def obstacle(cls, context: Context) -> str:
        old = _has_older_material(context)
        return super().obstacle(context) or ("" if old else "The terrain has no older material")

    def run(self, context: Context) -> None:
        mesh, obj = _editable_mesh(context), active.required_terrain(context)
        LAND_MATERIAL.update(Site.of(obj), present(LAND_MATERIAL.of(obj)))
        live.refresh(mesh, now=True)


class VALUENOISE_OT_paint_surface(_OnSurface):
    """Paint where this cover lies, in Vertex Paint mode"""

    bl_idname = "valuenoise.paint_surface"
    bl_label = "Paint Surface"
    bl_options = {"UNDO"}
    object_mode = False
    arguments = {
        "cover": props.EnumProperty(name="Cover", items=items(Choice(tuple(painting.BRUSHES))))
    }

    @classmethod
    def obstacle(cls, context: Context) -> str:
        wrong_mode = context.mode not in _PAINTING_MODES
        return "Switch to Object Mode" if wrong_mode else super().obstacle(context)

    def run(self, context: Context) -> None:
        mesh, obj = _editable_mesh(context), active.required_terrain(context)
        if not obj.visible_get():
            raise ValueNoiseError(f"{obj.name} is hidden; show it to paint on it")
        painting.begin(mesh)
        if self.cover == "SAND":
            material.show_sand(obj)
        if obj.mode != "VERTEX_PAINT":
            _enter("OBJECT", context)
            active.select(context, obj)
            _enter("VERTEX_PAINT", context)
        _load_brush(context, painting.BRUSHES[self.cover.lower()])
        if (space := active.viewport(context)) and space.shading.type in ("SOLID", "WIREFRAME"):
            space.shading.type = "MATERIAL"  # Solid view would show the paint's red, green and blue
        if space:
            space.overlay.vertex_paint_mode_opacity = 0


def _enter(mode: str, context: Context) -> None:
    if present(active.obj(context)).mode != mode:
        bpy.ops.object.mode_set(mode=mode)  # type: ignore[arg-type]


def _load_brush(context: Context, color: tuple[int, int, int]) -> None:
    tools = present(active.scene(context).tool_settings)
    paint = present(tools.vertex_paint)
    # The colour that all brushes share moved from the tool settings to each mode in Blender 5.
    shared = (getattr(owner, "unified_paint_settings", None) for owner in (tools, paint))
    for holder in (paint.brush, *shared):
        if holder:
            holder.color = color


class VALUENOISE_OT_finish_painting(OnTerrain):
    """Return to Object Mode, and show the paint and any sculpting in Solid view"""

    bl_idname = "valuenoise.finish_painting"
    bl_label = "Finish Painting"
    bl_options = {"UNDO"}
    object_mode = False

    @classmethod
    def obstacle(cls, context: Context) -> str:
        wrong_mode = context.mode not in _PAINTING_MODES
        return "Switch to Object Mode" if wrong_mode else super().obstacle(context)

    def run(self, context: Context) -> None:
        mesh = _editable_mesh(context)
        _enter("OBJECT", context)
        painting.end(mesh, stored.built(mesh))
        material.show_sand(active.required_terrain(context))


class VALUENOISE_OT_add_surface_texture(_OnSurface):
    """Cover this layer with an image of your own, which should tile"""

    bl_idname = "valuenoise.add_surface_texture"
    bl_label = "Add Texture"
    arguments = {
        "layer": _LAYER,
        **FILE_PATH,
        "size": props.FloatProperty(
            name="Size (m)",
            description="Set the real metres that the image covers",
            default=3,
            min=1e-3,
            max=1e6,
        ),
        "filter_image": props.BoolProperty(default=True, options={"HIDDEN"}),
        "filter_folder": props.BoolProperty(default=True, options={"HIDDEN"}),
    }

    def invoke(self, context: Context, event: Event) -> Outcome:
        return browse(self, context)

    def run(self, context: Context) -> None:
        mesh, layer = _editable_mesh(context), self.layer.title()
        found = present(land_material(context))
        guards.check_editable(found)
        inputs = present(shading.group_node(found, KEY)).inputs
        if not all(f"{layer} {name}" in inputs for name in ("Texture", "Texture Mix")):
            raise ValueNoiseError(f"{found.name}'s node has lost its {layer} Texture inputs")
        image = _load(self.filepath)
        own = present(material.own(active.required_terrain(context)))
        own_textures.use(own, layer, image, self.size, stored.built(mesh))


def _load(filepath: str) -> Image:
    if not Path(bpy.path.abspath(filepath)).is_file():
        raise ValueNoiseError(f"there is no file at {filepath!r}; choose an image")
    known = set(bpy.data.images)
    try:
        image = bpy.data.images.load(filepath, check_existing=True)
    except RuntimeError:
        image = None
    if image and image.depth:
        return image
    if image and image not in known:
        bpy.data.images.remove(image)
    raise ValueNoiseError(f"Blender can't read {filepath!r} as an image; try a PNG or a JPEG")


class VALUENOISE_OT_remove_surface_texture(_OnSurface):
    """Give this layer its own colours back"""

    bl_idname = "valuenoise.remove_surface_texture"
    bl_label = "Remove Texture"
    arguments = {"layer": _LAYER}

    def run(self, context: Context) -> None:
        _editable_mesh(context)
        found, layer = present(land_material(context)), self.layer.title()
        guards.check_editable(found)
        if not own_textures.controls(found, layer):
            raise ValueNoiseError(f"the {layer.lower()} has no texture of yours")
        own_textures.remove(present(material.own(active.required_terrain(context))), layer)
