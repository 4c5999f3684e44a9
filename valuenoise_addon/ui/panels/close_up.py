"""The Close-up panel."""

from bpy.types import Context, UILayout

from ...blender import guards, stored
from ...blender.terrain.close_up import CLOSE_UP
from ...blender.terrain.focus import options
from ...core.terrain.rings.close_up import with_gullies
from .. import active, draw, live
from .base import TerrainPanel


class VALUENOISE_PT_close_up(TerrainPanel):
    bl_label = "Close-up"
    bl_order = 80

    def fill(self, layout: UILayout, context: Context) -> None:
        obj = active.required_terrain(context)
        if not CLOSE_UP.of(obj):
            draw.button(layout, "add_close_up", None, "VIEWZOOM")
            return
        column, terrain = draw.form(layout), stored.built(guards.mesh_of(obj))
        column.prop(options(obj), "target")
        column.prop(options(obj), "vertices")
        if with_gullies(terrain) is not terrain:
            column.prop(options(obj), "add_gullies")
        draw.progress(layout, live.parts_key(guards.mesh_of(obj)))
        draw.button(layout, "remove_close_up", None, "X")
