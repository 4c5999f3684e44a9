"""The Sky panel: the weather, the season and the hour, whatever is selected."""

from collections.abc import Iterable

from bpy.types import Context, Node, Object, UILayout

from ...blender import stored
from ...blender.guards import mesh_of, present
from ...blender.nodes.builder import constant
from ...blender.scenery.cloud_shadows import CLOUD_SHADOWS, modifier_of
from ...blender.scenery.world import has_weather, owner_of_sky, settings_of
from ...core.scenery.sky import clock_time
from .. import active, draw
from .base import Panel, big_button

_SECTIONS = {
    "Sun": ("Sun Direction",),
    "Clouds": ("Cloud Cover", "Cloud Height", "Cloud Depth", "Cirrus", "Cloud Shadows", "Sun Gap"),
    "Haze and Mist": ("Haze", "Mist", "Mist Height"),
    "Wind": ("Wind", "Wind Direction"),
}
_UNITS = {
    "Wind": " (m/s)",
    **dict.fromkeys(("Cloud Height", "Cloud Depth", "Sun Gap", "Mist Height"), " (m)"),
}
"""These are in real metres, whatever the scene's units are."""


class VALUENOISE_PT_sky(Panel):
    bl_label = "Sky"
    bl_order = 5

    @classmethod
    def poll(cls, context: Context) -> bool:
        return settings_of(active.scene(context).world) is not None

    def fill(self, layout: UILayout, context: Context) -> None:
        world, land = active.scene(context).world, owner_of_sky(active.scene(context))
        node, sidebar = present(settings_of(world)), active.sidebar(context)
        if has_weather(world):
            layout.template_icon_view(sidebar, "weather", show_labels=True, scale=3)
            big_button(layout, "set_weather", "LIGHT_SUN", preset=sidebar.weather)
        else:
            draw.paragraph(layout, context, "Update gives this sky weather, mist and a night")
            draw.button(layout, "update")
        column = draw.form(layout)
        if land:
            column.prop(stored.properties(mesh_of(land)).surface, "season")
        if hour := node.inputs.get("Time of Day"):
            row = column.row()
            row.prop(hour, "default_value", text=hour.name)
            row.label(text=clock_time(constant(hour)))
        for label, names in _SECTIONS.items():
            known = [name for name in names if name in node.inputs]
            if known and (body := draw.section(layout, f"sky_{label}", label)):
                _inputs(body, node, known)
                _tools(body, label, land)


def _inputs(layout: UILayout, node: Node, names: Iterable[str]) -> None:
    for name in names:
        layout.prop(node.inputs[name], "default_value", text=name + _UNITS.get(name, ""))


def _tools(layout: UILayout, section: str, land: Object | None) -> None:
    if section == "Sun":
        draw.button(layout, "aim_sun", icon="LIGHT_SUN")
    elif section == "Haze and Mist":
        draw.button(layout, "add_haze", "Add to Selected")
    elif section == "Clouds" and land and (modifier := modifier_of(CLOUD_SHADOWS.of(land))):
        layout.prop(modifier, "show_viewport", text="Shadows in Viewport", toggle=0)
