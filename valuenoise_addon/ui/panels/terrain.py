"""The Terrain panel, with the few settings that matter most, and a sub-panel for each group."""

import contextlib
from typing import ClassVar

from bpy.types import Context, Mesh, UILayout

from ...blender import migrations, stored
from ...blender.terrain.water import WATER, shader_node
from ...core import Terrain
from ...core.errors import ValueNoiseError
from ...core.settings import Group, declared
from ...core.terrain.caveats import caveats
from .. import active, draw, presets
from . import sources
from .base import Panel, TerrainPanel, big_button


class VALUENOISE_PT_terrain(Panel):
    bl_label = "Terrain"
    bl_order = 10

    def fill(self, layout: UILayout, context: Context) -> None:
        sidebar, mesh = active.sidebar(context), active.data(context, "terrain")
        layout.template_icon_view(sidebar, "terrain", show_labels=True, scale=5, scale_popup=6)
        row = layout.row(align=True)
        row.prop(sidebar, "terrain", text="")
        draw.button(row, "apply_preset", "", "CHECKMARK", preset=sidebar.terrain)
        draw.button(row, "save_preset", "", "ADD")
        if sidebar.terrain.startswith(presets.USER):
            draw.button(row, "remove_preset", "", "REMOVE", preset=sidebar.terrain)
        big_button(layout, "add_terrain", "RNDCURVE", preset=sidebar.terrain)
        sources.buttons(layout, context)
        if mesh:
            _main_settings(draw.form(layout), sidebar, mesh)
            draw.status(layout, context, mesh, "terrain")
        else:
            draw.button(layout, "load_recipe")
            if getattr(active.obj(context), "type", "") == "CAMERA" and active.nearest_terrain(
                context
            ):
                draw.button(layout, "use_camera", icon="VIEW_CAMERA")
        if migrations.has_updates(active.scene(context), active.terrain(context)):
            box = layout.box()
            draw.paragraph(box, context, "This file has the look of an earlier Value Noise.")
            draw.button(box, "update", icon="FILE_REFRESH")


def _main_settings(layout: UILayout, sidebar: stored.Properties, mesh: Mesh) -> None:
    settings = stored.properties(mesh)
    draw.seed(layout, settings.noise, "terrain")
    row = layout.row(align=True)
    row.prop(settings, "size_in_proportion" if sidebar.in_proportion else "size")
    row.prop(
        sidebar, "in_proportion", text="", icon="LINKED" if sidebar.in_proportion else "UNLINKED"
    )
    draw.settings(layout, settings, Terrain, ["height", "resolution"])
    layout.prop(settings.erosion, "amount")


def _has_noise(context: Context) -> bool:
    """A heightmap takes the place of the noise and its shape."""
    mesh = active.data(context, "terrain")
    return bool(mesh and not stored.has(mesh, "heightmap"))


class VALUENOISE_PT_terrain_noise(TerrainPanel):
    bl_label = "Noise"
    bl_order = 20

    @classmethod
    def poll(cls, context: Context) -> bool:
        return _has_noise(context)

    def fill(self, layout: UILayout, context: Context) -> None:
        settings = stored.properties(active.required(context, "terrain"))
        draw.noise_settings(draw.form(layout), settings.noise, shown=["seed"])


class GroupPanel(TerrainPanel):
    """All the settings of one of the terrain's groups, and below them any caveats."""

    group: ClassVar[str]
    also: ClassVar[tuple[str, ...]] = ()
    """Settings of the terrain itself that are shown after the group's."""

    def fill(self, layout: UILayout, context: Context) -> None:
        kind = declared(Terrain)[self.group].kind
        assert isinstance(kind, Group)
        mesh, column = active.required(context, "terrain"), draw.form(layout)
        settings = stored.properties(mesh)
        draw.settings(column, getattr(settings, self.group), kind.of)
        for name in self.also:
            column.prop(settings, name)
        with contextlib.suppress(ValueNoiseError):  # a newer release made it
            for name, caveat in caveats(stored.built(mesh)).items():
                if name in declared(kind.of):
                    draw.paragraph(layout.box(), context, caveat)


class VALUENOISE_PT_shape(GroupPanel):
    bl_label, bl_order, group = "Shape", 30, "shape"
    also = ("seamless", "antialias")

    @classmethod
    def poll(cls, context: Context) -> bool:
        return _has_noise(context)


class VALUENOISE_PT_erosion(GroupPanel):
    bl_label, bl_order, group = "Erosion", 40, "erosion"


class VALUENOISE_PT_history(GroupPanel):
    bl_label, bl_order, group = "History", 45, "history"


class VALUENOISE_PT_rock(GroupPanel):
    bl_label, bl_order, group = "Rock", 50, "rock"


class VALUENOISE_PT_coast(GroupPanel):
    bl_label, bl_order, group = "Coast", 65, "coast"


class VALUENOISE_PT_terrain_water(GroupPanel):
    bl_label, bl_order, group = "Water", 60, "water"

    def fill(self, layout: UILayout, context: Context) -> None:
        settings = stored.properties(active.required(context, "terrain"))
        draw.form(layout).prop(settings, "sea_level")
        super().fill(layout, context)
        column = draw.form(layout)
        column.prop(settings.surface, "river_color", text="Color")
        if not (water := WATER.of(active.required_terrain(context))):
            return
        if node := shader_node(water):
            column.label(text="Material, shared by all water")
            for socket in node.inputs:
                if not socket.is_linked:
                    column.prop(socket, "default_value", text=socket.name)
        draw.button(layout, "renew_part", "New Water", part=WATER.key)
