"""The Surface sub-panel."""

from bpy.types import Context, Material, UILayout

from ...blender import guards, stored
from ...blender.nodes.land import TEXTURED
from ...blender.terrain import own_textures, painting
from ...core.settings import declared
from ...core.terrain import Surface
from .. import active, draw
from ..operators.surface import land_material
from .base import TerrainPanel

_COLORS = [name for name in declared(Surface) if name.endswith("_color")]


class VALUENOISE_PT_surface(TerrainPanel):
    bl_label = "Surface"
    bl_order = 70

    def fill(self, layout: UILayout, context: Context) -> None:
        mesh, land = guards.mesh_of(active.required_terrain(context)), land_material(context)
        settings = stored.properties(mesh).surface
        numbers = [name for name in declared(Surface) if name not in _COLORS]
        draw.settings(draw.form(layout), settings, Surface, numbers)

        column = layout.column(align=True)
        column.label(text="Paint")
        row = column.row(align=True)
        for cover in sorted(painting.BRUSHES, key=lambda name: name == "erase"):
            draw.button(row, "paint_surface", cover.title(), cover=cover.upper())
        if context.mode == "PAINT_VERTEX" or painting.is_begun(mesh):
            draw.button(column, "finish_painting", icon="CHECKMARK")

        if body := draw.section(layout, "surface_colors", "Colors"):
            # The water's colour is in the Water panel.
            draw.settings(body, settings, Surface, [n for n in _COLORS if n != "river_color"])
        if land and (body := draw.section(layout, "surface_textures", "Textures")):
            for layer in TEXTURED.values():
                _texture(body, land, layer)


def _texture(layout: UILayout, land: Material, layer: str) -> None:
    controls = own_textures.controls(land, layer)
    if not controls:
        draw.button(layout, "add_surface_texture", layer, "FILEBROWSER", layer=layer.upper())
        return
    row = layout.row(align=True)
    row.prop(controls.image, "image", text=layer)
    draw.button(row, "remove_surface_texture", "", "REMOVE", layer=layer.upper())
    layout.prop(controls.metres, "default_value", text="Size (m)")
    layout.prop(controls.mix, "default_value", text="Mix", slider=True)
    layout.separator()
