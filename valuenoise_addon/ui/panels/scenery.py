"""The Scenery panel: one button, and then the forest's settings."""

import bpy
from bpy.types import Context, NodesModifier, Object, UILayout

from ...blender import compat, stored
from ...blender.guards import mesh_of
from ...blender.nodes.groups import inputs_of
from ...blender.scenery.dressing import has_scenery
from ...blender.scenery.forest import FOREST, modifier_of
from ...blender.scenery.instancing import OWN
from ...core.terrain.cover.biomes import Forest
from .. import active, draw
from .base import TerrainPanel, big_button


class VALUENOISE_PT_scenery(TerrainPanel):
    bl_label = "Scenery"
    bl_order = 5
    bl_options = set()

    def fill(self, layout: UILayout, context: Context) -> None:
        obj = active.required_terrain(context)
        if has_scenery(obj):
            row = layout.row(align=True)
            draw.button(row, "next_viewpoint", "Next Vista", view="VISTA")
            draw.button(row, "next_viewpoint", "Next Ground", view="GROUND")
            row = layout.row(align=True)
            draw.button(row, "use_camera")
            draw.button(row, "add_flight")
            draw.button(row, "save_recipe", "", "FILE_TICK", kind="SCENERY")
            draw.button(row, "remove_scenery", "", "X")
        else:
            chosen = active.sidebar(context)
            layout.row().prop(chosen, "view", expand=True)
            big_button(layout, "add_scenery", "WORLD", view=chosen.view)
            draw.button(layout, "use_camera", icon="VIEW_CAMERA")
        draw.progress(layout, obj.session_uid)
        if body := draw.section(layout, "forest", "Forest"):
            _forest(body, obj)


def _forest(layout: UILayout, obj: Object) -> None:
    draw.settings(layout, stored.properties(mesh_of(obj)).forest, Forest)
    layout.operator_menu_enum("valuenoise.add_tree", "species")
    if modifier := modifier_of(FOREST.of(obj)):
        draw.button(layout, "paint_forest", icon="BRUSH_DATA")
        for name in (
            "Quality",
            "Viewport Share",
            "Full Detail",
            "Ground Cover",
            "Keep Clear",
            "Clearance",
            *OWN,
        ):
            _input(layout, modifier, name)


def _input(layout: UILayout, modifier: NodesModifier, name: str) -> None:
    if identifier := inputs_of(modifier).get(name):
        owner, path = compat.modifier_input(modifier, identifier)
        if name in ("Keep Clear", *OWN):
            layout.prop_search(owner, path, bpy.data, "collections", text=name)
        else:
            layout.prop(owner, path, text=name + " (m)" * (name in ("Full Detail", "Clearance")))
