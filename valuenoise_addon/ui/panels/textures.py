"""The Material and Image panels."""

from collections.abc import Iterable

import bpy
from bpy.types import Context, PropertyGroup, UILayout

from ...blender.guards import present
from ...blender.stored import Properties
from ...core import Material, Noise, Picture
from ...core.materials.channels import OF_LAYOUT
from ...core.materials.coverings import COVERINGS
from ...core.materials.layouts import LAYOUTS
from ...core.materials.looks import LOOKS
from ...core.materials.presets import GROUPS
from ...core.settings import title
from .. import active, draw
from .base import Panel, big_button


class VALUENOISE_MT_materials(bpy.types.Menu):
    bl_label = "Preset"

    def draw(self, context: Context | None) -> None:
        row = present(self.layout).row()
        for heading, names in GROUPS.items():
            column = row.column()
            column.label(text=heading)
            for name in names:
                column.prop_enum(active.sidebar(present(context)), "material", name.upper())


class VALUENOISE_PT_material(Panel):
    bl_label = "Material"

    def fill(self, layout: UILayout, context: Context) -> None:
        sidebar, material = active.sidebar(context), active.data(context, "material")
        layout.template_icon_view(sidebar, "material", show_labels=True, scale=5, scale_popup=6)
        row = layout.row()
        row.menu("VALUENOISE_MT_materials", text=title(sidebar.material))
        row.prop(sidebar, "form", text="")
        chosen = {"preset": sidebar.material, "form": sidebar.form}
        big_button(layout, "add_material", "MATERIAL", fast=True, fit=True, **chosen)
        if not material:
            return
        settings, column = material.valuenoise, draw.form(layout)
        draw.seed(column, settings, "material")
        look = LOOKS[settings.look.lower()]
        names = ["scale", *look.controls, "roughness", "bump", "strength", "speed", "resolution"]
        draw.settings(column, settings, Material, names)
        if body := draw.section(layout, "material_colors", "Colors"):
            for name, entry in zip(look.colors, settings.colors, strict=False):
                body.prop(entry, "color", text=name)
        if not look.volume and (body := draw.section(layout, "material_layout", "Layout")):
            _pieces(body, settings)
        if body := draw.section(layout, "material_fit", "Fit"):
            names = ["grain", "variation", "true_size", "pinned"]
            draw.settings(body, settings, Material, names)
            if settings.form == "SOLID" and not look.volume:
                draw.button(body, "fit_material")
        opaque = not (look.volume or look.is_clear)
        if opaque and (body := draw.section(layout, "material_weathering", "Weathering")):
            draw.settings(body, settings, Material, COVERINGS)
        draw.form(layout).prop(settings, "fast")
        draw.status(layout, context, material, "material")
        if settings.form == "SOLID":
            draw.button(layout, "animate_noise", icon="ANIM", source="MATERIAL")
        draw.recipe_buttons(layout, "material")


def _pieces(layout: UILayout, settings: Properties) -> None:
    draw.settings(layout, settings, Material, ["layout", *OF_LAYOUT])
    laid = LAYOUTS.get(settings.layout.lower())
    if laid and not (settings.piece_length and settings.piece_width):
        layout.label(text="A size of 0 gives {:g} × {:g} m".format(*laid.size))


class ImagePanel(Panel):
    """The same in the viewport and the Image Editor, which shows the image itself."""

    bl_label = "Image"

    def fill(self, layout: UILayout, context: Context) -> None:
        sidebar, image = active.sidebar(context), active.data(context, "image")
        if not image:
            draw.form(layout).prop(sidebar, "pattern")
        big_button(layout, "add_image", "IMAGE_DATA", pattern=sidebar.pattern, fast=True, warp=1)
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
            ["width", "height", "warp", "seamless", "normalize", "antialias", "colored"],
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
