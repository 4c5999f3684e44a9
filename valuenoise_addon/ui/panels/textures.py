"""The Material and Image panels."""

from collections.abc import Iterable

import bpy
from bpy.types import Context, PropertyGroup, UILayout

from ...core import Material, Noise, Picture
from ...core.materials.looks import LOOKS
from .. import active, draw
from .base import Panel, big_button


class VALUENOISE_PT_material(Panel):
    bl_label = "Material"

    def fill(self, layout: UILayout, context: Context) -> None:
        sidebar, material = active.sidebar(context), active.data(context, "material")
        layout.template_icon_view(sidebar, "material", show_labels=True, scale=5, scale_popup=6)
        row = layout.row()
        row.prop(sidebar, "material", text="")
        row.prop(sidebar, "form", text="")
        chosen = {"preset": sidebar.material, "form": sidebar.form}
        big_button(layout, "add_material", "MATERIAL", fast=True, **chosen)
        if not material:
            return
        settings, column = material.valuenoise, draw.form(layout)
        draw.seed(column, settings, "material")
        draw.settings(
            column, settings, Material, ["scale", "roughness", "bump", "strength", "resolution"]
        )
        for name, entry in zip(LOOKS[settings.look.lower()].colors, settings.colors, strict=False):
            column.prop(entry, "color", text=name)
        column.prop(settings, "fast")
        draw.status(layout, context, material, "material")
        if settings.form == "SOLID":
            draw.button(layout, "animate_noise", icon="ANIM", source="MATERIAL")
        draw.recipe_buttons(layout, "material")


class ImagePanel(Panel):
    """The same in the viewport and the Image Editor, which shows the image itself."""

    bl_label = "Image"

    def fill(self, layout: UILayout, context: Context) -> None:
        sidebar, image = active.sidebar(context), active.data(context, "image")
        if not image:
            draw.form(layout).prop(sidebar, "pattern")
        big_button(layout, "add_image", "IMAGE_DATA", pattern=sidebar.pattern, fast=True)
        if not image:
            return
        if active.viewport(context):
            layout.prop_search(sidebar, "image", bpy.data, "images", text="")
        layout.template_icon(icon_value=layout.icon(image), scale=6)
        settings, column = image.valuenoise, draw.form(layout)
        draw.settings(column, settings.noise, Noise, ["pattern"])
        draw.seed(column, settings.noise, "image")
        draw.settings(
            column,
            settings,
            Picture,
            ["width", "height", "seamless", "normalize", "antialias", "colored"],
        )
        if settings.colored:
            _ramp(layout.column(align=True), settings.ramp)
        draw.status(layout, context, image, "image")
        draw.noise(layout, settings.noise, "image", shown=["pattern", "seed"])
        draw.recipe_buttons(layout, "image")


def _ramp(layout: UILayout, stops: Iterable[PropertyGroup]) -> None:
    for index, stop in enumerate(stops):
        row = layout.row(align=True)
        row.prop(stop, "position", text="")
        row.prop(stop, "color", text="")
        draw.button(row, "edit_ramp", "", "X", remove=index)
    layout.operator("valuenoise.edit_ramp", text="Add Color", icon="ADD")


class VALUENOISE_PT_image(ImagePanel):
    pass


class VALUENOISE_PT_image_editor(ImagePanel):
    bl_space_type = "IMAGE_EDITOR"
